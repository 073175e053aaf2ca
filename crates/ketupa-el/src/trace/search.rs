//! The rules of saturation, read from conclusion to premises.

use hashbrown::HashMap;
use ketupa_dag::{AxiomId, Budget, FactId, Inferences, Stop};
use ketupa_normalize::el::{Fact, Meaning, NodeId, RoleId, Rule};
use smallvec::SmallVec;

use super::derived::{Claim, Derived};
use super::{Trace, Tracer};
use crate::roles::Roles;

pub(super) struct Search<'a> {
    tracer: &'a Tracer,
    roles: &'a Roles,
    derived: Derived<'a>,
    trace: Trace,
    ids: HashMap<Claim, FactId>,
    pending: Vec<(FactId, Claim)>,
}

impl<'a> Search<'a> {
    pub(super) fn new(tracer: &'a Tracer, roots: Vec<NodeId>) -> Self {
        let mut inferences = Inferences::new();
        inferences.new_fact();
        Self {
            tracer,
            roles: &tracer.saturation.index.roles,
            derived: Derived::new(tracer, roots),
            trace: Trace { inferences, facts: vec![None], assumed: Vec::new() },
            ids: HashMap::new(),
            pending: Vec::new(),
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
        if premises.iter().all(|&claim| self.derived.holds(claim)) {
            self.step(conclusion, premises, axiom);
        }
    }

    fn subsumer(&mut self, fact: FactId, claim: Claim, root: NodeId, node: NodeId) {
        let definition = self.derived.definition(node);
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
                    self.try_step(fact, &[self.derived.trigger(root, from, axiom)], axiom)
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
            for link in self.derived.told_links(root).iter() {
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
        for link in
            self.derived.told_links(root).iter().filter(|link| self.roles.is_below(link.role, role))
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
            for &middle in self.derived.successors(root, left, right == sup).iter() {
                if self.derived.holds(rest(middle, right, end)) {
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
            for middle in self.derived.predecessors(end, right) {
                for start in self.derived.predecessors(middle, left) {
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
}
