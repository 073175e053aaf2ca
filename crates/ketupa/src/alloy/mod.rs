//! Alloy models: instances and counterexamples within a scope, and proofs for every scope.
//!
//! ```
//! use ketupa::Budget;
//! use ketupa::alloy::{Model, Verdict, solve};
//!
//! let model = Model::parse(
//!     "sig Node { parent: lone Node }
//!      fact { no node: Node | node in node.^parent }
//!      check HasRoot { some Node implies some Node - parent.Node } for 5
//!      check OneRoot { lone Node - parent.Node } for 5",
//! )?;
//! let budget = Budget::unlimited();
//! assert_eq!(solve(&model, 0, &budget)?, Verdict::NoneInScope);
//! assert!(matches!(solve(&model, 1, &budget)?, Verdict::Found(_)));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod bounded;
mod unbounded;

use std::io;
use std::path::Path;

use ketupa_alloy::TranslationError;
pub use ketupa_alloy::{Command, Error, Instance, Kind, Model, Table};
use ketupa_dag::{Budget, Stop};

use self::bounded::Search;
pub use self::bounded::{Clauses, encode};
pub use self::unbounded::solve_unbounded;

/// The most clauses that a command's own scope may take.
const MAX_CLAUSES: usize = 50_000_000;

/// The answer to a command.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// An instance of a run, or a counterexample to a check. `ketupa-verify` has confirmed it.
    Found(Instance),
    /// There is none within the command's scope.
    NoneInScope,
    /// There is none in any scope whose integers are at least as wide as the command's.
    NoneInAnyScope,
}

/// Why a command has no verdict.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Failure {
    /// The command has a fault, or needs something that [is not supported](Error::is_unsupported).
    #[error(transparent)]
    Model(#[from] Error),
    /// The budget ended, or the encoding passed its size limit.
    #[error(transparent)]
    Stopped(#[from] Stop),
    /// The search ended with no answer, for this reason.
    #[error("{0}")]
    Open(String),
}

/// What a turn of a search gives: the verdict, if it has been reached.
type Progress = Result<Option<Verdict>, Failure>;

impl From<TranslationError> for Failure {
    fn from(error: TranslationError) -> Self {
        match error {
            TranslationError::Model(error) => Self::Model(error),
            TranslationError::Stopped(stop) => Self::Stopped(stop),
            other => Self::Open(other.to_string()),
        }
    }
}

/// Checks the model at `path`, whose text is given, and reads the modules that it opens from the
/// files around it.
pub fn parse(path: &Path, text: &str) -> Result<Model, Error> {
    let _span = tracing::info_span!("parse").entered();
    Model::parse_with(path, text, |module| {
        if !module.is_file() {
            return Err(io::ErrorKind::NotFound.into());
        }
        ketupa_owl::read_text(module).map_err(io::Error::other)
    })
}

/// Answers a command at its own scope, as the Alloy Analyzer does.
///
/// # Panics
/// If there is no command with this index.
pub fn solve(model: &Model, command: usize, budget: &Budget) -> Result<Verdict, Failure> {
    let mut search = Search::new(model, command, ketupa_alloy::Scope::Own, MAX_CLAUSES, budget)?;
    loop {
        if let Some(verdict) = search.turn(budget)? {
            return Ok(verdict);
        }
    }
}
