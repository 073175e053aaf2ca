//! Writes one term.

use std::borrow::Cow;
use std::io::{self, Write};

use ketupa_dag::relation::{Op, TermId};

use super::spelling::Spelling;
use crate::names::{integer, operator_name};

enum Piece {
    Text(Cow<'static, str>),
    Term(TermId),
}

pub(super) fn write(spelling: &Spelling, term: TermId, out: &mut dyn Write) -> io::Result<()> {
    let mut stack = vec![Piece::Term(term)];
    while let Some(piece) = stack.pop() {
        match piece {
            Piece::Text(text) => out.write_all(text.as_bytes())?,
            Piece::Term(term) => match spelling.short(term) {
                Some(short) => out.write_all(short.as_bytes())?,
                None => stack.extend(pieces(spelling, term).into_iter().rev()),
            },
        }
    }
    Ok(())
}

/// A template with the operands in place of each `{}`.
fn fill(template: &str, operands: &[TermId]) -> Vec<Piece> {
    let mut operands = operands.iter().map(|&operand| Piece::Term(operand));
    let texts = template.split("{}").map(|text| Piece::Text(text.to_owned().into()));
    texts.flat_map(|text| [Some(text), operands.next()]).flatten().collect()
}

fn pieces(spelling: &Spelling, term: TermId) -> Vec<Piece> {
    let terms = spelling.terms;
    let (variables, operands) = terms.split_binder(term);
    let binder = |word: &str| format!("{word} {}", spelling.binding_list(variables)).into();
    let is_nonzero = |divisor| matches!(terms.op(divisor), Op::Integer(value) if value != 0);
    let head: Cow<'static, str> = match (terms.op(term), operands) {
        (Op::And | Op::Or | Op::Add, &[only]) => return vec![Piece::Term(only)],
        (Op::Divide, &[a, b]) if !is_nonzero(b) => {
            return fill("(ite (= {} 0) 0 (div {} {}))", &[b, a, b]);
        }
        (Op::Modulo, &[a, b]) if !is_nonzero(b) => {
            return fill("(ite (= {} 0) {} (mod {} {}))", &[b, a, a, b]);
        }
        (Op::Wrap(bits), _) => {
            let (half, whole) = (1u128 << (bits - 1), 1u128 << bits);
            return fill(&format!("(- (mod (+ {{}} {half}) {whole}) {half})"), operands);
        }
        (Op::JoinImage(least), _) => {
            return fill(&format!("(rel.join_image {{}} {})", least.max(1)), operands);
        }
        (Op::Bool(true) | Op::And, []) => "true".into(),
        (Op::Bool(_), _) | (Op::Or, []) => "false".into(),
        (Op::Add, []) => "0".into(),
        (Op::Tuple, []) => "tuple.unit".into(),
        (Op::Apply(symbol), _) => spelling.symbol(symbol).to_owned().into(),
        (Op::Integer(value), _) => integer(value).into(),
        (Op::Empty(sort), _) => format!("(as set.empty {})", spelling.sort(sort)).into(),
        (Op::Universe(sort), _) => format!("(as set.universe {})", spelling.sort(sort)).into(),
        (Op::Select(index), _) => format!("(_ tuple.select {index})").into(),
        (Op::Forall, _) => binder("forall"),
        (Op::Exists, _) => binder("exists"),
        (Op::Comprehension, _) => binder("set.comprehension"),
        (op, _) => operator_name(op).unwrap_or_default().into(),
    };
    if operands.is_empty() {
        return vec![Piece::Text(head)];
    }
    let mut pieces = vec![Piece::Text("(".into()), Piece::Text(head)];
    pieces.extend(operands.iter().flat_map(|&term| [Piece::Text(" ".into()), Piece::Term(term)]));
    pieces.push(Piece::Text(")".into()));
    pieces
}
