//! What is found, and the exit status.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use serde_json::json;

use crate::{BROKEN, Folder, OWLS, PISCIVORE, ladder};

#[test]
fn the_json_lines_are_exact() {
    let folder = Folder::of_axioms("SubClassOf(:A :C)\nSubClassOf(:A :C)");
    let expected = r#"{"query":"SubClassOf(<http://x/A> <http://x/C>)","justification":[{"axiom":"SubClassOf(<http://x/A> <http://x/C>)","file":"a.ofn","line":2}]}
{"query":"SubClassOf(<http://x/A> <http://x/C>)","entailed":true,"count":1,"complete":true}
"#;
    assert_eq!(folder.explain(&["A SubClassOf C", "--json"]).out, expected);
    assert_eq!(folder.explain(&["A SubClassOf C", "--json", "--verify"]).out, expected);
    let repaired = folder.repair(&["A SubClassOf C", "--json", "--all"]).out;
    assert_eq!(repaired, expected.replace("justification", "repair"));
}

#[test]
fn every_method_finds_both_justifications_of_the_example() {
    for method in ["auto", "all-smt", "resolution"] {
        let ran = Folder::new(OWLS).explain(&[PISCIVORE, "--all", "--json", "--method", method]);
        let mut sets = ran.sets("justification");
        sets.sort();
        assert_eq!((ran.status, sets), (0, vec![vec![17, 22, 23], vec![22, 27, 28, 29]]));
    }
}

#[test]
fn repairs_come_smallest_first() {
    let sets = Folder::new(OWLS).repair(&[PISCIVORE, "--all", "--json"]).sets("repair");
    assert_eq!(sets[0], [22]);
    assert_eq!(sets.iter().map(Vec::len).collect::<Vec<_>>(), [1, 2, 2, 2, 2, 2, 2]);
}

#[test]
fn statuses_tell_the_endings_apart() {
    let folder = Folder::new(OWLS);
    for command in ["explain", "repair"] {
        let ran = folder.run(command, &["BarnOwl SubClassOf Piscivore"]);
        assert_eq!(ran.status, 1);
        assert_eq!(ran.out, "'barn owl' SubClassOf 'piscivore'\n\nnot entailed\n\n");
        let ran = folder.run(command, &["FishOwl SubClassOf Pescivore"]);
        assert_eq!((ran.status, &*ran.out), (2, ""));
        assert!(ran.notes.starts_with("error: AXIOM:1:20: "), "{ran:?}");
        let misuses: [&[&str]; 5] = [
            &[],
            &[PISCIVORE, "--inconsistent"],
            &[PISCIVORE, "--max", "0"],
            &[PISCIVORE, "--max", "2", "--all"],
            &[PISCIVORE, "--json", "--format", "markdown"],
        ];
        misuses.iter().for_each(|it| assert_eq!(folder.run(command, it).status, 2, "{it:?}"));
        let ran = folder.run(command, &["Owl SubClassOf Thing"]);
        assert!(ran.status == 0 && ran.out.contains("holds by logic"), "{ran:?}");
    }
}

#[test]
fn max_stops_early_and_says_whether_more_exist() {
    let folder = ladder(3);
    for (max, count, complete) in [("1", 1, false), ("5", 5, false), ("9", 8, true)] {
        let ran = folder.explain(&["A0 SubClassOf A3", "--json", "--max", max]);
        let end = &ran.closing_lines()[0];
        assert_eq!((ran.status, ran.sets("justification").len()), (0, count));
        assert_eq!((&end["count"], &end["complete"]), (&json!(count), &json!(complete)));
    }
}

#[test]
fn queries_are_answered_in_order_on_any_number_of_threads() {
    let list =
        "# slow first\nA0 SubClassOf A9\n\nhttp://x/A2\thttp://x/A1\textra\nSubClassOf(:A0 :A1)\n";
    let folder = ladder(9).with("q.tsv", list);
    let run =
        |threads| folder.explain(&["--queries", "q.tsv", "--all", "--json", "--threads", threads]);
    let ran = run("4");
    let counts: Vec<_> = ran.closing_lines().iter().map(|end| end["count"].clone()).collect();
    assert_eq!((ran.status, json!(counts)), (1, json!([512, 0, 2])));
    assert_eq!(ran.out, run("1").out);
}

