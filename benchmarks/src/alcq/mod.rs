//! The counting families.

mod family;

pub use family::{Family, Problem, QUERY};

use crate::{Result, Setting};

/// The benchmarks of this module.
#[derive(Debug, clap::Subcommand)]
pub enum Suite {}

impl Suite {
    /// Runs the benchmark.
    pub fn run(self, _: &Setting) -> Result {
        match self {}
    }
}
