//! `ketupa smt`.

use crate::failure::{Failure, Status};
use crate::run::Run;

#[derive(Debug, clap::Args)]
pub struct Args {}

pub fn run(_: &Args, run: &mut Run) -> Result<Status, Failure> {
    run.budget().check()?;
    Err(Failure::undecided("`smt` is not supported yet"))
}
