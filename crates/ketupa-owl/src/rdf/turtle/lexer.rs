//! The tokens of Turtle.

use std::borrow::Cow;

use ketupa_syntax::SyntaxError;
use memchr::{memchr, memchr3};

use crate::source::{check_spaces, excerpt};

pub(super) type Parsed<T> = Result<T, SyntaxError>;

const IN_WORD: [bool; 256] = {
    let (mut table, mut at) = ([false; 256], 0);
    while at < table.len() {
        let byte = at as u8;
        table[at] =
            byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-' | b':' | b'%' | 0x80..);
        at += 1;
    }
    table
};

#[derive(Clone, Copy)]
pub(super) struct Lexer<'a> {
    text: &'a str,
    pub(super) at: usize,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { text, at: 0 }
    }

    fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }

    pub(super) fn error_at(&self, offset: usize, cause: impl Into<String>) -> SyntaxError {
        SyntaxError::at(self.text, offset, cause)
    }

    pub(super) fn expected(&self, what: &str) -> SyntaxError {
        let cause = match self.text[self.at..].split_ascii_whitespace().next() {
            Some(found) => check_spaces(found)
                .err()
                .unwrap_or_else(|| format!("expected {what}, found '{}'", excerpt(found))),
            None => format!("expected {what}, found the end of the file; is it cut off?"),
        };
        self.error_at(self.at, cause)
    }

    /// Moves to the next token, and gives its first byte.
    pub(super) fn peek(&mut self) -> Option<u8> {
        loop {
            match *self.rest().first()? {
                b' ' | b'\n' | b'\t' | b'\r' => self.at += 1,
                b'#' => self.at += memchr(b'\n', self.rest()).unwrap_or(self.rest().len()),
                byte => return Some(byte),
            }
        }
    }

    pub(super) fn eat(&mut self, byte: u8) -> bool {
        let is_there = self.peek() == Some(byte);
        self.at += usize::from(is_there);
        is_there
    }

    pub(super) fn expect(&mut self, byte: u8, what: &str) -> Parsed<()> {
        if self.eat(byte) { Ok(()) } else { Err(self.expected(what)) }
    }

    fn take(&mut self, length: usize) -> &'a str {
        self.at += length;
        &self.text[self.at - length..self.at]
    }

    pub(super) fn take_while(&mut self, holds: impl Fn(u8) -> bool) -> &'a str {
        self.take(self.rest().iter().position(|&byte| !holds(byte)).unwrap_or(self.rest().len()))
    }

    /// A prefixed name, a blank node label or a keyword, as it is written. It may be empty.
    pub(super) fn word(&mut self) -> &'a str {
        let (rest, mut at, mut length) = (self.rest(), 0, 0);
        loop {
            let run = rest[at..].iter().take_while(|&&byte| IN_WORD[usize::from(byte)]).count();
            if run > 0 {
                (at, length) = (at + run, at + run);
            }
            match rest[at..] {
                [b'\\', mark, ..] if mark.is_ascii_punctuation() => (at, length) = (at + 2, at + 2),
                // A dot is part of a word only if more follows.
                [b'.', ..] if at > 0 => at += 1,
                _ => return self.take(length),
            }
        }
    }

    /// A number and the local name of its datatype, if one comes next.
    pub(super) fn number(&mut self) -> Option<(&'a str, &'static str)> {
        let rest = self.rest();
        let digits =
            |from: usize| rest.iter().skip(from).take_while(|byte| byte.is_ascii_digit()).count();
        let sign = |at: usize| usize::from(matches!(rest.get(at), Some(b'+' | b'-')));
        let exponent = |at: usize| {
            let count = digits(at + 1 + sign(at + 1));
            (matches!(rest.get(at), Some(b'e' | b'E')) && count > 0)
                .then(|| 1 + sign(at + 1) + count)
        };
        let whole = digits(sign(0));
        let (mut length, mut datatype) = (sign(0) + whole, "integer");
        if rest.get(length) == Some(&b'.')
            && (digits(length + 1) > 0 || (whole > 0 && exponent(length + 1).is_some()))
        {
            (length, datatype) = (length + 1 + digits(length + 1), "decimal");
        } else if whole == 0 {
            return None;
        }
        if let Some(more) = exponent(length) {
            (length, datatype) = (length + more, "double");
        }
        Some((self.take(length), datatype))
    }

    /// The reference between `<` and `>`.
    pub(super) fn iri(&mut self) -> Parsed<Cow<'a, str>> {
        self.expect(b'<', "an IRI in angle brackets")?;
        let start = self.at;
        match memchr3(b'>', b'\n', b'<', self.rest()) {
            Some(length) if self.rest()[length] == b'>' => {
                self.at += length + 1;
                self.unescape(start, start + length)
            }
            _ => Err(self.error_at(start - 1, "this IRI is never closed")),
        }
    }

    /// The string that the next byte, a quote, opens.
    pub(super) fn string(&mut self, quote: u8) -> Parsed<Cow<'a, str>> {
        let opener = self.at;
        let marks = if self.rest().starts_with(&[quote; 3]) { 3 } else { 1 };
        let line_end = if marks == 1 { b'\n' } else { quote };
        let (bytes, mut at) = (self.text.as_bytes(), opener + marks);
        while let Some(step) =
            bytes.get(at..).and_then(|rest| memchr3(quote, b'\\', line_end, rest))
        {
            at += step;
            match bytes[at] {
                b'\n' => break,
                b'\\' => at += 2,
                // Of more than three quotes in a row, the last three close the string.
                _ if marks == 3
                    && (!bytes[at..].starts_with(&[quote; 3])
                        || bytes.get(at + 3) == Some(&quote)) =>
                {
                    at += 1
                }
                _ => {
                    self.at = at + marks;
                    return self.unescape(opener + marks, at);
                }
            }
        }
        Err(self.error_at(opener, "this string is never closed"))
    }

    fn unescape(&self, start: usize, end: usize) -> Parsed<Cow<'a, str>> {
        let mut rest = &self.text[start..end];
        let mut out = String::new();
        while let Some(at) = memchr(b'\\', rest.as_bytes()) {
            out.push_str(&rest[..at]);
            rest = &rest[at..];
            let (c, length) = escape(rest).ok_or_else(|| {
                self.error_at(end - rest.len(), "this is not an escape of Turtle")
            })?;
            out.push(c);
            rest = &rest[length..];
        }
        Ok(if out.is_empty() { Cow::Borrowed(rest) } else { Cow::Owned(out + rest) })
    }
}

/// The character of the escape that `text` starts with, and the escape's length.
fn escape(text: &str) -> Option<(char, usize)> {
    let code = |from, to| u32::from_str_radix(text.get(from..to)?, 16).ok();
    let plain = match *text.as_bytes().get(1)? {
        b'U' => return Some((char::from_u32(code(2, 10)?)?, 10)),
        b'u' => {
            let first = code(2, 6)?;
            if let Some(c) = char::from_u32(first) {
                return Some((c, 6));
            }
            // Java programs write a character beyond 16 bits as two surrogates.
            let second = code(8, 12).filter(|_| text.get(6..8) == Some("\\u"))?;
            return Some((char::decode_utf16([first as u16, second as u16]).next()?.ok()?, 12));
        }
        b't' => '\t',
        b'b' => '\u{8}',
        b'n' => '\n',
        b'r' => '\r',
        b'f' => '\u{c}',
        byte @ (b'"' | b'\'' | b'\\') => byte.into(),
        _ => return None,
    };
    Some((plain, 2))
}
