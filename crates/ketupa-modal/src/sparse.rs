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

    /// The position of a key's entry, if it has one.
    #[inline]
    pub(crate) fn place(&self, key: usize) -> Option<usize> {
        (self.places[key] as usize).checked_sub(1)
    }

    /// The entry of a key, which is made if there is none.
    #[inline]
    pub(crate) fn entry(&mut self, key: usize) -> &mut T {
        let place = self.place(key).unwrap_or_else(|| self.insert(key));
        &mut self.entries[place]
    }

    #[cold]
    fn insert(&mut self, key: usize) -> usize {
        self.entries.push(T::default());
        self.places[key] = self.entries.len() as u32;
        self.entries.len() - 1
    }

    pub(crate) fn entries_mut(&mut self) -> &mut [T] {
        &mut self.entries
    }
}
