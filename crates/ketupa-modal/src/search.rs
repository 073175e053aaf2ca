//! The depth-first search over worlds.
//!
//! ```text
//! ψ ∧ φ₁ ∧ … ∧ φₙ has no world
//! ────────────────────────────
//!   ¬◇ψ ∨ ¬□φ₁ ∨ … ∨ ¬□φₙ
//! ```

use std::ops::RangeInclusive;

use ketupa_dag::{Budget, Model, Stop, WorldId};
use ketupa_normalize::modal::Term;

use crate::cache::{Cache, Goal};
use crate::context::{Context, Outcome, Request};
use crate::frame::Frame;
use crate::problem::Problem;

/// How many contexts the depths below the root take in turn.
const SHARED_CONTEXTS: usize = 4;
/// The sizes of core that are worth minimising.
const MINIMISED: RangeInclusive<usize> = 3..=32;
/// Saved work doubles with each level of a tree, and has to stay far from overflow.
const HIGHEST_COST: u64 = 1 << 32;

pub(crate) struct Search<'p> {
    problem: &'p Problem<'p>,
    budget: &'p Budget,
    /// The root's context, then a few that the depths take in turn. Sharing them shares what they
    /// learn, and keeps memory linear. Each comes with the serial of the assignment that it holds.
    contexts: Vec<(Context<'p>, u64)>,
    cache: Cache<'p>,
    /// Those beyond `depth` are kept for their buffers.
    frames: Vec<Frame>,
    depth: usize,
    /// Stored worlds that stand only if some world of the present branch does, in order.
    unconfirmed: Vec<WorldId>,
    /// For each diamond's node, the number of lemmas when it last failed.
    failures: Vec<u64>,
    next_serial: u64,
    work: u64,
    assignments: u64,
    lemmas: u64,
}

impl<'p> Search<'p> {
    pub(crate) fn new(problem: &'p Problem<'p>, goal: Goal, budget: &'p Budget) -> Self {
        Self {
            problem,
            budget,
            contexts: vec![(Context::for_root(problem), 0)],
            cache: Cache::new(problem, goal),
            frames: vec![Frame::default()],
            depth: 0,
            unconfirmed: Vec::new(),
            failures: vec![0; problem.formula.node_count()],
            next_serial: 1,
            work: 0,
            assignments: 0,
            lemmas: 0,
        }
    }

    /// Whether the formula is satisfiable.
    pub(crate) fn run(&mut self) -> Result<bool, Stop> {
        let _phase = tracing::info_span!("search").entered();
        let answer = self.explore();
        tracing::info!(
            worlds = self.assignments,
            lemmas = self.lemmas,
            conflicts = self.contexts.iter().map(|context| context.0.conflicts).sum::<u64>(),
            cache_hits = self.cache.hits,
            reuses = self.cache.reuses,
            parameters = self.cache.parameter_count() as u64,
        );
        answer
    }

    /// The model that a run with [`Goal::Model`] has found.
    pub(crate) fn into_model(self) -> Result<Model, Stop> {
        let root = self.frames[0].world.ok_or(Stop::Memory)?;
        self.cache.worlds.model(root, self.problem.formula, self.budget)
    }

    fn explore(&mut self) -> Result<bool, Stop> {
        let mut outcome = self.assign(None)?;
        loop {
            while outcome == Outcome::Unsat {
                if self.depth == 0 {
                    return Ok(false);
                }
                let lemma = self.lemma()?;
                self.depth -= 1;
                self.withdraw();
                outcome = self.assign(Some(&lemma))?;
            }
            let frame = &self.frames[self.depth];
            if frame.diamonds.is_empty() {
                self.close();
                let Frame { world, leans_on, .. } = self.frames[self.depth];
                let Some(parent) = self.depth.checked_sub(1) else { return Ok(true) };
                self.depth = parent;
                self.link(world, leans_on);
            } else if let Some(world) = self.cache.find(frame.request(), self.depth + 1) {
                let is_unconfirmed = self.unconfirmed.binary_search(&world).is_ok();
                self.link(Some(world), is_unconfirmed.then_some(world));
                self.budget.check()?;
            } else {
                self.depth += 1;
                self.frames.resize_with(self.frames.len().max(self.depth + 1), Frame::default);
                self.frames[self.depth].start = self.work.wrapping_add(self.cache.saved);
                outcome = self.assign(None)?;
            }
        }
    }

    fn slot(&self) -> usize {
        self.depth.checked_sub(1).map_or(0, |below| 1 + below % SHARED_CONTEXTS)
    }

