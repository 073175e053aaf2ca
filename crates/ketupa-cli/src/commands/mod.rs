//! One module for each command.

mod encode;
mod modal;
mod sat;

use clap::Subcommand;

use crate::failure::{Failure, Status};
use crate::run::Run;

#[derive(Debug, Subcommand)]
pub enum Command {
    Sat(sat::Args),
    Modal(modal::Args),
    Encode(encode::Args),
}

impl Command {
    pub fn run(self, run: &mut Run) -> Result<Status, Failure> {
        match self {
            Self::Sat(args) => sat::run(&args, run),
            Self::Modal(args) => modal::run(&args, run),
            Self::Encode(args) => encode::run(&args, run),
        }
    }
}
