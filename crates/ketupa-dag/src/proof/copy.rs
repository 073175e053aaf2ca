//! Copies axioms into the store of a proof.

use hashbrown::HashMap;

use super::some;
use crate::{
    Axiom, Bound, Concept, ConceptId, Dag, DataRange, DataRangeId, Individual, Literal, LiteralId,
    NameId, Part, Role,
};

/// Copies axioms from one store to another, and gives mere variants one spelling: `r min 1 C`
/// becomes `r some C`, `r some {a}` becomes `r value a`, and a lone operand stands for itself.
#[derive(Debug)]
pub struct Copier<'a> {
    from: &'a Dag,
    to: &'a mut Dag,
    concepts: HashMap<ConceptId, ConceptId>,
    ranges: HashMap<DataRangeId, DataRangeId>,
}

impl<'a> Copier<'a> {
    /// A copier between two stores.
    pub fn new(from: &'a Dag, to: &'a mut Dag) -> Self {
        Self { from, to, concepts: HashMap::new(), ranges: HashMap::new() }
    }

    /// The copy of a logical axiom other than a rule.
    pub fn axiom(&mut self, axiom: &Axiom) -> Option<Axiom> {
        use Axiom::*;
        self.copy_expressions(axiom);
        Some(match *axiom {
            SubClassOf(sub, sup) => SubClassOf(self.class(sub), self.class(sup)),
            EquivalentClasses(ref all) => EquivalentClasses(self.each(all, Self::class)),
            DisjointClasses(ref all) => DisjointClasses(self.each(all, Self::class)),
            DisjointUnion(c, ref all) => DisjointUnion(self.class(c), self.each(all, Self::class)),
            SubRoleOf(r, s) => SubRoleOf(self.role(r), self.role(s)),
            SubChainOf(ref chain, s) => SubChainOf(self.each(chain, Self::role), self.role(s)),
            EquivalentRoles(ref all) => EquivalentRoles(self.each(all, Self::role)),
            DisjointRoles(ref all) => DisjointRoles(self.each(all, Self::role)),
            InverseRoles(r, s) => InverseRoles(self.role(r), self.role(s)),
            RoleDomain(r, c) => RoleDomain(self.role(r), self.class(c)),
            RoleRange(r, c) => RoleRange(self.role(r), self.class(c)),
            RoleIs(kind, r) => RoleIs(kind, self.role(r)),
            SubDataPropertyOf(d, e) => SubDataPropertyOf(self.name(d), self.name(e)),
            EquivalentDataProperties(ref all) => {
                EquivalentDataProperties(self.each(all, Self::name))
            }
            DisjointDataProperties(ref all) => DisjointDataProperties(self.each(all, Self::name)),
            DataPropertyDomain(d, c) => DataPropertyDomain(self.name(d), self.class(c)),
            DataPropertyRange(d, range) => DataPropertyRange(self.name(d), self.range(range)),
            FunctionalDataProperty(d) => FunctionalDataProperty(self.name(d)),
            DatatypeDefinition(name, range) => {
                DatatypeDefinition(self.name(name), self.range(range))
            }
            HasKey(c, ref roles, ref data) => {
                HasKey(self.class(c), self.each(roles, Self::role), self.each(data, Self::name))
            }
            SameIndividual(ref all) => SameIndividual(self.each(all, Self::one)),
            DifferentIndividuals(ref all) => DifferentIndividuals(self.each(all, Self::one)),
            ClassAssertion(c, a) => ClassAssertion(self.class(c), self.one(a)),
            RoleAssertion(r, a, b) => RoleAssertion(self.role(r), self.one(a), self.one(b)),
            NegativeRoleAssertion(r, a, b) => {
                NegativeRoleAssertion(self.role(r), self.one(a), self.one(b))
            }
            DataAssertion(d, a, v) => DataAssertion(self.name(d), self.one(a), self.literal(v)),
            NegativeDataAssertion(d, a, v) => {
                NegativeDataAssertion(self.name(d), self.one(a), self.literal(v))
            }
            Rule(_)
            | Declaration(..)
            | AnnotationAssertion(..)
            | SubAnnotationPropertyOf(..)
            | AnnotationPropertyDomain(..)
            | AnnotationPropertyRange(..) => return None,
        })
    }

