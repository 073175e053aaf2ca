//! The rules of saturation, read from conclusion to premises.

use std::rc::Rc;

use hashbrown::{HashMap, HashSet};
use ketupa_dag::{AxiomId, Budget, FactId, Inferences, Stop};
use ketupa_normalize::el::{Fact, Meaning, NodeId, RoleId, Rule};
use smallvec::SmallVec;

use super::{Trace, Tracer};
use crate::Purpose;
use crate::roles::Roles;

/// Something to be derived. The restricted forms leave out derivations that another derivation
/// from the same axioms makes redundant, which keeps the search for justifications small.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Claim {
    /// `X ⊑ A`.
    Sub(NodeId, NodeId),
    /// `X ⊑ A`, but not by composing `A`'s definition. Only this is worth unfolding.
    Told(NodeId, NodeId),
    /// `X` has a link to the context `Y`, by `r` or a sub-role.
    Link(NodeId, RoleId, NodeId),
    /// The same, but not by transitivity as the last step.
    PrimeLink(NodeId, RoleId, NodeId),
    /// `X ⊑ ∃r.A`.
    Some(NodeId, RoleId, NodeId),
    /// The same, but not by transitivity as the last step.
    PrimeSome(NodeId, RoleId, NodeId),
    /// `r ⊑ s`.
    SubRole(RoleId, RoleId),
}

/// A link that a rule gives: `source ⊑ ∃role.target`, with the claim that sets the rule off.
#[derive(Clone, Copy)]
struct ToldLink {
    premise: Claim,
    role: RoleId,
    target: NodeId,
    axiom: Option<AxiomId>,
}

pub(super) struct Search<'a> {
    tracer: &'a Tracer,
    roles: &'a Roles,
    roots: Vec<NodeId>,
    trace: Trace,
    ids: HashMap<Claim, FactId>,
    pending: Vec<(FactId, Claim)>,
    subsumers: HashMap<NodeId, HashSet<NodeId>>,
    told_links: HashMap<NodeId, Rc<[ToldLink]>>,
    successors: HashMap<(NodeId, RoleId, bool), Rc<[NodeId]>>,
    holds: HashMap<Claim, bool>,
    /// For each reachable context, the roles and sources of the links to it.
    incoming: Option<HashMap<NodeId, Vec<(RoleId, NodeId)>>>,
}

impl<'a> Search<'a> {
    pub(super) fn new(tracer: &'a Tracer, roots: Vec<NodeId>) -> Self {
        let mut inferences = Inferences::new();
        inferences.new_fact();
        Self {
            tracer,
            roles: &tracer.saturation.index.roles,
            roots,
            trace: Trace { inferences, facts: vec![None], assumed: Vec::new() },
            ids: HashMap::new(),
            pending: Vec::new(),
            subsumers: HashMap::new(),
            told_links: HashMap::new(),
            successors: HashMap::new(),
            holds: HashMap::new(),
            incoming: None,
        }
    }

    /// So many facts that together give the goal.
    pub(super) fn split_goal(&mut self, count: usize) -> Vec<FactId> {
        if count == 1 {
            return vec![Trace::GOAL];
        }
        let parts: Vec<FactId> = (0..count).map(|_| self.trace.inferences.new_fact()).collect();
        self.trace.facts.resize(self.trace.inferences.fact_count(), None);
        self.trace.inferences.add(Trace::GOAL, &parts, None);
        parts
    }

    pub(super) fn finish(mut self, budget: &Budget, limit: usize) -> Result<Trace, Stop> {
        self.expand_all(budget, limit)?;
        Ok(self.trace)
    }

    pub(super) fn expand_all(&mut self, budget: &Budget, limit: usize) -> Result<(), Stop> {
        while let Some((fact, claim)) = self.pending.pop() {
            if fact.index() % 64 == 0 {
                budget.check()?;
            }
            match claim {
                Claim::Sub(root, node) | Claim::Told(root, node) => {
                    self.subsumer(fact, claim, root, node)
                }
                Claim::Link(root, role, end)
                | Claim::PrimeLink(root, role, end)
                | Claim::Some(root, role, end)
                | Claim::PrimeSome(root, role, end) => {
                    self.existential(fact, claim, root, role, end)
                }
                Claim::SubRole(sub, sup) => self.sub_role(fact, sub, sup),
            }
            if self.trace.inferences.step_count() > limit {
                return Err(Stop::Size);
            }
        }
        Ok(())
    }

