//! Small inputs that reasoners get wrong.

use ketupa_dag::{ConceptId, Individual};
use ketupa_tableau::Answer;

use crate::support::{budget, document, is_below, is_consistent, is_satisfiable, read, tableau};

#[test]
fn top_and_bottom() {
    assert!(!is_consistent("SubClassOf(owl:Thing owl:Nothing)"));
    assert!(!is_below("SubClassOf(:A :B) SubClassOf(:A owl:Thing)", "owl:Thing", ":B"));
    assert!(is_below(
        "SubClassOf(owl:Thing ObjectOneOf(:o)) ClassAssertion(:A :i)",
        "owl:Thing",
        ":A"
    ));
}

#[test]
fn equal_definitions_with_a_data_value_are_equivalent() {
    let axioms = r#"EquivalentClasses(:A ObjectIntersectionOf(:C DataHasValue(:p "1"^^xsd:int)))
        EquivalentClasses(:B ObjectIntersectionOf(:C DataHasValue(:p "01"^^xsd:integer)))"#;
    assert!(is_below(axioms, ":A", ":B") && is_below(axioms, ":B", ":A"));
    assert!(!is_below(axioms, ":C", ":A"));
}

#[test]
fn complements_and_disjoint_unions() {
    let axioms = "SubClassOf(:A ObjectComplementOf(:B)) SubClassOf(:C :B)";
    assert!([":A", ":B", ":C"].iter().all(|class| is_satisfiable(axioms, class)));
    let axioms = "DisjointUnion(:A :B :C) SubClassOf(:X ObjectIntersectionOf(:B :C))";
    assert!(is_below(axioms, ":B", ":A") && is_below(axioms, ":C", ":A"));
    assert!(!is_satisfiable(axioms, ":X") && is_satisfiable(axioms, ":A"));
}

#[test]
fn many_disjoint_classes_are_disjoint_pair_by_pair() {
    let names: Vec<String> = (0..19).map(|at| format!(":C{at}")).collect();
    let axioms = format!("DisjointClasses({} ObjectAllValuesFrom(:r :A))", names.join(" "));
    for (at, one) in names.iter().enumerate() {
        assert!(is_satisfiable(&axioms, one));
        assert!(is_below(&axioms, one, "ObjectSomeValuesFrom(:r owl:Thing)"));
        assert!(names[..at].iter().all(|other| is_below(
            &axioms,
            one,
            &format!("ObjectComplementOf({other})")
        )));
    }
}

#[test]
fn domains_and_ranges_apply_to_chains() {
    let chain = "SubObjectPropertyOf(ObjectPropertyChain(:t :u) :r)
        SubClassOf(:C ObjectSomeValuesFrom(:t ObjectSomeValuesFrom(:u :A)))";
    let range = "ObjectPropertyRange(:r :F) SubClassOf(ObjectSomeValuesFrom(:t ObjectSomeValuesFrom(:u :F)) :D)";
    assert!(is_below(&format!("{chain} {range}"), ":C", ":D"));
    assert!(!is_satisfiable(&format!("{chain} ObjectPropertyDomain(:r owl:Nothing)"), ":C"));
}

#[test]
fn role_characteristics_are_not_invented() {
    assert!(is_satisfiable("ObjectPropertyDomain(:r ObjectOneOf(:a))", "ObjectHasSelf(:r)"));
    let axioms =
        "SubClassOf(ObjectHasSelf(:q) ObjectSomeValuesFrom(:r :A)) SubObjectPropertyOf(:p :q)";
    assert!(is_satisfiable(axioms, "ObjectHasSelf(:p)"));
    assert!(is_below(axioms, "ObjectHasSelf(:p)", "ObjectSomeValuesFrom(:r :A)"));
}

#[test]
fn disjoint_ranges_empty_a_role() {
    let axioms = "ObjectPropertyRange(:r :B) ObjectPropertyRange(:r :C) DisjointClasses(:B :C)";
    assert!(is_consistent(axioms) && !is_satisfiable(axioms, "ObjectSomeValuesFrom(:r owl:Thing)"));
}

#[test]
fn a_role_below_an_inverse_stays_strictly_below() {
    let axioms = "SubObjectPropertyOf(:big :has) SubObjectPropertyOf(:big ObjectInverseOf(:part))
        InverseObjectProperties(:has :part) TransitiveObjectProperty(:part)";
    let [big, has] = ["ObjectSomeValuesFrom(:big :A)", "ObjectSomeValuesFrom(:has :A)"];
    assert!(is_below(axioms, big, has) && !is_below(axioms, has, big));
    assert!(is_below(axioms, &format!("ObjectSomeValuesFrom(:big {big})"), has));
}

#[test]
fn existentials_add_up_only_if_pairwise_disjoint() {
    let axioms =
        "SubClassOf(:A ObjectIntersectionOf(ObjectSomeValuesFrom(:r :M) ObjectSomeValuesFrom(:r :T)
        ObjectSomeValuesFrom(:r :P))) EquivalentClasses(:I ObjectMinCardinality(3 :r))";
    assert!(!is_below(&format!("{axioms} DisjointClasses(:M :P)"), ":A", ":I"));
    assert!(is_below(&format!("{axioms} DisjointClasses(:M :T :P)"), ":A", ":I"));
}

#[test]
fn an_individual_is_counted_too() {
    assert!(!is_consistent(
        "ClassAssertion(ObjectIntersectionOf(ObjectMinCardinality(2 :r) ObjectMaxCardinality(1 :r)) :a)"
    ));
}

