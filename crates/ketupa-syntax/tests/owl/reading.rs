//! Documents as real files have them, and faults in them.

use ketupa_dag::Keep;
use ketupa_syntax::{functional, manchester};

use crate::{document, logic, ontology, read, written};

fn frames(text: &str) -> Result<Vec<String>, String> {
    let text = format!("Prefix: : <http://x/> Ontology:\n{text}");
    let ontology = read(manchester::read, &text, Keep::Everything);
    ontology.as_ref().map(logic).map_err(ToString::to_string)
}

#[test]
fn harmless_departures_are_read_unchanged() {
    for axiom in [
        "SubClassOf(:A ObjectExactCardinality(0 :r))",
        "EquivalentClasses(ObjectOneOf(:a) ObjectIntersectionOf(:A) ObjectUnionOf(:A))",
        "DisjointClasses(:A)",
        "ClassAssertion(:A :A)",
        "DataPropertyAssertion(:d :a \"f(x) := # y\")",
    ] {
        assert_eq!(
            logic(&ontology(axiom)),
            [axiom.replace(" :", " ").replace("(:", "(").replace(" =", " :=")]
        );
    }
}

#[test]
fn relative_iris_resolve_against_the_file() {
    let expected = "SubClassOf(<file:///folder/test#A <file:///B)";
    assert_eq!(logic(&ontology("SubClassOf(<#A> <../B>)")), [expected]);
}

#[test]
fn each_axiom_has_the_line_that_it_starts_on() {
    let lines = |ontology: ketupa_dag::Ontology| {
        Vec::from_iter(ontology.logical_axioms().map(|(id, _)| ontology.place(id).line().unwrap()))
    };
    let text = "# (\nSubClassOf(\n:A :B) AnnotationAssertion(:p :A \"a\nb\")\n\nSubClassOf(:B :C)";
    assert_eq!(lines(read(functional::read, &document(text), Keep::Logic).unwrap()), [3, 7]);
    let text = "Prefix: : <http://x/>\nClass: A SubClassOf: B,\n\n C";
    assert_eq!(lines(read(manchester::read, text, Keep::Logic).unwrap()), [2, 4]);
}

#[test]
fn what_is_not_kept_is_not_interned() {
    let text = document("SubClassOf(Annotation(:p :v) :A :B) AnnotationAssertion(:p :A :v)");
    let ontology = read(functional::read, &text, Keep::Labels).unwrap();
    assert_eq!(["http://x/p", "http://x/v"].map(|iri| ontology.dag().find_name(iri)), [None; 2]);
}

#[test]
fn blank_nodes_of_two_files_stay_apart() {
    let mut both = ontology("ClassAssertion(:A _:x)");
    let import = both.add_file("import");
    functional::read(&document("ClassAssertion(:A _:x)"), None, &mut both, import).unwrap();
    let copy = read(functional::read, &written(functional::write, &both), Keep::Logic).unwrap();
    assert_eq!(copy.axiom_count(), 2);
}

#[test]
fn functional_faults_have_places() {
    for (axioms, message) in [
        ("SubClassOf(:é)", "2:14: expected a class expression, found ')'"),
        ("SubClassOf(:A :B :C)", "2:18: expected ')', found ':C'"),
        ("SubclassOf(:A :B)", "2:1: expected an axiom, found 'SubclassOf'"),
        ("SubClassOf(:A y:B)", "2:15: the prefix 'y:' is not declared"),
        ("SubClassOf(:A <http://x/B)", "2:15: this IRI has no closing '>'"),
        ("SubClassOf(:A DataOneOf(\"a\"))", "2:15: expected a class expression, found 'DataOneOf'"),
        ("DataPropertyAssertion(:d :a \"b)", "2:29: this quote is never closed"),
        ("SubClassOf(:A \x1b)", "2:15: expected a class expression, found '\\u{1b}'"),
        (") Ontology(", "2:3: expected the end of the text, found 'Ontology'"),
        (
            "InverseFunctionalDataProperty(:d)",
            "2:1: an inverse-functional data property is outside OWL 2 DL; use HasKey",
        ),
    ] {
        let error = read(functional::read, &document(axioms), Keep::Logic).unwrap_err();
        assert_eq!(error.to_string(), message);
    }
}

#[test]
fn a_cut_off_functional_document_is_an_error() {
    let text = crate::generate::document(1, 2);
    for end in (0..text.len()).filter(|&end| text.is_char_boundary(end)) {
        for keep in [Keep::Logic, Keep::Everything] {
            assert!(read(functional::read, &text[..end], keep).is_err());
        }
    }
}

#[test]
fn manchester_restrictions_follow_the_kind_of_the_property() {
    for (text, expected) in [
        ("d min 2 DataProperty: d", "DataMinCardinality(2 d)"),
        ("r min 2", "ObjectMinCardinality(2 r)"),
        (
            "d some integer[>=1,<5]",
            r#"DataSomeValuesFrom(d DatatypeRestriction(integer minInclusive "1"^^integer maxExclusive "5"^^integer))"#,
        ),
        ("d value 1.5f", r#"DataHasValue(d "1.5"^^float)"#),
        (
            "d only not {true}",
            r#"DataAllValuesFrom(d DataComplementOf(DataOneOf("true"^^boolean)))"#,
        ),
        (
            "B that not inverse r some Thing or C",
            "ObjectUnionOf(ObjectIntersectionOf(B ObjectComplementOf(ObjectSomeValuesFrom(ObjectInverseOf(r) Thing))) C)",
        ),
    ] {
        assert_eq!(
            frames(&format!("Class: A SubClassOf: {text}")).unwrap(),
            [format!("SubClassOf(A {expected})")]
        );
    }
}

#[test]
fn manchester_faults_have_places() {
    for (text, message) in [
        ("Class: A SubClassOf:\nClass: B", "3:1: expected a class expression, found 'Class:'"),
        (
            "Class: A SubClassOf: (B and",
            "2:28: expected a class expression, found the end of the text",
        ),
        ("Class: A SubClassOf: (B C)", "2:25: expected 'and', 'or' or ')', found 'C'"),
        ("Class: A Domain: B", "2:10: expected a frame or one of its sections, found 'Domain:'"),
        (
            "DataProperty: d Characteristics: InverseFunctional",
            "2:34: an inverse-functional data property is outside OWL 2 DL; use HasKey",
        ),
    ] {
        assert_eq!(frames(text).unwrap_err(), message);
    }
}
