//! The tokens of modal formulas.

use std::ops::Range;

use crate::SyntaxError;

/// The modality of `box`, `dia`, `[]` and `<>`.
const DEFAULT_MODALITY: &str = "r1";

/// The infix operators, loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Infix {
    Iff,
    Implies,
    Or,
    And,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token<'a> {
    Atom(&'a str),
    Constant(bool),
    Not,
    Box(&'a str),
    Diamond(&'a str),
    Infix(Infix),
    Open,
    Close,
    End,
}

pub(super) struct Lexer<'a> {
    /// The whole document up to the formula's end, so that errors have their true place.
    text: &'a str,
    /// The span of the latest token.
    start: usize,
    end: usize,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(text: &'a str, span: Range<usize>) -> Self {
        Self { text: &text[..span.end], start: span.start, end: span.start }
    }

    #[inline]
    pub(super) fn next(&mut self) -> Result<Token<'a>, SyntaxError> {
        let rest = self.text.as_bytes()[self.end..].trim_ascii_start();
        self.start = self.text.len() - rest.len();
        let (token, length) = match rest {
            [] => (Token::End, 0),
            [b'(', ..] => (Token::Open, 1),
            [b')', ..] => (Token::Close, 1),
            [b'~', ..] => (Token::Not, 1),
            [b'&', ..] => (Token::Infix(Infix::And), 1),
            [b'|', ..] => (Token::Infix(Infix::Or), 1),
            [b'-', b'>', ..] => (Token::Infix(Infix::Implies), 2),
            [b'<', b'-', b'>', ..] => (Token::Infix(Infix::Iff), 3),
            [b'[', ..] => self.modality(b']', Token::Box)?,
            [b'<', ..] => self.modality(b'>', Token::Diamond)?,
            [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => {
                let word = self.word(self.start);
                let token = match word {
                    "v" => Token::Infix(Infix::Or),
                    "box" => Token::Box(DEFAULT_MODALITY),
                    "dia" => Token::Diamond(DEFAULT_MODALITY),
                    "true" => Token::Constant(true),
                    "false" => Token::Constant(false),
                    _ => Token::Atom(word),
                };
                (token, word.len())
            }
            _ => {
                let found = self.text[self.start..].chars().next().unwrap_or_default();
                return Err(self.error(format!("unexpected character {found:?}")));
            }
        };
        self.end = self.start + length;
        Ok(token)
    }

    fn word(&self, from: usize) -> &'a str {
        let rest = &self.text[from..];
        &rest[..rest.bytes().take_while(|b| b.is_ascii_alphanumeric() || *b == b'_').count()]
    }

    fn modality(
        &self,
        close: u8,
        token: fn(&'a str) -> Token<'a>,
    ) -> Result<(Token<'a>, usize), SyntaxError> {
        let name = self.word(self.start + 1);
        let after = self.start + 1 + name.len();
        if self.text.as_bytes().get(after) != Some(&close) {
            let cause = format!("expected '{}' to end the modality", char::from(close));
            return Err(SyntaxError::at(self.text, after, cause));
        }
        Ok((token(if name.is_empty() { DEFAULT_MODALITY } else { name }), name.len() + 2))
    }

    /// A fault at the latest token.
    #[cold]
    pub(super) fn error(&self, cause: String) -> SyntaxError {
        SyntaxError::at(self.text, self.start, cause)
    }

    #[cold]
    pub(super) fn expected(&self, what: &str) -> SyntaxError {
        // Tokens are ASCII, so any cut is at a character boundary.
        self.error(match &self.text[self.start..self.end.min(self.start + 40)] {
            "" => format!("expected {what}, found the end of the formula"),
            found => format!("expected {what}, found '{found}'"),
        })
    }
}
