//! How names and literals are written, so that they read back and stay text.

use std::fmt::Write;

use ketupa_dag::{Dag, Header, LiteralId, NameId, vocabulary};

use crate::scope::STANDARD_PREFIXES;

/// Appends text with its control characters, and those that reorder a line, as escapes.
pub(crate) fn push_visible(out: &mut String, text: &str) {
    for character in text.chars() {
        if character.is_control()
            || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
        {
            out.extend(character.escape_default());
        } else {
            out.push(character);
        }
    }
}

/// The start of a user's text, fit for a message.
pub(crate) fn excerpt(text: &str) -> String {
    let end = text.floor_char_boundary(200);
    let mut shown = String::new();
    push_visible(&mut shown, &text[..end]);
    if end < text.len() { shown + "…" } else { shown }
}

pub(crate) fn push_quoted(out: &mut String, text: &str, quote: u8) {
    out.push(quote.into());
    let mut from = 0;
    for at in memchr::memchr2_iter(quote, b'\\', text.as_bytes()) {
        out.push_str(&text[from..at]);
        out.push('\\');
        from = at;
    }
    out.push_str(&text[from..]);
    out.push(quote.into());
}

/// Appends `<iri>`, percent-encoding what could not be read back.
pub(crate) fn push_iri(out: &mut String, iri: &str) {
    let is_unfit = |byte: u8| byte.is_ascii_control() || byte == b'<' || byte == b'>';
    out.push('<');
    let mut rest = iri;
    while let Some(at) = rest.bytes().position(is_unfit) {
        _ = write!(out, "{}%{:02X}", &rest[..at], rest.as_bytes()[at]);
        rest = &rest[at + 1..];
    }
    out.push_str(rest);
    out.push('>');
}

/// Whether every reader takes this as the part of a name after the colon.
pub(crate) fn is_plain(local: &str) -> bool {
    !local.is_empty()
        && !local.starts_with('-')
        && local.bytes().all(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-'))
}

/// Appends a blank node's label, respelled if need be, and then unlike any other name.
pub(crate) fn push_blank(out: &mut String, dag: &Dag, name: NameId) {
    let whole = &dag[name];
    if whole.strip_prefix("_:").is_some_and(is_plain) {
        return out.push_str(whole);
    }
    let mut label = String::from("_:b");
    for byte in whole.trim_start_matches("_:").bytes() {
        if byte.is_ascii_alphanumeric() {
            label.push(byte.into());
        } else {
            _ = write!(label, "_{byte:02x}");
        }
    }
    while dag.find_name(&label).is_some() {
        label.push('_');
    }
    out.push_str(&label);
}

/// The prefixes that a written document declares and uses. By default there are none.
#[derive(Default)]
pub(crate) struct Prefixes<'a>(Vec<(&'a str, &'a str)>);

impl<'a> Prefixes<'a> {
    /// Those of the headers, then the standard ones. Of two with one name, the first counts.
    pub(crate) fn of(headers: impl IntoIterator<Item = &'a Header>) -> Self {
        let own = headers.into_iter().flat_map(|header| &header.prefixes);
        let is_fit = |name: &str| {
            let in_name = |c: char| c.is_alphanumeric() || matches!(c, '_' | '-' | '.');
            name != "_" && name.chars().all(in_name)
        };
        let mut seen = hashbrown::HashSet::new();
        let all = own.map(|(name, iri)| (name.as_str(), iri.as_str())).chain(STANDARD_PREFIXES);
        Self(all.filter(|(name, _)| is_fit(name) && seen.insert(*name)).collect())
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (&'a str, &'a str)> {
        self.0.iter().copied()
    }

    /// The prefix and local part that spell an IRI most briefly.
    pub(crate) fn shorten<'i>(&self, iri: &'i str) -> Option<(&'a str, &'i str)> {
        self.iter()
            .filter_map(|(name, namespace)| Some((name, iri.strip_prefix(namespace)?)))
            .filter(|(_, local)| is_plain(local))
            .min_by_key(|(_, local)| local.len())
    }

    pub(crate) fn push_name(&self, out: &mut String, iri: &str) {
        match self.shorten(iri) {
            Some((prefix, local)) => out.extend([prefix, ":", local]),
            None => push_iri(out, iri),
        }
    }

    pub(crate) fn push_literal(&self, out: &mut String, dag: &Dag, literal: LiteralId) {
        let literal = &dag[literal];
        push_quoted(out, literal.text(), b'"');
        if let Some(tag) = literal.language() {
            let fit = |c: char| if c.is_ascii_alphanumeric() || c == '_' { c } else { '-' };
            out.push('@');
            out.extend(tag.chars().map(fit));
        } else if literal.datatype() != vocabulary::STRING {
            out.push_str("^^");
            self.push_name(out, &dag[literal.datatype()]);
        }
    }
}
