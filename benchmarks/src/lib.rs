//! Problem generators, peer drivers and benchmark suites.

pub mod alcq;
pub mod alloy;
pub mod dl;
pub mod el;
pub mod modal;
pub mod peers;
pub mod plot;
pub mod process;
pub mod relations;
pub mod report;
mod setting;

pub use setting::{Setting, read_unpacked};

/// The result of a suite. A wrong answer is an error.
pub type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error + Send + Sync>>;
