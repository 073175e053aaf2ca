#![doc = include_str!("../README.md")]

pub mod counting;
pub mod modal;
