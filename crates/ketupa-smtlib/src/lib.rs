#![doc = include_str!("../README.md")]

mod names;
mod write;

pub use write::Writer;
