//! Atomic decomposition with partitions generated on demand.
//!
//! There are `n` lower bounds and `m` upper bounds on overlapping sets of successors. A partition is
//! described by the wishes that it grants: wish `i < n` is to be in the `i`th set, and wish `n + j`
//! is to stay out of the `j`th bounded one. Granting more never hurts. Which wishes go together is
//! for an oracle to say, and it is asked only about partitions that the inequations could use.

mod pricing;
#[cfg(test)]
mod tests;

use ketupa_cost::integer::{IBig, Outcome, Relation, System};
use ketupa_dag::Budget;

use crate::Unknown;

pub(crate) enum Answer {
    /// For each wish, whether the partition found grants it. It grants all that were asked for.
    Granted(Vec<bool>),
    /// These of the wishes cannot be granted together.
    Refused(Vec<usize>),
}

pub(crate) trait Oracle {
    /// The first wish is always for a lower bound.
    fn ask(&mut self, wishes: &[usize]) -> Result<Answer, Unknown>;
}

/// Partitions and refusals are each numbered in the order in which the oracle gave them.
pub(crate) enum Distribution {
    /// The partitions that are not empty, with their sizes.
    Sizes(Vec<(usize, u64)>),
    /// The bounds of these wishes cannot all be met, because of these refusals.
    Impossible { wishes: Vec<usize>, refusals: Vec<usize> },
}

struct Search<'s, O> {
    least: &'s [u64],
    most: &'s [u64],
    oracle: &'s mut O,
    budget: &'s Budget,
    partitions: Vec<Vec<bool>>,
    refusals: Vec<Vec<usize>>,
    /// By wish, the refusals that it is in.
    occurrences: Vec<Vec<usize>>,
}

pub(crate) fn distribute(
    least: &[u64],
    most: &[u64],
    oracle: &mut impl Oracle,
    budget: &Budget,
) -> Result<Distribution, Unknown> {
    let occurrences = vec![Vec::new(); least.len() + most.len()];
    let mut search = Search {
        least,
        most,
        oracle,
        budget,
        partitions: Vec::new(),
        refusals: Vec::new(),
        occurrences,
    };
    match search.greedily()? {
        Some(sizes) => Ok(Distribution::Sizes(sizes)),
        None => search.exactly(),
    }
}

