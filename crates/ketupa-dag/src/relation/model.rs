//! Finite models.

use std::collections::{BTreeMap, BTreeSet};

use super::{Sort, SortId, SymbolId, Terms};

/// What a term denotes.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Value {
    /// A truth value.
    Bool(bool),
    /// An integer.
    Integer(i128),
    /// An element of an uninterpreted sort, counted from 0 within the sort.
    Element(usize),
    /// A tuple.
    Tuple(Vec<Value>),
    /// A set.
    Set(BTreeSet<Value>),
}

impl Value {
    /// The simplest value of a sort: false, 0, the first element, the empty set, or a tuple of such.
    pub fn simplest(terms: &Terms, sort: SortId) -> Self {
        match terms.sort(sort) {
            Sort::Bool => Self::Bool(false),
            Sort::Int => Self::Integer(0),
            Sort::Uninterpreted(_) => Self::Element(0),
            Sort::Tuple(parts) => {
                Self::Tuple(parts.iter().map(|&part| Self::simplest(terms, part)).collect())
            }
            Sort::Set(_) => Self::Set(BTreeSet::new()),
        }
    }
}

/// A function's values by their arguments. A constant has its value at no arguments.
pub type Interpretation = BTreeMap<Vec<Value>, Value>;

/// A finite size for each uninterpreted sort, and a meaning for each symbol.
///
/// It is total: a sort has one element, and a symbol has the [simplest](Value::simplest) value,
/// wherever nothing else has been set.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Model {
    sizes: BTreeMap<SortId, usize>,
    symbols: BTreeMap<SymbolId, Interpretation>,
    universes: BTreeMap<SortId, BTreeSet<Value>>,
    hints: BTreeMap<SortId, BTreeSet<Value>>,
}

impl Model {
    /// The model in which nothing has been set.
    pub fn new() -> Self {
        Self::default()
    }

    /// Gives an uninterpreted sort so many elements, and at least one.
    pub fn set_size(&mut self, sort: SortId, size: usize) {
        self.sizes.insert(sort, size.max(1));
    }

    /// The number of elements of an uninterpreted sort.
    pub fn size(&self, sort: SortId) -> usize {
        self.sizes.get(&sort).copied().unwrap_or(1)
    }

    /// Sets the value of a function at some arguments, or of a constant at none.
    pub fn set(&mut self, symbol: SymbolId, arguments: Vec<Value>, value: Value) {
        self.symbols.entry(symbol).or_default().insert(arguments, value);
    }

    /// The value of a function at some arguments, or of a constant at none.
    pub fn value(&self, terms: &Terms, symbol: SymbolId, arguments: &[Value]) -> Value {
        let set = self.symbols.get(&symbol).and_then(|values| values.get(arguments));
        set.cloned().unwrap_or_else(|| Value::simplest(terms, terms.symbol(symbol).result))
    }

    /// The values that have been set for a symbol.
    pub fn interpretation(&self, symbol: SymbolId) -> &Interpretation {
        static UNSET: Interpretation = Interpretation::new();
        self.symbols.get(&symbol).unwrap_or(&UNSET)
    }

    /// Suggests a value for a checker to try where a sort is too large to run through. A hint does
    /// not change what holds in the model.
    pub fn add_hint(&mut self, sort: SortId, value: Value) {
        self.hints.entry(sort).or_default().insert(value);
    }

    /// The [hints](Self::add_hint) for a sort.
    pub fn hints(&self, sort: SortId) -> impl Iterator<Item = &Value> {
        self.hints.get(&sort).into_iter().flatten()
    }

    /// Sets the members of the [universe](super::Op::Universe) of a set sort.
    pub fn set_universe(&mut self, sort: SortId, members: BTreeSet<Value>) {
        self.universes.insert(sort, members);
    }

    /// The members of the [universe](super::Op::Universe) of a set sort: those that have been set,
    /// and those of every constant of the sort.
    pub fn universe(&self, terms: &Terms, sort: SortId) -> BTreeSet<Value> {
        let mut members = self.universes.get(&sort).cloned().unwrap_or_default();
        for (&symbol, values) in &self.symbols {
            if terms.symbol(symbol).result == sort
                && let Some(Value::Set(constant)) = values.get([].as_slice())
            {
                members.extend(constant.iter().cloned());
            }
        }
        members
    }
}
