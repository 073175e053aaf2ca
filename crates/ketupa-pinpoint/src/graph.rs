//! The cone of a goal, numbered densely.

use hashbrown::HashMap;
use ketupa_coi::Cone;
use ketupa_dag::{AxiomId, FactId, Inferences};

/// A fact or an axiom. Facts come first, and within each kind those nearer the goal.
pub(crate) type Item = u32;

/// The goal, which no step uses.
pub(crate) const GOAL: Item = 0;

/// A Horn clause: the items of the body give the conclusion.
#[derive(Clone, Debug)]
pub(crate) struct Step {
    pub(crate) conclusion: Item,
    /// The premises as they were stated, each once, and then the axiom.
    pub(crate) body: Vec<Item>,
    /// Where the step is among the inferences.
    pub(crate) position: usize,
}

#[derive(Clone, Debug)]
pub(crate) struct Graph {
    /// The number of facts, which is also the item of the first axiom.
    pub(crate) facts: Item,
    pub(crate) axioms: Vec<AxiomId>,
    pub(crate) steps: Vec<Step>,
}

impl Graph {
    /// Re-encodes the cone of a goal. Trusted axioms always hold, so they are left out of it.
    pub(crate) fn new(
        inferences: &Inferences,
        goal: FactId,
        is_trusted: &dyn Fn(AxiomId) -> bool,
    ) -> Self {
        let cone = Cone::new(inferences, goal);
        let steps = || cone.steps().iter().map(|&step| inferences.step(step));
        let mut facts: HashMap<FactId, Item> = [(goal, GOAL)].into();
        for &premise in steps().flat_map(|step| step.premises()) {
            let next = facts.len() as Item;
            facts.entry(premise).or_insert(next);
        }
        let mut graph = Self { facts: facts.len() as Item, axioms: Vec::new(), steps: Vec::new() };
        let mut axioms: HashMap<AxiomId, Item> = HashMap::new();
        let mut last_use = vec![usize::MAX; facts.len()];
        for (step, &position) in steps().zip(cone.steps()) {
            let mut body = Vec::with_capacity(step.premises().len() + 1);
            body.extend(step.premises().iter().map(|premise| facts[premise]).filter(|&item| {
                std::mem::replace(&mut last_use[item as usize], position) != position
            }));
            if let Some(axiom) = step.axiom().filter(|&axiom| !is_trusted(axiom)) {
                body.push(*axioms.entry(axiom).or_insert_with(|| {
                    graph.axioms.push(axiom);
                    graph.facts + graph.axioms.len() as Item - 1
                }));
            }
            graph.steps.push(Step { conclusion: facts[&step.conclusion()], body, position });
        }
        graph
    }

    pub(crate) fn item_count(&self) -> usize {
        self.facts as usize + self.axioms.len()
    }

    /// Splits a body into its facts and its axioms.
    #[inline]
    pub(crate) fn split<'a>(&self, body: &'a [Item]) -> (&'a [Item], &'a [Item]) {
        body.split_at(body.iter().take_while(|&&item| item < self.facts).count())
    }
}

/// Writes the union of two sorted sets, less one item, to `out`.
#[inline]
pub(crate) fn merge(first: &[Item], second: &[Item], without: Item, out: &mut Vec<Item>) {
    out.clear();
    let (mut i, mut j) = (0, 0);
    while let (Some(&a), Some(&b)) = (first.get(i), second.get(j)) {
        out.push(a.min(b));
        i += usize::from(a <= b);
        j += usize::from(b <= a);
    }
    out.extend_from_slice(&first[i..]);
    out.extend_from_slice(&second[j..]);
    if let Some(position) = out.iter().position(|&item| item == without) {
        out.remove(position);
    }
}
