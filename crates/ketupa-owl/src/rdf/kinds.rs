//! What each name is: as declared anywhere in the imports, or else as its use shows.
//!
//! RDF spells `SubObjectPropertyOf`, `SubDataPropertyOf` and `SubAnnotationPropertyOf` alike, and
//! so too the three kinds of assertion. Only the kinds of the names tell them apart.

use hashbrown::HashMap;
use ketupa_dag::vocabulary::{self, OWL, RDF, XSD};
use ketupa_dag::{Dag, EntityKind, NameId};

use super::graph::{Shape, Term, Triple};
use super::{Graph, Word};

const fn bit(kind: EntityKind) -> u16 {
    1 << kind as u16
}

const CLASS: u16 = bit(EntityKind::Class);
const ROLE: u16 = bit(EntityKind::Role);
const DATA: u16 = bit(EntityKind::DataProperty);
const ANNOTATION: u16 = bit(EntityKind::AnnotationProperty);
const INDIVIDUAL: u16 = bit(EntityKind::Individual);
const DATATYPE: u16 = bit(EntityKind::Datatype);
const PROPERTY: u16 = ROLE | DATA | ANNOTATION;
const VARIABLE: u16 = 1 << 6;
// What is seen of a property whose kind is not known yet.
/// It stands where an annotation property cannot.
const IN_LOGIC: u16 = 1 << 7;
const WITH_LITERAL: u16 = 1 << 8;
const WITH_RESOURCE: u16 = 1 << 9;
/// It is said of a class, a property, an axiom or an ontology.
const ABOUT_SCHEMA: u16 = 1 << 10;

/// Vocabularies that ontologies annotate with, and seldom declare.
const METADATA: [&str; 7] = [
    "http://purl.org/dc/elements/1.1/",
    "http://purl.org/dc/terms/",
    "http://www.w3.org/2004/02/skos/core#",
    "http://www.geneontology.org/formats/oboInOwl#",
    RDF,
    vocabulary::RDFS,
    OWL,
];

#[derive(Default)]
pub(crate) struct Kinds {
    bits: Vec<u16>,
}

impl Kinds {
    pub(crate) fn declare(&mut self, kind: EntityKind, name: NameId) {
        self.bits.resize(self.bits.len().max(name.index() + 1), 0);
        self.bits[name.index()] |= bit(kind);
    }

    fn of(&self, term: Term) -> u16 {
        if let Term::Iri(name) = term { self.bits[name.index()] } else { 0 }
    }

    fn mark(&mut self, term: Term, bits: u16) {
        if let Term::Iri(name) = term {
            self.bits[name.index()] |= bits;
        }
    }

    /// Marks a property, unless its kind is settled.
    fn suggest(&mut self, property: Term, bits: u16) {
        if self.of(property) & PROPERTY == 0 {
            self.mark(property, bits);
        }
    }

    pub(super) fn is(&self, term: Term, kind: EntityKind) -> bool {
        self.of(term) & bit(kind) != 0
    }

    pub(super) fn is_variable(&self, term: Term) -> bool {
        self.of(term) & VARIABLE != 0
    }

    /// Whether a property may be read as this kind. One that nothing is known of may be any, and a
    /// blank node can only be an inverse.
    pub(super) fn allows(&self, property: Term, kind: EntityKind) -> bool {
        match property {
            Term::Iri(_) => self.of(property) & PROPERTY == 0 || self.is(property, kind),
            _ => kind == EntityKind::Role,
        }
    }

    /// Whether a term is a data range rather than a class expression.
    pub(super) fn is_data_range(&self, graph: &Graph, mut term: Term) -> bool {
        // Only an untyped union or intersection needs a look inside; a few levels are plenty.
        for _ in 0..8 {
            let Term::Blank(_) = term else {
                return matches!(term, Term::Literal(_))
                    || self.of(term) & (DATATYPE | CLASS) == DATATYPE;
            };
            let mut inner = None;
            for (_, triple) in graph.about(term) {
                match (graph.verb(triple), graph.word(triple.object)) {
                    (Word::Type, Word::Datatype | Word::DataRange)
                    | (Word::OnDatatype | Word::DatatypeComplementOf, _) => return true,
                    (Word::Type, Word::Class | Word::Restriction) | (Word::OnProperty, _) => {
                        return false;
                    }
                    (Word::UnionOf | Word::IntersectionOf | Word::OneOf, _) => {
                        inner = graph.object(triple.object, Word::First)
                    }
                    _ => {}
                }
            }
            let Some(member) = inner else { break };
            term = member;
        }
        false
    }

