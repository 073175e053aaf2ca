//! What an element inherits: namespaces, `xml:base` and `xml:lang`.

use std::borrow::Cow;

use hashbrown::HashMap;

/// Each stack holds its entries with the depth of the element that made them.
pub(super) struct Scope<'a> {
    /// The distinct namespaces. The first is the empty one.
    namespaces: Vec<String>,
    spaces: HashMap<String, usize>,
    bound: HashMap<&'a str, usize>,
    /// A prefix, and what it stood for before.
    bindings: Vec<(usize, &'a str, Option<usize>)>,
    bases: Vec<(usize, String)>,
    languages: Vec<(usize, Cow<'a, str>)>,
}

impl<'a> Scope<'a> {
    pub(super) fn new(base: &str) -> Self {
        Self {
            namespaces: vec![String::new(), super::XML.to_owned()],
            spaces: HashMap::from_iter([(String::new(), 0)]),
            bound: HashMap::from_iter([("", 0), ("xml", 1)]),
            bindings: Vec::new(),
            bases: vec![(0, base.to_owned())],
            languages: Vec::new(),
        }
    }

    /// Forgets what was set deeper than `depth`.
    pub(super) fn leave(&mut self, depth: usize) {
        while let Some((_, prefix, before)) = self.bindings.pop_if(|entry| entry.0 > depth) {
            match before {
                Some(space) => self.bound.insert(prefix, space),
                None => self.bound.remove(prefix),
            };
        }
        while self.bases.pop_if(|entry| entry.0 > depth).is_some() {}
        while self.languages.pop_if(|entry| entry.0 > depth).is_some() {}
    }

    pub(super) fn bind(&mut self, depth: usize, prefix: &'a str, namespace: &str) {
        let space = *self.spaces.entry_ref(namespace).or_insert_with(|| {
            self.namespaces.push(namespace.to_owned());
            self.namespaces.len() - 1
        });
        self.bindings.push((depth, prefix, self.bound.insert(prefix, space)));
    }

    pub(super) fn set_base(&mut self, depth: usize, reference: &str) {
        let base = ketupa_syntax::iri::resolve(self.base(), reference);
        self.bases.push((depth, base));
    }

    pub(super) fn set_language(&mut self, depth: usize, language: Cow<'a, str>) {
        self.languages.push((depth, language));
    }

    pub(super) fn find(&self, prefix: &str) -> Option<usize> {
        self.bound.get(prefix).copied()
    }

    pub(super) fn namespace(&self, space: usize) -> &str {
        &self.namespaces[space]
    }

    pub(super) fn base(&self) -> &str {
        self.bases.last().map_or("", |entry| &entry.1)
    }

    pub(super) fn language(&self) -> &str {
        self.languages.last().map_or("", |entry| &entry.1)
    }

    pub(super) fn prefixes(&self) -> impl Iterator<Item = (&str, &str)> {
        self.bindings.iter().map(|entry| (entry.1, self.namespace(self.bound[entry.1])))
    }
}
