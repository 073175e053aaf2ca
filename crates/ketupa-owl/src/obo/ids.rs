//! From OBO identifiers to IRIs.

use std::borrow::Cow;
use std::fmt::Write;

use hashbrown::HashMap;
use ketupa_dag::vocabulary::{OBO, OWL, RDF, RDFS, XSD};
use ketupa_dag::{Dag, Keep, NameId};

use super::clause::{Parsed, Stanzas};

/// What the `[Typedef]` stanzas of a relation say about how to read its uses.
#[derive(Default)]
pub(super) struct Relation<'a> {
    /// The cross-reference that an identifier without a prefix is short for.
    pub(super) expansion: Option<Cow<'a, str>>,
    pub(super) is_metadata: bool,
    pub(super) is_class_level: bool,
}

pub(super) struct Ids<'a> {
    /// What an identifier without a prefix is appended to.
    pub(super) unprefixed: String,
    pub(super) spaces: HashMap<Cow<'a, str>, Cow<'a, str>>,
    relations: HashMap<Cow<'a, str>, Relation<'a>>,
    buffer: String,
}

impl<'a> Ids<'a> {
    /// Looks ahead at the `[Typedef]` stanzas, which usually come last.
    pub(super) fn new(text: &'a str) -> Parsed<Self> {
        let mut relations: HashMap<_, Relation> = HashMap::new();
        let mut clauses = Vec::new();
        for at in memchr::memmem::find_iter(text.as_bytes(), "[Typedef]") {
            let before = text[..at].trim_end_matches([' ', '\t']);
            if !before.is_empty() && !before.ends_with('\n') {
                continue;
            }
            let mut stanzas = Stanzas::new(text, at, Keep::Everything);
            stanzas.read(&mut clauses)?;
            stanzas.read(&mut clauses)?;
            let Some(mut id) = clauses.iter().copied().find(|clause| clause.tag == "id") else {
                continue;
            };
            let id = id.id()?;
            let relation = relations.entry(id.clone()).or_default();
            for clause in &mut clauses {
                match clause.tag {
                    "is_metadata_tag" => relation.is_metadata |= clause.boolean()?,
                    "is_class_level" => relation.is_class_level |= clause.boolean()?,
                    "xref" if !id.contains(':') => {
                        let xref = clause.xref().id;
                        let is_preferred = xref.starts_with("RO") || xref.starts_with("BFO");
                        if xref != id && (relation.expansion.is_none() || is_preferred) {
                            relation.expansion = Some(xref);
                        }
                    }
                    _ => {}
                }
            }
        }
        let standard = [("owl", OWL), ("rdf", RDF), ("rdfs", RDFS), ("xsd", XSD)];
        let spaces = standard.map(|(prefix, iri)| (prefix.into(), iri.into())).into();
        Ok(Self { unprefixed: format!("{OBO}TEMP#"), spaces, relations, buffer: String::new() })
    }

    pub(super) fn relation(&self, id: &str) -> Option<&Relation<'a>> {
        self.relations.get(id)
    }

    pub(super) fn name(&mut self, dag: &mut Dag, id: &str) -> NameId {
        let split = |id: &str| id.bytes().position(|byte| byte == b':');
        let relation = split(id).is_none().then(|| self.relations.get(id)).flatten();
        let id = relation.and_then(|relation| relation.expansion.as_deref()).unwrap_or(id);
        let iri = &mut self.buffer;
        iri.clear();
        let local = match split(id).map(|colon| (&id[..colon], &id[colon + 1..])) {
            Some(("http" | "https" | "ftp" | "urn" | "file", _)) => return dag.name(id),
            Some((prefix, local)) => {
                if let Some(space) = self.spaces.get(prefix) {
                    iri.extend([space, local]);
                    return dag.name(iri);
                }
                iri.extend([
                    OBO,
                    prefix,
                    if local.bytes().any(|byte| byte == b'_') { "_#" } else { "_" },
                ]);
                local
            }
            None => {
                iri.push_str(&self.unprefixed);
                id
            }
        };
        let is_safe =
            |byte: u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-' | b'.' | b'*');
        if local.bytes().all(is_safe) {
            iri.push_str(local);
        } else {
            for byte in local.bytes() {
                _ = if is_safe(byte) {
                    iri.write_char(byte.into())
                } else {
                    write!(iri, "%{byte:02X}")
                };
            }
        }
        dag.name(iri)
    }
}