    /// The fact for a claim, or `None` for a claim that holds with no axiom.
    pub(super) fn fact(&mut self, claim: Claim) -> Option<FactId> {
        let meaning = match claim {
            Claim::Sub(root, node) | Claim::Told(root, node)
                if node == root || node == NodeId::TOP =>
            {
                return None;
            }
            Claim::SubRole(sub, sup) if sub == sup => return None,
            Claim::Sub(root, node) | Claim::Told(root, node) => Fact::Sub(root, node),
            Claim::SubRole(sub, sup) => Fact::SubRole(sub, sup),
            Claim::Link(root, role, end)
            | Claim::PrimeLink(root, role, end)
            | Claim::Some(root, role, end)
            | Claim::PrimeSome(root, role, end) => Fact::Some(root, role, end),
        };
        Some(*self.ids.entry(claim).or_insert_with(|| {
            let fact = self.trace.inferences.new_fact();
            self.trace.facts.push(Some(meaning));
            self.pending.push((fact, claim));
            fact
        }))
    }

    pub(super) fn step(&mut self, conclusion: FactId, premises: &[Claim], axiom: Option<AxiomId>) {
        let premises: SmallVec<[FactId; 4]> =
            premises.iter().filter_map(|&claim| self.fact(claim)).collect();
        self.trace.inferences.add(conclusion, &premises, axiom);
    }

    /// Adds a step if saturation derived all of its premises.
    fn try_step(&mut self, conclusion: FactId, premises: &[Claim], axiom: Option<AxiomId>) {
        if premises.iter().all(|&claim| self.holds(claim)) {
            self.step(conclusion, premises, axiom);
        }
    }

    fn holds(&mut self, claim: Claim) -> bool {
        let (contexts, roles) = (&self.tracer.saturation.contexts, self.roles);
        let (root, role, end, is_link) = match claim {
            Claim::Sub(root, node) | Claim::Told(root, node) => {
                // Most contexts are asked only a few times, and a short scan beats building a set.
                let subsumers = &contexts[root.index()].subsumers;
                if subsumers.len() <= 256 {
                    return subsumers.iter().fold(false, |found, &other| found | (other == node));
                }
                let all = || subsumers.iter().copied().collect();
                return self.subsumers.entry(root).or_insert_with(all).contains(&node);
            }
            Claim::SubRole(sub, sup) => return roles.is_below(sub, sup),
            Claim::Link(root, role, end) | Claim::PrimeLink(root, role, end) => {
                (root, role, end, true)
            }
            Claim::Some(root, role, end) | Claim::PrimeSome(root, role, end) => {
                (root, role, end, false)
            }
        };
        if let Some(&known) = self.holds.get(&claim) {
            return known;
        }
        let holds = contexts[root.index()].links.iter().any(|link| {
            (link.target == end || !is_link)
                && roles.is_below(roles.role(link.kind), role)
                && (is_link || self.holds(Claim::Sub(link.target, end)))
        });
        self.holds.insert(claim, holds);
        holds
    }

    /// The axiom whose unfolding need not follow its composing. An encoding lists every inference.
    fn definition(&self, node: NodeId) -> Option<AxiomId> {
        let saturation = &self.tracer.saturation;
        saturation.rules.definition(node).filter(|_| saturation.purpose != Purpose::Encode)
    }

    /// What a rule of `axiom` needs of the subsumer that sets it off.
    fn trigger(&self, root: NodeId, node: NodeId, axiom: Option<AxiomId>) -> Claim {
        let unfolds = axiom.is_some() && self.definition(node) == axiom;
        if unfolds { Claim::Told(root, node) } else { Claim::Sub(root, node) }
    }

    fn subsumer(&mut self, fact: FactId, claim: Claim, root: NodeId, node: NodeId) {
        let definition = self.definition(node);
        let composing = definition.is_some() && matches!(claim, Claim::Sub(..));
        if composing {
            self.step(fact, &[Claim::Told(root, node)], None);
        }
        for &(rule, axiom) in &self.tracer.by_head[node.index()] {
            if definition.is_some() && composing != (axiom == definition) {
                continue;
            }
            match rule {
                Rule::Sub(from, _) => {
                    self.try_step(fact, &[self.trigger(root, from, axiom)], axiom)
                }
                Rule::And(first, second, _) => {
                    self.try_step(
                        fact,
                        &[Claim::Sub(root, first), Claim::Sub(root, second)],
                        axiom,
                    );
                }
                Rule::Exists(role, filler, _) => {
                    self.try_step(fact, &[Claim::Some(root, role, filler)], axiom)
                }
                _ => {}
            }
        }
        if node == NodeId::BOTTOM {
            for link in self.told_links(root).iter() {
                self.try_step(fact, &[link.premise, Claim::Sub(link.target, node)], link.axiom);
            }
        } else if let Meaning::Range(role) = self.tracer.saturation.rules.meaning(node) {
            self.chain_range(fact, root, role);
        }
    }

