//! The translation of Figure 5 of the paper, corrected.

use std::time::Duration;

use ketupa::relations::{Encoding, Verdict, consistency, satisfiability};
use ketupa::{Budget, Loader, Profile, Reasoner, Undecided};
use ketupa_tableau::{Options, Tableau};

use crate::generate::{CLASSES, Generator};

fn reasoner(axioms: &str) -> Reasoner {
    let text = format!("Prefix(:=<http://example.org/>) Ontology(\n{axioms})");
    Reasoner::new(Loader::new().load_text("test.ofn", &text).unwrap().into_ontology(), Profile::Dl)
}

fn decide(axioms: &str) -> Verdict {
    consistency(&reasoner(axioms), &Budget::unlimited()).unwrap()
}

#[test]
fn at_most_holds_of_an_empty_class() {
    let axioms = "SubClassOf(:C owl:Nothing) ClassAssertion(ObjectMaxCardinality(1 :r :C) :a)";
    assert!(matches!(decide(axioms), Verdict::Satisfiable(_)));
}

#[test]
fn has_self_is_a_class() {
    let looped = "ClassAssertion(ObjectIntersectionOf(:A ObjectHasSelf(:r)) :a)";
    let Verdict::Satisfiable(model) = decide(looped) else { panic!() };
    assert_eq!(model.to_string(), "element 0: A, {a}\n  r -> element 0\n");
    assert_eq!(decide(&format!("{looped} IrreflexiveObjectProperty(:r)")), Verdict::Unsatisfiable);
}

#[test]
fn an_ontology_with_only_infinite_models_is_not_called_inconsistent() {
    for class in ["owl:Thing", ":A"] {
        let naturals = format!(
            "SubClassOf({class} ObjectSomeValuesFrom(:r {class})) InverseFunctionalObjectProperty(:r)
             ClassAssertion({class} :zero)
             ClassAssertion(ObjectAllValuesFrom(ObjectInverseOf(:r) owl:Nothing) :zero)"
        );
        assert_eq!(decide(&naturals), Verdict::NoFiniteModel, "{class}");
    }
}

#[test]
fn large_numbers_are_counted() {
    let least = "ClassAssertion(ObjectMinCardinality(12 :r :A) :a)";
    let Verdict::Satisfiable(model) = decide(least) else { panic!() };
    assert!(model.edges().count() >= 12);
    let fewer = format!("{least} ClassAssertion(ObjectMaxCardinality(11 :r) :a)");
    assert_eq!(decide(&fewer), Verdict::Unsatisfiable);
}

#[test]
fn each_axiom_with_data_is_refused_with_its_place() {
    let reasoner =
        reasoner("SubClassOf(:A :B)\nFunctionalDataProperty(:age)\nDataPropertyDomain(:age :A)");
    let Err(Undecided::Obstructed(obstacles)) = consistency(&reasoner, &Budget::unlimited()) else {
        panic!()
    };
    let lines = obstacles.iter().map(|obstacle| reasoner.ontology().place(obstacle.axiom()).line());
    assert_eq!(Vec::from_iter(lines), [Some(3), Some(4)]);
    assert!(obstacles[0].reason().contains("no data properties"), "{obstacles:?}");
}

#[test]
fn a_class_with_data_is_refused() {
    let mut reasoner = reasoner("Declaration(DataProperty(:age))");
    let class = reasoner.parse_class("age value 3").unwrap();
    let refusal = satisfiability(&reasoner, class, &Budget::unlimited()).unwrap_err();
    assert!(refusal.to_string().ends_with("which the class needs"), "{refusal}");
}

#[test]
fn the_translation_of_each_construct() {
    let mut reasoner = reasoner(
        "SubClassOf(ObjectUnionOf(:A ObjectComplementOf(:B)) ObjectSomeValuesFrom(ObjectInverseOf(:r) owl:Thing))
         EquivalentClasses(:B ObjectAllValuesFrom(:r ObjectOneOf(:a :b)))
         DisjointClasses(:A ObjectHasSelf(:r) ObjectHasValue(:s :a))
         SubClassOf(ObjectMinCardinality(2 :r :A) ObjectMaxCardinality(10 :s :B))
         SubObjectPropertyOf(ObjectPropertyChain(:r :s) :t)
         DisjointObjectProperties(:r :s)
         FunctionalObjectProperty(:s)
         ObjectPropertyRange(:t :A)
         HasKey(:A (:s) ())
         ObjectPropertyAssertion(:r :a :b)
         DifferentIndividuals(:a :b)",
    );
    let (class, mut text) = (reasoner.parse_class("A and B").unwrap(), Vec::new());
    Encoding::new(&reasoner, Some(class)).unwrap().write_labelled(&mut text).unwrap();
    insta::assert_snapshot!(String::from_utf8(text).unwrap());
}

/// `KETUPA_SEEDS=0..5000` runs more ontologies.
#[test]
fn agrees_with_the_tableau() {
    let given = std::env::var("KETUPA_SEEDS").unwrap_or("0..100".into());
    let (start, end) = given.split_once("..").unwrap();
    let (mut satisfiable, mut unsatisfiable, mut open) = (0, 0, 0);
    for seed in start.parse().unwrap()..end.parse().unwrap() {
        let all = Generator::new(seed).axioms();
        let has_data = |line: &str| ["Data", "(:p)", "(:q)"].iter().any(|mark| line.contains(mark));
        let axioms: String = all.split_inclusive('\n').filter(|line| !has_data(line)).collect();
        let declarations = CLASSES.map(|class| format!("Declaration(Class(:{class}))")).concat();
        let reasoner = reasoner(&(declarations + &axioms));
        let tableau =
            Tableau::new(reasoner.ontology().dag(), reasoner.axioms(), &[], Options::default())
                .unwrap();
        let budget = || Budget::unlimited().with_timeout(Duration::from_millis(500));
        for &class in &reasoner.classes()[..2] {
            let Ok(expected) = tableau.worker().is_satisfiable(&[class], &[], &budget()) else {
                continue;
            };
            match (satisfiability(&reasoner, class, &budget()), expected.is_satisfiable()) {
                (Ok(Verdict::Satisfiable(_)), true) => satisfiable += 1,
                (Ok(Verdict::Unsatisfiable), false) => unsatisfiable += 1,
                (Ok(Verdict::NoFiniteModel) | Err(Undecided::Stopped(_)), is_satisfiable) => {
                    println!("seed {seed} is open; the tableau says satisfiable: {is_satisfiable}");
                    open += 1;
                }
                (found, _) => panic!("seed {seed}, {class:?}: {found:?}\n{axioms}"),
            }
        }
    }
    println!("{satisfiable} satisfiable, {unsatisfiable} unsatisfiable, {open} open");
    assert!(satisfiable > 60 && unsatisfiable > 10);
}
