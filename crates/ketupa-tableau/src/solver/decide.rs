//! Choices. The newest disjunction goes first, so that the choices of one conflict stay close.

use ketupa_dag::{Lit, Var};

use super::{ClauseRef, Solver};

/// After this many conflicts without a model, choices follow the conflicts instead of the clauses.
const PATIENCE: u64 = 32;
/// How many disjunctions a choice then compares.
const WINDOW: usize = 1024;

impl Solver {
    fn is_satisfied(&self, clause: ClauseRef) -> bool {
        self.literals(clause).iter().any(|&literal| self.is_true(literal))
    }

    fn options(&self, clause: ClauseRef) -> impl Iterator<Item = Lit> {
        self.literals(clause).iter().copied().filter(|&literal| !self.is_true(!literal))
    }

    fn next_open(&mut self) -> Option<ClauseRef> {
        loop {
            let (clause, older) = self.open[self.newest_open? as usize];
            if !self.is_satisfied(clause) {
                return Some(clause);
            }
            self.newest_open = older;
        }
    }

    /// Whether the assignment is not yet a model.
    pub(crate) fn has_open_choice(&mut self) -> bool {
        self.next_open().is_some()
    }

    /// Lets choices follow the clauses again, because the conflicts so far were of other matters.
    pub(crate) fn calm(&mut self) {
        self.recent_conflicts = 0;
    }

    /// Chooses a variable, unless it is assigned.
    pub(crate) fn try_choice(&mut self, variable: Var) -> bool {
        let is_free = !self.is_true(variable.positive()) && !self.is_true(variable.negative());
        if is_free {
            self.open_level();
            self.assume(variable.positive());
        }
        is_free
    }

    /// Satisfies one open disjunction by a choice, or returns false if the assignment is a model.
    pub(crate) fn decide(&mut self) -> bool {
        let Some(clause) = self.next_open() else {
            self.calm();
            return false;
        };
        let choice = if self.recent_conflicts > PATIENCE {
            self.most_active()
        } else {
            let preferred =
                self.options(clause).find(|option| self.preferred[option.var().index()]);
            preferred.or_else(|| self.options(clause).next())
        };
        match choice {
            Some(literal) => {
                self.open_level();
                self.assume(literal);
            }
            None => self.unexamined.push(clause),
        }
        true
    }

    fn most_active(&self) -> Option<Lit> {
        let entry = |at: Option<u32>| at.map(|at| self.open[at as usize]);
        let window =
            std::iter::successors(entry(self.newest_open), |open| entry(open.1)).take(WINDOW);
        let options =
            window.filter(|open| !self.is_satisfied(open.0)).flat_map(|open| self.options(open.0));
        let activity = |option: &Lit| self.activity[option.var().index()];
        options.min_by(|a, b| activity(b).total_cmp(&activity(a)))
    }
}
