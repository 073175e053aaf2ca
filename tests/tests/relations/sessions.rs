//! SMT-LIB scripts and their responses.

use ketupa::Budget;
use ketupa::relations::{ScriptError, Session};

fn drain(session: &mut Session, lines: &mut Vec<String>) -> Result<(), ScriptError> {
    while let Some(response) = session.respond(&Budget::unlimited())? {
        lines.extend(response.text().map(String::from));
    }
    Ok(())
}

fn run(script: &str) -> Result<Vec<String>, ScriptError> {
    let (mut session, mut lines) = (Session::new(), Vec::new());
    session.feed(script);
    session.close();
    drain(&mut session, &mut lines).map(|()| lines)
}

#[test]
fn pop_forgets_assertions_and_names() {
    let script =
        "(declare-const x Int) (push 2) (declare-const y Int) (assert (< x y x)) (check-sat)
        (pop 1) (check-sat) (declare-const y Bool) (assert (and y (not y))) (check-sat)
        (pop 1) (check-sat) (get-info :assertion-stack-levels)";
    assert_eq!(
        run(script).unwrap(),
        ["unsat", "sat", "unsat", "sat", "(:assertion-stack-levels 0)"]
    );
}

#[test]
fn values_and_models_are_terms() {
    let script = "(define-sort Pairs (X) (Relation X Bool))
        (declare-const r (Pairs Int)) (declare-fun |f x| (Int) Int)
        (define-fun twice ((x Int)) Int (let ((x (+ x x))) x))
        (assert (= r (set.insert (tuple (- 1) true) (set.singleton (tuple (twice 2) false)))))
        (assert (= (|f x| 1) (ite (> (set.card r) 1) 7 8)))
        (check-sat) (get-value ((|f x| 1) (set.card r))) (get-model)";
    let model = "(
(define-fun r () (Set (Tuple Int Bool)) (set.union (set.singleton (tuple (- 1) true)) (set.singleton (tuple 4 false))))
(define-fun |f x| ((x!0 Int)) Int (ite (= x!0 1) 7 0))
)";
    assert_eq!(run(script).unwrap(), ["sat", "(((|f x| 1) 7) ((set.card r) 2))", model]);
}

#[test]
fn cores_name_assertions_or_assumptions() {
    let script = "(declare-const p Bool) (declare-const q Bool) (declare-const x Int)
        (assert (! (=> p (> x 0)) :named positive)) (assert (! (> x (- 5)) :named idle))
        (assert (! (< x 0) :named |below zero|))
        (check-sat-assuming (q p)) (get-unsat-core) (get-unsat-assumptions) (get-model)";
    let refusal = "(error \"there is a model only after sat, until the assertions change\")";
    assert_eq!(run(script).unwrap(), ["unsat", "(positive |below zero|)", "(p)", refusal]);
}

#[test]
fn strings_are_values_that_differ() {
    let script = r#"(declare-const s (Set String)) (declare-const x String)
        (assert (= s (set.insert "a" (set.singleton "\u{62}")))) (assert (set.member x s))
        (assert (distinct x "a")) (check-sat) (get-value (x (= x "new")))
        (assert (distinct x "b")) (check-sat)"#;
    assert_eq!(run(script).unwrap(), ["sat", r#"((x "b") ((= x "new") false))"#, "unsat"]);
}

#[test]
fn a_join_image_with_bound_zero_is_the_universe() {
    let script = "(declare-const r (Relation Int Int))
        (assert (distinct (rel.join_image r 0) (as set.universe (Relation Int)))) (check-sat)";
    assert_eq!(run(script).unwrap(), ["unsat"]);
}

#[test]
fn text_may_arrive_a_character_at_a_time() {
    let script =
        "(set-option :print-success true) ; (\n(echo \"a \"\"é\"\" )\")(declare-const |x )| Int)
        (assert (= |x )| 123))(check-sat)(get-value (|x )|))(exit)(check-sat)";
    let (mut session, mut lines) = (Session::new(), Vec::new());
    for character in script.chars() {
        session.feed(&character.to_string());
        drain(&mut session, &mut lines).unwrap();
    }
    assert_eq!(lines, run(script).unwrap());
    assert_eq!(
        lines[1..],
        ["\"a \"\"é\"\" )\"", "success", "success", "sat", "((|x )| 123))", "success"]
    );
}

#[test]
fn bad_input_has_a_place_and_a_cause() {
    let deep_sort = format!("(declare-const x {}Int{})", "(Set ".repeat(9000), ")".repeat(9000));
    let too_deep = "(".repeat(1_100_000);
    for (script, message) in [
        (
            "(assert\n  (set.member 1 2))",
            "2:4: 'set.member': expected a term and a set of its sort, found Int, Int",
        ),
        ("(assert (> x 1))", "1:12: unknown symbol 'x'"),
        ("(assert 1)", "1:9: expected a term of sort Bool, found one of sort Int"),
        ("(check-sat) (assert (and true", "1:13: this '(' is never closed"),
        ("(echo \"a)", "1:7: this \" is never closed"),
        (")", "1:1: this ')' closes nothing"),
        ("(pop 1)", "1:1: more levels are popped than were pushed"),
        ("(declare-const x Int)(declare-const x Int)", "1:37: 'x' is declared already"),
        ("(declare-const x)", "1:1: expected (declare-const NAME SORT), found '(declare-const x)'"),
        (&deep_sort, "a sort has more than 256 parts"),
        (&too_deep, "expressions nest more than 1000000 deep"),
    ] {
        let Err(ScriptError::Invalid(error)) = run(script) else { panic!("{message}") };
        assert!(error.to_string().ends_with(message), "{error}");
    }
}

#[test]
fn a_missing_theory_is_named() {
    for (script, theory) in [
        ("(declare-const x (Set (_ BitVec 4)))", "bit-vectors"),
        ("(assert (> 1.5 1))", "real numbers"),
        ("(declare-const a (Array Int Int))", "arrays"),
        ("(declare-datatype Colour ((red) (green)))", "datatypes"),
        ("(assert (= (str.len \"a\") 1))", "operations on strings and sequences"),
        ("(assert (forall ((s String)) (= s \"a\")))", "variables that range over strings"),
    ] {
        let Err(ScriptError::Unsupported(error)) = run(script) else { panic!("{script}") };
        assert!(error.cause().ends_with(&format!("{theory} are not supported")), "{error}");
    }
}
