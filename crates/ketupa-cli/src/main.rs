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

use std::io::{self, Write};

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

fn main() {
    let outcome = execute(Cli::parse());
    progress::hide();
    let status = outcome.unwrap_or_else(Failure::report);
    _ = io::stdout().flush();
    // An ordinary exit would have the allocator hand back its pages one by one.
    signal_hook::low_level::exit(status as i32)
}

fn execute(cli: Cli) -> Result<Status, Failure> {
    log::install(&cli.options);
    let mut run = Run::start(cli.options, cli.command.answers())?;
    let status = cli.command.run(&mut run)?;
    run.finish(status)
}

/// A doc comment on a struct of options would replace the description of each command that has them.
#[test]
fn each_command_keeps_its_description() {
    let describe = |cli: &clap::Command| -> Vec<_> {
        let own = cli.get_subcommands().filter(|command| command.get_name() != "help");
        own.map(|command| command.get_about().unwrap().to_string()).collect()
    };
    let mut cli = <Cli as clap::CommandFactory>::command();
    let listed = describe(&cli);
    cli.build();
    assert_eq!(describe(&cli), listed);
}
