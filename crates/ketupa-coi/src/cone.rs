//! The cone of influence of a fact.

use ketupa_dag::{AxiomId, FactId, Groups, Inferences};

/// The steps and axioms that can take part in deriving a goal. Every justification of the goal
/// lies within them.
#[derive(Clone, Debug)]
pub struct Cone {
    steps: Vec<usize>,
    axioms: Vec<AxiomId>,
}

impl Cone {
    /// Walks back from the goal, in time linear in the inferences.
    pub fn new(inferences: &Inferences, goal: FactId) -> Self {
        let usable = usable_steps(inferences, goal);
        let concluding =
            usable.iter().map(|&step| (inferences.step(step).conclusion().index(), step));
        let concluding = Groups::new(inferences.fact_count(), concluding);

        let mut is_reached = vec![false; inferences.fact_count()];
        let (mut reached, mut steps) = (vec![goal], Vec::new());
        let mut next = 0;
        while let Some(fact) = reached.get(next) {
            next += 1;
            for &step in &concluding[fact.index()] {
                steps.push(step);
                let is_new =
                    |premise: &&FactId| !std::mem::replace(&mut is_reached[premise.index()], true);
                reached.extend(inferences.step(step).premises().iter().filter(is_new));
            }
        }
        let mut axioms: Vec<_> =
            steps.iter().filter_map(|&step| inferences.step(step).axiom()).collect();
        axioms.sort_unstable();
        axioms.dedup();
        Self { steps, axioms }
    }

    /// The positions of the steps, nearest the goal first. There are none if the goal does not follow.
    pub fn steps(&self) -> &[usize] {
        &self.steps
    }

    /// The axioms of those steps, sorted: the cone-of-influence module.
    pub fn axioms(&self) -> &[AxiomId] {
        &self.axioms
    }
}

/// The steps whose premises can be derived without the goal, and that do not need their own conclusion.
fn usable_steps(inferences: &Inferences, goal: FactId) -> Vec<usize> {
    let uses = inferences.steps().enumerate().flat_map(|(position, step)| {
        step.premises().iter().map(move |premise| (premise.index(), position))
    });
    let uses = Groups::new(inferences.fact_count(), uses);
    let mut missing: Vec<usize> = inferences.steps().map(|step| step.premises().len()).collect();
    let mut usable: Vec<usize> = (0..missing.len()).filter(|&step| missing[step] == 0).collect();
    let mut is_derived = vec![false; inferences.fact_count()];
    let mut next = 0;
    while let Some(&step) = usable.get(next) {
        next += 1;
        let fact = inferences.step(step).conclusion();
        if fact != goal && !std::mem::replace(&mut is_derived[fact.index()], true) {
            for &user in &uses[fact.index()] {
                missing[user] -= 1;
                if missing[user] == 0 {
                    usable.push(user);
                }
            }
        }
    }
    usable.retain(|&step| {
        !inferences.step(step).premises().contains(&inferences.step(step).conclusion())
    });
    usable
}
