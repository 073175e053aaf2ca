//! The main loop, which lets the two solvers and the checks of obligations correct each other.

use std::sync::Arc;

use ketupa_dag::{Budget, Lit, Var};
use ketupa_normalize::dl::{IndividualId, NormalForm};

use crate::Unknown;
use crate::check::{Check, Scratch, Verdict};
use crate::fact::{Fact, NodeId, Site, StandIn, Who, signed};
use crate::graph::{Graph, State};
use crate::ground::Ground;
use crate::local::{Local, Symbol};
use crate::program::Program;
use crate::solver::Core;

const MAX_STRIDE: usize = 1024;
/// A stride gets this long only well after the last conflict.
const CALM_STRIDE: usize = 32;

/// A literal set that some element has to satisfy.
struct Query<'q> {
    key: &'q [Lit],
    /// The node that is held as the root.
    root: Option<NodeId>,
    /// The condition of the clauses that the query adds to the individuals.
    goal: Option<Lit>,
    /// The individuals that the root might have to be, each with the literal that says it is.
    candidates: Vec<(IndividualId, Lit)>,
}

pub(crate) struct Engine<'a> {
    pub(crate) program: &'a Program,
    pub(crate) local: Local<'a>,
    pub(crate) ground: Ground<'a>,
    pub(crate) graph: Graph,
    pub(crate) scratch: Scratch,
    pub(crate) budget: Budget,
    /// Whether every node, and not only a root, has to know all of its named classes.
    pub(crate) classifies_all: bool,
    /// How many choices to make for the individuals before their obligations are checked again.
    stride: usize,
    conflicts_before_stride: u64,
    /// Individuals whose last check gave lemmas.
    unconfirmed: Vec<IndividualId>,
    /// Whether some node has pointed to an individual that counts it, without getting a name.
    pub(crate) needs_census: bool,
    pub(crate) checks: u64,
}

impl<'a> Engine<'a> {
    pub(crate) fn new(program: &'a Program, classifies_all: bool) -> Self {
        let mut ground = Ground::new(program);
        Self {
            program,
            local: Local::new(program, &mut ground),
            ground,
            graph: Graph::default(),
            scratch: Scratch::new(program),
            budget: Budget::unlimited(),
            classifies_all,
            stride: 1,
            conflicts_before_stride: 0,
            unconfirmed: Vec::new(),
            needs_census: false,
            checks: 0,
        }
    }

    /// Requires every individual to know all of its named classes from now on.
    pub(crate) fn classify_individuals(&mut self) {
        self.ground.solver.backtrack(0);

        for who in self.ground.individuals() {
            let classified = self.ground.at(who, NormalForm::CLASSIFIED);
            self.ground.solver.add(&[classified]);
        }
    }

    /// Starts the choices for the individuals afresh, trying first to make these facts false.
    pub(crate) fn doubt(&mut self, facts: Vec<Var>) {
        self.ground.solver.backtrack(0);
        self.ground.solver.doubt(facts);
    }

    /// Looks for a model with an element that satisfies a sorted key, and lets `read` see it.
    /// Without one, returns the selectors of axioms that suffice to rule it out.
    pub(crate) fn satisfy<T>(
        &mut self,
        key: &[Lit],
        budget: &Budget,
        read: impl FnOnce(&Self, Site) -> T,
    ) -> Result<Result<T, Core>, Unknown> {
        self.budget = budget.clone();
        let mut query = Query { key, root: None, goal: None, candidates: Vec::new() };
        let outcome = self.run(&mut query).map(|found| found.map(|site| read(self, site)));
        query.root.into_iter().for_each(|root| self.graph.release(root));
        query.goal.into_iter().for_each(|goal| self.ground.solver.retract(goal));
        if outcome.is_err() {
            // Half-done work must not be taken for a model, nor burden the next query.
            self.graph = Graph::default();
            self.ground.mark_all_dirty();
        }
        outcome
    }

