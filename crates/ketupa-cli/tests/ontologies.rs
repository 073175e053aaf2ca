//! `classify`, `check`, `entails`, `realize`, `module` and the Horn encoding.

use std::fs;
use std::process::Command;

use tempfile::TempDir;

const BIRDS: &str = r#"SubClassOf(:Owl :Bird)
SubClassOf(:Owl ObjectSomeValuesFrom(:eats :Mouse))
EquivalentClasses(:Hunter ObjectSomeValuesFrom(:eats :Animal))
SubClassOf(:Mouse :Animal)
SubObjectPropertyOf(:eats :meets)
ClassAssertion(:Owl :hedwig)
AnnotationAssertion(rdfs:label :Owl "night owl")"#;

/// A folder with `a.ofn`, whose first axiom is on line 2.
struct Folder(TempDir);

impl Folder {
    fn new(axioms: &str) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        folder.ontology("a.ofn", axioms);
        folder
    }

    fn ontology(&self, name: &str, axioms: &str) {
        fs::write(self.0.path().join(name), format!("Prefix(:=<http://x/>) Ontology(\n{axioms})"))
            .unwrap();
    }

    fn run(&self, command: &str, rest: &[&str]) -> (i32, String, String) {
        let mut ketupa = Command::new(env!("CARGO_BIN_EXE_ketupa"));
        let output =
            ketupa.current_dir(&self.0).args([command, "a.ofn"]).args(rest).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap().replace("http://x/", "");
        (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
    }
}

