//! The tokens that functional and Manchester syntax share.

use std::borrow::Cow;

use ketupa_dag::{MAX_CARDINALITY, MAX_NESTING};

use crate::SyntaxError;
use crate::spelling::excerpt;

pub(crate) type Parsed<T> = Result<T, SyntaxError>;

/// The bytes that end a word, besides white space and control characters.
pub(crate) struct Delimiters([bool; 256]);

impl Delimiters {
    pub(crate) const fn new(marks: &[u8]) -> Self {
        let mut table = [false; 256];
        let mut at = 0;
        while at <= b' ' as usize {
            table[at] = true;
            at += 1;
        }
        at = 0;
        while at < marks.len() {
            table[marks[at] as usize] = true;
            at += 1;
        }
        Self(table)
    }
}

/// A name as it is written.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Name<'a> {
    /// What stands between `<` and `>`.
    Iri(&'a str),
    /// A bare word, with or without a prefix.
    Word(&'a str),
    /// What stands between single quotes, with its escapes.
    Quoted(&'a str),
}

/// A position in a text. It always rests on a token, so a copy is a point to come back to.
#[derive(Clone, Copy)]
pub(crate) struct Scanner<'a> {
    text: &'a str,
    offset: usize,
    line: usize,
    delimiters: &'static Delimiters,
}

impl<'a> Scanner<'a> {
    pub(crate) fn new(text: &'a str, delimiters: &'static Delimiters) -> Self {
        let mut scanner = Self { text, offset: 0, line: 1, delimiters };
        scanner.advance(if text.starts_with('\u{feff}') { 3 } else { 0 });
        scanner
    }

    pub(crate) fn offset(&self) -> usize {
        self.offset
    }

    pub(crate) fn line(&self) -> u32 {
        u32::try_from(self.line).unwrap_or(0)
    }

    #[inline]
    pub(crate) fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.offset..]
    }

    #[inline]
    pub(crate) fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.offset).copied()
    }

    /// Moves past a token of this length, and the white space and comments after it.
    #[inline]
    pub(crate) fn advance(&mut self, length: usize) {
        self.offset += length;
        loop {
            match self.peek() {
                Some(b' ' | b'\t' | b'\r' | b'\x0c') => {}
                Some(b'\n') => self.line += 1,
                Some(b'#') => {
                    self.offset += memchr::memchr(b'\n', self.rest()).unwrap_or(self.rest().len());
                    continue;
                }
                _ => return,
            }
            self.offset += 1;
        }
    }

    #[inline]
    pub(crate) fn eat(&mut self, mark: u8) -> bool {
        let found = self.peek() == Some(mark);
        if found {
            self.advance(1);
        }
        found
    }

    #[inline]
    pub(crate) fn expect(&mut self, mark: u8) -> Parsed<()> {
        if self.eat(mark) { Ok(()) } else { Err(self.expected(&format!("'{}'", mark as char))) }
    }

    #[inline]
    fn in_word(&self, byte: u8) -> bool {
        !self.delimiters.0[byte as usize]
    }

    /// Moves past this word, if that is what comes.
    pub(crate) fn eat_word(&mut self, word: &str) -> bool {
        let found = self.rest().starts_with(word.as_bytes()) && self.word() == word;
        if found {
            self.advance(word.len());
        }
        found
    }

    /// Whether this comment stands just before the token here.
    pub(crate) fn follows(&self, comment: &str) -> bool {
        self.text[..self.offset].trim_ascii_end().ends_with(comment)
    }

    /// The word that starts here. It is empty at any other token.
    #[inline]
    pub(crate) fn word(&self) -> &'a str {
        let rest = self.rest();
        let end = rest.iter().position(|&byte| !self.in_word(byte));
        &self.text[self.offset..self.offset + end.unwrap_or(rest.len())]
    }

    /// Moves past `keyword(`, if that is what comes.
    #[inline(always)]
    pub(crate) fn open(&mut self, keyword: &str) -> bool {
        match self.rest().strip_prefix(keyword.as_bytes()) {
            None => false,
            Some([b'(', ..]) => {
                self.advance(keyword.len() + 1);
                true
            }
            Some(_) => self.open_after_space(keyword.len()),
        }
    }

    #[cold]
    fn open_after_space(&mut self, length: usize) -> bool {
        let mut after = *self;
        after.advance(length);
        let found = after.eat(b'(');
        if found {
            *self = after;
        }
        found
    }

    #[inline]
    pub(crate) fn name(&mut self, what: &str) -> Parsed<Name<'a>> {
        match self.peek() {
            Some(b'<') => self.iri().map(Name::Iri),
            Some(b'\'') => self.quoted(b'\'').map(Name::Quoted),
            _ => match self.word() {
                "" => Err(self.expected(what)),
                word => {
                    self.advance(word.len());
                    Ok(Name::Word(word))
                }
            },
        }
    }

    #[inline]
    pub(crate) fn iri(&mut self) -> Parsed<&'a str> {
        if self.peek() != Some(b'<') {
            return Err(self.expected("an IRI in angle brackets"));
        }
        let (start, inside) = (self.offset + 1, &self.rest()[1..]);
        match memchr::memchr3(b'>', b'<', b'\n', inside) {
            Some(length) if inside[length] == b'>' => {
                self.advance(length + 2);
                Ok(&self.text[start..start + length])
            }
            _ => Err(self.error("this IRI has no closing '>'")),
        }
    }

    /// What stands between the quote here and its partner, with its escapes.
    fn quoted(&mut self, quote: u8) -> Parsed<&'a str> {
        let (bytes, start) = (self.text.as_bytes(), self.offset + 1);
        let mut end = start;
        loop {
            let Some(step) = memchr::memchr3(quote, b'\\', b'\n', &bytes[end..]) else {
                return Err(self.error("this quote is never closed"));
            };
            end += step;
            match bytes[end] {
                b'\n' => self.line += 1,
                b'\\' => end += usize::from(bytes.get(end + 1).is_some_and(|&next| next != b'\n')),
                // An apostrophe inside a word is text, as in '5'-nucleotidase'.
                b'\'' if bytes.get(end + 1).is_some_and(|&next| self.in_word(next)) => {}
                _ => break,
            }
            end += 1;
        }
        self.advance(end + 1 - self.offset);
        Ok(&self.text[start..end])
    }

    /// A quoted string, with its escapes, and what follows it.
    pub(crate) fn literal(&mut self) -> Parsed<(&'a str, Suffix<'a>)> {
        if self.peek() != Some(b'"') {
            return Err(self.expected("a literal"));
        }
        let text = self.quoted(b'"')?;
        let suffix = if self.rest().starts_with(b"^^") {
            self.advance(2);
            Suffix::Datatype(self.offset, self.name("a datatype")?)
        } else if self.peek() == Some(b'@') {
            let in_tag = |byte: &&u8| byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'_');
            let length = self.rest()[1..].iter().take_while(in_tag).count();
            if length == 0 {
                return Err(self.error("expected a language tag after '@'"));
            }
            let tag = &self.text[self.offset + 1..][..length];
            self.advance(length + 1);
            Suffix::Language(tag)
        } else {
            Suffix::Language("")
        };
        Ok((text, suffix))
    }

    pub(crate) fn cardinality(&mut self) -> Parsed<u64> {
        let word = self.word();
        if word.is_empty() || !word.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(self.expected("a non-negative integer"));
        }
        let count = word.parse().ok().filter(|&count| count <= MAX_CARDINALITY);
        let count = count
            .ok_or_else(|| self.error(format!("cardinalities are limited to {MAX_CARDINALITY}")))?;
        self.advance(word.len());
        Ok(count)
    }

    #[inline]
    pub(crate) fn check_depth(&self, depth: usize) -> Parsed<()> {
        if depth > MAX_NESTING {
            return Err(self.error(format!("nesting is limited to {MAX_NESTING} levels")));
        }
        Ok(())
    }

    pub(crate) fn expect_end(&self) -> Parsed<()> {
        self.peek().map_or(Ok(()), |_| Err(self.expected("the end of the text")))
    }

    #[cold]
    pub(crate) fn error(&self, cause: impl Into<String>) -> SyntaxError {
        self.error_at(self.offset, cause)
    }

    #[cold]
    pub(crate) fn error_at(&self, offset: usize, cause: impl Into<String>) -> SyntaxError {
        SyntaxError::at(self.text, offset, cause)
    }

    #[cold]
    pub(crate) fn expected(&self, what: &str) -> SyntaxError {
        let mut ahead = *self;
        let found = match (self.peek(), self.word(), ahead.iri_if_closed()) {
            (None, ..) => "the end of the text".to_owned(),
            (Some(b'"'), ..) => "a literal".to_owned(),
            (_, _, Some(iri)) => format!("<{}>", excerpt(iri)),
            (Some(mark), "", _) => format!("'{}'", excerpt(&char::from(mark).to_string())),
            (_, word, _) => format!("'{}'", excerpt(word)),
        };
        self.error(format!("expected {what}, found {found}"))
    }

    fn iri_if_closed(&mut self) -> Option<&'a str> {
        (self.peek() == Some(b'<')).then(|| self.iri().ok())?
    }
}

/// What follows the quoted string of a literal.
#[derive(Clone, Copy)]
pub(crate) enum Suffix<'a> {
    /// `^^` and a name, with its offset.
    Datatype(usize, Name<'a>),
    /// A language tag, which is empty if there is none.
    Language(&'a str),
}

/// Removes the backslash before a quote or a backslash. Any other backslash is text.
pub(crate) fn unescape(raw: &str, quote: char) -> Cow<'_, str> {
    if !raw.contains('\\') {
        return Cow::Borrowed(raw);
    }
    let mut text = String::with_capacity(raw.len());
    let mut characters = raw.chars().peekable();
    while let Some(character) = characters.next() {
        let escaped =
            characters.next_if(|&next| character == '\\' && (next == quote || next == '\\'));
        text.push(escaped.unwrap_or(character));
    }
    Cow::Owned(text)
}
