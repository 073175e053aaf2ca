//! The hybrid tableau against known answers and a search for small models.

mod cases;
mod counting;
mod differential;
mod generate;
mod limits;
mod small_models;
mod support;
