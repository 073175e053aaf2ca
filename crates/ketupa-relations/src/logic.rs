//! Hash-consed first-order formulas, into which sets and tuples are lowered.
//!
//! An expression denotes a scalar: a truth value, an integer, an element of an uninterpreted sort,
//! or a set that is used as a value. A tuple is a row of scalars.

use std::ops::Not;
use std::rc::Rc;

use hashbrown::HashMap;
use ketupa_dag::dense_id;
use ketupa_dag::relation::SortId;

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

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Head {
    Equal,
    AtMost,
    Holds(PredicateId),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Shape {
    Atom(Head, Rc<[ExprId]>),
    And(Rc<[Formula]>),
    Exists(Rc<[ExprId]>, Formula),
}

/// A shape or its negation. `!` negates it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Formula(u32);

impl Formula {
    pub(crate) const TRUE: Self = Self(0);
    pub(crate) const FALSE: Self = Self(1);

    pub(crate) fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }

    /// This formula if `holds`, and otherwise its negation.
    pub(crate) fn when(self, holds: bool) -> Self {
        if holds { self } else { !self }
    }

    fn index(self) -> usize {
        self.0 as usize >> 1
    }
}

impl Not for Formula {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

#[derive(Debug)]
struct Entry {
    shape: Shape,
    free: Rc<[ExprId]>,
    /// Its value where no atom holds.
    default: bool,
    /// The number of atoms that it is written with.
    size: u32,
    uses: u32,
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

    fn intern(&mut self, shape: Shape) -> Formula {
        if let Some(&known) = self.entry_index.get(&shape) {
            return known;
        }
        let (parts, free) = match &shape {
            Shape::Atom(_, arguments) => (&[][..], self.variables_of(arguments)),
            Shape::And(parts) => (&**parts, self.free_in(parts)),
            Shape::Exists(bound, body) => {
                let free = self.free(*body).iter().filter(|variable| !bound.contains(variable));
                (std::slice::from_ref(body), free.copied().collect())
            }
        };
        let default = !matches!(shape, Shape::Atom(..))
            && parts.iter().all(|&part| self.holds_by_default(part));
        let mut size = 0u32;
        for part in parts {
            self.entries[part.index()].uses += 1;
            size = size.saturating_add(self.entries[part.index()].size);
        }
        let formula = Formula(self.entries.len() as u32 * 2);
        self.entry_index.insert(shape.clone(), formula);
        self.entries.push(Entry { shape, free: free.into(), default, size: size.max(1), uses: 0 });
        formula
    }

    pub(crate) fn shape(&self, formula: Formula) -> &Shape {
        &self.entries[formula.index()].shape
    }

    /// The head and arguments of a literal.
    pub(crate) fn atom_of(&self, formula: Formula) -> Option<(Head, &[ExprId])> {
        let Shape::Atom(head, arguments) = self.shape(formula) else { return None };
        Some((*head, arguments))
    }

    /// The free variables of a formula, in ascending order.
    pub(crate) fn free(&self, formula: Formula) -> &[ExprId] {
        &self.entries[formula.index()].free
    }

    /// The free variables of some formulas, in ascending order.
    pub(crate) fn free_in(&self, formulas: &[Formula]) -> Vec<ExprId> {
        ascending(formulas.iter().flat_map(|&formula| self.free(formula)).copied())
    }

    pub(crate) fn holds_by_default(&self, formula: Formula) -> bool {
        self.entries[formula.index()].default == formula.is_positive()
    }

    /// Whether writing a formula out at each of its uses could multiply the size of the rules.
    pub(crate) fn is_costly_to_repeat(&self, formula: Formula) -> bool {
        let entry = &self.entries[formula.index()];
        entry.uses > 1 && entry.size > if entry.free.is_empty() { 1 } else { 12 }
    }

    pub(crate) fn size(&self) -> usize {
        self.entries.len() + self.exprs.len()
    }

    pub(crate) fn atom(&mut self, head: Head, arguments: &[ExprId]) -> Formula {
        match (head, arguments) {
            (Head::Equal | Head::AtMost, [a, b]) if a == b => Formula::TRUE,
            (Head::Equal, &[a, b]) if self.as_numeral(a).and(self.as_numeral(b)).is_some() => {
                Formula::FALSE
            }
            (Head::Equal, &[a, b]) => self.intern(Shape::Atom(head, [a.min(b), a.max(b)].into())),
            _ => self.intern(Shape::Atom(head, arguments.into())),
        }
    }

    /// A predicate at the concatenation of some rows.
    pub(crate) fn holds(&mut self, predicate: PredicateId, rows: &[&[ExprId]]) -> Formula {
        self.atom(Head::Holds(predicate), &rows.concat())
    }

    pub(crate) fn equal(&mut self, left: &[ExprId], right: &[ExprId]) -> Formula {
        let pairs = left.iter().zip(right);
        let parts: Vec<_> = pairs.map(|(&a, &b)| self.atom(Head::Equal, &[a, b])).collect();
        self.and(parts)
    }

    pub(crate) fn at_most(&mut self, left: ExprId, right: ExprId) -> Formula {
        self.atom(Head::AtMost, &[left, right])
    }

    pub(crate) fn and(&mut self, parts: impl IntoIterator<Item = Formula>) -> Formula {
        let parts = ascending(parts.into_iter().filter(|&part| part != Formula::TRUE));
        let clashes = parts.windows(2).any(|pair| pair[0] == !pair[1]);
        match parts[..] {
            [Formula::FALSE, ..] => Formula::FALSE,
            _ if clashes => Formula::FALSE,
            [only] => only,
            _ => self.intern(Shape::And(parts.into())),
        }
    }

    pub(crate) fn or(&mut self, parts: impl IntoIterator<Item = Formula>) -> Formula {
        !self.and(parts.into_iter().map(Not::not))
    }

    pub(crate) fn ite(&mut self, condition: Formula, then: Formula, otherwise: Formula) -> Formula {
        let cases = [self.or([!condition, then]), self.or([condition, otherwise])];
        self.and(cases)
    }

    pub(crate) fn iff(&mut self, left: Formula, right: Formula) -> Formula {
        self.ite(left, right, !right)
    }

    pub(crate) fn exists(&mut self, variables: &[ExprId], body: Formula) -> Formula {
        let used = self.free(body).iter().filter(|variable| variables.contains(variable));
        let used: Rc<[ExprId]> = used.copied().collect();
        if used.is_empty() { body } else { self.intern(Shape::Exists(used, body)) }
    }

    pub(crate) fn exists_all(&mut self, variables: &[ExprId], parts: &[Formula]) -> Formula {
        let body = self.and(parts.iter().copied());
        self.exists(variables, body)
    }

    /// A literal with an expression in place of a variable.
    pub(crate) fn substitute(&mut self, literal: Formula, variable: ExprId, by: ExprId) -> Formula {
        let Shape::Atom(head, arguments) = self.shape(literal).clone() else { return literal };
        let mut new = HashMap::from([(variable, by)]);
        let replace = |new: &HashMap<_, _>, old: &[ExprId]| -> Vec<ExprId> {
            old.iter().map(|expr| *new.get(expr).unwrap_or(expr)).collect()
        };
        for expr in self.open_subexprs(arguments.iter().copied()) {
            if let Expr::Apply(function, arguments) = self.expr(expr).clone() {
                new.insert(expr, self.apply(function, &replace(&new, &arguments)));
            }
        }
        self.atom(head, &replace(&new, &arguments)).when(literal.is_positive())
    }
}

fn ascending<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut items: Vec<T> = items.collect();
    items.sort_unstable();
    items.dedup();
    items
}
