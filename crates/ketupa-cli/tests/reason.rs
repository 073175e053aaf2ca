//! `ketupa reason` and `ketupa convert`.

#[path = "manners/folder.rs"]
mod folder;

use folder::{Folder, ontology};

/// The sorted axioms of an output, other than declarations, with `S` for `SubClassOf`.
fn axioms(text: &str) -> String {
    let is_header = |line: &&str| {
        line.len() < 2
            || ["Prefix", "Ontology", "Declaration"].iter().any(|it| line.starts_with(it))
    };
    let short = |line: &str| {
        let line =
            line.replace("<http://www.geneontology.org/formats/oboInOwl#is_inferred>", "inferred");
        line.replace("SubClassOf", "S").replace("owl:", "").replace("rdfs:", "").replace(':', "")
    };
    let mut lines: Vec<_> = text.lines().filter(|line| !is_header(line)).map(short).collect();
    lines.sort();
    lines.join(" ")
}

fn reasoned(input: &str, flags: &str) -> String {
    let ending = Folder::with("a.ofn", ontology(input)).run(&format!("reason -i a.ofn {flags}"));
    assert_eq!(ending.status, 0, "{}", ending.notes);
    axioms(&ending.out)
}

#[test]
fn a_cycle_stays_an_equivalence() {
    let folder = Folder::with("a.ofn", ontology("SubClassOf(:A :B) SubClassOf(:B :A)"));
    for flags in ["", "-A EquivalentClass", "-A SubClass+EquivalentClass -t all", "-a true -d true"]
    {
        assert_eq!(folder.run(&format!("reason -i a.ofn -o b.owl {flags}")).status, 0);
        assert_eq!(folder.run("entails b.owl A+EquivalentTo+B").out, "entailed\n", "{flags}");
    }
}

#[test]
fn equivalent_parents_are_the_same_for_each_class_and_run() {
    let input = "EquivalentClasses(:P :Q) SubClassOf(:X :Q) SubClassOf(:Y :Q)";
    assert_eq!(reasoned(input, "-T true"), "EquivalentClasses(P Q) S(X P) S(X Q) S(Y P) S(Y Q)");
    let folder = Folder::with("a.ofn", ontology(input));
    let first = folder.run("reason a.ofn");
    for threads in 1..5 {
        assert_eq!(folder.run(&format!("reason a.ofn --threads {threads}")), first);
    }
}

const CHAIN: &str = "Declaration(Class(:A)) AnnotationAssertion(rdfs:label :A \"a\")
    SubClassOf(:A :B) SubClassOf(:B :C) SubClassOf(:A :C) SubClassOf(:A :A)";

#[test]
fn each_flag_does_what_it_says() {
    for (flags, logic) in [
        ("", "S(A B) S(B C) S(C Thing)"),
        ("-s false", "S(A A) S(A B) S(A C) S(B C) S(C Thing)"),
        ("-T true", "S(A B) S(B C)"),
        ("-x true", "S(A B) S(B C)"),
        ("-t structural", "S(A B) S(B C)"),
        ("-m true", "S(A B) S(B C) S(C Thing)"),
        ("-m true -X true", "S(A B)"),
        ("-m true -d true -s false -t all", "S(A B) S(A C) S(B C)"),
        ("-m true -X true -a true", "S(Annotation(inferred \"true\") A B)"),
        ("-a true -x true", "S(A B) S(B C)"),
        ("-a true -X true", "S(Annotation(inferred \"true\") A B) S(B C)"),
    ] {
        assert_eq!(
            reasoned(CHAIN, flags),
            format!("AnnotationAssertion(label A \"a\") {logic}"),
            "{flags}"
        );
    }
    assert_eq!(reasoned(CHAIN, "--create-new-ontology TRUE"), "S(A B) S(B C) S(C Thing)");
}

#[test]
fn an_annotated_statement_stays() {
    let input = format!("{CHAIN} SubClassOf(Annotation(rdfs:comment \"far\") :A :C)");
    for flags in ["-p true", "-p false"] {
        let found = reasoned(&input, flags);
        assert!(found.contains("S(Annotation(comment \"far\") A C)") && !found.contains("S(A C)"));
    }
}

