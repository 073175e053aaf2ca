//! Why a model is not accepted.

use ketupa_dag::{AxiomId, Stop, WorldId};

/// Why a model is not accepted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Rejection {
    /// The root or the target of an edge is not a world of the model.
    #[error("the model has no world {}", .0.index())]
    MissingWorld(WorldId),
    /// The class does not hold at the root.
    #[error("the class does not hold at the root, world {}", .0.index())]
    Root(WorldId),
    /// An axiom does not hold at a world.
    #[error("axiom {} ({keyword}) does not hold at world {}", axiom.index(), world.index())]
    #[non_exhaustive]
    Axiom {
        /// The axiom.
        axiom: AxiomId,
        /// Its keyword in functional syntax.
        keyword: &'static str,
        /// The world.
        world: WorldId,
    },
    /// The checker does not cover this construct, so the model may still be right.
    #[error("cannot check a model against {0}")]
    Unsupported(&'static str),
    /// The budget ended, so the model may still be right.
    #[error(transparent)]
    Stopped(#[from] Stop),
}

impl Rejection {
    /// Whether the model is wrong, rather than unchecked.
    pub const fn is_refutation(self) -> bool {
        !matches!(self, Self::Unsupported(_) | Self::Stopped(_))
    }
}
