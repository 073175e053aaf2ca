//! Applies the rules forwards until the query is reached. See [`Rule`] for what each says.
//!
//! Saturation is much faster, but it works on a normal form and keeps no derivations. A
//! justification is small, so it can be reasoned with as it is written.

use hashbrown::{HashMap, HashSet};
use ketupa_dag::Axiom::{self, SubClassOf};
use ketupa_dag::proof::{Rule, Step, as_some, is_nominal, some};
use ketupa_dag::{AxiomId, Bound, Budget, Concept, ConceptId, Dag, LiteralId, NameId};

use super::Unproved;
use super::agenda::{Agenda, StepId};
use super::data::Datatypes;
use super::index::{Index, Lists};
use super::links::{Link, Links};
use super::seek::Plan;

/// Which rules apply.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reach {
    El,
    /// Also those for universals. They carry the range of a chain's super-role to the last link of
    /// the chain, where an axiom may look for it. They are a last resort, as they can make
    /// exponentially many fillers.
    Universals,
}

pub(super) struct Chainer<'a> {
    pub(super) dag: &'a mut Dag,
    pub(super) datatypes: &'a Datatypes,
    pub(super) reach: Reach,
    /// The most derivations to make or try, which bounds time and memory.
    pub(super) most_work: usize,
    pub(super) agenda: Agenda,
    pub(super) index: Index,
    pub(super) plans: Vec<Plan>,
    /// The subsumptions that would help to prove the query.
    pub(super) goals: Vec<(ConceptId, ConceptId)>,
    /// The plans that each statement is a premise of.
    pub(super) waiting: Lists<Axiom, usize>,
    /// The number of distinct operands of each intersection.
    pub(super) widths: HashMap<ConceptId, usize>,
    /// The data values of each class, for its functional properties.
    pub(super) values: Lists<(ConceptId, NameId), (LiteralId, StepId)>,
    /// The classes whose superclasses are derived.
    active: HashSet<ConceptId>,
    pub(super) supers: Lists<ConceptId, (ConceptId, StepId)>,
    /// The classes below each `{a}`, which share what is later learnt about `a`.
    below_nominal: Lists<ConceptId, (ConceptId, StepId)>,
    /// How many operands of an intersection a class is known to be below.
    operands_met: HashMap<(ConceptId, ConceptId), usize>,
    /// An operand of a disjointness axiom that a class is known to be below.
    side_taken: HashMap<(ConceptId, StepId), StepId>,
    pub(super) links: Links,
}

impl<'a> Chainer<'a> {
    pub(super) fn new(dag: &'a mut Dag, datatypes: &'a Datatypes, reach: Reach) -> Self {
        Self {
            dag,
            datatypes,
            reach,
            most_work: if reach == Reach::El { 4_000_000 } else { 200_000 },
            agenda: Agenda::default(),
            index: Index::default(),
            plans: Vec::new(),
            goals: Vec::new(),
            waiting: Lists::default(),
            widths: HashMap::new(),
            values: Lists::default(),
            active: HashSet::new(),
            supers: Lists::default(),
            below_nominal: Lists::default(),
            operands_met: HashMap::new(),
            side_taken: HashMap::new(),
            links: Links::default(),
        }
    }

    pub(super) fn prove(
        mut self,
        stated: &[(AxiomId, Axiom)],
        query: &Axiom,
        budget: &Budget,
    ) -> Result<Vec<Step>, Unproved> {
        self.prepare(stated, query);
        match self.derive(query, budget)? {
            Some(steps) => Ok(steps),
            None => self.prove_by_members(stated, query, budget),
        }
    }

    pub(super) fn prepare(&mut self, stated: &[(AxiomId, Axiom)], query: &Axiom) {
        self.index_axioms(stated);
        self.seek(query);
        self.index_expressions();
        self.activate(ConceptId::TOP);
    }

    /// The steps to the query, unless the rules run out first.
    pub(super) fn derive(
        &mut self,
        query: &Axiom,
        budget: &Budget,
    ) -> Result<Option<Vec<Step>>, Unproved> {
        let mut next_check = 0;
        while let Some(step) = self.agenda.settle_next() {
            let statement = self.agenda.conclusion(step).clone();
            if statement == *query {
                return Ok(Some(self.agenda.extract(step)));
            }
            if self.agenda.work >= self.most_work {
                return Err(Unproved::TooLarge);
            }
            if self.agenda.work >= next_check {
                budget.check()?;
                next_check = self.agenda.work + 4096;
            }
            self.advance_plans(&statement);
            let SubClassOf(sub, sup) = statement else { continue };
            if sup == ConceptId::BOTTOM && (sub == ConceptId::TOP || is_nominal(self.dag, sub)) {
                self.agenda.offer(query.clone(), Rule::Inconsistency, &[step]);
            }
            self.build_on(sub, sup, step);
            self.take_apart(sub, sup, step);
        }
        if self.agenda.work >= self.most_work { Err(Unproved::TooLarge) } else { Ok(None) }
    }

