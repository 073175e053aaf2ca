//! What the solver is asked, and what it says.

use ketupa_dag::Stop;
use ketupa_dag::relation::Model;
use ketupa_verify::relations::Fault;

/// Whether some assertions can hold together.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Answer {
    /// They hold in this model, as `ketupa-verify` has confirmed.
    Sat(Model),
    /// They hold in no model.
    Unsat,
    /// The question is open.
    Unknown(Reason),
}

/// Why a question was left open.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Reason {
    /// The budget ended, or the search passed its size limit.
    #[error(transparent)]
    Stopped(#[from] Stop),
    /// The search has had the [effort](Options::with_effort) that it was allowed.
    #[error("the limit on effort was reached")]
    Effort,
    /// An assertion is not a formula, or has a free variable.
    #[error("an assertion is not a closed formula")]
    NotAFormula,
    /// An integer does not fit in 128 bits.
    #[error("an integer does not fit in 128 bits")]
    Overflow,
    /// Products of unknowns were neither satisfied nor refuted.
    #[error("the arithmetic is not linear")]
    Nonlinear,
    /// A set would need more members than a model can list.
    #[error("a set in the model would be too large to list")]
    LargeModel,
    /// No rule applies any more, yet the model that is left could not be confirmed.
    #[error("no refutation was found, and no model could be confirmed: {0}")]
    Unconfirmed(Fault),
}

/// How to search.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Options {
    pub(crate) finite_sets: bool,
    pub(crate) find_models: bool,
    pub(crate) effort: u64,
}

impl Default for Options {
    fn default() -> Self {
        Self { finite_sets: true, find_models: true, effort: u64::MAX }
    }
}

impl Options {
    /// Sets are finite, and the search for a refutation takes turns with that for a model.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes [`Answer::Unsat`] rule out models with infinite sets too. An infinite set then counts
    /// as larger than every number.
    #[must_use]
    pub fn allow_infinite_sets(self) -> Self {
        Self { finite_sets: false, ..self }
    }

    /// Gives up after about so many steps, of which a second has tens of millions. Unlike a deadline,
    /// this gives the same answer in every run.
    #[must_use]
    pub fn with_effort(self, effort: u64) -> Self {
        Self { effort, ..self }
    }

    /// Spends all the time on the search for a refutation, for a caller that looks for models by
    /// other means. That search may still end in a model, though not a smallest one.
    #[must_use]
    pub fn without_model_finding(self) -> Self {
        Self { find_models: false, ..self }
    }
}
