#![doc = include_str!("../README.md")]

mod decode;
mod error;
pub mod functional;
#[doc(hidden)]
pub mod grammar;
mod imports;
#[doc(hidden)]
pub mod iri;
mod kinds;
pub mod krss;
pub mod manchester;
pub mod modal;
mod resolver;
mod scanner;
mod scope;
mod spelling;

pub use decode::decode;
#[doc(hidden)]
pub use decode::decode_with_doubt;
pub use error::SyntaxError;
pub use imports::Imports;
pub use resolver::Resolver;
