//! Formulas, and witnesses for their existentials.

use ketupa_dag::Lit;
use ketupa_dag::relation::{Op, SortId, TermId};

use super::Result;
use super::circuit::{FALSE, TRUE, constant};
use super::ground::{Binding, Ground, Grounder};

/// An existential inside more universals than this is expanded. A witness for each instance would
/// make the circuit smaller still, but the instances would share less.
const SKOLEM_DEPTH: usize = 1;

fn signed(gate: Lit, truth: bool) -> Lit {
    if truth { gate } else { !gate }
}

impl Grounder<'_> {
    /// A gate that can be made true exactly if the assertions have a model.
    pub(crate) fn assert_all(&mut self, assertions: &[TermId]) -> Result<Lit> {
        let mut pending: Vec<_> = assertions.iter().rev().copied().collect();
        let mut seen = vec![false; self.terms.term_count()];
        while let Some(assertion) = pending.pop() {
            if std::mem::replace(&mut seen[assertion.index()], true) {
                continue;
            }
            if self.terms.op(assertion) == Op::And {
                pending.extend(self.terms.operands(assertion).iter().rev());
                continue;
            }
            self.infer_bound(assertion)?;
            match self.make(assertion, true, 0)? {
                FALSE => return Ok(FALSE),
                gate => self.conditions.push(gate),
            }
        }
        if self.bounds.break_symmetry {
            self.break_symmetry()?;
        }
        Ok(self.circuit.all(self.conditions.drain(..)))
    }

    /// The conjunction of some gates, which are worked out only until one is false.
    fn every<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut gate: impl FnMut(&mut Self, T) -> Result<Lit>,
    ) -> Result<Lit> {
        let mut gates = Vec::new();
        for item in items {
            match gate(self, item)? {
                FALSE => return Ok(FALSE),
                gate => gates.push(gate),
            }
        }
        Ok(self.circuit.all(gates))
    }

    /// A gate that implies that a formula has this truth value, and that the choice of witnesses can
    /// make true whenever it has. `depth` counts the universals around it.
    fn make(&mut self, term: TermId, truth: bool, depth: usize) -> Result<Lit> {
        if depth > SKOLEM_DEPTH || !self.shape.has_witness[term.index()][usize::from(truth)] {
            return Ok(signed(self.formula(term)?, truth));
        }
        let work = |this: &mut Self| {
            let gate = match (this.terms.op(term), truth) {
                (Op::Exists, true) | (Op::Forall, false) => this.witness(term, 0, truth, depth)?,
                (op, _) => {
                    let depth = depth + usize::from(op.body_count().is_some());
                    let part = |this: &mut Self, part, same: bool| {
                        Ok(signed(this.make(part, truth == same, depth)?, truth == same))
                    };
                    signed(this.connective(term, part)?, truth)
                }
            };
            Ok(Ground::Truth(gate))
        };
        Ok(self.remember(term, Some(truth), work)?.truth())
    }

    /// Lets the solver pick the values of a binder's variables, from the `first` on.
    fn witness(&mut self, binder: TermId, first: usize, truth: bool, depth: usize) -> Result<Lit> {
        let (variables, body) = self.terms.split_binder(binder);
        let Some(&variable) = variables.get(first) else { return self.make(body[0], truth, depth) };
        let binding = match self.candidates(binder, first)?[..] {
            [] => return Ok(FALSE),
            [only] => Binding::Value(only),
            ref several => {
                let choice = self.choice(several);
                self.choices.push(choice);
                Binding::Choice(self.choices.len() - 1)
            }
        };
        self.with(variable, binding, |this| this.witness(binder, first + 1, truth, depth))
    }

    /// A connective or quantifier. `part` grounds an operand, and is told whether that has the same
    /// polarity as the whole.
    fn connective(
        &mut self,
        term: TermId,
        part: impl Fn(&mut Self, TermId, bool) -> Result<Lit>,
    ) -> Result<Lit> {
        let (op, operands) = (self.terms.op(term), self.terms.split_binder(term).1);
        // A disjunction is a negated conjunction of negations.
        let sign = matches!(op, Op::And | Op::Forall);
        let conjunct = |this: &mut Self, operand| Ok(signed(part(this, operand, true)?, sign));
        Ok(match op {
            Op::Not => !part(self, operands[0], false)?,
            Op::And | Op::Or => signed(self.every(operands.iter().copied(), conjunct)?, sign),
            Op::Implies => match part(self, operands[0], false)? {
                FALSE => TRUE,
                premise => {
                    let conclusion = part(self, operands[1], true)?;
                    self.circuit.or(!premise, conclusion)
                }
            },
            Op::Ite => match self.formula(operands[0])? {
                TRUE => part(self, operands[1], true)?,
                FALSE => part(self, operands[2], true)?,
                condition => {
                    let cases = [part(self, operands[1], true)?, part(self, operands[2], true)?];
                    self.circuit.choose(condition, cases[0], cases[1])
                }
            },
            _ => {
                let mut gates = Vec::new();
                self.for_each(term, 0, &mut |this| {
                    if gates.last() != Some(&FALSE) {
                        gates.extend(
                            Some(conjunct(this, operands[0])?).filter(|&gate| gate != TRUE),
                        );
                    }
                    Ok(())
                })?;
                signed(self.circuit.all(gates), sign)
            }
        })
    }

    /// The gate that is true exactly if a formula is.
    pub(crate) fn formula(&mut self, term: TermId) -> Result<Lit> {
        Ok(self.ground(term)?.truth())
    }

    pub(crate) fn ground_formula(&mut self, term: TermId) -> Result<Lit> {
        match (self.terms.op(term), self.terms.operands(term)) {
            (Op::Bool(truth), _) => Ok(constant(truth)),
            (Op::Equal, &[a, b]) => self.equal(a, b),
            (Op::Distinct, operands) => {
                let pairs = (0..operands.len()).flat_map(|a| (0..a).map(move |b| (a, b)));
                self.every(pairs, |this, (a, b)| Ok(!this.equal(operands[a], operands[b])?))
            }
            (op @ (Op::Less | Op::LessEqual), &[a, b]) => {
                let (a, b) = (self.number(a)?, self.number(b)?);
                let (a, b) = if op == Op::Less { (b, a) } else { (a, b) };
                Ok(signed(self.circuit.at_most(&a, &b)?, op == Op::LessEqual))
            }
            (Op::Member | Op::Subset, &[a, b]) => {
                let (a, b) = (self.matrix(a)?, self.matrix(b)?);
                self.circuit.subset(&a, &b)
            }
            _ => self.connective(term, |this, part, _| this.formula(part)),
        }
    }

    fn equal(&mut self, a: TermId, b: TermId) -> Result<Lit> {
        match self.terms.sort_of(a) {
            SortId::BOOL => {
                let (a, b) = (self.formula(a)?, self.formula(b)?);
                Ok(self.circuit.same(a, b))
            }
            SortId::INT => {
                let (a, b) = (self.number(a)?, self.number(b)?);
                self.circuit.equal(&a, &b)
            }
            _ => {
                let (a, b) = (self.matrix(a)?, self.matrix(b)?);
                let both = [self.circuit.subset(&a, &b)?, self.circuit.subset(&b, &a)?];
                Ok(self.circuit.all(both))
            }
        }
    }
}
