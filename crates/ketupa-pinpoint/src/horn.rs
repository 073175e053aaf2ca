//! Unit propagation and conflict analysis on the Horn clauses of a graph.

use ketupa_dag::{Budget, Groups, Stop};

use crate::graph::{GOAL, Graph, Item};
use crate::theory::{Member, Theory, minimize};

/// The reason of an item that is not true, and of one that was assumed.
const UNSET: u32 = u32::MAX;
const ASSUMED: u32 = u32::MAX - 1;

/// An incremental propagator. The goal is assumed false, so deriving it is the conflict.
#[derive(Clone)]
pub(crate) struct Horn {
    first_axiom: Item,
    conclusions: Vec<Item>,
    bodies: Groups<Item>,
    /// The steps that have each item in their body, and those that conclude it.
    uses: Groups<u32>,
    derivations: Groups<u32>,
    /// For each step, how many items of its body are not yet true.
    missing: Vec<u32>,
    /// For each item, the step that made it true.
    reasons: Vec<u32>,
    trail: Vec<Item>,
    /// The length of the trail with no axiom assumed.
    base: usize,
    seen: Vec<bool>,
}

impl Horn {
    pub(crate) fn new(graph: &Graph) -> Self {
        let items = graph.item_count();
        let steps = || graph.steps.iter().zip(0u32..);
        let pairs = || steps().flat_map(|(step, at)| step.body.iter().map(move |&item| (at, item)));
        let mut horn = Self {
            first_axiom: graph.facts,
            conclusions: graph.steps.iter().map(|step| step.conclusion).collect(),
            bodies: Groups::new(graph.steps.len(), pairs().map(|(at, item)| (at as usize, item))),
            uses: Groups::new(items, pairs().map(|(at, item)| (item as usize, at))),
            derivations: Groups::new(
                items,
                steps().map(|(step, at)| (step.conclusion as usize, at)),
            ),
            missing: graph.steps.iter().map(|step| step.body.len() as u32).collect(),
            reasons: vec![UNSET; items],
            trail: Vec::new(),
            base: 0,
            seen: vec![false; items],
        };
        for (step, at) in steps().filter(|(step, _)| step.body.is_empty()) {
            horn.propagate(step.conclusion, at);
        }
        horn.base = horn.trail.len();
        horn
    }

    fn propagate(&mut self, item: Item, reason: u32) {
        let mut next = self.trail.len();
        self.set(item, reason);
        while let Some(&item) = self.trail.get(next) {
            next += 1;
            for at in 0..self.uses[item as usize].len() {
                let step = self.uses[item as usize][at];
                self.missing[step as usize] -= 1;
                if self.missing[step as usize] == 0 {
                    self.set(self.conclusions[step as usize], step);
                }
            }
        }
    }

    #[inline]
    fn set(&mut self, item: Item, reason: u32) {
        if self.reasons[item as usize] == UNSET {
            self.reasons[item as usize] = reason;
            self.trail.push(item);
        }
    }

    fn assume(&mut self, member: Member) {
        self.propagate(self.first_axiom + member, ASSUMED);
    }

    fn undo_to(&mut self, length: usize) {
        for item in self.trail.drain(length..) {
            self.reasons[item as usize] = UNSET;
            self.uses[item as usize].iter().for_each(|&step| self.missing[step as usize] += 1);
        }
    }

    fn has_conflict(&self) -> bool {
        self.reasons[GOAL as usize] != UNSET
    }

    /// The axioms that the goal's derivation rests on: through the reason of each item, or through
    /// every step that has fired.
    fn support(&mut self, every_step: bool) -> Vec<Member> {
        let mut reached = vec![GOAL];
        let mut next = 0;
        while let Some(&item) = reached.get(next) {
            next += 1;
            if item >= self.first_axiom {
                continue;
            }
            let reason = [self.reasons[item as usize]];
            let steps = if every_step { &self.derivations[item as usize] } else { &reason[..] };
            for &step in steps.iter().filter(|&&step| self.missing[step as usize] == 0) {
                let is_new =
                    |item: &&Item| !std::mem::replace(&mut self.seen[**item as usize], true);
                reached.extend(self.bodies[step as usize].iter().filter(is_new));
            }
        }
        reached.iter().for_each(|&item| self.seen[item as usize] = false);
        reached.iter().filter_map(|item| item.checked_sub(self.first_axiom)).collect()
    }
}

impl Theory for Horn {
    fn size(&self) -> usize {
        self.reasons.len() - self.first_axiom as usize
    }

    fn core(&mut self, members: &[Member], budget: &Budget) -> Result<Option<Vec<Member>>, Stop> {
        budget.check()?;
        self.undo_to(self.base);
        for &member in members {
            if self.has_conflict() {
                break;
            }
            self.assume(member);
        }
        Ok(self.has_conflict().then(|| self.support(false)))
    }

    /// Asserts the model one axiom at a time, so that a conflict shows on a partial assignment
    /// (early pruning). An axiom that would complete a derivation of the goal is made false instead
    /// (theory propagation), and that derivation yields a justification. It lies within the model,
    /// which contains no earlier one, so it is new. What is left is then extended as far as it goes.
    fn examine(
        &mut self,
        model: Vec<Member>,
        found: &mut Vec<Vec<Member>>,
        budget: &Budget,
    ) -> Result<Option<Vec<Member>>, Stop> {
        self.undo_to(self.base);
        if self.has_conflict() {
            found.push(Vec::new());
            return Ok(None);
        }
        let others =
            (0..self.size() as Member).filter(|member| model.binary_search(member).is_err());
        let (mut harmless, mut cores) = (Vec::new(), Vec::new());
        for (position, member) in model.iter().copied().chain(others).enumerate() {
            let before = self.trail.len();
            self.assume(member);
            if !self.has_conflict() {
                harmless.push(member);
                continue;
            }
            if position < model.len() {
                cores.push(self.support(false));
            }
            self.undo_to(before);
        }
        for core in cores {
            found.push(minimize(self, core, budget)?);
        }
        Ok(Some(harmless))
    }

    fn can_matter(&mut self, members: &[Member], extra: Member) -> bool {
        self.undo_to(self.base);
        members.iter().chain([&extra]).for_each(|&member| self.assume(member));
        self.has_conflict() && self.support(true).contains(&extra)
    }
}
