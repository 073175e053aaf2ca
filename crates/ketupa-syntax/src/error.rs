//! Errors that say where and what.

/// A fault in a text. It prints as `line:column: cause`; the caller puts the file name in front.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{line}:{column}: {cause}")]
pub struct SyntaxError {
    line: u32,
    column: u32,
    cause: String,
}

impl SyntaxError {
    /// A fault at a line and column, both counted from 1.
    pub fn new(line: u32, column: u32, cause: impl Into<String>) -> Self {
        Self { line, column, cause: cause.into() }
    }

    /// A fault at a byte offset of `text`. The column counts characters.
    pub fn at(text: &str, offset: usize, cause: impl Into<String>) -> Self {
        let before = &text[..text.floor_char_boundary(offset)];
        let line_start = before.rfind('\n').map_or(0, |newline| newline + 1);
        let from_one = |count: usize| u32::try_from(count + 1).unwrap_or(u32::MAX);
        let line = from_one(memchr::memchr_iter(b'\n', before.as_bytes()).count());
        Self::new(line, from_one(before[line_start..].chars().count()), cause)
    }

    /// The line, counted from 1.
    pub fn line(&self) -> u32 {
        self.line
    }

    /// The column, counted from 1.
    pub fn column(&self) -> u32 {
        self.column
    }

    /// What is wrong.
    pub fn cause(&self) -> &str {
        &self.cause
    }
}