#[test]
fn a_bad_line_of_a_list_is_named_with_its_place() {
    let folder = Folder::new(OWLS).with("q", "# first\nOwl SubClassOf Bird\nOwl\tBrid\n");
    for arguments in [&["--queries", "q"][..], &[PISCIVORE, "--trust", "q"]] {
        let ran = folder.explain(arguments);
        assert_eq!((ran.status, &*ran.out), (2, ""));
        assert!(ran.notes.starts_with("error: q:3:5: "), "{ran:?}");
    }
    let ran = folder.explain(&["--queries", "absent"]);
    assert!(ran.status == 2 && ran.notes.contains("absent"), "{ran:?}");
}

#[test]
fn trusted_axioms_are_used_but_never_blamed() {
    let other = "Prefix(:=<http://example.org/owls#>) Ontology(SubClassOf(:Salmon :Fish))";
    let folder = Folder::new(OWLS)
        .with("list", "Piscivore EquivalentTo eats some Fish")
        .with("b.ofn", other);
    let arguments = [PISCIVORE, "--all", "--json", "--trust", "list", "--trust", "b.ofn"];
    let ran = folder.explain(&[&arguments[..], &["--proof", "--verify"]].concat());
    assert_eq!(ran.sets("justification"), [vec![23], vec![27, 28, 29]]);
    assert_eq!(ran.notes, "verified: 2 proofs\n");
    assert_eq!(ran.out.matches(r#""rule":"trusted""#).count(), 3);
    let mut repairs = folder.repair(&arguments).sets("repair");
    repairs.sort();
    assert_eq!(repairs, [[23, 27], [23, 28], [23, 29]]);
}

#[test]
fn a_timeout_keeps_what_was_found_and_spares_the_next_query() {
    let folder = ladder(40).with("q", "A0 SubClassOf A40\nA0 SubClassOf L0");
    let arguments = ["--queries", "q", "--all", "--json", "--method", "all-smt", "--timeout", "1"];
    let ran = folder.explain(&arguments);
    let ends = ran.closing_lines();
    assert_eq!((ran.status, &ends[0]["complete"]), (3, &json!(false)));
    assert_eq!(ends[0]["reason"], "the time limit was reached");
    assert_eq!(ends[0]["count"], ran.out.lines().count() - 3);
    assert_eq!((&ends[1]["count"], &ends[1]["complete"]), (&json!(1), &json!(true)));
}

#[test]
fn an_endless_search_streams_and_ends_quietly_on_a_closed_pipe() {
    let folder = ladder(40);
    let arguments =
        ["A0 SubClassOf A40", "--all", "--json", "--method", "all-smt", "--timeout", "60"];
    let mut command = folder.command("explain", &arguments);
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    assert_eq!(BufReader::new(child.stdout.take().unwrap()).lines().take(3).count(), 3);
    let ended = child.wait_with_output().unwrap();
    assert_eq!((ended.status.code(), &ended.stderr[..]), (Some(0), &[][..]));
}

#[test]
fn unsatisfiable_classes_come_root_first() {
    let ran = Folder::new(BROKEN).explain(&["--unsatisfiable", "--json"]);
    assert_eq!(
        (ran.status, &*ran.notes),
        (0, "3 unsatisfiable classes; the root cause comes first\n")
    );
    let sets = ran.sets("justification");
    assert_eq!((sets.len(), &sets[0][..]), (3, &[9, 10, 13, 14, 17][..]));
    let ran = Folder::new(OWLS).repair(&["--unsatisfiable"]);
    assert_eq!((ran.status, &*ran.out, &*ran.notes), (0, "", "no class is unsatisfiable\n"));
}

#[test]
fn an_inconsistency_is_explained_and_repaired() {
    let folder =
        Folder::of_axioms("ClassAssertion(:A :a)\nSubClassOf(:B :A)\nDisjointClasses(:A :A)");
    let ran = folder.explain(&["--inconsistent", "--json", "--verify"]);
    assert_eq!((ran.sets("justification"), &*ran.notes), (vec![vec![2, 4]], "verified: 1 proof\n"));
    assert_eq!(folder.repair(&["--inconsistent", "--json", "--all"]).sets("repair").len(), 2);
    let ran = Folder::new(BROKEN).explain(&["--inconsistent", "--verify"]);
    assert_eq!((ran.status, &*ran.notes), (1, "not verified: 1 answer with no justification\n"));
}
