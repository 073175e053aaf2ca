//! The hybrid tableau against known answers and a search for small models.

mod differential;
mod generate;
mod small_models;
mod support;
