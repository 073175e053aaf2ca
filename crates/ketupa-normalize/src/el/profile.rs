//! Which axioms are in OWL 2 EL.

use ketupa_dag::vocabulary::XSD;
use ketupa_dag::{
    Axiom, Characteristic, Concept, Dag, DataRange, DataRangeId, EntityKind, Individual, Part,
};

/// The XML Schema datatypes of the OWL 2 datatype map that the EL profile leaves out.
const OTHER_DATATYPES: [&str; 15] = [
    "double",
    "float",
    "nonPositiveInteger",
    "positiveInteger",
    "negativeInteger",
    "long",
    "int",
    "short",
    "byte",
    "unsignedLong",
    "unsignedInt",
    "unsignedShort",
    "unsignedByte",
    "language",
    "boolean",
];

/// The grammar of the OWL 2 EL profile.
///
/// Two things beyond the profile pass, because real ontologies have them and saturation handles
/// them: a literal of any datatype, and a range on the super-role of a chain.
#[derive(Debug)]
pub struct Profile<'a> {
    dag: &'a Dag,
    concepts: Vec<bool>,
    ranges: Vec<bool>,
    parts: Vec<Part>,
}

impl<'a> Profile<'a> {
    /// Classifies every expression of `dag`.
    pub fn new(dag: &'a Dag) -> Self {
        let mut this = Self { dag, concepts: Vec::new(), ranges: Vec::new(), parts: Vec::new() };
        for range in (0..dag.data_range_count()).map(DataRangeId::new) {
            let allowed = match &dag[range] {
                DataRange::Datatype(_) | DataRange::And(_) => true,
                DataRange::OneOf(members) => members.len() == 1,
                DataRange::Not(_) | DataRange::Or(_) | DataRange::Restriction(..) => false,
            };
            dag.parts(Part::DataRange(range), &mut this.parts);
            let allowed = this.parts_are_allowed() && allowed;
            this.ranges.push(allowed);
        }
        for (id, concept) in dag.concepts() {
            let allowed = match concept {
                Concept::OneOf(members) => members.len() == 1,
                Concept::Not(_)
                | Concept::Or(_)
                | Concept::All(..)
                | Concept::Cardinality(..)
                | Concept::DataAll(..)
                | Concept::DataCardinality(..) => false,
                _ => true,
            };
            dag.parts(Part::Concept(id), &mut this.parts);
            let allowed = this.parts_are_allowed() && allowed;
            this.concepts.push(allowed);
        }
        this
    }

    /// Whether an axiom is in the profile.
    pub fn allows(&mut self, axiom: &Axiom) -> bool {
        match axiom {
            _ if !axiom.is_logical() => true,
            Axiom::RoleIs(kind, _)
                if !matches!(kind, Characteristic::Reflexive | Characteristic::Transitive) =>
            {
                false
            }
            Axiom::DisjointUnion(..)
            | Axiom::DisjointRoles(_)
            | Axiom::InverseRoles(..)
            | Axiom::DisjointDataProperties(_)
            | Axiom::Rule(_) => false,
            _ => {
                axiom.parts(&mut self.parts);
                self.parts_are_allowed()
            }
        }
    }

    fn parts_are_allowed(&mut self) -> bool {
        self.parts.drain(..).all(|part| match part {
            Part::Concept(concept) => self.concepts[concept.index()],
            Part::DataRange(range) => self.ranges[range.index()],
            Part::Role(role) => !role.is_inverse(),
            Part::Individual(individual) => matches!(individual, Individual::Named(_)),
            Part::Entity(EntityKind::Datatype, name) => !self.dag[name]
                .strip_prefix(XSD)
                .is_some_and(|local| OTHER_DATATYPES.contains(&local)),
            Part::Literal(_) | Part::Entity(..) => true,
        })
    }
}
