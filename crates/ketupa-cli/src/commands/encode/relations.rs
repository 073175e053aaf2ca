//! `encode` with the relations encoding.

use super::Args;
use crate::failure::{Failure, Status};
use crate::run::Run;

/// `text` is that of the input; `Reading::load_text` makes an ontology of it.
pub fn run(_args: &Args, _text: &str, _run: &mut Run) -> Result<Status, Failure> {
    Err(Failure::undecided("this encoding is not supported yet"))
}
