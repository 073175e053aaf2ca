//! Enumeration by resolution, smallest first, after Kazakov and Skočovský.
//!
//! Each step is a Horn clause with one *selected* fact. A clause that selects its conclusion
//! resolves with those that select that fact as a premise. Clauses are taken in order of their
//! number of axioms and dropped when an earlier one subsumes them, so a clause that concludes the
//! goal from axioms alone is a justification.

use ketupa_dag::{Budget, Stop};

use crate::graph::{GOAL, Graph, Item, merge};
use crate::subsets::Subsets;
use crate::theory::Member;

/// A premise with at most so many derivations is unfolded at once, wherever it occurs.
const FEW_DERIVATIONS: u32 = 2;

/// A clause that has not been built yet. Most resolvents are dropped as soon as they are.
#[derive(Clone, Copy)]
enum Pending {
    Step(u32),
    /// The clause that gives a fact, and the clause that wants it.
    Resolvent(u32, u32),
}

#[derive(Clone, Copy)]
struct Clause {
    conclusion: Item,
    selected: Item,
    start: usize,
    len: u32,
}

/// Where a stretch of the search ended.
pub(crate) enum Progress {
    Found(Vec<Member>),
    Paused,
    Exhausted,
}

pub(crate) struct Resolution {
    graph: Graph,
    derivations: Vec<u32>,
    clauses: Vec<Clause>,
    bodies: Vec<Item>,
    /// For each fact, the clauses that select it as conclusion, and as premise.
    giving: Vec<Vec<u32>>,
    wanting: Vec<Vec<u32>>,
    kept: Subsets,
    /// What is still to do, by number of axioms and then of premises.
    queue: Vec<Vec<Vec<Pending>>>,
    level: usize,
    body: Vec<Item>,
    marks: Vec<bool>,
    taken: u64,
}

impl Resolution {
    pub(crate) fn new(graph: Graph) -> Self {
        let facts = graph.facts as usize;
        let mut this = Self {
            derivations: vec![0; facts],
            clauses: Vec::new(),
            bodies: Vec::new(),
            giving: vec![Vec::new(); facts],
            wanting: vec![Vec::new(); facts],
            kept: Subsets::new(facts, graph.item_count()),
            queue: Vec::new(),
            level: 0,
            body: Vec::new(),
            marks: vec![false; graph.item_count()],
            taken: 0,
            graph,
        };
        for (step, at) in this.graph.steps.iter().zip(0..) {
            this.derivations[step.conclusion as usize] += 1;
            let (premises, axioms) = this.graph.split(&step.body);
            enqueue(&mut this.queue, axioms.len(), premises.len(), Pending::Step(at));
        }
        this
    }

    pub(crate) fn graph(&self) -> &Graph {
        &self.graph
    }

    /// The number of clauses that have been looked at.
    pub(crate) fn taken(&self) -> u64 {
        self.taken
    }

    pub(crate) fn next(&mut self, budget: &Budget) -> Result<Option<Vec<Member>>, Stop> {
        Ok(match self.search(u64::MAX, budget)? {
            Progress::Found(set) => Some(set),
            Progress::Paused | Progress::Exhausted => None,
        })
    }

    /// Goes on to the next justification, or until so many clauses have been taken.
    pub(crate) fn search(&mut self, until: u64, budget: &Budget) -> Result<Progress, Stop> {
        while let Some(level) = self.queue.get_mut(self.level) {
            if self.taken >= until {
                return Ok(Progress::Paused);
            }
            if self.taken.is_multiple_of(256) {
                budget.check()?;
            }
            let Some(pending) = level.iter_mut().find_map(Vec::pop) else {
                *level = Vec::new();
                self.level += 1;
                continue;
            };
            self.taken += 1;
            let conclusion = self.build(pending);
            let (premises, axioms) = self.graph.split(&self.body);
            if premises.contains(&conclusion)
                || self.kept.has_subset_of(conclusion, &self.body)
                || conclusion != GOAL && self.kept.has_subset_of(GOAL, &self.body)
            {
                continue;
            }
            self.kept.insert(conclusion, &self.body);
            if conclusion == GOAL && premises.is_empty() {
                let members = axioms.iter().map(|axiom| axiom - self.graph.facts);
                return Ok(Progress::Found(members.collect()));
            }
            let rarest =
                premises.iter().copied().min_by_key(|&premise| self.derivations[premise as usize]);
            let unfolds = |premise: &Item| {
                conclusion == GOAL || self.derivations[*premise as usize] <= FEW_DERIVATIONS
            };
            self.resolve(conclusion, rarest.filter(unfolds).unwrap_or(conclusion));
        }
        Ok(Progress::Exhausted)
    }

    /// Puts a clause's body in `self.body`, and returns its conclusion.
    fn build(&mut self, pending: Pending) -> Item {
        match pending {
            Pending::Step(at) => {
                let step = &self.graph.steps[at as usize];
                self.body.clone_from(&step.body);
                self.body.sort_unstable();
                step.conclusion
            }
            Pending::Resolvent(giver, wanter) => {
                let [giver, wanter] = [giver, wanter].map(|at| self.clauses[at as usize]);
                merge(
                    body(&self.bodies, giver),
                    body(&self.bodies, wanter),
                    wanter.selected,
                    &mut self.body,
                );
                wanter.conclusion
            }
        }
    }

    /// Keeps the clause in `self.body`, and queues its resolvents.
    fn resolve(&mut self, conclusion: Item, selected: Item) {
        let id = self.clauses.len() as u32;
        let (start, len) = (self.bodies.len(), self.body.len() as u32);
        self.clauses.push(Clause { conclusion, selected, start, len });
        self.bodies.extend_from_slice(&self.body);
        let gives = selected == conclusion;
        let (own, partners) = if gives {
            (&mut self.giving, &self.wanting)
        } else {
            (&mut self.wanting, &self.giving)
        };
        own[selected as usize].push(id);

        self.body.iter().for_each(|&item| self.marks[item as usize] = true);
        let (premises, axioms) = self.graph.split(&self.body);
        for &partner in &partners[selected as usize] {
            let added =
                |items: &[Item]| items.iter().filter(|&&item| !self.marks[item as usize]).count();
            let (more_premises, more_axioms) =
                self.graph.split(body(&self.bodies, self.clauses[partner as usize]));
            let pending = if gives {
                Pending::Resolvent(id, partner)
            } else {
                Pending::Resolvent(partner, id)
            };
            let sizes =
                (axioms.len() + added(more_axioms), premises.len() + added(more_premises) - 1);
            enqueue(&mut self.queue, sizes.0, sizes.1, pending);
        }
        self.body.iter().for_each(|&item| self.marks[item as usize] = false);
    }
}

impl Drop for Resolution {
    fn drop(&mut self) {
        tracing::info!(resolvents = self.taken, kept_resolvents = self.clauses.len() as u64);
    }
}

fn body(bodies: &[Item], clause: Clause) -> &[Item] {
    &bodies[clause.start..clause.start + clause.len as usize]
}

fn enqueue(queue: &mut Vec<Vec<Vec<Pending>>>, axioms: usize, premises: usize, pending: Pending) {
    if queue.len() <= axioms {
        queue.resize_with(axioms + 1, Vec::new);
    }
    let level = &mut queue[axioms];
    if level.len() <= premises {
        level.resize_with(premises + 1, Vec::new);
    }
    level[premises].push(pending);
}
