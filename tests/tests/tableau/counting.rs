//! The counting families, and the points at which the hybrid-tableau paper misleads.

use ketupa_benchmarks::alcq::{Family, QUERY};
use ketupa_dag::{ConceptId, MAX_CARDINALITY, Model, Ontology};
use ketupa_tableau::Answer;

use crate::support::{budget, is_consistent, is_satisfiable, read, tableau, with_query};

/// The model of a class, checked against the axioms.
fn verified_model(ontology: &Ontology, class: ConceptId) -> Option<Model> {
    let Answer::Satisfiable(model) =
        tableau(ontology).worker().model(&[class], &[], &budget()).unwrap()
    else {
        return None;
    };
    let model = model.unwrap();
    ketupa_verify::check_model(ontology.dag(), ontology.axioms(), class, &model, &budget())
        .unwrap();
    Some(model)
}

/// Checks the answer, and returns the number of worlds in the model.
fn solve(family: Family, index: u64, n: u64) -> Option<usize> {
    let problem = family.problem(index, n);
    let mut ontology = read(&problem.text);
    let class = ontology.dag_mut().named_class(QUERY);
    let model = verified_model(&ontology, class);
    assert_eq!(model.is_some(), problem.satisfiable, "{} {index} {n}", family.name());
    model.map(|model| model.world_count())
}

#[test]
fn every_family_is_right_over_the_whole_range_and_at_a_billion_times_n() {
    for &family in Family::all() {
        for &n in family.scales() {
            for index in family.indices() {
                let worlds = [n, n * 1_000_000_000].map(|n| solve(family, index, n));
                assert!(worlds.iter().flatten().all(|&count| count < 200), "{worlds:?}");
            }
        }
    }
}

#[test]
fn increasing_exp_is_right_at_ten_to_the_seventeen() {
    assert!(solve(Family::IncreasingExpSat, 17, 1).is_some());
    assert!(solve(Family::IncreasingExpUnsat, 17, 1).is_none());
}

#[test]
fn sums_above_the_largest_cardinality_do_not_overflow() {
    let max = MAX_CARDINALITY;
    let class = format!(
        "ObjectIntersectionOf(ObjectMinCardinality({max} :r :A) ObjectMinCardinality({max} :r :B)
        ObjectMinCardinality({max} :r :C) ObjectExactCardinality({max} :r))"
    );
    assert!(is_satisfiable("", &class) && !is_satisfiable("DisjointClasses(:A :C)", &class));
}

/// The paper's rules would guess the emptiness of 2^61 partitions and make 10^12 nodes.
#[test]
fn only_needed_partitions_are_made_and_each_is_one_node() {
    let needs: String =
        (0..60).map(|at| format!("ObjectMinCardinality(1000000000000 :r :A{at}) ")).collect();
    let class = format!("ObjectIntersectionOf({needs} ObjectMaxCardinality(2000000000000 :r))");
    let (ontology, query) = with_query("DisjointClasses(:A0 :A1)", &class);
    let model = verified_model(&ontology, query).unwrap();
    let counts: Vec<u64> = model.edges(model.root()).iter().map(|edge| edge.count()).collect();
    assert_eq!((model.world_count(), counts), (3, vec![1_000_000_000_000; 2]));
}

/// The paper puts the `z` nodes, which are in ¬C ⊓ ¬D, under S‴, the role of C ⊓ ¬D. They are what
/// the second restriction, S″, needs beyond the two fillers that the third allows.
#[test]
fn the_worked_example_has_its_z_nodes_outside_the_limit() {
    let class = "ObjectIntersectionOf(ObjectMinCardinality(5 :S :C) ObjectMinCardinality(5 :S ObjectComplementOf(:D))
        ObjectMaxCardinality(2 :S ObjectIntersectionOf(:C ObjectComplementOf(:D))) ObjectMaxCardinality(8 :S))";
    let (ontology, query) = with_query("", class);
    let model = verified_model(&ontology, query).unwrap();
    let fillers = |in_c: bool, in_d: bool| -> u64 {
        let has = |world, name| {
            model.classes(world).iter().any(|&class| ontology.dag()[class].ends_with(name))
        };
        let edges = model.edges(model.root()).iter();
        edges
            .filter(|e| (has(e.target(), "/C"), has(e.target(), "/D")) == (in_c, in_d))
            .map(|e| e.count())
            .sum()
    };
    assert_eq!([fillers(true, false), fillers(true, true), fillers(false, false)], [2, 3, 3]);
}

