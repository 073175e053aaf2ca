#![doc = include_str!("../README.md")]

pub mod locality;

mod cone;

pub use cone::Cone;
