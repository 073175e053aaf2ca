#![doc = include_str!("../README.md")]

mod count;
mod datatype;
mod error;
mod facets;
mod lexical;
mod line;
mod map;
mod set;
mod steps;
mod text;
mod value;

pub use count::Count;
pub use error::Error;
pub use map::DatatypeMap;
pub use set::ValueSet;
pub use value::Value;
