//! A table over all terms or nodes, of which few have an entry.

/// It costs four bytes for a key without an entry, which matters with millions of nodes.
pub(crate) struct Sparse<T> {
    /// For each key, one more than the position of its entry, or zero.
    places: Vec<u32>,
    entries: Vec<T>,
}

impl<T: Default> Sparse<T> {
    pub(crate) fn new(keys: usize) -> Self {
        Self { places: vec![0; keys], entries: Vec::new() }
    }

    #[inline]
    pub(crate) fn get(&self, key: usize) -> Option<&T> {
        self.entries.get((self.places[key] as usize).wrapping_sub(1))
    }

    #[inline]
    pub(crate) fn get_mut(&mut self, key: usize) -> Option<&mut T> {
        self.entries.get_mut((self.places[key] as usize).wrapping_sub(1))
    }

    /// The entry of a key, which is made if there is none.
    #[inline]
    pub(crate) fn entry(&mut self, key: usize) -> &mut T {
        if self.places[key] == 0 {
            self.entries.push(T::default());
            self.places[key] = self.entries.len() as u32;
        }
        &mut self.entries[self.places[key] as usize - 1]
    }

    pub(crate) fn entries_mut(&mut self) -> &mut [T] {
        &mut self.entries
    }
}