    /// Adds what some graphs declare, then settles the properties that nothing declares.
    pub(crate) fn infer(&mut self, dag: &Dag, graphs: &[&Graph]) {
        self.bits.resize(dag.name_count(), 0);
        let triples = || {
            graphs.iter().flat_map(|&graph| graph.triples.iter().map(move |triple| (graph, triple)))
        };
        triples().for_each(|(graph, triple)| self.note_declaration(graph, triple));
        self.note_built_ins(dag);
        let mut links = HashMap::new();
        triples().for_each(|(graph, triple)| self.note_axiom(graph, triple, &mut links));
        self.spread(&links);
        triples().for_each(|(graph, triple)| self.note_assertion(graph, triple));
        for (at, bits) in self.bits.iter_mut().enumerate() {
            if *bits & PROPERTY == 0 && *bits & (WITH_LITERAL | WITH_RESOURCE) != 0 {
                *bits |= kind_by_values(*bits, &dag[NameId::new(at)]);
            }
        }
        self.spread(&links);
    }

    fn note_declaration(&mut self, graph: &Graph, triple: &Triple) {
        match (graph.verb(triple), graph.word(triple.object)) {
            (Word::Type, Word::Variable) => self.mark(triple.subject, VARIABLE),
            (Word::Type, Word::Other | Word::Thing) => self.mark(triple.subject, INDIVIDUAL),
            // RDF Schema calls datatypes classes too.
            (Word::Type, Word::RdfsClass) => {}
            (Word::Type, class) => self.mark(triple.subject, class.declared_kind().map_or(0, bit)),
            (Word::SubClassOf | Word::DisjointWith, _) => self.mark(triple.subject, CLASS),
            _ => {}
        }
    }

    fn note_built_ins(&mut self, dag: &Dag) {
        for word in Word::all() {
            let bits = match word {
                Word::TopObjectProperty | Word::BottomObjectProperty => ROLE,
                Word::TopDataProperty | Word::BottomDataProperty => DATA,
                _ if word.is_annotation() => ANNOTATION,
                _ => continue,
            };
            if let Some(name) = dag.find_name(word.iri()) {
                self.bits[name.index()] = self.bits[name.index()] & !PROPERTY | bits;
            }
        }
        for (at, bits) in self.bits.iter_mut().enumerate() {
            if is_built_in_datatype(&dag[NameId::new(at)]) {
                *bits = *bits & !CLASS | DATATYPE;
            }
        }
    }

