//! `encode --encoding horn`.

use clap::ValueEnum;
use ketupa::{HornFormula, Keep, Stop, Undecided};

use super::{Args, Language};
use crate::failure::{Failure, Status};
use crate::run::Run;

#[derive(Debug, clap::Args)]
pub struct HornArgs {
    /// Which Horn formula to write [default: all]
    #[arg(long, value_enum)]
    pub formula: Option<Formula>,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum Formula {
    /// φ_T, which decides subsumption
    Subsumptions,
    /// φ_all, which does so for any subset of the axioms
    All,
}

pub fn run(args: &Args, text: &str, run: &mut Run) -> Result<Status, Failure> {
    if args.to != Language::Dimacs || args.class.is_some() {
        return Err(Failure::input("the Horn encoding takes --to dimacs, and no CLASS"));
    }
    let reading = &args.input.reading;
    let reasoner = reading.reasoner(reading.load_text(&args.input.file, text, Keep::Labels)?)?;
    let formula = match args.horn.formula {
        Some(Formula::Subsumptions) => HornFormula::Subsumptions,
        Some(Formula::All) | None => HornFormula::All,
    };
    let encoding = reasoner.encode_horn(formula, args.max_clauses, &run.budget()).map_err(
        |why| match why {
            Undecided::Stopped(Stop::Size) => Failure::undecided(format_args!(
                "the formula has more than {} clauses; `classify` and `explain` do not build it",
                args.max_clauses
            )),
            _ => why.into(),
        },
    )?;
    if args.labels {
        encoding.write_labelled(&mut run.out)?;
    } else {
        encoding.cnf().write_dimacs(&mut run.out, |_| None)?;
    }
    Ok(Status::Answered)
}
