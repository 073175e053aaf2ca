//! Splits a text into S-expressions, as it arrives.

use ketupa_dag::MAX_NESTING;
use ketupa_syntax::SyntaxError;

use crate::Error;
use crate::names::is_symbol_byte;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    List,
    Symbol,
    Keyword,
    Numeral,
    String,
    /// A decimal, a binary or a hexadecimal.
    OtherNumber,
}

#[derive(Clone, Copy, Debug)]
struct Node {
    kind: Kind,
    start: usize,
    end: usize,
    /// The number of nodes in it, itself included. Those of a list follow it.
    size: usize,
}

/// The text so far, and the nodes of the S-expression that is being read.
#[derive(Debug, Default)]
pub(super) struct Trees {
    pub(super) text: String,
    pub(super) is_closed: bool,
    offset: usize,
    /// How far the search for the end of a string or quoted symbol has got.
    searched: usize,
    nodes: Vec<Node>,
    open: Vec<usize>,
}

/// An S-expression.
#[derive(Clone, Copy)]
pub(super) struct Tree<'a> {
    text: &'a str,
    nodes: &'a [Node],
}

impl Trees {
    /// The next whole S-expression, or `None` if the text so far has no more. After an error the
    /// rest of the text so far is skipped.
    pub(super) fn next(&mut self) -> Result<Option<Tree<'_>>, Error> {
        if self.open.is_empty() {
            self.nodes.clear();
        }
        match self.scan() {
            Ok(is_whole) => Ok(is_whole.then_some(Tree { text: &self.text, nodes: &self.nodes })),
            Err((offset, cause)) => {
                self.open.clear();
                self.offset = self.text.len();
                Err(Error::Invalid(SyntaxError::at(&self.text, offset, cause)))
            }
        }
    }

    fn scan(&mut self) -> Result<bool, (usize, String)> {
        while self.nodes.is_empty() || !self.open.is_empty() {
            let start = self.offset;
            let Some(&first) = self.text.as_bytes().get(start) else {
                return match self.open.first().filter(|_| self.is_closed) {
                    Some(&list) => Err((self.nodes[list].start, "this '(' is never closed".into())),
                    None => Ok(false),
                };
            };
            let Some(end) = self.token_end(first)? else { return Ok(false) };
            self.offset = end;
            let token = &self.text[start..end];
            let kind = match first {
                b' ' | b'\t' | b'\r' | b'\n' | b';' => continue,
                b')' => {
                    let list = self.open.pop().ok_or((start, "this ')' closes nothing".into()))?;
                    (self.nodes[list].end, self.nodes[list].size) = (end, self.nodes.len() - list);
                    continue;
                }
                // A command and a few annotations stand around the deepest expression.
                b'(' if self.open.len() > MAX_NESTING + 8 => {
                    return Err((start, format!("expressions nest more than {MAX_NESTING} deep")));
                }
                b'(' => {
                    self.open.push(self.nodes.len());
                    Kind::List
                }
                b'"' => Kind::String,
                b':' => Kind::Keyword,
                _ if token.bytes().all(|byte| byte.is_ascii_digit()) => Kind::Numeral,
                b'#' | b'0'..=b'9' if is_other_number(token) => Kind::OtherNumber,
                b'#' | b'0'..=b'9' => return Err((start, "this is not a number".into())),
                _ => Kind::Symbol,
            };
            self.nodes.push(Node { kind, start, end, size: 1 });
        }
        Ok(true)
    }

    /// Where the next token ends, or `None` if more text could make it longer.
    fn token_end(&mut self, first: u8) -> Result<Option<usize>, (usize, String)> {
        let (bytes, start) = (self.text.as_bytes(), self.offset);
        let find = |from: usize, is_end: &dyn Fn(u8) -> bool| {
            bytes[from..].iter().position(|&byte| is_end(byte)).map(|length| from + length)
        };
        let last = self.is_closed.then_some(bytes.len());
        Ok(match first {
            b' ' | b'\t' | b'\r' | b'\n' | b'(' | b')' => Some(start + 1),
            b';' => find(start, &|byte| byte == b'\n' || byte == b'\r').or(last),
            b'"' | b'|' => loop {
                let Some(close) = find(self.searched.max(start + 1), &|byte| byte == first) else {
                    self.searched = bytes.len();
                    let cause = format!("this {} is never closed", char::from(first));
                    return if self.is_closed { Err((start, cause)) } else { Ok(None) };
                };
                // In a string, two quotes stand for one.
                match bytes.get(close + 1) {
                    Some(b'"') if first == b'"' => self.searched = close + 2,
                    None if first == b'"' => break last,
                    _ => break Some(close + 1),
                }
            },
            _ if is_symbol_byte(first) || first == b':' || first == b'#' => {
                find(start + 1, &|byte| !is_symbol_byte(byte)).or(last)
            }
            _ => {
                let found = self.text[start..].chars().next().unwrap_or_default();
                return Err((start, format!("unexpected character {found:?}")));
            }
        })
    }
}

