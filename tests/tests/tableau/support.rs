//! Reading test ontologies, and asking about them.

use std::time::Duration;

use ketupa_dag::{Budget, ConceptId, Keep, Ontology};
use ketupa_tableau::{Options, Tableau, Unknown};

/// A document in functional syntax around some axioms.
pub fn document(axioms: &str) -> String {
    format!(
        "Prefix(:=<http://example.org/>)\nPrefix(owl:=<http://www.w3.org/2002/07/owl#>)\n\
         Prefix(rdfs:=<http://www.w3.org/2000/01/rdf-schema#>)\n\
         Prefix(xsd:=<http://www.w3.org/2001/XMLSchema#>)\nOntology(\n{axioms}\n)\n"
    )
}

pub fn read(document: &str) -> Ontology {
    let mut ontology = Ontology::new(Keep::Logic);
    let file = ontology.add_file("test");
    ketupa_syntax::functional::read(document, None, &mut ontology, file).unwrap();
    ontology
}

/// Far more than any test needs, so that a search that does not end fails instead of hanging.
pub fn budget() -> Budget {
    Budget::unlimited().with_timeout(Duration::from_secs(120))
}

/// An ontology, and its class `:Query`, which is below the class expression given.
pub fn with_query(axioms: &str, class: &str) -> (Ontology, ConceptId) {
    let mut ontology = read(&document(&format!("{axioms}\nSubClassOf(:Query {class})")));
    let query = ontology.dag_mut().named_class("http://example.org/Query");
    (ontology, query)
}

pub fn tableau(ontology: &Ontology) -> Tableau {
    Tableau::new(ontology.dag(), ontology.axioms(), &[], Options::default()).unwrap()
}

pub fn decide(axioms: &str, class: &str) -> Result<bool, Unknown> {
    let (ontology, query) = with_query(axioms, class);
    Ok(tableau(&ontology).worker().is_satisfiable(&[query], &[], &budget())?.is_satisfiable())
}

pub fn is_satisfiable(axioms: &str, class: &str) -> bool {
    decide(axioms, class).unwrap()
}

pub fn is_consistent(axioms: &str) -> bool {
    is_satisfiable(axioms, "owl:Thing")
}

pub fn is_below(axioms: &str, sub: &str, sup: &str) -> bool {
    !is_satisfiable(axioms, &format!("ObjectIntersectionOf({sub} ObjectComplementOf({sup}))"))
}
