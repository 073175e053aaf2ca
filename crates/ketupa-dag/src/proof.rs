//! Step-by-step proofs over the user's own class expressions.

mod copy;
mod unfold;

#[doc(hidden)]
pub use copy::Copier;
pub use unfold::unfold;
#[doc(hidden)]
pub use unfold::{as_some, is_nominal, some};

use crate::{Axiom, AxiomId, Dag, DataRangeId, LiteralId, Ontology};

/// What allows a step. Each is given as its premises, in order, and its conclusion.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rule {
    /// The ontology states the conclusion, as this axiom.
    Stated(AxiomId),
    /// The conclusion holds by its form, as `C ⊓ D ⊑ C` does.
    Tautology,
    /// An axiom gives one of the statements that it [`unfold`]s to.
    Meaning,
    /// All the statements that an axiom [`unfold`]s to give the axiom.
    Definition,
    /// `C ⊑ D`, `D ⊑ E` give `C ⊑ E`.
    Subclass,
    /// `C ⊑ D₁`, …, `C ⊑ Dₙ` give `C ⊑ D₁ ⊓ … ⊓ Dₙ`.
    Intersection,
    /// `C ⊑ ∃r.D`, `D ⊑ E` give `C ⊑ ∃r.E`.
    Existential,
    /// `C ⊑ ∃r.D`, `r ⊑ s` give `C ⊑ ∃s.D`, and likewise for `Self` and data. `q ⊑ r`, `r ⊑ s` give
    /// `q ⊑ s`.
    Subproperty,
    /// `C₀ ⊑ ∃r₁.C₁`, …, `Cₙ₋₁ ⊑ ∃rₙ.Cₙ`, `r₁ ∘ … ∘ rₙ ⊑ s` give `C₀ ⊑ ∃s.Cₙ`.
    Chain,
    /// `C ⊑ ∃r.D`, `D ⊑ ∃r.E` and the transitivity of `r` give `C ⊑ ∃r.E`.
    Transitivity,
    /// `C ⊑ ∃r.D` and the domain `E` of `r` give `C ⊑ E`.
    Domain,
    /// With the range `E` of `r` as the second premise: `C ⊑ ∃r.D` gives `C ⊑ ∃r.(D ⊓ E)`,
    /// `C ⊑ ∃r.Self` gives `C ⊑ E`, `r(a, b)` gives `E(b)`, `q ⊑ r` gives the range `E` of `q`, and
    /// `E ⊑ F` gives the range `F` of `r`.
    Range,
    /// With `C ⊑ ∀r.E` as the second premise, a statement about `C` and `r` gives what it does under
    /// [`Range`](Self::Range). `C ⊑ ∀s.E` and `r₁ ∘ … ∘ rₙ ⊑ s` give `C ⊑ ∀r₁.….∀rₙ.E`, and likewise
    /// for a sub-role and for transitivity. The range `E` of `r` alone gives `⊤ ⊑ ∀r.E`.
    Universal,
    /// `C ⊑ ∃r.Self` gives `C ⊑ ∃r.C`. Each `C ⊑ ∃rᵢ.Self` and `r₁ ∘ … ∘ rₙ ⊑ s` give `C ⊑ ∃s.Self`.
    Loop,
    /// `C ⊑ D`, `C ⊑ E` and the disjointness of `D` and `E` give `C ⊑ ⊥`.
    Disjointness,
    /// `C ⊑ ∃r.D`, `D ⊑ ⊥` give `C ⊑ ⊥`.
    EmptyFiller,
    /// `C ⊑ ⊥` gives `C ⊑ D`.
    EmptyClass,
    /// `{a} ⊑ {b}` gives `{b} ⊑ {a}`. `{a} ⊑ ∃r₁.D₁`, …, `Dₙ₋₁ ⊑ ∃rₙ.Dₙ`, `Dₙ ⊑ {b}` give
    /// `{b} ⊑ Dₙ`. `C ⊑ ∃r.D`, `D ⊑ {a}`, `C ⊑ {a}` give `C ⊑ ∃r.Self` and `C ⊑ D`.
    Identity,
    /// `∃d.{v} ⊑ ∃d.R`, where the value `v` is in `R`.
    Datatype,
    /// `C ⊑ ∃d.{v}` and a range of `d` without `v` give `C ⊑ ⊥`.
    DataRange,
    /// `C ⊑ ∃d.{v}`, `C ⊑ ∃d.{w}` and the functionality of `d` give `C ⊑ ⊥`, where `v ≠ w`.
    Functionality,
    /// `⊤ ⊑ ⊥` or `{a} ⊑ ⊥` gives anything.
    Inconsistency,
    /// For a class `X` that no axiom mentions, `∃r₁.….∃rₙ.X ⊑ ∃s.X` gives `r₁ ∘ … ∘ rₙ ⊑ s`, and
    /// `∃r.X ⊑ ∃r.(X ⊓ E)` gives the range `E` of `r`. With no `rᵢ`, `s` is reflexive. For an
    /// individual `x` that no axiom mentions, the assumption `{x} ⊑ C` and `{x} ⊑ D` give `C ⊑ D`.
    Generalization,
    /// `{x} ⊑ C` is supposed, until a [`Generalization`](Self::Generalization) drops it. No step
    /// rests on two open assumptions, and the last rests on none.
    Assumption,
}

