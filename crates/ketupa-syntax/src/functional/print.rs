//! Prints axioms and expressions.

use std::fmt::Write;

use ketupa_dag::{
    Annotation, AnnotationValue, Axiom, Concept, ConceptId, Dag, DataRange, DataRangeId,
    Individual, NameId, Part, RuleAtom, RuleTerm, vocabulary,
};

use crate::spelling::{Prefixes, push_blank};

/// An axiom with full IRIs. It takes one line, unless a literal holds a line break.
pub fn axiom(dag: &Dag, axiom: &Axiom) -> String {
    let mut printer = Printer::new(dag, Prefixes::default());
    printer.axiom(axiom, &[]);
    printer.out
}

/// A class expression with full IRIs.
pub fn concept(dag: &Dag, concept: ConceptId) -> String {
    let mut printer = Printer::new(dag, Prefixes::default());
    printer.part(Part::Concept(concept));
    printer.out
}

pub(super) struct Printer<'a> {
    pub(super) out: String,
    pub(super) prefixes: Prefixes<'a>,
    dag: &'a Dag,
    /// What is left to print of an expression, last first. `None` is a closing parenthesis.
    stack: Vec<Option<Part>>,
    operands: Vec<Part>,
}

impl<'a> Printer<'a> {
    pub(super) fn new(dag: &'a Dag, prefixes: Prefixes<'a>) -> Self {
        Self { out: String::new(), prefixes, dag, stack: Vec::new(), operands: Vec::new() }
    }

    fn space(&mut self) {
        if !matches!(self.out.as_bytes().last(), None | Some(b'(' | b'\n')) {
            self.out.push(' ');
        }
    }

    fn open(&mut self, keyword: &str) {
        self.space();
        self.out.extend([keyword, "("]);
    }

    fn close(&mut self) {
        self.out.push(')');
    }

    fn name(&mut self, name: NameId) {
        self.space();
        self.prefixes.push_name(&mut self.out, &self.dag[name]);
    }

    fn group(&mut self, keyword: &str, parts: impl IntoIterator<Item = Part>) {
        self.open(keyword);
        parts.into_iter().for_each(|part| self.part(part));
        self.close();
    }

    pub(super) fn axiom(&mut self, axiom: &Axiom, notes: &[Annotation]) {
        self.open(axiom.keyword());
        self.annotations(notes);
        let mut parts = Vec::new();
        axiom.parts(&mut parts);
        match axiom {
            Axiom::Declaration(kind, _) => self.group(kind.keyword(), parts),
            Axiom::SubChainOf(chain, sup) => {
                self.group("ObjectPropertyChain", chain.iter().copied().map(Part::Role));
                self.part(Part::Role(*sup));
            }
            Axiom::HasKey(class, roles, _) => {
                self.part(Part::Concept(*class));
                self.group("", parts.drain(1..=roles.len()));
                self.group("", parts.drain(1..));
            }
            Axiom::Rule(rule) => {
                for (keyword, atoms) in [("Body", rule.body()), ("Head", rule.head())] {
                    self.open(keyword);
                    atoms.iter().for_each(|atom| self.atom(atom));
                    self.close();
                }
            }
            Axiom::AnnotationAssertion(property, subject, value) => {
                self.name(*property);
                self.value(*subject);
                self.value(*value);
            }
            Axiom::AnnotationPropertyDomain(property, iri)
            | Axiom::AnnotationPropertyRange(property, iri) => {
                self.name(*property);
                self.name(*iri);
            }
            _ => parts.into_iter().for_each(|part| self.part(part)),
        }
        self.close();
    }

    pub(super) fn annotations(&mut self, notes: &[Annotation]) {
        let mut open: Vec<Annotation> = Vec::new();
        for next in notes.iter().map(Some).chain([None]) {
            let depth = next.map_or(0, |note| note.depth());
            while let Some(note) = open.pop_if(|note| note.depth() >= depth) {
                self.name(note.property());
                self.value(note.value());
                self.close();
            }
            if let Some(note) = next {
                self.open("Annotation");
                open.push(*note);
            }
        }
    }

