//! What every reader needs to say where things stand in a text.

use ketupa_dag::{Dag, FileId, MAX_CARDINALITY, NameId, vocabulary};
use ketupa_syntax::iri;

/// Turns offsets into line numbers, in time proportional to the distance between requests.
pub(crate) struct Lines<'a> {
    text: &'a [u8],
    offset: usize,
    breaks: usize,
}

impl<'a> Lines<'a> {
    pub(crate) fn new(text: &'a str) -> Self {
        Self { text: text.as_bytes(), offset: 0, breaks: 0 }
    }

    pub(crate) fn at(&mut self, offset: usize) -> u32 {
        let count = |text| memchr::memchr_iter(b'\n', text).count();
        if offset >= self.offset {
            self.breaks += count(&self.text[self.offset..offset]);
        } else {
            self.breaks -= count(&self.text[offset..self.offset]);
        }
        self.offset = offset;
        u32::try_from(self.breaks + 1).unwrap_or(u32::MAX)
    }
}

/// What a reader has to say about a document that it could read, each with its line.
pub(crate) type Warnings = Vec<(u32, String)>;

/// The start of some input, short enough to quote in a message.
pub(crate) fn excerpt(text: &str) -> String {
    let mut shown: String = text.chars().take(120).filter(|c| !c.is_control()).collect();
    if text.chars().nth(120).is_some() {
        shown.push('…');
    }
    shown
}

/// The name of an anonymous individual. Labels are local to their document.
pub(crate) fn anonymous(dag: &mut Dag, file: FileId, label: &str) -> NameId {
    let label = label.strip_prefix("_:").unwrap_or(label);
    match file.index() {
        0 => dag.name(&format!("_:{label}")),
        file => dag.name(&format!("_:{label}^{file}")),
    }
}

pub(crate) fn cardinality(text: &str) -> Result<u64, String> {
    let number = text.trim().parse().ok().filter(|&number| number <= MAX_CARDINALITY);
    number.ok_or_else(|| {
        format!("expected a cardinality from 0 to {MAX_CARDINALITY}, found '{}'", excerpt(text))
    })
}

/// Interns an IRI reference, resolved against a base.
pub(crate) fn resolved(dag: &mut Dag, base: &str, reference: &str) -> NameId {
    if iri::is_absolute(reference) {
        return dag.name(reference);
    }
    dag.name(&iri::resolve(base, reference))
}

/// Whether this is a datatype that XML writers give to text whose language is in `xml:lang`.
pub(crate) fn is_tagged(dag: &Dag, datatype: NameId) -> bool {
    datatype == vocabulary::PLAIN_LITERAL
        || dag[datatype].strip_prefix(vocabulary::RDF) == Some("langString")
}

/// Refuses a name with a space from outside ASCII, as text pasted from a web page has. It would
/// look like the name without it, and be another.
pub(crate) fn check_spaces(name: &str) -> Result<(), String> {
    match (!name.is_ascii()).then(|| name.chars().find(|c| c.is_whitespace())).flatten() {
        Some(space) => {
            Err(format!("found the special space U+{:04X}; use a plain one", u32::from(space)))
        }
        None => Ok(()),
    }
}
