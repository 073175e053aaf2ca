//! The parts that axioms and expressions are made of, and the names that occur in them.

use hashbrown::HashSet;

use crate::{
    Axiom, Concept, ConceptId, Dag, DataRange, DataRangeId, EntityKind, Individual, LiteralId,
    NameId, Role, RuleAtom, RuleTerm,
};

/// A direct operand of an axiom or expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Part {
    /// A class expression.
    Concept(ConceptId),
    /// A data range.
    DataRange(DataRangeId),
    /// A role or its inverse.
    Role(Role),
    /// An individual.
    Individual(Individual),
    /// A literal.
    Literal(LiteralId),
    /// A name used as this kind of entity.
    Entity(EntityKind, NameId),
}

fn data(property: &NameId) -> Part {
    Part::Entity(EntityKind::DataProperty, *property)
}

fn annotation(property: &NameId) -> Part {
    Part::Entity(EntityKind::AnnotationProperty, *property)
}

impl Axiom {
    /// Appends the direct operands of this axiom.
    pub fn parts(&self, out: &mut Vec<Part>) {
        let class = |concept: &ConceptId| Part::Concept(*concept);
        let role = |role: &Role| Part::Role(*role);
        let one = |individual: &Individual| Part::Individual(*individual);
        match self {
            Self::Declaration(kind, name) => out.push(Part::Entity(*kind, *name)),
            Self::SubClassOf(sub, sup) => out.extend([sub, sup].map(class)),
            Self::EquivalentClasses(all) | Self::DisjointClasses(all) => {
                out.extend(all.iter().map(class));
            }
            Self::DisjointUnion(whole, all) => {
                out.extend([whole].into_iter().chain(all).map(class))
            }
            Self::SubRoleOf(r, s) | Self::InverseRoles(r, s) => out.extend([r, s].map(role)),
            Self::SubChainOf(chain, sup) => out.extend(chain.iter().chain([sup]).map(role)),
            Self::EquivalentRoles(all) | Self::DisjointRoles(all) => {
                out.extend(all.iter().map(role))
            }
            Self::RoleDomain(r, c) | Self::RoleRange(r, c) => out.extend([role(r), class(c)]),
            Self::RoleIs(_, r) => out.push(role(r)),
            Self::SubDataPropertyOf(sub, sup) => out.extend([sub, sup].map(data)),
            Self::EquivalentDataProperties(all) | Self::DisjointDataProperties(all) => {
                out.extend(all.iter().map(data));
            }
            Self::DataPropertyDomain(d, c) => out.extend([data(d), class(c)]),
            Self::DataPropertyRange(d, range) => out.extend([data(d), Part::DataRange(*range)]),
            Self::FunctionalDataProperty(d) => out.push(data(d)),
            Self::DatatypeDefinition(name, range) => {
                out.extend([Part::Entity(EntityKind::Datatype, *name), Part::DataRange(*range)]);
            }
            Self::HasKey(c, roles, properties) => {
                out.push(class(c));
                out.extend(roles.iter().map(role).chain(properties.iter().map(data)));
            }
            Self::SameIndividual(all) | Self::DifferentIndividuals(all) => {
                out.extend(all.iter().map(one));
            }
            Self::ClassAssertion(c, a) => out.extend([class(c), one(a)]),
            Self::RoleAssertion(r, a, b) | Self::NegativeRoleAssertion(r, a, b) => {
                out.extend([role(r), one(a), one(b)]);
            }
            Self::DataAssertion(d, a, value) | Self::NegativeDataAssertion(d, a, value) => {
                out.extend([data(d), one(a), Part::Literal(*value)]);
            }
            Self::Rule(rule) => {
                rule.body().iter().chain(rule.head()).for_each(|atom| atom_parts(atom, out));
            }
            Self::SubAnnotationPropertyOf(sub, sup) => out.extend([sub, sup].map(annotation)),
            Self::AnnotationAssertion(property, ..)
            | Self::AnnotationPropertyDomain(property, _)
            | Self::AnnotationPropertyRange(property, _) => out.push(annotation(property)),
        }
    }
}