    /// Derives a link, or an existential, from a told link or from a chain. A chain is read from
    /// its first link on, so the ends of the links inside it never become facts.
    fn existential(&mut self, fact: FactId, claim: Claim, root: NodeId, role: RoleId, end: NodeId) {
        let is_link = matches!(claim, Claim::Link(..) | Claim::PrimeLink(..));
        let is_prime = matches!(claim, Claim::PrimeLink(..) | Claim::PrimeSome(..));
        for link in self.told_links(root).iter().filter(|link| self.roles.is_below(link.role, role))
        {
            let premises =
                [link.premise, Claim::SubRole(link.role, role), Claim::Sub(link.target, end)];
            if !is_link || link.target == end {
                self.try_step(fact, &premises, link.axiom);
            }
        }
        for &(rule, axiom) in &self.tracer.chains[role.index()] {
            let Rule::Chain(left, right, sup) = rule else { continue };
            if is_prime && left == sup && right == sup {
                continue;
            }
            // Where the chain can be applied again on one side, it replaces transitivity there.
            let first = if right == sup { Claim::PrimeLink } else { Claim::Link };
            let rest = match (is_link, left == sup && right != sup) {
                (true, false) => Claim::Link,
                (true, true) => Claim::PrimeLink,
                (false, false) => Claim::Some,
                (false, true) => Claim::PrimeSome,
            };
            for &middle in self.successors(root, left, right == sup).iter() {
                if self.holds(rest(middle, right, end)) {
                    let premises = [
                        first(root, left, middle),
                        rest(middle, right, end),
                        Claim::SubRole(sup, role),
                    ];
                    self.step(fact, &premises, axiom);
                }
            }
        }
    }

    /// The contexts that links of a role or its sub-roles lead to.
    fn successors(&mut self, root: NodeId, role: RoleId, prime: bool) -> Rc<[NodeId]> {
        if let Some(known) = self.successors.get(&(root, role, prime)) {
            return Rc::clone(known);
        }
        let roles = self.roles;
        let is_transitivity = |rule: Rule| matches!(rule, Rule::Chain(a, b, c) if a == c && b == c);
        let mut targets: Vec<NodeId> = if prime
            && self.tracer.chains[role.index()].iter().all(|entry| is_transitivity(entry.0))
        {
            let told = self.told_links(root);
            told.iter()
                .filter(|link| roles.is_below(link.role, role))
                .map(|link| link.target)
                .collect()
        } else {
            let links = self.tracer.saturation.contexts[root.index()].links.iter();
            links
                .filter(|link| roles.is_below(roles.role(link.kind), role))
                .map(|link| link.target)
                .collect()
        };
        targets.sort_unstable();
        targets.dedup();
        Rc::clone(self.successors.entry((root, role, prime)).or_insert(targets.into()))
    }

    fn told_links(&mut self, root: NodeId) -> Rc<[ToldLink]> {
        if let Some(links) = self.told_links.get(&root) {
            return Rc::clone(links);
        }
        let subsumers = self.tracer.saturation.contexts[root.index()].subsumers.iter();
        let rules = subsumers.flat_map(|node| &self.tracer.links[node.index()]);
        let told = rules.filter_map(|&(rule, axiom)| {
            let (from, role, target) = match rule {
                Rule::Link(from, role, target) => (from, role, target),
                Rule::Loop(from, role) => (from, role, root),
                _ => return None,
            };
            Some(ToldLink { premise: self.trigger(root, from, axiom), role, target, axiom })
        });
        let links: Rc<[ToldLink]> = told.collect();
        self.told_links.insert(root, Rc::clone(&links));
        links
    }

    fn sub_role(&mut self, fact: FactId, sub: RoleId, sup: RoleId) {
        for &(next, axiom) in &self.tracer.inclusions[sub.index()] {
            self.try_step(fact, &[Claim::SubRole(next, sup)], axiom);
        }
    }

    /// Assumes that a context is in the range of a role wherever a chain for that role ends in it.
    fn chain_range(&mut self, fact: FactId, end: NodeId, role: RoleId) {
        for &(rule, axiom) in &self.tracer.chains[role.index()] {
            let Rule::Chain(left, right, sup) = rule else { continue };
            if sup != role || right == sup {
                continue;
            }
            for middle in self.predecessors(end, right) {
                for start in self.predecessors(middle, left) {
                    self.trace.assumed.push(self.trace.inferences.step_count());
                    self.step(
                        fact,
                        &[Claim::Link(start, left, middle), Claim::Link(middle, right, end)],
                        axiom,
                    );
                }
            }
        }
    }

    fn predecessors(&mut self, target: NodeId, role: RoleId) -> Vec<NodeId> {
        let (tracer, roles) = (self.tracer, self.roles);
        let incoming = self.incoming.get_or_insert_with(|| {
            let mut incoming: HashMap<NodeId, Vec<(RoleId, NodeId)>> = HashMap::new();
            for source in tracer.reachable(&self.roots) {
                for link in &tracer.saturation.contexts[source.index()].links {
                    incoming.entry(link.target).or_default().push((roles.role(link.kind), source));
                }
            }
            incoming
        });
        let links = incoming.get(&target).into_iter().flatten();
        let mut sources: Vec<_> =
            links.filter(|link| roles.is_below(link.0, role)).map(|link| link.1).collect();
        sources.dedup();
        sources
    }
}
