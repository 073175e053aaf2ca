#![doc = include_str!("../README.md")]

mod error;
mod names;
mod read;
mod write;

pub use error::Error;
pub use read::{Assertion, Command, Script};
pub use write::Writer;
