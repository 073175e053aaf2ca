//! The `ketupa` command.

mod commands;
mod failure;
mod input;
mod limits;
mod lists;
mod log;
mod options;
mod output;
mod progress;
mod run;
mod text;

use std::process::ExitCode;

use clap::Parser;

use crate::commands::Command;
use crate::failure::{Failure, Status};
use crate::options::Options;
use crate::run::Run;

/// The engines grow many small vectors on one thread and free them on another, which the system's
/// allocator does under a lock.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Says what follows from an ontology, a modal formula or a relational specification, and why.
#[derive(Debug, Parser)]
#[command(name = "ketupa", version, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    options: Options,
}

const AFTER_HELP: &str = "\
Examples:
  ketupa classify go.obo -o go.tsv
  ketupa reason -i go-edit.obo -o go.owl
  ketupa explain go.obo \"GO:0006915 SubClassOf 'cell death'\" --all

Exit status: 0 answered, 1 the check failed, 2 bad usage or input, 3 undecided.";

fn main() -> ExitCode {
    let cli = Cli::parse();
    let outcome = execute(cli);
    progress::hide();
    match outcome {
        Ok(status) => status.into(),
        Err(failure) => failure.report().into(),
    }
}

fn execute(cli: Cli) -> Result<Status, Failure> {
    log::install(&cli.options);
    let mut run = Run::start(cli.options, cli.command.answers())?;
    let status = cli.command.run(&mut run)?;
    run.finish(status)
}
