//! A map from expressions, for few of them or for all.

use ketupa_dag::ConceptId;

const PAGE: usize = 128;

/// Only the pages in use take memory. Unlike in a hash table, expressions that were read together
/// stay together, which keeps a large ontology in the processor's cache.
#[derive(Clone, Debug)]
pub(super) struct Pages<T>(Vec<Option<Box<[Option<T>; PAGE]>>>);

impl<T> Default for Pages<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T: Copy> Pages<T> {
    #[inline]
    pub(super) fn get(&self, key: ConceptId) -> Option<T> {
        self.0.get(key.index() / PAGE)?.as_ref()?[key.index() % PAGE]
    }

    #[inline]
    pub(super) fn slot(&mut self, key: ConceptId) -> &mut Option<T> {
        let page = key.index() / PAGE;
        if self.0.len() <= page {
            self.0.resize(page + 1, None);
        }
        &mut self.0[page].get_or_insert_with(|| Box::new([None; PAGE]))[key.index() % PAGE]
    }
}
