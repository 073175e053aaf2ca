//! `ketupa modal`, and `ketupa encode` on modal formulas.

use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::{Value, json};

const SUITE: &str =
    "benchmark formulas t.txt\nbegin\n1: (box p1) -> p1\n2: (box p1) -> (box(box p1))\nend\n";
/// Simplification leaves it more than a few clauses.
const TREE: &str =
    "(a | <>b & <>~b) & [](a | <>b & <>~b) & (~a | <>c) & [](~a | <>c) & [][](b <-> c)";

/// The exit status, standard output and standard error of a run on standard input.
fn ketupa(command: &str, options: &str, input: &str) -> (i32, String, String) {
    let mut child = Command::new(env!("CARGO_BIN_EXE_ketupa"))
        .args([command, "-"])
        .args(options.split_whitespace())
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // Bad usage ends the program before it reads.
    _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

fn answer(command: &str, options: &str, input: &str) -> String {
    let (status, out, error) = ketupa(command, options, input);
    assert_eq!(status, 0, "{error}");
    out
}

#[test]
fn asks_validity_of_a_suite_in_each_logic() {
    assert_eq!(answer("modal", "", SUITE), "not-provable\nnot-provable\n");
    assert_eq!(answer("modal", "--logic kt", SUITE), "provable\nnot-provable\n");
    assert_eq!(
        answer("modal", "--logic kt --engine eager --form nnf", SUITE),
        "provable\nnot-provable\n"
    );
    assert_eq!(answer("modal", "--logic s4 --index 2", SUITE), "provable\n");
}

#[test]
fn asks_satisfiability_of_anything_else() {
    assert_eq!(answer("modal", "", "begin\n[r1]p1 & <r2>~p1\nend\n"), "sat\n");
    assert_eq!(answer("modal", "", "[r2]p1 & <r2>~p1"), "unsat\n");
    assert_eq!(answer("modal", "--valid", "[r2]p1 | <r2>~p1"), "provable\n");
    assert_eq!(answer("modal", "", "; KRSS\n(and (some r A) (all r (not A)))"), "unsat\n");
}

#[test]
fn prints_a_model_with_shared_worlds() {
    for engine in ["lazy", "eager"] {
        let model =
            answer("modal", &format!("--model --verify --engine {engine}"), "q & <a>p & <b>p");
        assert_eq!(model, "sat\n  w0: {q} a -> w1, b -> w1\n  w1: {p}\n");
    }
    let line: Value =
        serde_json::from_str(&answer("modal", "--model --verify --json", "dia p")).unwrap();
    let worlds = json!([{ "atoms": [], "edges": [{ "modality": "r1", "world": 1 }] }, { "atoms": ["p"], "edges": [] }]);
    assert_eq!(line, json!({ "index": 1, "result": "sat", "verified": true, "model": worlds }));
}

#[test]
fn says_when_there_is_nothing_to_verify() {
    let (status, out, error) = ketupa("modal", "--verify", "p & ~p");
    assert_eq!((status, &*out), (0, "unsat\n"));
    assert!(error.contains("no evidence"), "{error}");
}

#[test]
fn a_limit_gives_unknown_and_status_3() {
    for (options, reason) in [
        ("--timeout 0", "the time limit"),
        ("--engine eager --max-clauses 3", "--engine lazy"),
        ("--engine eager --logic s4", "not S4"),
    ] {
        let (status, out, error) = ketupa("modal", options, TREE);
        assert_eq!((status, &*out), (3, "unknown\n"));
        assert!(error.contains(reason), "{error}");
    }
    let (status, out, error) = ketupa("encode", "--encoding km --to dimacs --max-clauses 3", TREE);
    assert_eq!((status, &*out), (3, ""));
    assert!(error.contains("--engine lazy"), "{error}");
}

#[test]
fn bad_input_gives_status_2_and_no_answer() {
    for (command, options, input, message) in [
        ("modal", "", "begin\n1: p1\n2: p1 & & p2\nend", "-:3:9: expected a formula, found '&'"),
        ("modal", "--index 3", SUITE, "has no formula 3"),
        ("modal", "--no-plr", "p", "need --engine eager"),
        ("encode", "--to dimacs", SUITE, "holds 2 formulas; choose one with --index"),
    ] {
        let (status, out, error) = ketupa(command, options, input);
        assert_eq!((status, &*out), (2, ""));
        assert!(error.contains(message), "{error}");
    }
}

#[test]
fn encodes_the_negation_of_a_suites_formula() {
    let dimacs = answer("encode", "--to dimacs --index 1 --labels --no-plr --no-bcp", SUITE);
    let expected =
        "c 1 1 (~p1 & [r1]p1)\nc 2 1 p1\nc 3 1 [r1]p1\np cnf 3 3\n1 0\n-1 -2 0\n-1 3 0\n";
    assert_eq!(dimacs, expected);
    let smtlib = answer("encode", "--to smtlib --index 1 --no-plr --no-bcp", SUITE);
    assert!(smtlib.ends_with(
        "(assert x1)\n(assert (or (not x1) (not x2)))\n(assert (or (not x1) x3))\n(check-sat)\n"
    ));
}

#[test]
fn a_formula_that_starts_with_a_bracket_is_no_ontology() {
    for formula in [TREE, "[r1]p & <r1>q", "<r1>p", "<>p & []q", "(and (some r A) (all r B))"] {
        for to in ["--to dimacs", "--to smtlib"] {
            let named = answer("encode", &format!("{to} --encoding km"), formula);
            assert_eq!(answer("encode", to, formula), named, "{formula}");
        }
    }
    let horn = answer("encode", "--to dimacs --encoding horn", "(implies A B)");
    assert_eq!(answer("encode", "--to dimacs", "(implies A B)"), horn);
}

#[test]
fn encodes_a_class_only_if_the_tbox_unfolds() {
    let tbox = "(define-concept A (and (some r B) (all r C)))\n(implies B (not C))\n";
    assert_eq!(answer("encode", "A --to dimacs", tbox), "p cnf 1 2\n1 0\n-1 0\n");
    assert_eq!(answer("encode", "B --to dimacs", tbox), "p cnf 0 0\n");
    let (status, out, error) =
        ketupa("encode", "A --to dimacs", &format!("{tbox}(implies (some r C) B)"));
    assert_eq!((status, &*out), (3, ""));
    assert!(error.contains("-:3: ") && error.contains("does not define a named class"), "{error}");
}