    /// Finds an assignment for the present world: its first, or one that keeps to a lemma.
    fn assign(&mut self, lemma: Option<&[Term]>) -> Result<Outcome, Stop> {
        let slot = self.slot();
        if slot == self.contexts.len() {
            self.contexts.push((Context::new(self.problem), 0));
        }
        let (context, holds) = &mut self.contexts[slot];
        let request = match self.depth.checked_sub(1) {
            Some(parent) => self.frames[parent].request(),
            None => Request { common: &[], key: 0, own: self.problem.formula.root() },
        };
        let before = context.work;
        let outcome = match lemma {
            None => context.solve(request, self.budget)?,
            Some(lemma) if *holds == self.frames[self.depth].serial => {
                context.refine(request, lemma, self.budget)?
            }
            Some(lemma) => context.revisit(request, lemma, self.budget)?,
        };
        *holds = self.next_serial;
        let work = context.work - before + 32;
        self.work += work;
        self.next_serial += 1;
        if outcome == Outcome::Sat {
            self.open(work);
        }
        Ok(outcome)
    }

    /// Starts on the successors of the assignment that the present context holds.
    fn open(&mut self, work: u64) {
        let (problem, (context, serial)) = (self.problem, &self.contexts[self.slot()]);
        let (ancestors, rest) = self.frames.split_at_mut(self.depth);
        let frame = &mut rest[0];
        frame.fill(context, problem, &self.failures);
        frame.serial = *serial;
        self.next_serial += frame.boxes.len() as u64;
        self.assignments += 1;

        let parent = ancestors.last().map_or(&[][..], |parent| &parent.literals);
        self.cache.observe(self.depth, &frame.literals, parent, work);
        let may_loop = problem.logic.is_transitive();
        frame.world = may_loop.then(|| self.cache.add(&frame.literals, &frame.truths));
        frame.leans_on = None;
        self.unconfirmed.extend(frame.world);
    }

    /// Gives the present world's diamond its successor, which may have been left unstored.
    fn link(&mut self, successor: Option<WorldId>, leans_on: Option<WorldId>) {
        let frame = &mut self.frames[self.depth];
        frame.edges.extend(frame.diamonds.pop().map(|diamond| diamond.role).zip(successor));
        frame.leans_on = frame.leans_on.into_iter().chain(leans_on).min();
    }

    /// Stores the present world, all of whose diamonds have successors.
    fn close(&mut self) {
        let frame = &mut self.frames[self.depth];
        if frame.world.is_none() && !self.cache.is_full() {
            frame.world = Some(self.cache.add(&frame.literals, &frame.truths));
        }
        let Some(world) = frame.world else { return };
        frame.edges.sort_unstable();
        frame.edges.dedup();
        let cost = self.work.wrapping_add(self.cache.saved).wrapping_sub(frame.start);

        self.cache.connect(world, &frame.edges, self.depth, cost.min(HIGHEST_COST));
        // As in Tarjan's algorithm, a world that reaches no earlier one completes a component.
        frame.leans_on.take_if(|earliest| *earliest >= world);
        if frame.leans_on.is_none() {
            self.unconfirmed.truncate(self.unconfirmed.partition_point(|&other| other < world));
        }
    }

    /// Takes back the present world, and every world that may lean on it.
    fn withdraw(&mut self) {
        if let Some(world) = self.frames[self.depth].world {
            let first = self.unconfirmed.partition_point(|&other| other < world);
            self.unconfirmed.drain(first..).for_each(|other| self.cache.withdraw(other));
        }
    }

    /// The clause that the parent learns from the failure of the present world.
    fn lemma(&mut self) -> Result<Vec<Term>, Stop> {
        let slot = self.slot();
        let context = &mut self.contexts[slot].0;
        if MINIMISED.contains(&context.core().len()) {
            context.minimise_core(self.budget)?;
        }
        let parent = &self.frames[self.depth - 1];
        let diamond = parent.diamonds[parent.diamonds.len() - 1];
        let boxes = &parent.boxes[parent.span(diamond)];
        // Boxes that clash on their own rule out every diamond of the modality.
        let mut lemma = vec![!self.problem.has_successor(diamond.term)];
        for asked in context.core() {
            match boxes.binary_search_by_key(asked, |modal| modal.asks) {
                Ok(at) => lemma.push(!boxes[at].term),
                Err(_) => lemma[0] = !diamond.term,
            }
        }
        self.lemmas += 1;
        self.failures[diamond.term.node()] = self.lemmas;
        Ok(lemma)
    }
}
