//! What written names stand for.

use std::fmt::Write;

use hashbrown::HashMap;
use ketupa_dag::vocabulary::{LABEL, OWL, RDF, RDFS, XSD};
use ketupa_dag::{
    AnnotationValue, EntityKind, FileId, Individual, Keep, Literal, LiteralId, NameId, Ontology,
};

use crate::iri;
use crate::kinds::KindSet;
use crate::scanner::{Delimiters, Name, Parsed, Scanner, Suffix, unescape};
use crate::spelling::excerpt;

/// The prefixes that need no declaration.
pub(crate) const STANDARD_PREFIXES: [(&str, &str); 5] = [
    ("owl", OWL),
    ("rdf", RDF),
    ("rdfs", RDFS),
    ("xsd", XSD),
    ("xml", "http://www.w3.org/XML/1998/namespace"),
];

/// Gives names their meaning: by prefixes in a document, and by a loaded ontology in a query.
pub(crate) trait Scope {
    /// The name meant where an entity of `kind` is expected, or why there is none.
    fn resolve(
        &mut self,
        ontology: &mut Ontology,
        name: Name<'_>,
        kind: Option<EntityKind>,
    ) -> Result<NameId, String>;

    /// The kinds that a name may have, where the syntax leaves them open. Nothing is interned.
    fn kinds(&mut self, _: &Ontology, _: Name<'_>) -> KindSet {
        KindSet::default()
    }

    /// Whether a name stands for `rdfs:label`. Nothing is interned.
    fn is_label(&mut self, _: &Ontology, _: Name<'_>) -> bool {
        false
    }

    /// The blank node with this label, which starts with `_:`.
    fn blank(&mut self, ontology: &mut Ontology, label: &str) -> NameId;
}

/// The prefixes and base of one document.
pub(crate) struct Document<'a> {
    base: Option<&'a str>,
    file: FileId,
    prefixes: HashMap<String, String>,
    buffer: String,
}

impl<'a> Document<'a> {
    pub(crate) fn new(base: Option<&'a str>, file: FileId) -> Self {
        let prefixes = STANDARD_PREFIXES.map(|(name, iri)| (name.into(), iri.into())).into();
        Self { base, file, prefixes, buffer: String::new() }
    }

    pub(crate) fn file(&self) -> FileId {
        self.file
    }

    pub(crate) fn declare(&mut self, ontology: &mut Ontology, prefix: &str, namespace: &str) {
        let namespace = self.absolute(namespace).to_owned();
        let listed = &mut ontology.file_mut(self.file).prefixes;
        if self.prefixes.insert(prefix.to_owned(), namespace.clone()).is_some()
            && let Some(entry) = listed.iter_mut().rfind(|entry| entry.0 == prefix)
        {
            entry.1 = namespace;
        } else {
            listed.push((prefix.to_owned(), namespace));
        }
    }

    #[inline]
    fn absolute<'s>(&'s mut self, reference: &'s str) -> &'s str {
        match self.base {
            Some(base) if !reference.starts_with("http:") && !iri::is_absolute(reference) => {
                self.buffer = iri::resolve(base, reference);
                &self.buffer
            }
            _ => reference,
        }
    }

    pub(crate) fn has_prefix(&self, prefix: &str) -> bool {
        self.prefixes.contains_key(prefix)
    }

    /// The full IRI, without interning it.
    #[inline]
    pub(crate) fn expand<'s>(&'s mut self, name: Name<'s>) -> Result<&'s str, String> {
        let word = match name {
            Name::Iri(reference) => return Ok(self.absolute(reference)),
            Name::Word(word) => word,
            Name::Quoted(label) => {
                return Err(format!("expected an IRI, found the label '{}'", excerpt(label)));
            }
        };
        let Some(colon) = word.bytes().position(|byte| byte == b':') else {
            return Err(format!("expected an IRI or a prefixed name, found '{}'", excerpt(word)));
        };
        let (prefix, local) = (&word[..colon], &word[colon + 1..]);
        let Some(namespace) = self.prefixes.get(prefix) else {
            return Err(format!("the prefix '{}:' is not declared", excerpt(prefix)));
        };
        self.buffer.clear();
        self.buffer.push_str(namespace);
        self.buffer.push_str(local);
        Ok(&self.buffer)
    }
}

