//! A command with no scope.

use hashbrown::{HashMap, HashSet};
use ketupa_dag::Budget;
use ketupa_dag::relation::{Op, TermId, Terms};

use crate::Command;
use crate::error::Result;
use crate::translate::{self, Mode, Order, Translation, symbols};
use crate::typed::Typed;

/// Assertions that have a model if the command has an instance in some scope.
///
/// A refutation therefore holds for every scope whose integers are at least as wide as the
/// command's. A model stands for an instance only if the command uses no integers or sizes.
#[derive(Debug)]
pub struct Unbounded {
    terms: Terms,
    assertions: Vec<TermId>,
    attempts: Vec<Vec<TermId>>,
}

impl Unbounded {
    pub(crate) fn new(typed: &Typed, command: &Command, budget: &Budget) -> Result<Self> {
        let width = command.scopes.width();
        let mut out = translate::translate(typed, command, Mode::Unbounded, width, budget)?;
        let stated = [&out.facts[..], &[out.goal]].concat();
        let declared = typed.declared_sigs().map(|(sig, _)| &out.sigs[sig.index()]);
        let declared = declared.chain(out.fields.iter().flatten());
        let orders = out.orders.iter().map(|order| order.less);
        let declared: Vec<_> = declared.map(|relation| relation.term).chain(orders).collect();

        let assertions = out.with_axioms(&stated, &declared);
        let mut attempts = vec![out.with_axioms(&[out.goal], &[]), out.with_axioms(&stated, &[])];
        for hypothesis in out.induction_hypotheses() {
            attempts.push(out.with_axioms(&[&stated[..], &[hypothesis]].concat(), &[]));
        }
        attempts.push(assertions.clone());
        let mut seen = HashSet::new();
        attempts.retain(|attempt| seen.insert(attempt.clone()));
        Ok(Self { terms: out.terms, assertions, attempts })
    }

    /// The table that holds the assertions.
    pub fn terms(&self) -> &Terms {
        &self.terms
    }

    /// The declarations, then the facts, then the predicate or the negated assertion.
    pub fn assertions(&self) -> &[TermId] {
        &self.assertions
    }

    /// Problems of which any one's refutation refutes the assertions, smallest first: the goal
    /// without the facts, the facts without unused declarations, those with an induction hypothesis
    /// over an order, and the assertions themselves.
    pub fn attempts(&self) -> &[Vec<TermId>] {
        &self.attempts
    }
}

impl Translation {
    /// Some formulas, after the axioms on the symbols that they or `also` mention, directly or not.
    fn with_axioms(&mut self, formulas: &[TermId], also: &[TermId]) -> Vec<TermId> {
        let (mut mentioned, mut kept) = (HashSet::new(), vec![false; self.axioms.len()]);
        let mut added = [formulas, also].concat();
        while !added.is_empty() {
            mentioned.extend(symbols(&self.terms, &std::mem::take(&mut added)));
            for (axiom, kept) in self.axioms.iter().zip(&mut kept).filter(|(_, kept)| !**kept) {
                *kept = axiom.about.iter().all(|symbol| mentioned.contains(symbol));
                added.extend(kept.then_some(axiom.formula));
            }
        }
        let axioms = self.axioms.iter().zip(kept).filter(|(_, kept)| *kept);
        let axioms: Vec<_> = axioms.map(|(axiom, _)| axiom.formula).collect();
        self.conjuncts(&[&axioms, formulas].concat())
    }

    /// For each ordered signature, that the goal cannot be met one step before its first witness in
    /// that signature. Orders are finite, so if the goal can be met, then also at such a point.
    fn induction_hypotheses(&mut self) -> Vec<TermId> {
        // The axioms of a sum may mention the witnesses, which then cannot be chosen afresh.
        if !self.integers.sums.is_empty() {
            return Vec::new();
        }
        let is_constant = |&atom: &TermId| matches!(self.terms.op(atom), Op::Apply(_));
        let scalars = self.witnesses.iter().filter_map(|witness| self.atoms(witness.1.term));
        let elsewhere = self.axioms.iter().map(|axiom| axiom.formula).chain(self.facts.clone());
        let elsewhere = self.terms.subterms(&elsewhere.collect::<Vec<_>>());
        let declared =
            self.terms.subterms(&self.sigs.iter().map(|sig| sig.term).collect::<Vec<_>>());
        let mut chosen: Vec<TermId> = scalars.flatten().copied().filter(is_constant).collect();
        chosen.retain(|atom| {
            self.terms.operands(*atom).is_empty()
                && !elsewhere.contains(atom)
                && !declared.contains(atom)
        });
        chosen.sort();
        chosen.dedup();

        let mut hypotheses = Vec::new();
        for order in self.orders.clone() {
            let is_in_order =
                |witness: &&(String, translate::Relation)| witness.1.covers == order.first.covers;
            let mut ordered = self.witnesses.iter().filter(is_in_order);
            let point = ordered
                .find_map(|w| chosen.iter().position(|&c| self.atoms(w.1.term) == Some(&[c])));
            hypotheses.extend(point.and_then(|at| self.hypothesis(&chosen, at, &order)));
        }
        hypotheses
    }

    /// That `chosen[at]` is first in its order, or follows an atom at which no choice of the other
    /// witnesses meets the goal.
    fn hypothesis(&mut self, chosen: &[TermId], at: usize, order: &Order) -> Option<TermId> {
        let mut others: Vec<_> =
            chosen.iter().map(|_| self.terms.variable("other", self.atom)).collect();
        let before = self.terms.constant("before", self.atom);
        others[at] = before;
        let mut images: HashMap<_, _> =
            chosen.iter().copied().zip(others.iter().copied()).collect();
        others.remove(at);
        for term in self.terms.subterms(&[self.goal]) {
            if !images.contains_key(&term) {
                let operands: Vec<_> =
                    self.terms.operands(term).iter().map(|part| images[part]).collect();
                images.insert(term, self.terms.make(self.terms.op(term), &operands).ok()?);
            }
        }
        let met = self.exists(&others, TermId::TRUE, images[&self.goal]);
        let step = [self.member(&[before, chosen[at]], order.next.term), self.not(met)];
        let cases = [self.member(&[chosen[at]], order.first.term), self.and(&step)];
        Some(self.or(&cases))
    }
}
