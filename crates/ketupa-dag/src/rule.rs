//! SWRL rules. No engine reasons with them; they are kept to be reported and written back.

use crate::{ConceptId, DataRangeId, Individual, LiteralId, NameId, Role};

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
