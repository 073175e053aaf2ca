#![doc = include_str!("../README.md")]

mod answer;
mod census;
mod check;
mod counting;
mod data;
mod engine;
mod fact;
mod graph;
mod ground;
mod label;
mod local;
mod model;
mod program;
mod solver;
mod tableau;
mod worker;

pub use answer::{Answer, Classes, Unknown};
#[doc(inline)]
pub use ketupa_normalize::dl::{Fault, Violation};
pub use tableau::{Options, Refusal, Tableau, violations};
pub use worker::Worker;
