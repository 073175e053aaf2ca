#![doc = include_str!("../README.md")]

mod all_smt;
mod diagram;
mod families;
mod graph;
mod horn;
mod listing;
mod oracle;
mod problem;
mod race;
mod repair;
mod resolution;
mod subsets;
mod theory;

pub use oracle::Oracle;
pub use problem::{Method, Problem, Sets};
