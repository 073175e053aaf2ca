//! Problems with known answers, first those on which the paper's calculus goes wrong.

use std::time::Duration;

use ketupa_dag::relation::{Sort, TermId};
use ketupa_dag::{Budget, Stop};
use ketupa_relations::{Answer, Options, Reason, check, check_with, unsat_core};
use ketupa_smtlib::Script;

const SIGNATURE: &str = "(declare-sort U 0)
    (declare-const a U) (declare-const b U) (declare-const c U) (declare-const d U)
    (declare-const A (Relation U)) (declare-const B (Relation U)) (declare-const C (Relation U))
    (declare-const R (Relation U U)) (declare-const S (Relation U U))
    (declare-const n Int) (declare-const m Int) (declare-const N (Set Int))
    (declare-fun f (U) U) (declare-fun P ((Relation U)) Bool)
    (declare-const X (Set Bool)) (declare-const Y (Set Bool)) (declare-const Z (Set Bool))
    (define-fun in ((x U) (s (Relation U))) Bool (set.member (tuple x) s))
    (define-fun edge ((x U) (y U) (r (Relation U U))) Bool (set.member (tuple x y) r))
    (define-fun pair ((x U) (y U)) (Relation U U) (set.singleton (tuple x y)))";

fn read(formulas: &[&str]) -> (Script, Vec<TermId>) {
    let mut script = Script::new();
    script.feed(SIGNATURE);
    formulas.iter().for_each(|formula| script.feed(&format!("(assert {formula})")));
    while script.next_command().unwrap().is_some() {}
    let formulas = script.assertions().iter().map(|assertion| assertion.formula).collect();
    (script, formulas)
}

fn solve(formulas: &[&str], options: Options) -> Answer {
    let (script, formulas) = read(formulas);
    check_with(script.terms(), &formulas, options, &Budget::unlimited())
}

fn bounded() -> Options {
    Options::new().with_effort(200_000_000)
}

#[track_caller]
fn unsat(formulas: &[&str]) {
    assert_eq!(solve(formulas, bounded()), Answer::Unsat);
}

/// Gives the number of elements of U in the model.
#[track_caller]
fn sat(formulas: &[&str]) -> usize {
    let (script, formulas) = read(formulas);
    let terms = script.terms();
    let sort =
        terms.sorts().find(|&sort| matches!(terms.sort(sort), Sort::Uninterpreted(_))).unwrap();
    match check_with(terms, &formulas, bounded(), &Budget::unlimited()) {
        Answer::Sat(model) => model.size(sort),
        other => panic!("{other:?}"),
    }
}

#[test]
fn a_closure_needs_a_real_path() {
    let loops = "(set.subset R (set.union (pair a c) (pair c a) (pair b b)))";
    unsat(&["(distinct a b c)", loops, "(edge a b (rel.tclosure R))"]);
    sat(&["(distinct a b c)", loops, "(edge a a (rel.tclosure R))"]);
}

#[test]
fn closures_are_reasoned_about_by_induction() {
    unsat(&[
        "(set.subset (rel.join A R) A)",
        "(in a A)",
        "(not (in b A))",
        "(edge a b (rel.tclosure R))",
    ]);
    unsat(&["(set.subset R S)", "(not (set.subset (rel.tclosure R) (rel.tclosure S)))"]);
    unsat(&[
        "(set.subset R S)",
        "(set.subset (rel.join S S) S)",
        "(not (set.subset (rel.tclosure R) S))",
    ]);
    unsat(&["(distinct (rel.tclosure (rel.tclosure R)) (rel.tclosure R))"]);
    unsat(&["(distinct (rel.tclosure (rel.transpose R)) (rel.transpose (rel.tclosure R)))"]);
}

#[test]
fn model_finding_ends_an_endless_chain_of_joins() {
    sat(&["(in a A)", "(set.subset A (rel.join R A))"]);
    sat(&[
        "(set.member n N)",
        "(forall ((x Int)) (=> (set.member x N) (exists ((y Int)) (and (set.member y N) (distinct x y)))))",
    ]);
}

#[test]
fn joins_and_closures_match_modulo_equality() {
    let edges = ["(edge a b R)", "(edge c d R)", "(= (f b) b (f c) c)"];
    for missing in ["(not (edge a d (rel.join R R)))", "(not (edge a d (rel.tclosure R)))"] {
        unsat(&[&edges[..], &[missing]].concat());
    }
}

#[test]
fn the_witness_of_a_disequation_is_a_tuple() {
    unsat(&["(distinct R (rel.transpose (rel.transpose R)))"]);
}

#[test]
fn a_finite_sort_runs_out_of_elements() {
    let some = "(not (or (set.is_empty X) (set.is_empty Y) (set.is_empty Z)))";
    let apart = "(set.is_empty (set.union (set.inter X Y) (set.inter X Z)))";
    sat(&[some, apart]);
    unsat(&[some, apart, "(set.is_empty (set.inter Y Z))"]);
    unsat(&["(> (set.card X) 1000000)"]);
}

