//! A conflict-driven clause learner whose models are sparse.
//!
//! A variable that nothing forces is left unassigned, and reads as false. A clause therefore needs
//! attention only once its whole body, the variables of its negative literals, is true, and a call
//! costs what its model costs however many variables there are. An ordinary SAT solver assigns every
//! variable, and would propagate each disjointness down a whole taxonomy.

mod analyze;
mod decide;
mod propagate;

use ketupa_dag::{Lit, Var};
use smallvec::SmallVec;

/// The position in the arena of a clause's length. Its literals follow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct ClauseRef(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Reason {
    /// A decision or an assumption.
    Chosen,
    /// The one condition of a binary implication, negated.
    Binary(Lit),
    Clause(ClauseRef),
}

#[derive(Clone, Copy)]
struct Assignment {
    level: u32,
    reason: Reason,
}

#[derive(Clone, Copy)]
struct Watch {
    clause: ClauseRef,
    /// If this literal is true, so is the clause.
    blocker: Lit,
}

/// The state at the start of a level.
#[derive(Clone, Copy)]
struct Level {
    trail: usize,
    open: usize,
    newest_open: Option<u32>,
}

/// The assumptions that cannot hold together.
pub(crate) type Core = Vec<Lit>;

#[derive(Default)]
pub(crate) struct Solver {
    /// By literal, whether it is assigned true.
    truth: Vec<bool>,
    assignments: Vec<Assignment>,
    trail: Vec<Lit>,
    propagated: usize,
    levels: Vec<Level>,
    /// The shortest that the trail has been since the caller last asked.
    intact: usize,
    arena: Vec<Lit>,
    /// By variable, the variables that it implies alone.
    implied: Vec<Vec<Var>>,
    /// By variable, the clauses that wait for it as one part of their body.
    triggers: Vec<Vec<ClauseRef>>,
    /// By literal, the clauses that propagate in every direction and watch it.
    watches: Vec<Vec<Watch>>,
    /// The disjunctions whose bodies are true, each with the next older one that may be unsatisfied.
    open: Vec<(ClauseRef, Option<u32>)>,
    newest_open: Option<u32>,
    /// Clauses that took effect above the level of their bodies, each with the level it did.
    late: Vec<(usize, ClauseRef)>,
    unexamined: Vec<ClauseRef>,
    is_refuted: bool,
    preferred: Vec<bool>,
    doubted: Vec<Var>,
    open_before_doubts: usize,
    activity: Vec<f32>,
    bump: f32,
    seen: Vec<bool>,
    recent_conflicts: u64,
    pub(crate) conflicts: u64,
}

impl Solver {
    pub(crate) fn new_var(&mut self) -> Var {
        self.truth.extend([false; 2]);
        self.watches.extend([Vec::new(), Vec::new()]);
        self.assignments.push(Assignment { level: 0, reason: Reason::Chosen });
        self.implied.push(Vec::new());
        self.triggers.push(Vec::new());
        self.preferred.push(false);
        self.activity.push(0.0);
        self.seen.push(false);
        Var::new(self.seen.len() - 1)
    }

    /// Settles a literal for good, at any level. No clause may mention its variable yet.
    pub(crate) fn fix(&mut self, literal: Lit) {
        self.truth[literal.index()] = true;
    }

    #[inline]
    pub(crate) fn is_true(&self, literal: Lit) -> bool {
        self.truth[literal.index()]
    }

    /// Whether the literal holds when unassigned variables are read as false.
    #[inline]
    pub(crate) fn holds(&self, literal: Lit) -> bool {
        self.is_true(literal.var().positive()) == literal.is_positive()
    }

    /// Whether the literal is known to follow from the clauses alone.
    #[inline]
    pub(crate) fn is_fixed(&self, literal: Lit) -> bool {
        self.is_true(literal) && self.level_of(literal) == 0
    }

    #[inline]
    pub(crate) fn level_of(&self, literal: Lit) -> usize {
        self.assignments[literal.var().index()].level as usize
    }

    pub(crate) fn var_count(&self) -> usize {
        self.assignments.len()
    }

    pub(crate) fn level(&self) -> usize {
        self.levels.len()
    }

    /// The assigned literals from a level on, in order.
    pub(crate) fn trail_from(&self, level: usize) -> &[Lit] {
        &self.trail[level.checked_sub(1).map_or(0, |below| self.levels[below].trail)..]
    }

    /// How much of the trail has stood since the last call.
    pub(crate) fn take_intact(&mut self) -> usize {
        std::mem::replace(&mut self.intact, self.trail.len())
    }

    /// Sets whether a disjunction should be satisfied by this variable before its others.
    pub(crate) fn prefer(&mut self, variable: Var, is_preferred: bool) {
        self.preferred[variable.index()] = is_preferred;
    }

    #[inline]
    fn literals(&self, clause: ClauseRef) -> &[Lit] {
        let start = clause.0 as usize;
        &self.arena[start + 1..][..self.arena[start].index()]
    }

    fn store(&mut self, literals: &[Lit]) -> ClauseRef {
        let clause = ClauseRef(u32::try_from(self.arena.len()).expect("fewer than 2^32 literals"));
        self.arena.push(Lit::from_index(literals.len()));
        self.arena.extend(literals);
        clause
    }

