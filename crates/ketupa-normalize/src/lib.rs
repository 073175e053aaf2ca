#![doc = include_str!("../README.md")]

pub mod alcq;
pub mod dl;
pub mod el;
pub mod modal;
