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
}

impl LoadError {
    pub(crate) fn new(file: &str, cause: impl fmt::Display) -> Self {
        Self { file: file.to_owned(), line: None, column: None, cause: cause.to_string() }
    }

    pub(crate) fn on_line(self, line: Option<u32>) -> Self {
        Self { line, ..self }
    }

    /// A syntax error in the file of this name.
    pub fn syntax(file: &str, error: &SyntaxError) -> Self {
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
