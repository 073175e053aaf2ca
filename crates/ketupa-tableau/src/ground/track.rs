//! Following the solver's trail: what holds of each individual, and whose obligations to check.

use hashbrown::HashMap;
use ketupa_dag::{Budget, Lit, Stop, Var};
use ketupa_normalize::dl::{IndividualId, RoleId};

use super::{Ground, Symbol};
use crate::solver::Core;

/// An individual with more edges than this is a hub.
const HUB_DEGREE: usize = 64;

/// What is true of an individual. Each list is in the order of the trail.
#[derive(Default)]
pub(super) struct Element {
    /// The variables of its atoms, whatever their values. One small table each keeps look-ups local.
    pub(super) variables: HashMap<Var, Var>,
    pub(super) atoms: Vec<Var>,
    pub(super) edges: Vec<(RoleId, IndividualId)>,
    pub(super) equals: Vec<IndividualId>,
    /// The least of each prefix of `equals`.
    pub(super) least_equals: Vec<IndividualId>,
    /// Those that it has an equality variable with, whatever its value.
    pub(super) compared: Vec<IndividualId>,
    /// The variables behind `atoms`, `edges` and `equals`.
    facts: Vec<Var>,
    /// `facts` when it was last looked at. The two agree up to `intact`.
    snapshot: Vec<Var>,
    intact: usize,
    is_touched: bool,
    is_unsettled: bool,
    is_dirty: bool,
    is_changed: bool,
}

