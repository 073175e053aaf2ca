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

    /// The index of some id in the value, the same for each spelling. Values with nearby ids tend
    /// to come together, so they share a part of the table that then stays in the processor's cache.
    fn locality(&self) -> usize {
        0
    }
}

/// So many consecutive localities share a part.
const PART: usize = 1024;

/// Distinct values in order of arrival, each as it was first spelled.
#[derive(Clone, Debug)]
pub(crate) struct Table<T> {
    values: Vec<T>,
    /// The position and the hash of each value.
    parts: Vec<HashTable<(u32, u32)>>,
    hasher: RandomState,
}

impl<T> Default for Table<T> {
    fn default() -> Self {
        Self { values: Vec::new(), parts: Vec::new(), hasher: RandomState::default() }
    }
}

impl<T: Canonical> Table<T> {
    /// The position of the value, which is added if it is new.
    pub(crate) fn intern(&mut self, value: T) -> usize {
        let (hash, found) = self.probe(&value);
        found.unwrap_or_else(|| {
            let part = value.locality() / PART;
            self.parts.resize_with(self.parts.len().max(part + 1), HashTable::new);
            let position = self.push_unindexed(value);
            self.parts[part]
                .insert_unique(widen(hash), (position as u32, hash), |entry| widen(entry.1));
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
        let part = self.parts.get(value.locality() / PART);
        (hash, part.and_then(|part| part.find(widen(hash), same)).map(|entry| entry.0 as usize))
    }

    #[inline]
    pub(crate) fn values(&self) -> &[T] {
        &self.values
    }
}
