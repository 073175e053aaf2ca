#![doc = include_str!("../README.md")]

mod error;
mod format;
mod load;
mod obo;
mod owx;
mod rdf;
mod source;
mod text;
mod write;
mod xml;

pub use error::LoadError;
pub use format::{Format, UnknownFormat};
pub use load::{Loaded, Loader};
pub use text::{read_text, read_with_warning};
pub use write::{write, write_without_imports};