#[test]
fn overlapping_fillers_are_found_and_parity_is_respected() {
    let class = |n: u64| {
        let each: String =
            [":A", ":B", ":C"].map(|c| format!("ObjectExactCardinality({n} :r {c}) ")).concat();
        format!("ObjectIntersectionOf({each})")
    };
    let in_exactly_two =
        "SubClassOf(ObjectIntersectionOf(:A :B :C) owl:Nothing) SubClassOf(:A ObjectUnionOf(:B :C))
        SubClassOf(:B ObjectUnionOf(:A :C)) SubClassOf(:C ObjectUnionOf(:A :B))";
    for n in [1, 2, 3, 10_u64.pow(17), 10_u64.pow(17) + 1] {
        assert_eq!(is_satisfiable(in_exactly_two, &class(n)), n % 2 == 0, "{n}");
    }
}

#[test]
fn parents_and_individuals_are_counted_with_large_numbers() {
    let child = |most: u64| {
        format!(
            "ObjectIntersectionOf(:A ObjectSomeValuesFrom(:r ObjectIntersectionOf(ObjectMaxCardinality({most} ObjectInverseOf(:r))
            ObjectMinCardinality(1000000000000 ObjectInverseOf(:r) ObjectComplementOf(:A)))))"
        )
    };
    assert!(
        is_satisfiable("", &child(1_000_000_000_001))
            && !is_satisfiable("", &child(1_000_000_000_000))
    );
    let facts = |most: u64| {
        format!(
            "ClassAssertion(ObjectMinCardinality(1000000000000 :r :A) :a) ClassAssertion(ObjectMaxCardinality({most} :r) :a)
            ObjectPropertyAssertion(:r :a :b) ClassAssertion(ObjectComplementOf(:A) :b)"
        )
    };
    assert!(is_consistent(&facts(1_000_000_000_001)) && !is_consistent(&facts(1_000_000_000_000)));
    assert!(!is_satisfiable("", "ObjectMinCardinality(1000000000000 :r ObjectOneOf(:a :b :c))"));
}

#[test]
fn an_individual_counts_large_numbers_of_those_that_point_to_it() {
    let n = 1_000_000_000_000_u64;
    let limit = |most: u64| {
        format!(
            "SubClassOf(:A ObjectHasValue(:r :o)) ClassAssertion(ObjectMaxCardinality({most} ObjectInverseOf(:r)) :o)"
        )
    };
    let own = format!("ClassAssertion(ObjectMinCardinality({n} ObjectInverseOf(:r) :A) :o)");
    assert!(
        is_consistent(&format!("{own} {}", limit(n)))
            && !is_consistent(&format!("{own} {}", limit(n - 1)))
    );
    let other = format!(
        "ObjectIntersectionOf(ObjectComplementOf(ObjectOneOf(:o)) ObjectMinCardinality({n} :s :A))"
    );
    assert!(is_satisfiable(&limit(n), &other) && !is_satisfiable(&limit(n - 1), &other));
    let endless = "SubClassOf(owl:Thing :A) SubClassOf(:A ObjectMinCardinality(1000000 :s))";
    assert!(
        is_consistent(&format!("{endless} {}", limit(n)))
            && !is_consistent(&format!("{endless} {}", limit(999_999)))
    );
}

/// Each of the 2 × 3 grandchildren has one parent, so they cannot be shared.
#[test]
fn successors_that_count_their_parents_are_counted_apart() {
    let axioms = |most: u64| {
        format!(
            "InverseFunctionalObjectProperty(:s) SubClassOf(:A ObjectHasValue(:r :o))
            ClassAssertion(ObjectMaxCardinality({most} ObjectInverseOf(:r)) :o)"
        )
    };
    let class = "ObjectMinCardinality(2 :f ObjectMinCardinality(3 :s :A))";
    assert!(is_satisfiable(&axioms(6), class) && !is_satisfiable(&axioms(5), class));
}
