//! Queries, and axioms as people read them.

use ketupa_dag::{Axiom, Ontology, Place};
use ketupa_syntax::{Resolver, functional, manchester};

use crate::{brief, ontology};

fn sample() -> Ontology {
    ontology(
        r#"SubClassOf(:A ObjectSomeValuesFrom(:r :B)) SubObjectPropertyOf(:s :t)
        DataPropertyAssertion(:d :a "x") SameIndividual(:a :b)
        SubClassOf(<http://y/Twin> <http://z#Twin>) SubClassOf(:Heart :Organ)
        SubClassOf(<http://purl.obolibrary.org/obo/GO_0008150> <http://purl.obolibrary.org/obo/GO_1>)
        AnnotationAssertion(rdfs:label :Heart "Herz"@de) AnnotationAssertion(rdfs:label :Heart "the heart")
        AnnotationAssertion(rdfs:label :Organ "5'-end
part")"#,
    )
}

fn query(text: &str) -> String {
    let mut ontology = sample();
    let count = ontology.axiom_count();
    let axiom = Resolver::new().axiom(&mut ontology, text);
    assert_eq!(ontology.axiom_count(), count);
    axiom
        .map_or_else(|error| error.to_string(), |it| brief(&functional::axiom(ontology.dag(), &it)))
}

#[test]
fn every_kind_of_axiom_can_be_asked() {
    for (text, expected) in [
        ("A SubClassOf r some B", "SubClassOf(A ObjectSomeValuesFrom(r B))"),
        ("A SubClassOf: Nothing", "SubClassOf(A Nothing)"),
        (
            "r min 2 subClassOf d min 2",
            "SubClassOf(ObjectMinCardinality(2 r) DataMinCardinality(2 d))",
        ),
        ("Class: A SubClassOf: B", "SubClassOf(A B)"),
        ("SubClassOf('the heart' owl:Thing)", "SubClassOf(Heart Thing)"),
        ("not (A) EquivalentTo B", "EquivalentClasses(ObjectComplementOf(A) B)"),
        ("r DisjointWith s", "DisjointObjectProperties(r s)"),
        ("a Type A", "ClassAssertion(A a)"),
        ("a r b", "ObjectPropertyAssertion(r a b)"),
        ("a not d 5", "NegativeDataPropertyAssertion(d a \"5\"^^integer)"),
        ("r o s SubPropertyOf t", "SubObjectPropertyOf(ObjectPropertyChain(r s) t)"),
        ("inverse r Domain A", "ObjectPropertyDomain(ObjectInverseOf(r) A)"),
        ("d Range xsd:long", "DataPropertyRange(d long)"),
        ("Transitive: r", "TransitiveObjectProperty(r)"),
        ("Functional: d", "FunctionalDataProperty(d)"),
    ] {
        assert_eq!(query(text), expected);
    }
}

#[test]
fn a_name_has_many_spellings() {
    let mut ontology = sample();
    let resolver = Resolver::new();
    let heart = [
        "<http://x/Heart>",
        "http://x/Heart",
        ":Heart",
        " Heart ",
        "'the heart'",
        "the heart",
        "'Herz'",
    ];
    let others = [
        ("GO:0008150", "http://purl.obolibrary.org/obo/GO_0008150"),
        ("GO_1", "http://purl.obolibrary.org/obo/GO_1"),
        ("'5'-end\\npart'", "http://x/Organ"),
        ("Thing", "http://www.w3.org/2002/07/owl#Thing"),
    ];
    for (text, iri) in heart.map(|text| (text, "http://x/Heart")).into_iter().chain(others) {
        let name = resolver.name(&ontology, text).unwrap();
        assert_eq!(&ontology.dag()[name], iri);
        let class = resolver.class(&mut ontology, text).unwrap();
        assert_eq!(ontology.dag().class_name(class), Some(name));
    }
}

#[test]
fn plain_words_are_names() {
    let mut ontology = Ontology::default();
    let file = ontology.add_file("words");
    let [sub, sup] = ["HAS-PART*", "a/b"].map(|word| ontology.dag_mut().named_class(word));
    let axiom = Axiom::SubClassOf(sub, sup);
    ontology.add(axiom.clone(), Place::new(file, 1));
    let text = manchester::axiom(&ontology, &axiom);
    assert_eq!(text, "HAS-PART* SubClassOf a/b");
    assert_eq!(Resolver::new().axiom(&mut ontology, &text), Ok(axiom));
}

#[test]
fn faults_say_what_to_do() {
    for (text, message) in [
        ("Haert SubClassOf A", "1:1: 'Haert' is not a class of the ontology; did you mean Heart?"),
        (
            "A SubClassOf 'The hart'",
            "1:14: 'The hart' is not a class of the ontology; did you mean 'the heart'?",
        ),
        (
            "A SubClassOf <http://y/Heart>",
            "1:14: <http://y/Heart> is not a class of the ontology; did you mean <http://x/Heart>?",
        ),
        (
            "A SubClassOf Twin",
            "1:14: 'Twin' is ambiguous; write one of <http://y/Twin>, <http://z#Twin>",
        ),
        ("A SubClassOf r", "1:14: 'r' is an object property, not a class"),
        ("A SubClassOf B, A", "1:1: expected exactly one axiom"),
        ("A SubClassOf B B", "1:16: expected the end of the text, found 'B'"),
        ("", "1:1: expected an axiom, found the end of the text"),
    ] {
        assert_eq!(query(text), message);
    }
}

#[test]
fn people_see_labels_and_few_parentheses() {
    let mut ontology = sample();
    let resolver = Resolver::new();
    for text in [
        "'the heart' SubClassOf '5\\'-end\\npart'",
        "GO:0008150 EquivalentTo A and r some not B or s only (A or B) and not (not A)",
        "A SubClassOf (A and B) and inverse r max 1 and d some xsd:int[>= 1, < 2.5]",
        "DisjointClasses: A, B, {a, b}",
    ] {
        let axiom = resolver.axiom(&mut ontology, text).unwrap();
        assert_eq!(manchester::axiom(&ontology, &axiom), text);
    }
    let twins = resolver.axiom(&mut ontology, "http://y/Twin SubClassOf http://z#Twin").unwrap();
    assert_eq!(manchester::axiom(&ontology, &twins), "Twin SubClassOf <http://z#Twin>");
}
