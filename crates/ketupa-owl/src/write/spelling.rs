//! Prefixes, blank node labels and escapes that several formats share.

use std::borrow::Cow;
use std::io;

use hashbrown::{HashMap, HashSet};
use ketupa_dag::vocabulary::{OWL, RDF, RDFS, XSD};
use ketupa_dag::{Dag, Header, NameId};

use super::inexpressible;
use crate::source::excerpt;
use crate::xml::XML;

pub(super) fn is_name_start(c: char) -> bool {
    c.is_ascii_alphabetic() || c == '_' || (c.is_alphabetic() && c >= 'À')
}

pub(super) fn is_name_character(c: char) -> bool {
    is_name_start(c) || c.is_ascii_digit() || c == '-'
}

/// Whether both XML and Turtle take this as a name.
pub(super) fn is_name(text: &str) -> bool {
    text.starts_with(is_name_start) && text.chars().all(is_name_character)
}

/// Starts a line. Indentation stops growing, or deep expressions would take quadratic space.
pub(super) fn new_line(out: &mut String, depth: usize) {
    out.push('\n');
    out.extend(std::iter::repeat_n("    ", depth.min(12)));
}

/// Appends text as XML character data, or as an attribute's value without its quotes.
pub(super) fn push_xml(out: &mut String, text: &str, is_attribute: bool) -> io::Result<()> {
    let mut from = 0;
    for (at, byte) in text.bytes().enumerate().filter(|entry| entry.1 <= b'>' || entry.1 == 0xef) {
        let escape = match byte {
            b'&' => "&amp;",
            b'<' => "&lt;",
            b'>' => "&gt;",
            b'\r' => "&#13;",
            b'"' if is_attribute => "&quot;",
            b'\n' if is_attribute => "&#10;",
            b'\t' if is_attribute => "&#9;",
            b'\n' | b'\t' | b' '..=b'=' => continue,
            0xef if !text[at..].starts_with(['\u{fffe}', '\u{ffff}']) => continue,
            _ => {
                let code = text[at..].chars().next().map_or(0, u32::from);
                let cause = format!(
                    "XML cannot hold the character U+{code:04X} in '{}'; write Turtle or functional syntax",
                    excerpt(text)
                );
                return Err(inexpressible(cause));
            }
        };
        out.extend([&text[from..at], escape]);
        from = at + 1;
    }
    out.push_str(&text[from..]);
    Ok(())
}

pub(super) fn push_attribute(out: &mut String, name: &str, value: &str) -> io::Result<()> {
    out.extend([" ", name, "=\""]);
    push_xml(out, value, true)?;
    out.push('"');
    Ok(())
}

/// The prefixes that a document declares.
#[derive(Default)]
pub(super) struct Prefixes {
    all: Vec<(String, String)>,
    names: HashSet<String>,
    /// The position of the first prefix of each namespace.
    by_namespace: HashMap<String, usize>,
}

impl Prefixes {
    /// The header's, as far as every format can spell them. The standard ones keep their meaning.
    pub(super) fn of(header: &Header) -> Self {
        let mut prefixes = Self::default();
        for (name, namespace) in [("owl", OWL), ("rdf", RDF), ("rdfs", RDFS), ("xsd", XSD)] {
            prefixes.add(name, namespace);
        }
        for (name, namespace) in &header.prefixes {
            let is_fit = name.is_empty() || (is_name(name) && !name.starts_with('_'));
            let is_reserved = matches!(name.as_str(), "xml" | "xmlns") || namespace == XML;
            if is_fit && !is_reserved && !namespace.is_empty() {
                prefixes.add(name, namespace);
            }
        }
        prefixes
    }

    fn add(&mut self, name: &str, namespace: &str) {
        if self.names.insert(name.to_owned()) {
            self.by_namespace.entry_ref(namespace).or_insert(self.all.len());
            self.all.push((name.to_owned(), namespace.to_owned()));
        }
    }

    /// Makes sure that a namespace has a prefix, named after it if that name is free.
    pub(super) fn cover(&mut self, namespace: &str) {
        let last = namespace.trim_end_matches(['#', '/']).rsplit('/').next();
        let hint = last
            .filter(|last| last.is_ascii() && is_name(last) && !last.starts_with(['_', 'x', 'X']));
        let (mut name, mut number) = (hint.unwrap_or("ns").to_owned(), self.all.len());
        while self.find(namespace).is_none() {
            self.add(&name, namespace);
            (name, number) = (format!("ns{number}"), number + 1);
        }
    }

    pub(super) fn find(&self, namespace: &str) -> Option<&str> {
        self.by_namespace.get(namespace).map(|&at| self.all[at].0.as_str())
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.all.iter().map(|(name, namespace)| (name.as_str(), namespace.as_str()))
    }

    /// A prefix and a plain local part that spell an IRI.
    pub(super) fn shorten<'i>(&self, iri: &'i str) -> Option<(&str, &'i str)> {
        let start = iri.trim_end_matches(is_name_character).len();
        // OBO's prefixes end inside the last segment, as in `…/GO_`.
        let inner = iri[start..].find('_').map(|at| start + at + 1);
        let mut splits = inner.into_iter().chain([start]).map(|at| iri.split_at(at));
        splits.find_map(|(namespace, local)| {
            Some((self.find(namespace)?, local))
                .filter(|_| !local.is_empty() && !local.starts_with('-'))
        })
    }
}

/// Labels for blank nodes, which never clash with those of the anonymous individuals.
pub(super) struct Labels<'a> {
    dag: &'a Dag,
    stem: String,
}

impl<'a> Labels<'a> {
    pub(super) fn new(dag: &'a Dag) -> Self {
        let names = (0..dag.name_count()).map(|at| &dag[NameId::new(at)]);
        let taken = names.filter_map(|name| name.strip_prefix("_:genid"));
        let run = taken.map(|rest| rest.len() - rest.trim_start_matches('x').len() + 1).max();
        Self { dag, stem: format!("genid{}", "x".repeat(run.unwrap_or(0))) }
    }

    pub(super) fn numbered(&self, number: usize) -> String {
        format!("{}{number}", self.stem)
    }

    pub(super) fn individual(&self, name: NameId) -> Cow<'a, str> {
        match self.dag[name].strip_prefix("_:").filter(|label| is_name(label)) {
            Some(label) => Cow::Borrowed(label),
            None => Cow::Owned(format!("{}i{}", self.stem, name.index())),
        }
    }
}
