//! `ketupa sat`, and `ketupa encode` with the costs encoding.

use std::io::Write;
use std::process::Command;

use serde_json::{Value, json};

const ENGINES: [&str; 3] = ["auto", "tableau", "smt"];

const HERD: &str = "SubClassOf(:Herd ObjectExactCardinality(1000000000000 :member :Goat))";

/// Runs `COMMAND FILE REST…` on an ontology whose first axiom is on line 2.
fn ketupa(axioms: &str, arguments: &[&str]) -> (i32, String, String) {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    write!(file, "Prefix(:=<http://x/>) Ontology(\n{axioms})").unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_ketupa"));
    let output = command.arg(arguments[0]).arg(file.path()).args(&arguments[1..]).output().unwrap();
    let text =
        |bytes| String::from_utf8(bytes).unwrap().replace(file.path().to_str().unwrap(), "FILE");
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

#[test]
fn each_engine_answers_with_status_0() {
    for engine in ENGINES {
        for (class, answer) in [("Herd", "sat\n"), ("Herd and member max 999999999999", "unsat\n")]
        {
            let found = ketupa(HERD, &["sat", class, "--engine", engine]);
            assert_eq!(found, (0, answer.to_owned(), String::new()), "{engine}");
        }
    }
}

#[test]
fn a_model_has_multiplicities_and_is_verified() {
    for engine in ENGINES {
        let (_, out, notes) =
            ketupa(HERD, &["sat", "Herd", "--engine", engine, "--model", "--verify"]);
        assert!(out.starts_with("sat\nworld "), "{out}");
        assert!(out.contains("(root): Herd\n  member -> 1000000000000 x world "), "{out}");
        assert_eq!(notes, "verified: a model of 2 worlds\n");
    }
}

#[test]
fn json_holds_the_model_and_says_what_was_verified() {
    let answer = |class| -> Value {
        let arguments = ["sat", class, "--engine", "smt", "--model", "--verify", "--json"];
        serde_json::from_str(&ketupa(HERD, &arguments).1).unwrap()
    };
    let edge = json!({ "roles": ["http://x/member"], "count": 1_000_000_000_000u64, "target": 1 });
    let worlds = json!([
        { "classes": ["http://x/Herd"], "edges": [edge] },
        { "classes": ["http://x/Goat"], "edges": [] },
    ]);
    let model = json!({ "root": 0, "worlds": worlds });
    assert_eq!(answer("Herd"), json!({ "result": "sat", "verified": true, "model": model }));
    assert_eq!(answer("Herd and not Herd"), json!({ "result": "unsat", "verified": false }));
}

const CYCLIC: &str = "SubClassOf(:A ObjectSomeValuesFrom(:r :B))
SubClassOf(:B ObjectMinCardinality(2 :s :A))";

#[test]
fn the_smt_engine_names_what_it_refuses() {
    for (axioms, class, extra, parts) in [
        (CYCLIC, "A", "--json", &["cyclic", "A -[r]-> B", "FILE:2: A", "FILE:3: B"][..]),
        ("TransitiveObjectProperty(:r)", "r some owl:Thing", "--json", &["beyond ALCQ", "FILE:2"]),
        (HERD, "Herd", "--no-partition", &["--max-clauses", "--engine tableau"]),
        (HERD, "Herd", "--timeout=0", &["time limit"]),
    ] {
        let (status, out, notes) = ketupa(axioms, &["sat", class, "--engine", "smt", extra]);
        assert!(status == 3 && out.contains("unknown"), "{status} {out}");
        assert!(parts.iter().all(|part| notes.contains(part)), "{notes}");
    }
}

#[test]
fn the_default_engine_takes_a_cyclic_tbox() {
    let (status, out, notes) = ketupa(CYCLIC, &["sat", "A", "--verify"]);
    assert!((status, &*out) == (0, "sat\n") && notes.starts_with("verified"), "{out}{notes}");
}

#[test]
fn a_counted_transitive_role_is_named() {
    let axioms = "SubClassOf(:A ObjectMaxCardinality(1 :h :C))\nTransitiveObjectProperty(:h)";
    let (status, out, notes) = ketupa(axioms, &["sat", "A"]);
    assert!((status, &*out) == (3, "unknown\n") && notes.contains("FILE:2"), "{out}{notes}");
}

#[test]
fn irregular_chains_in_el_are_left_to_saturation() {
    let axioms = "SubObjectPropertyOf(ObjectPropertyChain(:r :s) :t)
SubObjectPropertyOf(ObjectPropertyChain(:t :s) :r) ObjectPropertyDomain(:t owl:Nothing)";
    let class = "r some (s some owl:Thing)";
    assert_eq!(ketupa(axioms, &["sat", class]).1, "unsat\n");
    assert_eq!(ketupa(axioms, &["sat", class, "--engine", "tableau"]).1, "unknown\n");
}

#[test]
fn an_unknown_class_is_bad_input() {
    let (status, out, notes) = ketupa(HERD, &["sat", "Hurd"]);
    assert_eq!((status, &*out), (2, ""));
    assert!(notes.contains("Herd"), "{notes}");
}

#[test]
fn encode_writes_smtlib_and_dimacs() {
    let (status, script, _) = ketupa(HERD, &["encode", "Herd", "--to", "smtlib", "--labels"]);
    assert!(
        status == 0
            && script.starts_with("(set-logic QF_LIA)\n")
            && script.ends_with("(check-sat)\n")
    );
    assert!(script.contains("; BC(1.member, Goat, 999999999999)"), "{script}");

    let (status, clauses, _) =
        ketupa(HERD, &["encode", "Herd", "--to", "dimacs", "--encoding", "costs"]);
    let (header, rest) = clauses.split_once('\n').unwrap();
    assert!(status == 0 && header.ends_with(&format!(" {}", rest.lines().count())), "{clauses}");

    let (status, script, notes) = ketupa(CYCLIC, &["encode", "A", "--to", "smtlib"]);
    assert!(status == 3 && script.is_empty() && notes.contains("cyclic"), "{notes}");
}
