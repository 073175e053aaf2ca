//! The inference graph that justifications are searched in.

use crate::{AxiomId, FactId};

/// One step: the premises and the axiom, if any, give the conclusion.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Inference<'a> {
    conclusion: FactId,
    premises: &'a [FactId],
    axiom: Option<AxiomId>,
}

impl<'a> Inference<'a> {
    /// What the step derives.
    pub fn conclusion(self) -> FactId {
        self.conclusion
    }

    /// The facts that it needs.
    pub fn premises(self) -> &'a [FactId] {
        self.premises
    }

    /// The axiom that it needs.
    pub fn axiom(self) -> Option<AxiomId> {
        self.axiom
    }
}

/// Facts and the steps between them. A fact may have many derivations, and cycles are allowed: a
/// fact follows from a set of axioms if it has a finite derivation that uses no others.
#[derive(Clone, Debug, Default)]
pub struct Inferences {
    facts: usize,
    /// Conclusion, axiom, and where the premises end.
    steps: Vec<(FactId, Option<AxiomId>, usize)>,
    premises: Vec<FactId>,
}

impl Inferences {
    /// No facts and no steps.
    pub fn new() -> Self {
        Self::default()
    }

    /// A fact that nothing derives yet.
    pub fn new_fact(&mut self) -> FactId {
        self.facts += 1;
        FactId::new(self.facts - 1)
    }

    /// Adds a step between facts that [`new_fact`](Self::new_fact) gave.
    pub fn add(&mut self, conclusion: FactId, premises: &[FactId], axiom: Option<AxiomId>) {
        self.premises.extend_from_slice(premises);
        self.steps.push((conclusion, axiom, self.premises.len()));
    }

    /// The number of facts. Their ids are below it.
    pub fn fact_count(&self) -> usize {
        self.facts
    }

    /// The number of steps.
    pub fn step_count(&self) -> usize {
        self.steps.len()
    }

    /// The step at a position, counted in the order in which they were added.
    #[inline]
    pub fn step(&self, position: usize) -> Inference<'_> {
        let start = position.checked_sub(1).map_or(0, |previous| self.steps[previous].2);
        let (conclusion, axiom, end) = self.steps[position];
        Inference { conclusion, premises: &self.premises[start..end], axiom }
    }

    /// Every step.
    pub fn steps(&self) -> impl Iterator<Item = Inference<'_>> + Clone {
        (0..self.steps.len()).map(|position| self.step(position))
    }
}
