//! EL classification and justifications.

mod classify;
mod corpus;
pub mod generate;
mod pinpoint;
mod references;
mod robot;
mod threads;

pub(crate) use classify::{Peer, fastest};
pub use corpus::check_corpus;
pub(crate) use corpus::{Tally, check_taxonomy, files, run};

use crate::{Result, Setting};

/// The benchmarks of this module.
#[derive(Debug, clap::Subcommand)]
pub enum Suite {
    /// Classify large EL ontologies, beside Konclude and ELK
    El(classify::Options),
    /// Enumerate justifications, beside ELK with PULi
    Pinpoint(pinpoint::Options),
    /// Write published ontologies with their inferences, beside ROBOT
    Robot(robot::Options),
    /// Saturate on one thread and on two
    Threads(threads::Options),
}

impl Suite {
    /// Runs the benchmark.
    pub fn run(self, setting: &Setting) -> Result {
        match self {
            Self::El(options) => classify::run(&options, setting),
            Self::Pinpoint(options) => pinpoint::run(&options, setting),
            Self::Robot(options) => robot::run(&options, setting),
            Self::Threads(options) => threads::run(&options, setting),
        }
    }
}
