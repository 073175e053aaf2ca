//! One small case for each rule and each kind of query.

use ketupa::proof::{Unproved, outline};
use ketupa::{Budget, Stop};

use crate::{Case, shown};

/// Axioms, a query, and the derived steps that people see.
pub const CASES: &[(&str, &str, &[&str])] = &[
    ("SubClassOf(:A :B)", "A SubClassOf B", &[]),
    ("SubClassOf(:A :B)", "A and B SubClassOf A", &["tautology: A and B SubClassOf A"]),
    (
        "SubClassOf(:A :B) EquivalentClasses(:B ObjectIntersectionOf(:C :E)) SubClassOf(:C :D)",
        "A SubClassOf D",
        &["subclass: A SubClassOf D"],
    ),
    (
        "SubClassOf(:A :B) SubClassOf(:A :C) EquivalentClasses(:D ObjectIntersectionOf(:B :C))",
        "A SubClassOf D",
        &["intersection: A SubClassOf B and C", "subclass: A SubClassOf D"],
    ),
    (
        "SubClassOf(:A ObjectSomeValuesFrom(:r :B)) SubClassOf(:B :C)",
        "A SubClassOf r some C",
        &["existential: A SubClassOf r some C"],
    ),
    (
        "SubClassOf(:A ObjectMinCardinality(2 :r :B)) SubObjectPropertyOf(:r :s) \
         EquivalentObjectProperties(:t :s)",
        "A SubClassOf t some B",
        &["subproperty: A SubClassOf t some B"],
    ),
    (
        "SubClassOf(:A ObjectSomeValuesFrom(:r :B)) SubClassOf(:B ObjectSomeValuesFrom(:r :C)) \
         TransitiveObjectProperty(:r)",
        "A SubClassOf r some C",
        &["transitivity: A SubClassOf r some C"],
    ),
    (
        "SubClassOf(:A ObjectSomeValuesFrom(:r :B)) ObjectPropertyDomain(:r :C)",
        "A SubClassOf C",
        &["domain: A SubClassOf C"],
    ),
    (
        "SubClassOf(:A ObjectSomeValuesFrom(:r ObjectSomeValuesFrom(:s :B))) \
         SubObjectPropertyOf(ObjectPropertyChain(:r :s) :t) ObjectPropertyRange(:t :C)",
        "A SubClassOf t some (B and C)",
        &["property chain: A SubClassOf t some B", "range: A SubClassOf t some (B and C)"],
    ),
    (
        "SubClassOf(:A ObjectSomeValuesFrom(:r :B)) SubClassOf(:A ObjectAllValuesFrom(:r :C))",
        "A SubClassOf r some (B and C)",
        &["universal: A SubClassOf r some (B and C)"],
    ),
    (
        "SubClassOf(:A ObjectSomeValuesFrom(:r :B)) SubClassOf(:B :C) DisjointClasses(:B :D :C)",
        "A SubClassOf D",
        &[
            "disjointness: B SubClassOf owl:Nothing",
            "empty filler: A SubClassOf owl:Nothing",
            "empty class: A SubClassOf D",
        ],
    ),
    (
        "ReflexiveObjectProperty(:r) SubClassOf(ObjectSomeValuesFrom(:r :A) :B)",
        "A SubClassOf B",
        &["self: A SubClassOf r some A", "subclass: A SubClassOf B"],
    ),
    (
        "ObjectPropertyAssertion(:r :a :b) ObjectPropertyRange(:r :B) SubClassOf(:B :C)",
        "b Type C",
        &["range: b Type B", "subclass: b Type C"],
    ),
    (
        "ClassAssertion(ObjectOneOf(:b) :a) ClassAssertion(:A :a)",
        "b Type A",
        &["identity: b SameAs a", "subclass: b Type A"],
    ),
    ("ObjectPropertyAssertion(:r :a :a)", "a Type r Self", &["identity: a Type r Self"]),
    (
        "ReflexiveObjectProperty(:r) SubObjectPropertyOf(ObjectPropertyChain(:r :r) :s) \
         ObjectPropertyRange(:s :A)",
        "Thing SubClassOf A",
        &["self: owl:Thing SubClassOf s Self", "range: owl:Thing SubClassOf A"],
    ),
    (
        "SameIndividual(:a :b) DifferentIndividuals(:a :b) SubClassOf(:A :B)",
        "B SubClassOf A",
        &["disjointness: b Type owl:Nothing", "inconsistency: B SubClassOf A"],
    ),
    (
        "DataPropertyAssertion(:d :a \"01\"^^xsd:integer) SubDataPropertyOf(:d :e)",
        "a Type e value 1",
        &[
            "subproperty: a e 01",
            "datatype: e value 01 SubClassOf e value 1",
            "subclass: a Type e value 1",
        ],
    ),
    (
        "SubClassOf(:A DataHasValue(:d \"x\")) DataPropertyRange(:d xsd:integer)",
        "A SubClassOf Nothing",
        &["data range: A SubClassOf owl:Nothing"],
    ),
    (
        "SubClassOf(:A DataHasValue(:d \"x\")) SubClassOf(:A DataHasValue(:d \"y\")) \
         FunctionalDataProperty(:d)",
        "A SubClassOf Nothing",
        &["functionality: A SubClassOf owl:Nothing"],
    ),
    (
        "SubClassOf(:A :B) SubClassOf(:B :C) SubClassOf(:C :A)",
        "A EquivalentTo C",
        &["subclass: A SubClassOf C", "definition: A EquivalentTo C"],
    ),
    (
        "SubClassOf(:A :B) DisjointClasses(:B :C)",
        "A DisjointWith C",
        &["disjointness: A DisjointWith C"],
    ),
    (
        "SubObjectPropertyOf(:r :s) SubObjectPropertyOf(:s :t)",
        "r SubPropertyOf t",
        &["subproperty: r SubPropertyOf t"],
    ),
    ("SubObjectPropertyOf(:r :s) ObjectPropertyRange(:s :A)", "r Range A", &["range: r Range A"]),
    (
        "SubObjectPropertyOf(:r :s) TransitiveObjectProperty(:s)",
        "r o s SubPropertyOf s",
        &[
            "subproperty: r some s some 'any class' SubClassOf s some s some 'any class'",
            "transitivity: r some s some 'any class' SubClassOf s some 'any class'",
            "generalization: r o s SubPropertyOf s",
        ],
    ),
    (
        "ClassAssertion(ObjectSomeValuesFrom(:r :A) :a) SubClassOf(:A ObjectSomeValuesFrom(:s :B)) \
         SubClassOf(:B ObjectOneOf(:b))",
        "b Type B",
        &["identity: b Type B"],
    ),
    (
        "SubClassOf(:A ObjectHasValue(:r :a)) SubClassOf(:A ObjectSomeValuesFrom(:s :B)) \
         SubClassOf(:B ObjectOneOf(:a))",
        "A SubClassOf r some B",
        &[
            "assumption: 'any member' Type A",
            "subclass: 'any member' r a",
            "subclass: 'any member' Type s some B",
            "identity: a Type B",
            "existential: 'any member' Type r some B",
            "generalization: A SubClassOf r some B",
        ],
    ),
];

