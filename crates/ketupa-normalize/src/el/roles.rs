//! Role axioms, ranges and `Self`.

use ketupa_dag::vocabulary::{BOTTOM_ROLE, TOP_ROLE};
use ketupa_dag::{Axiom, AxiomId, Characteristic, ConceptId, NameId, Role};

use super::builder::Normalizer;
use super::rules::{Meaning, NodeId, RoleId, Rule};

/// How ranges bear on the successors of a role.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Ranged {
    /// The role or a super-role has a range.
    pub(super) directly: bool,
    /// The role can end a chain that implies another role with a range.
    pub(super) through_chain: bool,
}

impl Normalizer<'_> {
    pub(super) fn role(&mut self, name: NameId) -> RoleId {
        if let Some(&role) = self.roles.get(&name) {
            return role;
        }
        let role = self.new_role(Some(name));
        self.roles.insert(name, role);
        match name {
            TOP_ROLE => self.doubt(NodeId::TOP),
            BOTTOM_ROLE => self.rule(Rule::Exists(role, NodeId::TOP, NodeId::BOTTOM), None),
            _ => {}
        }
        role
    }

    fn new_role(&mut self, name: Option<NameId>) -> RoleId {
        self.out.role_names.push(name);
        self.ranged.push(Ranged::default());
        RoleId::new(self.ranged.len() - 1)
    }

    /// Puts in doubt whatever has a successor by the role. Elsewhere the role is empty, which
    /// satisfies every axiom that only restricts it or reads it backwards.
    pub(super) fn taint(&mut self, role: Role) {
        let role = self.role(role.name());
        self.taint_id(role);
    }

    pub(super) fn taint_id(&mut self, role: RoleId) {
        if self.tainted.insert(role) {
            self.rule(Rule::Exists(role, NodeId::TOP, NodeId::DOUBT), None);
        }
    }

    /// Handles what an axiom says about roles alone.
    pub(super) fn role_axiom(&mut self, id: AxiomId, axiom: &Axiom) {
        match axiom {
            Axiom::SubRoleOf(sub, sup) => self.chain(&[*sub], *sup, id),
            Axiom::SubChainOf(chain, sup) => self.chain(chain, *sup, id),
            Axiom::EquivalentRoles(roles) => {
                for (sub, sup) in roles.iter().zip(roles.iter().cycle().skip(1)) {
                    self.chain(&[*sub], *sup, id);
                }
            }
            Axiom::InverseRoles(first, second) => {
                self.chain(&[*first], second.inverse(), id);
                self.chain(&[second.inverse()], *first, id);
            }
            Axiom::DisjointRoles(roles) => roles.iter().for_each(|role| self.taint(*role)),
            Axiom::RoleIs(Characteristic::Transitive, role) => {
                self.chain(&[*role, *role], *role, id)
            }
            Axiom::RoleIs(Characteristic::Reflexive | Characteristic::Irreflexive, _) => {}
            Axiom::RoleIs(Characteristic::Symmetric, role) => {
                self.chain(&[*role], role.inverse(), id)
            }
            Axiom::RoleIs(_, role) => self.taint(*role),
            Axiom::RoleRange(role, range) if !role.is_inverse() => self.note_range(*role, *range),
            Axiom::RoleDomain(role, range) if role.is_inverse() => self.note_range(*role, *range),
            _ => {}
        }
    }

    fn note_range(&mut self, role: Role, range: ConceptId) {
        let role = self.role(role.name());
        self.ranged[role.index()].directly |= range != ConceptId::TOP;
    }

    /// Adds `chain ⊑ sup`, in steps of two roles.
    fn chain(&mut self, chain: &[Role], sup: Role, id: AxiomId) {
        if sup.name() == TOP_ROLE {
            return;
        }
        if let [sub] = chain
            && sub.is_inverse() != sup.is_inverse()
        {
            let reversal = (self.role(sub.name()), self.role(sup.name()));
            return self.reversals.push(reversal);
        }
        if chain.iter().any(|role| role.is_inverse() != sup.is_inverse()) {
            // One empty role empties the chain. The others are named so that the top role is seen.
            chain.iter().for_each(|role| _ = self.role(role.name()));
            return self.taint(chain[0]);
        }
        let mut roles: Vec<RoleId> = chain.iter().map(|role| self.role(role.name())).collect();
        if sup.is_inverse() {
            roles.reverse();
        }
        let sup = self.role(sup.name());
        match roles[..] {
            [] => self.doubt(NodeId::TOP),
            [sub] => self.rule(Rule::SubRole(sub, sup), Some(id)),
            [first, ref middle @ .., last] => {
                let start = middle.iter().fold(first, |start, &next| self.chain_start(start, next));
                self.rule(Rule::Chain(start, last, sup), Some(id));
            }
        }
    }

    fn chain_start(&mut self, first: RoleId, second: RoleId) -> RoleId {
        if let Some(&role) = self.chain_starts.get(&(first, second)) {
            return role;
        }
        let role = self.new_role(None);
        self.chain_starts.insert((first, second), role);
        self.rule(Rule::Chain(first, second, role), None);
        role
    }

    /// Passes ranges down to sub-roles, and marks the roles that end chains with a range.
    pub(super) fn spread_ranges(&mut self) {
        let mut below = vec![Vec::new(); self.ranged.len()];
        for &(rule, axiom) in &self.out.rules {
            if let Rule::SubRole(_, sup) | Rule::Chain(_, _, sup) = rule {
                below[sup.index()].push((rule, axiom));
            }
        }
        let mut direct: Vec<usize> =
            (0..below.len()).filter(|&at| self.ranged[at].directly).collect();
        let mut chained = Vec::new();
        while let Some(sup) = direct.pop() {
            for &(rule, axiom) in &below[sup] {
                match rule {
                    Rule::SubRole(sub, sup) => {
                        let [from, to] = [sub, sup].map(|role| self.node(Meaning::Range(role)));
                        self.rule(Rule::Sub(from, to), axiom);
                        if !std::mem::replace(&mut self.ranged[sub.index()].directly, true) {
                            direct.push(sub.index());
                        }
                    }
                    Rule::Chain(_, last, sup) if last != sup => chained.push(last),
                    _ => {}
                }
            }
        }
        while let Some(role) = chained.pop() {
            if !std::mem::replace(&mut self.ranged[role.index()].through_chain, true) {
                chained.extend(below[role.index()].iter().filter_map(|entry| match entry.0 {
                    Rule::SubRole(last, _) | Rule::Chain(_, last, _) => Some(last),
                    _ => None,
                }));
            }
        }
    }

    /// The node for `∃role.Self`.
    pub(super) fn self_loop(&mut self, role: RoleId) -> NodeId {
        self.define(Meaning::Loop(role), |this, node| {
            this.rule(Rule::Loop(node, role), None);
            if this.ranged[role.index()].directly {
                let range = this.node(Meaning::Range(role));
                this.rule(Rule::Sub(node, range), None);
            }
        })
    }

    /// The node for `∃role.Self` on the left of an axiom.
    pub(super) fn tested_loop(&mut self, role: Role) -> NodeId {
        let role = self.role(role.name());
        self.tested_loops.push(role);
        self.self_loop(role)
    }

    /// Adds the other ways to a loop that some axiom tests for: a loop of a sub-role, and an
    /// individual that is its own successor. A loop that a chain could close is left in doubt.
    pub(super) fn finish_loops(&mut self) {
        let mut pending = std::mem::take(&mut self.tested_loops);
        if pending.is_empty() {
            return;
        }
        pending.sort_unstable();
        pending.dedup();
        for &role in &pending {
            let looped = self.self_loop(role);
            for individual in self.out.individuals.clone() {
                let back = self.exists(role, individual);
                self.rule(Rule::And(individual, back, looped), None);
            }
        }
        let is_inclusion =
            |entry: &&(Rule, _)| matches!(entry.0, Rule::SubRole(..) | Rule::Chain(..));
        let inclusions: Vec<_> = self.out.rules.iter().filter(is_inclusion).copied().collect();
        let mut done = vec![false; self.ranged.len()];
        while let Some(role) = pending.pop() {
            if std::mem::replace(&mut done[role.index()], true) {
                continue;
            }
            for &(rule, axiom) in &inclusions {
                match rule {
                    Rule::SubRole(sub, sup) if sup == role => {
                        let [from, to] = [sub, sup].map(|role| self.self_loop(role));
                        self.rule(Rule::Sub(from, to), axiom);
                        pending.push(sub);
                    }
                    Rule::Chain(_, _, sup) if sup == role => self.taint_id(role),
                    _ => {}
                }
            }
        }
    }
}
