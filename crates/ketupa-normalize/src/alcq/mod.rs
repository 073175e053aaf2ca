//! The ALCQ normal form, and its unfolding into the shapes of individuals.
//!
//! [`NormalForm`] turns a TBox and some queries into clauses over atoms and restrictions whose
//! fillers are literals. [`Unfolding`] finds the clauses that each individual of a tree model
//! needs, or the [`Cycle`] that makes the tree infinite.

mod clausify;
mod cycle;
mod definitions;
mod form;
mod unfold;
mod witness;

pub use cycle::{Cycle, Link};
pub use form::{Atom, Clause, NormalForm, Restriction, RestrictionId, unsupported};
use ketupa_dag::{AxiomId, Stop};
pub use unfold::Unfolding;
#[doc(hidden)]
pub use unfold::{Group, Shape, ShapeId};
pub use witness::Witness;

/// Why there is no normal form, or no finite unfolding of it.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An axiom, or else a query, holds this construct.
    #[error("{1} is beyond ALCQ")]
    Unsupported(Option<AxiomId>, &'static str),
    /// The tree of individuals would be infinite.
    #[error("the TBox is cyclic")]
    Cyclic(Cycle),
    /// The budget ended, or the size limit was reached.
    #[error(transparent)]
    Stopped(#[from] Stop),
}
