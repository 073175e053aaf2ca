//! Why there is no answer.

use ketupa_dag::{AxiomId, Stop};

/// The reason why a question was left open. The reasoner never guesses instead.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Undecided {
    /// The budget ended.
    #[error(transparent)]
    Stopped(#[from] Stop),
    /// No engine handles the input.
    #[error("{reason}")]
    #[non_exhaustive]
    Unsupported {
        /// What cannot be handled.
        reason: String,
        /// The axioms concerned, where they are known.
        axioms: Vec<AxiomId>,
    },
}

impl Undecided {
    pub(crate) fn unsupported(reason: impl Into<String>) -> Self {
        Self::Unsupported { reason: reason.into(), axioms: Vec::new() }
    }
}
