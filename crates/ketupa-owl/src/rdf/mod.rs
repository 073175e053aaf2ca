//! Reads OWL from RDF: a syntax gives a graph, and the graph is mapped to axioms once the
//! declarations of all imports are known.

mod graph;
mod header;
mod kinds;
mod map;
mod turtle;
mod words;
mod xml;

use ketupa_dag::{FileId, Ontology};
use ketupa_syntax::SyntaxError;

use crate::Format;
use graph::Builder;
pub(crate) use graph::Graph;
pub(crate) use kinds::Kinds;
pub(crate) use map::add_axioms;
pub(crate) use words::{SWRL, Word};

/// Parses a document and fills in its header, all but the annotations.
pub(crate) fn parse(
    text: &str,
    format: Format,
    base: &str,
    ontology: &mut Ontology,
    file: FileId,
) -> Result<Graph, SyntaxError> {
    let mut builder = Builder::new(text, ontology.dag_mut());
    let prefixes = match format {
        Format::RdfXml => xml::parse(text, base, &mut builder)?,
        _ => turtle::parse(text, base, &mut builder)?,
    };
    let mut graph = builder.finish();
    if graph.triples.is_empty() && format != Format::RdfXml {
        return Err(SyntaxError::at(text, text.len(), "the file holds no triples; is it cut off?"));
    }
    ontology.file_mut(file).prefixes = prefixes;
    header::fill(&mut graph, text, ontology, file);
    Ok(graph)
}
