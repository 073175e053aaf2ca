//! Checks a step-by-step proof against the original axioms.

mod rules;

use hashbrown::HashSet;
use ketupa_dag::proof::{Copier, Proof, Rule, Step, Values};
use ketupa_dag::{Axiom, AxiomId, Ontology};

use self::rules::Rules;

/// Why a proof is not accepted. Steps count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Flaw {
    /// The last step does not conclude the query.
    #[error("the proof does not end in the query")]
    WrongEnd,
    /// A premise of this step is not an earlier step.
    #[error("step {0} rests on a step that does not come before it")]
    Circular(usize),
    /// This step cites an axiom that it may not use, or one that says something else.
    #[error("step {0} is not one of the given axioms")]
    NotGiven(usize),
    /// The rule of this step does not lead from its premises to its conclusion.
    #[error("step {0} does not follow by its rule")]
    Invalid(usize),
    /// The query is reached only under the assumption that this step makes.
    #[error("the assumption of step {0} is never dropped")]
    Assumed(usize),
}

/// Checks that a proof leads to `query` from those axioms of `ontology` that are given.
///
/// # Panics
/// If a step has an expression that is not among the terms of the proof.
pub fn check_proof(
    ontology: &Ontology,
    is_given: impl Fn(AxiomId) -> bool,
    query: &Axiom,
    proof: &Proof,
    values: &dyn Values,
) -> Result<(), Flaw> {
    let (mut dag, steps) = (proof.terms().dag().clone(), proof.steps());
    let mut copier = Copier::new(ontology.dag(), &mut dag);
    let last = steps.last().ok_or(Flaw::WrongEnd)?;
    if copier.axiom(query).as_ref() != Some(last.conclusion()) {
        return Err(Flaw::WrongEnd);
    }
    let mut stated = Vec::new();
    for (at, step) in steps.iter().enumerate() {
        if step.premises().iter().any(|&premise| premise >= at) {
            return Err(Flaw::Circular(at));
        }
        if let Rule::Stated(axiom) = step.rule() {
            let is_given = axiom.index() < ontology.axiom_count() && is_given(axiom);
            if !is_given || copier.axiom(&ontology[axiom]).as_ref() != Some(step.conclusion()) {
                return Err(Flaw::NotGiven(at));
            }
            stated.push(step.conclusion());
        }
    }
    let mut rules = Rules { dag, values, stated, meanings: Default::default() };
    let (mut premises, mut assumptions) = (Vec::new(), Vec::new());
    for (at, step) in steps.iter().enumerate() {
        premises.clear();
        premises.extend(step.premises().iter().map(|&premise| steps[premise].conclusion()));
        if rules.allow(step.rule(), &premises, step.conclusion()) != Some(true) {
            return Err(Flaw::Invalid(at));
        }
        assumptions.push(open_assumption(step, &assumptions)?);
    }
    assumptions.pop().flatten().map_or(Ok(()), |open| Err(Flaw::Assumed(open)))
}

/// The position of the assumption that a step rests on, given those of all the steps before it.
fn open_assumption(step: &Step, earlier: &[Option<usize>]) -> Result<Option<usize>, Flaw> {
    let at = earlier.len();
    let mut all = step.premises().iter().filter_map(|&premise| earlier[premise]);
    let open = all.next();
    if all.any(|other| Some(other) != open) {
        return Err(Flaw::Invalid(at));
    }
    match (step.rule(), step.premises()) {
        (Rule::Assumption, _) => Ok(Some(at)),
        // Only an assumption rests on itself.
        (Rule::Generalization, &[dropped, _]) if open == Some(dropped) => Ok(None),
        // An assumption could constrain the class that stands for any class.
        (Rule::Generalization, [_]) if open.is_none() => Ok(None),
        (Rule::Generalization, _) => Err(Flaw::Invalid(at)),
        _ => Ok(open),
    }
}

fn is_subset<T: Eq + std::hash::Hash>(
    part: impl IntoIterator<Item = T>,
    whole: impl IntoIterator<Item = T>,
) -> bool {
    let whole: HashSet<T> = whole.into_iter().collect();
    part.into_iter().all(|item| whole.contains(&item))
}
