//! All justifications at once, as a decision diagram.
//!
//! Each fact has the family of the minimal sets of axioms that derive it, and the steps are applied
//! to these families until none grows. Millions of justifications often share a few thousand nodes.

use std::cmp::Reverse;

use ketupa_dag::{Budget, Groups, Stop};

use crate::families::{Families, Family};
use crate::graph::{GOAL, Graph, Item};
use crate::listing::Listing;
use crate::theory::Member;

/// This bounds the depth of recursion. Diagrams over more axioms rarely stay small.
pub(crate) const MAX_AXIOMS: usize = 1500;

pub(crate) struct Diagram {
    families: Families,
    /// The steps that conclude each fact.
    derivations: Groups<u32>,
    /// The facts in the order of a pass: as far as cycles allow, each after its premises.
    schedule: Vec<Item>,
    /// The axiom of each variable.
    members: Vec<Member>,
    /// The family of each item.
    sets: Vec<Family>,
    /// When each item's family last grew, and when each fact was last visited.
    grown: Vec<usize>,
    visited: Vec<usize>,
    visits: usize,
    last_growth: usize,
}

impl Diagram {
    pub(crate) fn new(graph: &Graph, budget: &Budget) -> Result<Self, Stop> {
        let mut steps: Vec<_> = graph.steps.iter().zip(0u32..).collect();
        steps.sort_by_key(|(step, _)| (Reverse(graph.split(&step.body).0.len()), step.position));
        let pairs = steps.iter().map(|&(step, at)| (step.conclusion as usize, at));
        let derivations = Groups::new(graph.facts as usize, pairs);
        let schedule = premises_first(graph, &derivations);

        // The axioms that the schedule meets last go to the root, where adding one is cheap.
        let mut families = Families::new(budget);
        let mut sets = vec![Family::NONE; graph.item_count()];
        let mut members = vec![0; graph.axioms.len()];
        let mut variable = members.len();
        for &step in schedule.iter().flat_map(|&fact| &derivations[fact as usize]) {
            for &axiom in graph.split(&graph.steps[step as usize].body).1 {
                if sets[axiom as usize] == Family::NONE {
                    variable -= 1;
                    members[variable] = axiom - graph.facts;
                    sets[axiom as usize] = families.single(variable as u32)?;
                }
            }
        }
        Ok(Self {
            grown: vec![0; sets.len()],
            visited: vec![0; schedule.len()],
            visits: 0,
            last_growth: 0,
            families,
            derivations,
            schedule,
            members,
            sets,
        })
    }

    pub(crate) fn work(&self) -> u64 {
        self.families.work() + self.visits as u64
    }

    /// Whether a whole pass has added nothing.
    pub(crate) fn is_complete(&self) -> bool {
        self.visits - self.last_growth >= self.schedule.len()
    }

    /// Applies the steps of the next fact whose premises have grown.
    pub(crate) fn advance(&mut self, graph: &Graph) -> Result<(), Stop> {
        let turn = self.visits % self.schedule.len();
        let fact = self.schedule[turn] as usize;
        self.visits += 1;
        let since = std::mem::replace(&mut self.visited[turn], self.visits);
        let mut added = Family::NONE;
        for &step in &self.derivations[fact] {
            let body = &graph.steps[step as usize].body;
            if body.iter().any(|&item| self.sets[item as usize] == Family::NONE)
                || since > 0 && body.iter().all(|&item| self.grown[item as usize] < since)
            {
                continue;
            }
            let mut sets = Family::UNIT;
            for &item in body {
                sets = self.families.both(sets, self.sets[item as usize])?;
            }
            // A set that derives the goal already is of no use to any other fact.
            for known in [fact, GOAL as usize] {
                sets = self.families.uncovered(sets, self.sets[known])?;
            }
            added = self.families.either(added, sets)?;
        }
        if added != Family::NONE {
            self.sets[fact] = self.families.extended(self.sets[fact], added)?;
            (self.grown[fact], self.last_growth) = (self.visits, self.visits);
        }
        Ok(())
    }

    /// The justifications with at least so many axioms, of a complete diagram.
    pub(crate) fn list(self, size: usize) -> Listing {
        tracing::info!(diagram_work = self.work());
        Listing::new(&self.families.into_nodes(), self.sets[GOAL as usize], &self.members, size)
    }
}

/// The facts as a depth-first search from the goal leaves them.
///
/// This also orders the variables, which decides the size of the diagram. Taking the steps with
/// the most premises first, and those premises as they were stated, keeps the axioms about one
/// filler together. On GO that takes a sixth of the work of other orders.
fn premises_first(graph: &Graph, derivations: &Groups<u32>) -> Vec<Item> {
    let premises = |fact: Item| {
        let steps = derivations[fact as usize].iter();
        (fact, steps.flat_map(|&step| graph.split(&graph.steps[step as usize].body).0))
    };
    let mut is_seen = vec![false; graph.facts as usize];
    let (mut path, mut order) = (vec![premises(GOAL)], Vec::new());
    while let Some((fact, rest)) = path.last_mut() {
        match rest.find(|&&premise| !std::mem::replace(&mut is_seen[premise as usize], true)) {
            Some(&premise) => path.push(premises(premise)),
            None => {
                order.push(*fact);
                path.pop();
            }
        }
    }
    order
}
