#![doc = include_str!("../README.md")]

mod all_smt;
mod graph;
mod horn;
mod oracle;
mod problem;
mod repair;
mod resolution;
mod subsets;
mod theory;

pub use oracle::Oracle;
pub use problem::{Method, Problem, Sets};
