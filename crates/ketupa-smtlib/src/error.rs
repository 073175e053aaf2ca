//! Why a command cannot be read.

use ketupa_syntax::SyntaxError;

/// A fault in a script. It prints as `line:column: cause`.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The command is malformed or ill-sorted, or passes a limit.
    #[error(transparent)]
    Invalid(SyntaxError),
    /// The command needs a theory or a feature that is not supported.
    #[error(transparent)]
    Unsupported(SyntaxError),
}
