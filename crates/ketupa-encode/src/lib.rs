#![doc = include_str!("../README.md")]

pub mod bounded;
pub mod costs;
pub mod horn;
pub mod km;
pub mod relational;
