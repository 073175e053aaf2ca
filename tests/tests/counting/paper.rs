//! The examples of the ALCQ2SMT paper, and its errors.

use ketupa_cost::theory::{Outcome, Solver};
use ketupa_dag::{Budget, Lit};
use ketupa_encode::costs::{Encoding, Partition};

use crate::enumerate::enumerate;
use crate::problem::Problem;

/// One implication for each clause, as the paper prints them.
fn listing(problem: &Problem, partition: &Partition) -> String {
    let (unfolding, encoding) = problem.encode(partition);
    let label = |literal: Lit| encoding.label(&unfolding, literal, &|name| problem.name(name));
    let line = |clause: &[Lit]| {
        let (mut premises, mut conclusions): (Vec<Lit>, Vec<Lit>) =
            clause.iter().partition(|literal| label(**literal).starts_with('¬'));
        if conclusions.is_empty() {
            conclusions.extend(premises.pop());
        }
        let premises: Vec<_> = premises.into_iter().map(|literal| label(!literal)).collect();
        let conclusions: Vec<_> = conclusions.into_iter().map(label).collect();
        let arrow = if premises.is_empty() { "" } else { " → " };
        format!("{}{arrow}{}\n", premises.join(" ∧ "), conclusions.join(" ∨ "))
    };
    encoding.formula().cnf().clauses().map(line).collect()
}

fn solve(encoding: &Encoding) -> Outcome {
    Solver::from(encoding.formula()).solve(encoding.queries(), &Budget::unlimited()).unwrap()
}

fn assert_answers(problem: &Problem, expected: &[bool]) {
    assert_eq!(problem.smt(true).as_deref(), Ok(expected));
    assert_eq!(problem.smt(false).as_deref(), Ok(expected));
    assert_eq!(problem.tableau(), expected);
}

fn example_3_1(left: &str) -> Problem {
    let tbox = format!(
        "(implies C (and (at-least 1 |t| A) (all |t| B) (all |t| D)))
         (implies A (at-least 1 |r| X)) (implies B (at-least 1 |r| (not X)))
         (implies D (all |s| (not Y))) (implies {left} (at-least 1 |s| Y))"
    );
    Problem::krss(&tbox, &["C"])
}

#[test]
fn example_3_1_unsatisfiable() {
    let problem = example_3_1("(at-least 2 |r|)");
    insta::assert_snapshot!(listing(&problem, &Partition::none()));
    assert_answers(&problem, &[false]);
}

#[test]
fn example_3_1_satisfiable() {
    let problem = example_3_1("(at-most 2 |r|)");
    insta::assert_snapshot!(listing(&problem, &Partition::none()));
    assert_answers(&problem, &[true]);
}

const APPENDIX_B: &str = "
    (implies F (at-least 2 |s| P)) (implies F (at-least 2 |s| M))
    (implies F (at-least 2 |s| R)) (implies F (at-most 3 |s|))
    (implies P (some |r| L)) (implies P (at-most 2 |r|))
    (implies R (and (some |r|) (or (all |r| H) (at-least 3 |r|))))
    (implies L (not H))";

#[test]
fn appendix_b() {
    let problem = Problem::krss(APPENDIX_B, &["F", "P", "R", "L"]);
    insta::assert_snapshot!(listing(&problem, &Partition::none()));
    assert_answers(&problem, &[false, true, true, true]);
}

#[test]
fn example_4_1() {
    let query = "(and (at-least 10 |r| C) (at-least 1000 |r| D) (at-most 1005 |r|))";
    insta::assert_snapshot!(listing(&Problem::krss("", &[query]), &Partition::smart()));
}

#[test]
fn smart_partitioning_as_printed_loses_a_model() {
    let tbox = "(implies Q (and (at-least 2 r A) (at-least 2 r B) (at-least 2 r C) (at-most 3 r)))
                (implies (and A B C) bottom)";
    let problem = Problem::krss(tbox, &["Q"]);
    let printed = problem.encode(&Partition::smart()).1;
    let weights: Vec<_> = printed.formula().costs()[0].iter().map(|term| term.1).collect();
    assert_eq!((weights, solve(&printed)), (vec![2, 1, 1, 2], Outcome::Unsat));
    assert_answers(&problem, &[true]);

    let (export, budget) = (problem.export(true).unwrap(), Budget::unlimited());
    let mut solver = ketupa_sat::Solver::new(ketupa_sat::Phase::Free);
    solver.add_cnf(&export.to_cnf(&budget).unwrap());
    assert_eq!(solver.solve(export.queries(), &budget), Ok(Outcome::Sat));
}

/// With the definitions in the printed direction, each of the first four would be satisfiable.
#[test]
fn fresh_names_are_defined_by_polarity() {
    for (tbox, expected) in [
        ("(implies Q (some r (and A (not A))))", false),
        ("(implies (some r (or A B)) bottom) (implies Q (some r A))", false),
        ("(implies Q (and (at-most 1 r (or A B)) (at-least 2 r A)))", false),
        ("(implies (at-most 1 r (and A B)) (not Q)) (implies Q (all r (not A)))", false),
        // The third form in (1) is a disjunction.
        ("(implies Q (or A B)) (disjoint A B)", true),
    ] {
        let problem = Problem::krss(tbox, &["Q"]);
        assert_eq!(enumerate(&problem), Some(vec![expected]), "{tbox}");
        assert_answers(&problem, &[expected]);
    }
}

#[test]
fn an_axiom_applies_at_a_successor_that_does_not_mention_its_left_side() {
    for tbox in [
        "(implies A X) (implies (not A) X) (implies Q (some r (not X)))",
        "(implies (all r A) X) (implies (some r (not A)) X) (implies Q (some s (not X)))",
    ] {
        assert_answers(&Problem::krss(tbox, &["Q", "X"]), &[false, true]);
    }
}