#[test]
fn classify_prints_each_layout() {
    let birds = Folder::new(BIRDS);
    let tsv = "SubClassOf\tMouse\tAnimal\nSubClassOf\tOwl\tBird\nSubClassOf\tOwl\tHunter\n";
    assert_eq!(birds.run("classify", &[]), (0, tsv.to_owned(), String::new()));
    let tree =
        "owl:Thing\n  Animal\n    Mouse\n  Bird\n    'night owl'\n  Hunter\n    'night owl'\n";
    assert_eq!(birds.run("classify", &["--format", "tree"]).1, tree);
    assert_eq!(
        birds.run("classify", &["--of", "object-properties"]).1,
        "SubObjectPropertyOf\teats\tmeets\n"
    );
    assert!(
        birds
            .run("classify", &["--json"])
            .1
            .contains(r#"{"class":"Owl","equivalent":[],"parents":["Bird","Hunter"]}"#)
    );
    for name in ["out.ofn", "out.owx", "out.ttl", "out.owl"] {
        let copy = Folder::new(BIRDS);
        assert_eq!(copy.run("classify", &["-o", name]).0, 0);
        fs::rename(copy.0.path().join(name), copy.0.path().join("a.ofn")).unwrap();
        assert_eq!(copy.run("classify", &[]).1, tsv, "{name}");
    }
}

#[test]
fn the_el_profile_counts_what_it_leaves_out() {
    let folder = Folder::new(
        "SubClassOf(:A ObjectUnionOf(:B :C)) SubClassOf(:B :C) SymmetricObjectProperty(:r)",
    );
    assert_eq!(folder.run("classify", &[]).1, "SubClassOf\tA\tC\nSubClassOf\tB\tC\n");
    let (status, out, notes) = folder.run("classify", &["--profile", "el"]);
    assert_eq!((status, out.as_str()), (0, "SubClassOf\tB\tC\n"));
    assert!(
        notes.contains("2 axioms")
            && notes.contains("1 SubClassOf")
            && notes.contains("1 Symmetric"),
        "{notes}"
    );
}

#[test]
fn an_unsupported_axiom_is_named() {
    let folder = Folder::new(
        "SubClassOf(:A :B)\nDLSafeRule(Body(ClassAtom(:B Variable(:x))) Head(ClassAtom(:A Variable(:x))))",
    );
    let (status, out, notes) = folder.run("check", &[]);
    assert_eq!((status, out.as_str()), (3, "unknown\n"));
    assert!(notes.contains("a.ofn:3"), "{notes}");
    let (status, out, notes) = folder.run("classify", &["--ignore-unsupported"]);
    assert_eq!((status, out.as_str()), (0, "SubClassOf\tA\tB\n"));
    assert!(notes.starts_with("warning: left out 1 axiom"), "{notes}");
}

#[test]
fn an_unknown_datatype_gets_a_warning() {
    let (status, _, notes) = Folder::new("DataPropertyRange(:d xsd:date)").run("check", &[]);
    assert!(status == 0 && notes.contains("XMLSchema#date> is unknown"), "{notes}");
}

#[test]
fn check_lists_root_causes_first() {
    assert_eq!(Folder::new(BIRDS).run("check", &[]), (0, "consistent\n".to_owned(), String::new()));
    let (status, out, _) =
        Folder::new("SubClassOf(:A :Z) SubClassOf(:Z owl:Nothing)").run("check", &[]);
    assert_eq!((status, out.as_str()), (1, "consistent\nZ\tZ\troot cause\nA\tA\tbecause of Z\n"));
    let (status, out, _) = Folder::new("ClassAssertion(owl:Nothing :i)").run("check", &[]);
    assert_eq!((status, out.as_str()), (1, "inconsistent\n"));
}

#[test]
fn entails_takes_an_axiom_or_a_conclusion() {
    let birds = Folder::new(BIRDS);
    let answer = |rest: &[&str]| {
        let (status, out, _) = birds.run("entails", rest);
        (status, out)
    };
    assert_eq!(answer(&["'night owl' SubClassOf meets some Animal"]), (0, "entailed\n".to_owned()));
    assert_eq!(answer(&["SubClassOf(:Bird :Owl)"]), (1, "not entailed\n".to_owned()));
    birds.ontology(
        "prey.ofn",
        "ObjectPropertyAssertion(:eats :hedwig _:prey) ClassAssertion(:Animal _:prey)",
    );
    assert_eq!(answer(&["--conclusion", "prey.ofn"]).0, 0);
    birds.ontology(
        "prey.ofn",
        "ObjectPropertyAssertion(:eats _:hunter _:prey) ClassAssertion(:Bird _:prey)",
    );
    assert_eq!(answer(&["--conclusion", "prey.ofn"]).0, 1);
    let (status, _, notes) = birds.run("entails", &["Owl SubClassOf Huntr"]);
    assert!(status == 2 && notes.contains("Hunter"), "{notes}");
}

#[test]
fn realize_prints_direct_classes() {
    assert_eq!(Folder::new(BIRDS).run("realize", &[]).1, "hedwig\tOwl\n");
}

#[test]
fn modules_keep_their_labels() {
    let birds = Folder::new(BIRDS);
    let (status, cone, _) =
        birds.run("module", &["--method", "coi", "--for", "Owl SubClassOf Hunter"]);
    assert!(
        status == 0
            && cone.contains("night owl")
            && cone.contains("Mouse")
            && !cone.contains("Bird"),
        "{cone}"
    );
    fs::write(birds.0.path().join("terms.txt"), "# prey\nMouse  # small\n").unwrap();
    let (_, reach, _) = birds.run("module", &["--method", "reach", "--term-file", "terms.txt"]);
    assert!(reach.contains("Animal"), "{reach}");
    assert_eq!(birds.run("module", &["--method", "star"]).0, 2);
}

#[test]
fn the_horn_encoding_has_a_size_limit() {
    let birds = Folder::new(BIRDS);
    let (status, out, _) = birds.run("encode", &["--to", "dimacs", "--labels"]);
    assert!(
        status == 0 && out.contains("s['night owl' ⊑ Hunter]") && out.contains("\np cnf "),
        "{out}"
    );
    assert_eq!(birds.run("encode", &["--to", "dimacs", "--max-clauses", "5"]).0, 3);
}

#[test]
fn bad_input_names_its_place() {
    let (status, out, notes) = Folder::new("SubClassOf(:A )").run("classify", &[]);
    assert_eq!((status, out.as_str()), (2, ""));
    assert!(notes.contains("a.ofn:2:15: expected a class expression"), "{notes}");
}

#[test]
fn the_relational_engine_never_takes_infinity_for_inconsistency() {
    let engine = ["--engine", "relations", "--timeout", "2"];
    assert_eq!(Folder::new(BIRDS).run("check", &engine).1, "consistent\n");
    assert_eq!(
        Folder::new("ClassAssertion(owl:Nothing :i)").run("check", &engine).1,
        "inconsistent\n"
    );
    let (status, out, _) =
        Folder::new(BIRDS).run("sat", &[&["Owl and not Hunter"], &engine[..]].concat());
    assert_eq!((status, out.as_str()), (0, "unsat\n"));
    let endless = Folder::new(
        "SubClassOf(owl:Thing ObjectSomeValuesFrom(:next :Later)) InverseFunctionalObjectProperty(:next)
        ObjectPropertyRange(:next :Later) ClassAssertion(ObjectComplementOf(:Later) :first)",
    );
    assert_eq!(endless.run("check", &[]).1, "consistent\n");
    let (status, out, _) = endless.run("check", &engine);
    assert_eq!((status, out.as_str()), (3, "unknown\n"));
}