    /// Adds a clause at any level. Its positive literals are tried in the order given.
    pub(crate) fn add(&mut self, given: &[Lit]) {
        if given.iter().any(|&literal| self.is_fixed(literal)) {
            return;
        }
        let mut literals: SmallVec<[Lit; 8]> = SmallVec::new();
        for sign in [false, true] {
            for &literal in given.iter().filter(|literal| literal.is_positive() == sign) {
                if !self.is_fixed(!literal)
                    && !std::mem::replace(&mut self.seen[literal.var().index()], true)
                {
                    literals.push(literal);
                }
            }
            literals.iter().for_each(|literal| self.seen[literal.var().index()] = false);
        }
        let body = literals.iter().take_while(|literal| !literal.is_positive()).count();
        match literals[..] {
            [] => self.is_refuted = true,
            [only] if self.levels.is_empty() => self.assign(only, Reason::Chosen),
            [condition, conclusion] if body == 1 => {
                self.implied[condition.var().index()].push(conclusion.var());
                if self.is_true(!condition) {
                    let clause = self.store(&literals);
                    self.unexamined.push(clause);
                }
            }
            _ => self.attach(&mut literals, body),
        }
    }

    fn attach(&mut self, literals: &mut [Lit], body: usize) {
        // The best literal to watch is the last that backtracking would leave false.
        let lateness = |solver: &Self, literal: Lit| {
            if solver.is_true(!literal) { solver.level_of(literal) } else { usize::MAX }
        };
        if let Some(latest) = (0..body).max_by_key(|&at| lateness(self, literals[at])) {
            literals.swap(0, latest);
        }
        let clause = self.store(literals);
        if body > 0 {
            self.triggers[literals[0].var().index()].push(clause);
        }
        if body == 0 || !self.levels.is_empty() {
            self.unexamined.push(clause);
        }
        if literals.len() > body + 1 {
            literals.sort_by_key(|&literal| std::cmp::Reverse(lateness(self, literal)));
            self.watch(literals);
        }
    }

    /// Stores a clause that propagates in every direction, watching its first two literals.
    fn watch(&mut self, literals: &[Lit]) -> ClauseRef {
        let clause = self.store(literals);
        if let [first, second, ..] = *literals {
            self.watches[first.index()].push(Watch { clause, blocker: second });
            self.watches[second.index()].push(Watch { clause, blocker: first });
        }
        clause
    }

    #[inline]
    fn assign(&mut self, literal: Lit, reason: Reason) {
        self.truth[literal.index()] = true;
        self.assignments[literal.var().index()] = Assignment { level: self.level() as u32, reason };
        self.trail.push(literal);
    }

    /// Adds an assumption to the current level. Its variable must be unassigned.
    pub(crate) fn assume(&mut self, literal: Lit) {
        self.assign(literal, Reason::Chosen);
    }

    fn open_level(&mut self) {
        self.levels.push(Level {
            trail: self.trail.len(),
            open: self.open.len(),
            newest_open: self.newest_open,
        });
    }

    pub(crate) fn backtrack(&mut self, level: usize) {
        let Some(&start) = self.levels.get(level) else { return };
        for literal in self.trail.drain(start.trail..) {
            self.truth[literal.index()] = false;
        }
        self.levels.truncate(level);
        self.open.truncate(start.open);
        self.newest_open = start.newest_open;
        self.propagated = start.trail;
        self.intact = self.intact.min(start.trail);
        while let Some((_, clause)) = self.late.pop_if(|entry| entry.0 > level) {
            self.unexamined.push(clause);
        }
    }

    /// Undoes a literal that was the `goal` of [`Self::settle`].
    pub(crate) fn retract(&mut self, goal: Lit) {
        if self.is_true(goal) {
            self.backtrack(self.level_of(goal) - 1);
        }
    }

    /// Propagates and learns until nothing is in conflict, with each group of `assumptions` on a
    /// level of its own at the bottom. The `goal` is assumed too, but on top of the present
    /// choices, which are undone only as far as it takes.
    pub(crate) fn settle(&mut self, assumptions: &[&[Lit]], goal: Option<Lit>) -> Result<(), Core> {
        while !self.is_refuted {
            if let Err(conflict) = self.propagate() {
                self.resolve(conflict, assumptions.len())?;
            } else if let Some(&group) = assumptions.get(self.level()) {
                self.open_level();
                for &literal in group {
                    if self.is_true(!literal) {
                        let core = [self.assumptions_behind(&[literal]), vec![literal]].concat();
                        self.backtrack(self.level() - 1);
                        return Err(core);
                    } else if !self.is_true(literal) {
                        self.assume(literal);
                    }
                }
            } else {
                let Some(goal) = goal.filter(|&goal| !self.is_true(goal)) else { return Ok(()) };
                if !self.is_true(!goal) {
                    self.open_level();
                    self.assume(goal);
                    continue;
                }
                let (causes, level) = self.lower(vec![goal]);
                if level <= assumptions.len() {
                    return Err(self.assumptions_behind(&causes));
                }
                self.backtrack(level - 1);
            }
        }
        Err(Core::new())
    }
}
