//! The part of Lisp's reader that KRSS uses.

use crate::SyntaxError;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Token {
    Open,
    Close,
    Symbol(String),
    /// A symbol with bars or a backslash in it. It is a name even if it spells `TOP` or `NIL`.
    Quoted(String),
    End,
}

/// A text, read one token ahead.
pub(super) struct Tokens<'a> {
    text: &'a str,
    token: Token,
    start: usize,
    end: usize,
    line: u32,
}

impl<'a> Tokens<'a> {
    pub(super) fn new(text: &'a str) -> Result<Self, SyntaxError> {
        let end = if text.starts_with('\u{feff}') { '\u{feff}'.len_utf8() } else { 0 };
        let mut tokens = Self { text, token: Token::End, start: 0, end, line: 1 };
        tokens.advance()?;
        Ok(tokens)
    }

    pub(super) fn peek(&self) -> &Token {
        &self.token
    }

    /// The next token, if it is a plain symbol, and otherwise the empty string.
    pub(super) fn word(&self) -> &str {
        if let Token::Symbol(word) = &self.token { word } else { "" }
    }

    pub(super) fn line(&self) -> u32 {
        self.line
    }

    pub(super) fn error(&self, cause: impl Into<String>) -> SyntaxError {
        SyntaxError::at(self.text, self.start, cause)
    }

    pub(super) fn unexpected(&self, wanted: &str) -> SyntaxError {
        let found: String = self.text[self.start..self.end].chars().take(40).collect();
        self.error(match self.token {
            Token::End => format!("expected {wanted}, found the end of the text"),
            _ => format!("expected {wanted}, found '{}'", found.escape_debug()),
        })
    }

    pub(super) fn accept(&mut self, token: Token) -> Result<bool, SyntaxError> {
        if self.token == token { self.advance().map(|()| true) } else { Ok(false) }
    }

    pub(super) fn expect(&mut self, token: Token, wanted: &str) -> Result<(), SyntaxError> {
        if self.accept(token)? { Ok(()) } else { Err(self.unexpected(wanted)) }
    }

    pub(super) fn advance(&mut self) -> Result<(), SyntaxError> {
        let start = self.after_blanks()?;
        let passed = memchr::memchr_iter(b'\n', &self.text.as_bytes()[self.start..start]).count();
        self.line = self.line.saturating_add(passed.try_into().unwrap_or(u32::MAX));
        self.start = start;
        let (token, length) = match self.text.as_bytes().get(start) {
            None => (Token::End, 0),
            Some(b'(') => (Token::Open, 1),
            Some(b')') => (Token::Close, 1),
            Some(_) => self.symbol()?,
        };
        (self.token, self.end) = (token, start + length);
        Ok(())
    }

    /// Where the next token starts, past white space and comments.
    fn after_blanks(&self) -> Result<usize, SyntaxError> {
        let mut rest = self.text[self.end..].trim_start();
        loop {
            let at = self.text.len() - rest.len();
            let length = if rest.starts_with(';') {
                rest.find(['\n', '\r']).unwrap_or(rest.len())
            } else if rest.starts_with("#|") {
                block_comment_length(rest.as_bytes())
                    .ok_or_else(|| SyntaxError::at(self.text, at, "this comment has no '|#'"))?
            } else {
                return Ok(at);
            };
            rest = rest[length..].trim_start();
        }
    }

    fn symbol(&self) -> Result<(Token, usize), SyntaxError> {
        let rest = &self.text[self.start..];
        if rest.starts_with('#') {
            return Err(self.error("Lisp's '#' macros are not KRSS; put a name between bars"));
        }
        let (mut name, mut length) = (String::new(), rest.len());
        let (mut quoted, mut in_bars, mut escaped) = (false, false, false);
        for (at, character) in rest.char_indices() {
            match character {
                _ if std::mem::take(&mut escaped) => name.push(character),
                '\\' => (quoted, escaped) = (true, true),
                '|' => (quoted, in_bars) = (true, !in_bars),
                _ if in_bars => name.push(character),
                _ if character.is_whitespace() || matches!(character, '(' | ')' | ';') => {
                    length = at;
                    break;
                }
                _ if character.is_control() || matches!(character, '"' | '\'' | '`' | ',') => {
                    let cause = format!("{character:?} can be in a name only between bars");
                    return Err(SyntaxError::at(self.text, self.start + at, cause));
                }
                _ => name.extend(character.to_uppercase()),
            }
        }
        if in_bars || escaped {
            return Err(self.error("the text ends inside this name"));
        }
        Ok((if quoted { Token::Quoted(name) } else { Token::Symbol(name) }, length))
    }
}

/// Block comments nest.
fn block_comment_length(text: &[u8]) -> Option<usize> {
    let (mut at, mut depth) = (2, 1usize);
    while depth > 0 {
        (at, depth) = match text.get(at..at + 2)? {
            b"#|" => (at + 2, depth + 1),
            b"|#" => (at + 2, depth - 1),
            _ => (at + 1, depth),
        };
    }
    Some(at)
}
