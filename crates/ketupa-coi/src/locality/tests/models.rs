//! Small random interpretations, with the names outside a signature empty or full.

use ketupa_dag::{
    Axiom, Bound, Characteristic, Concept, ConceptId, Dag, DataRangeId, Individual, NameId, Role,
    RuleAtom, vocabulary,
};

use super::generate::Generator;
use crate::locality::Method;

/// More data values than any generated cardinality counts. Every literal is value 0.
const VALUES: usize = 4;

pub(super) struct Model<'a> {
    dag: &'a Dag,
    size: usize,
    /// For each name, a 4 × 4 matrix. A class uses its first row.
    bits: Vec<usize>,
}

impl<'a> Model<'a> {
    pub(super) fn random(
        generator: &mut Generator,
        dag: &'a Dag,
        names: &[NameId],
        method: Method,
    ) -> Self {
        let size = 1 + generator.below(3);
        let bits = (0..dag.name_count()).map(NameId::new).map(|name| match name {
            vocabulary::TOP_ROLE | vocabulary::TOP_DATA_PROPERTY => usize::MAX,
            vocabulary::BOTTOM_ROLE | vocabulary::BOTTOM_DATA_PROPERTY => 0,
            _ if names.contains(&name) => generator.below(1 << 16),
            _ if method == Method::Top => usize::MAX,
            _ => 0,
        });
        Self { dag, size, bits: bits.collect() }
    }

    fn cell(&self, name: NameId, row: usize, column: usize) -> bool {
        self.bits[name.index()] >> (4 * row + column) & 1 == 1
    }

    fn edge(&self, role: Role, x: usize, y: usize) -> bool {
        if role.is_inverse() { self.cell(role.name(), y, x) } else { self.cell(role.name(), x, y) }
    }

    fn element(&self, individual: Individual) -> usize {
        individual.name().index() % self.size
    }

    fn has(&self, concept: ConceptId, x: usize) -> bool {
        let successors = |r, c, wanted| {
            (0..self.size).filter(|&y| self.edge(r, x, y) && self.has(c, y) == wanted).count()
        };
        let values = |d, range, wanted| {
            (0..VALUES).filter(|&v| self.cell(d, x, v) && in_range(range, v) == wanted).count()
        };
        let within = |bound, limit, count: usize| match bound {
            Bound::Min => count as u64 >= limit,
            Bound::Max => count as u64 <= limit,
            Bound::Exact => count as u64 == limit,
        };
        match self.dag[concept] {
            Concept::Top => true,
            Concept::Bottom => false,
            Concept::Class(name) => self.cell(name, 0, x),
            Concept::Not(c) => !self.has(c, x),
            Concept::And(ref all) => all.iter().all(|&c| self.has(c, x)),
            Concept::Or(ref all) => all.iter().any(|&c| self.has(c, x)),
            Concept::OneOf(ref all) => all.iter().any(|&a| self.element(a) == x),
            Concept::Some(r, c) => successors(r, c, true) > 0,
            Concept::All(r, c) => successors(r, c, false) == 0,
            Concept::HasValue(r, a) => self.edge(r, x, self.element(a)),
            Concept::HasSelf(r) => self.edge(r, x, x),
            Concept::Cardinality(bound, n, r, c) => within(bound, n, successors(r, c, true)),
            Concept::DataSome(d, range) => values(d, range, true) > 0,
            Concept::DataAll(d, range) => values(d, range, false) == 0,
            Concept::DataHasValue(d, _) => self.cell(d, x, 0),
            Concept::DataCardinality(bound, n, d, range) => {
                within(bound, n, values(d, range, true))
            }
        }
    }

    fn path(&self, chain: &[Role], x: usize, z: usize) -> bool {
        let Some((&first, rest)) = chain.split_first() else { return x == z };
        (0..self.size).any(|y| self.edge(first, x, y) && self.path(rest, y, z))
    }

    pub(super) fn satisfies(&self, axiom: &Axiom) -> bool {
        let all = |bound, holds: &dyn Fn(usize) -> bool| (0..bound).all(holds);
        all(self.size, &|x| all(self.size, &|y| all(VALUES, &|v| self.holds_of(axiom, x, y, v))))
    }

