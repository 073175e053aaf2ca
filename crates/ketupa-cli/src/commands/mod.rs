//! One module for each command.

mod alloy;
mod check;
mod classify;
mod completions;
mod convert;
mod encode;
mod entails;
mod explain;
mod modal;
mod module;
mod realize;
mod reason;
mod sat;
mod smt;

use clap::Subcommand;

use crate::failure::{Failure, Status};
use crate::run::{Answers, Run};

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
    Reason(reason::Args),
    Convert(convert::Args),
    Modal(modal::Args),
    Encode(encode::Args),
    Smt(smt::Args),
    Alloy(alloy::Args),
    Completions(completions::Args),
}

impl Command {
    pub fn answers(&self) -> Answers {
        match self {
            Self::Check(_) | Self::Sat(_) | Self::Entails(_) => Answers::Verdict,
            Self::Explain(_) | Self::Repair(_) | Self::Modal(_) | Self::Smt(_) | Self::Alloy(_) => {
                Answers::Several
            }
            _ => Answers::Document,
        }
    }

    /// Whether the result is a document in a format that `--json` has no counterpart of.
    fn has_own_format(&self) -> bool {
        use Command::{Completions, Convert, Encode, Module, Reason};
        matches!(self, Module(_) | Reason(_) | Convert(_) | Encode(_) | Completions(_))
    }

    pub fn run(self, run: &mut Run) -> Result<Status, Failure> {
        if run.options.json && self.has_own_format() {
            return Err(Failure::input("this command writes no JSON; leave out --json"));
        }
        match self {
            Self::Module(_) => run.note_unverified("a module"),
            Self::Convert(_) => run.note_unverified("a converted ontology"),
            Self::Encode(_) => run.note_unverified("an encoding"),
            _ => {}
        }
        match self {
            Self::Classify(args) => classify::run(&args, run),
            Self::Check(args) => check::run(&args, run),
            Self::Sat(args) => sat::run(&args, run),
            Self::Entails(args) => entails::run(&args, run),
            Self::Realize(args) => realize::run(&args, run),
            Self::Explain(args) => explain::explain(&args, run),
            Self::Repair(args) => explain::repair(&args, run),
            Self::Module(args) => module::run(&args, run),
            Self::Reason(args) => reason::run(&args, run),
            Self::Convert(args) => convert::run(&args, run),
            Self::Modal(args) => modal::run(&args, run),
            Self::Encode(args) => encode::run(&args, run),
            Self::Smt(args) => smt::run(&args, run),
            Self::Alloy(args) => alloy::run(&args, run),
            Self::Completions(args) => completions::run(&args, run),
        }
    }
}
