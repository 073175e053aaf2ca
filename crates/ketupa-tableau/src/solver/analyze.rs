//! Learning from conflicts, and tracing literals back to assumptions.

use ketupa_dag::Lit;

use super::{Core, Reason, Solver};

/// A longer jump back would undo the choices of many unrelated individuals, so it goes one level.
const LONGEST_JUMP: usize = 64;

impl Solver {
    /// The false literals that forced a variable's value, or `None` if it was chosen.
    #[inline]
    pub(crate) fn antecedents(&self, literal: Lit) -> Option<impl Iterator<Item = Lit>> {
        let literals = match &self.assignments[literal.var().index()].reason {
            Reason::Chosen => return None,
            Reason::Binary(condition) => std::slice::from_ref(condition),
            Reason::Clause(clause) => self.literals(*clause),
        };
        let matters = move |other: &Lit| other.var() != literal.var() && self.level_of(*other) > 0;
        Some(literals.iter().copied().filter(matters))
    }

    /// Learns from a conflict and jumps back, or fails if the lowest `assumed` levels cause it.
    pub(super) fn resolve(&mut self, conflict: Vec<Lit>, assumed: usize) -> Result<(), Core> {
        self.conflicts += 1;
        self.recent_conflicts += 1;
        let (conflict, level) = self.lower(conflict);
        if level <= assumed {
            let core = self.assumptions_behind(&conflict);
            self.is_refuted |= level == 0;
            self.calm();
            self.backtrack(level.saturating_sub(1));
            return Err(core);
        }
        self.backtrack(level);
        let mut learned = self.first_cut(&conflict);
        if let Some(latest) = (1..learned.len()).max_by_key(|&at| self.level_of(learned[at])) {
            learned.swap(1, latest);
        }
        let asserting = learned.get(1).map_or(0, |&literal| self.level_of(literal));
        self.backtrack(if level - asserting > LONGEST_JUMP { level - 1 } else { asserting });
        if learned.len() == 1 {
            self.add(&learned);
        } else {
            let clause = self.watch(&learned);
            self.assign(learned[0], Reason::Clause(clause));
        }
        Ok(())
    }

    /// Replaces false literals by their causes until the highest of them depends on the choice of
    /// its own level, and returns that level. One that was derived late stands above its causes.
    pub(super) fn lower(&mut self, mut falsified: Vec<Lit>) -> (Vec<Lit>, usize) {
        loop {
            let level = falsified.iter().map(|&literal| self.level_of(literal)).max().unwrap_or(0);
            let (mut stack, mut visited, mut causes) = (falsified.clone(), Vec::new(), Vec::new());
            let mut is_real = level == 0;
            while !is_real && let Some(literal) = stack.pop() {
                if !std::mem::replace(&mut self.seen[literal.var().index()], true) {
                    visited.push(literal.var());
                    match self.antecedents(literal) {
                        _ if self.level_of(literal) < level => causes.push(literal),
                        Some(all) => stack.extend(all),
                        None => is_real = true,
                    }
                }
            }
            visited.iter().for_each(|variable| self.seen[variable.index()] = false);
            if is_real {
                return (falsified, level);
            }
            falsified = causes;
        }
    }

    /// The clause of the first unique implication point, which is its first literal.
    fn first_cut(&mut self, conflict: &[Lit]) -> Vec<Lit> {
        self.age_activities();
        let mut frontier: Vec<Lit> =
            conflict.iter().copied().filter(|&l| self.level_of(l) > 0).collect();
        let (mut earlier, mut unresolved, mut position) = (Vec::new(), 0, self.trail.len());
        let point = loop {
            for literal in frontier.drain(..) {
                if !std::mem::replace(&mut self.seen[literal.var().index()], true) {
                    self.activity[literal.var().index()] += self.bump;
                    if self.level_of(literal) == self.level() {
                        unresolved += 1;
                    } else {
                        earlier.push(literal);
                    }
                }
            }
            position -= 1;
            while !std::mem::take(&mut self.seen[self.trail[position].var().index()]) {
                position -= 1;
            }
            unresolved -= 1;
            if unresolved == 0 {
                break self.trail[position];
            }
            frontier.extend(self.antecedents(self.trail[position]).into_iter().flatten());
        };
        let is_needed = |&literal: &Lit| {
            self.antecedents(literal).is_none_or(|mut all| all.any(|l| !self.seen[l.var().index()]))
        };
        let learned =
            [!point].into_iter().chain(earlier.iter().copied().filter(is_needed)).collect();
        earlier.iter().for_each(|literal| self.seen[literal.var().index()] = false);
        learned
    }

    fn age_activities(&mut self) {
        self.bump = self.bump.max(1.0) * 1.05;
        if self.bump > 1e30 {
            self.activity.iter_mut().for_each(|activity| *activity *= 1e-30);
            self.bump = 1.0;
        }
    }

    /// The assumptions that make these literals false.
    pub(super) fn assumptions_behind(&mut self, falsified: &[Lit]) -> Core {
        let mut stack: Vec<Lit> =
            falsified.iter().copied().filter(|&l| self.level_of(l) > 0).collect();
        let (mut core, mut visited) = (Core::new(), Vec::new());
        while let Some(literal) = stack.pop() {
            if !std::mem::replace(&mut self.seen[literal.var().index()], true) {
                visited.push(literal.var());
                match self.antecedents(literal) {
                    Some(all) => stack.extend(all),
                    None => core.push(!literal),
                }
            }
        }
        visited.iter().for_each(|variable| self.seen[variable.index()] = false);
        core
    }
}