#[test]
fn an_indirect_axiom_stays_unless_the_direct_ones_are_written() {
    let input =
        "EquivalentClasses(:B ObjectIntersectionOf(:C :D)) SubClassOf(:A :C) SubClassOf(:A :D)";
    assert!(!reasoned(input, "").contains("S(A C)"));
    for flags in ["-A EquivalentClass", "-X true"] {
        assert!(reasoned(input, flags).ends_with("S(A C) S(A D)"), "{flags}");
    }
}

#[test]
fn only_elk_leaves_axioms_out() {
    let input = "SubClassOf(:A ObjectUnionOf(:B :C)) SubClassOf(:B :D) SubClassOf(:C :D)";
    for (flags, is_complete) in
        [("", false), ("-r elk", false), ("-r HermiT", true), ("--profile dl", true)]
    {
        let ending = Folder::with("a.ofn", ontology(input)).run(&format!("reason a.ofn {flags}"));
        assert_eq!(axioms(&ending.out).contains("S(A D)"), is_complete, "{flags}");
        assert_eq!(ending.notes.contains("left out 1 axiom"), !is_complete, "{flags}");
        assert!(ending.out.contains("ObjectUnionOf"));
    }
}

#[test]
fn each_generator_gives_its_axioms() {
    let input = "SubClassOf(:A :B) EquivalentClasses(:A :A2) DisjointClasses(:B :D)
        SubObjectPropertyOf(:r :s) EquivalentObjectProperties(:r :r2) InverseObjectProperties(:s :i)
        FunctionalObjectProperty(:s) ObjectPropertyDomain(:s :B) ObjectPropertyRange(:r :D)
        SubDataPropertyOf(:d :e) EquivalentDataProperties(:e :f) FunctionalDataProperty(:e)
        ClassAssertion(:A :a) ObjectPropertyAssertion(:r :a :b) DataPropertyAssertion(:d :a \"v\")";
    for (generator, keyword, expected) in [
        ("SubClass", "S", "(A B) (A2 B)"),
        ("EquivalentClass", "EquivalentClasses", "(A A2)"),
        ("DisjointClasses", "DisjointClasses", "(A D) (A2 D) (B D)"),
        ("DataPropertyCharacteristic", "FunctionalDataProperty", "(d) (e) (f)"),
        ("EquivalentDataProperties", "EquivalentDataProperties", "(e f)"),
        ("SubDataProperty", "SubDataPropertyOf", "(d e) (d f)"),
        ("ClassAssertion", "ClassAssertion", "(A a) (A2 a) (D b)"),
        ("ClassAssertion -d true", "ClassAssertion", "(A a) (A2 a) (B a) (D b)"),
        (
            "PropertyAssertion",
            "PropertyAssertion",
            "Data(d a \"v\") Data(e a \"v\") Data(f a \"v\") \
             Object(i b a) Object(r a b) Object(r2 a b) Object(s a b)",
        ),
        ("EquivalentObjectProperty", "EquivalentObjectProperties", "(r r2)"),
        ("InverseObjectProperties", "InverseObjectProperties", "(i s)"),
        (
            "ObjectPropertyCharacteristic",
            "ObjectProperty",
            "Asymmetric(r) Asymmetric(r2) Functional(r) Functional(r2) Functional(s) \
             InverseFunctional(i) Irreflexive(r) Irreflexive(r2)",
        ),
        ("SubObjectProperty", "SubObjectPropertyOf", "(r s) (r2 s)"),
        ("ObjectPropertyRange", "ObjectPropertyRange", "(i B) (r D) (r2 D)"),
        ("ObjectPropertyDomain", "ObjectPropertyDomain", "(r B) (r2 B) (s B)"),
    ] {
        let found = reasoned(input, &format!("-r hermit -n true -t all -A {generator}"));
        assert_eq!(found.replace(keyword, ""), expected, "{generator}");
    }
}

#[test]
fn a_defect_gives_status_1_and_writes_nothing() {
    let cycle = "EquivalentClasses(:P :Q) EquivalentClasses(:Q :R)";
    for (input, flags, named) in [
        ("SubClassOf(owl:Thing owl:Nothing)", "", "inconsistent"),
        ("SubClassOf(:U owl:Nothing)", "", "1 unsatisfiable class:\n  <http://x/U>"),
        ("ObjectPropertyDomain(:r owl:Nothing)", "", "unsatisfiable:\n  <http://x/r>"),
        ("EquivalentClasses(:P :Q)", "-e none", "<http://x/P> ≡ <http://x/Q>"),
        (cycle, "-e asserted-only", "<http://x/R>"),
    ] {
        let folder = Folder::with("a.ofn", ontology(input));
        for output in ["a.ofn", "b.ofn"] {
            let ending = folder.run(&format!("reason -i a.ofn -o {output} {flags}"));
            assert!(ending.status == 1 && ending.notes.contains(named), "{ending:?}");
            assert_eq!((folder.names().len(), folder.read("a.ofn")), (1, ontology(input)));
        }
    }
    assert!(reasoned("EquivalentClasses(:P :Q :R)", "-e asserted-only").contains("(P Q R)"));
}

#[test]
fn the_dump_shows_the_fault_alone() {
    let input = "SubClassOf(:U :A) DisjointClasses(:U :A) SubClassOf(:X :Y)";
    let folder = Folder::with("a.ofn", ontology(input));
    assert_eq!(folder.run("reason -i a.ofn -D why.ofn -o b.ofn").status, 1);
    assert_eq!(folder.names(), ["a.ofn", "why.ofn"]);
    assert_eq!(axioms(&folder.read("why.ofn")), "DisjointClasses(U A) S(U A)");
}

#[test]
fn imports_are_used_and_named_but_not_copied() {
    let folder =
        Folder::with("a.ofn", ontology("Import(<http://x/i>) SubClassOf(:A :B) SubClassOf(:A :C)"));
    let restated = "SubClassOf(Annotation(rdfs:comment \"theirs\") :A :B)";
    folder.write("i.ofn", ontology(&format!("<http://x/i> {restated} SubClassOf(:B :C)")));
    let written =
        |arguments| axioms(&folder.run(arguments).out).replace("Import(<http//x/i>) ", "+ ");
    assert_eq!(written("convert a.ofn"), "+ S(A B) S(A C)");
    assert_eq!(written("reason a.ofn -T true"), "+ S(A B) S(B C)");
    assert_eq!(written("reason a.ofn -x true"), "+ S(A B)");
    assert_eq!(written("reason a.ofn -T true -n true"), "S(A B) S(B C)");
}

#[test]
fn the_format_follows_the_flag_or_the_extension() {
    let input = "Declaration(Class(:A)) Declaration(Class(:B)) SubClassOf(Annotation(rdfs:label \"x\") :A :B)";
    let folder = Folder::with("a.ofn", ontology(input));
    let expected = axioms(&folder.run("convert a.ofn").out);
    for (name, flags, mark) in [
        ("b.owl", "", "<rdf:RDF"),
        ("b.owx", "", "<SubClassOf>"),
        ("b.ttl", "", "@prefix"),
        ("b.omn", "", "Class: "),
        ("b.nt", "", "<http://x/B> .\n"),
        ("b.owl", "--format ofn --add-prefix y:+http://y/", "Prefix(y:=<http://y/>)"),
    ] {
        assert_eq!(folder.run(&format!("convert -i a.ofn -o {name} {flags}")).status, 0);
        assert!(folder.read(name).contains(mark), "{name}");
        assert_eq!(
            axioms(&folder.run(&format!("convert {name} --add-prefix x:http://x/")).out)
                .replace("xA xB", "A B"),
            expected
        );
    }
    folder.run("convert a.ofn -o b.ofn.gz");
    assert!(std::fs::read(folder.path("b.ofn.gz")).unwrap().starts_with(&[0x1f, 0x8b]));
    assert_eq!(axioms(&folder.run("convert b.ofn.gz").out), expected);
}

#[test]
fn mistakes_are_named_before_the_input_is_read() {
    let folder = Folder::with("a.ofn", "");
    for (flags, named) in [
        ("-o b.obo", "read but not written"),
        ("-o b.json", "cannot tell a format"),
        ("-o no/b.ofn", "cannot write no/b.ofn"),
        ("-A SubClas", "unknown axiom generator 'SubClas'"),
        ("-n true -m true", "cannot both be true"),
        ("-a maybe", "invalid value 'maybe'"),
    ] {
        let ending = folder.run(&format!("reason -i a.ofn {flags}"));
        assert!(ending.status == 2 && ending.notes.contains(named), "{ending:?}");
    }
    assert_eq!(folder.names(), ["a.ofn"]);
}