impl Ground<'_> {
    pub(crate) fn atoms(&self, who: IndividualId) -> &[Var] {
        &self.elements[who.index()].atoms
    }

    pub(crate) fn edges(&self, who: IndividualId) -> &[(RoleId, IndividualId)] {
        &self.elements[who.index()].edges
    }

    /// Propagates the clauses and the laws of equality, making at most `choices` choices.
    pub(crate) fn search(
        &mut self,
        goal: Option<Lit>,
        mut choices: usize,
        budget: &Budget,
    ) -> Result<Result<(), Core>, Stop> {
        for step in 1_u64.. {
            let assumptions: &[&[Lit]] =
                if self.selectors.is_empty() { &[] } else { &[&self.selectors] };
            if let Err(core) = self.solver.settle(assumptions, goal) {
                return Ok(Err(core));
            }
            if step % 256 == 0 {
                budget.check()?;
            }
            if self.follow_trail() {
                continue;
            } else if choices > 0 && self.solver.decide() {
                choices -= 1;
                continue;
            }
            self.notice_changes();
            let Some(who) = self.unsettled.pop_front() else { break };
            self.elements[who.index()].is_unsettled = false;
            self.share_with_equals(who);
        }
        Ok(Ok(()))
    }

    /// Catches up with the trail, and returns whether it had grown.
    fn follow_trail(&mut self) -> bool {
        let intact = self.solver.take_intact();
        while self.tracked.len() > intact {
            if let Some(literal) = self.tracked.pop() {
                self.solver.prefer(literal.var(), literal.is_positive());
                self.record(literal, false);
            }
        }
        let before = self.tracked.len();
        while let Some(&literal) = self.solver.trail_from(0).get(self.tracked.len()) {
            self.tracked.push(literal);
            self.record(literal, true);
        }
        self.solver.take_intact();
        self.tracked.len() > before
    }

    fn record(&mut self, literal: Lit, is_assigned: bool) {
        fn update<T>(list: &mut Vec<T>, item: T, is_assigned: bool) {
            if is_assigned { list.push(item) } else { _ = list.pop() }
        }
        if !literal.is_positive() {
            return;
        }
        let variable = &mut self.variables[literal.var().index()];
        let is_first_time = !std::mem::replace(&mut variable.has_been_true, true);
        self.mirrors_changed |= variable.is_mirrored;
        let ends = match variable.symbol {
            Symbol::At(who, atom) => {
                update(&mut self.elements[who.index()].atoms, atom, is_assigned);
                if is_first_time {
                    self.instantiate(who, atom);
                }
                [Some(who), None]
            }
            Symbol::Edge(from, role, to) => {
                update(&mut self.elements[from.index()].edges, (role, to), is_assigned);
                update(&mut self.elements[to.index()].edges, (role.inverse(), from), is_assigned);
                [Some(from), Some(to)]
            }
            Symbol::Same(one, other) => {
                for (who, equal) in [(one, other), (other, one)] {
                    let element = &mut self.elements[who.index()];
                    let least =
                        element.least_equals.last().map_or(equal, |&least| least.min(equal));
                    update(&mut element.equals, equal, is_assigned);
                    update(&mut element.least_equals, least, is_assigned);
                }
                [Some(one), Some(other)]
            }
            Symbol::Both(..) | Symbol::Selector(_) | Symbol::Naming(..) | Symbol::Free => return,
        };
        for who in ends.into_iter().flatten() {
            let element = &mut self.elements[who.index()];
            update(&mut element.facts, literal.var(), is_assigned);
            element.intact = element.intact.min(element.facts.len());
            if !std::mem::replace(&mut element.is_touched, true) {
                self.touched.push(who);
            }
        }
    }

    /// Backtracking often restores what it undid, and then nothing needs checking again.
    fn notice_changes(&mut self) {
        while let Some(who) = self.touched.pop() {
            let element = &mut self.elements[who.index()];
            let is_lost = |fact: &Var| !self.solver.is_true(fact.positive());
            let has_shrunk = element.snapshot[element.intact..].iter().any(is_lost);
            let is_same = !has_shrunk && element.snapshot.len() == element.facts.len();
            element.snapshot.truncate(element.intact);
            element.snapshot.extend(&element.facts[element.intact..]);
            (element.intact, element.is_touched) = (element.facts.len(), false);
            if !is_same {
                if !std::mem::replace(&mut element.is_changed, true) {
                    self.changed.push(who);
                }
                self.are_keys_checked = false;
                self.mark_unsettled(who);
                self.mark_dirty(who);
            }
            if has_shrunk {
                // Its equals may have left a fact uncopied because it was here already.
                for other in self.elements[who.index()].equals.clone() {
                    self.mark_unsettled(other);
                }
            }
        }
    }

    pub(super) fn mark_unsettled(&mut self, who: IndividualId) {
        let element = &mut self.elements[who.index()];
        if !element.equals.is_empty() && !std::mem::replace(&mut element.is_unsettled, true) {
            self.unsettled.push_back(who);
        }
    }

    pub(crate) fn mark_dirty(&mut self, who: IndividualId) {
        if !std::mem::replace(&mut self.elements[who.index()].is_dirty, true) {
            let is_hub = self.edges(who).len() > HUB_DEGREE;
            if is_hub { &mut self.dirty_hubs } else { &mut self.dirty }.push_back(who);
        }
    }

    pub(crate) fn mark_all_dirty(&mut self) {
        self.are_keys_checked = false;
        (0..self.elements.len()).for_each(|who| self.mark_dirty(IndividualId::new(who)));
    }

    pub(crate) fn next_dirty(&mut self) -> Option<IndividualId> {
        let who = self.dirty.pop_front()?;
        self.hub_credit += 1;
        self.elements[who.index()].is_dirty = false;
        Some(who)
    }

    /// Puts a hub up for checking, if one is waiting and is due.
    ///
    /// Each of its many neighbours makes it dirty, so between choices it waits until as much work
    /// has been done elsewhere as checking it takes.
    pub(crate) fn release_hub(&mut self) -> bool {
        let Some(&hub) = self.dirty_hubs.front() else { return false };
        let has_chosen = self.solver.level() > usize::from(!self.selectors.is_empty());
        if has_chosen && self.hub_credit < self.edges(hub).len() && self.solver.has_open_choice() {
            return false;
        }
        self.hub_credit = self.hub_credit.saturating_sub(self.edges(hub).len());
        self.dirty.extend(self.dirty_hubs.pop_front());
        true
    }

    /// Adds a lemma. One that leaves a choice may be found again before that choice is made.
    pub(crate) fn learn(&mut self, lemma: &[Lit]) {
        let leaves_choice = lemma.iter().filter(|literal| literal.is_positive()).count() > 1;
        if !leaves_choice || self.disjunctions.insert(lemma.into()) {
            self.solver.add(lemma);
        }
    }

    /// Has the neighbours of the changed individuals checked again, and returns those individuals.
    pub(crate) fn publish_changes(&mut self) -> Vec<IndividualId> {
        let changed = std::mem::take(&mut self.changed);
        for &who in &changed {
            self.elements[who.index()].is_changed = false;
            for at in 0..self.edges(who).len() {
                self.mark_dirty(self.edges(who)[at].1);
            }
        }
        changed
    }
}
