//! Hash-consing of values.

use std::borrow::Cow;
use std::hash::{BuildHasher, Hash};

use foldhash::fast::RandomState;
use hashbrown::HashTable;

use crate::names::widen;

/// A value with several spellings, such as a conjunction whose operands may come in any order.
pub(crate) trait Canonical: Clone + Eq + Hash {
    /// The one spelling that all equal values share.
    fn canonical(&self) -> Cow<'_, Self>;
}

/// Distinct values in order of arrival, each as it was first spelled.
#[derive(Clone, Debug)]
pub(crate) struct Table<T> {
    values: Vec<T>,
    index: HashTable<(u32, u32)>,
    hasher: RandomState,
}

impl<T> Default for Table<T> {
    fn default() -> Self {
        Self { values: Vec::new(), index: HashTable::new(), hasher: RandomState::default() }
    }
}

impl<T: Canonical> Table<T> {
    /// The position of the value, which is added if it is new.
    pub(crate) fn intern(&mut self, value: T) -> usize {
        let (hash, found) = self.probe(&value);
        found.unwrap_or_else(|| {
            let position = self.push_unindexed(value);
            self.index.insert_unique(widen(hash), (position as u32, hash), |entry| widen(entry.1));
            position
        })
    }

    pub(crate) fn find(&self, value: &T) -> Option<usize> {
        self.probe(value).1
    }

    /// Adds a value that the caller indexes by other means.
    pub(crate) fn push_unindexed(&mut self, value: T) -> usize {
        self.values.push(value);
        self.values.len() - 1
    }

    fn probe(&self, value: &T) -> (u32, Option<usize>) {
        let key = value.canonical();
        let hash = self.hasher.hash_one(&*key) as u32;
        let same = |&(position, stored): &(u32, u32)| {
            stored == hash && {
                let candidate = &self.values[position as usize];
                candidate == value || candidate.canonical() == key
            }
        };
        (hash, self.index.find(widen(hash), same).map(|entry| entry.0 as usize))
    }

    #[inline]
    pub(crate) fn values(&self) -> &[T] {
        &self.values
    }
}
