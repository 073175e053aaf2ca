//! Bad, huge and damaged input.

use std::time::Duration;

use ketupa::Budget;
use ketupa::alloy::{Error, Failure, Model, solve};

use crate::{MODELS, is_sat, parse};

/// The fault that reading a model, or running its first command, ends in.
fn fault(text: &str) -> Error {
    match Model::parse(text).map(|model| solve(&model, 0, &Budget::unlimited())) {
        Err(error) | Ok(Err(Failure::Model(error))) => error,
        other => panic!("{text}: {other:?}"),
    }
}

#[test]
fn shows_the_source_line() {
    let error =
        fault("sig Node { edge: set Node }\r\nfact {\r\n\tall n: Node | n.egde in Node\r\n}");
    let shown = "model.als:3:18: `egde` is not declared; did you mean `edge`?
 3 |  all n: Node | n.egde in Node
   |                  ^^^^";
    assert_eq!(error.to_string(), shown);
}

#[test]
fn names_the_cause() {
    assert!(fault("// nothing\n").cause().contains("empty"));
    for (text, cause) in [
        ("fact { A in f }", "same arity, but they are A and A->A"),
        ("fact { A }", "expected a formula, found A"),
        ("fact { A > 1 }", "expected an integer, found A"),
        ("fact { some ^A }", "expected a binary relation"),
        ("fact { some A one -> A }", "a multiplicity may stand only"),
        ("sig B { f: A } fact { some f }", "the field A <: f, or the field B <: f"),
        ("sig B {} pred p[a: A] {} fact { p[B] }", "expected A for `a` of `p`, found B"),
        ("pred p[a, b: A] {} fact { p[A] }", "`p` takes 2 arguments, not 1"),
        ("fun g: A { f }", "expected A, found A->A"),
        ("sig B extends A { f: A }", "`A` already has a field `f`"),
        ("sig B extends C {} sig C extends B {}", "its own ancestor"),
        ("sig A {}", "already the name of a signature"),
        ("let m = m fact { m }", "macros expand more than"),
        ("sig B {} run {} for 2 A", "gives `B` no scope"),
        ("one sig B {} run {} for 2 but 2 B", "its scope must be 1"),
        ("run {} for 3 but 9 seq", "at most 7 elements"),
        ("run missing", "no predicate or function is named"),
        ("fact { some A /* ", "never ends"),
        ("fact { some A ", "never closed"),
    ] {
        let error = fault(&format!("sig A {{ f: A }} {text}"));
        assert!(error.cause().contains(cause) && !error.is_unsupported(), "{error}");
    }
}

#[test]
fn refuses_what_it_does_not_handle() {
    for (text, cause) in [
        ("var sig B {}", "`var` is temporal"),
        ("fact { always some A }", "`always` is temporal"),
        ("fact { A' = A }", "`'` is temporal"),
        ("fact { some A; no A }", "`;` is temporal"),
        ("run {} for 3 steps", "`steps` is temporal"),
        ("run { all s: set A | some s }", "`s` ranges over relations"),
        ("pred p { p } run p", "recursion"),
        ("run {} for 4000000000", "more than 100000 atoms"),
        ("run { some Int } for 30 Int", "more than 100000 integers"),
    ] {
        let error = fault(&format!("sig A {{}} {text}"));
        assert!(error.cause().contains(cause) && error.is_unsupported(), "{error}");
    }
}

#[test]
fn depth_works_or_is_refused() {
    let nested = |open: &str, core: &str, close: &str, depth| {
        format!(
            "sig A {{ f: set A }} run {{ {}{core}{} }}",
            open.repeat(depth),
            close.repeat(depth)
        )
    };
    for (open, close) in
        [("(", ")"), ("not not ", ""), ("no A or (some f and ", ")"), ("let x = A | ", "")]
    {
        assert!(is_sat(&parse(&nested(open, "some A", close, 2000)), 0));
        assert!(fault(&nested(open, "some A", close, 100_000)).cause().contains("nest more than"));
    }
    assert!(is_sat(&parse(&nested("", "some A", ".f", 10_000)), 0));
    assert!(is_sat(&parse(&nested("", "some A", " and some f", 50_000)), 0));
    assert!(fault(&nested("all x: A | ", "some x", "", 900)).cause().contains("variables"));
    let doubling = (1..60).map(|n| format!("let m{n} = m{0} + m{0} ", n - 1)).collect::<String>();
    assert!(
        fault(&format!("let m0 = univ {doubling} run {{ some m59 }}"))
            .cause()
            .contains("too large")
    );
}

#[test]
fn damaged_models_never_panic() {
    let mut random = fastrand::Rng::with_seed(6);
    let mut accepted = 0;
    for round in 0..2000 {
        let text = MODELS[round % MODELS.len()].1;
        let mut pieces: Vec<_> = text.split_inclusive(|c: char| !c.is_alphanumeric()).collect();
        for _ in 0..random.usize(1..3) {
            let (at, other) = (random.usize(..pieces.len()), random.usize(..pieces.len()));
            match random.u8(..8) {
                0 | 1 => pieces[at] = "",
                2 => {
                    pieces[at] = ["é", "\"", "$", "\0", "99999999999", "univ ", "none "][other % 7]
                }
                3 => pieces.truncate(at + 1),
                _ => pieces[at] = pieces[other],
            }
        }
        let Ok(model) = Model::parse(&pieces.concat()) else { continue };
        accepted += 1;
        let command = random.usize(..model.commands().len());
        let budget = Budget::unlimited().with_timeout(Duration::from_secs(1));
        _ = model.unbounded(command, &budget);
        if let Err(Failure::Open(reason)) = solve(&model, command, &budget) {
            assert!(!reason.contains("rejected"), "{reason}: {}", pieces.concat());
        }
    }
    assert!(accepted > 100, "{accepted}");
}
