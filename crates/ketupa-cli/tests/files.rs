//! Files as people save them, and input past the limits.

#[path = "manners/folder.rs"]
mod folder;

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;
use folder::{Folder, ontology};

const MENU: &str = "Declaration(Class(:Café)) Declaration(Class(:Drink))
AnnotationAssertion(rdfs:label :Café \"café crème\")
SubClassOf(:Café :Drink)";

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

/// A text in each of the ways that editors and pipelines save it.
fn as_saved(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let marked = format!("\u{feff}{text}");
    let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| -> Vec<u8> {
        text.encode_utf16().flat_map(order).collect()
    };
    vec![
        ("byte-order mark", marked.clone().into()),
        ("UTF-16LE", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16BE", utf16(&marked, u16::to_be_bytes)),
        ("unmarked UTF-16", utf16(text, u16::to_le_bytes)),
        ("Latin-1", text.chars().map(|c| u8::try_from(c).unwrap()).collect()),
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("blank lines", format!("\n\n{}\n", text.replace('\n', "\n \n")).into()),
        ("gzip", gzip(text.as_bytes())),
        ("gzipped UTF-16", gzip(&utf16(&marked, u16::to_le_bytes))),
    ]
}

fn check_as_saved(folder: &Folder, text: &str, arguments: &str) {
    folder.write("saved.txt", text);
    let clean = folder.run(arguments);
    assert!(clean.status == 0 && !clean.out.is_empty(), "{clean:?}");
    for (how, bytes) in as_saved(text) {
        folder.write("saved.txt", bytes);
        let ending = folder.run(arguments);
        assert_eq!(
            (ending.status, &ending.out),
            (0, &clean.out),
            "{how}: {}\n{text}",
            ending.notes
        );
    }
}

#[test]
fn each_format_reads_however_it_is_saved() {
    let folder = Folder::with("a.ofn", ontology(MENU));
    let written = ["ofn", "owx", "rdfxml", "ttl", "nt", "omn"]
        .map(|format| folder.run(&format!("convert a.ofn --format {format}")).out);
    let obo = "format-version: 1.2\n\n[Term]\nid: X:1\nname: café\nis_a: X:2\n";
    for text in written.iter().map(String::as_str).chain([obo, "(implies |Café| Drink)\n"]) {
        check_as_saved(&folder, text, "convert saved.txt");
    }
}

#[test]
fn queries_terms_and_formulas_read_however_they_are_saved() {
    let folder = Folder::with("a.ofn", ontology(MENU));
    let queries = "# drinks\n'café crème' SubClassOf Drink\nhttp://x/Café\thttp://x/Drink\n";
    check_as_saved(&folder, queries, "explain a.ofn --queries saved.txt");
    check_as_saved(&folder, ":Café # hot\n", "module a.ofn --method bot --term-file saved.txt");
    check_as_saved(&folder, "begin\nbox p1 & dia ~p1\nend\n", "modal saved.txt");
}

#[test]
fn a_list_may_quote_its_fields_and_gets_a_warning_if_it_is_empty() {
    let folder = Folder::with("a.ofn", ontology(MENU));
    for (arguments, text) in [
        ("explain a.ofn --queries list", "\"http://x/Café\"\t\"Drink\"\t\"1\"\n"),
        ("module a.ofn --method bot --term-file list", "\"http://x/Café\"\n"),
    ] {
        folder.write("list", text.replace('"', ""));
        let bare = folder.run(arguments);
        folder.write("list", text);
        assert_eq!((bare.status, folder.run(arguments)), (0, bare));
        folder.write("list", "# none\n");
        assert_eq!(folder.run(arguments).notes, "warning: list lists nothing\n");
    }
}

#[test]
fn a_guessed_encoding_gets_a_warning() {
    for (how, bytes) in as_saved(&ontology(MENU)) {
        let notes = Folder::with("a.ofn", bytes).run("check a.ofn").notes;
        let warning =
            "warning: a.ofn:2:23: the file is not UTF-8, so it is read as Windows-1252, with 'é'";
        assert!(
            if how == "Latin-1" { notes.starts_with(warning) } else { notes.is_empty() },
            "{notes}"
        );
    }
}

#[test]
fn any_file_gets_that_warning_once() {
    let folder = Folder::with("a.ofn", ontology(MENU));
    let menu = ontology(MENU);
    for (text, arguments) in [
        ("Café SubClassOf Drink", "explain a.ofn --queries saved"),
        ("Café SubClassOf Drink", "repair a.ofn Café+SubClassOf+Drink --trust saved"),
        (&menu, "repair a.ofn Café+SubClassOf+Drink --trust saved"),
        (&menu, "entails a.ofn --conclusion saved"),
        (&menu, "encode saved --to dimacs"),
        ("Café", "module a.ofn --method bot --term-file saved"),
        ("(and |Café| B)", "modal saved"),
        ("; café\n(check-sat)", "smt saved"),
        ("-- café\nsig A {} run {}", "alloy saved"),
    ] {
        folder.write("saved", text.chars().map(|c| c as u8).collect::<Vec<_>>());
        let ending = folder.run(arguments);
        let warnings = ending.notes.matches("read as Windows-1252").count();
        assert_eq!((ending.status, warnings), (0, 1), "{arguments}: {ending:?}");
    }
}

#[test]
fn a_translated_label_is_shown_only_for_a_name_that_is_no_word() {
    let axioms = "SubClassOf(:IceCream :C17) SubClassOf(:C17 :Food)
        AnnotationAssertion(rdfs:label :IceCream \"Sorvete\"@pt)
        AnnotationAssertion(rdfs:label :C17 \"Sobremesa\"@pt)
        AnnotationAssertion(rdfs:label :Food \"Comida\"@pt)
        AnnotationAssertion(rdfs:label :Food \"food\"@en-GB)";
    let folder = Folder::with("a.ofn", ontology(axioms));
    let tree = folder.run("classify a.ofn --format tree").out;
    assert_eq!(tree, "owl:Thing\n  'food'\n    'Sobremesa'\n      IceCream\n");
    assert_eq!(folder.run("entails a.ofn 'Sorvete'+SubClassOf+'Comida'").out, "entailed\n");
}

#[test]
fn a_truncated_file_is_an_error_and_replaces_nothing() {
    let folder = Folder::with("a.ofn", ontology(MENU));
    for format in ["ofn", "owx", "rdfxml", "ttl", "nt"] {
        let text = folder.run(&format!("convert a.ofn --format {format}")).out;
        let (cut, packed) = (&text[..text.trim_end().len() - 1], gzip(text.as_bytes()));
        for bytes in [cut.as_bytes(), &packed[..packed.len() - 4], &[]] {
            folder.write("cut", bytes);
            let ending = folder.run("convert cut -o a.ofn");
            assert!(ending.status == 2 && ending.notes.starts_with("error: cut:"), "{ending:?}");
            assert_eq!((folder.names().len(), folder.read("a.ofn")), (2, ontology(MENU)));
        }
    }
}

#[test]
fn what_is_outside_owl_2_dl_is_named_and_can_be_left_out() {
    let text = "@prefix owl: <http://www.w3.org/2002/07/owl#> .
        <http://x/mbox> a owl:DatatypeProperty, owl:InverseFunctionalProperty .";
    let folder = Folder::with("a.ttl", text);
    for (flags, status) in [("", 3), ("--ignore-unsupported", 0)] {
        let ending = folder.run(&format!("reason a.ttl {flags}"));
        assert!(ending.notes.contains("a.ttl:2: ") && ending.notes.contains("outside OWL 2 DL"));
        assert_eq!((ending.status, ending.out.contains("DataProperty")), (status, status == 0));
    }
}

fn rdf_xml(entities: &str) -> String {
    format!(
        "<!DOCTYPE r [{entities}]><rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#'>
        <rdf:Description rdf:about='http://x/A'><rdf:value>&e0;</rdf:value></rdf:Description></rdf:RDF>"
    )
}

#[test]
fn input_past_a_limit_is_refused() {
    let deep = |open: &str, leaf: &str| {
        format!("{}{leaf}{}", open.repeat(1_000_001), ")".repeat(1_000_001))
    };
    let laughs: String = (0..12)
        .map(|n| format!("<!ENTITY e{n} '{}'>", format!("&e{};", n + 1).repeat(10)))
        .collect();
    for (command, text, named) in [
        (
            "check",
            ontology(&format!("SubClassOf(:A {})", deep("ObjectComplementOf(", ":B"))),
            "nest",
        ),
        (
            "check",
            format!("Prefix: : <http://x/> Class: A SubClassOf: {}", deep("not (", "A")),
            "nest",
        ),
        ("check", format!("(implies A {})", deep("(not ", "B")), "nest"),
        ("modal", deep("~(", "p1"), "nest"),
        (
            "check",
            ontology("SubClassOf(:A ObjectMinCardinality(9223372036854775808 :r))"),
            "cardinalit",
        ),
        ("check", rdf_xml(&format!("{laughs}<!ENTITY e12 'ha'>")), "limit on entity expansion"),
    ] {
        let ending = Folder::with("a", text).run(&format!("{command} a"));
        assert!(ending.status == 2 && ending.notes.contains(named), "{ending:?}");
    }
}

/// The file is sparse, so it takes no room.
#[cfg(unix)]
#[test]
fn a_file_past_the_limit_is_refused_unread() {
    let folder = Folder::with("a", "");
    std::fs::File::create(folder.path("a")).unwrap().set_len((4 << 30) + 1).unwrap();
    let ending = folder.run("check a --memory-limit 100M");
    assert!(ending.status == 2 && ending.notes.contains("limit of 4 GiB"), "{ending:?}");
}

#[test]
fn an_external_entity_is_not_read() {
    let folder = Folder::with("a.owl", rdf_xml("<!ENTITY e0 SYSTEM 'other.txt'>"));
    folder.write("other.txt", "private");
    let ending = folder.run("convert a.owl");
    assert!(ending.status == 2 && ending.notes.contains("never read") && ending.out.is_empty());
}

#[test]
fn labels_stay_text() {
    let label = "a\tb\n\u{1b}[2J\\\"";
    let axioms =
        format!("AnnotationAssertion(rdfs:label :U \"{label}\") SubClassOf(:U owl:Nothing)");
    let folder = Folder::with("a.ofn", ontology(&axioms));
    let table = folder.run("check a.ofn").out;
    assert_eq!(table.lines().map(|line| line.split('\t').count()).collect::<Vec<_>>(), [1, 3]);
    let (tree, message) =
        (folder.run("classify a.ofn --format tree").out, folder.run("reason a.ofn").notes);
    for text in [table, tree, message] {
        assert!(text.contains("[2J") && !text.contains('\u{1b}'), "{text:?}");
    }
    for line in folder.run("explain a.ofn --unsatisfiable --json").out.lines() {
        serde_json::from_str::<serde_json::Value>(line).unwrap();
    }
}
