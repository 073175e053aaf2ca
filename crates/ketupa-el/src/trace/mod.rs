//! Re-derives the inferences behind a conclusion from a finished saturation.
//!
//! Saturation records no inferences. The tracer starts at the goal, finds every rule application
//! that concludes it among the saturated facts, and goes on with the premises.

mod derived;
mod search;

use hashbrown::HashSet;
use ketupa_dag::{AxiomId, Budget, FactId, Groups, Inferences, Stop};
use ketupa_normalize::el::{Fact, NodeId, RoleId, Rule, Test};
use tracing::info_span;

use self::derived::Claim;
use self::search::Search;
use crate::{Purpose, Saturation};

type Labelled = (Rule, Option<AxiomId>);

/// The inferences behind some facts.
#[derive(Clone, Debug)]
pub struct Trace {
    inferences: Inferences,
    facts: Vec<Option<Fact>>,
    assumed: Vec<usize>,
}

impl Trace {
    /// The fact that stands for the goal.
    pub const GOAL: FactId = FactId::new(0);

    /// The inferences.
    pub fn inferences(&self) -> &Inferences {
        &self.inferences
    }

    /// What each fact says. The goal and other auxiliary facts say nothing.
    pub fn facts(&self) -> &[Option<Fact>] {
        &self.facts
    }

    /// The positions of the steps that assume the range of a chain, in order. What is derived with
    /// them may not follow; see [`Saturation::candidates`].
    pub fn assumed_steps(&self) -> &[usize] {
        &self.assumed
    }

    /// The inferences without those steps.
    pub fn certain_inferences(&self) -> Inferences {
        let mut certain = Inferences::new();
        self.facts.iter().for_each(|_| _ = certain.new_fact());
        for (position, step) in self.inferences.steps().enumerate() {
            if self.assumed.binary_search(&position).is_err() {
                certain.add(step.conclusion(), step.premises(), step.axiom());
            }
        }
        certain
    }
}

/// The rules of a saturation, arranged by what they conclude.
#[derive(Debug)]
pub struct Tracer {
    saturation: Saturation,
    /// The rules that conclude each node.
    by_head: Groups<Labelled>,
    /// The links and loops that each node implies.
    links: Groups<Labelled>,
    /// The inclusions of each role in another.
    inclusions: Groups<(RoleId, Option<AxiomId>)>,
    /// The chains that imply each role or one of its sub-roles.
    chains: Groups<Labelled>,
}

impl Tracer {
    /// Prepares to trace. A saturation for [`Purpose::Decide`] gives some derivations of each
    /// fact, and the others give all.
    pub fn new(saturation: Saturation) -> Self {
        let (rules, roles) = (&saturation.rules, &saturation.index.roles);
        let all = || rules.all().iter().copied();
        let by_head = all().filter_map(|entry| match entry.0 {
            Rule::Sub(_, head) | Rule::And(_, _, head) | Rule::Exists(_, _, head) => {
                Some((head.index(), entry))
            }
            _ => None,
        });
        let links = all().filter_map(|entry| match entry.0 {
            Rule::Link(from, ..) | Rule::Loop(from, _) => Some((from.index(), entry)),
            _ => None,
        });
        let inclusions = all().filter_map(|(rule, axiom)| match rule {
            Rule::SubRole(sub, sup) => Some((sub.index(), (sup, axiom))),
            _ => None,
        });
        let chains = all().flat_map(|entry| {
            let supers = if let Rule::Chain(_, _, sup) = entry.0 { roles.supers(sup) } else { &[] };
            supers.iter().map(move |sup| (sup.index(), entry))
        });
        Self {
            by_head: Groups::new(rules.node_count(), by_head),
            links: Groups::new(rules.node_count(), links),
            inclusions: Groups::new(rules.role_count(), inclusions),
            chains: Groups::new(rules.role_count(), chains),
            saturation,
        }
    }

    /// The saturation.
    pub fn saturation(&self) -> &Saturation {
        &self.saturation
    }

    /// The inferences that can take part in showing all of some tests. Each is shown by the
    /// subsumption itself, by its subclass being unsatisfiable, or by an inconsistency.
    ///
    /// Unless a subclass is in doubt, a subset of the axioms entails the tests only if it derives
    /// [`Trace::GOAL`] here.
    pub fn trace(&self, tests: &[Test], budget: &Budget) -> Result<Trace, Stop> {
        let _span = info_span!("trace").entered();
        let mut roots = [self.saturation.rules.individuals(), &[NodeId::TOP]].concat();
        let failures = roots.iter().map(|&root| (Trace::GOAL, root, NodeId::BOTTOM));
        let mut ways: Vec<_> = failures.collect();
        roots.extend(tests.iter().map(|test| test.sub()));
        let mut search = Search::new(self, roots);
        for (test, part) in tests.iter().zip(search.split_goal(tests.len())) {
            ways.push((part, test.sub(), NodeId::BOTTOM));
            if test.is_exact() {
                ways.push((part, test.sub(), test.sup()));
            }
        }
        for (goal, root, node) in ways {
            if self.saturation.contexts[root.index()].subsumers.contains(&node) {
                search.step(goal, &[Claim::Sub(root, node)], None);
            }
        }
        search.finish(budget, usize::MAX)
    }

    /// Every inference of the saturation, as long as there are at most `limit`.
    pub fn trace_all(&self, limit: usize, budget: &Budget) -> Result<Trace, Stop> {
        let _span = info_span!("trace").entered();
        let contexts = self.saturation.contexts.iter().enumerate();
        let open = contexts.filter(|entry| !entry.1.subsumers.is_empty());
        let roots: Vec<NodeId> = open.map(|entry| NodeId::new(entry.0)).collect();
        let mut search = Search::new(self, roots.clone());
        for root in roots {
            let context = &self.saturation.contexts[root.index()];
            context.subsumers.iter().for_each(|&node| _ = search.fact(Claim::Sub(root, node)));
            if self.saturation.purpose == Purpose::Encode {
                let roles = &self.saturation.index.roles;
                for link in &context.links {
                    search.fact(Claim::Link(root, roles.role(link.kind), link.target));
                }
            }
            search.expand_all(budget, limit)?;
        }
        search.finish(budget, limit)
    }

    /// The contexts that can be reached from some roots.
    fn reachable(&self, roots: &[NodeId]) -> Vec<NodeId> {
        let mut seen: HashSet<NodeId> = roots.iter().copied().collect();
        let mut reached = roots.to_vec();
        let mut next = 0;
        while let Some(root) = reached.get(next) {
            let targets =
                self.saturation.contexts[root.index()].links.iter().map(|link| link.target);
            reached.extend(targets.filter(|&target| seen.insert(target)));
            next += 1;
        }
        reached
    }
}
