//! What the SMT engine accepts as acyclic, and what it refuses.

use ketupa::counting::{Atom, Error, Evidence, Link, Options, Reasoner, Satisfiability};
use ketupa_dag::{Axiom, Budget, Place, Stop};

use crate::enumerate::enumerate;
use crate::problem::Problem;

/// The classes and roles of the cycle, from its least rotation, and the lines of its axioms.
fn cycle(tbox: &str) -> (String, Vec<u32>) {
    let problem = Problem::krss(tbox, &["Q"]);
    let Err(Error::Cyclic(cycle)) = problem.smt(true) else { panic!("{tbox} is not refused") };
    let names = cycle.links().iter().filter_map(|link| match *link {
        Link::Atom(Atom::Class(name)) => Some(problem.name(name)),
        Link::Role(role) => Some(problem.name(role.name())),
        Link::Atom(_) => None,
    });
    let names: Vec<_> = names.collect();
    let rotations = (0..names.len()).map(|at| [&names[at..], &names[..at]].concat().join(" "));
    let lines = cycle.axioms().iter().filter_map(|axiom| problem.ontology.place(*axiom).line());
    let mut lines: Vec<_> = lines.collect();
    lines.sort_unstable();
    (rotations.min().unwrap(), lines)
}

#[test]
fn a_cycle_is_refused_by_name() {
    assert_eq!(cycle("(implies Q (at-least 2 r Q))"), ("Q R".to_owned(), vec![1]));
    assert_eq!(cycle("(define-concept Q (some r Q))"), ("Q R".to_owned(), vec![1]));
    let tbox = "(implies Q (some t A))\n(implies A (some r B))\n(implies B C)\n\
                (implies C (and (some s top) (some r D)))\n(range s A)";
    assert_eq!(cycle(tbox), ("A R B C S".to_owned(), vec![2, 3, 4, 5]));
    assert_eq!(cycle("(implies top (some r A))\n(implies A (all r B))").1, [1, 2]);
}

#[test]
fn recursion_that_asks_for_no_successor_is_not_a_cycle() {
    for tbox in [
        "(implies Q (and (all r Q) (at-most 2 r Q)))",
        "(implies Q A) (implies A Q) (implies A (some r B))",
        "(define-concept Q (all r A)) (define-concept A (all r B)) (define-concept B (all r C))",
        "(implies top (some r top)) (implies Q (at-most 0 r))",
    ] {
        let problem = Problem::krss(tbox, &["Q", "(not Q)"]);
        assert_eq!(problem.smt(true).ok(), enumerate(&problem), "{tbox}");
    }
}

#[test]
fn a_disjoint_union_has_all_three_of_its_parts() {
    let queries = ["A", "B", "C", "(and B C)", "(and B (not A))", "(and A (not B) (not C))"];
    let mut problem = Problem::krss("", &queries);
    let union = Axiom::DisjointUnion(problem.queries[0], problem.queries[1..3].into());
    let file = problem.ontology.add_file("union");
    problem.ontology.add(union, Place::new(file, 1));
    assert_eq!(problem.smt(true), Ok(vec![true, true, true, false, false, false]));
}

#[test]
fn what_is_beyond_alcq_or_too_large_is_refused() {
    for (tbox, query, construct) in [
        ("(transitive r)", "Q", "TransitiveObjectProperty"),
        ("(define-concept unused (one-of a))", "Q", "ObjectOneOf"),
        ("", "(some (inv r) Q)", "ObjectInverseOf"),
    ] {
        let found = Problem::krss(tbox, &[query]).smt(true);
        assert!(matches!(found, Err(Error::Unsupported(_, it)) if it == construct), "{found:?}");
    }
    let huge =
        Problem::krss("", &["(at-least 9223372036854775807 r (at-least 9223372036854775807 r))"]);
    assert_eq!(huge.smt(false), Err(Error::Stopped(Stop::Size)));
    assert_eq!(huge.smt(true), Ok(vec![true]));
}

#[test]
fn depth_needs_no_stack() {
    let depth = 30_000;
    let query = format!("{}A{}", "(some r (and A ".repeat(depth), "))".repeat(depth));
    let problem = Problem::krss(&format!("(implies Q {query})"), &["Q"]);
    let (ontology, budget) = (&problem.ontology, Budget::unlimited());
    let reasoner = Reasoner::new(
        ontology.dag(),
        ontology.axioms(),
        &problem.queries,
        Options::default(),
        &budget,
    );
    let answer = reasoner.unwrap().solve(0, Evidence::Model, &budget);
    assert!(matches!(answer, Ok(Satisfiability::Sat(Some(model))) if model.world_count() > depth));
}
