//! The lines of an OBO file, and the pieces of a tag's value.

use std::borrow::Cow;

use ketupa_dag::Keep;
use memchr::{memchr, memchr2};

use crate::source::{check_spaces, excerpt};

/// An offset in the file, and what is wrong there.
pub(super) type Parsed<T> = Result<T, (usize, String)>;

/// The `{key="value", …}` at the end of a line.
pub(super) type Qualifiers<'a> = Vec<(&'a str, Cow<'a, str>)>;

pub(super) struct Xref<'a> {
    pub(super) id: Cow<'a, str>,
    pub(super) description: Option<Cow<'a, str>>,
    pub(super) qualifiers: Qualifiers<'a>,
}

/// A line `tag: value`, with a cursor in its value.
#[derive(Clone, Copy)]
pub(super) struct Clause<'a> {
    pub(super) tag: &'a str,
    pub(super) line: u32,
    rest: &'a str,
    /// The offset at which the value ends.
    end: usize,
}

/// Reads stanza after stanza. The header counts as one, without a kind.
pub(super) struct Stanzas<'a> {
    text: &'a str,
    at: usize,
    line: u32,
    keep: Keep,
}

/// Whether a line is of the kinds that make up most of a file, and are only ever annotations.
fn is_bulk(line: &str) -> bool {
    ["synonym:", "xref:", "def:", "namespace:", "comment:", "subset:"]
        .iter()
        .any(|tag| line.starts_with(tag))
}

impl<'a> Stanzas<'a> {
    pub(super) fn new(text: &'a str, at: usize, keep: Keep) -> Self {
        Self { text, at, line: 0, keep }
    }

    /// Replaces `clauses` by those up to the next `[Kind]` line, and gives that line with the kind
    /// as its tag.
    pub(super) fn read(&mut self, clauses: &mut Vec<Clause<'a>>) -> Parsed<Option<Clause<'a>>> {
        clauses.clear();
        while self.at < self.text.len() {
            let rest = &self.text[self.at..];
            let whole = memchr(b'\n', rest.as_bytes()).unwrap_or(rest.len());
            let start = self.at;
            self.at += whole + 1;
            self.line = self.line.saturating_add(1);
            if self.keep < Keep::Everything && whole < rest.len() && is_bulk(rest) {
                continue;
            }
            let content = rest[..whole].trim_ascii_end();
            let (end, content) = (start + content.len(), content.trim_ascii_start());
            let mut clause = Clause { tag: "", line: self.line, rest: content, end };
            match content.as_bytes().first() {
                None | Some(b'!' | b'#') => {}
                Some(b'[') => {
                    let kind = content[1..].split_once(']');
                    clause.tag =
                        kind.ok_or_else(|| clause.expected("a stanza such as [Term]"))?.0.trim();
                    return Ok(Some(clause));
                }
                Some(_) => {
                    let colon = content.bytes().position(|byte| byte == b':');
                    let colon = colon.ok_or_else(|| clause.expected("'tag: value'"))?;
                    clause.tag = content[..colon].trim_ascii_end();
                    clause.advance(colon + 1);
                    clauses.push(clause);
                }
            }
        }
        Ok(None)
    }
}

fn unescape(text: &str) -> Cow<'_, str> {
    if memchr(b'\\', text.as_bytes()).is_none() {
        return Cow::Borrowed(text);
    }
    let (mut out, mut characters) = (String::with_capacity(text.len()), text.chars());
    while let Some(c) = characters.next() {
        out.push(match (c == '\\').then(|| characters.next()).flatten() {
            Some('n') => '\n',
            Some('t') => '\t',
            Some('W') => ' ',
            escaped => escaped.unwrap_or(c),
        });
    }
    Cow::Owned(out)
}

impl<'a> Clause<'a> {
    pub(super) fn fault(&self, cause: impl Into<String>) -> (usize, String) {
        (self.end - self.rest.len(), cause.into())
    }

    pub(super) fn expected(&self, what: &str) -> (usize, String) {
        match self.rest {
            "" => self.fault(format!("expected {what}, found the end of the line")),
            rest => self.fault(format!("expected {what}, found '{}'", excerpt(rest))),
        }
    }

    fn advance(&mut self, length: usize) {
        self.rest = self.rest[length..].trim_ascii_start();
    }

    fn eat(&mut self, mark: char) -> bool {
        let is_there = self.rest.starts_with(mark);
        self.advance(usize::from(is_there));
        is_there
    }

