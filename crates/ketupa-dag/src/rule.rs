//! SWRL rules. No engine reasons with them; they are kept to be reported and written back.

use crate::{ConceptId, DataRangeId, EntityKind, Individual, LiteralId, NameId, Part, Role};

/// An argument of a rule atom.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum RuleTerm {
    /// A variable, named by an IRI.
    Variable(NameId),
    /// An individual.
    Individual(Individual),
    /// A literal.
    Literal(LiteralId),
}

/// An atom of a rule.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum RuleAtom {
    /// `ClassAtom`.
    Class(ConceptId, RuleTerm),
    /// `DataRangeAtom`.
    DataRange(DataRangeId, RuleTerm),
    /// `ObjectPropertyAtom`.
    Role(Role, RuleTerm, RuleTerm),
    /// `DataPropertyAtom`.
    DataProperty(NameId, RuleTerm, RuleTerm),
    /// `BuiltInAtom`.
    BuiltIn(NameId, Box<[RuleTerm]>),
    /// `SameIndividualAtom`.
    Same(RuleTerm, RuleTerm),
    /// `DifferentIndividualsAtom`.
    Different(RuleTerm, RuleTerm),
}

impl RuleAtom {
    /// The keyword in functional syntax.
    pub const fn keyword(&self) -> &'static str {
        match self {
            Self::Class(..) => "ClassAtom",
            Self::DataRange(..) => "DataRangeAtom",
            Self::Role(..) => "ObjectPropertyAtom",
            Self::DataProperty(..) => "DataPropertyAtom",
            Self::BuiltIn(..) => "BuiltInAtom",
            Self::Same(..) => "SameIndividualAtom",
            Self::Different(..) => "DifferentIndividualsAtom",
        }
    }

    /// The class, data range or property that the atom applies to its terms.
    pub const fn predicate(&self) -> Option<Part> {
        match *self {
            Self::Class(class, _) => Some(Part::Concept(class)),
            Self::DataRange(range, _) => Some(Part::DataRange(range)),
            Self::Role(role, ..) => Some(Part::Role(role)),
            Self::DataProperty(name, ..) => Some(Part::Entity(EntityKind::DataProperty, name)),
            Self::BuiltIn(..) | Self::Same(..) | Self::Different(..) => None,
        }
    }

    /// The arguments, in order.
    pub fn terms(&self) -> impl Iterator<Item = RuleTerm> {
        let (first, last) = match self {
            Self::Class(_, x) | Self::DataRange(_, x) => (std::slice::from_ref(x), None),
            Self::Role(_, x, y)
            | Self::DataProperty(_, x, y)
            | Self::Same(x, y)
            | Self::Different(x, y) => (std::slice::from_ref(x), Some(y)),
            Self::BuiltIn(_, terms) => (&**terms, None),
        };
        first.iter().chain(last).copied()
    }
}

/// A `DLSafeRule`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Rule {
    body: Vec<RuleAtom>,
    head: Vec<RuleAtom>,
}

impl Rule {
    /// The rule that the atoms of `body` imply those of `head`.
    pub fn new(body: Vec<RuleAtom>, head: Vec<RuleAtom>) -> Self {
        Self { body, head }
    }

    /// The conditions.
    pub fn body(&self) -> &[RuleAtom] {
        &self.body
    }

    /// The conclusions.
    pub fn head(&self) -> &[RuleAtom] {
        &self.head
    }
}
