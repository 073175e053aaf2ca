//! A clause-learning solver for one world at a time.
//!
//! Its literals are the terms of the formula, so whatever it learns is a theorem of the logic and
//! holds in every later world. Unlike a general SAT solver, it stops as soon as the request is
//! justified: a world costs what it touches, however large the formula is.

mod analyze;
mod clauses;
mod justify;
mod order;
mod pigeons;
mod propagate;
mod search;

use ketupa_dag::{Budget, Stop};
use ketupa_normalize::modal::Term;

use self::clauses::{ClauseId, Clauses};
use self::order::Order;
use self::search::Schedule;
use crate::problem::Problem;

/// The conflicts after which minimisation keeps a term in a core.
const MINIMISATION_CONFLICTS: u64 = 10;

/// What a world has to satisfy. Siblings differ only in `own`, and share the propagation of the rest.
#[derive(Clone, Copy)]
pub(crate) struct Request<'r> {
    /// What the parent's boxes ask for.
    pub(crate) common: &'r [Term],
    /// Equal keys promise equal `common`.
    pub(crate) key: u64,
    /// What the diamond asks for.
    pub(crate) own: Term,
}

impl Request<'_> {
    pub(crate) fn terms(&self) -> impl Iterator<Item = Term> {
        [self.own].into_iter().chain(self.common.iter().copied())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    /// The request is justified; see [`Context::needed`].
    Sat,
    /// See [`Context::core`].
    Unsat,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Value {
    Open,
    True,
    False,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Reason {
    /// A decision, or a part of the request.
    Chosen,
    /// A true term that implies this one alone.
    Term(Term),
    Clause(ClauseId),
}

#[derive(Clone, Copy)]
struct Assignment {
    level: u32,
    reason: Reason,
}

/// The state to return to when a decision level is undone.
#[derive(Clone, Copy)]
struct Level {
    trail: usize,
    needed: usize,
    closed: usize,
    justified: usize,
}

pub(crate) struct Context<'p> {
    problem: &'p Problem<'p>,
    /// The level of the whole request: 2, or 0 in the context of the root, whose request never changes.
    base: usize,
    /// The key of the request that level 1 holds.
    key: u64,

    values: Vec<Value>,
    assignments: Vec<Assignment>,
    trail: Vec<Term>,
    propagated: usize,
    levels: Vec<Level>,
    clauses: Clauses,
    /// For each disjunction's node, whether its clause has been added.
    is_loaded: Vec<bool>,
    order: Order,
    schedule: Schedule,

    needed: Vec<Term>,
    is_needed: Vec<bool>,
    /// The conjunctions in `needed` before this position have all their operands needed.
    closed: usize,
    /// The disjunctions in `needed` before this position have a needed operand.
    justified: usize,

    /// A clause whose terms are all false, or the clause being learnt from it.
    conflict: Vec<Term>,
    core: Vec<Term>,
    seen: Vec<bool>,
    visited: Vec<Term>,

    /// Steps taken so far, a measure of time that is the same in every run.
    pub(crate) work: u64,
    pub(crate) conflicts: u64,
    next_poll: u64,
}

impl<'p> Context<'p> {
    /// A context for successors.
    pub(crate) fn new(problem: &'p Problem<'p>) -> Self {
        let nodes = problem.formula.node_count();
        let mut context = Self {
            problem,
            base: 2,
            key: u64::MAX,
            values: vec![Value::Open; 2 * nodes],
            assignments: vec![Assignment { level: 0, reason: Reason::Chosen }; nodes],
            trail: Vec::new(),
            propagated: 0,
            levels: Vec::new(),
            clauses: Clauses::new(nodes),
            is_loaded: vec![false; nodes],
            order: Order::new(nodes),
            schedule: Schedule::default(),
            needed: Vec::new(),
            is_needed: vec![false; 2 * nodes],
            closed: 0,
            justified: 0,
            conflict: Vec::new(),
            core: Vec::new(),
            seen: vec![false; nodes],
            visited: Vec::new(),
            work: 0,
            conflicts: 0,
            next_poll: 0,
        };
        context.assign(Term::TRUE, Reason::Chosen);
        context
    }

    /// The context of the root world alone. There the formula is a fact, which keeps clauses short.
    pub(crate) fn for_root(problem: &'p Problem<'p>) -> Self {
        let mut context = Self { base: 0, ..Self::new(problem) };
        context.assume(problem.formula.root());
        context
    }

    /// Looks for a new world.
    pub(crate) fn solve(&mut self, request: Request, budget: &Budget) -> Result<Outcome, Stop> {
        self.begin(usize::from(request.key == self.key));
        self.resume(request, budget)
    }

    /// Looks for another world, as the one that this context holds breaks `lemma`.
    pub(crate) fn refine(
        &mut self,
        request: Request,
        lemma: &[Term],
        budget: &Budget,
    ) -> Result<Outcome, Stop> {
        self.conflict = lemma.to_vec();
        self.watch_conflict();
        self.resume(request, budget)
    }

    /// Like [`refine`](Self::refine), for a world that this context has left for others.
    pub(crate) fn revisit(
        &mut self,
        request: Request,
        lemma: &[Term],
        budget: &Budget,
    ) -> Result<Outcome, Stop> {
        self.begin(0);
        self.add_theorem(lemma);
        self.resume(request, budget)
    }

    /// After [`Outcome::Sat`], terms that imply the request. They hold the operands of each
    /// conjunction among them, and one operand of each disjunction.
    pub(crate) fn needed(&self) -> &[Term] {
        &self.needed
    }

    pub(crate) fn is_needed(&self, term: Term) -> bool {
        self.is_needed[term.index()]
    }

    /// After [`Outcome::Unsat`], a part of the request that no world satisfies.
    pub(crate) fn core(&self) -> &[Term] {
        &self.core
    }

    /// Drops each term of the core without which a short search still fails.
    pub(crate) fn minimise_core(&mut self, budget: &Budget) -> Result<(), Stop> {
        let mut core = std::mem::take(&mut self.core);
        let mut kept = 0;
        while kept < core.len() && core.len() > 1 {
            let dropped = core.remove(kept);
            self.begin(0);
            let request = Request { common: &core, key: u64::MAX, own: Term::TRUE };
            if self.search(request, MINIMISATION_CONFLICTS, budget)? == Some(Outcome::Unsat) {
                kept = core[..kept].iter().filter(|term| self.core.contains(term)).count();
                core.retain(|term| self.core.contains(term));
            } else {
                core.insert(kept, dropped);
                kept += 1;
            }
        }
        self.core = core;
        Ok(())
    }

    /// Makes a term true and needed. If it is false, that is a conflict.
    fn assume(&mut self, term: Term) -> bool {
        match self.value(term) {
            Value::Open => self.assign(term, Reason::Chosen),
            Value::True => {}
            Value::False => {
                self.conflict.push(term);
                return false;
            }
        }
        self.need(term);
        true
    }

    #[inline]
    fn value(&self, term: Term) -> Value {
        self.values[term.index()]
    }

    #[inline]
    fn level(&self, term: Term) -> usize {
        self.assignments[term.node()].level as usize
    }

    #[inline]
    fn assign(&mut self, term: Term, reason: Reason) {
        self.values[term.index()] = Value::True;
        self.values[(!term).index()] = Value::False;
        self.assignments[term.node()] = Assignment { level: self.levels.len() as u32, reason };
        self.trail.push(term);
    }

    fn open_level(&mut self) {
        let (trail, needed) = (self.trail.len(), self.needed.len());
        self.levels.push(Level { trail, needed, closed: self.closed, justified: self.justified });
    }

    fn backtrack(&mut self, level: usize) {
        let Some(&Level { trail, needed, closed, justified }) = self.levels.get(level) else {
            return;
        };
        self.levels.truncate(level);
        for term in self.trail.drain(trail..) {
            self.values[term.index()] = Value::Open;
            self.values[(!term).index()] = Value::Open;
            self.order.release(term);
        }
        self.needed.drain(needed..).for_each(|term| self.is_needed[term.index()] = false);
        (self.propagated, self.closed, self.justified) = (trail, closed, justified);
    }
}
