//! Errors that show the source line.

use std::path::PathBuf;

use ketupa_dag::Stop;

/// A range of bytes in one of a model's files.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Span {
    pub file: u32,
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// From the start of this span to the end of another. A macro's parts may lie in two files.
    pub(crate) fn to(self, other: Self) -> Self {
        if self.file != other.file {
            return self;
        }
        Self { file: self.file, start: self.start.min(other.start), end: self.end.max(other.end) }
    }

    pub(crate) fn error(self, cause: impl Into<String>) -> Fault {
        Fault { span: self, cause: cause.into(), unsupported: false }
    }

    pub(crate) fn unsupported(self, cause: impl Into<String>) -> Fault {
        Fault { span: self, cause: cause.into(), unsupported: true }
    }
}

/// An error whose place is not yet a line and a column.
#[derive(Clone, Debug)]
pub(crate) struct Fault {
    pub span: Span,
    pub cause: String,
    unsupported: bool,
}

pub(crate) type Result<T, E = Fault> = std::result::Result<T, E>;

/// One of a model's files.
#[derive(Debug)]
pub(crate) struct Source {
    pub path: PathBuf,
    pub text: String,
}

/// A fault in a model. It prints as `file:line:column: cause`, and then the source line.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{file}:{line}:{column}: {cause}\n{excerpt}")]
pub struct Error {
    file: String,
    line: usize,
    column: usize,
    cause: String,
    excerpt: String,
    unsupported: bool,
}

/// The most characters of a source line that are shown on each side of a fault.
const CONTEXT: usize = 80;

impl Error {
    pub(crate) fn new(fault: Fault, sources: &[Source]) -> Self {
        let Source { path, text } = &sources[fault.span.file as usize];
        let (before, after) = text.split_at(fault.span.start as usize);
        let line = 1 + before.matches(['\n', '\r']).count() - before.matches("\r\n").count();
        let before = before.rsplit(['\n', '\r']).next().unwrap_or_default();
        let after = after.split(['\n', '\r']).next().unwrap_or_default();
        let column = before.chars().count() + 1;

        let skipped = (column - 1).saturating_sub(CONTEXT);
        let shown = before.chars().skip(skipped).chain(after.chars().take(CONTEXT));
        let shown: String = shown.map(|c| if c.is_control() { ' ' } else { c }).collect();
        let length = after.len().min((fault.span.end - fault.span.start) as usize);
        let marks = "^".repeat(after[..length].chars().count().clamp(1, CONTEXT));
        let margin = " ".repeat(line.to_string().len());
        let indent = " ".repeat(column - 1 - skipped);
        Self {
            file: path.display().to_string(),
            line,
            column,
            cause: fault.cause,
            excerpt: format!(" {line} | {}\n {margin} | {indent}{marks}", shown.trim_end()),
            unsupported: fault.unsupported,
        }
    }

    /// The file, which may be an opened module.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// The line, counted from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column in characters, counted from 1.
    pub fn column(&self) -> usize {
        self.column
    }

    /// What is wrong.
    pub fn cause(&self) -> &str {
        &self.cause
    }

    /// Whether the text is valid Alloy that Ketupa does not handle, such as a temporal operator.
    pub fn is_unsupported(&self) -> bool {
        self.unsupported
    }
}

/// Why a command was not translated.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum TranslationError {
    /// The command has a fault, or needs something that is not supported.
    #[error(transparent)]
    Model(#[from] Error),
    /// The budget ended.
    #[error(transparent)]
    Stopped(#[from] Stop),
}
