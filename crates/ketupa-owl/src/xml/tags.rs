//! Start tags, end tags and their attributes.

use ketupa_syntax::SyntaxError;

use super::entities::Context;
use super::{Attribute, Event, Name, Reader, is_space};
use crate::source::excerpt;

impl<'a> Reader<'a> {
    /// The next byte that is not white space.
    fn peek(&mut self) -> Result<u8, SyntaxError> {
        while let Some(&byte) = self.text.as_bytes().get(self.at) {
            if !is_space(byte) {
                return Ok(byte);
            }
            self.at += 1;
        }
        Err(self.cut_off())
    }

    fn expect(&mut self, byte: u8) -> Result<(), SyntaxError> {
        if self.peek()? != byte {
            return Err(self.error_at(self.at, format!("expected '{}'", char::from(byte))));
        }
        self.at += 1;
        Ok(())
    }

    /// A name whose namespace is yet to be looked up.
    fn name(&mut self) -> Result<Name<'a>, SyntaxError> {
        let rest = &self.text[self.at..];
        let mut local = 0;
        for (at, byte) in rest.bytes().enumerate() {
            if byte > b'>' {
                continue;
            }
            match byte {
                b':' if local == 0 => local = at + 1,
                b'0'..=b':' | b'-' | b'.' => {}
                _ if at == 0 => return Err(self.error_at(self.at, "expected a name")),
                _ => {
                    self.at += at;
                    return Ok(Name { written: &rest[..at], local: &rest[local..at], space: 0 });
                }
            }
        }
        Err(self.cut_off())
    }

    pub(super) fn end_tag(&mut self) -> Result<Event<'a>, SyntaxError> {
        self.at += 2;
        let found = self.name()?.written;
        self.expect(b'>')?;
        match self.open.pop() {
            Some(open) if open == found => Ok(Event::End),
            Some(open) => Err(self.error(format!(
                "expected </{}>, found </{}>",
                excerpt(open),
                excerpt(found)
            ))),
            None => Err(self.error(format!("</{}> closes nothing", excerpt(found)))),
        }
    }

    pub(super) fn start_tag(&mut self) -> Result<Event<'a>, SyntaxError> {
        if self.open.is_empty() && std::mem::replace(&mut self.has_root, true) {
            return Err(self.error("expected the end of the file, found a second root element"));
        }
        self.at += 1;
        let mut name = self.name()?;
        self.open.push(name.written);
        self.attributes.clear();
        while !matches!(self.peek()?, b'>' | b'/') {
            self.read_attribute()?;
        }
        self.is_empty_element = self.peek()? == b'/';
        self.at += usize::from(self.is_empty_element);
        self.expect(b'>')?;
        name.space = self.space_of(name)?;
        for at in 0..self.attributes.len() {
            let name = self.attributes[at].name;
            if name.local.len() < name.written.len() {
                self.attributes[at].name.space = self.space_of(name)?;
            }
        }
        if self.attributes.len() > 1 {
            let mut names: Vec<_> = self.attributes.iter().map(|each| each.name.written).collect();
            names.sort_unstable();
            if let Some(pair) = names.windows(2).find(|pair| pair[0] == pair[1]) {
                return Err(
                    self.error(format!("the attribute {} is given twice", excerpt(pair[0])))
                );
            }
        }
        Ok(Event::Start(name))
    }

    fn space_of(&self, name: Name<'_>) -> Result<usize, SyntaxError> {
        let prefix = &name.written[..(name.written.len() - name.local.len()).saturating_sub(1)];
        let undeclared = || self.error(format!("the prefix '{}' is not declared", excerpt(prefix)));
        self.scope.find(prefix).ok_or_else(undeclared)
    }

    fn read_attribute(&mut self) -> Result<(), SyntaxError> {
        let name = self.name()?;
        self.expect(b'=')?;
        let quote = self.peek()?;
        if !matches!(quote, b'"' | b'\'') {
            return Err(self.error_at(self.at, "expected a value in quotes"));
        }
        let start = self.at + 1;
        let length = memchr::memchr2(quote, b'<', &self.text.as_bytes()[start..]);
        let end = start + length.ok_or_else(|| self.cut_off())?;
        if self.text.as_bytes()[end] == b'<' {
            return Err(self.error_at(end, "found '<' in a value; is its closing quote missing?"));
        }
        self.at = end + 1;
        let (value, depth) = (self.expand(start, end, Context::Attribute)?, self.open.len());
        match name.written {
            "xmlns" => self.scope.bind(depth, "", &value),
            "xml:base" => self.scope.set_base(depth, &value),
            "xml:lang" => self.scope.set_language(depth, value),
            written if written.starts_with("xmlns:") => self.scope.bind(depth, name.local, &value),
            written if written.starts_with("xml:") => {}
            _ => self.attributes.push(Attribute { name, value }),
        }
        Ok(())
    }
}
