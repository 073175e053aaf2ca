use ketupa_dag::MAX_NESTING;

use super::*;

fn read(text: &str, dag: &mut Dag) -> Result<Vec<ConceptId>, SyntaxError> {
    Document::split(text)?.entries().iter().map(|entry| entry.parse(dag)).collect()
}

#[test]
fn follows_precedence_and_grouping() {
    let dag = &mut Dag::new();
    for (bare, grouped) in [
        ("[r1]<r1>true & p1", "(box(dia true)) & p1"),
        ("a | b & ~c | d", "a v (b & (~c)) v d"),
        ("a -> b -> c", "~a | (~b | c)"),
        ("a & b -> c | v3", "(a & b) -> (c v v3)"),
        ("a <-> b -> c <-> d", "(a <-> (b -> c)) <-> d"),
        ("a <-> b", "(a -> b) & (b -> a)"),
        ("\u{feff}begin\r\n[]<>a\r\nend\r\n", "box dia a"),
    ] {
        assert_eq!(read(bare, dag).unwrap(), read(grouped, dag).unwrap(), "{bare}");
    }
    assert_ne!(read("[r1]a", dag), read("[r2]a", dag));
}

#[test]
fn numbers_the_formulas_of_a_suite() {
    let text = "benchmark formulas x.txt\nbegin\n1: a &\n b\n\n7: box a\nend\n";
    let document = Document::split(text).unwrap();
    assert!(document.is_suite());
    assert_eq!(document.entries().iter().map(Entry::number).collect::<Vec<_>>(), [1, 7]);
    let dag = &mut Dag::new();
    assert_eq!(read(text, dag).unwrap()[..1], read("a & b", dag).unwrap());
}

#[test]
fn says_where_and_what() {
    for (text, message) in [
        ("", "1:1: expected a formula, found the end of the formula"),
        ("begin\nend", "1:6: expected a formula, found the end of the formula"),
        ("begin\na & b", "2:6: expected 'end'"),
        ("(a & b", "1:7: expected an operator or ')', found the end of the formula"),
        ("a b", "1:3: expected an operator or the end of the formula, found 'b'"),
        ("a & )", "1:5: expected a formula, found ')'"),
        ("[r1 a", "1:4: expected ']' to end the modality"),
        ("a ∧ b", "1:3: unexpected character '∧'"),
        ("benchmark formulas x\n1: a", "2:1: expected 'begin'"),
        ("benchmark formulas x\nbegin\na\nend", "3:1: expected a formula's number and ':'"),
        ("begin\n1: a\n1: b\nend", "3:1: a second formula 1"),
    ] {
        assert_eq!(read(text, &mut Dag::new()).unwrap_err().to_string(), message);
    }
}

#[test]
fn survives_every_truncation() {
    let text = "benchmark formulas é\nbegin\n1: ([r2]a <-> <r1>b) -> ~c\n2: é\nend\n";
    for (end, _) in text.char_indices().skip(SUITE_HEADER.len()) {
        assert!(read(&text[..end], &mut Dag::new()).is_err());
    }
}

#[test]
fn limits_nesting() {
    let nested = |depth| format!("{}a{}", "~(".repeat(depth), ")".repeat(depth));
    assert!(read(&nested(MAX_NESTING), &mut Dag::new()).is_ok());
    let error = read(&nested(MAX_NESTING + 1), &mut Dag::new()).unwrap_err();
    assert_eq!(error.cause(), "nested more than 1000000 deep");
}