impl Rule {
    /// A name for people.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Stated(_) => "stated",
            Self::Tautology => "tautology",
            Self::Meaning => "meaning",
            Self::Definition => "definition",
            Self::Subclass => "subclass",
            Self::Intersection => "intersection",
            Self::Existential => "existential",
            Self::Subproperty => "subproperty",
            Self::Chain => "property chain",
            Self::Transitivity => "transitivity",
            Self::Domain => "domain",
            Self::Range => "range",
            Self::Universal => "universal",
            Self::Loop => "self",
            Self::Disjointness => "disjointness",
            Self::EmptyFiller => "empty filler",
            Self::EmptyClass => "empty class",
            Self::Identity => "identity",
            Self::Datatype => "datatype",
            Self::DataRange => "data range",
            Self::Functionality => "functionality",
            Self::Inconsistency => "inconsistency",
            Self::Generalization => "generalization",
            Self::Assumption => "assumption",
        }
    }
}

/// One conclusion, and why it holds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    conclusion: Axiom,
    rule: Rule,
    premises: Vec<usize>,
}

impl Step {
    /// A step whose premises are the steps at these positions.
    pub fn new(conclusion: Axiom, rule: Rule, premises: Vec<usize>) -> Self {
        Self { conclusion, rule, premises }
    }

    /// What the step shows, over the expressions of [`Proof::terms`].
    pub fn conclusion(&self) -> &Axiom {
        &self.conclusion
    }

    /// What allows it.
    pub fn rule(&self) -> Rule {
        self.rule
    }

    /// The positions of the earlier steps that it rests on.
    pub fn premises(&self) -> &[usize] {
        &self.premises
    }
}

/// Steps from stated axioms to a conclusion, which is that of the last step.
#[derive(Clone, Debug)]
pub struct Proof {
    terms: Ontology,
    steps: Vec<Step>,
}

impl Proof {
    /// A proof whose steps are over the expressions of `terms`.
    pub fn new(terms: Ontology, steps: Vec<Step>) -> Self {
        Self { terms, steps }
    }

    /// The expressions, labels and prefixes to print the steps with. A proof makes expressions that
    /// no axiom has, so it has a store of its own.
    pub fn terms(&self) -> &Ontology {
        &self.terms
    }

    /// Every step, each after its premises.
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }
}

/// What proofs need to know about data values. `None` says that it is not known.
pub trait Values {
    /// Whether two literals have one value.
    fn are_equal(&self, dag: &Dag, first: LiteralId, second: LiteralId) -> Option<bool>;

    /// Whether the value of a literal is in a data range.
    fn contains(&self, dag: &Dag, range: DataRangeId, literal: LiteralId) -> Option<bool>;
}
