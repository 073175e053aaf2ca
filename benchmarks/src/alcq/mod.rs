//! The counting families.

mod contender;
mod family;
mod range;
mod scale;

pub use family::{Family, Problem, QUERY};

use crate::{Result, Setting};

/// The benchmarks of this module.
#[derive(Debug, clap::Subcommand)]
pub enum Suite {
    /// Time against index on the counting families, for both engines, Konclude and HermiT
    Alcq(range::Options),
    /// Time on the counting families when their numbers are multiplied by 10^9
    AlcqScale(scale::Options),
}

impl Suite {
    /// Runs the benchmark.
    pub fn run(self, setting: &Setting) -> Result {
        match self {
            Self::Alcq(options) => range::run(&options, setting),
            Self::AlcqScale(options) => scale::run(&options, setting),
        }
    }
}
