#![doc = include_str!("../README.md")]

mod decode;
mod error;
pub mod functional;
pub mod iri;
pub mod krss;
pub mod modal;
mod scanner;
mod scope;
mod spelling;

pub use decode::decode;
pub use error::SyntaxError;
