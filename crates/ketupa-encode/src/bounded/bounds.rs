//! The bounded universe, and the numbering of its values.

use std::collections::{BTreeMap, BTreeSet};

use ketupa_dag::relation::{Interpretation, Sort, SortId, SymbolId, Terms, Value};

use super::{Error, Result};

/// The size of each sort, and what is known of the symbols beforehand.
#[derive(Clone, Debug)]
pub struct Bounds {
    pub(super) sizes: BTreeMap<SortId, usize>,
    pub(super) fixed: BTreeMap<SymbolId, Interpretation>,
    /// The members that a constant set must have, and those that it may have.
    pub(super) ranges: BTreeMap<SymbolId, [BTreeSet<Value>; 2]>,
    pub(super) bit_width: u32,
    pub(super) break_symmetry: bool,
}

impl Default for Bounds {
    fn default() -> Self {
        Self::new()
    }
}

impl Bounds {
    /// One element in each sort, and 8 bits for each unknown integer.
    pub fn new() -> Self {
        let (sizes, fixed, ranges) = Default::default();
        Self { sizes, fixed, ranges, bit_width: 8, break_symmetry: true }
    }

    /// Gives an uninterpreted sort exactly so many elements, and at least one.
    pub fn set_size(&mut self, sort: SortId, size: usize) {
        self.sizes.insert(sort, size.max(1));
    }

    /// Gives each unknown integer so many bits, from 1 to 64. Arithmetic on them is exact.
    pub fn set_bit_width(&mut self, bits: u32) {
        self.bit_width = bits.clamp(1, 64);
    }

    /// Fixes the value of a function at some arguments, or of a constant at none.
    pub fn fix(&mut self, symbol: SymbolId, arguments: Vec<Value>, value: Value) {
        self.fixed.entry(symbol).or_default().insert(arguments, value);
    }

    /// Confines a constant set: it has all of `lower`, and beyond that only members of `upper`.
    pub fn confine(
        &mut self,
        symbol: SymbolId,
        lower: BTreeSet<Value>,
        mut upper: BTreeSet<Value>,
    ) {
        upper.extend(lower.iter().cloned());
        self.ranges.insert(symbol, [lower, upper]);
    }

    /// Keeps all models, and not just some of those that differ only in the names of their elements.
    pub fn keep_symmetries(&mut self) {
        self.break_symmetry = false;
    }

    /// The number of values of a sort.
    pub(super) fn size(&self, terms: &Terms, sort: SortId) -> Result<u64> {
        match terms.sort(sort) {
            Sort::Bool => Ok(2),
            Sort::Uninterpreted(_) => Ok(self.sizes.get(&sort).map_or(1, |&size| size as u64)),
            Sort::Tuple(parts) => parts.iter().try_fold(1u64, |size, &part| {
                let size = size.checked_mul(self.size(terms, part)?).filter(|size| *size < 1 << 63);
                size.ok_or(Error::Unsupported("relations with more than 2^63 possible tuples"))
            }),
            Sort::Int => Err(Error::Unsupported("integers as members, arguments or variables")),
            Sort::Set(_) => Err(Error::Unsupported("sets as members, arguments or variables")),
        }
    }

    /// The number of a value. Tuples are numbered in lexicographic order.
    pub(super) fn index(&self, terms: &Terms, sort: SortId, value: &Value) -> Result<u64> {
        let size = self.size(terms, sort)?;
        match (terms.sort(sort), value) {
            (Sort::Bool, Value::Bool(truth)) => Ok(u64::from(*truth)),
            (Sort::Uninterpreted(_), &Value::Element(at)) if (at as u64) < size => Ok(at as u64),
            (Sort::Tuple(parts), Value::Tuple(values)) if parts.len() == values.len() => {
                parts.iter().zip(values).try_fold(0, |index, (&part, value)| {
                    Ok(index * self.size(terms, part)? + self.index(terms, part, value)?)
                })
            }
            _ => Err(OUTSIDE),
        }
    }

    /// The value with a number, in a sort that has a [size](Self::size).
    pub(super) fn value(&self, terms: &Terms, sort: SortId, mut index: u64) -> Value {
        match terms.sort(sort) {
            Sort::Bool => Value::Bool(index == 1),
            Sort::Tuple(parts) => {
                let mut values = Vec::new();
                for &part in parts.iter().rev() {
                    let size = self.size(terms, part).expect("the whole has a size");
                    values.push(self.value(terms, part, index % size));
                    index /= size;
                }
                values.reverse();
                Value::Tuple(values)
            }
            _ => Value::Element(index as usize),
        }
    }
}

pub(super) const OUTSIDE: Error = Error::Unsupported("a bound that lies outside its sort");
