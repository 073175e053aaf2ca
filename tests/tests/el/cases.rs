//! Small inputs that reasoners have got wrong.

use ketupa::{Budget, ConceptId, GroupId, Query};

use crate::{entails, justifications, query, reasoner, taxonomy};

#[test]
fn a_stated_top_is_no_direct_parent() {
    let reasoner = reasoner("SubClassOf(:A :B) SubClassOf(:A owl:Thing)");
    let (b, taxonomy) =
        (reasoner.parse_name("B").unwrap(), reasoner.classify(&Budget::unlimited()).unwrap());
    assert_eq!(taxonomy.children(GroupId::TOP), [taxonomy.group(b).unwrap()]);
}

#[test]
fn the_domain_is_never_empty() {
    let reasoner = reasoner("SubClassOf(owl:Thing owl:Nothing) Declaration(Class(:A))");
    assert_eq!(reasoner.is_consistent(&Budget::unlimited()), Ok(false));
    assert_eq!(
        taxonomy(&reasoner),
        "EquivalentClasses Nothing A\nEquivalentClasses Nothing Thing\n"
    );
}

#[test]
fn data_values_count_by_value() {
    let reasoner = reasoner(
        r#"EquivalentClasses(:A ObjectIntersectionOf(:C DataHasValue(:d "1"^^xsd:integer)))
        EquivalentClasses(:B ObjectIntersectionOf(:C DataHasValue(:d "01.0"^^xsd:decimal)))
        EquivalentClasses(:S DataHasValue(:d "1"))
        EquivalentClasses(:N DataSomeValuesFrom(:e rdfs:Literal)) SubDataPropertyOf(:d :e)"#,
    );
    assert_eq!(
        taxonomy(&reasoner),
        "EquivalentClasses A B\nSubClassOf A C\nSubClassOf A N\nSubClassOf S N\n"
    );
}

#[test]
fn a_complement_alone_empties_nothing() {
    assert_eq!(
        taxonomy(&reasoner("SubClassOf(:A ObjectComplementOf(:B)) SubClassOf(:C :B)")),
        "SubClassOf C B\n"
    );
}

#[test]
fn disjoint_union() {
    let reasoner = reasoner("DisjointUnion(:A :B :C) SubClassOf(:X ObjectIntersectionOf(:B :C))");
    assert_eq!(
        taxonomy(&reasoner),
        "EquivalentClasses Nothing X\nSubClassOf B A\nSubClassOf C A\n"
    );
}

const CHAIN: &str = "SubObjectPropertyOf(ObjectPropertyChain(:t :u) :r)
SubClassOf(:C ObjectSomeValuesFrom(:t ObjectSomeValuesFrom(:u :A)))\n";

#[test]
fn the_end_of_a_chain_is_in_its_range() {
    let mut reasoner = reasoner(&format!(
        "{CHAIN}ObjectPropertyRange(:r :F)
        SubClassOf(ObjectSomeValuesFrom(:t ObjectSomeValuesFrom(:u :F)) :D)
        SubClassOf(:Other ObjectSomeValuesFrom(:u :A)) SubClassOf(ObjectSomeValuesFrom(:u :F) :E)"
    ));
    assert_eq!(taxonomy(&reasoner), "SubClassOf C D\n");
    assert_eq!(justifications(&mut reasoner, "C SubClassOf D"), [[1, 2, 3, 4]]);
}

#[test]
fn a_chain_gives_a_range_a_second_justification() {
    let mut reasoner = reasoner(&format!(
        "{CHAIN}ObjectPropertyRange(:r :F)\nObjectPropertyRange(:u :F)\nSubClassOf(ObjectSomeValuesFrom(:r :F) :D)"
    ));
    assert_eq!(justifications(&mut reasoner, "C SubClassOf D"), [[1, 2, 3, 5], [1, 2, 4, 5]]);
}

#[test]
fn the_start_of_a_chain_is_in_its_domain() {
    let reasoner = reasoner(&format!("{CHAIN}ObjectPropertyDomain(:r owl:Nothing)"));
    assert_eq!(taxonomy(&reasoner), "EquivalentClasses Nothing C\n");
}

