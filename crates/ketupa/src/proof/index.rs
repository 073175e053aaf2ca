//! Files the stated axioms and their expressions under what sets them off.

use std::hash::Hash;

use hashbrown::{HashMap, HashSet};
use ketupa_dag::Axiom::{self, *};
use ketupa_dag::proof::{Rule, as_some, is_nominal, unfold};
use ketupa_dag::{AxiomId, Characteristic, Concept, ConceptId, DataRangeId, NameId, Role};

use super::agenda::StepId;
use super::chainer::{Chainer, Reach};

/// Lists by key, each in the order of insertion.
pub(super) struct Lists<K, V>(HashMap<K, Vec<V>>);

impl<K, V> Default for Lists<K, V> {
    fn default() -> Self {
        Self(HashMap::new())
    }
}

impl<K: Eq + Hash, V: Copy> Lists<K, V> {
    pub(super) fn push(&mut self, key: K, value: V) {
        self.0.entry(key).or_default().push(value);
    }

    pub(super) fn get(&self, key: &K) -> impl Iterator<Item = V> + use<'_, K, V> {
        self.0.get(key).into_iter().flatten().copied()
    }

    /// A copy, for a loop that adds to the lists.
    pub(super) fn copied(&self, key: &K) -> Vec<V> {
        self.get(key).collect()
    }
}

/// A property chain, or a transitive role.
pub(super) struct Chain {
    pub(super) roles: Box<[Role]>,
    pub(super) sup: Role,
    pub(super) rule: Rule,
    pub(super) step: StepId,
}

#[derive(Default)]
pub(super) struct Index {
    pub(super) supers: Lists<ConceptId, (ConceptId, StepId)>,
    /// For each operand, the intersections that occur.
    pub(super) intersections: Lists<ConceptId, ConceptId>,
    /// The existentials that occur, by their role and filler.
    pub(super) existentials: HashMap<(Role, ConceptId), ConceptId>,
    /// For each class, its disjointness axioms, once for each time that it occurs in them.
    pub(super) disjoint: Lists<ConceptId, StepId>,
    pub(super) super_roles: Lists<Role, (Role, StepId)>,
    pub(super) sub_roles: Lists<Role, (Role, StepId)>,
    pub(super) chains: Vec<Chain>,
    pub(super) chains_from: Lists<Role, usize>,
    pub(super) domains: Lists<Role, (ConceptId, StepId)>,
    pub(super) ranges: Lists<Role, (ConceptId, StepId)>,
    pub(super) super_properties: Lists<NameId, (NameId, StepId)>,
    pub(super) data_ranges: Lists<NameId, (DataRangeId, StepId)>,
    pub(super) functional: HashMap<NameId, StepId>,
    /// For each data property, the values and existentials that occur.
    pub(super) data_tests: Lists<NameId, ConceptId>,
}

