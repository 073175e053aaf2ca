//! The sort of an operator's result.

use super::{MAX_FREE_VARIABLES, MAX_SORT_SIZE, Op, Sort, SortId, TermId, Terms};

/// Why a sort or term cannot be built.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SortError {
    /// The operands are not what the operator takes.
    #[error("expected {expected}, found {found}")]
    Operands {
        /// What the operator takes.
        expected: String,
        /// The sorts of what it was given.
        found: String,
    },
    /// The sort is past [`MAX_SORT_SIZE`].
    #[error("a sort has more than {MAX_SORT_SIZE} parts")]
    SortTooLarge,
    /// The term is past [`MAX_FREE_VARIABLES`].
    #[error("a term has more than {MAX_FREE_VARIABLES} free variables")]
    TooManyVariables,
}

const BOOL: SortId = SortId::BOOL;
const INT: SortId = SortId::INT;

impl Terms {
    pub(super) fn check(&mut self, op: Op, operands: &[TermId]) -> Result<SortId, SortError> {
        let sorts: Vec<SortId> = operands.iter().map(|&operand| self.sort_of(operand)).collect();
        let result = match op.body_count() {
            None => self.result(op, &sorts),
            Some(count) => operands.len().checked_sub(count).and_then(|bound| {
                self.are_variables(&operands[..bound]).then(|| self.result(op, &sorts[bound..]))?
            }),
        };
        result.unwrap_or_else(|| {
            Err(SortError::Operands { expected: self.expected(op), found: self.list(&sorts) })
        })
    }

    fn are_variables(&self, terms: &[TermId]) -> bool {
        let mut sorted = terms.to_vec();
        sorted.sort_unstable();
        !terms.is_empty()
            && terms.iter().all(|&term| matches!(self.op(term), Op::Variable(_)))
            && sorted.windows(2).all(|pair| pair[0] != pair[1])
    }

    /// `None` if the operator does not take these sorts. A binder's variables are left out.
    fn result(&mut self, op: Op, sorts: &[SortId]) -> Option<Result<SortId, SortError>> {
        let all = |sort| sorts.iter().all(|&other| other == sort);
        let is_set = |sort| self.member_sort(sort).is_some();
        let sort = match (op, sorts) {
            (Op::Bool(_), []) | (Op::Implies, [BOOL, BOOL]) => BOOL,
            (Op::Not | Op::Forall | Op::Exists, [BOOL]) => BOOL,
            (Op::And | Op::Or, _) if all(BOOL) => BOOL,
            (Op::Equal, &[first, _]) | (Op::Distinct, &[first, _, ..]) if all(first) => BOOL,
            (Op::Ite, &[BOOL, then, otherwise]) if then == otherwise => then,
            (Op::Apply(symbol), _) if *self.symbol(symbol).parameters == *sorts => {
                self.symbol(symbol).result
            }
            (Op::Variable(variable), []) => self.variables[variable.index()].1,
            (Op::Integer(_), []) | (Op::Negate | Op::Wrap(1..=64), [INT]) => INT,
            (Op::Add, _) if all(INT) => INT,
            (Op::Multiply | Op::Divide | Op::Modulo, [INT, INT]) | (Op::Sum, [BOOL, INT]) => INT,
            (Op::Less | Op::LessEqual, [INT, INT]) => BOOL,
            (Op::Tuple, _) => return Some(self.tuple_sort(sorts)),
            (Op::Select(index), &[tuple]) => match self.sort(tuple) {
                Sort::Tuple(components) => *components.get(index)?,
                _ => return None,
            },
            (Op::Empty(sort) | Op::Universe(sort), []) if is_set(sort) => sort,
            (Op::Singleton, &[member]) | (Op::Comprehension, &[BOOL, member]) => {
                return Some(self.set_sort(member));
            }
            (Op::Union | Op::Intersection | Op::Difference, &[a, b]) if a == b && is_set(a) => a,
            (Op::Member, &[member, set]) if self.member_sort(set) == Some(member) => BOOL,
            (Op::Subset, &[a, b]) if a == b && is_set(a) => BOOL,
            (Op::Cardinality, &[set]) if is_set(set) => INT,
            _ => {
                let columns = self.result_columns(op, sorts)?;
                return Some(self.relation_sort(&columns));
            }
        };
        Some(Ok(sort))
    }

    fn result_columns(&self, op: Op, sorts: &[SortId]) -> Option<Vec<SortId>> {
        let columns: Vec<_> =
            sorts.iter().map(|&sort| self.columns(sort)).collect::<Option<_>>()?;
        Some(match (op, &columns[..]) {
            (Op::Transpose, [columns]) => columns.iter().rev().copied().collect(),
            (Op::Product, [left, right]) => [*left, *right].concat(),
            (Op::Join, [[left @ .., a], [b, right @ ..]])
                if a == b && left.len() + right.len() > 0 =>
            {
                [left, right].concat()
            }
            (Op::Closure, [[a, b]]) if a == b => vec![*a, *a],
            (Op::Identity, [[a]]) => vec![*a, *a],
            (Op::JoinImage(_), [[a, _]]) => vec![*a],
            _ => return None,
        })
    }

    fn expected(&self, op: Op) -> String {
        match op {
            Op::Apply(symbol) => return self.list(&self.symbol(symbol).parameters),
            Op::Select(index) => return format!("a tuple with a component {index}"),
            Op::Bool(_) | Op::Variable(_) | Op::Integer(_) => "no operands",
            Op::Not => "one formula",
            Op::And | Op::Or => "formulas",
            Op::Implies => "two formulas",
            Op::Equal => "two terms of one sort",
            Op::Distinct => "two or more terms of one sort",
            Op::Ite => "a formula and two terms of one sort",
            Op::Forall | Op::Exists => "distinct variables and a formula",
            Op::Add => "integers",
            Op::Negate => "one integer",
            Op::Wrap(_) => "one integer and a width from 1 to 64",
            Op::Multiply | Op::Divide | Op::Modulo | Op::Less | Op::LessEqual => "two integers",
            Op::Sum => "distinct variables, a formula and an integer",
            Op::Tuple => "terms",
            Op::Empty(_) | Op::Universe(_) => "a set sort and no operands",
            Op::Singleton => "one term",
            Op::Union | Op::Intersection | Op::Difference | Op::Subset => "two sets of one sort",
            Op::Member => "a term and a set of its sort",
            Op::Cardinality => "one set",
            Op::Comprehension => "distinct variables, a formula and a term",
            Op::Transpose => "one relation",
            Op::Product => "two relations",
            Op::Join => "two relations, not both unary, that meet in columns of one sort",
            Op::Closure => "a binary relation over one sort",
            Op::Identity => "a unary relation",
            Op::JoinImage(_) => "a binary relation",
        }
        .into()
    }

    fn list(&self, sorts: &[SortId]) -> String {
        const SHOWN: usize = 8;
        let mut names: Vec<_> = sorts.iter().take(SHOWN).map(|&s| self.describe_sort(s)).collect();
        if sorts.len() > SHOWN {
            names.push("…".into());
        }
        if names.is_empty() { "no operands".into() } else { names.join(", ") }
    }
}
