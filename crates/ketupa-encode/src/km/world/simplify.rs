//! On-the-fly constraint propagation and pure-literal reduction.

use ketupa_dag::Lit;
use ketupa_normalize::modal::Node;

use super::{Clause, Guard, Occurrence, WorldClauses};

impl WorldClauses<'_> {
    /// Applies a clause with `open` literals left in its body, of which `last` is one, if it is a unit
    /// or empty. Says whether that has dealt with the clause.
    #[inline]
    pub(super) fn fire(
        &mut self,
        guards: [Guard; 2],
        head: Option<Lit>,
        open: usize,
        last: Option<Lit>,
    ) -> bool {
        if guards != [None; 2] || open > 1 {
            return false;
        }
        match (head.filter(|&head| !self.is_true(head)), last) {
            (None, None) => self.is_contradictory = true,
            _ if !self.options.propagation => return false,
            (None, Some(literal)) => {
                self.assign(literal);
                self.state(literal).is_demanded = true;
                self.demanded.push(literal);
            }
            (Some(head), None) => self.assign(!head),
            (Some(_), Some(_)) => return false,
        }
        true
    }

    #[inline]
    fn assign(&mut self, literal: Lit) {
        if !std::mem::replace(&mut self.state(literal).is_true, true) {
            self.assigned.push(literal);
        }
    }

    pub(super) fn propagate(&mut self) {
        while let Some(literal) = self.assigned.pop() {
            self.for_each_use(literal, Self::retire);
            self.for_each_use(!literal, |this, clause| {
                this.clauses[clause].open -= 1;
                this.check(clause);
            });
            self.definition(!literal).for_each(|clause| self.retire(clause));
            self.definition(literal).for_each(|clause| self.check(clause));
        }
    }

    #[inline]
    fn for_each_use(&mut self, literal: Lit, mut visit: impl FnMut(&mut Self, usize)) {
        let mut next = self.states[literal.index()].last_occurrence;
        while let Some(at) = next {
            let Occurrence { clause, previous, .. } = self.occurrences[at as usize];
            visit(self, clause as usize);
            next = previous;
        }
    }

    fn definition(&self, literal: Lit) -> impl Iterator<Item = usize> + use<> {
        self.states[literal.index()].definition.clone().map(|clause| clause as usize)
    }

    fn check(&mut self, clause: usize) {
        let Clause { guards, head, ref body, open: 0 | 1, is_live: true } = self.clauses[clause]
        else {
            return;
        };
        let mut literals =
            self.occurrences[body.clone()].iter().map(|occurrence| occurrence.literal);
        let last = literals.find(|&literal| !self.is_true(!literal));
        if last.is_some_and(|literal| self.is_true(literal)) || self.fire(guards, head, 1, last) {
            self.retire(clause);
        }
    }

    /// Drops a clause that is satisfied, or that defines what nothing uses.
    fn retire(&mut self, clause: usize) {
        let clause = &mut self.clauses[clause];
        if !std::mem::replace(&mut clause.is_live, false) {
            return;
        }
        for occurrence in &self.occurrences[clause.body.clone()] {
            let uses = &mut self.states[occurrence.literal.index()].uses;
            *uses -= 1;
            self.changed.extend((*uses == 0).then_some(occurrence.literal));
        }
        if let Some(head) = clause.head {
            self.states[head.index()].unsatisfied -= 1;
            self.changed.push(head);
        }
    }

    /// Drops unused definitions and makes pure literals true, once all the world's clauses are known.
    pub(super) fn reduce(&mut self) {
        if self.options.pure_literals {
            self.changed.clone_from(&self.touched);
        }
        loop {
            while let Some(literal) = self.changed.pop() {
                if !self.is_open(literal) {
                    continue;
                }
                if self.states[literal.index()].uses == 0 {
                    self.definition(literal).for_each(|clause| self.retire(clause));
                }
                // A box or diamond also occurs in the clauses of the successors, which are yet to come.
                if !matches!(self.formula.node(self.term(literal)), Node::Box(..)) {
                    self.assign_if_pure(literal);
                    self.assign_if_pure(!literal);
                }
            }
            self.assign_idle_boxes();
            if self.changed.is_empty() {
                return;
            }
        }
    }

    fn assign_if_pure(&mut self, literal: Lit) {
        let (own, opposite) = (&self.states[literal.index()], &self.states[(!literal).index()]);
        let is_pure = own.uses > 0 && own.unsatisfied == 0 && opposite.uses == 0;
        if is_pure && self.options.pure_literals && self.is_open(literal) {
            self.assign(literal);
            self.propagate();
        }
    }

    /// A box with no diamond beside it has no clause in a successor, so it may be pure.
    fn assign_idle_boxes(&mut self) {
        let (mut boxes, mut busy) = (Vec::new(), Vec::new());
        for &literal in &self.touched {
            let term = self.term(literal);
            match self.formula.node(term) {
                Node::Box(role, _) if self.is_wanted(literal) && !term.is_positive() => {
                    busy.push(role)
                }
                Node::Box(role, _) if self.is_wanted(literal) && self.is_open(literal) => {
                    boxes.push((role, literal))
                }
                _ => {}
            }
        }
        busy.sort_unstable();
        for (role, literal) in boxes {
            if busy.binary_search(&role).is_err() {
                self.assign_if_pure(literal);
            }
        }
    }
}
