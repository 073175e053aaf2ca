//! Maps a graph to axioms, as in "OWL 2 Mapping to RDF Graphs", section 3.
//!
//! Triples are visited in the order of the text. One that states an axiom pulls in the triples of
//! its expressions and lists. Every triple is ticked off when used, and the rest are reported.

mod annotations;
mod axioms;
mod constructors;
mod expressions;
mod rules;
mod terms;
mod typing;

use ketupa_dag::{Annotation, Axiom, FileId, Keep, Ontology, Place};
use ketupa_syntax::SyntaxError;

use super::graph::{Shape, Term, Triple};
use super::{Graph, Kinds, Word};
use crate::source::{Lines, Warnings};
use annotations::Quotations;
use expressions::Evaluation;

/// The offset of a triple, and what is wrong with it.
type Fault = (u32, String);
type Mapped<T> = Result<T, Fault>;

/// How many warnings about one document are spelled out.
const MAX_WARNINGS: usize = 50;

/// What there is to say about a graph that could be mapped.
pub(crate) struct Remarks {
    pub(crate) warnings: Warnings,
    /// The triples that are left out because OWL 2 DL has no such axiom.
    pub(crate) unsupported: Warnings,
}

/// Adds the axioms of a graph that was parsed from `text`.
pub(crate) fn add_axioms(
    graph: &Graph,
    text: &str,
    kinds: &Kinds,
    ontology: &mut Ontology,
    file: FileId,
) -> Result<Remarks, SyntaxError> {
    let mut mapper = Mapper {
        graph,
        text,
        kinds,
        keep: ontology.keep(),
        ontology,
        file,
        lines: Lines::new(text),
        at: 0,
        used: vec![false; graph.triples.len()],
        evaluation: Evaluation::new(graph.blank_count()),
        quotations: Quotations::default(),
        warnings: Vec::new(),
        unsupported: Vec::new(),
    };
    mapper.run().map_err(|(offset, cause)| SyntaxError::at(text, offset as usize, cause))?;
    let Mapper { mut warnings, unsupported, mut lines, .. } = mapper;
    warnings.sort_by_key(|warning| warning.0);
    warnings.dedup();
    if warnings.len() > MAX_WARNINGS + 1 {
        warnings[MAX_WARNINGS].1 =
            format!("{} more warnings from here on", warnings.len() - MAX_WARNINGS);
        warnings.truncate(MAX_WARNINGS + 1);
    }
    let mut on_lines = |faults: Vec<Fault>| {
        faults.into_iter().map(|(offset, cause)| (lines.at(offset as usize), cause)).collect()
    };
    Ok(Remarks { warnings: on_lines(warnings), unsupported: on_lines(unsupported) })
}

struct Mapper<'a> {
    graph: &'a Graph,
    text: &'a str,
    kinds: &'a Kinds,
    ontology: &'a mut Ontology,
    keep: Keep,
    file: FileId,
    lines: Lines<'a>,
    /// The offset of the triple being read, which faults are blamed on.
    at: u32,
    used: Vec<bool>,
    evaluation: Evaluation,
    quotations: Quotations,
    warnings: Vec<Fault>,
    unsupported: Vec<Fault>,
}

impl Mapper<'_> {
    fn run(&mut self) -> Mapped<()> {
        let graph = self.graph;
        self.read_quotations()?;
        if let Some(node) = graph.ontology {
            let notes = self.annotations_of(node);
            self.ontology.file_mut(self.file).annotations = notes;
        }
        for (position, triple) in graph.triples.iter().enumerate() {
            self.at = triple.offset;
            if self.is_annotation_of_node(triple) {
                self.used[position] = true;
            } else if self.states_something(triple) {
                self.used[position] = true;
                if let Some(axiom) = self.axiom(triple)? {
                    self.add_stated(axiom, triple);
                }
            }
        }
        self.add_only_quoted();
        self.report_leftovers();
        Ok(())
    }

    /// Whether a triple stands by itself, unlike the parts of expressions, lists and quotations.
    fn states_something(&self, triple: &Triple) -> bool {
        use Word::*;
        let is_named = matches!(triple.subject, Term::Iri(_));
        match self.graph.verb(triple) {
            Type | SubClassOf | EquivalentClass | DisjointWith | DisjointUnionOf
            | SubPropertyOf | EquivalentProperty | PropertyDisjointWith | PropertyChainAxiom
            | Domain | Range | HasKey | SameAs | DifferentFrom | InverseOf => true,
            Imports | VersionIri => matches!(triple.object, Term::Iri(_)),
            verb => verb.is_property() || (verb.is_constructor() && is_named),
        }
    }

    fn add(&mut self, axiom: Axiom, notes: Vec<Annotation>) {
        let place = Place::new(self.file, self.lines.at(self.at as usize));
        self.ontology.add_annotated(axiom, place, notes);
    }

    fn fault<T>(&self, cause: impl Into<String>) -> Mapped<T> {
        Err((self.at, cause.into()))
    }

    fn warn(&mut self, triple: &Triple, outcome: &str) {
        let [subject, predicate, object] =
            [triple.subject, Term::Iri(triple.predicate), triple.object]
                .map(|term| self.show(term));
        self.warnings
            .push((triple.offset, format!("the triple {subject} {predicate} {object} {outcome}")));
    }

    fn report_leftovers(&mut self) {
        let graph = self.graph;
        for (position, triple) in graph.triples.iter().enumerate() {
            // A well-formed expression that no axiom uses is allowed, and says nothing.
            if !self.used[position] && graph.shape(triple.subject) == Shape::Expression {
                self.at = triple.offset;
                if let Err((offset, cause)) = self.evaluate_unused(triple.subject) {
                    self.warnings.push((offset, format!("left out an unused expression: {cause}")));
                }
            }
        }
        for (position, triple) in graph.triples.iter().enumerate() {
            if !self.used[position] {
                self.warn(triple, "is part of no axiom, and is left out");
            }
        }
    }
}
