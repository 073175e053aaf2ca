//! The errors of the hybrid tableau paper (Faddoul, Farsinia, Haarslev and Möller).

use ketupa::counting::{Evidence, Satisfiability, tableau};
use ketupa::{Budget, Profile, Reasoner};
use ketupa_dag::Model;

use crate::problem::Problem;

fn model(problem: &Problem) -> Model {
    assert_eq!(problem.tableau(), [true]);
    let reasoner = Reasoner::new(problem.ontology.clone(), Profile::Dl);
    let answer = tableau(&reasoner, problem.queries[0], Evidence::Model, &Budget::unlimited());
    let Ok(Satisfiability::Sat(Some(model))) = answer else { panic!("{answer:?}") };
    model
}

/// As printed, this guesses at each of 2^61 partitions, and makes a node for each filler.
#[test]
fn only_the_partitions_in_use_are_made_and_each_has_one_proxy() {
    let each: String = (0..60).map(|at| format!("(at-least 1000000000 r A{at})")).collect();
    let model = model(&Problem::krss("", &[format!("(and {each} (at-most 2000000000 r))")]));
    assert!(model.world_count() <= 62, "{}", model.world_count());
}

/// The paper has the z nodes, which are in ¬C ⊓ ¬D, fill the at-most restriction, which has no
/// room for them. They are needed to fill `≥5 S.¬D`.
#[test]
fn the_worked_example_needs_fillers_outside_the_at_most_restriction() {
    let parts = "(at-least 5 S C) (at-least 5 S (not D)) (at-most 2 S (and C (not D)))";
    let problem = Problem::krss("", &[format!("(and {parts})")]);
    let model = model(&problem);
    let edges = model.edges(model.root()).iter();
    let in_neither = edges.filter(|edge| model.classes(edge.target()).is_empty());
    assert!(in_neither.map(|edge| edge.count()).sum::<u64>() >= 3);
    let fewer = format!("(and {parts} (at-most 2 S (and (not C) (not D))))");
    assert_eq!(Problem::krss("", &[fewer]).tableau(), [false]);
}