impl Scope for Document<'_> {
    #[inline]
    fn resolve(
        &mut self,
        ontology: &mut Ontology,
        name: Name<'_>,
        _: Option<EntityKind>,
    ) -> Result<NameId, String> {
        Ok(ontology.dag_mut().name(self.expand(name)?))
    }

    fn is_label(&mut self, ontology: &Ontology, name: Name<'_>) -> bool {
        self.expand(name).is_ok_and(|iri| *iri == ontology.dag()[LABEL])
    }

    /// The root's labels stay as they are. An import's get a suffix that no word can hold.
    fn blank(&mut self, ontology: &mut Ontology, label: &str) -> NameId {
        label.clone_into(&mut self.buffer);
        if self.file.index() > 0 {
            _ = write!(self.buffer, "^{}", self.file.index());
        }
        ontology.dag_mut().name(&self.buffer)
    }
}

/// Reads names and literals into an ontology.
pub(crate) struct Terms<'a, S> {
    pub(crate) scanner: Scanner<'a>,
    pub(crate) ontology: &'a mut Ontology,
    pub(crate) scope: S,
}

impl<'a, S: Scope> Terms<'a, S> {
    pub(crate) fn new(
        text: &'a str,
        delimiters: &'static Delimiters,
        ontology: &'a mut Ontology,
        scope: S,
    ) -> Self {
        Self { scanner: Scanner::new(text, delimiters), ontology, scope }
    }

    #[inline]
    pub(crate) fn name(&mut self, kind: Option<EntityKind>, what: &str) -> Parsed<NameId> {
        let start = self.scanner.offset();
        let name = self.scanner.name(what)?;
        self.resolve(start, name, kind)
    }

    #[inline]
    fn resolve(&mut self, start: usize, name: Name, kind: Option<EntityKind>) -> Parsed<NameId> {
        let resolved = self.scope.resolve(self.ontology, name, kind);
        resolved.map_err(|cause| self.scanner.error_at(start, cause))
    }

    #[inline]
    pub(crate) fn entity(&mut self, kind: EntityKind) -> Parsed<NameId> {
        self.name(Some(kind), describe(kind))
    }

    pub(crate) fn iri(&mut self) -> Parsed<NameId> {
        self.name(None, "an IRI")
    }

    fn blank(&mut self) -> Option<NameId> {
        let label = self.scanner.rest().starts_with(b"_:").then(|| self.scanner.word())?;
        self.scanner.advance(label.len());
        Some(self.scope.blank(self.ontology, label))
    }

    pub(crate) fn individual(&mut self) -> Parsed<Individual> {
        match self.blank() {
            Some(label) => Ok(Individual::Anonymous(label)),
            None => self.entity(EntityKind::Individual).map(Individual::Named),
        }
    }

    pub(crate) fn literal(&mut self) -> Parsed<LiteralId> {
        let (raw, suffix) = self.scanner.literal()?;
        self.intern_literal(raw, suffix)
    }

    pub(crate) fn intern_literal(&mut self, raw: &str, suffix: Suffix) -> Parsed<LiteralId> {
        let text = unescape(raw, '"');
        let literal = match suffix {
            Suffix::Language(tag) => Literal::tagged(&text, tag),
            Suffix::Datatype(start, name) => {
                Literal::typed(&text, self.resolve(start, name, Some(EntityKind::Datatype))?)
            }
        };
        Ok(self.ontology.dag_mut().literal(literal))
    }

    /// An IRI or an anonymous individual.
    pub(crate) fn annotation_subject(&mut self) -> Parsed<AnnotationValue> {
        match self.blank() {
            Some(label) => Ok(AnnotationValue::Anonymous(label)),
            None => self.iri().map(AnnotationValue::Iri),
        }
    }

    pub(crate) fn annotation_value(&mut self) -> Parsed<AnnotationValue> {
        match self.scanner.peek() {
            Some(b'"') => self.literal().map(AnnotationValue::Literal),
            _ => self.annotation_subject(),
        }
    }

    /// Whether an assertion of the annotation property that comes is to be kept.
    pub(crate) fn keeps_assertion(&mut self, keep: Keep) -> bool {
        let mut ahead = self.scanner;
        keep == Keep::Everything
            || keep == Keep::Labels
                && ahead.name("").is_ok_and(|name| self.scope.is_label(self.ontology, name))
    }

    /// Moves past a name or a literal without interning it.
    pub(crate) fn skip_term(&mut self) -> Parsed<()> {
        match self.scanner.peek() {
            Some(b'"') => self.scanner.literal().map(drop),
            _ => self.scanner.name("an IRI or a literal").map(drop),
        }
    }
}

/// A kind as messages name it.
pub(crate) const fn describe(kind: EntityKind) -> &'static str {
    match kind {
        EntityKind::Class => "a class",
        EntityKind::Role => "an object property",
        EntityKind::DataProperty => "a data property",
        EntityKind::AnnotationProperty => "an annotation property",
        EntityKind::Individual => "an individual",
        EntityKind::Datatype => "a datatype",
    }
}
