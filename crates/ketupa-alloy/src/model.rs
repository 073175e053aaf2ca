//! A checked model and its commands.

use std::path::Path;
use std::{fmt, io};

use ketupa_dag::Budget;

use crate::error::{Fault, Source, Span};
use crate::typed::{NodeId, Scopes, Typed};
use crate::{Bounded, Error, Scope, TranslationError, Unbounded, check, modules, syntax};

/// What a command looks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// An instance of a predicate.
    Run,
    /// A counterexample to an assertion.
    Check,
}

impl fmt::Display for Kind {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(if *self == Self::Run { "run" } else { "check" })
    }
}

/// A `run` or `check` of the main module.
#[derive(Clone, Debug)]
pub struct Command {
    pub(crate) name: String,
    pub(crate) kind: Kind,
    pub(crate) expects: Option<bool>,
    pub(crate) span: Span,
    /// What must hold besides the facts. For a check it is the negated assertion.
    pub(crate) goal: NodeId,
    pub(crate) scopes: Scopes,
}

impl Command {
    /// Its label, or the name of its predicate or assertion, or one such as `run$2`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether it is a run or a check.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// Whether its `expect` clause, if it has one, says that an instance or counterexample exists.
    pub fn expects(&self) -> Option<bool> {
        self.expects
    }
}

/// A type-checked model, with the modules that it opens.
#[derive(Debug)]
pub struct Model {
    sources: Vec<Source>,
    typed: Typed,
    commands: Vec<Command>,
}

impl Model {
    /// Whether a text starts as a model does, after any comments.
    pub fn recognises(text: &str) -> bool {
        syntax::starts_like_a_model(text)
    }

    /// Reads a model that opens only built-in modules.
    pub fn parse(text: &str) -> Result<Self, Error> {
        Self::parse_with(Path::new("model.als"), text, |_| Err(io::ErrorKind::NotFound.into()))
    }

    /// Reads the model at `path`, whose text is given. `read` gives the text of a file in which an
    /// opened module may lie, or fails with [`io::ErrorKind::NotFound`].
    pub fn parse_with(
        path: &Path,
        text: &str,
        mut read: impl FnMut(&Path) -> io::Result<String>,
    ) -> Result<Self, Error> {
        let mut sources = vec![Source { path: path.to_owned(), text: text.to_owned() }];
        let mut typed = Typed::default();
        let modules = modules::load(&mut sources, &mut read, &mut typed);
        match modules.and_then(|modules| check::check(&modules, typed)) {
            Ok((typed, commands)) => Ok(Self { sources, typed, commands }),
            Err(fault) => Err(Error::new(fault, &sources)),
        }
    }

    /// The commands in order. A model that states none has `run {} for 4`, named `Default`.
    pub fn commands(&self) -> &[Command] {
        &self.commands
    }

    /// Translates a command for a search within a scope.
    ///
    /// # Panics
    /// If there is no command with this index.
    pub fn bounded(
        &self,
        command: usize,
        scope: Scope,
        budget: &Budget,
    ) -> Result<Bounded<'_>, TranslationError> {
        Bounded::new(&self.typed, &self.commands[command], scope, budget)
            .map_err(|fault| self.failure(fault, budget))
    }

    /// Translates a command with no bound on its signatures.
    ///
    /// # Panics
    /// If there is no command with this index.
    pub fn unbounded(
        &self,
        command: usize,
        budget: &Budget,
    ) -> Result<Unbounded, TranslationError> {
        Unbounded::new(&self.typed, &self.commands[command], budget)
            .map_err(|fault| self.failure(fault, budget))
    }

    fn failure(&self, fault: Fault, budget: &Budget) -> TranslationError {
        budget.check().map_or_else(Into::into, |()| Error::new(fault, &self.sources).into())
    }
}