#[test]
fn an_ontology_with_only_infinite_models_is_consistent() {
    let axioms = "SubClassOf(owl:Thing ObjectSomeValuesFrom(:next owl:Thing)) InverseFunctionalObjectProperty(:next)
        ClassAssertion(ObjectAllValuesFrom(ObjectInverseOf(:next) owl:Nothing) :zero)";
    assert!(is_consistent(axioms));
    let finite = "SubClassOf(owl:Thing ObjectHasValue(:spy :zero)) ClassAssertion(ObjectMaxCardinality(4 ObjectInverseOf(:spy)) :zero)";
    assert!(is_consistent(finite) && !is_consistent(&format!("{axioms} {finite}")));
}

#[test]
fn a_role_that_merging_adds_to_an_edge_has_its_domain() {
    let axioms = "SubObjectPropertyOf(:s ObjectInverseOf(:r)) InverseFunctionalObjectProperty(:r)
        ObjectPropertyRange(:s :B) SubClassOf(:A ObjectSomeValuesFrom(:r ObjectSomeValuesFrom(:s owl:Thing)))";
    assert!(is_below(axioms, ":A", ":B"));
}

#[test]
fn a_successor_that_names_its_parent_has_one_edge_to_it() {
    let axioms =
        "ClassAssertion(ObjectSomeValuesFrom(:r ObjectHasValue(ObjectInverseOf(:s) :a)) :a)";
    assert!(
        is_consistent(axioms)
            && !is_consistent(&format!("{axioms} DisjointObjectProperties(:r :s)"))
    );
}

#[test]
fn the_top_and_bottom_roles() {
    let everywhere = "ObjectAllValuesFrom(owl:topObjectProperty :A)";
    assert!(is_below("", everywhere, "ObjectAllValuesFrom(:r ObjectAllValuesFrom(:s :A))"));
    assert!(!is_satisfiable("ClassAssertion(ObjectComplementOf(:A) :a)", everywhere));
    assert!(is_below(
        "SubObjectPropertyOf(owl:topObjectProperty :r)",
        ":A",
        "ObjectSomeValuesFrom(:r :A)"
    ));
    assert!(!is_consistent("ObjectPropertyAssertion(owl:bottomObjectProperty :a :b)"));
    assert!(!is_satisfiable(
        "SubDataPropertyOf(:p owl:bottomDataProperty)",
        "DataMinCardinality(1 :p)"
    ));
}

#[test]
fn keys_merge_named_individuals_only() {
    let facts = |other| {
        format!(
            r#"HasKey(:A () (:p)) ClassAssertion(ObjectIntersectionOf(:A :B) :a) DataPropertyAssertion(:p :a "1"^^xsd:int)
            ClassAssertion(ObjectIntersectionOf(:A ObjectComplementOf(:B)) {other}) DataPropertyAssertion(:p {other} "1.0"^^xsd:decimal)"#
        )
    };
    assert!(!is_consistent(&facts(":b")) && is_consistent(&facts("_:b")));
}

#[test]
fn a_key_over_few_values_has_few_holders() {
    let axioms = |range: &str, individuals: &[&str]| {
        let members: String =
            individuals.iter().map(|who| format!("ClassAssertion(:A {who}) ")).collect();
        format!(
            "HasKey(:A () (:p)) SubClassOf(:A DataSomeValuesFrom(:p {range})) {members} DifferentIndividuals({})",
            individuals.join(" ")
        )
    };
    assert!(is_consistent(&axioms("xsd:boolean", &[":a", ":b"])));
    assert!(!is_consistent(&axioms("xsd:boolean", &[":a", ":b", ":c"])));
    assert!(is_consistent(&axioms("xsd:byte", &[":a", ":b", ":c"])));
}

#[test]
fn finite_value_spaces_are_counted() {
    let bytes = |count| is_satisfiable("", &format!("DataMinCardinality({count} :p xsd:byte)"));
    assert!(bytes(256) && !bytes(257));
    let both = |count| {
        format!(
            "ObjectIntersectionOf(DataMinCardinality(2147483648 :p xsd:int) DataMinCardinality({count} :q xsd:int))"
        )
    };
    assert!(is_satisfiable("DisjointDataProperties(:p :q)", &both(2_147_483_648_u64)));
    assert!(!is_satisfiable("DisjointDataProperties(:p :q)", &both(2_147_483_649)));
}

#[test]
fn a_model_has_the_defined_classes_that_hold_in_it() {
    let mut ontology = read(&document(
        "EquivalentClasses(:Vegan ObjectAllValuesFrom(:eats :Plant)) SubClassOf(:Grass :Plant)
        SubClassOf(:Cow ObjectIntersectionOf(:Animal ObjectAllValuesFrom(:eats :Grass))) ClassAssertion(:Cow :daisy)",
    ));
    let dag = ontology.dag_mut();
    let [vegan, cow, animal] = ["Vegan", "Cow", "Animal"]
        .map(|name| dag.named_class(&format!("http://example.org/{name}")));
    let daisy = Individual::Named(dag.name("http://example.org/daisy"));
    let tableau = tableau(&ontology);
    let mut worker = tableau.worker();
    let Ok(Answer::Satisfiable(of_class)) = worker.satisfiable(&[cow], &[], &budget()) else {
        panic!()
    };
    let Ok(Answer::Satisfiable(of_individuals)) = worker.individuals(&budget()) else { panic!() };
    assert_eq!(of_individuals[0].0, daisy);
    for classes in [&of_class, &of_individuals[0].1] {
        assert_eq!(classes.all(), [vegan, cow, animal]);
        assert!(classes.certain().contains(&animal));
    }
    assert!(!worker.is_satisfiable(&[cow], &[ConceptId::TOP], &budget()).unwrap().is_satisfiable());
}
