//! The search loop, and when it restarts, counts and forgets.

use ketupa_dag::{Budget, Stop};

use super::{Context, Outcome, Reason, Request};

/// Conflicts between restarts, before the Luby factor.
const RESTART_UNIT: u64 = 100;

/// Conflicts in one world before the first look for a counting argument.
const FIRST_COUNTING: u64 = 64;

/// Work between two polls of the budget.
const POLL: u64 = 1 << 14;

/// What restarts with each world.
#[derive(Default)]
pub(super) struct Schedule {
    conflicts: u64,
    restarts: u64,
    next_restart: u64,
    next_counting: u64,
}

impl Context<'_> {
    pub(super) fn begin(&mut self, level: usize) {
        self.backtrack(level);
        self.order.begin();
        let (next_restart, next_counting) = (RESTART_UNIT, FIRST_COUNTING);
        self.schedule = Schedule { next_restart, next_counting, ..Schedule::default() };
    }

    pub(super) fn resume(&mut self, request: Request, budget: &Budget) -> Result<Outcome, Stop> {
        self.search(request, u64::MAX, budget)?.ok_or(Stop::Interrupted)
    }

    /// Gives up with `None` after `limit` conflicts.
    pub(super) fn search(
        &mut self,
        request: Request,
        limit: u64,
        budget: &Budget,
    ) -> Result<Option<Outcome>, Stop> {
        self.key = request.key;
        loop {
            if self.work >= self.next_poll {
                budget.check()?;
                self.next_poll = self.work + POLL;
            }
            if !self.conflict.is_empty() || !self.propagate() {
                self.conflicts += 1;
                self.schedule.conflicts += 1;
                if !self.learn() {
                    return Ok(Some(Outcome::Unsat));
                }
            } else if self.levels.len() < self.base {
                let own = std::slice::from_ref(&request.own);
                let terms = if self.levels.is_empty() { request.common } else { own };
                self.open_level();
                if let Some(&refuted) = terms.iter().find(|&&term| !self.assume(term)) {
                    self.conflict.clear();
                    self.explain_refuted(refuted);
                    return Ok(Some(Outcome::Unsat));
                }
            } else if self.schedule.conflicts > limit {
                return Ok(None);
            } else if self.schedule.conflicts >= self.schedule.next_counting {
                self.schedule.next_counting *= 4;
                self.count_pigeons(budget)?;
            } else if self.schedule.conflicts >= self.schedule.next_restart {
                self.schedule.restarts += 1;
                self.schedule.next_restart += RESTART_UNIT * luby(self.schedule.restarts);
                self.backtrack(self.base);
            } else if self.clauses.is_crowded() {
                self.forget_clauses();
            } else if let Some(decision) = self.next_decision() {
                self.open_level();
                self.assign(decision, Reason::Chosen);
            } else {
                return Ok(Some(Outcome::Sat));
            }
        }
    }

    fn forget_clauses(&mut self) {
        let reasons =
            self.trail.iter().filter_map(|term| match self.assignments[term.node()].reason {
                Reason::Clause(clause) => Some(clause),
                _ => None,
            });
        self.clauses.forget_half(reasons);
    }
}

/// 1, 1, 2, 1, 1, 2, 4, …, counted from 1.
fn luby(mut position: u64) -> u64 {
    while !(position + 1).is_power_of_two() {
        position -= (1 << position.ilog2()) - 1;
    }
    position.div_ceil(2)
}
