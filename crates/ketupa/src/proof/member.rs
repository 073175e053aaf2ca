//! Proves `C ⊑ D` by following one member of `C`.
//!
//! What holds of an individual can turn on whether a class has members: with `C ⊑ ∃r.({a} ⊓ E)`,
//! `a` is in `E` if anything is in `C`. No subsumption says that, so the member is assumed.

use hashbrown::HashMap;
use ketupa_dag::Axiom::{self, SubClassOf};
use ketupa_dag::proof::{Rule, Step, is_nominal};
use ketupa_dag::{AxiomId, Budget, Concept, ConceptId, Individual};

use super::Unproved;
use super::chainer::Chainer;

/// How the IRI starts of the individual that stands for any member of a class.
pub(super) const ANY_MEMBER: &str = "urn:ketupa:any-member";
/// The most derivations to make or try for all the members together.
const MOST_WORK: usize = 400_000;

/// The steps from an assumption to what it gives for the member.
struct Lemma {
    assumption: Axiom,
    steps: Vec<Step>,
}

impl Chainer<'_> {
    /// Goes on where the rules have run out. Each goal gets a search of its own, so that what
    /// follows from one assumption is never used under another.
    pub(super) fn prove_by_members(
        mut self,
        stated: &[(AxiomId, Axiom)],
        query: &Axiom,
        budget: &Budget,
    ) -> Result<Vec<Step>, Unproved> {
        if !self.dag.concepts().any(|entry| is_nominal(self.dag, entry.0)) {
            return Err(Unproved::BeyondRules);
        }
        let member = Individual::Named(self.unused_name(ANY_MEMBER));
        let member = self.dag.concept(Concept::OneOf([member].into()));
        let (mut lemmas, mut work_left) = (HashMap::new(), MOST_WORK);
        for (sub, sup) in std::mem::take(&mut self.goals) {
            let goal = SubClassOf(sub, sup);
            if work_left == 0 || is_nominal(self.dag, sub) || self.agenda.settled(&goal).is_some() {
                continue;
            }
            let mut search = Chainer::new(self.dag, self.datatypes, self.reach);
            search.most_work = work_left;
            let found = search.follow_member(member, [sub, sup], stated, budget);
            work_left = work_left.saturating_sub(search.agenda.work);
            match found {
                Ok(Some(steps)) => {
                    let assumption = SubClassOf(member, sub);
                    lemmas.insert(goal.clone(), Lemma { assumption, steps });
                }
                Ok(None) | Err(Unproved::TooLarge) => continue,
                Err(reason) => return Err(reason),
            }
            // This step holds the place of the lemma.
            self.agenda.offer(goal, Rule::Assumption, &[]);
            if let Some(steps) = self.derive(query, budget)? {
                return Ok(splice(&steps, &lemmas));
            }
        }
        Err(Unproved::BeyondRules)
    }

    fn follow_member(
        &mut self,
        member: ConceptId,
        [sub, sup]: [ConceptId; 2],
        stated: &[(AxiomId, Axiom)],
        budget: &Budget,
    ) -> Result<Option<Vec<Step>>, Unproved> {
        let query = SubClassOf(member, sup);
        self.learn(member, sub, Rule::Assumption, &[]);
        self.prepare(stated, &query);
        self.derive(&query, budget)
    }
}

/// Puts each lemma in its place.
fn splice(steps: &[Step], lemmas: &HashMap<Axiom, Lemma>) -> Vec<Step> {
    let (mut whole, mut positions) = (Whole::default(), Vec::new());
    for step in steps {
        positions.push(if step.rule() == Rule::Assumption {
            let lemma = &lemmas[step.conclusion()];
            let first = whole.add(&lemma.assumption, Rule::Assumption, Vec::new());
            let mut own = Vec::new();
            for step in &lemma.steps {
                own.push(whole.copy(step, &own));
            }
            whole.add(step.conclusion(), Rule::Generalization, vec![first, own[own.len() - 1]])
        } else {
            whole.copy(step, &positions)
        });
    }
    whole.steps.truncate(positions[positions.len() - 1] + 1);
    whole.steps
}

/// Steps from several searches. Two are one only if their premises are, as those decide what a
/// step assumes.
#[derive(Default)]
struct Whole {
    steps: Vec<Step>,
    positions: HashMap<(Axiom, Rule, Vec<usize>), usize>,
}

impl Whole {
    fn add(&mut self, conclusion: &Axiom, rule: Rule, premises: Vec<usize>) -> usize {
        *self.positions.entry((conclusion.clone(), rule, premises.clone())).or_insert_with(|| {
            self.steps.push(Step::new(conclusion.clone(), rule, premises));
            self.steps.len() - 1
        })
    }

    /// Adds a step whose premises have moved to `positions`.
    fn copy(&mut self, step: &Step, positions: &[usize]) -> usize {
        let premises = step.premises().iter().map(|&at| positions[at]).collect();
        self.add(step.conclusion(), step.rule(), premises)
    }
}
