//! Class expressions, which double as modal formulas.

use crate::{ConceptId, DataRangeId, LiteralId, NameId};

/// An object property or its inverse. In a modal formula, a modality.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Role(u32);

impl Role {
    /// The role with this name.
    #[inline]
    pub const fn named(name: NameId) -> Self {
        Self((name.index() as u32) << 1)
    }

    /// The same role, read backwards.
    #[inline]
    #[must_use]
    pub const fn inverse(self) -> Self {
        Self(self.0 ^ 1)
    }

    /// Whether this is the inverse of a named role.
    #[inline]
    pub const fn is_inverse(self) -> bool {
        self.0 & 1 == 1
    }

    /// The name of the role, or of the role that it inverts.
    #[inline]
    pub const fn name(self) -> NameId {
        NameId::new((self.0 >> 1) as usize)
    }
}

/// An individual.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Individual {
    /// One with an IRI.
    Named(NameId),
    /// A blank node. Its name starts with `_:` and is unique across documents.
    Anonymous(NameId),
}

impl Individual {
    /// The IRI or blank node label.
    pub const fn name(self) -> NameId {
        let (Self::Named(name) | Self::Anonymous(name)) = self;
        name
    }
}

/// The direction of a cardinality restriction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Bound {
    /// At least.
    Min,
    /// At most.
    Max,
    /// Exactly.
    Exact,
}

/// One node of a class expression. OWL 2 fixes the set of constructors, so matches on it can be
/// exhaustive.
///
/// A modal formula uses `Class` for an atom, `Some` for ◇ and `All` for □.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Concept {
    /// `owl:Thing`.
    Top,
    /// `owl:Nothing`.
    Bottom,
    /// Any other named class.
    Class(NameId),
    /// `ObjectComplementOf`.
    Not(ConceptId),
    /// `ObjectIntersectionOf`, with any number of operands.
    And(Box<[ConceptId]>),
    /// `ObjectUnionOf`, with any number of operands.
    Or(Box<[ConceptId]>),
    /// `ObjectOneOf`.
    OneOf(Box<[Individual]>),
    /// `ObjectSomeValuesFrom`.
    Some(Role, ConceptId),
    /// `ObjectAllValuesFrom`.
    All(Role, ConceptId),
    /// `ObjectHasValue`.
    HasValue(Role, Individual),
    /// `ObjectHasSelf`.
    HasSelf(Role),
    /// An object cardinality. An unqualified one has the filler [`ConceptId::TOP`].
    Cardinality(Bound, u64, Role, ConceptId),
    /// `DataSomeValuesFrom`.
    DataSome(NameId, DataRangeId),
    /// `DataAllValuesFrom`.
    DataAll(NameId, DataRangeId),
    /// `DataHasValue`.
    DataHasValue(NameId, LiteralId),
    /// A data cardinality. An unqualified one has the range [`DataRangeId::TOP`].
    DataCardinality(Bound, u64, NameId, DataRangeId),
}

impl Concept {
    /// The keyword in functional syntax. A named class, ⊤ and ⊥ have that of their declaration.
    #[inline]
    pub const fn keyword(&self) -> &'static str {
        match self {
            Self::Top | Self::Bottom | Self::Class(_) => "Class",
            Self::Not(_) => "ObjectComplementOf",
            Self::And(_) => "ObjectIntersectionOf",
            Self::Or(_) => "ObjectUnionOf",
            Self::OneOf(_) => "ObjectOneOf",
            Self::Some(..) => "ObjectSomeValuesFrom",
            Self::All(..) => "ObjectAllValuesFrom",
            Self::HasValue(..) => "ObjectHasValue",
            Self::HasSelf(_) => "ObjectHasSelf",
            Self::Cardinality(Bound::Min, ..) => "ObjectMinCardinality",
            Self::Cardinality(Bound::Max, ..) => "ObjectMaxCardinality",
            Self::Cardinality(Bound::Exact, ..) => "ObjectExactCardinality",
            Self::DataSome(..) => "DataSomeValuesFrom",
            Self::DataAll(..) => "DataAllValuesFrom",
            Self::DataHasValue(..) => "DataHasValue",
            Self::DataCardinality(Bound::Min, ..) => "DataMinCardinality",
            Self::DataCardinality(Bound::Max, ..) => "DataMaxCardinality",
            Self::DataCardinality(Bound::Exact, ..) => "DataExactCardinality",
        }
    }

    /// The class expressions directly inside this one.
    #[inline]
    pub fn operands(&self) -> &[ConceptId] {
        match self {
            Self::And(operands) | Self::Or(operands) => operands,
            Self::Not(operand)
            | Self::Some(_, operand)
            | Self::All(_, operand)
            | Self::Cardinality(_, _, _, operand) => std::slice::from_ref(operand),
            _ => &[],
        }
    }
}