#[test]
fn each_case_reads_as_expected() {
    let found = |case: &(&str, &str, _)| shown(&Case::new(case.0, case.1).prove().unwrap());
    let wrong = CASES.iter().map(|case| (found(case), case.2)).filter(|it| it.0 != it.1);
    assert_eq!(wrong.collect::<Vec<_>>(), []);
}

#[test]
fn the_range_of_a_chain_reaches_its_last_link() {
    let axioms =
        "SubClassOf(:A ObjectSomeValuesFrom(:r :B)) SubClassOf(:B ObjectSomeValuesFrom(:q :C))
        SubObjectPropertyOf(:q :s) SubObjectPropertyOf(ObjectPropertyChain(:r :s) :t)
        ObjectPropertyRange(:t :D)";
    Case::new(axioms, "A SubClassOf r some (q some D)").prove().unwrap();
    assert_eq!(
        Case::new(axioms, "B SubClassOf q some D").prove().err(),
        Some(Unproved::BeyondRules)
    );
}

#[test]
fn reasoning_by_cases_has_no_proof() {
    let axioms = "SubClassOf(:A ObjectUnionOf(:B :C)) SubClassOf(:B :D) SubClassOf(:C :D)";
    assert_eq!(Case::new(axioms, "A SubClassOf D").prove().err(), Some(Unproved::BeyondRules));
}

#[test]
fn trusted_axioms_fill_the_gaps_of_a_justification() {
    let mut case = Case::new("SubClassOf(:A :B) SubClassOf(:B :C)", "A SubClassOf C");
    let left_out = case.axioms.remove(0);
    assert_eq!(case.prove().err(), Some(Unproved::BeyondRules));
    case.reasoner.trust(left_out);
    assert_eq!(outline(&case.prove().unwrap()).len(), 3);
}

#[test]
fn a_long_chain_is_one_step_and_obeys_the_budget() {
    let axioms: String = (0..50_000).map(|at| format!("SubClassOf(:A{at} :A{})", at + 1)).collect();
    let case = Case::new(&axioms, "A0 SubClassOf A50000");
    assert_eq!(shown(&case.prove().unwrap()), ["subclass: A0 SubClassOf A50000"]);
    let budget = Budget::unlimited();
    budget.stop(Stop::Memory);
    let stopped = case.reasoner.prover(&case.query).prove(&case.axioms, &budget);
    assert_eq!(stopped.err(), Some(Unproved::Stopped(Stop::Memory)));
}

#[test]
fn deep_nesting_is_too_large() {
    let nested = |name| "ObjectSomeValuesFrom(:r ".repeat(50_000) + name + &")".repeat(50_000);
    let axioms = format!(
        "SubClassOf(:A {}) SubClassOf(:B :C) SubClassOf({} :D)",
        nested(":B"),
        nested(":C")
    );
    assert_eq!(Case::new(&axioms, "A SubClassOf D").prove().err(), Some(Unproved::TooLarge));
}
