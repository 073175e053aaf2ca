//! One module for each command.

mod alloy;
mod check;
mod classify;
mod encode;
mod entails;
mod explain;
mod modal;
mod module;
mod realize;
mod sat;
mod smt;

use clap::Subcommand;

use crate::failure::{Failure, Status};
use crate::run::Run;

#[derive(Debug, Subcommand)]
pub enum Command {
    Classify(classify::Args),
    Check(check::Args),
    Sat(sat::Args),
    Entails(entails::Args),
    Realize(realize::Args),
    Explain(explain::ExplainArgs),
    Repair(explain::RepairArgs),
    Module(module::Args),
    Modal(modal::Args),
    Encode(encode::Args),
    Smt(smt::Args),
    Alloy(alloy::Args),
}

impl Command {
    pub fn run(self, run: &mut Run) -> Result<Status, Failure> {
        match self {
            Self::Classify(args) => classify::run(&args, run),
            Self::Check(args) => check::run(&args, run),
            Self::Sat(args) => sat::run(&args, run),
            Self::Entails(args) => entails::run(&args, run),
            Self::Realize(args) => realize::run(&args, run),
            Self::Explain(args) => explain::explain(&args, run),
            Self::Repair(args) => explain::repair(&args, run),
            Self::Module(args) => module::run(&args, run),
            Self::Modal(args) => modal::run(&args, run),
            Self::Encode(args) => encode::run(&args, run),
            Self::Smt(args) => smt::run(&args, run),
            Self::Alloy(args) => alloy::run(&args, run),
        }
    }
}
