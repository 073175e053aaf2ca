//! The triples of one document, in its order and indexed by subject.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashMap, HashTable};
use ketupa_dag::{Dag, Literal, NameId, vocabulary};

use super::Word;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Term {
    Iri(NameId),
    Blank(u32),
    /// One occurrence of a literal. Most are never looked at, so they are not interned.
    Literal(u32),
}

impl Term {
    pub(super) fn iri(self) -> Option<NameId> {
        if let Self::Iri(name) = self { Some(name) } else { None }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Triple {
    pub(super) subject: Term,
    pub(super) predicate: NameId,
    pub(super) object: Term,
    /// Where the text states it.
    pub(super) offset: u32,
}

/// What a node is for, where that decides how its other triples are read.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Shape {
    Plain,
    List,
    /// A class expression or a data range.
    Expression,
    /// An axiom that has a node of its own, such as `owl:AllDifferent` or a rule.
    Axiom,
    /// An `owl:Axiom` or `owl:Annotation`, which quotes a triple to annotate it.
    Quotation,
    Ontology,
}

impl Shape {
    /// Whether the node's other properties annotate something that is not an entity.
    pub(super) fn holds_annotations(self) -> bool {
        self >= Self::Axiom
    }
}

/// A piece of the document's text or, past its end, of [`Graph::unescaped`].
#[derive(Clone, Copy, Default)]
struct Span {
    start: usize,
    length: u32,
}

#[derive(Clone, Copy)]
enum Suffix {
    Datatype(NameId),
    Language(u32),
}

const END: u32 = u32::MAX;

#[derive(Default)]
pub(crate) struct Graph {
    pub(super) triples: Vec<Triple>,
    literals: Vec<(Span, Suffix)>,
    languages: Vec<String>,
    /// The label of each blank node, which may be empty.
    labels: Vec<Span>,
    unescaped: String,
    /// By name.
    words: Vec<Word>,
    /// By node: names, then blank nodes.
    shapes: Vec<Shape>,
    /// The first triple of each node, and for each triple the next with its subject.
    first: Vec<u32>,
    next: Vec<u32>,
    /// The node of the ontology header.
    pub(super) ontology: Option<Term>,
}

impl Graph {
    fn node(&self, term: Term) -> Option<usize> {
        match term {
            Term::Iri(name) => Some(name.index()).filter(|&node| node < self.words.len()),
            Term::Blank(blank) => Some(self.words.len() + blank as usize),
            Term::Literal(_) => None,
        }
    }

    pub(super) fn blank_count(&self) -> usize {
        self.labels.len()
    }

    pub(super) fn word(&self, term: Term) -> Word {
        if let Term::Iri(name) = term { self.words[name.index()] } else { Word::Other }
    }

    pub(super) fn verb(&self, triple: &Triple) -> Word {
        self.words[triple.predicate.index()]
    }

    pub(super) fn shape(&self, term: Term) -> Shape {
        self.node(term).map_or(Shape::Plain, |node| self.shapes[node])
    }

    pub(super) fn raise_shape(&mut self, term: Term, shape: Shape) {
        if let Some(node) = self.node(term) {
            self.shapes[node] = self.shapes[node].max(shape);
        }
    }

    /// The triples of a subject, with their positions.
    pub(super) fn about(&self, subject: Term) -> impl Iterator<Item = (usize, &Triple)> {
        let link = |at: u32| (at != END).then_some(at as usize);
        let first = self.node(subject).and_then(|node| link(self.first[node]));
        std::iter::successors(first, move |&at| link(self.next[at]))
            .map(|at| (at, &self.triples[at]))
    }

    pub(super) fn object(&self, subject: Term, verb: Word) -> Option<Term> {
        self.about(subject)
            .find(|(_, triple)| self.verb(triple) == verb)
            .map(|(_, triple)| triple.object)
    }

    /// The members of a list, as far as it is well formed. A cycle cannot make it endless.
    pub(super) fn members(&self, list: Term) -> Vec<Term> {
        let mut seen = hashbrown::HashSet::new();
        let cells = std::iter::successors(Some(list), |&cell| self.object(cell, Word::Rest));
        cells
            .take_while(|&cell| seen.insert(cell))
            .filter_map(|cell| self.object(cell, Word::First))
            .collect()
    }

    fn slice<'a>(&'a self, text: &'a str, span: Span) -> &'a str {
        match span.start.checked_sub(text.len()) {
            Some(start) => &self.unescaped[start..][..span.length as usize],
            None => &text[span.start..][..span.length as usize],
        }
    }

    pub(super) fn label<'a>(&'a self, text: &'a str, blank: u32) -> &'a str {
        self.slice(text, self.labels[blank as usize])
    }

    pub(super) fn lexical<'a>(&'a self, text: &'a str, literal: u32) -> &'a str {
        self.slice(text, self.literals[literal as usize].0)
    }

