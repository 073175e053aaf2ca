//! Modal formulas in box normal form.
//!
//! A [`Formula`] is a DAG of atoms, n-ary conjunctions and boxes, with negation on its edges: a
//! disjunction is a negated conjunction, and ◇φ is ¬□¬φ. Conjunctions are flattened, sorted and
//! simplified, so that subformulas which differ only in order, grouping or duality are one node.
//!
//! ```
//! use ketupa_dag::{Concept, Dag, Role};
//! use ketupa_normalize::modal::{Formula, Term};
//!
//! let mut dag = Dag::new();
//! let (role, p) = (Role::named(dag.name("r")), dag.named_class("p"));
//! let not_p = dag.concept(Concept::Not(p));
//! let both = [Concept::All(role, p), Concept::Some(role, not_p)].map(|c| dag.concept(c));
//! let both = dag.concept(Concept::And(both.into()));
//! assert_eq!(Formula::new(&dag, both)?.root(), Term::FALSE);
//! # Ok::<(), ketupa_normalize::modal::NotModal>(())
//! ```

mod convert;
mod describe;
mod formula;
mod lift;
mod unfold;

pub use convert::NotModal;
pub use formula::{Formula, Node, Term};
pub use lift::Lift;
pub use unfold::{NotUnfoldable, unfold};

/// A modal logic. Its frame condition holds for every modality.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Logic {
    /// K(m), which is ALC without a TBox: any relations.
    #[default]
    K,
    /// Reflexive relations.
    Kt,
    /// Reflexive and transitive relations.
    S4,
}

impl Logic {
    /// Whether each world is its own successor.
    pub fn is_reflexive(self) -> bool {
        self != Self::K
    }

    /// Whether a successor's successor is a successor.
    pub fn is_transitive(self) -> bool {
        self == Self::S4
    }
}
