//! The worked examples of Sebastiani and Vescovi, under each option of the encoder.

use std::fmt::Write;

use ketupa::modal::{EagerOptions, Logic};
use ketupa_dag::{Budget, Dag, Lit};
use ketupa_encode::km::encode;
use ketupa_normalize::modal::Formula;

use crate::{eager_options, parse};

/// Examples 3.1, 4.1, 4.3 to 4.6 and 4.8 to 4.10 are all this formula.
const RUNNING: &str = "(<>A1 | <>(A2 | A3)) & []~A1 & []~A2 & []~A3";

fn clauses(text: &str, options: EagerOptions) -> Vec<String> {
    let mut dag = Dag::new();
    let root = parse(text, &mut dag);
    let formula = Formula::new(&dag, root).unwrap();
    let encoding = encode(&formula, Logic::K, options, &Budget::unlimited()).unwrap();
    let literal = |literal: &Lit| {
        let label = encoding.label(literal.var(), &dag).replace("r1", "");
        format!("{}⟨{label}⟩", if literal.is_positive() { "" } else { "¬" })
    };
    let clause = |clause: &[Lit]| clause.iter().map(literal).collect::<Vec<_>>().join(" ∨ ");
    encoding.cnf().clauses().map(clause).collect()
}

/// Each distinct encoding, under the options that give it.
fn encodings(text: &str) -> String {
    let mut groups: Vec<(String, Vec<String>)> = Vec::new();
    for options in eager_options() {
        let EagerOptions { form, lift, pure_literals, propagation, .. } = options;
        let (plr, bcp) =
            (if pure_literals { " plr" } else { "" }, if propagation { " bcp" } else { "" });
        let (heading, clauses) =
            (format!("# {form:?} lift={lift:?}{plr}{bcp}\n"), clauses(text, options));
        match groups.iter_mut().find(|group| group.1 == clauses) {
            Some(group) => group.0 += &heading,
            None => groups.push((heading, clauses)),
        }
    }
    groups.iter().fold(format!("{text}\n"), |mut all, (heading, clauses)| {
        writeln!(all, "\n{heading}{}", clauses.join("\n")).unwrap();
        all
    })
}

#[test]
fn running_example() {
    insta::assert_snapshot!(encodings(RUNNING));
}

/// Example 4.2, with atoms for its three formulas.
#[test]
fn atom_normalisation() {
    insta::assert_snapshot!(encodings("(B1 | ~[](A2 | A1)) & (B2 | ~[](A1 | A2)) & ~B1"));
}

/// Example 4.7.
#[test]
fn truth_propagation() {
    let text = "(~A1 | ~[]A2) & (A1 | ~[]false) & (~A1 | A3) & (~A1 | ~A3) & (A1 | []~A4) & []A4";
    insta::assert_snapshot!(encodings(text));
}

/// The paper numbers 12 lines, of which the second stands for four clauses.
#[test]
fn the_running_example_has_the_papers_sizes() {
    let size = |at: usize| clauses(RUNNING, eager_options()[at]).len();
    let (nnf, bnf, pure) = (0, 12, 13);
    assert_eq!(size(nnf), 15);
    assert_eq!(size(bnf), 14, "Example 4.6 drops clause 6");
    assert_eq!(
        size(pure),
        10,
        "Example 4.8 drops 7, 8 and 9; without 6, the atom of 4 is pure too"
    );
}