    /// The instance of an axiom for two elements and a data value.
    fn holds_of(&self, axiom: &Axiom, x: usize, y: usize, v: usize) -> bool {
        use Axiom::*;
        let classes = |all: &[ConceptId]| all.iter().filter(|&&c| self.has(c, x)).count();
        let roles = |all: &[Role]| all.iter().filter(|&&r| self.edge(r, x, y)).count();
        let data = |all: &[NameId]| all.iter().filter(|&&d| self.cell(d, x, v)).count();
        let fan_out = |r| (0..self.size).filter(|&y| self.edge(r, x, y)).count();
        let at = |individual| self.element(individual);
        match *axiom {
            SubClassOf(c, d) => !self.has(c, x) || self.has(d, x),
            EquivalentClasses(ref all) => classes(all) % all.len() == 0,
            DisjointClasses(ref all) => classes(all) < 2,
            DisjointUnion(whole, ref all) => classes(all) == classes(&[whole]),
            SubRoleOf(r, s) => !self.edge(r, x, y) || self.edge(s, x, y),
            SubChainOf(ref chain, s) => !self.path(chain, x, y) || self.edge(s, x, y),
            EquivalentRoles(ref all) => roles(all) % all.len() == 0,
            DisjointRoles(ref all) => roles(all) < 2,
            InverseRoles(r, s) => self.edge(r, x, y) == self.edge(s, y, x),
            RoleDomain(r, c) => !self.edge(r, x, y) || self.has(c, x),
            RoleRange(r, c) => !self.edge(r, x, y) || self.has(c, y),
            RoleIs(characteristic, r) => match characteristic {
                Characteristic::Functional => fan_out(r) < 2,
                Characteristic::InverseFunctional => fan_out(r.inverse()) < 2,
                Characteristic::Reflexive => self.edge(r, x, x),
                Characteristic::Irreflexive => !self.edge(r, x, x),
                Characteristic::Symmetric => roles(&[r, r.inverse()]) != 1,
                Characteristic::Asymmetric => roles(&[r, r.inverse()]) != 2,
                Characteristic::Transitive => !self.path(&[r, r], x, y) || self.edge(r, x, y),
            },
            SubDataPropertyOf(d, e) => !self.cell(d, x, v) || self.cell(e, x, v),
            EquivalentDataProperties(ref all) => data(all) % all.len() == 0,
            DisjointDataProperties(ref all) => data(all) < 2,
            DataPropertyDomain(d, c) => !self.cell(d, x, v) || self.has(c, x),
            DataPropertyRange(d, range) => !self.cell(d, x, v) || in_range(range, v),
            FunctionalDataProperty(d) => (0..VALUES).filter(|&v| self.cell(d, x, v)).count() < 2,
            HasKey(c, ref roles, ref data) => {
                let share_role =
                    |&r| (0..self.size).any(|z| self.edge(r, x, z) && self.edge(r, y, z));
                let share_value =
                    |&d| (0..VALUES).any(|v| self.cell(d, x, v) && self.cell(d, y, v));
                let agree = roles.iter().all(share_role) && data.iter().all(share_value);
                !(self.has(c, x) && self.has(c, y) && agree) || x == y
            }
            SameIndividual(ref all) => all.iter().all(|&a| at(a) == at(all[0])),
            DifferentIndividuals(ref all) => all.iter().filter(|&&a| at(a) == x).count() < 2,
            ClassAssertion(c, a) => self.has(c, at(a)),
            RoleAssertion(r, a, b) => self.edge(r, at(a), at(b)),
            NegativeRoleAssertion(r, a, b) => !self.edge(r, at(a), at(b)),
            DataAssertion(d, a, _) => self.cell(d, at(a), 0),
            NegativeDataAssertion(d, a, _) => !self.cell(d, at(a), 0),
            Rule(ref rule) => {
                let holds =
                    |atom: &RuleAtom| matches!(*atom, RuleAtom::Class(c, _) if self.has(c, x));
                !rule.body().iter().all(holds) || rule.head().iter().all(holds)
            }
            _ => false,
        }
    }
}

fn in_range(range: DataRangeId, value: usize) -> bool {
    range == DataRangeId::TOP || value == 1
}
