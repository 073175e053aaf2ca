//! `encode` with the alloy encoding.

use super::Args;
use crate::failure::{Failure, Status};
use crate::run::Run;

#[derive(Debug, clap::Args)]
pub struct AlloyArgs {}

pub fn is_model(args: &Args, _text: &str) -> bool {
    args.input.file.extension().is_some_and(|extension| extension == "als")
}

/// `text` is that of the input; `Reading::load_text` makes an ontology of it.
pub fn run(_args: &Args, _text: &str, _run: &mut Run) -> Result<Status, Failure> {
    Err(Failure::undecided("this encoding is not supported yet"))
}
