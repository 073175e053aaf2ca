#![doc = include_str!("../README.md")]

mod annotation;
mod axiom;
mod budget;
mod clause;
mod concept;
pub mod cost;
mod dag;
mod data;
mod groups;
mod id;
mod inference;
mod model;
mod names;
mod ontology;
pub mod proof;
pub mod relation;
mod rule;
mod signature;
mod table;
mod unordered;
pub mod vocabulary;

pub use annotation::{Annotation, AnnotationValue};
pub use axiom::{Axiom, Characteristic, EntityKind};
pub use budget::{Budget, Stop};
pub use clause::{Cnf, Lit, Var};
pub use concept::{Bound, Concept, Individual, Role};
pub use dag::Dag;
pub use data::{DataRange, Literal};
pub use groups::Groups;
pub use id::{AxiomId, ConceptId, DataRangeId, FactId, FileId, LiteralId, NameId, WorldId};
pub use inference::{Inference, Inferences};
pub use model::{Edge, Model};
pub use ontology::{Header, Keep, Ontology, Place};
pub use rule::{Rule, RuleAtom, RuleTerm};
pub use signature::Part;

/// The deepest nesting of expressions that a reader accepts.
pub const MAX_NESTING: usize = 1_000_000;

/// The largest cardinality that a reader accepts.
pub const MAX_CARDINALITY: u64 = i64::MAX as u64;
