#![doc = include_str!("../README.md")]

mod answer;
mod finder;
mod logic;
mod lower;
mod plan;
mod prover;
mod rules;
mod search;

pub use answer::{Answer, Options, Reason};
pub use search::{check, check_with, unsat_core};
