//! Tests of the OWL readers and printers.

mod decoding;
mod generate;
mod limits;
mod queries;
mod reading;
mod round_trips;

use std::io;

use ketupa_dag::{AxiomId, FileId, Keep, Ontology};
use ketupa_syntax::{Imports, SyntaxError, functional};

type Reader = fn(&str, Option<&str>, &mut Ontology, FileId) -> Result<(), SyntaxError>;
type Writer = fn(&mut dyn io::Write, &Ontology, &[AxiomId], Imports) -> io::Result<()>;

fn read(reader: Reader, text: &str, keep: Keep) -> Result<Ontology, SyntaxError> {
    let mut ontology = Ontology::new(keep);
    let file = ontology.add_file("test");
    reader(text, Some("file:///folder/test"), &mut ontology, file).map(|()| ontology)
}

fn written(writer: Writer, ontology: &Ontology) -> String {
    let (mut out, all) = (Vec::new(), Vec::from_iter(ontology.axioms().map(|(id, _)| id)));
    writer(&mut out, ontology, &all, Imports::Kept).unwrap();
    String::from_utf8(out).unwrap()
}

/// A functional document with these axioms, from line 2 on.
fn document(axioms: &str) -> String {
    format!("Prefix(:=<http://x/>) Ontology(\n{axioms}\n)")
}

fn ontology(axioms: &str) -> Ontology {
    read(functional::read, &document(axioms), Keep::Everything).unwrap()
}

/// Functional syntax without the namespaces of the tests.
fn brief(text: &str) -> String {
    let namespaces = [
        "<http://x/",
        "<http://www.w3.org/2001/XMLSchema#",
        "<http://www.w3.org/2002/07/owl#",
        ">",
    ];
    namespaces.iter().fold(text.to_owned(), |text, namespace| text.replace(namespace, ""))
}

fn logic(ontology: &Ontology) -> Vec<String> {
    let show = |(_, axiom)| brief(&functional::axiom(ontology.dag(), axiom));
    ontology.logical_axioms().map(show).collect()
}
