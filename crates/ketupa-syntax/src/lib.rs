#![doc = include_str!("../README.md")]

mod error;
pub mod krss;
pub mod modal;

pub use error::SyntaxError;
