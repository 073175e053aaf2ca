//! `ketupa alloy`, and `ketupa encode` on Alloy models.

use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::{Value, json};

const ROOSTS: &str = include_str!("../../../examples/roosts.als");

/// The exit status, standard output and standard error of a run in a folder that holds these files.
fn ketupa_in(folder: &Path, files: &[(&str, &str)], line: &str) -> (i32, String, String) {
    files.iter().for_each(|(name, text)| fs::write(folder.join(name), text).unwrap());
    let mut command = Command::new(env!("CARGO_BIN_EXE_ketupa"));
    let output = command.current_dir(folder).args(line.split(' ')).output().unwrap();
    let [out, error] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    (output.status.code().unwrap(), out, error)
}

/// A run on a model in the file `m`, which has no extension to tell its language by.
fn ketupa(model: &str, line: &str) -> (i32, String, String) {
    ketupa_in(tempfile::tempdir().unwrap().path(), &[("m", model)], line)
}

fn lines(out: &str) -> Vec<Value> {
    out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn prints_verdicts_and_instances() {
    let (status, out, _) = ketupa(
        "one sig A { f: A } run {} check Empty { no f } check { some f } expect 1",
        "alloy m",
    );
    let instance = "  A = {A}\n  A.f = {A->A}\n";
    let expected = format!(
        "0: run run$1: sat (instance found)\n{instance}1: check Empty: sat (counterexample found)\n\
         {instance}2: check check$3: unsat (no counterexample in this scope), contrary to its `expect`\n"
    );
    assert_eq!((status, out), (0, expected));
}

#[test]
fn prints_json() {
    let (_, out, _) = ketupa(ROOSTS, "alloy m --json");
    let answers = lines(&out);
    assert_eq!(answers[0]["instance"]["signatures"]["Owl"], json!(["Owl$0", "Owl$1"]));
    assert_eq!(answers[0]["instance"]["fields"]["Night.roost"].as_array().unwrap().len(), 8);
    let last = json!({
        "index": 2, "name": "AlwaysApart", "kind": "check", "result": "unsat", "bounded": true, "expect": "unsat"
    });
    assert_eq!(answers[2], last);
}

#[test]
fn answers_for_every_scope() {
    let model = "sig A { f: set A } check { f in ^f } check { lone A } for 1";
    for threads in [1, 2] {
        let line = format!("alloy m --json --unbounded --timeout 120 --threads {threads}");
        let answers = lines(&ketupa(model, &line).1);
        assert_eq!([&answers[0]["result"], &answers[1]["result"]], ["unsat", "sat"]);
        assert_eq!(answers[0]["bounded"], false);
    }
}

#[test]
fn opens_modules_and_writes_a_graph() {
    let folder = tempfile::tempdir().unwrap();
    let files = [("m.als", "open ring run {}"), ("ring.als", "one sig Node { next: Node }")];
    assert_eq!(ketupa_in(folder.path(), &files, "alloy m.als -o m.dot").0, 0);
    let graph = fs::read_to_string(folder.path().join("m.dot")).unwrap();
    assert!(graph.contains("digraph") && graph.contains("n0 -> n0 [label=\"next\"]"), "{graph}");
}

#[test]
fn tells_bad_input_from_open_questions() {
    for (model, line, status, message) in [
        ("sig A {}\nfact { A.A in A }", "alloy m", 2, " 2 | fact { A.A in A }"),
        ("var sig A {}", "alloy m", 3, "m:1:1: `var` is temporal"),
        (ROOSTS, "alloy m --command 3", 2, "2: check AlwaysApart"),
        (ROOSTS, "alloy m --timeout 0", 3, "time limit"),
        (ROOSTS, "encode m --to dimacs --max-clauses 10", 3, "size limit"),
    ] {
        let (actual, _, error) = ketupa(model, line);
        assert!(actual == status && error.contains(message), "{line}: {actual}, {error}");
    }
    let (status, out, _) =
        ketupa("sig A {} run { all s: set A | some s } run {}", "alloy m --json");
    let results: Vec<_> = lines(&out).iter().map(|line| line["result"].clone()).collect();
    assert_eq!((status, results), (3, vec![json!("unknown"), json!("sat")]));
}

#[test]
fn encodes_a_command() {
    let (_, clauses, note) = ketupa(ROOSTS, "encode m --to dimacs --labels");
    assert!(clauses.contains(" in Night.roost\n") && clauses.contains("\np cnf "));
    assert!(note.contains("0: run swap"), "{note}");
    let model = "sig A { f: lone A } check { all a: A | lone a.f.f } run { some f }";
    for (command, verdict) in [(0, "unsat\n"), (1, "sat\n")] {
        let (_, script, _) = ketupa(model, &format!("encode m --to smtlib --command {command}"));
        assert_eq!(ketupa(&script, "smt m --timeout 120").1, verdict, "{script}");
    }
}
