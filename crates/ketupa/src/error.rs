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
    },
    /// The answer depends on axioms that the engine does not handle.
    #[error("the answer depends on axioms that the engine does not handle")]
    Obstructed(Vec<Obstacle>),
}

impl Undecided {
    pub(crate) fn unsupported(reason: impl Into<String>) -> Self {
        Self::Unsupported { reason: reason.into() }
    }
}

/// An axiom that the engine in use does not handle.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Obstacle {
    pub(crate) axiom: AxiomId,
    pub(crate) causes: Vec<AxiomId>,
    pub(crate) reason: String,
}

impl Obstacle {
    /// The axiom.
    pub fn axiom(&self) -> AxiomId {
        self.axiom
    }

    /// Other axioms that take part, such as the one that makes a role transitive.
    pub fn causes(&self) -> &[AxiomId] {
        &self.causes
    }

    /// What is wrong with it.
    pub fn reason(&self) -> &str {
        &self.reason
    }
}
