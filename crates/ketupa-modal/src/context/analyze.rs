//! Conflict analysis: first-UIP learning, and cores.

use ketupa_normalize::modal::Term;

use super::{Context, Reason};

/// How far minimisation follows reasons. It bounds the recursion.
const DEEPEST_REASON: usize = 24;

impl Context<'_> {
    /// Learns from the clause in `conflict` and jumps back. Fails if the request alone is to blame.
    pub(super) fn learn(&mut self) -> bool {
        let mut falsified = std::mem::take(&mut self.conflict);
        let level = falsified.iter().map(|&term| self.level(term)).max().unwrap_or(0);
        if level <= self.base {
            self.core.clear();
            self.trace_core(falsified);
            // The level was left half propagated.
            self.backtrack(level.saturating_sub(1));
            return false;
        }
        self.backtrack(level);

        let mut learnt = vec![Term::FALSE];
        let (mut open, mut at) = (0, self.trail.len());
        learnt[0] = loop {
            self.work += falsified.len() as u64;
            for term in falsified.drain(..) {
                let term = self.outermost(term);
                if self.level(term) == 0 || !self.mark(term) {
                    continue;
                }
                if self.level(term) > self.base {
                    self.order.bump(term);
                }
                if self.level(term) == level { open += 1 } else { learnt.push(term) }
            }
            at = self.trail[..at].iter().rposition(|term| self.seen[term.node()]).unwrap_or(0);
            open -= 1;
            if open == 0 {
                break !self.trail[at];
            }
            self.push_reason(self.trail[at], &mut falsified);
        };
        self.order.decay();

        falsified.push(learnt[0]);
        for &term in &learnt[1..] {
            if !self.is_implied(!term, DEEPEST_REASON) {
                falsified.push(term);
            }
        }
        self.unmark();
        self.conflict = falsified;
        self.assert_learnt();
        true
    }

    fn assert_learnt(&mut self) {
        self.choose_watches();
        let mut levels: Vec<usize> = self.conflict.iter().map(|&term| self.level(term)).collect();
        self.backtrack(levels.get(1).copied().unwrap_or(0));
        levels.sort_unstable();
        levels.dedup();
        let reason = match self.conflict.len() {
            1 => Reason::Chosen,
            _ => Reason::Clause(self.clauses.add(&self.conflict, levels.len() as u32)),
        };
        self.assign(self.conflict[0], reason);
        self.conflict.clear();
    }

    /// Replaces a negated disjunction of the request by the conjunction that holds it. A learnt clause
    /// would otherwise name each of the many clauses that it came from.
    #[inline]
    fn outermost(&self, falsified: Term) -> Term {
        match self.assignments[falsified.node()].reason {
            Reason::Term(premise)
                if self.level(falsified) <= self.base
                    && self.problem.is_disjunction(!falsified) =>
            {
                !premise
            }
            _ => falsified,
        }
    }

    /// Appends the false terms that made `term` true.
    fn push_reason(&mut self, term: Term, out: &mut Vec<Term>) {
        match self.assignments[term.node()].reason {
            Reason::Chosen => {}
            Reason::Term(premise) => out.push(!premise),
            Reason::Clause(clause) => {
                self.clauses.touch(clause);
                out.extend(self.clauses.terms(clause).iter().filter(|&&other| other != term));
            }
        }
    }

    /// Whether a true term follows from the marked ones. Those that do are marked as well.
    fn is_implied(&mut self, term: Term, depth: usize) -> bool {
        let follows = |this: &mut Self, premise: Term| {
            this.level(premise) == 0
                || this.seen[premise.node()]
                || (depth > 0 && this.is_implied(premise, depth - 1) && this.mark(premise))
        };
        self.work += 1;
        match self.assignments[term.node()].reason {
            Reason::Chosen => false,
            Reason::Term(premise) => follows(self, premise),
            Reason::Clause(clause) => (0..self.clauses.terms(clause).len()).all(|at| {
                let other = self.clauses.terms(clause)[at];
                other == term || follows(self, !other)
            }),
        }
    }

    /// Finds the core when a term of the request is false before it is assumed.
    pub(super) fn explain_refuted(&mut self, term: Term) {
        self.core.clear();
        self.core.push(term);
        self.trace_core(vec![term]);
        self.backtrack(self.levels.len() - 1);
    }

    /// Adds to the core the terms of the request that made these terms false.
    fn trace_core(&mut self, mut falsified: Vec<Term>) {
        while let Some(term) = falsified.pop() {
            if self.level(term) > 0 && self.mark(term) {
                if self.assignments[term.node()].reason == Reason::Chosen {
                    self.core.push(!term);
                }
                self.push_reason(!term, &mut falsified);
            }
        }
        self.unmark();
    }

    /// Marks a term's node, and says whether it was unmarked.
    #[inline]
    fn mark(&mut self, term: Term) -> bool {
        let is_new = !std::mem::replace(&mut self.seen[term.node()], true);
        if is_new {
            self.visited.push(term);
        }
        is_new
    }

    fn unmark(&mut self) {
        self.visited.drain(..).for_each(|term| self.seen[term.node()] = false);
    }
}