impl<O: Oracle> Search<'_, O> {
    fn wishes(&self) -> std::ops::Range<usize> {
        0..self.occurrences.len()
    }

    /// Finds a partition with all `required` wishes and as many `optional` ones as go with them.
    fn grow(&mut self, required: &[usize], optional: &[usize]) -> Result<Option<usize>, Unknown> {
        loop {
            self.budget.check()?;
            let mut missing: Vec<usize> = self.refusals.iter().map(Vec::len).collect();
            if missing.contains(&0) {
                return Ok(None);
            }
            let (mut wishes, mut is_taken) = (Vec::new(), vec![false; self.wishes().len()]);
            for (at, &wish) in required.iter().chain(optional).enumerate() {
                if is_taken[wish] {
                } else if self.occurrences[wish].iter().all(|&refusal| missing[refusal] > 1) {
                    self.occurrences[wish].iter().for_each(|&refusal| missing[refusal] -= 1);
                    is_taken[wish] = true;
                    wishes.push(wish);
                } else if at < required.len() {
                    return Ok(None);
                }
            }
            match self.oracle.ask(&wishes)? {
                Answer::Granted(granted) => {
                    self.partitions.push(granted);
                    return Ok(Some(self.partitions.len() - 1));
                }
                Answer::Refused(core) => {
                    core.iter().for_each(|&wish| self.occurrences[wish].push(self.refusals.len()));
                    self.refusals.push(core);
                }
            }
        }
    }

    /// Serves first the needs that no limit has to count, and then merges the others as far as they
    /// go. Each step finishes a need or fills a limit, so the size of the numbers does not matter.
    fn greedily(&mut self) -> Result<Option<Vec<(usize, u64)>>, Unknown> {
        let needs = self.least.len();
        let mut left = [self.least, self.most].concat();
        let mut sizes = Vec::new();
        for may_merge in [false, true] {
            for need in 0..needs {
                while left[need] > 0 {
                    let barred =
                        (needs..left.len()).filter(|&limit| !may_merge || left[limit] == 0);
                    let required: Vec<usize> = [need].into_iter().chain(barred).collect();
                    let optional: Vec<usize> =
                        self.wishes().filter(|&wish| may_merge && left[wish] > 0).collect();
                    let partition = match self.grow(&required, &optional)? {
                        Some(partition) => partition,
                        None if may_merge => return Ok(None),
                        None => break,
                    };
                    let is_member =
                        |wish: usize| self.partitions[partition][wish] == (wish < needs);
                    let affected: Vec<usize> =
                        self.wishes().filter(|&wish| is_member(wish) && left[wish] > 0).collect();
                    let binding = affected.iter().filter(|&&wish| may_merge || wish == need);
                    let size = binding.map(|&wish| left[wish]).fold(left[need], u64::min);
                    affected.iter().for_each(|&wish| left[wish] = left[wish].saturating_sub(size));
                    sizes.push((partition, size));
                }
            }
        }
        Ok(Some(sizes))
    }

    /// One inequation for each wish, in order, over the partitions found so far.
    fn system(&self) -> System {
        let mut system = System::new();
        let sizes: Vec<_> = self.partitions.iter().map(|_| system.natural()).collect();
        for (wish, &bound) in self.least.iter().chain(self.most).enumerate() {
            let is_need = wish < self.least.len();
            let members =
                self.partitions.iter().zip(&sizes).filter(|(granted, _)| granted[wish] == is_need);
            let relation = if is_need { Relation::AtLeast } else { Relation::AtMost };
            system.constrain(members.map(|(_, &size)| (1, size)), relation, bound);
        }
        system
    }

    /// Solves the inequations, and adds a partition for as long as one would spoil the refutation.
    fn exactly(&mut self) -> Result<Distribution, Unknown> {
        let all: Vec<usize> = self.wishes().collect();
        loop {
            let system = self.system();
            let mut weights = vec![IBig::ZERO; all.len()];
            let (wishes, is_rational): (Vec<usize>, _) =
                match system.refute_relaxation(self.budget)? {
                    Some(proof) => {
                        for (id, multiplier) in &proof {
                            weights[id.index()] = multiplier * multiplier.signum();
                        }
                        (proof.iter().map(|entry| entry.0.index()).collect(), true)
                    }
                    None => match system.solve(self.budget)? {
                        Outcome::Feasible(sizes) => return Ok(self.sizes(&sizes)),
                        Outcome::Infeasible(core) => {
                            (core.iter().map(|id| id.index()).collect(), false)
                        }
                    },
                };
            loop {
                let is_relevant = |at: &usize| {
                    self.refusals[*at].iter().all(|wish| wishes.binary_search(wish).is_ok())
                };
                let refusals: Vec<usize> = (0..self.refusals.len()).filter(is_relevant).collect();
                let cores: Vec<&[usize]> =
                    refusals.iter().map(|&at| &self.refusals[at][..]).collect();
                let candidate = if is_rational {
                    pricing::heavy(&weights, self.least.len(), &cores, self.budget)?
                } else {
                    pricing::novel(
                        &wishes,
                        self.least.len(),
                        &cores,
                        &self.partitions,
                        self.budget,
                    )?
                };
                let Some(required) = candidate else {
                    return Ok(Distribution::Impossible { wishes, refusals });
                };
                if self.grow(&required, &all)?.is_some() {
                    break;
                }
            }
        }
    }

    /// No partition has to be larger than the largest lower bound.
    fn sizes(&self, sizes: &[IBig]) -> Distribution {
        let largest = self.least.iter().copied().max().unwrap_or(0);
        let capped =
            sizes.iter().map(|size| u64::try_from(size).map_or(largest, |size| size.min(largest)));
        Distribution::Sizes(capped.enumerate().filter(|entry| entry.1 > 0).collect())
    }
}
