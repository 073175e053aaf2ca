//! Refusals, unknown answers, and input of extreme shapes.

use ketupa_dag::{Axiom, AxiomId, Budget, Concept, ConceptId, Dag, Role, Stop};
use ketupa_tableau::{Fault, Options, Tableau, Unknown, violations};

use crate::support::{budget, decide, document, is_satisfiable, read, tableau, with_query};

/// Each refused axiom's position, the positions of its causes, and its message.
fn refusals(axioms: &str) -> Vec<(usize, Vec<usize>, String)> {
    let ontology = read(&document(axioms));
    let found = violations(ontology.dag(), ontology.axioms());
    let refusal =
        Tableau::new(ontology.dag(), ontology.axioms(), &[], Options::default()).unwrap_err();
    assert_eq!(refusal.violations(), found);
    let rest = ontology
        .axioms()
        .filter(|(id, _)| found.iter().all(|violation| violation.axiom() != Some(*id)));
    assert!(Tableau::new(ontology.dag(), rest, &[], Options::default()).is_ok());
    let causes = |ids: &[AxiomId]| ids.iter().map(|id| id.index()).collect();
    found.iter().map(|v| (v.axiom().unwrap().index(), causes(v.causes()), v.to_string())).collect()
}

#[test]
fn a_role_that_is_not_simple_is_refused_with_the_reason() {
    let found = refusals(
        "TransitiveObjectProperty(:h) SubClassOf(:A ObjectSomeValuesFrom(:r ObjectMaxCardinality(1 :h :C)))
        SubObjectPropertyOf(:h :g) FunctionalObjectProperty(:g)",
    );
    let direct = "outside OWL 2 DL: a cardinality needs a simple role, and <http://example.org/h> is not simple: it is transitive";
    let inherited = "outside OWL 2 DL: FunctionalObjectProperty needs a simple role, and <http://example.org/g> \
        is not simple: it includes <http://example.org/h>, which is transitive";
    assert_eq!(found, [(1, vec![0], direct.to_owned()), (3, vec![0], inherited.to_owned())]);
}

#[test]
fn an_irregular_hierarchy_is_refused_with_all_of_its_chains() {
    let found = refusals(
        "SubObjectPropertyOf(ObjectPropertyChain(:a :b) :c) SubObjectPropertyOf(ObjectPropertyChain(:c :d) :a)
        SubObjectPropertyOf(ObjectPropertyChain(:c :e) :e)",
    );
    assert_eq!(
        found.iter().map(|v| (v.0, &v.1[..])).collect::<Vec<_>>(),
        [(0, &[1][..]), (1, &[0])]
    );
    assert!(found[0].2.contains("the role hierarchy is not regular"));
}

#[test]
fn faulty_data_and_rules_are_refused() {
    let found = refusals(
        r#"SubClassOf(:A ObjectSomeValuesFrom(:r DataHasValue(:p "x"^^xsd:integer))) SubClassOf(:A :B)
        DatatypeDefinition(:d DataComplementOf(:d)) DataPropertyDomain(owl:topDataProperty :A)
        DLSafeRule(Body(ClassAtom(:A Variable(:x))) Head(ClassAtom(:B Variable(:x))))"#,
    );
    assert_eq!(found.iter().map(|violation| violation.0).collect::<Vec<_>>(), [0, 2, 3, 4]);
    assert_eq!(found[3].2, "unsupported: a SWRL rule");
}

#[test]
fn queries_are_checked_too() {
    let mut ontology = read(&document("TransitiveObjectProperty(:t)"));
    let role = Role::named(ontology.dag_mut().name("http://example.org/t"));
    let query = ontology.dag_mut().concept(Concept::HasSelf(role));
    let refusal =
        Tableau::new(ontology.dag(), ontology.axioms(), &[query], Options::default()).unwrap_err();
    assert_eq!(
        (refusal.violations()[0].axiom(), refusal.violations()[0].fault()),
        (None, Fault::OutsideDl)
    );
    assert_eq!(
        tableau(&ontology).worker().is_satisfiable(&[query], &[], &budget()),
        Err(Unknown::Unregistered(query))
    );
}

#[test]
fn a_datatype_outside_the_map_is_reported() {
    let ontology = read(&document("DataPropertyRange(:p xsd:date)"));
    let opaque: Vec<_> =
        tableau(&ontology).opaque_datatypes().map(|name| &ontology.dag()[name]).collect();
    assert_eq!(opaque, ["http://www.w3.org/2001/XMLSchema#date"]);
}

#[test]
fn a_composite_key_over_few_values_is_unknown() {
    let axioms = "HasKey(:A () (:p :q)) SubClassOf(:A DataSomeValuesFrom(:p xsd:boolean))
        SubClassOf(:A DataSomeValuesFrom(:q xsd:boolean)) ClassAssertion(:A :a) ClassAssertion(:A :b) ClassAssertion(:A :c)";
    assert_eq!(decide(axioms, ":A"), Err(Unknown::KeyValues(AxiomId::new(0))));
}

#[test]
fn a_worker_goes_on_after_its_budget_ends() {
    let (ontology, query) =
        with_query("ClassAssertion(ObjectSomeValuesFrom(:r :A) :a)", "ObjectHasValue(:r :a)");
    let (tableau, ended) = (tableau(&ontology), Budget::unlimited());
    let mut worker = tableau.worker();
    ended.stop(Stop::Interrupted);
    assert_eq!(worker.is_consistent(&ended), Err(Unknown::Stopped(Stop::Interrupted)));
    assert!(worker.is_satisfiable(&[query], &[], &budget()).unwrap().is_satisfiable());
}

#[test]
fn a_deep_expression_needs_no_stack() {
    let mut dag = Dag::new();
    let ([a, b], role) = (["A", "B"].map(|name| dag.named_class(name)), Role::named(dag.name("r")));
    let (mut path, mut barrier) = (a, dag.concept(Concept::Not(a)));
    for _ in 0..50_000 {
        let step = dag.concept(Concept::And([b, path].into()));
        (path, barrier) =
            (dag.concept(Concept::Some(role, step)), dag.concept(Concept::All(role, barrier)));
    }
    let axiom = Axiom::SubClassOf(b, ConceptId::TOP);
    let tableau =
        Tableau::new(&dag, [(AxiomId::new(0), &axiom)], &[path, barrier], Options::default())
            .unwrap();
    let mut worker = tableau.worker();
    assert!(worker.is_satisfiable(&[path], &[], &budget()).unwrap().is_satisfiable());
    assert!(!worker.is_satisfiable(&[path, barrier], &[], &budget()).unwrap().is_satisfiable());
}

#[test]
fn a_tree_of_exponential_size_is_a_small_graph() {
    let level = |at: usize| {
        let next = format!(":L{}", at + 1);
        format!(
            "SubClassOf(:L{at} ObjectIntersectionOf(ObjectSomeValuesFrom(:r {next}) ObjectSomeValuesFrom(:s {next})))\n"
        )
    };
    let axioms: String = (0..200).map(level).collect();
    let back =
        "SubClassOf(:L200 :Bad) SubClassOf(:Bad ObjectAllValuesFrom(ObjectInverseOf(:s) :Bad))";
    assert!(is_satisfiable(&format!("{axioms} {back}"), ":L0"));
    assert!(!is_satisfiable(&format!("{axioms} {back} DisjointClasses(:Bad :L0)"), ":L0"));
}
