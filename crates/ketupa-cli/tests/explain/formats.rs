//! Proofs and layouts.

use serde_json::{Value, json};

use crate::{BROKEN, Folder, OWLS, PISCIVORE, ladder};

const CHAIN: &str = "SubClassOf(:A :B)\nSubClassOf(:B :C)";

/// Labels and IRIs that would be markup, if they were not escaped.
const HOSTILE: &str = r#"SubClassOf(:A <javascript:alert(1)>)
SubClassOf(<javascript:alert(1)> <http://x/a")[b]&c>)
SubClassOf(<http://x/a")[b]&c> :D)
AnnotationAssertion(rdfs:label :A "</script><img src=x onerror=\"alert(1)\"> &amp;")
AnnotationAssertion(rdfs:label :D "](http://y/) *b* `c` 'd' \"]; e [label=\"\\
# f\\")
AnnotationAssertion(rdfs:label <javascript:alert(1)> "ESC[31m<!--")"#;

fn hostile(arguments: &[&str]) -> String {
    let folder = Folder::of_axioms(&HOSTILE.replace("ESC", "\x1b"));
    let ran = folder.explain(&[&["A SubClassOf D", "--proof"], arguments].concat());
    assert_eq!(ran.status, 0, "{ran:?}");
    assert!(!ran.out.contains('\x1b') && !ran.out.contains("\n# f"), "{ran:?}");
    ran.out
}

#[test]
fn text_shows_the_steps() {
    let ran = Folder::new(OWLS).explain(&[PISCIVORE, "--all", "--proof", "--verify"]);
    let expected = "
  Proof
  1  stated a.ofn:27          'fish owl' SubClassOf 'hunts in' some 'river'
  2  stated a.ofn:28          'river' SubClassOf 'has prey' some 'fish'
  3  stated a.ofn:29          'hunts in' o 'has prey' SubPropertyOf 'eats'
  4  property chain: 1, 2, 3  'fish owl' SubClassOf 'eats' some 'fish'
  5  stated a.ofn:22          'piscivore' EquivalentTo 'eats' some 'fish'
  6  subclass: 4, 5           'fish owl' SubClassOf 'piscivore'
";
    assert!(ran.out.contains(expected), "{}", ran.out);
    assert_eq!(ran.notes, "verified: 2 proofs\n");
}

#[test]
fn json_gains_a_proof_field() {
    let ran =
        Folder::of_axioms(CHAIN).explain(&["A SubClassOf C", "--json", "--proof", "--verify"]);
    let below = |sub, sup| format!("SubClassOf(<http://x/{sub}> <http://x/{sup}>)");
    let steps = json!([
        { "conclusion": below('A', 'B'), "rule": "stated", "premises": [], "file": "a.ofn", "line": 2 },
        { "conclusion": below('B', 'C'), "rule": "stated", "premises": [], "file": "a.ofn", "line": 3 },
        { "conclusion": below('A', 'C'), "rule": "subclass", "premises": [0, 1] },
    ]);
    assert_eq!(
        ran.json()[0]["proof"],
        json!({ "stepwise": true, "verified": true, "steps": steps })
    );
}

#[test]
fn a_proof_may_assume_a_member() {
    let folder = Folder::of_axioms(
        "SubClassOf(:A ObjectHasValue(:r :a)) SubClassOf(:A ObjectSomeValuesFrom(:s :B))
        SubClassOf(:B ObjectOneOf(:a))",
    );
    let ran = folder.explain(&["A SubClassOf r some B", "--proof", "--verify"]);
    assert_eq!(ran.notes, "verified: 1 proof\n");
    let assumes = |line: &str| line.contains("assumption") && line.ends_with("'any member' Type A");
    assert!(ran.out.lines().any(assumes), "{}", ran.out);
}

#[test]
fn beyond_el_the_proof_is_one_step_and_says_so() {
    let folder = Folder::of_axioms(
        "SubClassOf(:A ObjectUnionOf(:B :C)) SubClassOf(:B :D) SubClassOf(:C :D)",
    );
    for format in ["text", "markdown", "html", "dot"] {
        let ran = folder.explain(&["A SubClassOf D", "--proof", "--verify", "--format", format]);
        assert!(ran.status == 0 && ran.out.contains("has no step-by-step proof"), "{ran:?}");
        assert_eq!(ran.notes, "not verified: 1 justification with no step-by-step proof\n");
    }
    let proof = &folder.explain(&["A SubClassOf D", "--proof", "--json"]).json()[0]["proof"];
    assert_eq!(proof["stepwise"], false);
    assert_eq!(proof["steps"][3]["premises"], json!([0, 1, 2]));
}

#[test]
fn markdown_nests_links_and_ranks() {
    let folder = Folder::of_axioms(CHAIN).with("q", "A SubClassOf C\nB SubClassOf C");
    let expected = "## [A](http://x/A) SubClassOf [C](http://x/C) ##

Justification 1 (2 axioms)

  - [A](http://x/A) SubClassOf [B](http://x/B) — a.ofn:2
    - [B](http://x/B) SubClassOf [C](http://x/C) — a.ofn:3

*1 justification; there are no others*

## [B](http://x/B) SubClassOf [C](http://x/C) ##

Justification 1 (1 axiom)

  - [B](http://x/B) SubClassOf [C](http://x/C) — a.ofn:3

*1 justification; there are no others*

# Axiom Impact

## Axioms used 2 times

- [B](http://x/B) SubClassOf [C](http://x/C) — a.ofn:3

## Axioms used 1 time

- [A](http://x/A) SubClassOf [B](http://x/B) — a.ofn:2

# Ontologies used

- a.ofn
";
    assert_eq!(folder.explain(&["--queries", "q", "--format", "markdown"]).out, expected);
    let repaired = folder.repair(&["B SubClassOf C", "--format", "markdown"]).out;
    assert!(repaired.contains("##\n\nRepair 1 (1 axiom)\n\n  - [B](http://x/B)"), "{repaired}");
}

#[test]
fn markdown_puts_axioms_with_one_subject_side_by_side() {
    let folder = Folder::of_axioms("SubClassOf(:A :B) SubClassOf(:A :C)");
    let out = folder.explain(&["A SubClassOf B and C", "--format", "markdown"]).out;
    assert_eq!(out.matches("\n  - [A]").count(), 2, "{out}");
}

#[test]
fn several_queries_make_one_graph() {
    let folder =
        Folder::of_axioms(CHAIN).with("q", "A SubClassOf C\nC SubClassOf A\nA SubClassOf C");
    let out = folder.explain(&["--queries", "q", "--format", "dot"]).out;
    assert!(out.starts_with("digraph proofs {") && out.ends_with("  }\n}\n"), "{out}");
    let edges: Vec<_> = out.lines().filter(|line| line.contains("->")).map(str::trim).collect();
    let expected =
        ["q1j1s1 -> q1j1s3;", "q1j1s2 -> q1j1s3;", "q3j1s1 -> q3j1s3;", "q3j1s2 -> q3j1s3;"];
    assert_eq!(edges, expected);
    assert!(out.contains(r#"q2 [label="C SubClassOf A\nnot entailed", shape=note];"#), "{out}");
}

#[test]
fn several_queries_make_one_page() {
    let out = Folder::new(BROKEN).explain(&["--unsatisfiable", "--format", "html"]).out;
    let counts = [
        ("<!DOCTYPE html>", 1),
        ("</html>", 1),
        ("<h2>Root causes</h2>", 1),
        ("Inherited by 2 classes", 1),
        ("<section id=\"q", 3),
        ("<svg width=", 3),
        ("<h3>Smallest repairs</h3>", 3),
        ("3 of 3", 5),
        (" src=", 0),
        ("<link", 0),
    ];
    for (markup, count) in counts {
        assert_eq!(out.matches(markup).count(), count, "{markup}");
    }
}

#[test]
fn a_page_holds_most_justifications_as_data() {
    let out = ladder(8).explain(&["A0 SubClassOf A8", "--all", "--format", "html"]).out;
    assert_eq!(out.matches("<article>").count(), 5);
    let data = out.split("<script type=\"application/json\">").nth(1).unwrap();
    let data: Value = serde_json::from_str(data.split("</script>").next().unwrap()).unwrap();
    let markup = |at: usize| -> String {
        let piece = |number: &Value| data["pieces"][number.as_u64().unwrap() as usize].as_str();
        data["lists"][at].as_array().unwrap().iter().filter_map(piece).collect()
    };
    assert!(out.contains(&markup(0)) && markup(0).contains("Justification 1 (16 axioms)"));
    assert!(markup(255).contains("Justification 256 ") && markup(255).contains("<svg"));
    assert_eq!(out.matches(">128 of 256</button>").count(), 32);
}

#[test]
fn the_extension_chooses_the_format() {
    let folder = Folder::of_axioms(CHAIN);
    let starts =
        [("o.md", "## "), ("o.HTML", "<!DOC"), ("o.gv", "digraph"), ("o.jsonl", "{"), ("o", "A ")];
    for (name, start) in starts {
        assert_eq!(folder.explain(&["A SubClassOf C", "-o", name]).out, "");
        assert!(folder.read(name).starts_with(start), "{name}");
    }
    folder.explain(&["A SubClassOf C", "-o", "o.md", "--format", "text"]);
    assert_eq!(folder.read("o.md"), folder.read("o"));
    assert_eq!(folder.repair(&["A SubClassOf C", "-o", "o.HTML"]).status, 2);
    assert!(folder.read("o.HTML").starts_with("<!DOC"));
}

#[test]
fn labels_stay_text_in_text_and_json() {
    assert!(hostile(&[]).contains(r"'\u{1b}[31m<!--'"));
    let out = hostile(&["--json"]);
    let first: Value = serde_json::from_str(out.lines().next().unwrap()).unwrap();
    assert_eq!(
        first["justification"][2]["axiom"],
        r#"SubClassOf(<http://x/a")[b]&c> <http://x/D>)"#
    );
}

#[test]
fn labels_stay_text_in_markdown() {
    let out = hostile(&["--format", "markdown"]);
    assert!(!out.contains(['<', '>']), "{out}");
    assert!(out.contains(r"[\](http\://y/) \*b\* \`c\` 'd' "), "{out}");
    let unescaped = out.replace(r"\\", "").replace(r"\]", "");
    for target in unescaped.split("](").skip(1).map(|rest| rest.split(')').next().unwrap()) {
        let fit = ["http://x/A", "http://x/D", "http://x/a%22%29%5Bb%5D&amp;c"];
        assert!(fit.contains(&target), "{target}");
    }
}

#[test]
fn labels_stay_text_in_html() {
    let out = hostile(&["--format", "html"]);
    for markup in ["<img", "<!--", "href=\"javascript", "onerror=\"", "a\")"] {
        assert!(!out.contains(markup), "{markup}");
    }
    assert_eq!(out.matches("</script>").count(), 1);
    assert!(
        out.contains("&lt;/script&gt;&lt;img src=x onerror=&quot;alert(1)&quot;&gt; &amp;amp;</a>")
    );
}

#[test]
fn labels_stay_text_in_dot() {
    let out = hostile(&["--format", "dot"]);
    assert!(out.contains("&amp;amp;"), "{out}");
    let unescaped = out.replace(r"\\", "").replace("\\\"", "");
    let outside_quotes: String = unescaped.split('"').step_by(2).collect();
    assert_eq!(outside_quotes.matches("[label=, style=];").count(), 4, "{out}");
    assert_eq!(outside_quotes.matches("label=").count(), 5, "{out}");
}
