//! `ketupa completions`.

use std::io::Write;

use clap::CommandFactory;
use clap_complete::Shell;

use crate::Cli;
use crate::failure::{Failure, Status};
use crate::run::Run;

#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  ketupa completions bash -o ~/.local/share/bash-completion/completions/ketupa
  ketupa completions fish -o ~/.config/fish/completions/ketupa.fish")]
pub struct Args {
    /// The shell
    shell: Shell,
}

pub fn run(args: &Args, run: &mut Run) -> Result<Status, Failure> {
    // The generator panics when a write fails, so it gets a buffer.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "ketupa", &mut script);
    run.out.write_all(&script)?;
    Ok(Status::Answered)
}
