//! What the translations and instances look like.

use ketupa::Budget;
use ketupa::alloy::{Verdict, encode, solve};
use ketupa_smtlib::Writer;

use crate::parse;

const FILES: &str = "abstract sig Object {}
    sig File extends Object {}
    sig Dir extends Object { entries: set Object, index: lone entries }
    one sig Root extends Dir {}
    fact { Object in Root.*entries }
    check { all o: Object - Root | some entries.o and #entries.o < 3 }";

fn smtlib(text: &str, command: usize) -> String {
    let problem = parse(text).unbounded(command, &Budget::unlimited()).unwrap();
    let (mut writer, mut out) = (Writer::new(problem.terms()), Vec::new());
    problem.assertions().iter().for_each(|&assertion| _ = writer.assert(assertion));
    writer.write(&mut out).unwrap();
    String::from_utf8(out).unwrap()
}

#[test]
fn unbounded_translation() {
    insta::assert_snapshot!("hierarchy", smtlib(FILES, 0));
    insta::assert_snapshot!("ordering", smtlib(include_str!("../../../examples/roosts.als"), 2));
}

#[test]
fn bounded_translation() {
    let model = parse("sig Node { link: lone Node } run { some link - iden } for 2");
    let mut out = Vec::new();
    encode(&model, 0, 1000, &Budget::unlimited()).unwrap().write_labelled_dimacs(&mut out).unwrap();
    insta::assert_snapshot!("clauses", String::from_utf8(out).unwrap());
}

#[test]
fn instance() {
    // The facts leave one instance.
    let model = parse(
        r#"open util/ordering[Step]
        sig Step { cost: Int, note: Step -> String } one sig Goal { at: Step }
        pred reach[start: Step] {
            start = first and Goal.at = last and cost = first -> 1 + last -> 2
            note = first -> last -> "a \"b\""
        }
        run reach for 2"#,
    );
    let Ok(Verdict::Found(instance)) = solve(&model, 0, &Budget::unlimited()) else { panic!() };
    insta::assert_snapshot!("instance", format!("{instance}\n{}", instance.to_dot("reach")));
}
