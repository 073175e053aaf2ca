//! What is written reads back the same.

use std::collections::BTreeSet;
use std::io::ErrorKind;

use super::*;

/// The lines of an ontology in functional syntax, with full IRIs and in no order.
fn content(ontology: &Ontology) -> BTreeSet<String> {
    let mut plain = ontology.clone();
    plain.file_mut(ketupa_dag::FileId::new(0)).prefixes.clear();
    write(&plain, Format::Functional).lines().map(str::to_owned).collect()
}

#[test]
fn everything_survives_every_format() {
    for source in [EVERYTHING, KITCHEN].map(load) {
        for format in WRITTEN {
            let text = write(&source, format);
            assert_eq!(Format::detect(&text), Some(format));
            let back = load(&text);
            let (before, after) = (content(&source), content(&back));
            assert_eq!(before.difference(&after).collect::<Vec<_>>(), [""; 0], "{format}");
            assert!(
                after.difference(&before).all(|added| added.starts_with("Declaration(")),
                "{format}"
            );
            let is_kept = |prefix| back.files()[0].prefixes.contains(prefix);
            assert!(format == Format::NTriples || source.files()[0].prefixes.iter().all(is_kept));
        }
    }
}

#[test]
fn rdf_is_sorted_by_subject() {
    let of = |axioms| load(&format!("Prefix(:=<http://example.org/>) Ontology({axioms})"));
    let [one, other] =
        ["SubClassOf(:B :C) SubClassOf(:A :C)", "SubClassOf(:A :C) SubClassOf(:B :C)"].map(of);
    assert_eq!(write(&one, Format::RdfXml), write(&other, Format::RdfXml));
}

#[test]
fn imports_are_written_unless_left_out() {
    let loader = Loader::new().ignore_missing_imports();
    let source =
        loader.load_text("test", "Ontology(<urn:a> Import(<urn:absent>))").unwrap().into_ontology();
    for format in WRITTEN.into_iter().chain([Format::Functional, Format::Manchester]) {
        let back = loader.load_text("test", &write(&source, format)).unwrap().into_ontology();
        assert_eq!(&back.dag()[back.files()[0].imports[0].0], "urn:absent");
        let mut alone = Vec::new();
        ketupa_owl::write_without_imports(&mut alone, &source, &[], format).unwrap();
        assert!(load(&String::from_utf8(alone).unwrap()).files()[0].imports.is_empty());
    }
}

#[test]
fn rdf_says_the_same_in_the_forms_that_it_has() {
    let source = load(
        "Prefix(:=<http://example.org/>) Ontology(EquivalentClasses(:A :B :C)
         ObjectPropertyAssertion(ObjectInverseOf(:r) :a :b) FunctionalDataProperty(:undeclared))",
    );
    assert_eq!(
        logic(&load(&write(&source, Format::Turtle))),
        [
            "EquivalentClasses(A B)",
            "EquivalentClasses(B C)",
            "ObjectPropertyAssertion(r b a)",
            "FunctionalDataProperty(undeclared)"
        ]
    );
}

#[test]
fn control_characters_stay_text_or_are_refused() {
    let source = load(&turtle(r#"<urn:a\u003E\u0020b> rdfs:comment "a\rb" ."#));
    for format in WRITTEN {
        assert_eq!(content(&load(&write(&source, format))), content(&source), "{format}");
    }
    let bell = load(&turtle(r#":A rdfs:comment "\u0007" ."#));
    assert_eq!(content(&load(&write(&bell, Format::Turtle))), content(&bell));
    for format in [Format::RdfXml, Format::OwlXml] {
        assert!(try_write(&bell, format).unwrap_err().to_string().contains("U+0007"));
    }
}

#[test]
fn what_a_format_cannot_express_is_an_error() {
    let kind = |text: &str, format| try_write(&load(text), format).unwrap_err().kind();
    assert_eq!(kind(&turtle(":a <urn:p/1> :b ."), Format::RdfXml), ErrorKind::InvalidData);
    let punned =
        "Ontology(TransitiveObjectProperty(<urn:p>) AnnotationAssertion(<urn:p> <urn:a> <urn:b>))";
    assert_eq!(kind(punned, Format::Turtle), ErrorKind::InvalidData);
    assert_eq!(kind(EVERYTHING, Format::Obo), ErrorKind::Unsupported);
}
