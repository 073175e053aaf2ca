//! Works back from the query to the statements that would prove it.

use std::hash::Hash;

use hashbrown::HashSet;
use ketupa_dag::Axiom::{self, *};
use ketupa_dag::proof::{Rule, some, unfold};
use ketupa_dag::vocabulary::{TOP_DATA_PROPERTY, TOP_ROLE};
use ketupa_dag::{Characteristic, Concept, ConceptId, NameId, Role};

use super::agenda::{Agenda, StepId};
use super::chainer::Chainer;
use super::index::Lists;

/// How the IRI starts of the class that stands for any class, in the proof of a role axiom.
pub(super) const ANY_CLASS: &str = "urn:ketupa:any-class";

/// A step that waits for its premises.
pub(super) struct Plan {
    conclusion: Axiom,
    rule: Rule,
    premises: Vec<Axiom>,
    missing: usize,
}

impl Chainer<'_> {
    pub(super) fn unused_name(&mut self, start: &str) -> NameId {
        let mut iri = start.to_owned();
        while self.dag.find_name(&iri).is_some() {
            iri.push('-');
        }
        self.dag.name(&iri)
    }

    pub(super) fn seek(&mut self, query: &Axiom) {
        let any = self.unused_name(ANY_CLASS);
        let any = self.dag.class(any);
        let (mut goals, mut seen) = (vec![query.clone()], HashSet::new());
        while let Some(goal) = goals.pop() {
            if !seen.insert(goal.clone()) {
                continue;
            }
            for (rule, premises) in self.ways_to(&goal, any) {
                if premises.is_empty() {
                    self.agenda.offer(goal.clone(), rule, &[]);
                }
                // Nothing is planned for the premise of these, or planning would not end.
                if !matches!(rule, Rule::EmptyClass | Rule::Range) {
                    goals.extend(premises.iter().cloned());
                }
                for premise in &premises {
                    self.waiting.push(premise.clone(), self.plans.len());
                }
                let missing = premises.len();
                self.plans.push(Plan { conclusion: goal.clone(), rule, premises, missing });
            }
        }
    }

    fn ways_to(&mut self, goal: &Axiom, any: ConceptId) -> Vec<(Rule, Vec<Axiom>)> {
        let mut ways = Vec::new();
        ways.extend(unfold(self.dag, goal).map(|plainer| (Rule::Definition, plainer)));
        match *goal {
            SubClassOf(sub, sup) => {
                self.activate(sub);
                self.goals.push((sub, sup));
                if sup != ConceptId::BOTTOM {
                    ways.push((Rule::EmptyClass, vec![SubClassOf(sub, ConceptId::BOTTOM)]));
                }
            }
            SubRoleOf(sub, sup) if sub == sup || sup.name() == TOP_ROLE => {
                ways.push((Rule::Tautology, Vec::new()));
            }
            SubRoleOf(sub, sup) => {
                climb(&mut self.agenda, &self.index.super_roles, sub, SubRoleOf);
                ways.push(self.for_any(&[sub], any, sup, any));
            }
            SubChainOf(ref chain, sup) => ways.push(self.for_any(chain, any, sup, any)),
            RoleIs(Characteristic::Reflexive, sup) => ways.push(self.for_any(&[], any, sup, any)),
            RoleRange(role, class) => {
                for (known, _) in self.index.ranges.copied(&role) {
                    self.activate(known);
                    ways.push((
                        Rule::Range,
                        vec![SubClassOf(known, class), RoleRange(role, known)],
                    ));
                }
                let both = self.dag.concept(Concept::And([any, class].into()));
                ways.push(self.for_any(&[role], any, role, both));
            }
            SubDataPropertyOf(sub, sup) if sub == sup || sup == TOP_DATA_PROPERTY => {
                ways.push((Rule::Tautology, Vec::new()));
            }
            SubDataPropertyOf(sub, _) => {
                climb(&mut self.agenda, &self.index.super_properties, sub, SubDataPropertyOf);
            }
            _ => {}
        }
        ways
    }

    /// The way through `∃chain.any ⊑ ∃role.end`.
    fn for_any(
        &mut self,
        chain: &[Role],
        any: ConceptId,
        role: Role,
        end: ConceptId,
    ) -> (Rule, Vec<Axiom>) {
        let path = chain.iter().rev().fold(any, |rest, &role| some(self.dag, role, rest));
        (Rule::Generalization, vec![SubClassOf(path, some(self.dag, role, end))])
    }

    /// Takes the planned steps whose last missing premise this is.
    pub(super) fn advance_plans(&mut self, statement: &Axiom) {
        for at in self.waiting.get(statement) {
            let plan = &mut self.plans[at];
            plan.missing -= 1;
            if plan.missing == 0 {
                let premises: Vec<StepId> =
                    plan.premises.iter().filter_map(|it| self.agenda.settled(it)).collect();
                self.agenda.offer(plan.conclusion.clone(), plan.rule, &premises);
            }
        }
    }
}

/// Derives every property above one.
fn climb<P: Copy + Eq + Hash>(
    agenda: &mut Agenda,
    supers: &Lists<P, (P, StepId)>,
    start: P,
    below: fn(P, P) -> Axiom,
) {
    let mut reached = supers.copied(&start);
    let mut seen: HashSet<P> = reached.iter().map(|entry| entry.0).collect();
    let mut next = 0;
    while let Some(&(property, step)) = reached.get(next) {
        next += 1;
        for (sup, stated) in supers.get(&property).filter(|entry| seen.insert(entry.0)) {
            let own = agenda.record(below(start, sup), Rule::Subproperty, &[step, stated]);
            agenda.queue(own);
            reached.push((sup, own));
        }
    }
}
