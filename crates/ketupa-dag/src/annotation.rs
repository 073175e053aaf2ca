//! Annotations.

use crate::{LiteralId, NameId};

/// What an annotation says, or what it is said of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum AnnotationValue {
    /// An IRI.
    Iri(NameId),
    /// An anonymous individual.
    Anonymous(NameId),
    /// A literal.
    Literal(LiteralId),
}

/// One entry in the annotations of an axiom or an ontology.
///
/// Annotations nest. A list holds them flat, parents first: an entry annotates the nearest earlier
/// entry of smaller depth. Nothing therefore recurses over them, not even `drop`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Annotation {
    depth: u32,
    property: NameId,
    value: AnnotationValue,
}

impl Annotation {
    /// An annotation of the axiom or ontology itself.
    pub fn new(property: NameId, value: AnnotationValue) -> Self {
        Self { depth: 0, property, value }
    }

    /// The same annotation, nested under `depth` others.
    #[must_use]
    pub fn at_depth(self, depth: u32) -> Self {
        Self { depth, ..self }
    }

    /// How many annotations this one is nested under.
    pub fn depth(self) -> u32 {
        self.depth
    }

    /// The annotation property.
    pub fn property(self) -> NameId {
        self.property
    }

    /// The value.
    pub fn value(self) -> AnnotationValue {
        self.value
    }
}