#[test]
fn a_universe_of_one() {
    let reasoner = reasoner("SubClassOf(owl:Thing ObjectOneOf(:o)) ClassAssertion(:A :i)");
    assert_eq!(taxonomy(&reasoner), "EquivalentClasses Thing A\n");
}

#[test]
fn role_characteristics_that_do_not_follow() {
    assert!(!entails(
        &mut reasoner("ObjectPropertyDomain(:r ObjectOneOf(:a))"),
        "AsymmetricObjectProperty(:r)"
    ));
    let looped =
        "SubClassOf(ObjectHasSelf(:q) ObjectSomeValuesFrom(:r :A)) SubObjectPropertyOf(:p :q)";
    assert!(!entails(&mut reasoner(looped), "IrreflexiveObjectProperty(:p)"));
}

#[test]
fn disjoint_ranges_empty_a_role() {
    let mut reasoner =
        reasoner("ObjectPropertyRange(:r :B)\nObjectPropertyRange(:r :C)\nDisjointClasses(:B :C)");
    assert_eq!(justifications(&mut reasoner, "r some Thing SubClassOf Nothing"), [[1, 2, 3]]);
}

#[test]
fn an_inconsistency_explains_everything() {
    let mut reasoner =
        reasoner("SubClassOf(:A :B)\nClassAssertion(:X :i)\nSubClassOf(:X owl:Nothing)");
    assert_eq!(justifications(&mut reasoner, "A SubClassOf B"), [vec![1], vec![2, 3]]);
    assert_eq!(justifications(&mut reasoner, "B EquivalentTo A"), [[2, 3]]);
}

#[test]
fn trusted_axioms_are_never_blamed() {
    let mut reasoner =
        reasoner("SubClassOf(:A :B)\nSubClassOf(:B :C)\nSubClassOf(:A :D)\nSubClassOf(:D :B)");
    let first = reasoner.axioms().next().unwrap().0;
    reasoner.trust(first);
    assert_eq!(justifications(&mut reasoner, "A SubClassOf C"), [[2]]);
    assert_eq!(justifications(&mut reasoner, "A SubClassOf B"), [[0; 0]]);
}

#[test]
fn axioms_come_in_reading_order() {
    let mut reasoner = reasoner(
        "SubClassOf(:D :E)\nEquivalentClasses(:D ObjectSomeValuesFrom(:r :C))\nSubClassOf(:B :C)
        SubClassOf(:A ObjectSomeValuesFrom(:r :B))",
    );
    let (query, budget) = (query(&mut reasoner, "A SubClassOf E"), Budget::unlimited());
    let one =
        reasoner.explainer(&query, &budget).unwrap().one_justification(&budget).unwrap().next();
    let line = |axiom| reasoner.ontology().place(axiom).line().unwrap();
    assert_eq!(one.unwrap().unwrap().into_iter().map(line).collect::<Vec<_>>(), [4, 3, 2, 1]);
}

#[test]
fn root_causes_come_first() {
    let mut reasoner = reasoner(
        "SubClassOf(:A ObjectSomeValuesFrom(:r :B)) SubClassOf(:B :Z) SubClassOf(:Z :X) DisjointClasses(:Z :X)",
    );
    let [a, b, z] = ["A", "B", "Z"].map(|name| reasoner.parse_class(name).unwrap());
    let found = reasoner.unsatisfiable_classes(&Budget::unlimited()).unwrap();
    let found: Vec<_> = found.iter().map(|found| (found.class(), found.cause())).collect();
    assert_eq!(found, [(z, None), (a, Some(z)), (b, Some(z))]);
}

#[test]
fn depth_needs_no_stack() {
    let nested =
        |filler: &str| "ObjectSomeValuesFrom(:r ".repeat(20_000) + filler + &")".repeat(20_000);
    let mut reasoner = reasoner(&format!(
        "SubClassOf(:A {})\nSubClassOf(:B owl:Nothing)\nSubClassOf({} :D)",
        nested(":B"),
        nested(":C")
    ));
    assert_eq!(justifications(&mut reasoner, "A SubClassOf D"), [[1, 2]]);
    assert_eq!(
        reasoner.entails(&Query::subclass(ConceptId::TOP, ConceptId::BOTTOM), &Budget::unlimited()),
        Ok(false)
    );
}
