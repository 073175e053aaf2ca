#![doc = include_str!("../README.md")]

mod context;
mod index;
mod roles;
mod rounds;
mod saturation;
mod trace;
mod waiting;
mod worker;

pub use saturation::{Purpose, Saturation, Verdict};
pub use trace::{Trace, Tracer};
