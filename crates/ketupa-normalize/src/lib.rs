#![doc = include_str!("../README.md")]

pub mod alcq;
#[doc(hidden)]
pub mod dl;
pub mod el;
pub mod modal;
