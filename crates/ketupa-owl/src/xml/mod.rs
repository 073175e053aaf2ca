//! A pull parser for XML with namespaces and internal entities.
//!
//! It is our own because the readers need offsets, a bound on the work of entity expansion, and
//! attribute values borrowed from the text.

mod entities;
mod scope;
mod tags;

use std::borrow::Cow;

use ketupa_syntax::SyntaxError;
use memchr::{memchr, memmem};

use crate::source::{Lines, excerpt};
use entities::{Context, Entities};
use scope::Scope;

/// The namespace of `xml:lang` and `xml:base`.
pub(crate) const XML: &str = "http://www.w3.org/XML/1998/namespace";

/// An element's or attribute's name. [`Reader::namespace`] gives its namespace.
#[derive(Clone, Copy)]
pub(crate) struct Name<'a> {
    pub(crate) written: &'a str,
    pub(crate) local: &'a str,
    /// Equal for equal namespaces, throughout a document.
    pub(crate) space: usize,
}

pub(crate) struct Attribute<'a> {
    pub(crate) name: Name<'a>,
    pub(crate) value: Cow<'a, str>,
}

pub(crate) enum Event<'a> {
    /// A start tag, whose attributes are in [`Reader::attributes`].
    Start(Name<'a>),
    /// An end tag, or the end of an empty element.
    End,
    /// The end of a complete document.
    Finished,
}

pub(crate) struct Reader<'a> {
    text: &'a str,
    at: usize,
    /// Where the latest tag starts.
    tag: usize,
    lines: Lines<'a>,
    open: Vec<&'a str>,
    is_empty_element: bool,
    has_root: bool,
    entities: Entities<'a>,
    scope: Scope<'a>,
    /// Those of the latest start tag, without `xmlns` and `xml:` attributes.
    pub(crate) attributes: Vec<Attribute<'a>>,
    /// The character data before the latest tag.
    pub(crate) characters: Cow<'a, str>,
}

pub(crate) fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\n' | b'\t' | b'\r')
}

impl<'a> Reader<'a> {
    pub(crate) fn new(text: &'a str, base: &str) -> Self {
        Self {
            text,
            at: 0,
            tag: 0,
            lines: Lines::new(text),
            open: Vec::new(),
            is_empty_element: false,
            has_root: false,
            entities: Entities::new(text.len()),
            scope: Scope::new(base),
            attributes: Vec::new(),
            characters: Cow::Borrowed(""),
        }
    }

    pub(crate) fn namespace(&self, name: Name<'_>) -> &str {
        self.scope.namespace(name.space)
    }

    pub(crate) fn base(&self) -> &str {
        self.scope.base()
    }

    pub(crate) fn language(&self) -> &str {
        self.scope.language()
    }

    /// The namespace declarations in force, outermost first.
    pub(crate) fn prefixes(&self) -> impl Iterator<Item = (&str, &str)> {
        self.scope.prefixes()
    }

    /// The value of the latest start tag's attribute of this local name.
    pub(crate) fn attribute(&self, local: &str) -> Option<&str> {
        self.attributes.iter().find(|each| each.name.local == local).map(|each| &*each.value)
    }

    /// The line of the latest tag.
    pub(crate) fn line(&mut self) -> u32 {
        self.lines.at(self.tag)
    }

    /// The offset of the latest tag.
    pub(crate) fn offset(&self) -> usize {
        self.tag
    }

    /// An error at the latest tag.
    pub(crate) fn error(&self, cause: impl Into<String>) -> SyntaxError {
        self.error_at(self.tag, cause)
    }

    pub(crate) fn error_at(&self, offset: usize, cause: impl Into<String>) -> SyntaxError {
        SyntaxError::at(self.text, offset, cause)
    }

    /// Fails if there is text before the latest tag.
    pub(crate) fn expect_no_text(&self) -> Result<(), SyntaxError> {
        if self.characters.bytes().all(is_space) {
            return Ok(());
        }
        let found = excerpt(self.characters.trim());
        Err(self.error(format!("expected an element, found the text '{found}' before this tag")))
    }

    /// Reads to the end of the element just started, and gives its content as it is written.
    pub(crate) fn markup(&mut self) -> Result<&'a str, SyntaxError> {
        let (start, depth) = (self.at, self.open.len());
        while self.open.len() >= depth.max(1) {
            self.next()?;
        }
        Ok(&self.text[start..self.tag.max(start)])
    }

    pub(crate) fn next(&mut self) -> Result<Event<'a>, SyntaxError> {
        self.characters = Cow::Borrowed("");
        // An element's scope outlasts its end tag, since its text is read only then.
        self.scope.leave(self.open.len());
        if std::mem::take(&mut self.is_empty_element) {
            self.open.pop();
            return Ok(Event::End);
        }
        loop {
            let rest = &self.text[self.at..];
            let length = memchr(b'<', rest.as_bytes()).unwrap_or(rest.len());
            if length == rest.len() && !self.open.is_empty() {
                return Err(self.cut_off());
            }
            if length > 0 {
                let piece = self.expand(self.at, self.at + length, Context::Text)?;
                self.append(piece);
            }
            self.at += length;
            self.tag = self.at;
            if self.open.is_empty() {
                self.expect_no_text()?;
            }
            match &rest.as_bytes()[length..] {
                [] if self.has_root => return Ok(Event::Finished),
                [] => return Err(self.error("the file has no root element")),
                [_, b'/', ..] => return self.end_tag(),
                [_, b'?', ..] => _ = self.through(2, "?>")?,
                [_, b'!', ..] => self.declaration()?,
                _ => return self.start_tag(),
            }
        }
    }

    fn append(&mut self, piece: Cow<'a, str>) {
        if self.characters.is_empty() {
            self.characters = piece;
        } else {
            self.characters.to_mut().push_str(&piece);
        }
    }

    fn expand(
        &mut self,
        start: usize,
        end: usize,
        context: Context,
    ) -> Result<Cow<'a, str>, SyntaxError> {
        let expanded = self.entities.expand(&self.text[start..end], context);
        expanded.map_err(|(offset, cause)| self.error_at(start + offset, cause))
    }

    fn cut_off(&self) -> SyntaxError {
        let place =
            self.open.last().map_or("a tag".to_owned(), |name| format!("<{}>", excerpt(name)));
        self.error_at(self.text.len(), format!("the file ends inside {place}; is it cut off?"))
    }

    /// Skips an opener of some length, and gives what lies between it and `closer`.
    fn through(&mut self, opener: usize, closer: &str) -> Result<&'a str, SyntaxError> {
        let rest = &self.text[self.at + opener..];
        let length =
            memmem::find(rest.as_bytes(), closer.as_bytes()).ok_or_else(|| self.cut_off())?;
        self.at += opener + length + closer.len();
        Ok(&rest[..length])
    }

    fn declaration(&mut self) -> Result<(), SyntaxError> {
        let rest = &self.text[self.at..];
        if rest.starts_with("<!--") {
            self.through(4, "-->")?;
        } else if rest.starts_with("<![CDATA[") {
            let piece = self.through(9, "]]>")?;
            self.append(entities::unix_lines(piece));
        } else if rest.starts_with("<!DOCTYPE") && !self.has_root {
            let length = self.entities.read_doctype(rest);
            self.at += length.map_err(|(offset, cause)| self.error_at(self.at + offset, cause))?;
        } else {
            return Err(self.error("expected a comment or CDATA after '<!'"));
        }
        Ok(())
    }
}