    /// Choices come only when all that follows without them is known, so that conflicts are found
    /// early and the facts of level 0 are as many as they can be.
    fn run(&mut self, query: &mut Query) -> Result<Result<Site, Core>, Unknown> {
        let mut choices = 0;
        loop {
            self.budget.check()?;
            if let Err(core) =
                self.ground.search(query.goal, std::mem::take(&mut choices), &self.budget)?
            {
                return Ok(Err(core));
            }
            if self.check_individual()? || self.expand_nodes(query.root)? {
                continue;
            }
            if self.ground.solver.has_open_choice() {
                choices = self.next_stride();
            } else if !self.unconfirmed.is_empty() {
                self.unconfirmed.drain(..).for_each(|who| self.ground.mark_dirty(who));
            } else if !self.ground.apply_keys(&self.budget)?
                && let Some(site) = self.place_root(query)?
                && self.passes_census(query, site)
            {
                return Ok(Ok(site));
            }
        }
    }

    /// Where the nodes may be too many for an individual, has them named for the rest of the query.
    fn passes_census(&mut self, query: &mut Query, root: Site) -> bool {
        let overcrowded = if self.needs_census { self.overcrowded(root) } else { Vec::new() };
        for &(who, atom) in &overcrowded {
            let goal = *query.goal.get_or_insert_with(|| self.ground.fresh());
            let naming = self.ground.naming(who, atom);
            self.ground.solver.add(&[!goal, naming]);
            self.graph.disturb_readers(who);
        }
        overcrowded.is_empty()
    }

    /// Long strides save checks, and short ones save undoing.
    fn next_stride(&mut self) -> usize {
        let solver = &mut self.ground.solver;
        if std::mem::replace(&mut self.conflicts_before_stride, solver.conflicts)
            == solver.conflicts
        {
            self.stride = (self.stride * 2).min(MAX_STRIDE);
        } else {
            self.stride = (self.stride / 4).max(1);
        }
        if self.stride >= CALM_STRIDE {
            solver.calm();
        }
        self.stride
    }

    /// Does one step for the individuals, if any is due.
    fn check_individual(&mut self) -> Result<bool, Unknown> {
        let Some(who) = self.ground.next_dirty() else {
            let changed = self.ground.publish_changes();
            changed.iter().for_each(|&who| self.graph.disturb_readers(who));
            return Ok(!changed.is_empty() || self.ground.release_hub());
        };
        let site = Site::Individual(who);
        if self.ground.representative(who) != who || self.ground.atoms(who).is_empty() {
            self.graph.replace_links(site, Vec::new());
            return Ok(true);
        }
        match Check::run(self, site, None)? {
            Verdict::Met(links) => self.graph.accept(site, links),
            Verdict::Broken(lemmas) => {
                lemmas.iter().for_each(|lemma| self.ground.learn(lemma));
                self.unconfirmed.push(who);
            }
        }
        Ok(true)
    }

    /// Works on the graph until it is done, or a failure reaches an individual or the root. Returns
    /// whether the individuals have to be looked at again.
    fn expand_nodes(&mut self, root: Option<NodeId>) -> Result<bool, Unknown> {
        let mut has_worked = false;
        let has_failed =
            |graph: &Graph| root.is_some_and(|root| matches!(graph.state(root), State::Failed(_)));
        while !self.graph.is_urgent && !has_failed(&self.graph) {
            let Some(node) = self.graph.next() else { break };
            self.expand(node)?;
            has_worked = true;
        }
        self.graph.is_urgent = false;
        has_worked |= !self.graph.disturbed.is_empty();
        self.graph.disturbed.drain(..).for_each(|who| self.ground.mark_dirty(who));
        Ok(has_worked)
    }

    fn expand(&mut self, node: NodeId) -> Result<(), Unknown> {
        while let State::Labelled(label) = self.graph.state(node).clone() {
            if self.checks.is_multiple_of(64) {
                self.budget.check()?;
            }
            match Check::run(self, Site::Node(node), Some(&label))? {
                Verdict::Met(links) => {
                    self.graph.accept(Site::Node(node), links);
                    break;
                }
                Verdict::Broken(lemmas) => {
                    lemmas.iter().for_each(|lemma| self.local.learn(lemma));
                    let state = self.solve(&self.graph.key(node), &label.choices)?;
                    self.graph.set_state(node, state);
                }
            }
        }
        Ok(())
    }

