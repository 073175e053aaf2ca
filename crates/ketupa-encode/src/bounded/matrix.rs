//! Sparse matrices of gates, and the relational operators on them.

use std::collections::BTreeMap;
use std::sync::Arc;

use ketupa_dag::Lit;

use super::Result;
use super::circuit::{Circuit, FALSE, TRUE};

/// A value's number, and the gate that says whether it is a member.
pub(crate) type Entry = (u64, Lit);

/// A set, by its possible members in ascending order. A single value is a set with one member.
#[derive(Clone, Debug, Default)]
pub(crate) struct Matrix(Arc<[Entry]>);

impl FromIterator<Entry> for Matrix {
    fn from_iter<I: IntoIterator<Item = Entry>>(ascending: I) -> Self {
        Self(ascending.into_iter().filter(|entry| entry.1 != FALSE).collect())
    }
}

impl Matrix {
    pub(crate) fn single(index: u64) -> Self {
        Self(Arc::new([(index, TRUE)]))
    }

    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    pub(crate) fn entries(&self) -> impl Iterator<Item = Entry> + Clone {
        self.0.iter().copied()
    }

    pub(crate) fn gates(&self) -> impl Iterator<Item = Lit> {
        self.0.iter().map(|entry| entry.1)
    }

    pub(crate) fn get(&self, index: u64) -> Lit {
        self.0.binary_search_by_key(&index, |entry| entry.0).map_or(FALSE, |at| self.0[at].1)
    }

    /// The rows of a relation whose other columns have `width` values together.
    pub(crate) fn rows(&self, width: u64) -> impl Iterator<Item = &[Entry]> {
        self.0.chunk_by(move |a, b| a.0 / width == b.0 / width)
    }

    fn row(&self, row: u64, width: u64) -> &[Entry] {
        let rest = &self.0[self.0.partition_point(|entry| entry.0 < row * width)..];
        &rest[..rest.partition_point(|entry| entry.0 < (row + 1) * width)]
    }
}

impl Circuit {
    /// The set of some entries in any order, which may repeat a value.
    pub(crate) fn gather(&mut self, mut entries: Vec<Entry>) -> Matrix {
        entries.sort_unstable();
        let groups = entries.chunk_by(|a, b| a.0 == b.0);
        groups.map(|group| (group[0].0, self.any(group.iter().map(|entry| entry.1)))).collect()
    }

    /// Combines two sets member by member. `combine` must give false for two false gates.
    pub(crate) fn zip(
        &mut self,
        a: &Matrix,
        b: &Matrix,
        mut combine: impl FnMut(&mut Self, Lit, Lit) -> Lit,
    ) -> Result<Matrix> {
        self.charge(a.len() + b.len())?;
        let (mut a, mut b) = (a.entries().peekable(), b.entries().peekable());
        let mut entries = Vec::new();
        while let Some(index) = a.peek().into_iter().chain(b.peek()).map(|entry| entry.0).min() {
            let [left, right] = [&mut a, &mut b]
                .map(|side| side.next_if(|entry| entry.0 == index).map_or(FALSE, |entry| entry.1));
            entries.push((index, combine(self, left, right)));
        }
        Ok(entries.into_iter().collect())
    }

    pub(crate) fn intersection(&mut self, a: &Matrix, b: &Matrix) -> Result<Matrix> {
        let (small, large) = if a.len() < b.len() { (a, b) } else { (b, a) };
        self.charge(small.len())?;
        Ok(small.entries().map(|(index, gate)| (index, self.and(gate, large.get(index)))).collect())
    }

    pub(crate) fn subset(&mut self, a: &Matrix, b: &Matrix) -> Result<Lit> {
        self.charge(a.len())?;
        let each: Vec<_> = a.entries().map(|(index, gate)| self.or(!gate, b.get(index))).collect();
        Ok(self.all(each))
    }

    /// `right_size` is the number of values of the right side's members.
    pub(crate) fn product(&mut self, a: &Matrix, b: &Matrix, right_size: u64) -> Result<Matrix> {
        self.charge(a.len().saturating_mul(b.len()))?;
        let pairs = a.entries().flat_map(|left| b.entries().map(move |right| (left, right)));
        Ok(pairs.map(|(a, b)| (a.0 * right_size + b.0, self.and(a.1, b.1))).collect())
    }

    /// `middle` is the size of the columns that meet, and `width` that of the rest of `b`.
    pub(crate) fn join(
        &mut self,
        a: &Matrix,
        b: &Matrix,
        middle: u64,
        width: u64,
    ) -> Result<Matrix> {
        let mut joined = Vec::new();
        for row in a.rows(middle) {
            let mut entries = Vec::new();
            for &(index, left) in row {
                let continuations = b.row(index % middle, width);
                self.charge(continuations.len())?;
                for &(other, right) in continuations {
                    entries.push((index / middle * width + other % width, self.and(left, right)));
                }
            }
            if !entries.is_empty() {
                joined.extend(self.gather(entries).entries());
                self.fits(joined.len())?;
            }
        }
        Ok(joined.into_iter().collect())
    }

    /// Warshall's algorithm, which takes fewer gates than repeated squaring by a factor of log n.
    pub(crate) fn closure(&mut self, step: &Matrix, size: u64) -> Result<Matrix> {
        let row = |row: &[Entry]| {
            (row[0].0 / size, row.iter().map(|&(index, gate)| (index % size, gate)).collect())
        };
        let mut rows: BTreeMap<u64, BTreeMap<u64, Lit>> = step.rows(size).map(row).collect();
        for via in rows.keys().copied().collect::<Vec<_>>() {
            let onward: Vec<Entry> = rows[&via].iter().map(|(&to, &gate)| (to, gate)).collect();
            self.fits(rows.values().map(BTreeMap::len).sum())?;
            for (_, row) in rows.iter_mut().filter(|(from, _)| **from != via) {
                let first = row.get(&via).copied();
                self.charge(first.map_or(0, |_| onward.len()))?;
                let Some(first) = first else { continue };
                for &(to, second) in onward.iter().filter(|entry| entry.0 != via) {
                    let path = self.and(first, second);
                    let known = row.entry(to).or_insert(FALSE);
                    *known = self.or(*known, path);
                }
            }
        }
        let entries = |(from, row): (u64, BTreeMap<u64, Lit>)| {
            row.into_iter().map(move |(to, gate)| (from * size + to, gate))
        };
        Ok(rows.into_iter().flat_map(entries).collect())
    }
}