impl Chainer<'_> {
    pub(super) fn index_axioms(&mut self, stated: &[(AxiomId, Axiom)]) {
        let record =
            |(id, axiom): &(_, Axiom)| self.agenda.record(axiom.clone(), Rule::Stated(*id), &[]);
        let mut pending: Vec<StepId> = stated.iter().rev().map(record).collect();
        let mut ranges = Vec::new();
        while let Some(step) = pending.pop() {
            let axiom = self.agenda.conclusion(step).clone();
            // A subsumption is taken up only once its subclass matters.
            if !matches!(axiom, SubClassOf(..)) {
                self.agenda.queue(step);
            }
            match axiom {
                SubClassOf(sub, sup) => self.index.supers.push(sub, (sup, step)),
                DisjointClasses(all) => self.index_disjoint(&all, step),
                SubRoleOf(sub, sup) if !sup.is_inverse() => {
                    self.index.super_roles.push(sub, (sup, step));
                    self.index.sub_roles.push(sup, (sub, step));
                }
                SubChainOf(roles, sup) if roles.len() > 1 && !sup.is_inverse() => {
                    self.index_chain(Chain { roles, sup, rule: Rule::Chain, step });
                }
                RoleIs(Characteristic::Transitive, sup) if !sup.is_inverse() => {
                    let roles = [sup, sup].into();
                    self.index_chain(Chain { roles, sup, rule: Rule::Transitivity, step });
                }
                RoleDomain(role, class) if !role.is_inverse() => {
                    self.index.domains.push(role, (class, step));
                }
                RoleRange(role, class) if !role.is_inverse() => ranges.push((role, class, step)),
                SubDataPropertyOf(sub, sup) => self.index.super_properties.push(sub, (sup, step)),
                DataPropertyRange(name, range) => self.index.data_ranges.push(name, (range, step)),
                FunctionalDataProperty(name) => _ = self.index.functional.insert(name, step),
                _ => {
                    for plainer in unfold(self.dag, &axiom).into_iter().flatten().rev() {
                        pending.push(self.agenda.record(plainer, Rule::Meaning, &[step]));
                    }
                }
            }
        }
        self.inherit_ranges(ranges);
    }

    fn index_disjoint(&mut self, all: &[ConceptId], step: StepId) {
        all.iter().for_each(|&class| self.index.disjoint.push(class, step));
    }

    fn index_chain(&mut self, chain: Chain) {
        self.index.chains_from.push(chain.roles[0], self.index.chains.len());
        self.index.chains.push(chain);
    }

    fn inherit_ranges(&mut self, mut ranges: Vec<(Role, ConceptId, StepId)>) {
        let mut seen: HashSet<_> = ranges.iter().map(|range| (range.0, range.1)).collect();
        let mut next = 0;
        while let Some(&(role, class, step)) = ranges.get(next)
            && self.agenda.work < self.most_work
        {
            next += 1;
            self.index.ranges.push(role, (class, step));
            if self.reach == Reach::Universals && self.index.chains.iter().any(|it| it.sup == role)
            {
                let only = self.dag.concept(Concept::All(role, class));
                let everywhere = SubClassOf(ConceptId::TOP, only);
                let everywhere = self.agenda.record(everywhere, Rule::Universal, &[step]);
                self.index.supers.push(ConceptId::TOP, (only, everywhere));
            }
            for (sub, below) in self.index.sub_roles.get(&role) {
                if seen.insert((sub, class)) {
                    let own =
                        self.agenda.record(RoleRange(sub, class), Rule::Range, &[below, step]);
                    self.agenda.queue(own);
                    ranges.push((sub, class, own));
                }
            }
        }
    }

    /// Makes the rules build every expression so far, and none that is made later.
    pub(super) fn index_expressions(&mut self) {
        let mut next = 0;
        while next < self.dag.concept_count() {
            let id = ConceptId::new(next);
            next += 1;
            match self.dag[id].clone() {
                Concept::And(all) => self.index_intersection(id, &all),
                Concept::Or(all) => all.iter().for_each(|&one| self.index_tautology(one, id)),
                // An individual exists, so a contradiction about it proves any query.
                Concept::OneOf(_) if is_nominal(self.dag, id) => self.activate(id),
                Concept::OneOf(all) => {
                    for one in all {
                        let member = self.dag.concept(Concept::OneOf([one].into()));
                        self.index_tautology(member, id);
                    }
                }
                Concept::Not(other) => {
                    let apart = DisjointClasses([other, id].into());
                    let step = self.agenda.record(apart, Rule::Tautology, &[]);
                    self.index_disjoint(&[other, id], step);
                }
                Concept::DataHasValue(name, _) | Concept::DataSome(name, _) => {
                    self.index.data_tests.push(name, id);
                }
                _ => self.index.existentials.extend(as_some(self.dag, id).map(|link| (link, id))),
            }
        }
    }

    fn index_intersection(&mut self, whole: ConceptId, operands: &[ConceptId]) {
        let mut distinct = operands.to_vec();
        distinct.sort_unstable();
        distinct.dedup();
        self.widths.insert(whole, distinct.len());
        for operand in distinct {
            self.index.intersections.push(operand, whole);
        }
    }

    fn index_tautology(&mut self, sub: ConceptId, sup: ConceptId) {
        let step = self.agenda.record(SubClassOf(sub, sup), Rule::Tautology, &[]);
        self.index.supers.push(sub, (sup, step));
    }
}
