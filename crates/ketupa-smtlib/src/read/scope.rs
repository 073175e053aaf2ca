//! The names and assertions that are in force.

use hashbrown::HashMap;
use ketupa_dag::relation::{SortId, SymbolId, TermId, Terms};

use super::Assertion;
use super::sorts::Template;
use super::tree::Tree;
use crate::Error;

#[derive(Clone, Debug)]
pub(super) enum Meaning {
    Declared(SymbolId),
    /// Its parameters and its body.
    Defined(Vec<TermId>, TermId),
    /// A term with the attribute `:named`.
    Named(TermId),
}

/// A function that the language leaves partly open, and that is therefore declared.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Open {
    DivideByZero,
    ModuloZero,
    Choose(SortId),
}

/// How much there was when a `push` opened so many levels.
#[derive(Clone, Copy, Debug)]
struct Level {
    count: usize,
    functions: usize,
    sorts: usize,
    assertions: usize,
}

#[derive(Debug, Default)]
pub(super) struct Scope {
    pub(super) terms: Terms,
    pub(super) functions: HashMap<String, Meaning>,
    /// Each sort with its number of parameters.
    pub(super) sorts: HashMap<String, (usize, Template)>,
    pub(super) function_names: Vec<String>,
    pub(super) sort_names: Vec<String>,
    pub(super) assertions: Vec<Assertion>,
    pub(super) open: HashMap<Open, SymbolId>,
    /// Strings are an uninterpreted sort, in which each literal is a constant of its own.
    pub(super) string_sort: Option<SortId>,
    pub(super) literals: std::collections::BTreeMap<String, SymbolId>,
    /// Whether declarations outlive `pop`.
    pub(super) is_global: bool,
    levels: Vec<Level>,
}

impl Scope {
    pub(super) fn add_function(&mut self, name: Tree, meaning: Meaning) -> Result<(), Error> {
        let text = name.symbol()?;
        if self.functions.contains_key(text) || crate::names::is_built_in(text) {
            return Err(name.invalid(format!("{} is declared already", name.shown())));
        }
        self.functions.insert(text.into(), meaning);
        self.function_names.push(text.into());
        Ok(())
    }

    pub(super) fn add_sort(
        &mut self,
        name: Tree,
        arity: usize,
        template: Template,
    ) -> Result<(), Error> {
        let text = name.symbol()?;
        if self.sorts.contains_key(text) || ["Bool", "Int", "Set", "Tuple"].contains(&text) {
            return Err(name.invalid(format!("the sort {} is declared already", name.shown())));
        }
        self.sorts.insert(text.into(), (arity, template));
        self.sort_names.push(text.into());
        Ok(())
    }

    pub(super) fn open(&mut self, which: Open, parameter: SortId, result: SortId) -> SymbolId {
        *self.open.entry(which).or_insert_with(|| self.terms.declare("open", &[parameter], result))
    }

    pub(super) fn string_sort(&mut self) -> SortId {
        *self.string_sort.get_or_insert_with(|| self.terms.declare_sort("String"))
    }

    pub(super) fn depth(&self) -> usize {
        self.levels.iter().map(|level| level.count).sum()
    }

    pub(super) fn push(&mut self, count: usize) {
        let (functions, sorts) = (self.function_names.len(), self.sort_names.len());
        self.levels.push(Level { count, functions, sorts, assertions: self.assertions.len() });
    }

    /// There must be so many levels.
    pub(super) fn pop(&mut self, mut count: usize) {
        while count > 0
            && let Some(level) = self.levels.pop()
        {
            self.return_to(level);
            if level.count > count {
                self.levels.push(Level { count: level.count - count, ..level });
            }
            count = count.saturating_sub(level.count);
        }
    }

    pub(super) fn reset_assertions(&mut self) {
        self.levels.clear();
        self.return_to(Level { count: 0, functions: 0, sorts: 0, assertions: 0 });
    }

    fn return_to(&mut self, level: Level) {
        self.assertions.truncate(level.assertions);
        if !self.is_global {
            self.function_names
                .drain(level.functions..)
                .for_each(|n| _ = self.functions.remove(&n));
            self.sort_names.drain(level.sorts..).for_each(|name| _ = self.sorts.remove(&name));
        }
    }
}
