//! Symmetry breaking.
//!
//! No term names an element, so two elements that the bounds treat alike can be swapped in any
//! model. Of each model and its swapped copy, only the lexicographically greater is kept.

use std::collections::{BTreeMap, BTreeSet};

use ketupa_dag::Lit;
use ketupa_dag::relation::{Sort, SortId, Terms, Value};

use super::Result;
use super::circuit::TRUE;
use super::ground::Grounder;
use super::matrix::Matrix;

/// How many pairs of gates are compared for one swap. Later pairs seldom decide.
const MAX_PAIRS: usize = 40;

/// Each element of a value, with its sort.
fn elements(terms: &Terms, sort: SortId, value: &Value, found: &mut Vec<(SortId, u64)>) {
    match (terms.sort(sort), value) {
        (_, &Value::Element(at)) => found.push((sort, at as u64)),
        (Sort::Tuple(parts), Value::Tuple(values)) => {
            parts.iter().zip(values).for_each(|(&part, value)| elements(terms, part, value, found));
        }
        (&Sort::Set(member), Value::Set(values)) => {
            values.iter().for_each(|value| elements(terms, member, value, found));
        }
        _ => {}
    }
}

/// The columns of a sort once nested tuples are flattened.
fn leaves(terms: &Terms, sort: SortId) -> Vec<SortId> {
    match terms.sort(sort) {
        Sort::Tuple(parts) => parts.iter().flat_map(|&part| leaves(terms, part)).collect(),
        _ => vec![sort],
    }
}

impl Grounder<'_> {
    /// The classes of interchangeable elements: those that lie in the same unary bounds, and that no
    /// other bound mentions.
    fn classes(&mut self) -> Result<Vec<(SortId, Vec<u64>)>> {
        let (terms, bounds) = (self.terms, self.bounds);
        let (mut named, mut sets) = (Vec::new(), Vec::new());
        for (&symbol, range) in &bounds.ranges {
            sets.extend(range.iter().map(|set| (terms.symbol(symbol).result, set)));
        }
        for (&symbol, values) in &bounds.fixed {
            let symbol = terms.symbol(symbol);
            for (arguments, value) in values {
                for (&sort, argument) in symbol.parameters.iter().zip(arguments) {
                    elements(terms, sort, argument, &mut named);
                }
                match value {
                    Value::Set(set) => sets.push((symbol.result, set)),
                    _ => elements(terms, symbol.result, value, &mut named),
                }
            }
        }
        let mut memberships: BTreeMap<(SortId, u64), Vec<usize>> = BTreeMap::new();
        for (at, (sort, set)) in sets.into_iter().enumerate() {
            let (member, mut found) = (terms.member_sort(sort).unwrap_or(sort), Vec::new());
            set.iter().for_each(|value| elements(terms, member, value, &mut found));
            if leaves(terms, member).len() == 1 {
                found
                    .into_iter()
                    .for_each(|element| memberships.entry(element).or_default().push(at));
            } else {
                named.extend(found);
            }
        }
        let named: BTreeSet<_> = named.into_iter().collect();
        let mut classes: BTreeMap<_, Vec<u64>> = BTreeMap::new();
        for &sort in bounds.sizes.keys() {
            for at in self.all_values(sort)?.into_iter().filter(|&at| !named.contains(&(sort, at)))
            {
                classes.entry((sort, memberships.remove(&(sort, at)))).or_default().push(at);
            }
        }
        Ok(classes.into_iter().map(|((sort, _), class)| (sort, class)).collect())
    }

    pub(crate) fn break_symmetry(&mut self) -> Result<()> {
        let mut relations = Vec::new();
        for (_, sort, matrix) in self.cells.constants(self.terms) {
            let columns =
                leaves(self.terms, sort).into_iter().map(|leaf| Ok((leaf, self.size(leaf)?)));
            relations.push((columns.collect::<Result<Vec<_>>>()?, matrix.clone()));
        }
        relations.sort_by_key(|(columns, _)| columns.len());
        for (sort, class) in self.classes()? {
            for swap in class.windows(2) {
                let mut pairs = Vec::new();
                for (columns, matrix) in &relations {
                    if pairs.len() < MAX_PAIRS {
                        self.circuit.charge(matrix.len())?;
                        pairs.extend(moved(matrix, columns, sort, [swap[0], swap[1]]));
                    }
                }
                pairs.truncate(MAX_PAIRS);
                let ordered = pairs.into_iter().rev().fold(TRUE, |rest, [own, swapped]| {
                    let greater = self.circuit.and(own, !swapped);
                    let both = [self.circuit.or(own, !swapped), self.circuit.or(greater, rest)];
                    self.circuit.all(both)
                });
                self.conditions.push(ordered);
            }
        }
        Ok(())
    }
}

/// The gates of each tuple that a swap moves up, and of the tuple that it becomes, in order.
fn moved(
    matrix: &Matrix,
    columns: &[(SortId, u64)],
    sort: SortId,
    swap: [u64; 2],
) -> Vec<[Lit; 2]> {
    let image = |index: u64| {
        let (mut image, mut weight) = (0, 1);
        for &(column, size) in columns.iter().rev() {
            let digit = index / weight % size;
            let swapped = column == sort && swap.contains(&digit);
            image += weight * if swapped { swap[0] + swap[1] - digit } else { digit };
            weight *= size;
        }
        image
    };
    let pairs = matrix.entries().map(|(index, _)| [index, image(index)]).filter(|[a, b]| a != b);
    let pairs: BTreeSet<_> = pairs.map(|[a, b]| [a.min(b), a.max(b)]).collect();
    let gates = pairs.into_iter().map(|pair| pair.map(|index| matrix.get(index)));
    gates.filter(|[own, swapped]| own != swapped).collect()
}
