//! What each operator makes of the values of its operands.

use std::collections::BTreeSet;

use ketupa_dag::relation::{Op, Value};
use ketupa_dag::{Budget, Stop};

use super::Fault;

type Set = BTreeSet<Value>;

/// The most tuples that a product may have.
const MAX_PRODUCT: usize = 1 << 24;

/// Applies an operator that needs all of its operands and nothing from the model.
pub(super) fn apply(op: Op, operands: &[&Value], budget: &Budget) -> Result<Value, Fault> {
    use Value::{Bool, Integer, Set, Tuple};
    let integer = |result: Option<i128>| result.map(Integer).ok_or(Fault::Overflow);
    Ok(match (op, operands) {
        (Op::Bool(value), _) => Bool(value),
        (Op::Not, [Bool(a)]) => Bool(!a),
        (Op::Equal, [a, b]) => Bool(a == b),
        (Op::Distinct, _) => Bool(operands.iter().collect::<BTreeSet<_>>().len() == operands.len()),
        (Op::Integer(value), _) => Integer(value),
        (Op::Add, _) => integer(operands.iter().try_fold(0i128, |sum, operand| match operand {
            Integer(value) => sum.checked_add(*value),
            _ => None,
        }))?,
        (Op::Negate, [Integer(a)]) => integer(a.checked_neg())?,
        (Op::Multiply, [Integer(a), Integer(b)]) => integer(a.checked_mul(*b))?,
        (Op::Divide, [_, Integer(0)]) => Integer(0),
        (Op::Modulo, [Integer(a), Integer(0)]) => Integer(*a),
        (Op::Divide, [Integer(a), Integer(b)]) => integer(a.checked_div_euclid(*b))?,
        (Op::Modulo, [Integer(a), Integer(b)]) => integer(a.checked_rem_euclid(*b))?,
        (Op::Wrap(bits), [Integer(a)]) => Integer(a << (128 - bits) >> (128 - bits)),
        (Op::Less, [Integer(a), Integer(b)]) => Bool(a < b),
        (Op::LessEqual, [Integer(a), Integer(b)]) => Bool(a <= b),
        (Op::Tuple, _) => Tuple(operands.iter().copied().cloned().collect()),
        (Op::Select(index), [Tuple(parts)]) => parts[index].clone(),
        (Op::Empty(_), _) => Set(BTreeSet::new()),
        (Op::Singleton, [member]) => Set([(*member).clone()].into()),
        (Op::Union, [Set(a), Set(b)]) => Set(a | b),
        (Op::Intersection, [Set(a), Set(b)]) => Set(a & b),
        (Op::Difference, [Set(a), Set(b)]) => Set(a - b),
        (Op::Cardinality, [Set(a)]) => Integer(a.len() as i128),
        (Op::Transpose, [Set(a)]) => {
            Set(rows(a).map(|row| Tuple(row.iter().rev().cloned().collect())).collect())
        }
        (Op::Product, [Set(a), Set(b)]) if a.len().saturating_mul(b.len()) > MAX_PRODUCT => {
            return Err(Stop::Size.into());
        }
        (Op::Product, [Set(a), Set(b)]) => {
            Set(rows(a).flat_map(|x| rows(b).map(move |y| Tuple([x, y].concat()))).collect())
        }
        (Op::Join, [Set(a), Set(b)]) => Set(join(a, b, budget)?),
        (Op::Closure, [Set(edges)]) => {
            let (mut paths, mut longest) = (edges.clone(), edges.clone());
            while !longest.is_empty() {
                longest = join(&longest, edges, budget)?;
                longest.retain(|path| paths.insert(path.clone()));
            }
            Set(paths)
        }
        (Op::Identity, [Set(a)]) => Set(rows(a).map(|row| Tuple([row, row].concat())).collect()),
        (Op::JoinImage(least), [Set(a)]) => {
            let firsts: Vec<_> = rows(a).map(|row| &row[..1]).collect();
            let runs = firsts.chunk_by(|x, y| x == y).filter(|run| run.len() as u64 >= least);
            Set(runs.map(|run| Tuple(run[0].to_vec())).collect())
        }
        _ => return Err(Fault::IllSorted),
    })
}

fn rows<'a>(relation: impl IntoIterator<Item = &'a Value>) -> impl Iterator<Item = &'a [Value]> {
    relation.into_iter().filter_map(|member| match member {
        Value::Tuple(row) => Some(row.as_slice()),
        _ => None,
    })
}

fn join(left: &Set, right: &Set, budget: &Budget) -> Result<Set, Stop> {
    let mut joined = Set::new();
    for (count, row) in rows(left).enumerate() {
        if count % 64 == 63 {
            budget.check()?;
        }
        let (start, meeting) = row.split_at(row.len() - 1);
        // Tuples are in lexicographic order, so those with one first component are neighbours.
        let from = rows(right.range(Value::Tuple(meeting.to_vec())..));
        for other in from.take_while(|other| other.starts_with(meeting)) {
            joined.insert(Value::Tuple([start, &other[1..]].concat()));
        }
    }
    Ok(joined)
}