fn atom_parts(atom: &RuleAtom, out: &mut Vec<Part>) {
    out.extend(atom.predicate());
    out.extend(atom.terms().filter_map(|term| match term {
        RuleTerm::Variable(_) => None,
        RuleTerm::Individual(individual) => Some(Part::Individual(individual)),
        RuleTerm::Literal(literal) => Some(Part::Literal(literal)),
    }));
}

impl Dag {
    /// Appends the direct operands of a part. The operand of a name's use is the entity.
    pub fn parts(&self, part: Part, out: &mut Vec<Part>) {
        let datatype = |name: NameId| Part::Entity(EntityKind::Datatype, name);
        match part {
            Part::Concept(concept) => self.concept_parts(concept, out),
            Part::DataRange(range) => match &self[range] {
                DataRange::Datatype(name) => out.push(datatype(*name)),
                DataRange::Not(operand) => out.push(Part::DataRange(*operand)),
                DataRange::And(all) | DataRange::Or(all) => {
                    out.extend(all.iter().copied().map(Part::DataRange));
                }
                DataRange::OneOf(all) => out.extend(all.iter().copied().map(Part::Literal)),
                DataRange::Restriction(name, facets) => {
                    out.push(datatype(*name));
                    out.extend(facets.iter().map(|facet| Part::Literal(facet.1)));
                }
            },
            Part::Role(role) => out.push(Part::Entity(EntityKind::Role, role.name())),
            Part::Individual(Individual::Named(name)) => {
                out.push(Part::Entity(EntityKind::Individual, name));
            }
            Part::Literal(literal) => out.push(datatype(self[literal].datatype())),
            Part::Individual(Individual::Anonymous(_)) | Part::Entity(..) => {}
        }
    }

    fn concept_parts(&self, concept: ConceptId, out: &mut Vec<Part>) {
        match &self[concept] {
            Concept::Top | Concept::Bottom | Concept::Class(_) => {
                out.extend(
                    self.class_name(concept).map(|name| Part::Entity(EntityKind::Class, name)),
                );
            }
            Concept::Not(_) | Concept::And(_) | Concept::Or(_) => {}
            Concept::OneOf(all) => out.extend(all.iter().copied().map(Part::Individual)),
            Concept::Some(role, _)
            | Concept::All(role, _)
            | Concept::HasSelf(role)
            | Concept::Cardinality(_, _, role, _) => out.push(Part::Role(*role)),
            Concept::HasValue(role, value) => {
                out.extend([Part::Role(*role), Part::Individual(*value)])
            }
            Concept::DataSome(property, range)
            | Concept::DataAll(property, range)
            | Concept::DataCardinality(_, _, property, range) => {
                out.extend([data(property), Part::DataRange(*range)]);
            }
            Concept::DataHasValue(property, value) => {
                out.extend([data(property), Part::Literal(*value)])
            }
        }
        out.extend(self[concept].operands().iter().copied().map(Part::Concept));
    }

    /// Visits each distinct part at or below `roots` once.
    pub fn walk(&self, mut roots: Vec<Part>, mut visit: impl FnMut(Part)) {
        let mut seen = HashSet::new();
        while let Some(part) = roots.pop() {
            if seen.insert(part) {
                visit(part);
                self.parts(part, &mut roots);
            }
        }
    }

    /// The entities that occur in some axioms, sorted and distinct.
    pub fn signature<'a>(
        &self,
        axioms: impl IntoIterator<Item = &'a Axiom>,
    ) -> Vec<(EntityKind, NameId)> {
        let (mut roots, mut entities) = (Vec::new(), Vec::new());
        axioms.into_iter().for_each(|axiom| axiom.parts(&mut roots));
        self.walk(roots, |part| {
            if let Part::Entity(kind, name) = part {
                entities.push((kind, name));
            }
        });
        entities.sort_unstable();
        entities
    }
}
