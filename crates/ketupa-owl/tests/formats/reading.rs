//! Inputs that other parsers have got wrong, and files as people save them.

use std::io::Write;

use super::*;

#[test]
fn the_content_decides_the_format() {
    let loaded = |name, text: &str| logic(Loader::new().load_text(name, text).unwrap().ontology());
    let xml = rdf_xml("<owl:Class rdf:about='A'><rdfs:subClassOf rdf:resource='B'/></owl:Class>");
    assert_eq!(loaded("a.owx", &xml), ["SubClassOf(A B)"]);
    assert_eq!(
        loaded("a.owl", "Prefix(:=<http://example.org/>) Ontology(SubClassOf(:A :B))"),
        ["SubClassOf(A B)"]
    );
    assert_eq!(loaded("a.owl", "(define-primitive-concept A B)").len(), 1);
    assert!(Loader::new().format(Format::Turtle).load_text("a.ttl", &xml).is_err());
}

#[test]
fn degenerate_expressions_are_read_in_every_format() {
    let axioms = [
        "SubClassOf(:A ObjectExactCardinality(0 :r :B))",
        "SubClassOf(:A ObjectIntersectionOf(:B))",
        "SubClassOf(:A ObjectMinCardinality(2 :r))",
        "SubClassOf(:A ObjectOneOf(:a))",
        "SubClassOf(:A ObjectUnionOf(:B))",
        "SubClassOf(:A DataHasValue(:d \"a) := (b\"))",
    ];
    let ontology =
        load(&format!("Prefix(:=<http://example.org/>) Ontology({})", axioms.join("\n")));
    assert_eq!(
        logic(&ontology),
        axioms.map(|axiom| axiom.replace(" :", " ").replace("(:", "(").replace(" =", " :="))
    );
    for format in WRITTEN {
        assert_eq!(logic(&load(&write(&ontology, format))), logic(&ontology), "{format}");
    }
}

#[test]
fn unusual_triples_become_their_axioms() {
    let text = turtle(
        "[] a owl:AllDisjointClasses ; owl:members (:A :B :C) .
         _:x a :A .
         :D owl:intersectionOf (:A :B) .
         :E owl:oneOf (:a :b) .
         [ owl:onProperty :r ; owl:someValuesFrom :A ] rdfs:subClassOf :B .",
    );
    assert_eq!(
        placed(&load(&text)),
        [
            "2 DisjointClasses(A B C)",
            "3 ClassAssertion(A _:x)",
            "4 EquivalentClasses(D ObjectIntersectionOf(A B))",
            "5 EquivalentClasses(E ObjectOneOf(a b))",
            "6 SubClassOf(ObjectSomeValuesFrom(r A) B)",
        ]
    );
}

#[test]
fn kinds_are_inferred_from_use() {
    let text = turtle(
        "[] a owl:Ontology .
         :A rdfs:subClassOf [ owl:onProperty :d ; owl:maxCardinality 1 ] ; :note 'about a class' .
         :e rdfs:range xsd:integer . :d rdfs:subPropertyOf :e .
         :r rdfs:subPropertyOf :s .
         :a :r :b ; :age 3 ; <http://purl.org/dc/terms/title> 'metadata' .",
    );
    let ontology = load(&text);
    assert_eq!(ontology.files()[0].iri, None);
    assert_eq!(
        logic(&ontology),
        [
            "SubClassOf(A DataMaxCardinality(1 d))",
            "DataPropertyRange(e integer)",
            "SubDataPropertyOf(d e)",
            "SubObjectPropertyOf(r s)",
            "ObjectPropertyAssertion(r a b)",
            "DataPropertyAssertion(age a \"3\"^^integer)",
        ]
    );
}

#[test]
fn a_conclusion_can_borrow_the_declarations_of_its_premise() {
    let loader = Loader::new().declarations_of(&load(&turtle(":d a owl:DatatypeProperty .")));
    let conclusion = loader.load_text("test", &turtle(":d a owl:FunctionalProperty .")).unwrap();
    assert_eq!(logic(conclusion.ontology()), ["FunctionalDataProperty(d)"]);
}

#[test]
fn one_iri_is_a_class_and_an_individual() {
    let ontology = load(&turtle(":Eagle a owl:Class, :Species . :harry a :Eagle ."));
    assert_eq!(logic(&ontology), ["ClassAssertion(Species Eagle)", "ClassAssertion(Eagle harry)"]);
}

#[test]
fn an_inverse_functional_data_property_is_outside_owl_2_dl() {
    let message = error(&turtle(":d a owl:DatatypeProperty,\n  owl:InverseFunctionalProperty ."));
    assert!(message.starts_with("test:3: ") && message.contains("outside OWL 2 DL"), "{message}");
}

