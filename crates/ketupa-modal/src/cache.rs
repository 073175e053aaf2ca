//! Everything that is known to be satisfiable, and the two ways to draw on it.

use ketupa_dag::{Role, WorldId};
use ketupa_normalize::modal::Term;

use crate::context::Request;
use crate::index::Index;
use crate::problem::Problem;
use crate::reuse::Reuse;
use crate::worlds::Worlds;

/// How many blocks of 64 worlds a query of the index reads.
const REACH: usize = 128;
/// The bytes of worlds beyond which no more are stored, if the search can do without.
const MOST_STORED: usize = 1 << 30;
/// How many worlds of each depth reuse tries.
const CANDIDATES: usize = 8;
/// The steps that one attempt at reuse may always take, and the most that can be saved up.
const LEAST_STEPS: i64 = 200_000;
const MOST_STEPS: i64 = 20_000_000;

/// What the caller wants, which decides how much has to be stored.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Goal {
    Answer,
    Model,
}

/// An original that reuse may try.
#[derive(Clone, Copy)]
struct Candidate {
    world: WorldId,
    /// The work that it took, and that each reuse of it saves.
    cost: u64,
}

pub(crate) struct Cache<'p> {
    pub(crate) worlds: Worlds,
    index: Index,
    reuse: Reuse<'p>,
    indexed: usize,
    most_stored: usize,
    /// For each depth, the originals that were of use last, the latest first.
    candidates: Vec<Vec<Candidate>>,
    /// The steps that reuse may spend. It gets a quarter of the search's work and twice what it
    /// saves, so it costs little where it does not help.
    credit: i64,
    pub(crate) saved: u64,
    pub(crate) hits: u64,
    pub(crate) reuses: u64,
}

impl<'p> Cache<'p> {
    pub(crate) fn new(problem: &'p Problem<'p>, goal: Goal) -> Self {
        // Under transitivity only a hit on an ancestor ends a branch, so none may be missed.
        let is_transitive = problem.logic.is_transitive();
        let reach = if is_transitive { usize::MAX } else { REACH };
        Self {
            worlds: Worlds::default(),
            index: Index::new(problem.formula.node_count(), reach),
            reuse: Reuse::new(problem),
            indexed: 0,
            most_stored: if is_transitive || goal == Goal::Model {
                usize::MAX
            } else {
                MOST_STORED
            },
            candidates: Vec::new(),
            credit: 0,
            saved: 0,
            hits: 0,
            reuses: 0,
        }
    }

    /// Once this holds, it holds for good.
    pub(crate) fn is_full(&self) -> bool {
        self.worlds.size() + 8 * self.indexed > self.most_stored
    }

    pub(crate) fn parameter_count(&self) -> usize {
        self.reuse.parameter_count()
    }

    /// Stores a world, and offers it to every request among `truths`.
    pub(crate) fn add(&mut self, literals: &[Term], truths: &[Term]) -> WorldId {
        let world = self.worlds.add(literals);
        self.index.insert(world, truths.iter().copied());
        self.indexed += truths.len();
        world
    }

    pub(crate) fn withdraw(&mut self, world: WorldId) {
        self.index.withdraw(world);
    }

    /// Gives a world its successors, and offers it for reuse at its depth.
    pub(crate) fn connect(
        &mut self,
        world: WorldId,
        edges: &[(Role, WorldId)],
        depth: usize,
        cost: u64,
    ) {
        self.worlds.connect(world, edges);
        if self.worlds.is_founded(world) {
            self.candidates.resize_with(self.candidates.len().max(depth + 1), Vec::new);
            self.candidates[depth].truncate(CANDIDATES - 1);
            self.candidates[depth].insert(0, Candidate { world, cost });
        }
    }

    /// Takes note of a new world's literals and its parent's, and of the work that it took.
    pub(crate) fn observe(&mut self, depth: usize, literals: &[Term], parent: &[Term], work: u64) {
        self.earn(work / 4);
        let Some(cousin) = self.candidates.get(depth).and_then(|list| list.first()) else { return };
        for &literal in literals {
            if self.worlds.needs(cousin.world, !literal) && parent.binary_search(&literal).is_ok() {
                self.reuse.vary(literal);
            }
        }
    }

    fn earn(&mut self, steps: u64) {
        self.credit = self.credit.saturating_add_unsigned(steps).min(MOST_STEPS);
    }

    /// A world that satisfies a request.
    pub(crate) fn find(&mut self, request: Request, depth: usize) -> Option<WorldId> {
        let found = self.index.find(request);
        self.hits += u64::from(found.is_some());
        found.or_else(|| self.adapt(request, depth))
    }

    fn adapt(&mut self, request: Request, depth: usize) -> Option<WorldId> {
        if self.credit < 0 || self.is_full() {
            return None;
        }
        let candidates = self.candidates.get_mut(depth)?;
        let allowed = self.credit.max(LEAST_STEPS) as u64;
        let mut steps = allowed;
        let found = candidates.iter().enumerate().find_map(|(at, candidate)| {
            Some((at, self.reuse.adapt(&self.worlds, candidate.world, request, &mut steps)?))
        });
        self.credit -= (allowed - steps) as i64;

        let (at, changes) = found?;
        candidates[..=at].rotate_right(1);
        let Candidate { world, cost } = candidates[0];
        self.earn(2 * cost);
        self.saved = self.saved.wrapping_add(cost);
        self.reuses += 1;
        let variant = self.worlds.add_variant(world, changes);
        self.index.insert(variant, request.terms());
        self.indexed += request.common.len() + 1;
        Some(variant)
    }
}
