//! Damaged, deep and explosive input gets an answer or an error, never a panic.

use super::*;

const PIECES: [&str; 24] = [
    "<", ">", "/>", "</", "\"", "'", "\\", "&", "&#", ";", "[", "]", "(", ")", "{", "}", "!", ":",
    ".", "\n", "é", "_:genid1", "<!--", "\\u",
];

fn mutate(text: &mut String, random: &mut fastrand::Rng) {
    let mut piece = |longest| {
        let start = text.floor_char_boundary(random.usize(..=text.len()));
        start..text.floor_char_boundary(start + random.usize(..longest))
    };
    let (target, source) = (piece(12), piece(80));
    let mut lines: Vec<_> = text.split_inclusive('\n').collect();
    let [one, other] = [(); 2].map(|()| random.usize(..lines.len()));
    match random.u8(..5) {
        0 => text.replace_range(target, PIECES[random.usize(..PIECES.len())]),
        1 => text.replace_range(target, &text.clone()[source]),
        // Whole lines and words keep the syntax valid, and so reach the mapping.
        2 => *text = text.replacen(lines[one], "", 1),
        3 => {
            lines.swap(one, other);
            *text = lines.concat();
        }
        _ => {
            let mut words: Vec<_> = text.split(' ').collect();
            let [to, from] = [(); 2].map(|()| random.usize(..words.len()));
            words[to] = words[from];
            *text = words.join(" ");
        }
    }
}

#[test]
fn mutations_never_panic() {
    let rounds = std::env::var("KETUPA_MUTATIONS").map_or(600, |rounds| rounds.parse().unwrap());
    let source = load(EVERYTHING);
    let entities = format!(
        "<!DOCTYPE r [<!ENTITY a 'A'><!ENTITY b '&a;&#38;a;'>]>\n{}",
        rdf_xml(&"<A rdf:about='&b;'/>\n".repeat(9))
    );
    let mut random = fastrand::Rng::with_seed(7);
    for seed in WRITTEN
        .map(|format| write(&source, format))
        .into_iter()
        .chain([KITCHEN.to_owned(), entities])
    {
        let mut accepted = 0;
        for round in 0..rounds {
            let mut text = seed.clone();
            (0..random.u8(1..4)).for_each(|_| mutate(&mut text, &mut random));
            let keep = [Keep::Labels, Keep::Everything][round % 2];
            match Loader::new().keep(keep).load_text("test", &text) {
                Ok(loaded) => {
                    accepted += 1;
                    if let Ok(written) = try_write(loaded.ontology(), WRITTEN[random.usize(..4)]) {
                        _ = try_load(&written);
                    }
                }
                Err(error) => assert!(error.line().is_some(), "{error}"),
            }
        }
        assert!(0 < accepted && accepted < rounds);
    }
}

#[test]
fn depth_needs_no_stack() {
    let depth = 10_000;
    let (open, close) = ("ObjectComplementOf(ObjectUnionOf(:B ".repeat(depth), "))".repeat(depth));
    let notes = format!("{}{}", "Annotation(".repeat(depth), "rdfs:comment \"x\") ".repeat(depth));
    let text =
        format!("Prefix(:=<http://example.org/>) Ontology(SubClassOf({notes} :A {open}:C{close}))");
    let check = move || {
        let source = load(&text);
        for format in WRITTEN {
            let back = load(&write(&source, format));
            assert!(write(&back, Format::Functional).contains(&close), "{format}");
            let (id, _) = back.logical_axioms().next().unwrap();
            assert_eq!(back.annotations(id)[0].last().unwrap().depth() as usize, depth - 1);
        }
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(check).unwrap().join().unwrap();
}

#[test]
fn nesting_has_a_limit() {
    let nested = |depth| {
        turtle(&format!(":a a {}:A{} .", "[owl:complementOf ".repeat(depth), "]".repeat(depth)))
    };
    assert_eq!(load(&nested(ketupa_dag::MAX_NESTING)).axiom_count(), 1);
    assert!(error(&nested(ketupa_dag::MAX_NESTING + 1)).contains("limit of 1000000"));
}

#[test]
fn entities_are_bounded_and_never_external() {
    let using = |entities: &str| {
        error(&format!("<!DOCTYPE r [{entities}]>{}", rdf_xml("<A rdfs:label='&e0;'/>")))
    };
    for leaf in ["", "ha"] {
        let levels: String = (0..12)
            .map(|n| format!("<!ENTITY e{n} '{}'>", format!("&e{};", n + 1).repeat(10)))
            .collect();
        assert!(
            using(&format!("{levels}<!ENTITY e12 '{leaf}'>")).contains("limit on entity expansion")
        );
    }
    assert!(using("<!ENTITY e0 '&e1;'><!ENTITY e1 '&e0;'>").contains("refers to itself"));
    assert_eq!(
        using("<!ENTITY e0 SYSTEM 'Cargo.toml'>"),
        "test:2:16: the entity &e0; is external, and those are never read"
    );
}
