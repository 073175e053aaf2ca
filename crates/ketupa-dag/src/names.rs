//! The string interner.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;
use hashbrown::HashTable;

use crate::NameId;

/// Distinct strings, stored end to end so that a name costs no allocation of its own.
#[derive(Clone, Debug, Default)]
pub(crate) struct Names {
    text: String,
    ends: Vec<usize>,
    /// Each entry keeps its hash, so that growing the table does not read the text again.
    index: HashTable<(NameId, u32)>,
    hasher: RandomState,
}

/// Spreads a stored hash over the 64 bits that the table looks at.
pub(crate) fn widen(hash: u32) -> u64 {
    u64::from(hash).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

impl Names {
    pub(crate) fn intern(&mut self, name: &str) -> NameId {
        let hash = self.hasher.hash_one(name) as u32;
        if let Some(id) = self.find_hashed(name, hash) {
            return id;
        }
        let id = NameId::new(self.ends.len());
        self.text.push_str(name);
        self.ends.push(self.text.len());
        self.index.insert_unique(widen(hash), (id, hash), |entry| widen(entry.1));
        id
    }

    pub(crate) fn find(&self, name: &str) -> Option<NameId> {
        self.find_hashed(name, self.hasher.hash_one(name) as u32)
    }

    fn find_hashed(&self, name: &str, hash: u32) -> Option<NameId> {
        let same = |entry: &(NameId, u32)| entry.1 == hash && self.get(entry.0) == name;
        self.index.find(widen(hash), same).map(|entry| entry.0)
    }

    #[inline]
    pub(crate) fn get(&self, id: NameId) -> &str {
        let start = id.index().checked_sub(1).map_or(0, |previous| self.ends[previous]);
        &self.text[start..self.ends[id.index()]]
    }

    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }
}
