//! Reads properties, literals, facets and annotations.

use ketupa_dag::vocabulary::{self, XSD};
use ketupa_dag::{
    Annotation, AnnotationValue, EntityKind, Individual, Keep, Literal, LiteralId, NameId, Role,
};

use super::{COMMENTED_BREAK, FACETS, Parser, at_boundary};
use crate::scanner::{Parsed, Scanner};
use crate::scope::{Scope, describe};

/// The lexical form and XML Schema datatype of a literal without quotes.
pub(super) fn bare_literal(word: &str) -> Option<(&str, &'static str)> {
    let unsigned = word.strip_prefix(['+', '-']).unwrap_or(word);
    if matches!(word, "true" | "false") {
        return Some((word, "boolean"));
    }
    if !unsigned.starts_with(|first: char| first.is_ascii_digit() || first == '.') {
        return None;
    }
    let number = word.strip_suffix(['f', 'F']).unwrap_or(word);
    number.parse::<f64>().ok()?;
    let datatype = match () {
        () if number != word => "float",
        () if word.contains(['e', 'E']) => "double",
        () if word.contains('.') => "decimal",
        () => "integer",
    };
    Some((number, datatype))
}

pub(super) fn at_literal(scanner: &Scanner) -> bool {
    scanner.peek() == Some(b'"') || bare_literal(scanner.word()).is_some()
}

/// Whether the `<` here is a facet and not the start of an IRI.
pub(super) fn at_comparison(scanner: &Scanner) -> bool {
    matches!(scanner.rest(), [b'<', next, ..] if !next.is_ascii_alphabetic())
}

impl<S: Scope> Parser<'_, S> {
    /// A name. A keyword such as `SubClassOf:` would otherwise pass for a prefixed name.
    pub(super) fn entity(&mut self, kind: EntityKind) -> Parsed<NameId> {
        self.refuse_boundary(describe(kind))?;
        self.terms.entity(kind)
    }

    pub(super) fn refuse_boundary(&self, what: &str) -> Parsed<()> {
        if at_boundary(&self.terms.scanner) {
            return Err(self.terms.scanner.expected(what));
        }
        Ok(())
    }

    pub(super) fn individual(&mut self) -> Parsed<Individual> {
        self.refuse_boundary("an individual")?;
        self.terms.individual()
    }

    pub(super) fn data_property(&mut self) -> Parsed<NameId> {
        self.entity(EntityKind::DataProperty)
    }

    pub(super) fn role(&mut self) -> Parsed<Role> {
        if !self.terms.scanner.eat_word("inverse") {
            return self.entity(EntityKind::Role).map(Role::named);
        }
        let is_enclosed = self.terms.scanner.eat(b'(');
        let role = Role::named(self.entity(EntityKind::Role)?).inverse();
        if is_enclosed {
            self.terms.scanner.expect(b')')?;
        }
        Ok(role)
    }

    pub(super) fn at_data_property(&mut self) -> bool {
        let here = self.terms.scanner;
        here.word() != "inverse" && self.kinds_at(here).has(EntityKind::DataProperty)
    }

    pub(super) fn literal(&mut self) -> Parsed<LiteralId> {
        let word = self.terms.scanner.word();
        let Some((text, datatype)) = bare_literal(word) else {
            let (raw, suffix) = self.terms.scanner.literal()?;
            let uncommented = self.is_in_comment.then(|| raw.replace(COMMENTED_BREAK, "\n"));
            return self.terms.intern_literal(uncommented.as_deref().unwrap_or(raw), suffix);
        };
        self.terms.scanner.advance(word.len());
        let dag = self.terms.ontology.dag_mut();
        let datatype = dag.name(&[XSD, datatype].concat());
        Ok(dag.literal(Literal::typed(text, datatype)))
    }

    pub(super) fn facet(&mut self) -> Parsed<(NameId, LiteralId)> {
        let scanner = &mut self.terms.scanner;
        let short = FACETS.iter().find(|(symbol, ..)| match symbol.as_bytes()[0] {
            b'<' => at_comparison(scanner) && scanner.rest().starts_with(symbol.as_bytes()),
            b'>' => scanner.rest().starts_with(symbol.as_bytes()),
            _ => scanner.word() == *symbol,
        });
        let facet = match short {
            Some(&(symbol, namespace, local)) => {
                scanner.advance(symbol.len());
                self.terms.ontology.dag_mut().name(&[namespace, local].concat())
            }
            None => self.terms.name(None, "a facet, such as '>=' or 'length'")?,
        };
        Ok((facet, self.literal()?))
    }

    /// An annotation property and a value, which are interned only if they are kept.
    pub(super) fn note(&mut self, is_kept: bool) -> Parsed<Option<(NameId, AnnotationValue)>> {
        if !is_kept {
            for what in ["an annotation property", "an annotation value"] {
                self.refuse_boundary(what)?;
                self.terms.skip_term()?;
            }
            return Ok(None);
        }
        let property = self.entity(EntityKind::AnnotationProperty)?;
        self.refuse_boundary("an annotation value")?;
        let value = if at_literal(&self.terms.scanner) {
            AnnotationValue::Literal(self.literal()?)
        } else {
            self.terms.annotation_subject()?
        };
        Ok(Some((property, value)))
    }

    /// Reads `Annotations:` and its list, if that comes.
    pub(super) fn annotations(&mut self) -> Parsed<Vec<Annotation>> {
        self.annotations_kept_if(self.keep == Keep::Everything)
    }

    pub(super) fn annotations_kept_if(&mut self, is_kept: bool) -> Parsed<Vec<Annotation>> {
        let mut notes = Vec::new();
        if !self.terms.scanner.eat_word("Annotations:") {
            return Ok(notes);
        }
        // An annotation's own annotations come before its property, so its slot is filled last.
        let mut slots = Vec::new();
        loop {
            slots.push(notes.len());
            self.terms.scanner.check_depth(slots.len())?;
            if is_kept {
                notes.push(Annotation::new(
                    vocabulary::LABEL,
                    AnnotationValue::Iri(vocabulary::THING),
                ));
            }
            if self.terms.scanner.eat_word("Annotations:") {
                continue;
            }
            while let Some(slot) = slots.pop() {
                if let Some((property, value)) = self.note(is_kept)? {
                    notes[slot] = Annotation::new(property, value).at_depth(slots.len() as u32);
                }
                if self.terms.scanner.eat(b',') {
                    break;
                }
                if slots.is_empty() {
                    return Ok(notes);
                }
            }
        }
    }
}