#[test]
fn unsat_may_rest_on_finiteness_unless_infinite_sets_are_allowed() {
    let naturals = [
        "(in a A)",
        "(set.subset A (rel.join R A))",
        "(set.subset (rel.join R (rel.transpose R)) (rel.iden A))",
        "(forall ((x U)) (not (edge x a R)))",
    ];
    let endless = [
        "(in a A)",
        "(set.subset A (rel.join R A))",
        "(forall ((x U)) (not (edge x x (rel.tclosure R))))",
        "(set.subset R (rel.product A A))",
    ];
    let integers = ["(forall ((x Int)) (set.member x N))"];
    for problem in [&naturals[..], &endless, &integers] {
        unsat(problem);
        let options = Options::new().allow_infinite_sets().with_effort(3_000_000);
        assert!(matches!(solve(problem, options), Answer::Unknown(_)));
    }
}

#[test]
fn a_small_cardinality_is_right_under_negation() {
    unsat(&["(= A (set.singleton (tuple a)))", "(not (< (set.card A) 3))"]);
    sat(&["(set.subset (set.singleton (tuple a)) A)", "(not (< (set.card A) 3))"]);
}

#[test]
fn the_universe_is_not_the_sort() {
    let outside = "(not (in a (as set.universe (Relation U))))";
    sat(&[outside]);
    unsat(&[outside, "(in a A)"]);
    sat(&["(not (in a (set.union A (set.complement A))))"]);
}

#[test]
fn cardinalities_are_added_up_rather_than_listed() {
    unsat(&["(> (set.card (set.union A B C)) (+ (set.card A) (set.card B) (set.card C)))"]);
    unsat(&[
        "(set.subset A B)",
        "(> (set.card A) 1000000000000)",
        "(< (set.card B) 1000000000000)",
    ]);
    sat(&["(= (set.card A) (set.card B) 500)", "(= (set.card (set.union A B)) 600)", "(in a A)"]);
    unsat(&["(= N (set.insert 1 2 3 4 5 6 7 8 9 10 11 (set.singleton n)))", "(> (set.card N) 12)"]);
}

#[test]
fn integers_and_sets_share_their_equalities() {
    unsat(&["(set.member n N)", "(not (set.member m N))", "(<= n m)", "(< (* 2 m) (+ n n 1))"]);
    unsat(&["(set.member n (set.comprehension ((x Int)) true (+ (* 6 x) 2)))", "(= (mod n 2) 1)"]);
    sat(&["(= (* n m) 6)", "(< 1 n m)"]);
    sat(&[
        "(exists ((x Int)) (= (* 3 x) n))",
        "(> n 10)",
        "(set.subset N (set.comprehension ((x Int)) (> x n) x))",
        "(not (set.is_empty N))",
    ]);
    sat(&["(= m 0)", "(= (div n m) 7)"]);
}

#[test]
fn equal_sets_are_equal_arguments() {
    unsat(&["(P (set.union A B))", "(not (P (set.union B A)))"]);
    unsat(&[
        "(forall ((s (Relation U))) (=> (in a s) (in b s)))",
        "(distinct a b)",
        "(= A (set.singleton (tuple a)))",
    ]);
    sat(&["(P A)", "(not (P B))", "(set.subset A B)"]);
}

#[test]
fn a_model_of_quantified_formulas_is_smallest() {
    let cycle = "(forall ((x U)) (and (distinct x (f x) (f (f x))) (edge x (f x) R)))";
    assert_eq!(sat(&[cycle]), 3);
    assert_eq!(sat(&["(exists ((x U) (y U)) (and (edge x y R) (edge a b S) (edge c d S)))"]), 1);
}

#[test]
fn a_core_is_minimal() {
    let (script, formulas) =
        read(&["(in a A)", "(in b A)", "(set.subset A B)", "(> n m)", "(not (in a B))"]);
    let budget = Budget::unlimited();
    assert_eq!(unsat_core(script.terms(), &[], &formulas, &budget), [0, 2, 4]);
    assert_eq!(unsat_core(script.terms(), &formulas[..3], &formulas[3..], &budget), [1]);
}

#[test]
fn an_open_question_has_a_reason() {
    let (script, formulas) =
        read(&["(forall ((x U) (y U)) (and (distinct (f x) a) (=> (= (f x) (f y)) (= x y))))"]);
    let budget = Budget::unlimited().with_timeout(Duration::from_millis(50));
    assert_eq!(check(script.terms(), &formulas, &budget), Answer::Unknown(Stop::Timeout.into()));
    let huge = i128::MAX;
    let overflow = format!("(= n (* {huge} (* {huge} m)))");
    assert_eq!(solve(&[&overflow, "(> m 0)"], bounded()), Answer::Unknown(Reason::Overflow));
}

#[test]
fn deep_terms_need_no_deep_stack() {
    let nest =
        |open: &str, core: &str| format!("{}{core}{}", open.repeat(20_000), ")".repeat(20_000));
    sat(&[&format!("(in {} {})", nest("(f ", "a"), nest("(set.union A ", "B"))]);
    unsat(&[&nest("(not ", "false")]);
}
