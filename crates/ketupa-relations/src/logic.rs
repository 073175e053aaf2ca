//! Hash-consed first-order formulas, into which sets and tuples are lowered.
//!
//! An expression denotes a scalar: a truth value, an integer, an element of an uninterpreted sort,
//! or a set that is used as a value. A tuple is a row of scalars.

mod formulas;

use std::rc::Rc;

use hashbrown::HashMap;
use ketupa_dag::dense_id;
use ketupa_dag::relation::SortId;

use self::formulas::Entry;
pub(crate) use self::formulas::{Formula, Head, Shape};

dense_id! { pub(crate) FunctionId }
dense_id! { pub(crate) PredicateId }
dense_id! {
    /// A variable or an application. Its arguments always have smaller ids.
    pub(crate) ExprId
}

/// What is built in about a function.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Meaning {
    Free,
    /// It names a value that a rule asks for.
    Witness,
    Numeral(i128),
    Add,
    Scale(i128),
    Multiply,
    /// The number of rows of the predicate that start with the arguments.
    Count(PredicateId),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Function {
    pub(crate) sort: SortId,
    pub(crate) meaning: Meaning,
    /// How much heavier an application is than its arguments. Light terms are tried first.
    pub(crate) cost: u32,
    /// Holds of the arguments of each application that exists. A definition has it as a premise, so
    /// that it makes no applications of its own.
    pub(crate) marker: Option<PredicateId>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Expr {
    Variable(SortId),
    Apply(FunctionId, Rc<[ExprId]>),
}

#[derive(Debug, Default)]
pub(crate) struct Logic {
    functions: Vec<Function>,
    arithmetic: HashMap<Meaning, FunctionId>,
    /// The sorts of each predicate's columns.
    predicates: Vec<Vec<SortId>>,
    exprs: Vec<(Expr, Rc<[ExprId]>)>,
    expr_index: HashMap<Expr, ExprId>,
    entries: Vec<Entry>,
    entry_index: HashMap<Shape, Formula>,
}

impl Logic {
    pub(crate) fn new() -> Self {
        let mut logic = Self::default();
        logic.intern(Shape::And([].into()));
        logic
    }

    pub(crate) fn add_function(&mut self, function: Function) -> FunctionId {
        self.functions.push(function);
        FunctionId::new(self.functions.len() - 1)
    }

    pub(crate) fn free_function(&mut self, sort: SortId) -> FunctionId {
        self.add_function(Function { sort, meaning: Meaning::Free, cost: 1, marker: None })
    }

    pub(crate) fn function(&self, function: FunctionId) -> Function {
        self.functions[function.index()]
    }

    pub(crate) fn predicate_count(&self) -> usize {
        self.predicates.len()
    }

    pub(crate) fn add_predicate(&mut self, columns: Vec<SortId>) -> PredicateId {
        self.predicates.push(columns);
        PredicateId::new(self.predicates.len() - 1)
    }

    /// A new predicate that takes these arguments.
    pub(crate) fn predicate_for(&mut self, arguments: &[ExprId]) -> PredicateId {
        self.add_predicate(arguments.iter().map(|&argument| self.sort_of(argument)).collect())
    }

    pub(crate) fn columns(&self, predicate: PredicateId) -> &[SortId] {
        &self.predicates[predicate.index()]
    }

    pub(crate) fn variable(&mut self, sort: SortId) -> ExprId {
        let id = ExprId::new(self.exprs.len());
        self.exprs.push((Expr::Variable(sort), [id].into()));
        id
    }

    pub(crate) fn variables(&mut self, sorts: &[SortId]) -> Vec<ExprId> {
        sorts.iter().map(|&sort| self.variable(sort)).collect()
    }

    pub(crate) fn constant(&mut self, sort: SortId) -> ExprId {
        let function = self.free_function(sort);
        self.apply(function, &[])
    }

    pub(crate) fn apply(&mut self, function: FunctionId, arguments: &[ExprId]) -> ExprId {
        let expr = Expr::Apply(function, arguments.into());
        if let Some(&known) = self.expr_index.get(&expr) {
            return known;
        }
        let id = ExprId::new(self.exprs.len());
        self.exprs.push((expr.clone(), self.variables_of(arguments).into()));
        self.expr_index.insert(expr, id);
        id
    }

    /// Applies a built-in function of the integers.
    pub(crate) fn compute(&mut self, meaning: Meaning, arguments: &[ExprId]) -> ExprId {
        let function = self.arithmetic.get(&meaning).copied().unwrap_or_else(|| {
            self.add_function(Function { sort: SortId::INT, meaning, cost: 1, marker: None })
        });
        self.arithmetic.insert(meaning, function);
        self.apply(function, arguments)
    }

    pub(crate) fn numeral(&mut self, value: i128) -> ExprId {
        self.compute(Meaning::Numeral(value), &[])
    }

    pub(crate) fn offset(&mut self, expr: ExprId, by: i128) -> ExprId {
        let by = self.numeral(by);
        self.compute(Meaning::Add, &[expr, by])
    }

    pub(crate) fn as_numeral(&self, expr: ExprId) -> Option<i128> {
        let Expr::Apply(function, _) = self.expr(expr) else { return None };
        let Meaning::Numeral(value) = self.function(*function).meaning else { return None };
        Some(value)
    }

    pub(crate) fn expr(&self, expr: ExprId) -> &Expr {
        &self.exprs[expr.index()].0
    }

    pub(crate) fn exprs(&self) -> impl Iterator<Item = ExprId> + use<> {
        (0..self.exprs.len()).map(ExprId::new)
    }

    pub(crate) fn is_variable(&self, expr: ExprId) -> bool {
        matches!(self.expr(expr), Expr::Variable(_))
    }

    pub(crate) fn sort_of(&self, expr: ExprId) -> SortId {
        match self.expr(expr) {
            Expr::Variable(sort) => *sort,
            Expr::Apply(function, _) => self.function(*function).sort,
        }
    }

    /// The variables of an expression, in ascending order.
    pub(crate) fn variables_in(&self, expr: ExprId) -> &[ExprId] {
        &self.exprs[expr.index()].1
    }

    /// The variables of some expressions, in ascending order.
    pub(crate) fn variables_of(&self, exprs: &[ExprId]) -> Vec<ExprId> {
        ascending(exprs.iter().flat_map(|&expr| self.variables_in(expr)).copied())
    }

    /// The roots and their subexpressions, in ascending order, without entering ground ones.
    pub(crate) fn open_subexprs(&self, roots: impl Iterator<Item = ExprId>) -> Vec<ExprId> {
        let mut seen = hashbrown::HashSet::new();
        let mut stack: Vec<ExprId> = roots.collect();
        while let Some(expr) = stack.pop() {
            if seen.insert(expr)
                && !self.variables_in(expr).is_empty()
                && let Expr::Apply(_, arguments) = self.expr(expr)
            {
                stack.extend(arguments.iter());
            }
        }
        ascending(seen.into_iter())
    }

    pub(crate) fn size(&self) -> usize {
        self.entries.len() + self.exprs.len()
    }
}

fn ascending<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut items: Vec<T> = items.collect();
    items.sort_unstable();
    items.dedup();
    items
}
