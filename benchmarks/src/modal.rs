//! Modal formulas.

mod ablation;
mod corpus;
mod families;
mod formula;
mod lwb;
mod provers;
mod random;

pub use corpus::check_corpus;
pub use families::Family;
pub use formula::{Formula, Formulas, Syntax};
pub use random::Shape;

use crate::{Result, Setting};

/// The benchmarks of this module.
#[derive(Debug, clap::Subcommand)]
pub enum Suite {
    /// The modal formulas of the Logics Workbench
    Lwb(lwb::Args),
    /// Random modal clause sets, across the change from satisfiable to unsatisfiable
    RandomCnf(random::Args),
    /// The MQBF and 3CNF files of the corpus
    Mqbf(corpus::Args),
}

impl Suite {
    /// Runs the benchmark.
    pub fn run(self, setting: &Setting) -> Result {
        match self {
            Self::Lwb(args) => lwb::run(&args, setting),
            Self::RandomCnf(args) => random::run(&args, setting),
            Self::Mqbf(args) => corpus::run(&args, setting),
        }
    }
}
