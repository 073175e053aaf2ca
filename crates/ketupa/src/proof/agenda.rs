//! Derivations, taken up shortest first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use hashbrown::HashMap;
use ketupa_dag::proof::{Rule, Step};
use ketupa_dag::{Axiom, dense_id};

dense_id! {
    /// One way to derive a statement.
    pub(super) StepId
}

struct Derivation {
    conclusion: Axiom,
    rule: Rule,
    premises: Vec<StepId>,
    /// About the number of steps that a reader would see.
    cost: u32,
}

/// The cheapest derivation of a statement so far.
#[derive(Clone, Copy)]
struct Best {
    step: StepId,
    is_settled: bool,
}

#[derive(Default)]
pub(super) struct Agenda {
    derivations: Vec<Derivation>,
    best: HashMap<Axiom, Best>,
    queue: BinaryHeap<Reverse<(u32, StepId)>>,
    /// The derivations that were made or tried.
    pub(super) work: usize,
}

impl Agenda {
    fn cost(&self, rule: Rule, premises: &[StepId]) -> u32 {
        let own = u32::from(!matches!(rule, Rule::Tautology | Rule::Meaning));
        premises.iter().map(|at| self.derivations[at.index()].cost).fold(own, u32::saturating_add)
    }

    /// Records a derivation for others to build on, and does not queue it.
    pub(super) fn record(&mut self, conclusion: Axiom, rule: Rule, premises: &[StepId]) -> StepId {
        let cost = self.cost(rule, premises);
        self.work += 1 + premises.len() / 4;
        self.derivations.push(Derivation { conclusion, rule, premises: premises.to_vec(), cost });
        StepId::new(self.derivations.len() - 1)
    }

    fn improves(&mut self, conclusion: &Axiom, cost: u32) -> bool {
        self.work += 1;
        (self.best.get(conclusion))
            .is_none_or(|best| !best.is_settled && cost < self.derivations[best.step.index()].cost)
    }

    /// Queues a recorded derivation, unless one as cheap is known.
    pub(super) fn queue(&mut self, step: StepId) {
        let Derivation { ref conclusion, cost, .. } = self.derivations[step.index()];
        let conclusion = conclusion.clone();
        if self.improves(&conclusion, cost) {
            self.best.insert(conclusion, Best { step, is_settled: false });
            self.queue.push(Reverse((cost, step)));
        }
    }

    /// Records and queues a derivation, unless one as cheap is known.
    pub(super) fn offer(&mut self, conclusion: Axiom, rule: Rule, premises: &[StepId]) {
        if self.improves(&conclusion, self.cost(rule, premises)) {
            let step = self.record(conclusion, rule, premises);
            self.queue(step);
        }
    }

    /// The cheapest derivation of a statement that has not been taken up yet.
    pub(super) fn settle_next(&mut self) -> Option<StepId> {
        loop {
            let Reverse((_, step)) = self.queue.pop()?;
            let best = self.best.get_mut(&self.derivations[step.index()].conclusion)?;
            if best.step == step {
                best.is_settled = true;
                return Some(step);
            }
        }
    }

    pub(super) fn settled(&self, statement: &Axiom) -> Option<StepId> {
        self.best.get(statement).filter(|best| best.is_settled).map(|best| best.step)
    }

    pub(super) fn conclusion(&self, step: StepId) -> &Axiom {
        &self.derivations[step.index()].conclusion
    }

    pub(super) fn rule(&self, step: StepId) -> Rule {
        self.derivations[step.index()].rule
    }

    /// The steps that lead to one, each after its premises, and no conclusion twice.
    pub(super) fn extract(&self, last: StepId) -> Vec<Step> {
        let (mut steps, mut positions) = (Vec::new(), HashMap::new());
        let mut stack = vec![(last, false)];
        while let Some((step, has_premises)) = stack.pop() {
            let Derivation { conclusion, rule, premises, .. } = &self.derivations[step.index()];
            if positions.contains_key(conclusion) {
                continue;
            }
            if has_premises {
                let premises = premises.iter().map(|&premise| positions[self.conclusion(premise)]);
                steps.push(Step::new(conclusion.clone(), *rule, premises.collect()));
                positions.insert(conclusion, steps.len() - 1);
            } else {
                stack.push((step, true));
                stack.extend(premises.iter().rev().map(|&premise| (premise, false)));
            }
        }
        steps.truncate(positions[self.conclusion(last)] + 1);
        steps
    }
}