    fn note_axiom(&mut self, graph: &Graph, triple: &Triple, links: &mut HashMap<Term, Vec<Term>>) {
        let Triple { subject, object, .. } = *triple;
        let by_filler = |kinds: &Self| if kinds.is_data_range(graph, object) { DATA } else { ROLE };
        let mut link = |first, second| {
            links.entry(first).or_default().push(second);
            links.entry(second).or_default().push(first);
        };
        match graph.verb(triple) {
            Word::Type => match graph.word(object) {
                Word::FunctionalProperty => self.suggest(subject, IN_LOGIC),
                Word::RdfsClass if !self.is(subject, EntityKind::Datatype) => {
                    self.mark(subject, CLASS)
                }
                class if class.characteristic().is_some() => self.suggest(subject, ROLE),
                _ => {}
            },
            Word::SubClassOf | Word::DisjointWith if !self.is(object, EntityKind::Datatype) => {
                self.mark(object, CLASS)
            }
            Word::EquivalentClass => {
                let is_data = [subject, object].iter().any(|&side| self.is_data_range(graph, side));
                for side in [subject, object] {
                    if self.of(side) & (CLASS | DATATYPE) == 0 {
                        self.mark(side, if is_data { DATATYPE } else { CLASS });
                    }
                }
            }
            Word::InverseOf => {
                [subject, object].into_iter().for_each(|role| self.suggest(role, ROLE))
            }
            Word::PropertyChainAxiom => {
                graph
                    .members(object)
                    .into_iter()
                    .chain([subject])
                    .for_each(|role| self.suggest(role, ROLE));
            }
            Word::HasKey => {
                graph.members(object).into_iter().for_each(|key| self.suggest(key, IN_LOGIC))
            }
            Word::Range => self.suggest(subject, by_filler(self)),
            Word::Domain => self.suggest(subject, IN_LOGIC),
            Word::SubPropertyOf => link(subject, object),
            Word::EquivalentProperty | Word::PropertyDisjointWith => {
                [subject, object].into_iter().for_each(|property| self.suggest(property, IN_LOGIC));
                link(subject, object);
            }
            Word::OnProperty | Word::AssertionProperty if self.of(object) & PROPERTY == 0 => {
                let bits = graph.about(subject).find_map(|(_, other)| match graph.verb(other) {
                    Word::HasSelf | Word::OnClass | Word::TargetIndividual => Some(ROLE),
                    Word::OnDataRange | Word::TargetValue => Some(DATA),
                    Word::SomeValuesFrom | Word::AllValuesFrom | Word::HasValue => {
                        Some(if self.is_data_range(graph, other.object) { DATA } else { ROLE })
                    }
                    _ => None,
                });
                self.mark(object, bits.unwrap_or(IN_LOGIC));
            }
            _ => {}
        }
    }

    fn note_assertion(&mut self, graph: &Graph, triple: &Triple) {
        let property = Term::Iri(triple.predicate);
        if self.of(property) & PROPERTY != 0 || !graph.verb(triple).is_property() {
            return;
        }
        let is_schema = |term| {
            let bits = self.of(term);
            bits & INDIVIDUAL == 0
                && (bits & (CLASS | PROPERTY | DATATYPE) != 0 || graph.shape(term) != Shape::Plain)
        };
        let about =
            if is_schema(triple.subject) || is_schema(triple.object) { ABOUT_SCHEMA } else { 0 };
        let value =
            if matches!(triple.object, Term::Literal(_)) { WITH_LITERAL } else { WITH_RESOURCE };
        self.mark(property, about | value);
    }

    /// Passes known kinds on to the unknown properties that axioms relate them to.
    fn spread(&mut self, links: &HashMap<Term, Vec<Term>>) {
        // One kind at a time, so that the outcome does not depend on the order of the map.
        for kind in [ROLE, DATA, ANNOTATION] {
            let mut known: Vec<_> =
                links.keys().copied().filter(|&term| self.of(term) & kind != 0).collect();
            while let Some(property) = known.pop() {
                for &other in &links[&property] {
                    let excluded = if kind == ANNOTATION { PROPERTY | IN_LOGIC } else { PROPERTY };
                    if matches!(other, Term::Iri(_)) && self.of(other) & excluded == 0 {
                        self.mark(other, kind);
                        known.push(other);
                    }
                }
            }
        }
    }
}

fn kind_by_values(bits: u16, iri: &str) -> u16 {
    let is_mixed = bits & WITH_LITERAL != 0 && bits & WITH_RESOURCE != 0;
    let is_metadata = METADATA.iter().any(|namespace| iri.starts_with(namespace));
    if bits & IN_LOGIC == 0 && (is_mixed || is_metadata || bits & ABOUT_SCHEMA != 0) {
        ANNOTATION
    } else if bits & WITH_RESOURCE != 0 {
        ROLE
    } else {
        DATA
    }
}

fn is_built_in_datatype(iri: &str) -> bool {
    iri.starts_with(XSD)
        || matches!(
            iri.strip_prefix(RDF),
            Some("PlainLiteral" | "XMLLiteral" | "langString" | "HTML")
        )
        || matches!(iri.strip_prefix(OWL), Some("real" | "rational"))
        || iri.strip_prefix(vocabulary::RDFS) == Some("Literal")
}
