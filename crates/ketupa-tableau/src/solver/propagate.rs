//! Unit propagation: forwards for Horn clauses, and in every direction for the others.

use ketupa_dag::Lit;

use super::{ClauseRef, Reason, Solver, Watch};

/// The literals of a clause that is false.
type Conflict = Vec<Lit>;

impl Solver {
    pub(super) fn propagate(&mut self) -> Result<(), Conflict> {
        while let Some(clause) = self.unexamined.pop() {
            self.examine(clause)?;
        }
        while let Some(&literal) = self.trail.get(self.propagated) {
            self.propagated += 1;
            if literal.is_positive() {
                self.follow_implications(literal)?;
                if !self.triggers[literal.var().index()].is_empty() {
                    self.follow_triggers(literal)?;
                }
            }
            if !self.watches[(!literal).index()].is_empty() {
                self.follow_watches(!literal)?;
            }
        }
        Ok(())
    }

    /// Applies a clause whose body may have become true before the clause was there to notice.
    fn examine(&mut self, clause: ClauseRef) -> Result<(), Conflict> {
        let literals = self.literals(clause);
        if literals.len() > 1 && literals.iter().any(|&l| !l.is_positive() && !self.is_true(!l)) {
            return Ok(());
        }
        if !self.levels.is_empty() {
            self.late.push((self.level(), clause));
        }
        self.fire(clause)
    }

    /// Acts on a clause whose body is true.
    fn fire(&mut self, clause: ClauseRef) -> Result<(), Conflict> {
        let (mut options, mut last) = (0, None);
        for &literal in self.literals(clause) {
            if self.is_true(literal) {
                return Ok(());
            } else if !self.is_true(!literal) {
                (options, last) = (options + 1, Some(literal));
            }
        }
        match last {
            None => return Err(self.literals(clause).to_vec()),
            Some(literal) if options == 1 => self.assign(literal, Reason::Clause(clause)),
            Some(_) => {
                let older = self.newest_open.replace(self.open.len() as u32);
                self.open.push((clause, older));
            }
        }
        Ok(())
    }

    #[inline]
    fn follow_implications(&mut self, condition: Lit) -> Result<(), Conflict> {
        for at in 0..self.implied[condition.var().index()].len() {
            let conclusion = self.implied[condition.var().index()][at].positive();
            if !self.is_true(conclusion) {
                if self.is_true(!conclusion) {
                    return Err(vec![!condition, conclusion]);
                }
                self.assign(conclusion, Reason::Binary(!condition));
            }
        }
        Ok(())
    }

    /// Hands each waiting clause on to a part of its body that is not true, or else fires it.
    fn follow_triggers(&mut self, condition: Lit) -> Result<(), Conflict> {
        let mut waiting = std::mem::take(&mut self.triggers[condition.var().index()]);
        let mut outcome = Ok(());
        waiting.retain(|&clause| {
            if outcome.is_err() {
                return true;
            }
            let mut body =
                self.literals(clause).iter().take_while(|literal| !literal.is_positive());
            match body.find(|&&literal| !self.is_true(!literal)).copied() {
                Some(missing) => {
                    self.triggers[missing.var().index()].push(clause);
                    false
                }
                None => {
                    outcome = self.fire(clause);
                    true
                }
            }
        });
        self.triggers[condition.var().index()] = waiting;
        outcome
    }

    fn follow_watches(&mut self, falsified: Lit) -> Result<(), Conflict> {
        let mut watching = std::mem::take(&mut self.watches[falsified.index()]);
        let mut outcome = Ok(());
        watching.retain_mut(|watch| {
            if outcome.is_err() || self.is_true(watch.blocker) {
                return true;
            }
            let (clause, start) = (watch.clause, watch.clause.0 as usize + 1);
            if self.arena[start] == falsified {
                self.arena.swap(start, start + 1);
            }
            let other = self.arena[start];
            watch.blocker = other;
            if self.is_true(other) {
                return true;
            }
            if let Some(at) = self.literals(clause)[2..].iter().position(|&l| !self.is_true(!l)) {
                self.arena.swap(start + 1, start + 2 + at);
                self.watches[self.arena[start + 1].index()].push(Watch { clause, blocker: other });
                return false;
            }
            if self.is_true(!other) {
                outcome = Err(self.literals(clause).to_vec());
            } else {
                self.assign(other, Reason::Clause(clause));
            }
            true
        });
        self.watches[falsified.index()] = watching;
        outcome
    }
}
