//! Reads a whole document.

use ketupa_dag::{Axiom, EntityKind, FileId, Keep, NameId, Ontology, Place, vocabulary};

use super::expressions::restriction_keyword;
use super::values::at_comparison;
use super::{Parser, at_boundary, frame_kind};
use crate::SyntaxError;
use crate::kinds::{KindSet, Kinds, built_in_word};
use crate::scanner::{Name, Parsed};
use crate::scope::{Document, Scope};
use crate::spelling::excerpt;

/// Reads a document into `ontology` as its `file`. Relative IRIs are resolved against `base`.
///
/// Whether a property is a data property comes from its frame, wherever that stands, or from what
/// `ontology` holds already, or else from the filler of its restriction.
///
/// # Errors
/// At the first fault. The ontology then holds the axioms before it, and should be discarded.
pub fn read(
    text: &str,
    base: Option<&str>,
    ontology: &mut Ontology,
    file: FileId,
) -> Result<(), SyntaxError> {
    let keep = ontology.keep();
    let scope = Framed { document: Document::new(base, file), kinds: Kinds::of(ontology) };
    let mut parser = Parser::new(text, ontology, scope, keep);
    parser.prefixes()?;
    let body = parser.terms.scanner;
    // The second pass meets any fault of the first, or an earlier one, and says more about it.
    _ = parser.collect_kinds();
    parser.terms.scanner = body;
    parser.header()?;
    while parser.terms.scanner.peek().is_some() {
        parser.frame()?;
        for (axiom, line, notes) in parser.statements.drain(..) {
            if keep == Keep::Everything || !is_about_annotation_properties(&axiom) {
                parser.terms.ontology.add_annotated(axiom, Place::new(file, line), notes);
            }
        }
    }
    Ok(())
}

fn is_about_annotation_properties(axiom: &Axiom) -> bool {
    !axiom.is_logical()
        && !matches!(
            axiom,
            Axiom::Declaration(..) | Axiom::AnnotationAssertion(vocabulary::LABEL, ..)
        )
}

/// The names of a document, with the kinds that its frames give them.
struct Framed<'a> {
    document: Document<'a>,
    kinds: Kinds,
}

impl Framed<'_> {
    /// The prefixed form of a bare word: in the default namespace, unless it is a built-in that
    /// the document does not redefine.
    fn qualify(&mut self, ontology: &Ontology, name: Name) -> Option<String> {
        let Name::Word(word) = name else { return None };
        let own = (!word.contains(':')).then(|| format!(":{word}"))?;
        let built_in = built_in_word(word);
        Some(built_in.filter(|_| self.lookup(ontology, Name::Word(&own)).is_empty()).unwrap_or(own))
    }

    fn lookup(&mut self, ontology: &Ontology, name: Name) -> KindSet {
        let Ok(iri) = self.document.expand(name) else { return KindSet::default() };
        let known = ontology.dag().find_name(iri).map(|name| self.kinds.get(name));
        KindSet::built_in(iri).with(known.unwrap_or_default())
    }
}

impl Scope for Framed<'_> {
    fn resolve(
        &mut self,
        ontology: &mut Ontology,
        name: Name<'_>,
        kind: Option<EntityKind>,
    ) -> Result<NameId, String> {
        let qualified = self.qualify(ontology, name);
        if let Some(word) = qualified.as_deref().and_then(|name| name.strip_prefix(':'))
            && !self.document.has_prefix("")
        {
            return Err(format!("'{}' has no prefix, and 'Prefix: :' is not given", excerpt(word)));
        }
        let name =
            self.document.resolve(ontology, qualified.as_deref().map_or(name, Name::Word), kind)?;
        if let Some(kind) = kind {
            self.kinds.add(name, kind);
        }
        Ok(name)
    }

    fn kinds(&mut self, ontology: &Ontology, name: Name<'_>) -> KindSet {
        let qualified = self.qualify(ontology, name);
        self.lookup(ontology, qualified.as_deref().map_or(name, Name::Word))
    }

    fn is_label(&mut self, ontology: &Ontology, name: Name<'_>) -> bool {
        self.document.is_label(ontology, name)
    }

    fn blank(&mut self, ontology: &mut Ontology, label: &str) -> NameId {
        self.document.blank(ontology, label)
    }
}

impl Parser<'_, Framed<'_>> {
    fn prefixes(&mut self) -> Parsed<()> {
        let scanner = &mut self.terms.scanner;
        if !at_boundary(scanner) || scanner.peek().is_none() {
            return Err(scanner.expected("'Prefix:', 'Ontology:' or a frame"));
        }
        while scanner.eat_word("Prefix:") {
            let Some(prefix) = scanner.word().strip_suffix(':') else {
                return Err(scanner.expected("a prefix name that ends in ':'"));
            };
            scanner.advance(prefix.len() + 1);
            self.terms.scope.document.declare(self.terms.ontology, prefix, scanner.iri()?);
        }
        Ok(())
    }

    /// Notes the subject of every frame, since a name may be used before its frame.
    fn collect_kinds(&mut self) -> Parsed<()> {
        while let Some(first) = self.terms.scanner.peek() {
            let word = self.terms.scanner.word();
            if first == b'"' || first == b'<' && !at_comparison(&self.terms.scanner) {
                self.terms.skip_term()?;
                continue;
            }
            self.terms.scanner.advance(word.len().max(1));
            let Some(kind) = frame_kind(word) else { continue };
            self.annotations_kept_if(false)?;
            let subject = self.terms.scanner;
            let is_name = match subject.word() {
                "" => subject.peek() == Some(b'<'),
                word => !matches!(word, "not" | "inverse") && !word.starts_with("_:"),
            };
            if !is_name || restriction_keyword(subject).is_some() {
                continue;
            }
            let (name, scope) = (self.terms.scanner.name("")?, &mut self.terms.scope);
            let own = match name {
                Name::Word(word) if !word.contains(':') => Some(format!(":{word}")),
                _ => None,
            };
            _ = scope.resolve(
                self.terms.ontology,
                own.as_deref().map_or(name, Name::Word),
                Some(kind),
            );
        }
        Ok(())
    }

    fn header(&mut self) -> Parsed<()> {
        let file = self.terms.scope.document.file();
        if self.terms.scanner.eat_word("Ontology:") {
            let mut optional_iri =
                || (!at_boundary(&self.terms.scanner)).then(|| self.terms.iri()).transpose();
            let (iri, version) = (optional_iri()?, optional_iri()?);
            let header = self.terms.ontology.file_mut(file);
            (header.iri, header.version) = (iri, version);
        }
        loop {
            let place = Place::new(file, self.terms.scanner.line());
            if self.terms.scanner.eat_word("Import:") {
                self.refuse_boundary("an IRI")?;
                let import = self.terms.iri()?;
                self.terms.ontology.file_mut(file).imports.push((import, place));
            } else if self.terms.scanner.word() == "Annotations:" {
                let notes = self.annotations()?;
                self.terms.ontology.file_mut(file).annotations.extend(notes);
            } else {
                return Ok(());
            }
        }
    }
}