    fn value(&mut self, value: AnnotationValue) {
        match value {
            AnnotationValue::Iri(name) => self.name(name),
            AnnotationValue::Anonymous(name) => {
                self.part(Part::Individual(Individual::Anonymous(name)));
            }
            AnnotationValue::Literal(literal) => self.part(Part::Literal(literal)),
        }
    }

    fn atom(&mut self, atom: &RuleAtom) {
        self.open(atom.keyword());
        if let RuleAtom::BuiltIn(name, _) = *atom {
            self.name(name);
        }
        atom.predicate().into_iter().for_each(|predicate| self.part(predicate));
        for term in atom.terms() {
            match term {
                RuleTerm::Variable(name) => {
                    self.open("Variable");
                    self.name(name);
                    self.close();
                }
                RuleTerm::Individual(individual) => self.part(Part::Individual(individual)),
                RuleTerm::Literal(literal) => self.part(Part::Literal(literal)),
            }
        }
        self.close();
    }

    fn part(&mut self, part: Part) {
        self.stack.push(Some(part));
        while let Some(next) = self.stack.pop() {
            match next {
                None => self.close(),
                Some(Part::Concept(concept)) => self.concept(concept),
                Some(Part::DataRange(range)) => self.range(range),
                Some(role @ Part::Role(it)) if it.is_inverse() => {
                    self.begin("ObjectInverseOf", role)
                }
                Some(Part::Role(role)) => self.name(role.name()),
                Some(Part::Entity(_, name) | Part::Individual(Individual::Named(name))) => {
                    self.name(name);
                }
                Some(Part::Individual(Individual::Anonymous(name))) => {
                    self.space();
                    push_blank(&mut self.out, self.dag, name);
                }
                Some(Part::Literal(literal)) => {
                    self.space();
                    self.prefixes.push_literal(&mut self.out, self.dag, literal);
                }
            }
        }
    }

    /// Opens a constructor and leaves its operands on the stack.
    fn begin(&mut self, keyword: &str, part: Part) {
        self.open(keyword);
        self.dag.parts(part, &mut self.operands);
        self.stack.push(None);
        self.stack.extend(self.operands.drain(..).rev().map(Some));
    }

    fn concept(&mut self, concept: ConceptId) {
        let keyword = match &self.dag[concept] {
            Concept::Class(name) => return self.name(*name),
            Concept::Top => return self.name(vocabulary::THING),
            Concept::Bottom => return self.name(vocabulary::NOTHING),
            // The syntax has no empty lists.
            Concept::And(all) if all.is_empty() => return self.name(vocabulary::THING),
            Concept::Or(all) if all.is_empty() => return self.name(vocabulary::NOTHING),
            Concept::OneOf(all) if all.is_empty() => return self.name(vocabulary::NOTHING),
            concept => concept.keyword(),
        };
        self.begin(keyword, Part::Concept(concept));
        if let Concept::Cardinality(_, count, ..) | Concept::DataCardinality(_, count, ..) =
            self.dag[concept]
        {
            _ = write!(self.out, "{count}");
            let filler = self.stack.len() - 2;
            if let Some(Part::Concept(ConceptId::TOP) | Part::DataRange(DataRangeId::TOP)) =
                self.stack[filler]
            {
                self.stack.remove(filler);
            }
        }
    }

    fn range(&mut self, range: DataRangeId) {
        let dag = self.dag;
        let keyword = match &dag[range] {
            DataRange::Datatype(name) => return self.name(*name),
            DataRange::Restriction(name, facets) if facets.is_empty() => return self.name(*name),
            DataRange::And(all) if all.is_empty() => return self.name(vocabulary::LITERAL),
            DataRange::Or(all) if all.is_empty() => return self.empty_range(),
            DataRange::OneOf(all) if all.is_empty() => return self.empty_range(),
            DataRange::Restriction(name, facets) => {
                self.open(dag[range].keyword());
                self.name(*name);
                for &(facet, value) in facets {
                    self.name(facet);
                    self.space();
                    self.prefixes.push_literal(&mut self.out, dag, value);
                }
                return self.close();
            }
            range => range.keyword(),
        };
        self.begin(keyword, Part::DataRange(range));
    }

    fn empty_range(&mut self) {
        self.open("DataComplementOf");
        self.name(vocabulary::LITERAL);
        self.close();
    }
}
