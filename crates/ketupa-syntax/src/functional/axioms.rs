//! Reads axioms, rules and annotations.

use ketupa_dag::{
    Annotation, AnnotationValue, Axiom, ConceptId, DataRangeId, EntityKind, Individual, LiteralId,
    NameId, Role, Rule, RuleAtom, RuleTerm, vocabulary,
};

use super::Parser;
use crate::SyntaxError;
use crate::grammar::{self, Operands};
use crate::scanner::{Parsed, Scanner};
use crate::scope::Scope;

impl<'a, S: Scope> Parser<'a, S> {
    /// Moves past a keyword and its `(`.
    #[inline]
    pub(super) fn keyword(&mut self, what: &str) -> Parsed<&'a str> {
        let start = self.terms.scanner;
        // Nearly all axioms of a large ontology are of these kinds.
        for keyword in ["SubClassOf", "Declaration", "AnnotationAssertion"] {
            if self.terms.scanner.open(keyword) {
                return Ok(keyword);
            }
        }
        let keyword = start.word();
        self.terms.scanner.advance(keyword.len());
        if keyword.is_empty() || !self.terms.scanner.eat(b'(') {
            return Err(start.expected(what));
        }
        Ok(keyword)
    }

    /// One axiom, whose annotations are skipped.
    pub(crate) fn bare_axiom(&mut self) -> Parsed<Axiom> {
        let start = self.terms.scanner;
        let keyword = self.keyword("an axiom")?;
        self.annotations(false)?;
        self.operands(keyword, &start)
    }

    /// Reads any `Annotation(…)`s that come. Unless they are kept, nothing is interned.
    #[inline]
    pub(super) fn annotations(&mut self, is_kept: bool) -> Parsed<Vec<Annotation>> {
        if self.terms.scanner.peek() == Some(b'A') {
            self.annotation_list(is_kept)
        } else {
            Ok(Vec::new())
        }
    }

    fn annotation_list(&mut self, is_kept: bool) -> Parsed<Vec<Annotation>> {
        let mut notes = Vec::new();
        // An annotation's own annotations come before its property, so its slot is filled last.
        let (mut depth, mut slots) = (0, Vec::new());
        loop {
            if self.terms.scanner.open("Annotation") {
                depth += 1;
                self.terms.scanner.check_depth(depth)?;
                if is_kept {
                    slots.push(notes.len());
                    let unset = AnnotationValue::Iri(vocabulary::THING);
                    notes.push(Annotation::new(vocabulary::LABEL, unset));
                }
                continue;
            }
            if depth == 0 {
                return Ok(notes);
            }
            depth -= 1;
            if let Some(slot) = slots.pop() {
                let (property, value) =
                    (self.annotation_property()?, self.terms.annotation_value()?);
                notes[slot] = Annotation::new(property, value).at_depth(depth as u32);
            } else {
                self.terms.scanner.name("an annotation property")?;
                self.terms.skip_term()?;
            }
            self.close()?;
        }
    }

    /// Reads the rest of the axiom that begins at `start`, after its annotations.
    pub(super) fn operands(&mut self, keyword: &str, start: &Scanner) -> Parsed<Axiom> {
        let Some(axiom) = grammar::axiom(keyword, self)? else {
            return Err(match keyword {
                "InverseFunctionalDataProperty" => start
                    .error("an inverse-functional data property is outside OWL 2 DL; use HasKey"),
                _ => start.expected("an axiom"),
            });
        };
        self.close()?;
        Ok(axiom)
    }

    /// `keyword(items)`, where the keyword and the items may be empty.
    fn group<T>(&mut self, keyword: &str, item: impl Fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        if !self.terms.scanner.open(keyword) {
            return Err(self.terms.scanner.expected(&format!("'{keyword}('")));
        }
        let items = self.any(item)?;
        self.close()?;
        Ok(items)
    }

    fn atom(&mut self) -> Parsed<RuleAtom> {
        let start = self.terms.scanner;
        let atom = match self.keyword("a rule atom")? {
            "BuiltInAtom" => RuleAtom::BuiltIn(self.iri()?, self.any(Self::term)?.into()),
            keyword => {
                grammar::atom(keyword, self)?.ok_or_else(|| start.expected("a rule atom"))?
            }
        };
        self.close()?;
        Ok(atom)
    }
}

impl<S: Scope> Operands for Parser<'_, S> {
    type Error = SyntaxError;

    #[inline]
    fn entity(&mut self, kind: EntityKind) -> Parsed<NameId> {
        self.terms.entity(kind)
    }

    fn declared(&mut self) -> Parsed<(EntityKind, NameId)> {
        let scanner = &mut self.terms.scanner;
        let Some(kind) = EntityKind::ALL.into_iter().find(|kind| scanner.open(kind.keyword()))
        else {
            return Err(scanner.expected("an entity, such as Class(…)"));
        };
        let name = self.terms.entity(kind)?;
        self.close()?;
        Ok((kind, name))
    }

    fn named_class(&mut self) -> Parsed<ConceptId> {
        let name = self.entity(EntityKind::Class)?;
        Ok(self.terms.ontology.dag_mut().class(name))
    }

    #[inline]
    fn concept(&mut self) -> Parsed<ConceptId> {
        Parser::concept(self)
    }

    fn range(&mut self) -> Parsed<DataRangeId> {
        Parser::range(self)
    }

    fn role(&mut self) -> Parsed<Role> {
        Parser::role(self)
    }

    fn individual(&mut self) -> Parsed<Individual> {
        self.terms.individual()
    }

    fn literal(&mut self) -> Parsed<LiteralId> {
        self.terms.literal()
    }

    fn iri(&mut self) -> Parsed<NameId> {
        self.terms.iri()
    }

    fn annotation_subject(&mut self) -> Parsed<AnnotationValue> {
        self.terms.annotation_subject()
    }

    fn annotation_value(&mut self) -> Parsed<AnnotationValue> {
        self.terms.annotation_value()
    }

    fn term(&mut self) -> Parsed<RuleTerm> {
        if self.terms.scanner.open("Variable") {
            let name = self.terms.iri()?;
            self.close()?;
            Ok(RuleTerm::Variable(name))
        } else if self.terms.scanner.peek() == Some(b'"') {
            self.terms.literal().map(RuleTerm::Literal)
        } else {
            self.individual().map(RuleTerm::Individual)
        }
    }

    fn chain(&mut self) -> Parsed<Option<Box<[Role]>>> {
        if !self.terms.scanner.open("ObjectPropertyChain") {
            return Ok(None);
        }
        let chain = self.list(Self::role)?;
        self.close().map(|()| Some(chain))
    }

    fn rule(&mut self) -> Parsed<Rule> {
        Ok(Rule::new(self.group("Body", Self::atom)?, self.group("Head", Self::atom)?))
    }

    fn list<T>(&mut self, item: impl Fn(&mut Self) -> Parsed<T>) -> Parsed<Box<[T]>> {
        let mut items = Vec::with_capacity(2);
        while items.is_empty() || self.terms.scanner.peek() != Some(b')') {
            items.push(item(self)?);
        }
        Ok(items.into())
    }

    fn key<T>(&mut self, item: impl Fn(&mut Self) -> Parsed<T>) -> Parsed<Box<[T]>> {
        self.group("", item).map(Into::into)
    }
}
