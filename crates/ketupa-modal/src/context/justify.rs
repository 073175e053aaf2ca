//! Decisions. A world is done when each needed disjunction has a needed operand.
//!
//! A true term that nothing needs asks nothing of the successors, so worlds stay small.

use ketupa_normalize::modal::{Node, Term};

use super::{Context, Value};

impl Context<'_> {
    #[inline]
    pub(super) fn need(&mut self, term: Term) {
        if !std::mem::replace(&mut self.is_needed[term.index()], true) {
            self.needed.push(term);
        }
    }

    /// A term to try, or `None` if the request is justified.
    pub(super) fn next_decision(&mut self) -> Option<Term> {
        // Terms from this world's conflicts go first, as in any SAT solver.
        if let Some(active) = self.order.pop(|term| self.values[term.index()] == Value::Open) {
            return Some(active);
        }
        let problem = self.problem;
        loop {
            self.close_needed();
            let &term = self.needed.get(self.justified)?;
            let operand = match (problem.formula.node(term), term.is_positive()) {
                (Node::And(negated), false) => self.best_operand(negated),
                // A diamond that its own world can satisfy needs no other successor.
                (Node::Box(_, negated), false) if problem.logic.is_reflexive() => !negated,
                _ => Term::FALSE,
            };
            match self.value(operand) {
                Value::Open => return Some(operand),
                Value::True => self.need(operand),
                Value::False => {}
            }
            self.justified += 1;
        }
    }

    /// Marks as needed all that the needed terms imply without a choice.
    fn close_needed(&mut self) {
        let problem = self.problem;
        while let Some(&term) = self.needed.get(self.closed) {
            self.closed += 1;
            self.work += 1;
            match (problem.formula.node(term), term.is_positive()) {
                (Node::And(operands), true) => operands.iter().for_each(|&part| self.need(part)),
                (Node::Box(_, operand), true) if problem.logic.is_reflexive() => self.need(operand),
                _ => {}
            }
        }
    }

    /// The operand of a true disjunction that adds the least to what is needed.
    #[inline]
    fn best_operand(&self, negated_operands: &[Term]) -> Term {
        let mut best = (u8::MAX, 0.0, Term::FALSE);
        for operand in negated_operands.iter().map(|&negated| !negated) {
            let cost = self.problem.cost(operand);
            let rank = match (self.value(operand), cost == 0.0) {
                (Value::False, _) => continue,
                (Value::True, _) if self.is_needed[operand.index()] => return operand,
                (Value::True, true) => 0,
                (Value::Open, true) => 1,
                (Value::True, false) => 2,
                (Value::Open, false) => 3,
            };
            if (rank, cost) < (best.0, best.1) {
                best = (rank, cost, operand);
            }
        }
        assert!(best.0 != u8::MAX, "propagation finds every false disjunction");
        best.2
    }
}
