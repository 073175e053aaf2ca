//! Reads one axiom as people write it: `A SubClassOf r some B`, `a r b`, `Transitive: r`.

use ketupa_dag::{Axiom, Characteristic, EntityKind};

use super::expressions::restriction_keyword;
use super::frames::{Subject, sections};
use super::{Parser, at_boundary, characteristic_keyword};
use crate::SyntaxError;
use crate::kinds::KindSet;
use crate::scanner::Parsed;
use crate::scope::Scope;

impl<S: Scope> Parser<'_, S> {
    /// Reads the whole text as one axiom.
    pub(crate) fn query(&mut self) -> Parsed<Axiom> {
        let start = self.terms.scanner;
        if let Some(axiom) = self.characteristic()? {
            return self.terms.scanner.expect_end().map(|()| axiom);
        }
        if start.peek().is_none() {
            return Err(start.expected("an axiom"));
        }
        if at_boundary(&start) {
            self.frame()?;
            self.terms.scanner.expect_end()?;
            // A frame's declaration is the query only if the frame says nothing else.
            if self.statements.len() > 1 {
                self.statements.retain(|(axiom, ..)| !matches!(axiom, Axiom::Declaration(..)));
            }
        } else {
            self.sentence()?;
        }
        match self.statements.pop() {
            Some((axiom, ..)) if self.statements.is_empty() => Ok(axiom),
            _ => Err(start.error("expected exactly one axiom")),
        }
    }

    fn characteristic(&mut self) -> Parsed<Option<Axiom>> {
        let word = self.terms.scanner.word();
        let is_meant = |it: &Characteristic| {
            word.strip_suffix(':')
                .is_some_and(|word| word.eq_ignore_ascii_case(characteristic_keyword(*it)))
        };
        let Some(characteristic) = Characteristic::ALL.into_iter().find(is_meant) else {
            return Ok(None);
        };
        self.terms.scanner.advance(word.len());
        Ok(Some(if characteristic == Characteristic::Functional && self.at_data_property() {
            Axiom::FunctionalDataProperty(self.data_property()?)
        } else {
            Axiom::RoleIs(characteristic, self.role()?)
        }))
    }

    /// Tries each kind that the subject may have. The attempt that gets furthest gives the error.
    fn sentence(&mut self) -> Parsed<()> {
        let start = self.terms.scanner;
        let kinds = match start.word() {
            _ if restriction_keyword(start).is_some() => KindSet::of(EntityKind::Class),
            "inverse" => KindSet::of(EntityKind::Role),
            "not" => KindSet::of(EntityKind::Class),
            word if word.starts_with("_:") => KindSet::of(EntityKind::Individual),
            _ => self.kinds_at(start),
        };
        let kinds = if kinds.is_empty() { KindSet::of(EntityKind::Class) } else { kinds };
        let mut furthest: Option<SyntaxError> = None;
        for kind in kinds.iter() {
            self.terms.scanner = start;
            self.statements.clear();
            let Err(error) = self.about(kind).and_then(|()| self.terms.scanner.expect_end()) else {
                return Ok(());
            };
            let place = |error: &SyntaxError| (error.line(), error.column());
            furthest = furthest.filter(|held| place(held) >= place(&error)).or(Some(error));
        }
        furthest.map_or(Ok(()), Err)
    }

    fn about(&mut self, kind: EntityKind) -> Parsed<()> {
        let start = self.terms.scanner;
        let subject = self.subject(kind)?;
        if matches!(subject, Subject::Role(_)) && self.terms.scanner.word() == "o" {
            self.terms.scanner = start;
            let chain = self.chain()?;
            if self.verb(&["SubPropertyOf"]).is_none() {
                return Err(self.terms.scanner.expected("'o' or 'SubPropertyOf'"));
            }
            let axiom = Axiom::SubChainOf(chain, self.role()?);
            self.statements.push((axiom, 0, Vec::new()));
            return Ok(());
        }
        if let Some(keyword) = self.verb(sections(kind)) {
            return self.section(subject, keyword);
        }
        let here = self.terms.scanner;
        let next = self.kinds_at(here);
        let is_property = next.has(EntityKind::Role) || next.has(EntityKind::DataProperty);
        if next.has(EntityKind::AnnotationProperty) && !is_property {
            self.section(subject, "Annotations")
        } else if kind == EntityKind::Individual && here.peek().is_some() {
            self.section(subject, "Facts")
        } else {
            let verbs = sections(kind).iter().take(5).map(|verb| format!("'{verb}'"));
            Err(here.expected(&format!("one of {}", verbs.collect::<Vec<_>>().join(", "))))
        }
    }

    /// Moves past one of these section keywords, in any case and with or without its colon.
    fn verb(&mut self, keywords: &[&'static str]) -> Option<&'static str> {
        let word = self.terms.scanner.word();
        let bare = word.strip_suffix(':').unwrap_or(word);
        let meant = if matches!(bare, "Type" | "InstanceOf") { "Types" } else { bare };
        let keyword = keywords.iter().find(|keyword| keyword.eq_ignore_ascii_case(meant))?;
        self.terms.scanner.advance(word.len());
        Some(keyword)
    }
}
