//! Formulas, simplified as they are built.

use std::ops::Not;
use std::rc::Rc;

use hashbrown::HashMap;

use super::{Expr, ExprId, Logic, PredicateId, ascending};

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
pub(super) struct Entry {
    shape: Shape,
    free: Rc<[ExprId]>,
    /// Its value where no atom holds.
    default: bool,
    /// The number of atoms that it is written with.
    size: u32,
    uses: u32,
}

impl Logic {
    pub(super) fn intern(&mut self, shape: Shape) -> Formula {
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
