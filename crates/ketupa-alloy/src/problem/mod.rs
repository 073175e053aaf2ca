//! A command as assertions for a solver.

mod bounded;
mod unbounded;

use hashbrown::HashSet;
use ketupa_dag::relation::{Op, TermId};

pub use self::bounded::{Bounded, Limit};
pub use self::unbounded::Unbounded;
use crate::translate::Translation;

impl Translation {
    /// The conjuncts of some formulas in order, once each, with negations pushed through them.
    fn conjuncts(&mut self, formulas: &[TermId]) -> Vec<TermId> {
        let mut pending: Vec<_> = formulas.iter().rev().map(|&formula| (formula, true)).collect();
        let mut seen: HashSet<_> = [(TermId::TRUE, true), (TermId::FALSE, false)].into();
        let mut found = Vec::new();
        while let Some((formula, truth)) = pending.pop() {
            match (self.terms.op(formula), truth, self.terms.operands(formula)) {
                _ if !seen.insert((formula, truth)) => {}
                (Op::Not, _, &[inner]) => pending.push((inner, !truth)),
                (Op::And, true, parts) | (Op::Or, false, parts) => {
                    pending.extend(parts.iter().rev().map(|&part| (part, truth)));
                }
                (Op::Implies, false, &[a, b]) => pending.extend([(b, false), (a, true)]),
                _ => found.push(if truth { formula } else { self.not(formula) }),
            }
        }
        found
    }

    /// The axioms, the facts and the goal.
    fn everything(&mut self) -> Vec<TermId> {
        let axioms = self.axioms.iter().map(|axiom| axiom.formula);
        let all: Vec<_> = axioms.chain(self.facts.iter().copied()).chain([self.goal]).collect();
        self.conjuncts(&all)
    }
}
