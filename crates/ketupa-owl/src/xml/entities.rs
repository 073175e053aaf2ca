//! Entity declarations and references.

use std::borrow::Cow;

use hashbrown::HashMap;
use memchr::{memchr, memchr2, memchr3};

use super::is_space;
use crate::source::excerpt;
use crate::text::MAX_TEXT;

/// Expansion may add this much to any document, and [`MAX_GROWTH`] times its length besides.
/// Entities in real ontologies abbreviate namespaces, and stay far below.
const FREE_EXPANSION: u64 = 16 << 20;
const MAX_GROWTH: u64 = 8;

/// An offset in the text at hand, and what is wrong there.
type Fault = (usize, String);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Context {
    Text,
    Attribute,
}

pub(super) struct Entities<'a> {
    /// The replacement texts. An external entity has none.
    declared: HashMap<&'a str, Option<Cow<'a, str>>>,
    /// How much replacement text may still be read. Counting what is read rather than what is
    /// produced also stops entities that multiply into nothing.
    allowance: u64,
}

pub(super) fn unix_lines(text: &str) -> Cow<'_, str> {
    if memchr(b'\r', text.as_bytes()).is_none() {
        return Cow::Borrowed(text);
    }
    Cow::Owned(text.replace("\r\n", "\n").replace('\r', "\n"))
}

/// Splits the text after an `&` into the reference's name and the rest.
fn reference(text: &str) -> Result<(&str, &str), String> {
    match text.bytes().position(|byte| matches!(byte, b';' | b'&') || is_space(byte)) {
        Some(end) if text.as_bytes()[end] == b';' => Ok((&text[..end], &text[end + 1..])),
        _ => Err("found a bare '&'; write it as &amp;".to_owned()),
    }
}

fn character(number: &str) -> Result<char, String> {
    let code = number.strip_prefix('x').map_or(number.parse(), |hex| u32::from_str_radix(hex, 16));
    let found = code.ok().and_then(char::from_u32).filter(|&c| c != '\0');
    found.ok_or_else(|| format!("&#{}; is not a character", excerpt(number)))
}

/// Character references in an entity's value are replaced where it is declared.
fn replacement_text(value: &str) -> Result<Cow<'_, str>, String> {
    let Some((first, rest)) = value.split_once("&#") else { return Ok(Cow::Borrowed(value)) };
    let mut text = first.to_owned();
    for piece in rest.split("&#") {
        let (number, rest) = reference(piece)?;
        text.push(character(number)?);
        text.push_str(rest);
    }
    Ok(Cow::Owned(text))
}

impl<'a> Entities<'a> {
    pub(super) fn new(document_length: usize) -> Self {
        let length = document_length as u64;
        let allowance = (FREE_EXPANSION + MAX_GROWTH * length).min(MAX_TEXT.saturating_sub(length));
        Self { declared: HashMap::new(), allowance }
    }

    /// Reads the `<!DOCTYPE …>` that `text` starts with, and gives its length.
    pub(super) fn read_doctype(&mut self, text: &'a str) -> Result<usize, Fault> {
        let cut_off =
            || (text.len(), "the file ends inside its DOCTYPE; is it cut off?".to_owned());
        let past = |from: usize, closer: &str| {
            text[from..].find(closer).map(|at| from + at + closer.len()).ok_or_else(cut_off)
        };
        let (mut at, mut in_subset) = (1, false);
        loop {
            at = match &text.as_bytes()[at..] {
                [] => return Err(cut_off()),
                [b'>', ..] if !in_subset => return Ok(at + 1),
                [b'"' | b'\'', ..] => past(at + 1, &text[at..=at])?,
                [b'<', b'!', b'-', b'-', ..] => past(at + 4, "-->")?,
                [b'<', b'?', ..] => past(at + 2, "?>")?,
                rest if rest.starts_with(b"<!ENTITY") => {
                    self.declare(&text[at + 8..]).map_err(|cause| (at, cause))?;
                    at + 8
                }
                [byte, ..] => {
                    in_subset = (in_subset || *byte == b'[') && *byte != b']';
                    at + 1
                }
            };
        }
    }

    fn declare(&mut self, text: &'a str) -> Result<(), String> {
        let malformed = || "expected a name and a value after <!ENTITY".to_owned();
        let (name, rest) =
            text.trim_start().split_once(char::is_whitespace).ok_or_else(malformed)?;
        let rest = rest.trim_start();
        let value = match rest.chars().next() {
            Some(quote @ ('"' | '\'')) => {
                Some(replacement_text(rest[1..].split_once(quote).ok_or_else(malformed)?.0)?)
            }
            _ => None,
        };
        self.declared.entry(name).or_insert(value);
        Ok(())
    }

    /// Replaces references, and normalises white space as XML asks.
    pub(super) fn expand(&mut self, raw: &'a str, context: Context) -> Result<Cow<'a, str>, Fault> {
        let bytes = raw.as_bytes();
        let is_plain = match context {
            Context::Text => memchr2(b'&', b'\r', bytes).is_none(),
            Context::Attribute => {
                memchr3(b'&', b'\n', b'\t', bytes).is_none() && memchr(b'\r', bytes).is_none()
            }
        };
        if is_plain {
            return Ok(Cow::Borrowed(raw));
        }
        let mut out = String::with_capacity(raw.len() + 48);
        // What is left of the raw text, and of each entity that is being replaced.
        let mut pending = vec![raw];
        let mut offset = 0;
        while let Some(text) = pending.pop() {
            let plain = memchr(b'&', text.as_bytes()).unwrap_or(text.len());
            let piece = unix_lines(&text[..plain]);
            if context == Context::Attribute && memchr2(b'\n', b'\t', piece.as_bytes()).is_some() {
                out.push_str(&piece.replace(['\n', '\t'], " "));
            } else {
                out.push_str(&piece);
            }
            if plain == text.len() {
                continue;
            }
            if pending.is_empty() {
                offset = raw.len() - text.len() + plain;
            }
            let (name, rest) = reference(&text[plain + 1..]).map_err(|cause| (offset, cause))?;
            pending.push(rest);
            match name {
                "amp" => out.push('&'),
                "lt" => out.push('<'),
                "gt" => out.push('>'),
                "quot" => out.push('"'),
                "apos" => out.push('\''),
                _ if name.starts_with('#') => {
                    out.push(character(&name[1..]).map_err(|cause| (offset, cause))?);
                }
                _ => {
                    let fault = |why| (offset, format!("the entity &{}; {why}", excerpt(name)));
                    let value = self.declared.get(name).ok_or_else(|| fault("is not declared"))?;
                    let value = value
                        .as_ref()
                        .ok_or_else(|| fault("is external, and those are never read"))?;
                    if pending.len() > self.declared.len() {
                        return Err(fault("refers to itself"));
                    }
                    if value.contains('<') {
                        return Err(fault("holds markup, which is not supported"));
                    }
                    self.allowance = (self.allowance.checked_sub(value.len() as u64))
                        .ok_or_else(|| fault("passes the limit on entity expansion"))?;
                    pending.push(value);
                }
            }
        }
        Ok(Cow::Owned(out))
    }
}
