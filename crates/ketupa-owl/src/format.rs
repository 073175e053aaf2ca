//! The formats, and how to tell them apart.

use std::fmt;
use std::path::Path;
use std::str::FromStr;

/// A syntax for ontologies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// OWL functional syntax, `ofn`.
    Functional,
    /// OWL/XML, `owx`.
    OwlXml,
    /// RDF/XML, `rdfxml`.
    RdfXml,
    /// Turtle, `ttl`.
    Turtle,
    /// N-Triples, `nt`.
    NTriples,
    /// The OBO flat file format, `obo`. It is read but not written.
    Obo,
    /// Manchester syntax, `omn`.
    Manchester,
    /// KRSS, `krss`. It is read but not written.
    Krss,
}

/// The names and file extensions of each format, its own name first.
const NAMES: [(Format, &[&str]); 8] = [
    (Format::Functional, &["ofn", "functional", "fss", "ofs", "owlf"]),
    (Format::OwlXml, &["owx", "owlxml"]),
    (Format::RdfXml, &["rdfxml", "owl", "rdf", "rdfs", "xml"]),
    (Format::Turtle, &["ttl", "turtle"]),
    (Format::NTriples, &["nt", "ntriples"]),
    (Format::Obo, &["obo"]),
    (Format::Manchester, &["omn", "manchester"]),
    (Format::Krss, &["krss", "tkb"]),
];

/// A name that no [`Format`] has.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("unknown format '{0}': expected ofn, owx, rdfxml, ttl, nt, obo, omn or krss")]
pub struct UnknownFormat(String);

impl FromStr for Format {
    type Err = UnknownFormat;

    fn from_str(name: &str) -> Result<Self, UnknownFormat> {
        let plain = name.to_ascii_lowercase().replace(['-', '_', '/', '.'], "");
        let found = NAMES.iter().find(|(_, names)| names.contains(&plain.as_str()));
        found.map(|entry| entry.0).ok_or_else(|| UnknownFormat(name.to_owned()))
    }
}

impl fmt::Display for Format {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(NAMES.iter().find(|entry| entry.0 == *self).map_or("", |entry| entry.1[0]))
    }
}

impl Format {
    /// The format that a file's extension stands for, looking past `.gz`. `.owl` is RDF/XML.
    pub fn from_extension(path: &Path) -> Option<Self> {
        let name = path.file_name()?.to_string_lossy().to_ascii_lowercase();
        let name = name.strip_suffix(".gz").unwrap_or(&name);
        if name.ends_with(".owl.xml") {
            return Some(Self::OwlXml);
        }
        name.rsplit_once('.')?.1.parse().ok()
    }

    /// The format of a text, judged by how it starts.
    ///
    /// N-Triples is a subset of Turtle, and one reader takes both.
    pub fn detect(text: &str) -> Option<Self> {
        let text = skip_comments(text);
        let word = &text[..text.find(|c| !is_name_character(c)).unwrap_or(text.len())];
        let after = &text[word.len()..];
        let next = skip_comments(after);
        match word {
            "" if text.starts_with('<') => Some(detect_angled(text)),
            "" if text.starts_with('(') || text.starts_with("#|") => Some(Self::Krss),
            "" if ["[Term]", "[Typedef]", "[Instance]"].iter().any(|s| text.starts_with(s)) => {
                Some(Self::Obo)
            }
            "" if text.starts_with(['@', '[', ':']) => Some(Self::Turtle),
            "" => None,
            "Prefix" | "Ontology" if next.starts_with('(') => Some(Self::Functional),
            "_" if after.starts_with(':') => Some(Self::NTriples),
            _ if after.starts_with(':') => Some(if MANCHESTER_KEYWORDS.contains(&word) {
                Self::Manchester
            } else if after[1..].starts_with([' ', '\t']) || OBO_OPENERS.contains(&word) {
                Self::Obo
            } else {
                Self::Turtle
            }),
            _ if ["prefix", "base"].iter().any(|key| word.eq_ignore_ascii_case(key)) => {
                Some(Self::Turtle)
            }
            _ if after.starts_with('(') && word.starts_with(char::is_uppercase) => {
                Some(Self::Functional)
            }
            _ => None,
        }
    }
}

const OBO_OPENERS: [&str; 3] = ["format-version", "data-version", "ontology"];

const MANCHESTER_KEYWORDS: [&str; 11] = [
    "Prefix",
    "Ontology",
    "Import",
    "Class",
    "ObjectProperty",
    "DataProperty",
    "AnnotationProperty",
    "Individual",
    "Datatype",
    "EquivalentClasses",
    "DisjointClasses",
];

fn is_name_character(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '-')
}

/// Skips the line comments of every format: `#`, OBO's `!` and Lisp's `;`.
fn skip_comments(mut text: &str) -> &str {
    loop {
        text = text.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
        if !text.starts_with(['#', '!', ';']) || text.starts_with("#|") {
            return text;
        }
        text = text.find(['\n', '\r']).map_or("", |end| &text[end..]);
    }
}

/// Tells an XML tag from an IRI, and then the two XML formats by their root elements.
fn detect_angled(text: &str) -> Format {
    let tag = &text[..text.find('>').unwrap_or(text.len())];
    let is_xml = tag.starts_with("<?")
        || tag.starts_with("<!")
        || tag.contains(char::is_whitespace)
        || matches!(tag, "<Ontology" | "<Ontology/" | "<rdf:RDF");
    if !is_xml {
        return Format::NTriples;
    }
    if crate::owx::is_root(text) { Format::OwlXml } else { Format::RdfXml }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn formats_are_told_by_content() {
        for (text, format) in [
            ("# note\nPrefix (:=<a:>)", Format::Functional),
            ("Ontology()", Format::Functional),
            ("Prefix: : <a:>", Format::Manchester),
            ("PREFIX : <a:>", Format::Turtle),
            ("@prefix : <a:> .", Format::Turtle),
            ("<a:b> <a:c> <a:d> .", Format::NTriples),
            ("_:b <a:c> <a:d> .", Format::NTriples),
            ("! note\nformat-version: 1.2", Format::Obo),
            ("[Term]\nid: A:1", Format::Obo),
            ("; note\n(define-concept A B)", Format::Krss),
            ("<?xml version='1.0'?><!-- <Ontology> --><rdf:RDF xmlns:rdf='a:'/>", Format::RdfXml),
            ("<Ontology xmlns='http://www.w3.org/2002/07/owl#'/>", Format::OwlXml),
        ] {
            assert_eq!(Format::detect(text), Some(format), "{text}");
        }
        for text in ["", "# note", "{\"graphs\": []}", "plain words"] {
            assert_eq!(Format::detect(text), None);
        }
    }

    #[test]
    fn names_and_extensions() {
        for (format, _) in NAMES {
            assert_eq!(format.to_string().parse(), Ok(format));
        }
        assert_eq!("RDF/XML".parse(), Ok(Format::RdfXml));
        assert_eq!(Format::from_extension(Path::new("a.b.TTL.gz")), Some(Format::Turtle));
        assert_eq!(Format::from_extension(Path::new("ttl")), None);
    }
}
