#![doc = include_str!("../README.md")]

pub mod costs;
pub mod horn;
pub mod km;