#[test]
fn owl_xml_annotates_an_anonymous_individual() {
    let text = "<Ontology xmlns='http://www.w3.org/2002/07/owl#' xml:base='http://example.org/o'>
        <AnnotationAssertion><AnnotationProperty abbreviatedIRI='rdfs:comment'/>
          <AnonymousIndividual nodeID='x'/><Literal xml:lang='en'>it</Literal></AnnotationAssertion>
        <SubClassOf><Class IRI='#A'/><Class IRI='/B'/></SubClassOf></Ontology>";
    let ontology = load(text);
    assert_eq!(
        show(&ontology, ontology.axioms().next().unwrap().1),
        "AnnotationAssertion(comment _:x \"it\"@en)"
    );
    assert_eq!(placed(&ontology), ["4 SubClassOf(o#A o/B)"]);
    assert_eq!(
        error(&text.replace("<Class IRI='/B'/>", "")),
        "test:4:9: in <SubClassOf>: expected a class expression as operand 2"
    );
}

#[test]
#[cfg(unix)]
fn relative_iris_are_resolved_against_the_file() {
    let xml = rdf_xml("<owl:Class rdf:ID='A'><rdfs:subClassOf rdf:resource='../B'/></owl:Class>");
    let owx = "<Ontology><SubClassOf><Class IRI='#A'/><Class IRI='../B'/></SubClassOf></Ontology>";
    for text in [
        &xml.replace("xml:base='http://example.org/'", ""),
        &turtle("<#A> rdfs:subClassOf <../B> ."),
        owx,
    ] {
        let loaded = Loader::new().load_text("/no/such dir/a.owl", text).unwrap();
        assert_eq!(
            logic(loaded.ontology()),
            ["SubClassOf(<file:///no/such%20dir/a.owl#A <file:///no/B)"]
        );
    }
}

#[test]
fn a_cut_off_file_is_an_error() {
    for format in [Format::RdfXml, Format::OwlXml] {
        let text = write(&load(EVERYTHING), format);
        for end in (0..text.trim_end().len()).step_by(23).filter(|&end| text.is_char_boundary(end))
        {
            assert!(try_load(&text[..end]).is_err(), "{format} cut at {end}");
        }
    }
    assert!(error(&turtle(":A rdfs:subClassOf :B")).contains("cut off"));
    assert!(error("[Term]\nid: A:1\ndef: \"half a sen").contains("never closed"));
    assert_eq!(error(" \n"), "test:1:1: the file is empty");
    assert!(error("<!DOCTYPE html><html lang='en'><body/></html>").contains("found <html>"));
}

#[test]
fn manchester_syntax_knows_a_data_restriction() {
    let text =
        "Prefix: : <http://example.org/>\nOntology:\nDataProperty: d\nClass: A SubClassOf: d min 2";
    assert_eq!(logic(&load(text)), ["SubClassOf(A DataMinCardinality(2 d))"]);
}

#[test]
fn every_way_of_saving_gives_the_same_ontology() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("saved");
    let source = load(&EVERYTHING.replace('🦉', ""));
    let texts = WRITTEN.map(|format| write(&source, format).replace(" encoding=\"UTF-8\"", ""));
    for text in texts.into_iter().chain([KITCHEN.replace("Heavy", "Très lourd")]) {
        let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
        gzip.write_all(text.as_bytes()).unwrap();
        let marked = format!("\u{feff}{text}");
        let clean = load(&text);
        for bytes in [
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            marked.into_bytes(),
            text.chars().map(|c| u8::try_from(c).unwrap()).collect(),
            text.replace('\n', "\r\n").into_bytes(),
            gzip.finish().unwrap(),
        ] {
            std::fs::write(&path, bytes).unwrap();
            let saved = Loader::new().keep(Keep::Everything).load(&path).unwrap().into_ontology();
            assert_eq!(write(&saved, Format::Functional), write(&clean, Format::Functional));
            assert_eq!(placed(&saved), placed(&clean));
        }
    }
}

#[test]
fn keeping_less_changes_only_annotations() {
    let source = load(EVERYTHING);
    for text in WRITTEN.map(|format| write(&source, format)).into_iter().chain([KITCHEN.to_owned()])
    {
        for keep in [Keep::Logic, Keep::Labels] {
            let ontology =
                Loader::new().keep(keep).load_text("test", &text).unwrap().into_ontology();
            assert_eq!(placed(&ontology), placed(&load(&text)));
            let rest = ontology
                .axioms()
                .map(|entry| entry.1)
                .filter(|axiom| !axiom.is_logical() && !matches!(axiom, Axiom::Declaration(..)));
            let rest: Vec<_> = rest.map(|axiom| show(&ontology, axiom)).collect();
            assert_eq!(rest.is_empty(), keep == Keep::Logic);
            assert!(
                rest.iter().all(|axiom| axiom.starts_with("AnnotationAssertion(label ")),
                "{rest:?}"
            );
        }
    }
}

#[test]
fn a_no_break_space_is_named() {
    for text in ["[Term]\nid: A:1\nis_a:\u{a0}A:2\n", &turtle(":A rdfs:subClassOf :B\u{a0}.")] {
        assert!(error(text).contains("U+00A0"));
    }
}
