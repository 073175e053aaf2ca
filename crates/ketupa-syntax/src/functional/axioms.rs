//! Reads axioms, rules and annotations.

use ketupa_dag::{
    Annotation, AnnotationValue, Axiom, Characteristic, EntityKind, Individual, NameId, Rule,
    RuleAtom, RuleTerm, vocabulary,
};

use super::Parser;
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
                let (property, value) = (self.note_property()?, self.terms.annotation_value()?);
                notes[slot] = Annotation::new(property, value).at_depth(depth as u32);
            } else {
                self.terms.scanner.name("an annotation property")?;
                self.terms.skip_term()?;
            }
            self.close()?;
        }
    }

    fn note_property(&mut self) -> Parsed<NameId> {
        self.terms.entity(EntityKind::AnnotationProperty)
    }

    fn individual(&mut self) -> Parsed<Individual> {
        self.terms.individual()
    }

    /// Reads the rest of the axiom that begins at `start`, after its annotations.
    pub(super) fn operands(&mut self, keyword: &str, start: &Scanner) -> Parsed<Axiom> {
        let axiom = match keyword {
            "SubClassOf" => Axiom::SubClassOf(self.concept()?, self.concept()?),
            "Declaration" => self.declaration()?,
            "EquivalentClasses" => Axiom::EquivalentClasses(self.list(Self::concept)?),
            "DisjointClasses" => Axiom::DisjointClasses(self.list(Self::concept)?),
            "DisjointUnion" => {
                let name = self.terms.entity(EntityKind::Class)?;
                let whole = self.terms.ontology.dag_mut().class(name);
                Axiom::DisjointUnion(whole, self.list(Self::concept)?)
            }
            "SubObjectPropertyOf" if self.terms.scanner.open("ObjectPropertyChain") => {
                let chain = self.list(Self::role)?;
                self.close()?;
                Axiom::SubChainOf(chain, self.role()?)
            }
            "SubObjectPropertyOf" => Axiom::SubRoleOf(self.role()?, self.role()?),
            "EquivalentObjectProperties" => Axiom::EquivalentRoles(self.list(Self::role)?),
            "DisjointObjectProperties" => Axiom::DisjointRoles(self.list(Self::role)?),
            "InverseObjectProperties" => Axiom::InverseRoles(self.role()?, self.role()?),
            "ObjectPropertyDomain" => Axiom::RoleDomain(self.role()?, self.concept()?),
            "ObjectPropertyRange" => Axiom::RoleRange(self.role()?, self.concept()?),
            "SubDataPropertyOf" => {
                Axiom::SubDataPropertyOf(self.data_property()?, self.data_property()?)
            }
            "EquivalentDataProperties" => {
                Axiom::EquivalentDataProperties(self.list(Self::data_property)?)
            }
            "DisjointDataProperties" => {
                Axiom::DisjointDataProperties(self.list(Self::data_property)?)
            }
            "DataPropertyDomain" => {
                Axiom::DataPropertyDomain(self.data_property()?, self.concept()?)
            }
            "DataPropertyRange" => Axiom::DataPropertyRange(self.data_property()?, self.range()?),
            "FunctionalDataProperty" => Axiom::FunctionalDataProperty(self.data_property()?),
            "DatatypeDefinition" => {
                Axiom::DatatypeDefinition(self.terms.entity(EntityKind::Datatype)?, self.range()?)
            }
            "HasKey" => Axiom::HasKey(
                self.concept()?,
                self.group("", Self::role)?.into(),
                self.group("", Self::data_property)?.into(),
            ),
            "SameIndividual" => Axiom::SameIndividual(self.list(Self::individual)?),
            "DifferentIndividuals" => Axiom::DifferentIndividuals(self.list(Self::individual)?),
            "ClassAssertion" => Axiom::ClassAssertion(self.concept()?, self.individual()?),
            "ObjectPropertyAssertion" => {
                Axiom::RoleAssertion(self.role()?, self.individual()?, self.individual()?)
            }
            "NegativeObjectPropertyAssertion" => {
                Axiom::NegativeRoleAssertion(self.role()?, self.individual()?, self.individual()?)
            }
            "DataPropertyAssertion" => Axiom::DataAssertion(
                self.data_property()?,
                self.individual()?,
                self.terms.literal()?,
            ),
            "NegativeDataPropertyAssertion" => Axiom::NegativeDataAssertion(
                self.data_property()?,
                self.individual()?,
                self.terms.literal()?,
            ),
            "DLSafeRule" => {
                let (body, head) =
                    (self.group("Body", Self::atom)?, self.group("Head", Self::atom)?);
                Axiom::Rule(Box::new(Rule::new(body, head)))
            }
            "AnnotationAssertion" => Axiom::AnnotationAssertion(
                self.note_property()?,
                self.terms.annotation_subject()?,
                self.terms.annotation_value()?,
            ),
            "SubAnnotationPropertyOf" => {
                Axiom::SubAnnotationPropertyOf(self.note_property()?, self.note_property()?)
            }
            "AnnotationPropertyDomain" => {
                Axiom::AnnotationPropertyDomain(self.note_property()?, self.terms.iri()?)
            }
            "AnnotationPropertyRange" => {
                Axiom::AnnotationPropertyRange(self.note_property()?, self.terms.iri()?)
            }
            _ => match Characteristic::ALL.into_iter().find(|it| it.keyword() == keyword) {
                Some(characteristic) => Axiom::RoleIs(characteristic, self.role()?),
                None if keyword == "InverseFunctionalDataProperty" => {
                    return Err(start.error(
                        "an inverse-functional data property is outside OWL 2 DL; use HasKey",
                    ));
                }
                None => return Err(start.expected("an axiom")),
            },
        };
        self.close()?;
        Ok(axiom)
    }

    fn declaration(&mut self) -> Parsed<Axiom> {
        let scanner = &mut self.terms.scanner;
        let Some(kind) = EntityKind::ALL.into_iter().find(|kind| scanner.open(kind.keyword()))
        else {
            return Err(scanner.expected("an entity, such as Class(…)"));
        };
        let name = self.terms.entity(kind)?;
        self.close()?;
        Ok(Axiom::Declaration(kind, name))
    }

    /// `keyword(items)`, where the keyword and the items may be empty.
    fn group<T>(&mut self, keyword: &str, item: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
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
            "ClassAtom" => RuleAtom::Class(self.concept()?, self.term()?),
            "DataRangeAtom" => RuleAtom::DataRange(self.range()?, self.term()?),
            "ObjectPropertyAtom" => RuleAtom::Role(self.role()?, self.term()?, self.term()?),
            "DataPropertyAtom" => {
                RuleAtom::DataProperty(self.data_property()?, self.term()?, self.term()?)
            }
            "BuiltInAtom" => RuleAtom::BuiltIn(self.terms.iri()?, self.any(Self::term)?.into()),
            "SameIndividualAtom" => RuleAtom::Same(self.term()?, self.term()?),
            "DifferentIndividualsAtom" => RuleAtom::Different(self.term()?, self.term()?),
            _ => return Err(start.expected("a rule atom")),
        };
        self.close()?;
        Ok(atom)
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
}
