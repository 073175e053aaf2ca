//! Sorts.

use super::{MAX_SORT_SIZE, SortError, SortId, Terms};

/// A kind of value. The enum is exhaustive on purpose: an engine has to say what it does with each.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Sort {
    /// Truth values.
    Bool,
    /// The integers.
    Int,
    /// A non-empty domain about which nothing else is known, with its name.
    Uninterpreted(Box<str>),
    /// Tuples with components of these sorts.
    Tuple(Box<[SortId]>),
    /// Finite sets with members of this sort.
    Set(SortId),
}

impl Terms {
    /// A new uninterpreted sort, which differs from any other of the same name.
    pub fn declare_sort(&mut self, name: &str) -> SortId {
        self.sorts.push((Sort::Uninterpreted(name.into()), 1));
        SortId::new(self.sorts.len() - 1)
    }

    /// The sort of tuples with these components.
    pub fn tuple_sort(&mut self, components: &[SortId]) -> Result<SortId, SortError> {
        self.compound_sort(Sort::Tuple(components.into()), components)
    }

    /// The sort of sets with these members.
    pub fn set_sort(&mut self, member: SortId) -> Result<SortId, SortError> {
        self.compound_sort(Sort::Set(member), &[member])
    }

    /// The sort of sets of tuples with these components.
    pub fn relation_sort(&mut self, columns: &[SortId]) -> Result<SortId, SortError> {
        let tuple = self.tuple_sort(columns)?;
        self.set_sort(tuple)
    }

    fn compound_sort(&mut self, sort: Sort, parts: &[SortId]) -> Result<SortId, SortError> {
        if let Some(&known) = self.sort_index.get(&sort) {
            return Ok(known);
        }
        // The limit is what lets every pass recurse over sorts and values.
        let size = 1 + parts.iter().map(|part| self.sorts[part.index()].1).sum::<usize>();
        if size > MAX_SORT_SIZE {
            return Err(SortError::SortTooLarge);
        }
        let id = SortId::new(self.sorts.len());
        self.sorts.push((sort.clone(), size));
        self.sort_index.insert(sort, id);
        Ok(id)
    }

    /// What a sort is made of.
    pub fn sort(&self, sort: SortId) -> &Sort {
        &self.sorts[sort.index()].0
    }

    /// Every sort, parts before wholes.
    pub fn sorts(&self) -> impl Iterator<Item = SortId> + use<> {
        (0..self.sorts.len()).map(SortId::new)
    }

    /// The sort of the members, if this is a set sort.
    pub fn member_sort(&self, sort: SortId) -> Option<SortId> {
        match self.sort(sort) {
            Sort::Set(member) => Some(*member),
            _ => None,
        }
    }

    /// The sorts of the columns, if this is a sort of sets of tuples.
    pub fn columns(&self, sort: SortId) -> Option<&[SortId]> {
        match self.sort(self.member_sort(sort)?) {
            Sort::Tuple(columns) => Some(columns),
            _ => None,
        }
    }

    /// A sort as a message shows it, such as `(Set (Tuple Atom Int))`.
    pub fn describe_sort(&self, sort: SortId) -> String {
        match self.sort(sort) {
            Sort::Bool => "Bool".into(),
            Sort::Int => "Int".into(),
            Sort::Uninterpreted(name) => name.to_string(),
            Sort::Tuple(components) => {
                let parts = components.iter().map(|&part| format!(" {}", self.describe_sort(part)));
                format!("(Tuple{})", parts.collect::<String>())
            }
            Sort::Set(member) => format!("(Set {})", self.describe_sort(*member)),
        }
    }
}
