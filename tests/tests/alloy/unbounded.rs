//! Answers for every scope.

use std::time::Duration;

use ketupa::Budget;
use ketupa::alloy::{Verdict, solve_unbounded};
use ketupa_relations::{Answer, Options, check_with};

use crate::{MODELS, is_sat, parse};

/// The verdict on a command that has no instance in its own scope.
fn beyond_its_scope(text: &str) -> Verdict {
    let model = parse(text);
    let command = model.commands().len() - 1;
    assert!(!is_sat(&model, command), "{text}");
    let budget = Budget::unlimited().with_timeout(Duration::from_secs(120));
    solve_unbounded(&model, command, &budget).unwrap_or_else(|error| panic!("{text}: {error}"))
}

/// No attempt at a proof of a command succeeds in a short while.
fn assert_unproved(text: &str, command: usize) {
    let problem = parse(text).unbounded(command, &Budget::unlimited()).unwrap();
    for attempt in problem.attempts() {
        let budget = Budget::unlimited().with_timeout(Duration::from_millis(100));
        let answer =
            check_with(problem.terms(), attempt, Options::new().without_model_finding(), &budget);
        assert_ne!(answer, Answer::Unsat, "command {command} of {text}");
    }
}

#[test]
fn proves_what_holds_in_every_scope() {
    for text in [
        "sig A {} sig B {} check { no A & B }",
        "sig A { f: set A } fact { no iden & ^f } check { all a: A | a not in a.f.f }",
        "sig A { f: lone A } check { all a: A | #a.f < 2 }",
        "open util/ordering[T] sig T {} check { all t: T - last | lt[t, t.next] and lte[first, t] }",
        "enum E { X, Y } check { X.next = Y }",
        "check { all i: Int | i < 7 implies plus[i, 1] > i }",
        // It takes induction over the order.
        include_str!("../../../examples/roosts.als"),
    ] {
        assert_eq!(beyond_its_scope(text), Verdict::NoneInAnyScope, "{text}");
    }
}

#[test]
fn claims_nothing_that_another_scope_refutes() {
    for text in [
        "sig A {} check { no disj a, b, c, d, e: A | some a } for 3",
        "sig A {} check { some A } for exactly 2 A",
        "open util/ordering[T] sig T {} check { first != last } for 3",
        "open util/ordering[S] open util/ordering[T] sig S, T {} check { one S iff one T } for 3",
        "check { all i: Int | i <= 7 }",
        "check { plus[7, 1] < 0 }",
        "check { 9 = -7 }",
        "sig A { s: seq A } check { no A.s[4] }",
    ] {
        assert!(matches!(beyond_its_scope(text), Verdict::Found(_)), "{text}");
        assert_unproved(text, 0);
    }
    // Each of these fails only where a size wraps around.
    for claim in
        ["#A >= 0", "#A = 0 implies no A", "#A < 2 implies lone A", "some A implies #A > 0"]
    {
        let text = format!("sig A {{}} check {{ {claim} }} for 16");
        assert!(is_sat(&parse(&text), 0), "{text}");
        assert_unproved(&text, 0);
    }
}

#[test]
fn refutes_no_command_that_has_an_instance() {
    for (_, text) in MODELS {
        let model = parse(text);
        let satisfiable =
            model.commands().iter().enumerate().filter(|one| one.1.expects() == Some(true));
        satisfiable.for_each(|(command, _)| assert_unproved(text, command));
    }
}
