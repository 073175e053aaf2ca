//! Choices. The newest disjunction goes first, so that the choices of one conflict stay close.

use ketupa_dag::{Lit, Var};

use super::{ClauseRef, Solver};

/// After this many conflicts without a model, choices follow the conflicts instead of the clauses.
const PATIENCE: u64 = 32;
/// How many literals of the newest disjunctions a choice then compares.
const WINDOW: usize = 3072;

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
        self.next_open().is_some() || !self.doubted.is_empty()
    }

    /// Lets choices follow the clauses again, because the conflicts so far were of other matters.
    pub(crate) fn calm(&mut self) {
        self.recent_conflicts = 0;
    }

    /// Chooses a literal, unless it is assigned.
    pub(crate) fn try_choice(&mut self, literal: Lit) -> bool {
        let is_free = !self.is_true(literal) && !self.is_true(!literal);
        if is_free {
            self.open_level();
            self.assume(literal);
        }
        is_free
    }

    /// Has each variable tried once as false, before the disjunctions that are open now.
    pub(crate) fn doubt(&mut self, variables: Vec<Var>) {
        (self.doubted, self.open_before_doubts) = (variables, self.open.len());
    }

    /// Satisfies one open disjunction by a choice, or returns false if the assignment is a model.
    pub(crate) fn decide(&mut self) -> bool {
        let next = self.next_open();
        if self.newest_open.is_none_or(|at| (at as usize) < self.open_before_doubts) {
            while let Some(variable) = self.doubted.pop() {
                if self.try_choice(variable.negative()) {
                    return true;
                }
            }
        }
        let Some(clause) = next else {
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
        let mut scanned = 0;
        let window = std::iter::successors(entry(self.newest_open), |open| entry(open.1))
            .take_while(|open| {
                let has_room = scanned < WINDOW;
                scanned += self.literals(open.0).len();
                has_room
            });
        let options =
            window.filter(|open| !self.is_satisfied(open.0)).flat_map(|open| self.options(open.0));
        let activity = |option: &Lit| self.activity[option.var().index()];
        options.min_by(|a, b| activity(b).total_cmp(&activity(a)))
    }
}
