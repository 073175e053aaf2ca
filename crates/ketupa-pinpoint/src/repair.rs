//! Repairs, smallest first, by best-first search for sets that hit every justification.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use ketupa_dag::{Budget, Stop};

use crate::theory::{Member, Theory};

/// The repairs that remove all of `removed` and none of `kept`.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Branch {
    /// None of them is smaller than this.
    bound: usize,
    /// Among equal bounds, the branch nearest its end goes first.
    depth: Reverse<usize>,
    removed: Vec<Member>,
    kept: Vec<Member>,
    /// Once the branch has been examined, the axioms of which one more has to go.
    choices: Option<Vec<Member>>,
}

pub(crate) struct Repairs {
    branches: BinaryHeap<Reverse<Branch>>,
}

impl Repairs {
    pub(crate) fn new() -> Self {
        let root = Branch {
            bound: 0,
            depth: Reverse(0),
            removed: Vec::new(),
            kept: Vec::new(),
            choices: None,
        };
        Self { branches: [Reverse(root)].into() }
    }

    pub(crate) fn next(
        &mut self,
        theory: &mut dyn Theory,
        budget: &Budget,
    ) -> Result<Option<Vec<Member>>, Stop> {
        while let Some(Reverse(mut branch)) = self.branches.pop() {
            budget.check()?;
            match branch.choices.take() {
                None => self.branches.extend(examine(branch, theory, budget)?.map(Reverse)),
                Some(choices) if choices.is_empty() => return Ok(Some(branch.removed)),
                // Each choice keeps the ones before it, so no repair is reached twice.
                Some(choices) => {
                    for (at, &choice) in choices.iter().enumerate() {
                        self.branches.push(Reverse(Branch {
                            bound: branch.bound,
                            depth: Reverse(branch.removed.len() + 1),
                            removed: [&branch.removed[..], &[choice]].concat(),
                            kept: [&branch.kept[..], &choices[..at]].concat(),
                            choices: None,
                        }));
                    }
                }
            }
        }
        Ok(None)
    }
}

/// Finds a branch's choices and tightens its bound, or finds that it holds no repair.
///
/// Justifications that share only kept axioms each need a removal of their own.
fn examine(
    mut branch: Branch,
    theory: &mut dyn Theory,
    budget: &Budget,
) -> Result<Option<Branch>, Stop> {
    let mut is_open = vec![true; theory.size()];
    branch.removed.iter().chain(&branch.kept).for_each(|&member| is_open[member as usize] = false);
    let open = (0..theory.size() as Member).filter(|&member| is_open[member as usize]);
    let remaining: Vec<Member> = branch.kept.iter().copied().chain(open).collect();
    if !branch.removed.iter().all(|&member| theory.can_matter(&remaining, member)) {
        return Ok(None);
    }

    let (mut rest, mut disjoint) = (remaining.clone(), Vec::new());
    while let Some(mut justification) = theory.justification(&rest, budget)? {
        justification.retain(|&member| is_open[member as usize]);
        if justification.is_empty() {
            return Ok(None);
        }
        justification.sort_unstable();
        rest.retain(|member| justification.binary_search(member).is_err());
        disjoint.push(justification);
    }
    if disjoint.is_empty() {
        for &member in &branch.removed {
            if theory.core(&[&remaining[..], &[member]].concat(), budget)?.is_none() {
                return Ok(None);
            }
        }
    }
    branch.bound = branch.bound.max(branch.removed.len() + disjoint.len());
    branch.choices = Some(disjoint.into_iter().min_by_key(Vec::len).unwrap_or_default());
    Ok(Some(branch))
}
