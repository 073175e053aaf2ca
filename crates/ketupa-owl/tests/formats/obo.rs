//! The mapping from OBO.

use super::*;

fn annotations(ontology: &Ontology) -> Vec<String> {
    ontology
        .axioms()
        .filter(|entry| !entry.1.is_logical())
        .map(|entry| show(ontology, entry.1))
        .collect()
}

#[test]
fn logical_tags_become_axioms_on_their_lines() {
    let expected = include_str!("../data/kitchen.txt");
    assert_eq!(placed(&load(KITCHEN)), expected.lines().collect::<Vec<_>>());
}

#[test]
fn other_tags_become_annotations() {
    let ontology = load(KITCHEN);
    let all = annotations(&ontology);
    for expected in [
        "Declaration(Class(K_100))",
        "Declaration(AnnotationProperty(RO_0002175))",
        "AnnotationAssertion(IAO_0100001 K_100 K_1)",
        "AnnotationAssertion(label K_1 \"pot ! big\")",
        "AnnotationAssertion(IAO_0000115 K_1 \"A \\\"deep\\\" pan.\nRound.\")",
        "AnnotationAssertion(oboInOwl#hasBroadSynonym K_1 \"vessel\")",
        "AnnotationAssertion(oboInOwl#hasOBONamespace K_1 \"kitchen\")",
        "AnnotationAssertion(oboInOwl#shorthand BFO_0000050 \"part_of\")",
        "AnnotationAssertion(RO_0002175 K_1 K_4)",
        "AnnotationAssertion(kitchen#weight K_1 \"3\"^^integer)",
        "SubAnnotationPropertyOf(kitchen#slim oboInOwl#SubsetProperty)",
    ] {
        assert!(all.iter().any(|axiom| axiom == expected), "{expected}");
    }
    let version = ontology.files()[0].version.unwrap();
    assert_eq!(&ontology.dag()[version], format!("{OBO}kitchen/releases/2024-01-01/kitchen.owl"));
}

#[test]
fn irregular_lines_are_read() {
    let text = "[Term]\nid: A:1\nname: 2-{[x]oxy}ol!\nxref: KEGG COMPOUND:C1 \"KEGG\"\nxref: url:a\"b{c\n\
                def: \"d\" [DOI:1[2]3, Some One:x\\,y]\nis_a: A:2\n";
    let ontology = load(text);
    assert_eq!(logic(&ontology), ["SubClassOf(A_1 A_2)"]);
    let written = write(&ontology, Format::Functional);
    for value in
        ["2-{[x]oxy}ol!", "KEGG COMPOUND:C1", "KEGG", "url:a\\\"b{c", "DOI:1[2]3", "Some One:x,y"]
    {
        assert!(written.contains(&format!("\"{value}\"")), "{value}");
    }
}

#[test]
fn instances_and_split_stanzas() {
    let text = "[Term]\nid: A:1\nintersection_of: A:2\n[Instance]\nid: I:1\ninstance_of: A:1\n\
                relationship: R:1 I:2\n[Term]\nid: A:1\nintersection_of: A:3\n";
    assert_eq!(
        placed(&load(text)),
        [
            "6 ClassAssertion(A_1 I_1)",
            "7 ObjectPropertyAssertion(R_1 I_1 I_2)",
            "3 EquivalentClasses(A_1 ObjectIntersectionOf(A_2 A_3))"
        ]
    );
}

#[test]
fn faults_have_their_place() {
    assert_eq!(
        error("[Term]\nid: A:1\nrelationship: part_of\n"),
        "test:3:22: expected an identifier, found the end of the line"
    );
    assert_eq!(
        error("[Term]\nid: A:1\nis_a: A:2 A:3\n"),
        "test:3:11: expected the end of the line, found 'A:3'"
    );
    assert_eq!(error("[Term]\nname: x\n"), "test:1:1: this stanza has no id");
    assert!(try_load("[Term]\nid: A:1\nis_a: A:").unwrap().warnings()[0].contains("cut off"));
}

#[test]
fn a_header_tag_as_a_qualifier_has_the_same_property() {
    let text =
        "format-version: 1.2\n[Term]\nid: A:1\nsynonym: \"a\" EXACT [] {synonymtypedef=\"b\"}\n";
    let written = write(&load(text), Format::Functional);
    assert!(written.contains("SynonymTypeProperty") && !written.contains("synonymtypedef"));
}
