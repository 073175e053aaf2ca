//! Sorted terms over finite sets and relations, and their models.
//!
//! A formula is a term of sort Bool, and a relation is a set of tuples. Every declared set is
//! finite. An uninterpreted sort is non-empty and may be infinite.
//!
//! ```
//! use ketupa_dag::relation::{Op, SortId, Terms};
//!
//! let mut terms = Terms::new();
//! let atom = terms.declare_sort("Atom");
//! let binary = terms.relation_sort(&[atom, atom])?;
//! let edge = terms.constant("edge", binary);
//! let path = terms.make(Op::Closure, &[edge])?;
//! let x = terms.variable("x", atom);
//! let pair = terms.make(Op::Tuple, &[x, x])?;
//! let cycle = terms.make(Op::Member, &[pair, path])?;
//! let cyclic = terms.make(Op::Exists, &[x, cycle])?;
//! assert_eq!(terms.sort_of(cyclic), SortId::BOOL);
//! assert!(terms.make(Op::Union, &[edge, x]).is_err());
//! # Ok::<(), ketupa_dag::relation::SortError>(())
//! ```

mod check;
mod model;
mod op;
mod sort;
mod terms;
mod walk;

pub use check::SortError;
pub use model::{Interpretation, Model, Value};
pub use op::Op;
pub use sort::Sort;
pub use terms::{Symbol, Terms};

crate::dense_id! {
    /// A sort. Its parts always have smaller ids.
    pub SortId
}
crate::dense_id! {
    /// An uninterpreted constant or function.
    pub SymbolId
}
crate::dense_id! {
    /// A variable that a quantifier, a comprehension or a sum may bind.
    pub VariableId
}
crate::dense_id! {
    /// A term or formula. Its operands always have smaller ids.
    pub TermId
}

impl SortId {
    /// The sort of formulas.
    pub const BOOL: Self = Self(0);
    /// The integers.
    pub const INT: Self = Self(1);
}

impl TermId {
    /// Truth.
    pub const TRUE: Self = Self(0);
    /// Falsity.
    pub const FALSE: Self = Self(1);
}

/// The most sorts that one sort may be written with, itself included.
pub const MAX_SORT_SIZE: usize = 256;

/// The most variables that may be free in one term.
pub const MAX_FREE_VARIABLES: usize = 1024;
