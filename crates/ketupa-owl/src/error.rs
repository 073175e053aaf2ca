//! Why a file could not be loaded.

use std::fmt;

use ketupa_syntax::SyntaxError;

/// A fault in an input file. It prints as `file:line:column: cause`, less the parts that are not
/// known.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub struct LoadError {
    file: String,
    line: Option<u32>,
    column: Option<u32>,
    cause: String,
    is_unsupported: bool,
}

impl LoadError {
    pub(crate) fn new(file: &str, cause: impl fmt::Display) -> Self {
        let (file, cause) = (file.to_owned(), cause.to_string());
        Self { file, line: None, column: None, cause, is_unsupported: false }
    }

    pub(crate) fn unsupported(file: &str, cause: impl fmt::Display) -> Self {
        Self { is_unsupported: true, ..Self::new(file, cause) }
    }

    pub(crate) fn on_line(self, line: Option<u32>) -> Self {
        Self { line, ..self }
    }

    /// A syntax error in the file of this name.
    pub(crate) fn syntax(file: &str, error: &SyntaxError) -> Self {
        let (line, column) = (Some(error.line()), Some(error.column()));
        Self { line, column, ..Self::new(file, error.cause()) }
    }

    /// The file, as the caller named it.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// The line, counted from 1.
    pub fn line(&self) -> Option<u32> {
        self.line
    }

    /// The column, counted from 1.
    pub fn column(&self) -> Option<u32> {
        self.column
    }

    /// Whether the file is well formed, and states what OWL 2 DL has no axiom for. See
    /// [`Loader::ignore_unsupported`](crate::Loader::ignore_unsupported).
    pub fn is_unsupported(&self) -> bool {
        self.is_unsupported
    }

    /// What is wrong.
    pub fn cause(&self) -> &str {
        &self.cause
    }
}

impl fmt::Display for LoadError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}:", self.file)?;
        for number in self.line.iter().chain(&self.column) {
            write!(out, "{number}:")?;
        }
        write!(out, " {}", self.cause)
    }
}
