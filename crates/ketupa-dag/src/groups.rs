//! A compact index from dense keys to lists.

use std::ops::Index;

/// Values grouped by a dense key, stored end to end. Index it with a key to read that key's values.
#[derive(Clone, Debug)]
#[doc(hidden)]
pub struct Groups<T> {
    starts: Vec<u32>,
    values: Vec<T>,
}

impl<T: Copy> Groups<T> {
    /// Groups the pairs by their keys, which are below `keys`. Each group keeps the order of `pairs`.
    pub fn new(keys: usize, pairs: impl Iterator<Item = (usize, T)> + Clone) -> Self {
        let mut starts = vec![0u32; keys + 2];
        pairs.clone().for_each(|(key, _)| starts[key + 2] += 1);
        for key in 1..starts.len() {
            starts[key] += starts[key - 1];
        }
        let filler = pairs.clone().next().map(|pair| pair.1);
        let mut values = filler.map_or(Vec::new(), |value| vec![value; starts[keys + 1] as usize]);
        // Filling moves each group's start up to its end, which is where the next one starts.
        pairs.for_each(|(key, value)| {
            values[starts[key + 1] as usize] = value;
            starts[key + 1] += 1;
        });
        starts.pop();
        Self { starts, values }
    }
}

impl<T> Index<usize> for Groups<T> {
    type Output = [T];

    #[inline]
    fn index(&self, key: usize) -> &[T] {
        &self.values[self.starts[key] as usize..self.starts[key + 1] as usize]
    }
}
