#![doc = include_str!("../README.md")]

mod check;
mod error;
mod instance;
mod library;
mod model;
mod modules;
mod problem;
mod scope;
mod syntax;
mod translate;
mod typed;
mod types;

pub use error::{Error, TranslationError};
pub use instance::{Instance, Table};
pub use model::{Command, Kind, Model};
pub use problem::{Bounded, Limit, Unbounded};
pub use scope::Scope;

/// The deepest nesting of brackets and prefix operators that is read. Chains such as `a + b + c` may
/// be of any length.
pub const MAX_NESTING: usize = 10_000;

/// Runs one level of a recursion, on a new piece of stack if the present one is nearly full.
fn with_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(256 << 10, 4 << 20, work)
}
