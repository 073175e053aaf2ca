#![doc = include_str!("../README.md")]

mod context;
mod index;
mod roles;
mod saturation;
mod trace;
mod worker;

pub use saturation::{Purpose, Saturation, Verdict};
pub use trace::{Trace, Tracer};