fn is_other_number(token: &str) -> bool {
    let digits = |text: &str, radix| !text.is_empty() && text.chars().all(|c| c.is_digit(radix));
    token.strip_prefix("#b").is_some_and(|rest| digits(rest, 2))
        || token.strip_prefix("#x").is_some_and(|rest| digits(rest, 16))
        || token.split_once('.').is_some_and(|(whole, part)| digits(whole, 10) && digits(part, 10))
}

impl<'a> Tree<'a> {
    pub(super) fn kind(self) -> Kind {
        self.nodes[0].kind
    }

    /// Its text as it was written.
    pub(super) fn source(self) -> &'a str {
        &self.text[self.nodes[0].start..self.nodes[0].end]
    }

    /// The items of a list. Anything else has none.
    pub(super) fn items(self) -> Vec<Self> {
        let (mut rest, mut items) = (&self.nodes[1..], Vec::new());
        while let Some(nodes) = rest.first().map(|node| node.size).and_then(|n| rest.split_off(..n))
        {
            items.push(Self { text: self.text, nodes });
        }
        items
    }

    pub(super) fn list(self, expected: &str) -> Result<Vec<Self>, Error> {
        if self.kind() == Kind::List { Ok(self.items()) } else { Err(self.expected(expected)) }
    }

    /// The name of a symbol, without its bars.
    pub(super) fn name(self) -> Option<&'a str> {
        (self.kind() == Kind::Symbol).then(|| self.source().trim_matches('|'))
    }

    pub(super) fn symbol(self) -> Result<&'a str, Error> {
        self.name().ok_or_else(|| self.expected("a symbol"))
    }

    pub(super) fn numeral<T: std::str::FromStr>(self) -> Result<T, Error> {
        match self.kind() {
            Kind::Numeral => {
                self.source().parse().map_err(|_| self.invalid("this number is too large"))
            }
            _ => Err(self.expected("a numeral")),
        }
    }

    pub(super) fn expected(self, what: &str) -> Error {
        self.invalid(format!("expected {what}, found {}", self.shown()))
    }

    /// The start of its text, for a message.
    pub(super) fn shown(self) -> String {
        let source = self.source();
        let start = &source[..source.floor_char_boundary(40)];
        let more = if start.len() < source.len() { "…" } else { "" };
        format!("'{}{more}'", start.replace(char::is_control, " "))
    }

    pub(super) fn invalid(self, cause: impl ToString) -> Error {
        Error::Invalid(SyntaxError::at(self.text, self.nodes[0].start, cause.to_string()))
    }

    /// Says that `what`, a plural, are not supported.
    pub(super) fn unsupported(self, what: &str) -> Error {
        let cause = format!("{}: {what} are not supported", self.shown());
        Error::Unsupported(SyntaxError::at(self.text, self.nodes[0].start, cause))
    }
}
