//! The EL normal form: Horn rules over *nodes*, each rule traced to its axiom.
//!
//! A node is a class, an individual or a name for a subexpression. Subexpressions are named by
//! polarity, so what a rule composes on the left of an axiom is never taken apart again.
//!
//! Every ontology has a normal form. What an axiom says beyond EL becomes rules that derive
//! [`NodeId::DOUBT`] wherever it could matter. All other rules are consequences of their axioms. So
//! what saturation derives is always right, and for a class that reaches no doubt it is everything.

mod axioms;
mod builder;
mod data;
mod inverses;
mod negative;
mod pages;
mod positive;
mod profile;
mod roles;
mod rules;

pub use builder::Normalizer;
pub use data::{Spellings, Values};
pub use profile::Profile;
pub use rules::{Fact, Meaning, NodeId, RoleId, Rule, Rules, Test};
