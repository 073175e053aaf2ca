//! The readers and writers, through the crate's public interface.

mod hostile;
mod imports;
mod obo;
mod rdf;
mod reading;
mod writing;

use ketupa_dag::vocabulary::{OBO, OWL, RDFS, XSD};
use ketupa_dag::{Axiom, Keep, Ontology};
use ketupa_owl::{Format, LoadError, Loaded, Loader};
use ketupa_syntax::functional;

const EVERYTHING: &str = include_str!("../data/everything.ofn");
const KITCHEN: &str = include_str!("../data/kitchen.obo");
const WRITTEN: [Format; 4] = [Format::RdfXml, Format::Turtle, Format::NTriples, Format::OwlXml];

fn try_load(text: &str) -> Result<Loaded, LoadError> {
    Loader::new().keep(Keep::Everything).load_text("test", text)
}

/// Loads a text that must give no warning.
#[track_caller]
fn load(text: &str) -> Ontology {
    let loaded = try_load(text).unwrap_or_else(|error| panic!("{error}"));
    assert_eq!(loaded.warnings(), [""; 0]);
    loaded.into_ontology()
}

#[track_caller]
fn error(text: &str) -> String {
    try_load(text).map(drop).unwrap_err().to_string()
}

/// A Turtle document whose second line starts `body`.
fn turtle(body: &str) -> String {
    let rdf = ketupa_dag::vocabulary::RDF;
    format!(
        "PREFIX : <http://example.org/> PREFIX owl: <{OWL}> PREFIX rdf: <{rdf}> \
         PREFIX rdfs: <{RDFS}> PREFIX xsd: <{XSD}>\n{body}"
    )
}

/// An RDF/XML document whose second line starts `body`.
fn rdf_xml(body: &str) -> String {
    let rdf = ketupa_dag::vocabulary::RDF;
    format!(
        "<rdf:RDF xmlns='http://example.org/' xml:base='http://example.org/' xmlns:owl='{OWL}' \
         xmlns:rdf='{rdf}' xmlns:rdfs='{RDFS}'>\n{body}</rdf:RDF>"
    )
}

/// An axiom in functional syntax, with local names for IRIs.
fn show(ontology: &Ontology, axiom: &Axiom) -> String {
    let namespaces =
        ["http://example.org/", OBO, OWL, RDFS, XSD, "http://www.geneontology.org/formats/"];
    let text = functional::axiom(ontology.dag(), axiom);
    namespaces
        .iter()
        .fold(text, |text, namespace| text.replace(&format!("<{namespace}"), ""))
        .replace('>', "")
}

fn logic(ontology: &Ontology) -> Vec<String> {
    ontology.logical_axioms().map(|(_, axiom)| show(ontology, axiom)).collect()
}

/// The logical axioms, each after its line.
fn placed(ontology: &Ontology) -> Vec<String> {
    let line = |id| ontology.place(id).line().unwrap();
    ontology
        .logical_axioms()
        .map(|(id, axiom)| format!("{} {}", line(id), show(ontology, axiom)))
        .collect()
}

fn try_write(ontology: &Ontology, format: Format) -> std::io::Result<String> {
    let (axioms, mut bytes): (Vec<_>, _) =
        (ontology.axioms().map(|entry| entry.0).collect(), Vec::new());
    ketupa_owl::write(&mut bytes, ontology, &axioms, format)?;
    Ok(String::from_utf8(bytes).unwrap())
}

fn write(ontology: &Ontology, format: Format) -> String {
    try_write(ontology, format).unwrap()
}
