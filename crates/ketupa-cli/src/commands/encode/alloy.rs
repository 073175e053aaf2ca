//! `encode` of a command of an Alloy model.

use ketupa::alloy::{self, Model};
use ketupa_smtlib::Writer;

use super::{Args, Language};
use crate::commands::alloy::{select, title};
use crate::failure::{Failure, Status, note};
use crate::run::Run;

#[derive(Debug, clap::Args)]
pub struct AlloyArgs {
    /// The command to encode, by its number from 0 or by its name [default: the first]
    #[arg(long, value_name = "N")]
    pub command: Option<String>,
}

pub fn is_model(args: &Args, text: &str) -> bool {
    args.input.file.extension().is_some_and(|extension| extension == "als")
        || Model::recognises(text)
}

/// Writes the clauses for the command's own scope, or SMT-LIB with no scope.
pub fn run(args: &Args, text: &str, run: &mut Run) -> Result<Status, Failure> {
    let model = alloy::parse(&args.input.file, text)?;
    let selected = select(&model, args.alloy.command.as_deref().or(args.class.as_deref()))?;
    let (index, budget) = (selected[0], run.budget());
    let title = title(index, &model.commands()[index]);
    if selected.len() > 1 {
        note(format_args!("encoding command {title}; --command picks another"));
    }
    if args.to == Language::Dimacs {
        let clauses = alloy::encode(&model, index, args.max_clauses, &budget)?;
        if args.labels {
            clauses.write_labelled_dimacs(&mut run.out)?;
        } else {
            clauses.write_dimacs(&mut run.out)?;
        }
        return Ok(Status::Answered);
    }
    let problem = model.unbounded(index, &budget).map_err(alloy::Failure::from)?;
    let mut writer = Writer::new(problem.terms());
    writer.comment(&format!("Alloy command {title}, with no scope"));
    problem.assertions().iter().for_each(|&assertion| _ = writer.assert(assertion));
    writer.write(&mut run.out)?;
    Ok(Status::Answered)
}
