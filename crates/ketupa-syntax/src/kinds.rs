//! Which kinds of entity each name stands for.

use ketupa_dag::vocabulary::{self, OWL, RDF, RDFS, XSD};
use ketupa_dag::{DataRangeId, EntityKind, NameId, Ontology, Part};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct KindSet(u8);

impl KindSet {
    pub(crate) fn of(kind: EntityKind) -> Self {
        Self(1 << kind as u8)
    }

    /// The kind that OWL itself gives an IRI.
    pub(crate) fn built_in(iri: &str) -> Self {
        let Some((namespace, local)) = iri.find('#').map(|hash| iri.split_at(hash + 1)) else {
            return Self::default();
        };
        Self::of(match (namespace, local) {
            (OWL, "Thing" | "Nothing") => EntityKind::Class,
            (OWL, "topObjectProperty" | "bottomObjectProperty") => EntityKind::Role,
            (OWL, "topDataProperty" | "bottomDataProperty") => EntityKind::DataProperty,
            (XSD, _)
            | (OWL, "real" | "rational")
            | (RDFS, "Literal")
            | (RDF, "PlainLiteral" | "XMLLiteral" | "langString") => EntityKind::Datatype,
            (RDFS, "label" | "comment" | "seeAlso" | "isDefinedBy")
            | (OWL, "deprecated" | "versionInfo" | "priorVersion")
            | (OWL, "backwardCompatibleWith" | "incompatibleWith") => {
                EntityKind::AnnotationProperty
            }
            _ => return Self::default(),
        })
    }

    pub(crate) fn has(self, kind: EntityKind) -> bool {
        self.0 & Self::of(kind).0 != 0
    }

    pub(crate) fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub(crate) fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub(crate) fn iter(self) -> impl Iterator<Item = EntityKind> {
        EntityKind::ALL.into_iter().filter(move |&kind| self.has(kind))
    }
}

/// The CURIE of a built-in that may be written as a bare word.
pub(crate) fn built_in_word(word: &str) -> Option<String> {
    let prefix = match word {
        "Thing" | "Nothing" | "real" | "rational" => "owl",
        "topObjectProperty" | "bottomObjectProperty" => "owl",
        "topDataProperty" | "bottomDataProperty" => "owl",
        "integer" | "decimal" | "float" | "double" | "string" | "boolean" | "dateTime" => "xsd",
        "int" | "long" | "short" | "byte" | "anyURI" => "xsd",
        "nonNegativeInteger" | "positiveInteger" | "nonPositiveInteger" | "negativeInteger" => {
            "xsd"
        }
        "Literal" => "rdfs",
        "PlainLiteral" => "rdf",
        _ => return None,
    };
    Some(format!("{prefix}:{word}"))
}

/// The kinds of every name, by declaration or by use.
#[derive(Clone, Debug, Default)]
pub(crate) struct Kinds(Vec<KindSet>);

impl Kinds {
    /// Looks one level into every axiom and expression, which needs no set of those seen.
    pub(crate) fn of(ontology: &Ontology) -> Self {
        let dag = ontology.dag();
        let (mut kinds, mut parts) = (Self::default(), Vec::new());
        let mut mark = |parts: &mut Vec<Part>| {
            while let Some(part) = parts.pop() {
                match part {
                    Part::Entity(kind, name) => kinds.add(name, kind),
                    Part::Concept(_) | Part::DataRange(_) => {}
                    _ => dag.parts(part, parts),
                }
            }
        };
        for (_, axiom) in ontology.axioms() {
            axiom.parts(&mut parts);
            mark(&mut parts);
        }
        let ranges = (0..dag.data_range_count()).map(|at| Part::DataRange(DataRangeId::new(at)));
        for expression in dag.concepts().map(|(id, _)| Part::Concept(id)).chain(ranges) {
            dag.parts(expression, &mut parts);
            mark(&mut parts);
        }
        for name in (0..=vocabulary::PLAIN_LITERAL.index()).map(NameId::new) {
            KindSet::built_in(&dag[name]).iter().for_each(|kind| kinds.add(name, kind));
        }
        kinds
    }

    pub(crate) fn add(&mut self, name: NameId, kind: EntityKind) {
        if self.0.len() <= name.index() {
            self.0.resize(name.index() + 1, KindSet::default());
        }
        self.0[name.index()] = self.get(name).with(KindSet::of(kind));
    }

    pub(crate) fn get(&self, name: NameId) -> KindSet {
        self.0.get(name.index()).copied().unwrap_or_default()
    }

    /// The names that have a kind.
    pub(crate) fn names(&self) -> impl Iterator<Item = NameId> {
        (0..self.0.len()).map(NameId::new).filter(|&name| !self.get(name).is_empty())
    }
}
