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

// Building every command's options would take a fifth of a short run.
#[derive(Debug, Subcommand)]
#[command(defer = true)]
pub enum Command {
    /// Print the hierarchy of classes, or of properties
    Classify(classify::Args),
    /// Say whether the ontology is consistent, and list its unsatisfiable classes, root causes first
    Check(check::Args),
    /// Say whether a class can have a member
    Sat(sat::Args),
    /// Say whether an axiom, or every axiom of another ontology, follows
    Entails(entails::Args),
    /// Print each individual with each of its direct classes, as tab-separated IRIs
    Realize(realize::Args),
    /// Print minimal sets of axioms that entail an axiom
    Explain(explain::ExplainArgs),
    /// Print minimal sets of axioms whose removal ends an entailment, smallest first
    Repair(explain::RepairArgs),
    /// Print the part of the ontology that bears on an axiom or on some terms
    Module(module::Args),
    /// Write the ontology with its inferences, as `robot reason` does
    Reason(reason::Args),
    /// Write the same ontology in another format
    Convert(convert::Args),
    /// Decide modal formulas in K(m), KT or S4
    Modal(modal::Args),
    /// Write a problem as a formula for any SAT or SMT solver
    Encode(encode::Args),
    /// Run an SMT-LIB 2.6 script over finite sets and relations
    Smt(smt::Args),
    /// Run the commands of an Alloy model
    Alloy(alloy::Args),
    /// Print a script that makes a shell complete commands and options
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
