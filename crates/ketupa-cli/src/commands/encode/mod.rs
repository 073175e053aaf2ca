//! `ketupa encode`.

mod alloy;
mod choice;
mod costs;
mod horn;
mod km;
mod relations;

use clap::ValueEnum;

use self::choice::Encoding;
use crate::failure::{Failure, Status};
use crate::input::{self, Input};
use crate::run::Run;

#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  ketupa encode k_branch_p.txt --index 3 --to dimacs
  ketupa encode galen.owl --encoding horn --to dimacs --labels
  ketupa encode family.ofn BigFamily --to smtlib")]
pub struct Args {
    #[command(flatten)]
    pub input: Input,
    /// The class whose satisfiability is encoded
    pub class: Option<String>,
    /// The language to write
    #[arg(long, value_enum, value_name = "LANGUAGE")]
    pub to: Language,
    /// The encoding [default: by the input, CLASS and --to]
    #[arg(long, value_enum)]
    encoding: Option<Encoding>,
    /// Say in comments what each variable means
    #[arg(long)]
    pub labels: bool,
    /// Stop with status 3 past this many clauses
    #[arg(long, value_name = "N", default_value_t = 50_000_000)]
    pub max_clauses: usize,
    #[command(flatten, next_help_heading = "Options of --encoding km")]
    pub km: km::KmArgs,
    #[command(flatten, next_help_heading = "Options of --encoding costs")]
    pub costs: costs::CostsArgs,
    #[command(flatten, next_help_heading = "Options of --encoding horn")]
    pub horn: horn::HornArgs,
    #[command(flatten, next_help_heading = "Options for an Alloy model")]
    pub alloy: alloy::AlloyArgs,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Language {
    Dimacs,
    Smtlib,
}

pub fn run(args: &Args, run: &mut Run) -> Result<Status, Failure> {
    let text = input::read_text(&args.input.file)?;
    match choice::choose(args, &text)? {
        Encoding::Km => km::run(args, &text, run),
        Encoding::Costs => costs::run(args, &text, run),
        Encoding::Horn => horn::run(args, &text, run),
        Encoding::Relations => relations::run(args, &text, run),
        Encoding::Alloy => alloy::run(args, &text, run),
    }
}
