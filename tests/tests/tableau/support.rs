//! Reading test ontologies.

use ketupa_dag::{Keep, Ontology};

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