    /// The text before the first unescaped ASCII character that `stops` holds for, as written.
    fn until(&mut self, stops: impl Fn(u8) -> bool) -> &'a str {
        let mut is_escaped = false;
        let length = self.rest.bytes().position(|byte| {
            let is_stop = !is_escaped && stops(byte);
            is_escaped = !is_escaped && byte == b'\\';
            is_stop
        });
        let taken = &self.rest[..length.unwrap_or(self.rest.len())];
        self.advance(taken.len());
        taken.trim_ascii_end()
    }

    /// The whole value, with no comment cut off.
    pub(super) fn verbatim(&self) -> Cow<'a, str> {
        unescape(self.rest)
    }

    pub(super) fn word(&mut self) -> Option<Cow<'a, str>> {
        let word = self.until(|byte| matches!(byte, b' ' | b'\t' | b'!' | b'{' | b'[' | b'"'));
        (!word.is_empty()).then(|| unescape(word))
    }

    pub(super) fn id(&mut self) -> Parsed<Cow<'a, str>> {
        let start = *self;
        let word = self.until(|byte| matches!(byte, b' ' | b'\t' | b'!' | b'{'));
        check_spaces(word).map_err(|cause| start.fault(cause))?;
        if word.is_empty() { Err(self.expected("an identifier")) } else { Ok(unescape(word)) }
    }

    pub(super) fn has_more(&self) -> bool {
        !self.rest.is_empty() && !self.rest.starts_with(['!', '{'])
    }

    pub(super) fn boolean(&mut self) -> Parsed<bool> {
        let start = *self;
        match self.word() {
            Some(word) if word.eq_ignore_ascii_case("true") => Ok(true),
            Some(word) if word.eq_ignore_ascii_case("false") => Ok(false),
            _ => Err(start.expected("true or false")),
        }
    }

    /// A string in quotes, if one comes next.
    pub(super) fn quoted(&mut self) -> Parsed<Option<Cow<'a, str>>> {
        let Some(inside) = self.rest.strip_prefix('"') else { return Ok(None) };
        let mut at = 0;
        while let Some(step) =
            inside.as_bytes().get(at..).and_then(|rest| memchr2(b'"', b'\\', rest))
        {
            at += step;
            if inside.as_bytes()[at] == b'"' {
                self.advance(at + 2);
                return Ok(Some(unescape(&inside[..at])));
            }
            at += 2;
        }
        Err(self.fault("this quote is never closed"))
    }

    /// Unquoted text and its qualifiers. Chemical names hold `{` and prose holds `!`, so a brace
    /// ends the text only if qualifiers follow, and `!` only after a space.
    pub(super) fn text(&mut self) -> (Cow<'a, str>, Qualifiers<'a>) {
        let whole = self.rest;
        if memchr2(b'!', b'{', whole.as_bytes()).is_none() {
            self.rest = "";
            return (unescape(whole), Vec::new());
        }
        loop {
            self.until(|byte| matches!(byte, b'!' | b'{'));
            let before = &whole[..whole.len() - self.rest.len()];
            let is_in_word =
                self.rest.starts_with('!') && !before.is_empty() && !before.ends_with([' ', '\t']);
            let mut ahead = *self;
            if !is_in_word && let Ok(qualifiers) = ahead.finish() {
                *self = ahead;
                return (unescape(before.trim_ascii_end()), qualifiers);
            }
            // Going on from where the qualifiers broke off keeps the scan linear.
            self.advance((self.rest.len() - ahead.rest.len()).max(1));
        }
    }

    fn qualifiers(&mut self) -> Parsed<Qualifiers<'a>> {
        let mut qualifiers = Vec::new();
        if self.eat('{') {
            while !self.eat('}') {
                let key = self.until(|byte| matches!(byte, b'=' | b'{' | b'}' | b',' | b' '));
                if key.is_empty() || !self.eat('=') {
                    return Err(self.expected("key=\"value\" or '}'"));
                }
                let value = self.quoted()?;
                let value = value
                    .unwrap_or_else(|| unescape(self.until(|byte| matches!(byte, b',' | b'}'))));
                qualifiers.push((key, value));
                self.eat(',');
            }
        }
        Ok(qualifiers)
    }

    /// The qualifiers, after which only a comment may follow.
    pub(super) fn finish(&mut self) -> Parsed<Qualifiers<'a>> {
        let qualifiers = self.qualifiers()?;
        if self.rest.is_empty() || self.rest.starts_with('!') {
            return Ok(qualifiers);
        }
        Err(self.expected("the end of the line"))
    }

    /// The value of an `xref` line. Whatever does not fit the grammar is all identifier.
    pub(super) fn xref(&mut self) -> Xref<'a> {
        let mut ahead = *self;
        let id = unescape(ahead.until(|byte| matches!(byte, b'"' | b'{' | b'!')));
        if let Ok(description @ Some(_)) = ahead.quoted()
            && let Ok(qualifiers) = ahead.finish()
        {
            return Xref { id, description, qualifiers };
        }
        let (id, qualifiers) = self.text();
        Xref { id, description: None, qualifiers }
    }

    /// A list in brackets, if one comes next.
    pub(super) fn xrefs(&mut self) -> Parsed<Vec<Xref<'a>>> {
        let mut xrefs = Vec::new();
        if !self.eat('[') {
            return Ok(xrefs);
        }
        while !self.eat(']') {
            if self.rest.is_empty() {
                return Err(self.expected("']'"));
            }
            let (mut depth, mut previous) = (0_usize, b' ');
            let mut is_escaped = false;
            // URLs and DOIs hold brackets and braces of their own.
            let length = self.rest.bytes().position(|byte| {
                let is_stop = !is_escaped
                    && (matches!(byte, b',' | b'"')
                        || (byte, depth) == (b']', 0)
                        || (previous, byte) == (b' ', b'{'));
                match byte {
                    b'[' if !is_escaped => depth += 1,
                    b']' if !is_escaped => depth = depth.saturating_sub(1),
                    _ => {}
                }
                (is_escaped, previous) = (!is_escaped && byte == b'\\', byte);
                is_stop
            });
            let length = length.or_else(|| self.rest.rfind(']')).unwrap_or(self.rest.len());
            let id = unescape(self.rest[..length].trim_ascii_end());
            self.advance(length);
            let xref = Xref { id, description: self.quoted()?, qualifiers: self.qualifiers()? };
            xrefs.extend(Some(xref).filter(|xref| !xref.id.is_empty()));
            self.eat(',');
        }
        Ok(xrefs)
    }
}
