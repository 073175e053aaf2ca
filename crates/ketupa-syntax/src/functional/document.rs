//! Reads a whole document.

use ketupa_dag::{FileId, Keep, Ontology, Place};

use super::Parser;
use crate::SyntaxError;
use crate::scanner::Parsed;
use crate::scope::Document;

/// Reads a document into `ontology` as its `file`. Relative IRIs are resolved against `base`.
///
/// Annotations that the ontology does not [keep](Ontology::keep) are skipped.
///
/// # Errors
/// At the first fault. The ontology then holds the axioms before it, and should be discarded.
pub fn read(
    text: &str,
    base: Option<&str>,
    ontology: &mut Ontology,
    file: FileId,
) -> Result<(), SyntaxError> {
    let mut parser = Parser::new(text, ontology, Document::new(base, file));
    parser.header()?;
    while !parser.terms.scanner.eat(b')') {
        parser.statement()?;
    }
    parser.terms.scanner.expect_end()
}

impl Parser<'_, Document<'_>> {
    fn header(&mut self) -> Parsed<()> {
        while self.terms.scanner.open("Prefix") {
            let scanner = &mut self.terms.scanner;
            let Some((prefix, _)) = scanner.word().split_once(':') else {
                return Err(scanner.expected("a prefix name that ends in ':'"));
            };
            scanner.advance(prefix.len() + 1);
            scanner.expect(b'=')?;
            let namespace = scanner.iri()?;
            self.terms.scope.declare(self.terms.ontology, prefix, namespace);
            self.close()?;
        }
        if !self.terms.scanner.open("Ontology") {
            return Err(self.terms.scanner.expected("'Prefix(' or 'Ontology('"));
        }
        let mut optional_iri = || {
            let scanner = &self.terms.scanner;
            let is_name = scanner.peek() == Some(b'<') || scanner.word().contains(':');
            is_name.then(|| self.terms.iri()).transpose()
        };
        let (iri, version) = (optional_iri()?, optional_iri()?);
        let header = self.terms.ontology.file_mut(self.terms.scope.file());
        (header.iri, header.version) = (iri, version);
        Ok(())
    }

    /// An axiom, an import or annotations of the ontology, which real files have in any order.
    fn statement(&mut self) -> Parsed<()> {
        let (start, file) = (self.terms.scanner, self.terms.scope.file());
        let place = Place::new(file, start.line());
        let keeps_all = self.terms.ontology.keep() == Keep::Everything;
        if start.peek().is_none() {
            return Err(start.error("the text ends before the ')' that closes the ontology"));
        }
        let keyword = self.keyword("an axiom")?;
        if keyword == "Annotation" {
            self.terms.scanner = start;
            let notes = self.annotations(keeps_all)?;
            self.terms.ontology.file_mut(file).annotations.extend(notes);
            return Ok(());
        }
        if keyword == "Import" {
            let import = self.terms.iri()?;
            self.terms.ontology.file_mut(file).imports.push((import, place));
            return self.close();
        }
        let notes = self.annotations(keeps_all)?;
        let skipped_terms = match keyword {
            _ if keeps_all => 0,
            "AnnotationAssertion" if !self.terms.keeps_assertion(self.terms.ontology.keep()) => 3,
            "SubAnnotationPropertyOf" | "AnnotationPropertyDomain" | "AnnotationPropertyRange" => 2,
            _ => 0,
        };
        if skipped_terms > 0 {
            (0..skipped_terms).try_for_each(|_| self.terms.skip_term())?;
            return self.close();
        }
        let axiom = self.operands(keyword, &start)?;
        self.terms.ontology.add_annotated(axiom, place, notes);
        Ok(())
    }
}