    fn solve(&mut self, key: &[Lit], choices: &[Var]) -> Result<State, Unknown> {
        Ok(match self.local.solve(key, choices, &mut self.ground, &self.budget)? {
            Ok(label) => State::Labelled(Arc::new(label)),
            Err(core) => State::Failed(core.into()),
        })
    }

    /// The node of a sorted key. A failure stands only while the beliefs that caused it do.
    pub(crate) fn node(&mut self, key: &[Lit]) -> Result<NodeId, Unknown> {
        let Some(node) = self.graph.find(key) else {
            let state = self.solve(key, &[])?;
            return Ok(self.graph.insert(key, state));
        };
        let is_outdated = |literal: &Lit| match self.local.meaning(literal.var()) {
            Some(Symbol::Fact(Fact::Ground(fact))) => {
                self.ground.holds(fact.positive()) != literal.is_positive()
            }
            _ => false,
        };
        if matches!(self.graph.state(node), State::Failed(core) if core.iter().any(is_outdated)) {
            let state = self.solve(key, &[])?;
            self.graph.set_state(node, state);
        }
        Ok(node)
    }

    /// With nothing else to do: returns the root if it is finished, and otherwise makes work.
    fn place_root(&mut self, query: &mut Query) -> Result<Option<Site>, Unknown> {
        if let Some(root) = query.root {
            if matches!(self.graph.state(root), State::Labelled(_)) {
                return Ok(Some(Site::Node(root)));
            }
            // Its failure has cut the work on the graph short.
            self.graph.release(root);
            query.root = None;
        } else if let Some(chosen) =
            query.candidates.iter().find(|entry| self.ground.holds(entry.1))
        {
            return Ok(Some(Site::Individual(chosen.0)));
        }
        let root = self.node(&[query.key, &[!self.local.has_parent]].concat())?;
        match self.graph.state(root).clone() {
            State::Labelled(_) => {
                self.graph.hold(root);
                query.root = Some(root);
            }
            State::Failed(core) => self.constrain_individuals(query, &core)?,
        }
        Ok(None)
    }

    /// No anonymous element can be the root, so an individual is, or a belief about them is wrong.
    fn constrain_individuals(&mut self, query: &mut Query, core: &[Lit]) -> Result<(), Unknown> {
        let goal = *query.goal.get_or_insert_with(|| self.ground.fresh());
        let (mut names, mut beliefs) = (Vec::new(), Vec::new());
        let outside_key = core.iter().filter(|literal| query.key.binary_search(literal).is_err());
        for claim in outside_key.filter_map(|&literal| self.local.surrounding_claim(literal)) {
            match (claim.stand_in(), claim.fact) {
                (Some(StandIn::One(Who::Individual(who))), _) => names.push(who),
                (Some(StandIn::Witness(who, atom)), _) => {
                    let (existing, more) = self.ground.enumerate_neighbours(who, atom)?;
                    names.extend(existing);
                    beliefs.push(more);
                }
                (_, Fact::Ground(fact)) => beliefs.push(signed(fact.positive(), !claim.value)),
                _ => {}
            }
        }
        let mut clause = vec![!goal];
        clause.extend(names.into_iter().map(|who| self.candidate(query, who)));
        self.ground.solver.add(&[clause, beliefs].concat());
        Ok(())
    }

    fn candidate(&mut self, query: &mut Query, who: IndividualId) -> Lit {
        if let Some(known) = query.candidates.iter().find(|candidate| candidate.0 == who) {
            return known.1;
        }
        let is_root = self.ground.fresh();
        for &literal in query.key {
            let fact = self.ground.literal_at(who, literal);
            self.ground.solver.add(&[!is_root, fact]);
        }
        query.candidates.push((who, is_root));
        is_root
    }
}
