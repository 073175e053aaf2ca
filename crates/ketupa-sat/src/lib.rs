#![doc = include_str!("../README.md")]

#[allow(unsafe_code)]
mod solver;

pub use solver::{Outcome, Phase, Solver};
