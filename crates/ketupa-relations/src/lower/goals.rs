//! Runs the steps of lowering, and remembers their results.
//!
//! Each step is a function that returns `None` if it needs a result that is not there yet. The
//! missing goals are then lowered first and the step is run again, so nothing recurses. A step adds
//! its axioms only after its last `?`.

use std::rc::Rc;

use ketupa_dag::Stop;
use ketupa_dag::relation::Op;

use super::{Lowering, MAX_SIZE, Scoped};
use crate::logic::{ExprId, Formula};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Goal {
    Holds(Scoped),
    Contains(Scoped, Vec<ExprId>),
    Scalars(Scoped),
    Pinned(Scoped),
}

#[derive(Clone, Debug)]
pub(super) enum Outcome {
    Formula(Formula),
    Scalars(Rc<[ExprId]>),
    Pinned(Rc<[Option<ExprId>]>),
}

impl Lowering<'_> {
    /// Runs a step to its end, lowering whatever it needs.
    pub(super) fn run<T>(
        &mut self,
        mut step: impl FnMut(&mut Self) -> Option<T>,
    ) -> Result<T, Stop> {
        loop {
            if let Some(result) = step(self) {
                return Ok(result);
            }
            let mut stack = std::mem::take(&mut self.missing);
            while let Some(goal) = stack.last() {
                self.budget.check()?;
                if self.logic.size().max(self.done.len()) > MAX_SIZE {
                    return Err(Stop::Size);
                } else if self.done.contains_key(goal) {
                    stack.pop();
                } else if let Some(outcome) = self.attempt(goal)? {
                    self.done.extend(stack.pop().map(|goal| (goal, outcome)));
                } else {
                    stack.extend(self.missing.drain(..).rev());
                }
            }
        }
    }

    fn attempt(&mut self, goal: &Goal) -> Result<Option<Outcome>, Stop> {
        Ok(match goal {
            Goal::Holds(at) => {
                let count = self.terms.operands(at.term).len();
                if self.terms.op(at.term) == Op::Distinct && count * count > MAX_SIZE {
                    return Err(Stop::Size);
                }
                self.lower_formula(at).map(Outcome::Formula)
            }
            Goal::Contains(set, member) => self.lower_membership(set, member).map(Outcome::Formula),
            Goal::Scalars(at) => self.lower_scalars(at).map(|row| Outcome::Scalars(row.into())),
            Goal::Pinned(set) => self.find_pinned(set).map(|row| Outcome::Pinned(row.into())),
        })
    }

    fn need(&mut self, goal: Goal) -> Option<Outcome> {
        let outcome = self.done.get(&goal).cloned();
        if outcome.is_none() {
            self.missing.push(goal);
        }
        outcome
    }

    pub(super) fn holds(&mut self, at: &Scoped) -> Option<Formula> {
        let Outcome::Formula(formula) = self.need(Goal::Holds(at.clone()))? else { unreachable!() };
        Some(formula)
    }

    pub(super) fn contains(&mut self, set: &Scoped, member: &[ExprId]) -> Option<Formula> {
        let goal = Goal::Contains(set.clone(), member.to_vec());
        let Outcome::Formula(formula) = self.need(goal)? else { unreachable!() };
        Some(formula)
    }

    pub(super) fn scalars(&mut self, at: &Scoped) -> Option<Rc<[ExprId]>> {
        let Outcome::Scalars(row) = self.need(Goal::Scalars(at.clone()))? else { unreachable!() };
        Some(row)
    }

    /// For each scalar of a set's members, its value if all members plainly agree on it.
    pub(super) fn pinned(&mut self, set: &Scoped) -> Option<Rc<[Option<ExprId>]>> {
        let Outcome::Pinned(row) = self.need(Goal::Pinned(set.clone()))? else { unreachable!() };
        Some(row)
    }

    /// Takes a step for every item before giving up, so that one more attempt is enough.
    pub(super) fn each<I, T>(
        &mut self,
        items: &[I],
        mut step: impl FnMut(&mut Self, &I) -> Option<T>,
    ) -> Option<Vec<T>> {
        items.iter().map(|item| step(self, item)).collect::<Vec<_>>().into_iter().collect()
    }
}
