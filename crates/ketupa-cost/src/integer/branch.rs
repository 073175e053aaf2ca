//! Depth-first branch and bound, which can be paused.

use std::collections::BTreeSet;

use dashu_ratio::RBig;
use ketupa_dag::{Budget, Stop};

use super::simplex::{Range, Simplex};
use super::{ConstraintId, Outcome, System};

struct Split {
    variable: usize,
    before: Range,
    untried: Option<Range>,
}

pub(super) struct Search {
    simplex: Simplex,
    splits: Vec<Split>,
    /// The constraints that closed some branch. The splits cover all integers, so need no mention.
    blamed: BTreeSet<ConstraintId>,
}

impl Search {
    pub(super) fn new(system: &System) -> Self {
        Self { simplex: Simplex::new(system), splits: Vec::new(), blamed: BTreeSet::new() }
    }

    /// Goes on for at most `branches` more branches.
    pub(super) fn run(
        &mut self,
        branches: usize,
        budget: &Budget,
    ) -> Result<Option<Outcome>, Stop> {
        for _ in 0..branches {
            if let Some(conflict) = self.simplex.check(budget)? {
                self.blamed.extend(conflict.iter().map(|entry| entry.0));
                if !self.backtrack() {
                    return Ok(Some(Outcome::Infeasible(self.blamed.iter().copied().collect())));
                }
                continue;
            }
            let values = self.simplex.values();
            match values.iter().position(|value| !value.denominator().is_one()) {
                Some(variable) => self.split(variable),
                None => {
                    return Ok(Some(Outcome::Feasible(values.iter().map(RBig::floor).collect())));
                }
            }
        }
        Ok(None)
    }

    /// Tries the side nearer to zero first, which is the bounded one for a natural variable.
    fn split(&mut self, variable: usize) {
        let value = &self.simplex.values()[variable];
        let before = self.simplex.range(variable).clone();
        let down = Range { upper: Some(value.floor().into()), ..before.clone() };
        let up = Range { lower: Some(value.ceil().into()), ..before.clone() };
        let (first, second) = if *value > RBig::ZERO { (down, up) } else { (up, down) };
        self.splits.push(Split { variable, before, untried: Some(second) });
        self.simplex.set_range(variable, first);
    }

    fn backtrack(&mut self) -> bool {
        while let Some(mut split) = self.splits.pop() {
            if let Some(range) = split.untried.take() {
                self.simplex.set_range(split.variable, range);
                self.splits.push(split);
                return true;
            }
            self.simplex.set_range(split.variable, split.before);
        }
        false
    }
}
