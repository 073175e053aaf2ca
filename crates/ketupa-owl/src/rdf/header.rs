//! Finds the ontology's IRIs and imports in a graph.

use hashbrown::HashSet;
use ketupa_dag::{FileId, Ontology, Place};

use super::graph::{Shape, Term};
use super::{Graph, Word};
use crate::source::Lines;

pub(super) fn fill(graph: &mut Graph, text: &str, ontology: &mut Ontology, file: FileId) {
    let header = ontology.file_mut(file);
    let mut lines = Lines::new(text);
    let (mut candidates, mut cited) = (Vec::new(), HashSet::new());
    for triple in &graph.triples {
        match (graph.verb(triple), triple.object) {
            (Word::Type, class) if graph.word(class) == Word::Ontology => {
                candidates.push(triple.subject)
            }
            (Word::Imports, Term::Iri(import)) => {
                header.imports.push((import, Place::new(file, lines.at(triple.offset as usize))));
                cited.insert(triple.object);
            }
            (Word::PriorVersion | Word::BackwardCompatibleWith | Word::IncompatibleWith, other) => {
                cited.insert(other);
            }
            _ => {}
        }
    }
    let mut seen = HashSet::new();
    header.imports.retain(|import| seen.insert(import.0));
    // OWL 1 has a document type the ontologies that it cites, too.
    let own = candidates.iter().find(|&node| !cited.contains(node)).or(candidates.first());
    let Some(&own) = own else { return };
    header.iri = own.iri();
    header.version = graph.object(own, Word::VersionIri).and_then(Term::iri);
    graph.ontology = Some(own);
    graph.raise_shape(own, Shape::Ontology);
}