    pub(super) fn literal(&self, text: &str, literal: u32) -> Literal {
        let lexical = self.lexical(text, literal);
        match self.literals[literal as usize].1 {
            Suffix::Datatype(datatype) => Literal::typed(lexical, datatype),
            Suffix::Language(tag) => Literal::tagged(lexical, &self.languages[tag as usize]),
        }
    }
}

pub(super) struct Builder<'a> {
    pub(super) dag: &'a mut Dag,
    text: &'a str,
    graph: Graph,
    /// Each labelled node with its label's hash, so that growing does not read the text again.
    blanks: HashTable<(u32, u32)>,
    hasher: DefaultHashBuilder,
    languages: HashMap<String, u32>,
    /// The words that the syntaxes have asked for.
    names: Vec<Option<NameId>>,
}

impl<'a> Builder<'a> {
    pub(super) fn new(text: &'a str, dag: &'a mut Dag) -> Self {
        let names = vec![None; Word::all().count() + 1];
        Self {
            dag,
            text,
            graph: Graph::default(),
            blanks: HashTable::new(),
            hasher: DefaultHashBuilder::default(),
            languages: HashMap::new(),
            names,
        }
    }

    pub(super) fn name(&mut self, word: Word) -> NameId {
        *self.names[word as usize].get_or_insert_with(|| self.dag.name(word.iri()))
    }

    pub(super) fn add(&mut self, subject: Term, predicate: NameId, object: Term, offset: usize) {
        let offset = u32::try_from(offset).unwrap_or(u32::MAX);
        self.graph.triples.push(Triple { subject, predicate, object, offset });
    }

    pub(super) fn add_word(&mut self, subject: Term, verb: Word, object: Term, offset: usize) {
        let predicate = self.name(verb);
        self.add(subject, predicate, object, offset);
    }

    pub(super) fn fresh_blank(&mut self) -> Term {
        self.graph.labels.push(Span::default());
        Term::Blank(self.graph.labels.len() as u32 - 1)
    }

    pub(super) fn labelled_blank(&mut self, label: &str) -> Term {
        let widen = |hash: u32| u64::from(hash).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let hash = self.hasher.hash_one(label) as u32;
        let is_same =
            |entry: &(u32, u32)| entry.1 == hash && self.graph.label(self.text, entry.0) == label;
        if let Some(&(blank, _)) = self.blanks.find(widen(hash), is_same) {
            return Term::Blank(blank);
        }
        let (blank, span) = (self.graph.labels.len() as u32, self.span(label));
        self.blanks.insert_unique(widen(hash), (blank, hash), |entry| widen(entry.1));
        self.graph.labels.push(span);
        Term::Blank(blank)
    }

    /// Copies a piece only if it is not a part of the document's text.
    fn span(&mut self, piece: &str) -> Span {
        let mut start = piece.as_ptr().addr().wrapping_sub(self.text.as_ptr().addr());
        if start >= self.text.len() || piece.is_empty() {
            start = self.text.len() + self.graph.unescaped.len();
            self.graph.unescaped.push_str(piece);
        }
        Span { start, length: piece.len() as u32 }
    }

    fn literal(&mut self, lexical: &str, suffix: Suffix) -> Term {
        let span = self.span(lexical);
        self.graph.literals.push((span, suffix));
        Term::Literal(self.graph.literals.len() as u32 - 1)
    }

    pub(super) fn typed(&mut self, lexical: &str, datatype: NameId) -> Term {
        self.literal(lexical, Suffix::Datatype(datatype))
    }

    pub(super) fn tagged(&mut self, lexical: &str, language: &str) -> Term {
        if language.is_empty() {
            return self.typed(lexical, vocabulary::STRING);
        }
        let tag = *self.languages.entry_ref(language).or_insert_with(|| {
            self.graph.languages.push(language.to_owned());
            self.graph.languages.len() as u32 - 1
        });
        self.literal(lexical, Suffix::Language(tag))
    }

    pub(super) fn finish(self) -> Graph {
        let Self { dag, mut graph, .. } = self;
        graph.words = vec![Word::Other; dag.name_count()];
        for word in Word::all() {
            if let Some(name) = dag.find_name(word.iri()) {
                graph.words[name.index()] = word;
            }
        }
        let nodes = graph.words.len() + graph.blank_count();
        graph.shapes = vec![Shape::Plain; nodes];
        graph.first = vec![END; nodes];
        graph.next = vec![END; graph.triples.len()];
        for at in (0..graph.triples.len()).rev() {
            let triple = graph.triples[at];
            if let Some(node) = graph.node(triple.subject) {
                graph.next[at] = std::mem::replace(&mut graph.first[node], at as u32);
            }
            graph
                .raise_shape(triple.subject, shape(graph.verb(&triple), graph.word(triple.object)));
        }
        graph
    }
}

/// What one triple shows its subject to be.
fn shape(verb: Word, object: Word) -> Shape {
    use Word::*;
    match (verb, object) {
        (
            Type,
            AllDisjointClasses
            | AllDisjointProperties
            | AllDifferent
            | NegativePropertyAssertion
            | Imp,
        ) => Shape::Axiom,
        (AnnotatedSource, _) => Shape::Quotation,
        (First | Rest, _) => Shape::List,
        _ if verb.is_constructor() => Shape::Expression,
        _ => Shape::Plain,
    }
}
