//! The inputs on which a fuzz target has failed.

#[path = "../fuzz/src/lib.rs"]
mod targets;

use ketupa_owl::{Format, Loader};

#[test]
fn an_unknown_facet_is_not_written_as_rdf() {
    let text = "Ontology(DatatypeDefinition(<a:D> DatatypeRestriction(xsd:integer xsd:minInclusiv \"0\")))";
    // The length of an input picks the format that it is written in.
    (0..6).for_each(|spaces| targets::functional(format!("{text}{:spaces$}", "").as_bytes()));
    let ontology = Loader::new().load_text("a", text).unwrap().into_ontology();
    let axioms: Vec<_> = ontology.axioms().map(|entry| entry.0).collect();
    let error = ketupa_owl::write(&mut Vec::new(), &ontology, &axioms, Format::Turtle).unwrap_err();
    assert!(error.to_string().contains("minInclusiv> as a facet"), "{error}");
}

/// The targets are outside the workspace, so this is what keeps them working.
#[test]
fn each_target_takes_any_bytes() {
    use targets::*;
    let all = [
        functional, manchester, owl_xml, rdf_xml, turtle, obo, krss, modal, query, decode, smtlib,
        alloy,
    ];
    for target in all {
        [&b""[..], b"(", b"<a", b"\xff\xfe\0", include_bytes!("../../examples/owls.ofn")]
            .into_iter()
            .for_each(target);
    }
}
