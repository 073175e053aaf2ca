//! The table of hash-consed terms.

use std::hash::BuildHasher;
use std::sync::Arc;

use foldhash::fast::RandomState;
use hashbrown::{HashMap, HashTable};

use super::{MAX_FREE_VARIABLES, Op, Sort, SortError, SortId, SymbolId, TermId, VariableId};

/// An uninterpreted function, or a constant if it has no parameters.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Symbol {
    /// The name that it was declared with, which need not be unique.
    pub name: Box<str>,
    /// The sorts of its arguments.
    pub parameters: Box<[SortId]>,
    /// The sort of its values.
    pub result: SortId,
}

#[derive(Clone, Debug)]
struct Node {
    op: Op,
    operands: Box<[TermId]>,
    sort: SortId,
    /// Ascending, and shared with an operand where they agree.
    free: Option<Arc<[TermId]>>,
}

/// Sorts, symbols and well-sorted terms. Terms that are built alike have the same id.
#[derive(Clone, Debug)]
pub struct Terms {
    /// Each sort with the number of sorts that it is written with.
    pub(super) sorts: Vec<(Sort, usize)>,
    pub(super) sort_index: HashMap<Sort, SortId>,
    pub(super) variables: Vec<(Box<str>, SortId)>,
    symbols: Vec<Symbol>,
    nodes: Vec<Node>,
    index: HashTable<TermId>,
    hasher: RandomState,
}

impl Default for Terms {
    fn default() -> Self {
        Self::new()
    }
}

impl Terms {
    /// A table with only Bool, Int, truth and falsity.
    pub fn new() -> Self {
        let mut terms = Self {
            sorts: vec![(Sort::Bool, 1), (Sort::Int, 1)],
            sort_index: HashMap::new(),
            variables: Vec::new(),
            symbols: Vec::new(),
            nodes: Vec::new(),
            index: HashTable::new(),
            hasher: RandomState::default(),
        };
        terms.leaf(Op::Bool(true));
        terms.leaf(Op::Bool(false));
        terms
    }

    /// A new function or constant, which differs from any other of the same name.
    pub fn declare(&mut self, name: &str, parameters: &[SortId], result: SortId) -> SymbolId {
        self.symbols.push(Symbol { name: name.into(), parameters: parameters.into(), result });
        SymbolId::new(self.symbols.len() - 1)
    }

    /// [Declares](Self::declare) a constant, and gives it as a term.
    pub fn constant(&mut self, name: &str, sort: SortId) -> TermId {
        let symbol = self.declare(name, &[], sort);
        self.leaf(Op::Apply(symbol))
    }

    /// A new variable, which differs from any other of the same name.
    pub fn variable(&mut self, name: &str, sort: SortId) -> TermId {
        self.variables.push((name.into(), sort));
        self.leaf(Op::Variable(VariableId::new(self.variables.len() - 1)))
    }

    /// An integer as a term.
    pub fn integer(&mut self, value: i128) -> TermId {
        self.leaf(Op::Integer(value))
    }

    /// What the [universe](Op::Universe) holds beyond a set.
    pub fn complement(&mut self, set: TermId) -> Result<TermId, SortError> {
        let universe = self.make(Op::Universe(self.sort_of(set)), &[])?;
        self.make(Op::Difference, &[universe, set])
    }

    fn leaf(&mut self, op: Op) -> TermId {
        self.make(op, &[]).expect("a leaf is well sorted")
    }

    /// The term that applies an operator to operands, exactly as given, if their sorts allow it.
    pub fn make(&mut self, op: Op, operands: &[TermId]) -> Result<TermId, SortError> {
        let hash = self.hasher.hash_one((op, operands));
        let same = |&id: &TermId| self.op(id) == op && self.operands(id) == operands;
        if let Some(&known) = self.index.find(hash, same) {
            return Ok(known);
        }
        let sort = self.check(op, operands)?;
        let id = TermId::new(self.nodes.len());
        let free = match op {
            Op::Variable(_) => Some([id].into()),
            _ => self.free_in(op, operands)?,
        };
        self.nodes.push(Node { op, operands: operands.into(), sort, free });
        let Self { nodes, index, hasher, .. } = self;
        index.insert_unique(hash, id, |id| {
            let node = &nodes[id.index()];
            hasher.hash_one((node.op, &*node.operands))
        });
        Ok(id)
    }

    fn free_in(&self, op: Op, operands: &[TermId]) -> Result<Option<Arc<[TermId]>>, SortError> {
        let (bound, rest) = operands.split_at(op.body_count().map_or(0, |n| operands.len() - n));
        let known = || rest.iter().filter_map(|operand| self.nodes[operand.index()].free.as_ref());
        let mut free: Vec<TermId> = known().flat_map(|free| free.iter().copied()).collect();
        free.sort_unstable();
        free.dedup();
        free.retain(|variable| !bound.contains(variable));
        if free.len() > MAX_FREE_VARIABLES {
            return Err(SortError::TooManyVariables);
        }
        let shared = known().find(|known| ***known == *free).cloned();
        Ok(shared.or_else(|| (!free.is_empty()).then(|| free.into())))
    }

    /// The operator of a term.
    #[inline]
    pub fn op(&self, term: TermId) -> Op {
        self.nodes[term.index()].op
    }

    /// The operands of a term, a binder's variables included.
    #[inline]
    pub fn operands(&self, term: TermId) -> &[TermId] {
        &self.nodes[term.index()].operands
    }

    /// The variables that a term binds, and its other operands.
    pub fn split_binder(&self, term: TermId) -> (&[TermId], &[TermId]) {
        let operands = self.operands(term);
        operands.split_at(self.op(term).body_count().map_or(0, |n| operands.len() - n))
    }

    /// The sort of a term.
    #[inline]
    pub fn sort_of(&self, term: TermId) -> SortId {
        self.nodes[term.index()].sort
    }

    /// The variables that are free in a term, in ascending order.
    #[inline]
    pub fn free_variables(&self, term: TermId) -> &[TermId] {
        self.nodes[term.index()].free.as_deref().unwrap_or_default()
    }

    /// The name and sorts of a symbol.
    pub fn symbol(&self, symbol: SymbolId) -> &Symbol {
        &self.symbols[symbol.index()]
    }

    /// Every symbol, in order of declaration.
    pub fn symbols(&self) -> impl Iterator<Item = SymbolId> + use<> {
        (0..self.symbols.len()).map(SymbolId::new)
    }

    /// The name that a variable was made with, which need not be unique.
    pub fn variable_name(&self, variable: VariableId) -> &str {
        &self.variables[variable.index()].0
    }

    /// The number of terms, which bounds their ids.
    pub fn term_count(&self) -> usize {
        self.nodes.len()
    }
}
