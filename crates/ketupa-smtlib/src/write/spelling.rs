//! A name of its own for each sort, symbol and variable.

use std::collections::BTreeMap;

use hashbrown::HashMap;
use ketupa_dag::relation::{Op, Sort, SortId, SymbolId, TermId, Terms};

use crate::names::{is_taken, quote};

pub(super) struct Spelling<'a> {
    pub(super) terms: &'a Terms,
    /// Each name in use, with the last number that was put after it.
    taken: HashMap<String, usize>,
    sorts: Vec<String>,
    symbols: BTreeMap<SymbolId, String>,
    /// What is written for a variable or a defined term.
    short: HashMap<TermId, String>,
}

impl<'a> Spelling<'a> {
    pub(super) fn new(terms: &'a Terms, used: &[TermId]) -> Self {
        let (taken, short) = Default::default();
        let mut this = Self { terms, taken, sorts: Vec::new(), symbols: BTreeMap::new(), short };
        for sort in terms.sorts() {
            let spelled = match terms.sort(sort) {
                Sort::Uninterpreted(name) => this.unused(name),
                Sort::Tuple(parts) if !parts.is_empty() => {
                    let parts: Vec<_> = parts.iter().map(|&part| this.sort(part)).collect();
                    format!("(Tuple {})", parts.join(" "))
                }
                Sort::Tuple(_) => "UnitTuple".into(),
                Sort::Set(member) => format!("(Set {})", this.sort(*member)),
                Sort::Bool | Sort::Int => terms.describe_sort(sort),
            };
            this.sorts.push(spelled);
        }
        // Symbols come first, so that it is the variables that are renamed.
        for &term in used {
            if let Op::Apply(symbol) = terms.op(term)
                && !this.symbols.contains_key(&symbol)
            {
                let name = this.unused(&terms.symbol(symbol).name);
                this.symbols.insert(symbol, name);
            }
        }
        for &term in used {
            if let Op::Variable(variable) = terms.op(term) {
                let name = this.unused(terms.variable_name(variable));
                this.short.insert(term, name);
            }
        }
        this
    }

    /// A symbol like `wish` that nothing else has.
    pub(super) fn unused(&mut self, wish: &str) -> String {
        let is_printable = |c: char| (' '..='~').contains(&c) && c != '|' && c != '\\';
        let mut stem = wish.replace(|c| !is_printable(c), "_");
        if stem.is_empty() || is_taken(&stem) {
            stem.insert(0, '$');
        }
        let mut name = stem.clone();
        while self.taken.contains_key(&name) {
            let number = self.taken.entry(stem.clone()).or_default();
            *number += 1;
            name = format!("{stem}_{number}");
        }
        self.taken.insert(name.clone(), 0);
        quote(&name).into_owned()
    }

    /// From now on a term is written as `name` applied to its free variables.
    pub(super) fn define(&mut self, term: TermId, name: &str) {
        let free = self.terms.free_variables(term);
        let arguments: String = free.iter().map(|v| format!(" {}", self.short[v])).collect();
        let call = if free.is_empty() { name.into() } else { format!("({name}{arguments})") };
        self.short.insert(term, call);
    }

    pub(super) fn short(&self, term: TermId) -> Option<&str> {
        self.short.get(&term).map(String::as_str)
    }

    pub(super) fn sort(&self, sort: SortId) -> &str {
        &self.sorts[sort.index()]
    }

    pub(super) fn symbol(&self, symbol: SymbolId) -> &str {
        &self.symbols[&symbol]
    }

    pub(super) fn symbols(&self) -> impl Iterator<Item = (SymbolId, &str)> {
        self.symbols.iter().map(|(&symbol, name)| (symbol, name.as_str()))
    }

    pub(super) fn binding_list(&self, variables: &[TermId]) -> String {
        let bind =
            |v: &TermId| format!("({} {})", self.short[v], self.sort(self.terms.sort_of(*v)));
        format!("({})", variables.iter().map(bind).collect::<Vec<_>>().join(" "))
    }
}
