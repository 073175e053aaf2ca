//! What is written reads back the same.

use ketupa_dag::{Annotation, Axiom, Keep, Ontology};
use ketupa_syntax::{Imports, Resolver, functional, manchester};

use crate::{generate, ontology, read, written};

fn generated(seed: u64, fewest: usize) -> Ontology {
    read(functional::read, &generate::document(seed, fewest), Keep::Everything).unwrap()
}

/// Reads a functional document over the original's ids, so that the two can be compared.
fn assert_same(original: &Ontology, text: &str, context: &str) {
    let mut copy = Ontology::new(Keep::Everything);
    *copy.dag_mut() = original.dag().clone();
    let file = copy.add_file("copy");
    functional::read(text, None, &mut copy, file).unwrap();
    let sorted = |notes: &[Vec<Annotation>]| {
        notes.iter().cloned().collect::<std::collections::BTreeSet<_>>()
    };
    for (id, axiom) in original.axioms() {
        let shown = functional::axiom(original.dag(), axiom);
        let found = copy.find(axiom).unwrap_or_else(|| panic!("lost {shown} in\n{context}"));
        assert_eq!(sorted(original.annotations(id)), sorted(copy.annotations(found)), "{shown}");
    }
    assert_eq!(copy.axiom_count(), original.axiom_count(), "{context}");
    let (before, after) = (&original.files()[0], &copy.files()[0]);
    assert_eq!((before.iri, before.version), (after.iri, after.version));
    assert_eq!(before.imports[0].0, after.imports[0].0);
    assert_eq!(before.annotations, after.annotations);
    assert!(before.prefixes.iter().all(|prefix| after.prefixes.contains(prefix)));
}

#[test]
fn functional_documents() {
    for seed in 0..500 {
        let original = generated(seed, 1);
        let text = written(functional::write, &original);
        assert_same(&original, &text, &text);
    }
}

#[test]
fn manchester_documents() {
    for seed in 0..500 {
        let original = generated(seed, 1);
        let text = written(manchester::write, &original);
        let copy = read(manchester::read, &text, Keep::Everything);
        let copy = copy.unwrap_or_else(|error| panic!("{error} in\n{text}"));
        assert_same(&original, &written(functional::write, &copy), &text);
    }
}

#[test]
fn less_is_kept_in_both_syntaxes_alike() {
    for seed in 0..100 {
        let (whole, source) = (generated(seed, 1), generate::document(seed, 1));
        let frames = written(manchester::write, &whole);
        for keep in [Keep::Logic, Keep::Labels] {
            let is_kept = |axiom: &Axiom| match axiom {
                Axiom::AnnotationAssertion(ketupa_dag::vocabulary::LABEL, ..) => {
                    keep == Keep::Labels
                }
                _ => axiom.is_logical() || matches!(axiom, Axiom::Declaration(..)),
            };
            let expected = whole.axioms().filter(|(_, axiom)| is_kept(axiom)).count();
            assert_eq!(read(functional::read, &source, keep).unwrap().axiom_count(), expected);
            assert_eq!(read(manchester::read, &frames, keep).unwrap().axiom_count(), expected);
        }
    }
}

#[test]
fn printed_axioms_are_queries() {
    for seed in 0..300 {
        // A query's blank nodes are its own, and people are shown a line break as an escape.
        let source = generate::document(seed, 2).replace("_:", ":").replace("two\n", "two ");
        let mut ontology =
            read(functional::read, &source.replace("rdfs:label", ":p"), Keep::Everything).unwrap();
        let resolver = Resolver::new();
        let axioms: Vec<_> =
            ontology.logical_axioms().map(|(id, axiom)| (id, axiom.clone())).collect();
        for (id, axiom) in axioms {
            let mut texts = vec![functional::axiom(ontology.dag(), &axiom)];
            // A facet or built-in that is no entity has no short name to be found by.
            if !texts[0].contains("facet") && !texts[0].contains("BuiltInAtom") {
                texts.push(manchester::axiom(&ontology, &axiom));
            }
            for text in texts {
                let query = resolver
                    .axiom(&mut ontology, &text)
                    .unwrap_or_else(|e| panic!("{e} in {text}"));
                // `:A` is both a class and a role, and a query takes it for a class if it can.
                let is_punned = text.starts_with("A ") && text.ends_with(" A");
                assert!(ontology.find(&query) == Some(id) || is_punned, "{text}");
            }
        }
    }
}

#[test]
fn the_order_of_frames_does_not_depend_on_the_input() {
    let axioms =
        ["SubClassOf(:B :A)", "SubClassOf(:A :C)", "SubClassOf(:A :B)", "SameIndividual(:a)"];
    let backwards: Vec<_> = axioms.into_iter().rev().collect();
    let text = |axioms: &[&str]| written(manchester::write, &ontology(&axioms.join("\n")));
    assert_eq!(text(&axioms), text(&backwards));
}

#[test]
fn a_module_leaves_the_imports_out() {
    let ontology = generated(0, 2);
    for writer in [functional::write, manchester::write] {
        assert!(written(writer, &ontology).contains("Import"));
        let mut alone = Vec::new();
        writer(&mut alone, &ontology, &[], Imports::Dropped).unwrap();
        assert!(!String::from_utf8(alone).unwrap().contains("Import"));
    }
}