    pub(super) fn activate(&mut self, class: ConceptId) {
        if self.active.insert(class) {
            self.agenda.offer(SubClassOf(class, class), Rule::Tautology, &[]);
            self.agenda.offer(SubClassOf(class, ConceptId::TOP), Rule::Tautology, &[]);
        }
    }

    /// Joins `class ⊑ D` with `D ⊑ sup`.
    fn follow(&mut self, class: ConceptId, first: StepId, sup: ConceptId, second: StepId) {
        if *self.agenda.conclusion(first) == SubClassOf(class, class) {
            self.agenda.queue(second);
        } else {
            self.agenda.offer(SubClassOf(class, sup), Rule::Subclass, &[first, second]);
        }
    }

    /// Joins `class ⊑ D` with a `D ⊑ sup` that needs no axiom.
    pub(super) fn weaken(&mut self, step: StepId, rule: Rule, sup: ConceptId) {
        if let SubClassOf(class, own) = *self.agenda.conclusion(step) {
            let second = self.agenda.record(SubClassOf(own, sup), rule, &[]);
            self.follow(class, step, sup, second);
        }
    }

    /// The rules for which `sup` is a part of something larger.
    fn build_on(&mut self, class: ConceptId, sup: ConceptId, step: StepId) {
        self.supers.push(class, (sup, step));
        for (next, stated) in self.index.supers.copied(&sup) {
            self.follow(class, step, next, stated);
        }
        for whole in self.index.intersections.get(&sup) {
            let met = self.operands_met.entry((class, whole)).or_default();
            *met += 1;
            self.agenda.work += 1;
            if *met >= self.widths[&whole] {
                let settled = |&operand| self.agenda.settled(&SubClassOf(class, operand));
                let premises: Option<Vec<_>> =
                    self.dag[whole].operands().iter().map(settled).collect();
                if let Some(premises) = premises {
                    self.agenda.offer(SubClassOf(class, whole), Rule::Intersection, &premises);
                }
            }
        }
        for axiom in self.index.disjoint.get(&sup) {
            if let Some(other) = self.side_taken.insert((class, axiom), step) {
                let empty = SubClassOf(class, ConceptId::BOTTOM);
                self.agenda.offer(empty, Rule::Disjointness, &[other, step, axiom]);
            }
        }
        for link in self.links.to.copied(&class) {
            self.pass_back(link, sup, step);
        }
    }

    /// The rules that depend on the form of `sup`.
    fn take_apart(&mut self, class: ConceptId, sup: ConceptId, step: StepId) {
        if let Some((role, to)) = as_some(self.dag, sup) {
            return self.add_link(Link { from: class, role, to, step });
        }
        match self.dag[sup].clone() {
            Concept::And(all) => {
                all.iter().for_each(|&one| self.weaken(step, Rule::Tautology, one))
            }
            Concept::Cardinality(Bound::Min | Bound::Exact, 1.., role, filler) => {
                let link = some(self.dag, role, filler);
                self.weaken(step, Rule::Tautology, link);
            }
            Concept::All(role, filler) if self.reach == Reach::Universals => {
                self.add_limit(class, role, filler, step);
            }
            Concept::HasSelf(role) => self.add_loop(class, role, step),
            Concept::OneOf(all) if all.len() == 1 => {
                self.below_nominal.push(sup, (class, step));
                for link in self.links.leaving.copied(&class) {
                    self.close_loop(link, sup);
                }
                if class != sup && is_nominal(self.dag, class) {
                    self.learn(sup, class, Rule::Identity, &[step]);
                }
                self.identify(class, sup, step);
            }
            _ => self.take_data_apart(class, sup, step),
        }
    }

    /// Adds `{a} ⊑ sup` as if it were stated, since it comes from outside what is known of `a`.
    pub(super) fn learn(
        &mut self,
        nominal: ConceptId,
        sup: ConceptId,
        rule: Rule,
        premises: &[StepId],
    ) {
        let learnt = self.agenda.record(SubClassOf(nominal, sup), rule, premises);
        self.index.supers.push(nominal, (sup, learnt));
        for (class, step) in self.below_nominal.copied(&nominal) {
            self.follow(class, step, sup, learnt);
        }
    }
}