    /// In the order of their ids, operands come first.
    fn copy_expressions(&mut self, axiom: &Axiom) {
        let (mut parts, mut concepts, mut ranges) = (Vec::new(), Vec::new(), Vec::new());
        axiom.parts(&mut parts);
        self.from.walk(parts, |part| match part {
            Part::Concept(id) if !self.concepts.contains_key(&id) => concepts.push(id),
            Part::DataRange(id) if !self.ranges.contains_key(&id) => ranges.push(id),
            _ => {}
        });
        ranges.sort_unstable();
        concepts.sort_unstable();
        for id in ranges {
            let copy = self.copy_range(id);
            self.ranges.insert(id, copy);
        }
        for id in concepts {
            let copy = self.copy_concept(id);
            self.concepts.insert(id, copy);
        }
    }

    fn copy_concept(&mut self, id: ConceptId) -> ConceptId {
        let from = self.from;
        let copy = match from[id] {
            Concept::Top
            | Concept::Cardinality(Bound::Min, 0, ..)
            | Concept::DataCardinality(Bound::Min, 0, ..) => Concept::Top,
            Concept::Bottom => Concept::Bottom,
            Concept::Class(name) => Concept::Class(self.name(name)),
            Concept::Not(c) => Concept::Not(self.class(c)),
            Concept::And(ref all) | Concept::Or(ref all) if all.len() == 1 => {
                return self.class(all[0]);
            }
            Concept::And(ref all) if all.is_empty() => Concept::Top,
            Concept::Or(ref all) if all.is_empty() => Concept::Bottom,
            Concept::And(ref all) => Concept::And(self.each(all, Self::class)),
            Concept::Or(ref all) => Concept::Or(self.each(all, Self::class)),
            Concept::OneOf(ref all) => Concept::OneOf(self.each(all, Self::one)),
            Concept::Some(r, c) | Concept::Cardinality(Bound::Min, 1, r, c) => {
                let (role, filler) = (self.role(r), self.class(c));
                return some(self.to, role, filler);
            }
            Concept::All(r, c) => Concept::All(self.role(r), self.class(c)),
            Concept::HasValue(r, a) => Concept::HasValue(self.role(r), self.one(a)),
            Concept::HasSelf(r) => Concept::HasSelf(Role::named(self.name(r.name()))),
            Concept::Cardinality(bound, count, r, c) => {
                Concept::Cardinality(bound, count, self.role(r), self.class(c))
            }
            Concept::DataSome(d, range) => Concept::DataSome(self.name(d), self.range(range)),
            Concept::DataAll(d, range) => Concept::DataAll(self.name(d), self.range(range)),
            Concept::DataHasValue(d, v) => Concept::DataHasValue(self.name(d), self.literal(v)),
            Concept::DataCardinality(bound, count, d, range) => {
                Concept::DataCardinality(bound, count, self.name(d), self.range(range))
            }
        };
        self.to.concept(copy)
    }

    fn copy_range(&mut self, id: DataRangeId) -> DataRangeId {
        let from = self.from;
        let copy = match from[id] {
            DataRange::Datatype(name) => DataRange::Datatype(self.name(name)),
            DataRange::Not(range) => DataRange::Not(self.range(range)),
            DataRange::And(ref all) => DataRange::And(self.each(all, Self::range)),
            DataRange::Or(ref all) => DataRange::Or(self.each(all, Self::range)),
            DataRange::OneOf(ref all) => DataRange::OneOf(self.each(all, Self::literal)),
            DataRange::Restriction(name, ref facets) => DataRange::Restriction(
                self.name(name),
                self.each(facets, |this, (facet, value)| (this.name(facet), this.literal(value))),
            ),
        };
        self.to.data_range(copy)
    }

    fn each<T: Copy>(&mut self, all: &[T], copy: impl Fn(&mut Self, T) -> T) -> Box<[T]> {
        all.iter().map(|&item| copy(self, item)).collect()
    }

    fn class(&mut self, id: ConceptId) -> ConceptId {
        self.concepts[&id]
    }

    fn range(&mut self, id: DataRangeId) -> DataRangeId {
        self.ranges[&id]
    }

    fn name(&mut self, name: NameId) -> NameId {
        self.to.name(&self.from[name])
    }

    fn role(&mut self, role: Role) -> Role {
        let named = Role::named(self.name(role.name()));
        if role.is_inverse() { named.inverse() } else { named }
    }

    fn one(&mut self, individual: Individual) -> Individual {
        match individual {
            Individual::Named(name) => Individual::Named(self.name(name)),
            Individual::Anonymous(name) => Individual::Anonymous(self.name(name)),
        }
    }

    fn literal(&mut self, id: LiteralId) -> LiteralId {
        let literal = &self.from[id];
        let copy = match literal.language() {
            Some(language) => Literal::tagged(literal.text(), language),
            None => Literal::typed(literal.text(), self.name(literal.datatype())),
        };
        self.to.literal(copy)
    }
}
