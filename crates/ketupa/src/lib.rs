#![doc = include_str!("../README.md")]

pub mod alloy;
mod classify;
pub mod counting;
mod entail;
mod error;
mod explain;
mod horn;
mod irregular;
pub mod modal;
mod module;
pub mod proof;
mod query;
mod realize;
pub mod reason;
mod reasoner;
pub mod relations;
mod subsumers;
mod support;
mod taxonomy;
mod unsatisfiable;
mod values;

pub use error::{Obstacle, Undecided};
pub use explain::{AxiomSets, Explainer};
pub use horn::{HornEncoding, HornFormula};
pub use ketupa_coi::locality::Method as ModuleKind;
/// Names, expressions, axioms and models: the types that questions and answers are made of.
pub use ketupa_dag as dag;
pub use ketupa_dag::{Axiom, AxiomId, Budget, ConceptId, Keep, NameId, Ontology, Stop};
pub use ketupa_owl::{Format, LoadError, Loaded, Loader, write, write_without_imports};
pub use ketupa_pinpoint::Method;
pub use ketupa_syntax::SyntaxError;
pub use query::Query;
pub use realize::Realization;
pub use reasoner::{Profile, Reasoner};
pub use taxonomy::{GroupId, Taxonomy};
pub use unsatisfiable::Unsatisfiable;
