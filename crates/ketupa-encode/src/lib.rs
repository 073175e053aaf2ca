#![doc = include_str!("../README.md")]

pub mod bounded;
pub mod costs;
pub mod horn;
pub mod km;
pub mod relational;

/// The normal forms that the encodings start from.
pub use ketupa_normalize as normalize;
