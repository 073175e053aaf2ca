//! SMT-LIB sessions, and ontologies through the theory of relations.

// The tableau's tests use parts of their generator that these do not.
#[allow(dead_code)]
#[path = "../tableau/generate.rs"]
mod generate;
mod ontologies;
mod sessions;
