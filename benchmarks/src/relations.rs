//! SMT-LIB problems over sets and relations.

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

/// Checks the reference answers.
pub fn check_corpus(_: &Setting) -> Result {
    println!("nothing in this folder is checked yet");
    Ok(())
}
