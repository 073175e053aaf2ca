#![doc = include_str!("../README.md")]

mod axioms;
mod edges;
mod evaluate;
mod rejection;
mod roles;

pub use axioms::check_model;
pub use rejection::Rejection;

pub mod proof;
pub mod relations;
