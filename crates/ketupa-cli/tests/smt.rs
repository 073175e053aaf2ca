//! `ketupa smt`, and `ketupa encode` with the relations encoding.

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

/// Runs `COMMAND FILE REST…` on a file that holds `text`.
fn ketupa(text: &str, arguments: &[&str]) -> (i32, String, String) {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(text.as_bytes()).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_ketupa"));
    let output = command.arg(arguments[0]).arg(file.path()).args(&arguments[1..]).output().unwrap();
    let text =
        |bytes| String::from_utf8(bytes).unwrap().replace(file.path().to_str().unwrap(), "FILE");
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

#[test]
fn answers_each_check() {
    let script = "(declare-const s (Set Int)) (check-sat) (assert (< (set.card s) 0)) (check-sat)";
    assert_eq!(ketupa(script, &["smt"]), (0, "sat\nunsat\n".into(), String::new()));
    assert_eq!(
        ketupa(script, &["smt", "--json"]).1,
        "{\"result\":\"sat\"}\n{\"result\":\"unsat\"}\n"
    );
}

#[test]
fn answers_before_standard_input_ends() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_ketupa"));
    let mut child =
        command.arg("smt").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
    for (commands, answer) in [
        ("(declare-const x Int)\n(assert\n(= x 3)) (check-sat)", "sat"),
        ("(get-value (x))", "((x 3))"),
    ] {
        writeln!(input, "{commands}").unwrap();
        assert_eq!(lines.next().unwrap().unwrap(), answer);
    }
    writeln!(input, "(exit)").unwrap();
    assert!(child.wait().unwrap().success());
}

#[test]
fn an_error_ends_the_script() {
    let (status, out, notes) = ketupa("(assert p)\n(check-sat)", &["smt"]);
    assert_eq!((status, out.as_str()), (2, "(error \"FILE:1:9: unknown symbol 'p'\")\n"));
    assert_eq!(notes, "error: FILE:1:9: unknown symbol 'p'\n");
    let (status, _, notes) = ketupa("(declare-const x Real)\n(check-sat)", &["smt"]);
    assert_eq!(
        (status, notes.as_str()),
        (3, "undecided: FILE:1:18: 'Real': real numbers are not supported\n")
    );
}

#[test]
fn a_timeout_leaves_one_check_open() {
    let script = "(declare-sort U 0) (declare-fun next (U) U) (declare-const zero U)
        (assert (forall ((x U) (y U)) (and (distinct (next x) zero) (=> (= (next x) (next y)) (= x y)))))
        (check-sat) (get-info :reason-unknown)";
    let (status, out, notes) = ketupa(script, &["smt", "--timeout", "0.1"]);
    assert_eq!((status, out.as_str()), (3, "unknown\n(:reason-unknown timeout)\n"));
    assert_eq!(notes, "undecided: the time limit was reached\n");
}

#[test]
fn an_encoded_ontology_is_a_script() {
    let ontology =
        "Prefix(:=<http://x/>) Ontology(SubClassOf(:Owl ObjectSomeValuesFrom(:eats :Mouse)))";
    for (class, answer) in [("Owl", "sat\n"), ("Owl and eats only (not Mouse)", "unsat\n")] {
        let (status, script, _) =
            ketupa(ontology, &["encode", class, "--encoding", "relations", "--to", "smtlib"]);
        assert_eq!((status, ketupa(&script, &["smt"]).1.as_str()), (0, answer));
    }
    assert_eq!(ketupa(ontology, &["encode", "--encoding", "relations", "--to", "dimacs"]).0, 2);
}
