//! Unit propagation: down the formula's own edges, and through watched clauses.

use ketupa_normalize::modal::{Node, Term};

use super::clauses::{ClauseId, Watch};
use super::{Context, Reason, Value};

/// A lemma may have cost a whole subtree, so a short one is kept for good.
fn lemma_glue(length: usize) -> u32 {
    if length <= 6 { 0 } else { length as u32 }
}

impl Context<'_> {
    /// Propagates to a fixpoint, or fails and leaves a clause in `conflict`.
    pub(super) fn propagate(&mut self) -> bool {
        while let Some(&term) = self.trail.get(self.propagated) {
            self.propagated += 1;
            self.work += 1;
            let is_watched =
                self.clauses.watches.get((!term).index()).is_some_and(|list| !list.is_empty());
            if (is_watched && !self.visit_watches(!term)) || !self.expand(term) {
                return false;
            }
        }
        true
    }

    /// Draws what a true term says about its own world.
    ///
    /// ```text
    /// φ ∧ ψ     ◇φ     □φ   if reflexive
    /// ─────     ──     ──
    ///  φ, ψ     ◇⊤     φ
    /// ```
    ///
    /// Nothing flows up to a conjunction from its operands. An atom may have parents at every modal
    /// depth, nearly all of no concern to this world, and conflicts teach the few that matter.
    #[inline]
    fn expand(&mut self, term: Term) -> bool {
        let problem = self.problem;
        match (problem.formula.node(term), term.is_positive()) {
            (Node::And(operands), true) => operands.iter().all(|&part| self.imply(term, part)),
            (Node::And(operands), false) => {
                self.is_loaded[term.node()] || self.load(term, operands)
            }
            (Node::Box(_, operand), true) if problem.logic.is_reflexive() => {
                self.imply(term, operand)
            }
            (Node::Box(..), false) => self.imply(term, problem.has_successor(term)),
            _ => true,
        }
    }

    #[inline]
    fn imply(&mut self, premise: Term, conclusion: Term) -> bool {
        match self.value(conclusion) {
            Value::True => {}
            Value::Open => self.assign(conclusion, Reason::Term(premise)),
            Value::False => self.conflict.extend([!premise, conclusion]),
        }
        self.conflict.is_empty()
    }

    /// Adds the clause of a disjunction, the first time that it is true.
    fn load(&mut self, disjunction: Term, negated_operands: &[Term]) -> bool {
        self.is_loaded[disjunction.node()] = true;
        self.conflict.push(!disjunction);
        self.conflict.extend(negated_operands.iter().map(|&negated| !negated));
        self.choose_watches();
        let clause = self.clauses.add(&self.conflict, 0);
        match (self.value(self.conflict[0]), self.value(self.conflict[1])) {
            (Value::False, _) => return false,
            (Value::Open, Value::False) => self.assign(self.conflict[0], Reason::Clause(clause)),
            _ => {}
        }
        self.conflict.clear();
        true
    }

    /// Moves to the front of `conflict` the two terms that are not false, or were the last to turn so.
    pub(super) fn choose_watches(&mut self) {
        for place in 0..self.conflict.len().min(2) {
            let lateness = |&at: &usize| match self.value(self.conflict[at]) {
                Value::False => self.level(self.conflict[at]),
                _ => usize::MAX,
            };
            let best = (place..self.conflict.len()).max_by_key(lateness).unwrap_or(place);
            self.conflict.swap(place, best);
        }
    }

    /// Keeps the clause in `conflict`, which comes from outside the clauses, and leaves it to be analysed.
    pub(super) fn watch_conflict(&mut self) {
        self.choose_watches();
        if self.conflict.len() > 1 {
            self.clauses.add(&self.conflict, lemma_glue(self.conflict.len()));
        }
    }

    /// Adds a theorem of the logic, at level 0. Theorems never contradict each other.
    pub(super) fn add_theorem(&mut self, theorem: &[Term]) {
        let open: Vec<_> =
            theorem.iter().copied().filter(|&t| self.value(t) != Value::False).collect();
        match open[..] {
            _ if open.iter().any(|&term| self.value(term) == Value::True) => {}
            [only] => self.assign(only, Reason::Chosen),
            _ => _ = self.clauses.add(&open, lemma_glue(open.len())),
        }
    }

    fn visit_watches(&mut self, falsified: Term) -> bool {
        let mut watches = std::mem::take(self.clauses.watches.entry(falsified.index()));
        self.work += watches.len() as u64 / 2;
        let (mut kept, mut next) = (0, 0);
        while let Some(&watch) = watches.get(next) {
            next += 1;
            let stays = match self.value(watch.blocker) {
                Value::True => Some(watch),
                _ => self.visit(watch.clause, falsified),
            };
            if let Some(watch) = stays {
                watches[kept] = watch;
                kept += 1;
            }
            if !self.conflict.is_empty() {
                break;
            }
        }
        watches.drain(kept..next);
        *self.clauses.watches.entry(falsified.index()) = watches;
        self.conflict.is_empty()
    }

    /// Finds a clause another watch, or else applies it and gives the watch that stays.
    #[inline]
    fn visit(&mut self, clause: ClauseId, falsified: Term) -> Option<Watch> {
        let terms = self.clauses.terms_mut(clause);
        let other = if terms[0] == falsified { terms[1] } else { terms[0] };
        let watch = Watch { clause, blocker: other };
        if self.values[other.index()] == Value::True {
            return Some(watch);
        }
        if let Some(at) =
            terms[2..].iter().position(|term| self.values[term.index()] != Value::False)
        {
            let replacement = std::mem::replace(&mut terms[at + 2], falsified);
            (terms[0], terms[1]) = (other, replacement);
            self.clauses.watches.entry(replacement.index()).push(watch);
            return None;
        }
        if self.values[other.index()] == Value::Open {
            self.assign(other, Reason::Clause(clause));
        } else {
            self.conflict.extend_from_slice(terms);
            self.clauses.touch(clause);
        }
        Some(watch)
    }
}
