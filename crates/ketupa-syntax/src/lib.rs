#![doc = include_str!("../README.md")]

mod decode;
mod error;
pub mod functional;
pub mod iri;
mod kinds;
pub mod krss;
pub mod manchester;
pub mod modal;
mod resolver;
mod scanner;
mod scope;
mod spelling;

pub use decode::{decode, decode_with_doubt};
pub use error::SyntaxError;
pub use resolver::Resolver;
