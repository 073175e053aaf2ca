//! The exact method, which confirms or overturns "unsat" under partitioning.
//!
//! It works on shapes, not individuals. A small SAT solver picks the restrictions of a shape, and
//! integer inequations decide whether some successors satisfy them. A failure becomes a clause.

use ketupa_dag::{Budget, Lit, Stop};
use ketupa_normalize::alcq::{NormalForm, ShapeId, Unfolding, Witness};
use ketupa_sat::{Outcome, Phase, Solver};

use super::successors::{Chosen, Knowledge, Verdict};

#[derive(Debug)]
pub(super) struct Exact {
    solvers: Vec<Option<Solver>>,
    knowledge: Knowledge,
}

pub(super) enum Progress {
    /// The position of the root's witness.
    Sat(usize),
    Unsat,
    Unfinished,
}

/// Asks whether an individual of a shape can meet some demands.
struct Task {
    shape: ShapeId,
    demands: Vec<Lit>,
    /// The solver's last choice, with the groups that are still without successors.
    guess: Option<(Witness, Vec<Vec<Chosen>>)>,
}

impl Exact {
    pub(super) fn new(unfolding: &Unfolding) -> Self {
        let solvers = unfolding.shapes().iter().map(|_| None).collect();
        Self { solvers, knowledge: Knowledge::default() }
    }

    pub(super) fn witnesses(&self) -> &[Witness] {
        self.knowledge.witnesses()
    }

    pub(super) fn decide(
        &mut self,
        unfolding: &Unfolding,
        query: usize,
        steps: u64,
        budget: &Budget,
    ) -> Result<Progress, Stop> {
        let demands = vec![unfolding.form().queries()[query]];
        let mut tasks = vec![Task { shape: unfolding.root(), demands, guess: None }];
        for _ in 0..steps {
            budget.check()?;
            let task = tasks.last_mut().expect("the root's task ends the search");
            let shape = &unfolding[task.shape];
            let solver = self.solvers[task.shape.index()].get_or_insert_with(|| {
                let mut solver = Solver::new(Phase::False);
                solver.add_clause([NormalForm::TOP]);
                shape.clauses.iter().for_each(|clause| solver.add_clause(clause.iter().copied()));
                solver
            });
            let Some((witness, groups)) = &mut task.guess else {
                let assumed: Vec<_> =
                    task.demands.iter().map(|demand| shape.local(*demand)).collect();
                if solver.solve(&assumed, budget)? == Outcome::Sat {
                    task.guess = Some(guess(unfolding, task.shape, solver));
                    continue;
                }
                task.demands.retain(|demand| solver.core().contains(&shape.local(*demand)));
                self.knowledge.add_core(task.shape, std::mem::take(&mut task.demands));
                tasks.pop();
                if tasks.is_empty() {
                    return Ok(Progress::Unsat);
                }
                continue;
            };
            let Some(chosen) = groups.last() else {
                let position = self.knowledge.add_witness(witness.clone());
                tasks.pop();
                if tasks.is_empty() {
                    return Ok(Progress::Sat(position));
                }
                continue;
            };
            let group = &shape.groups[groups.len() - 1];
            match self.knowledge.judge(group, chosen, budget)? {
                Verdict::Feasible(edges) => {
                    edges
                        .into_iter()
                        .for_each(|edge| witness.add_successors(group.role, edge.0, edge.1));
                    groups.pop();
                }
                Verdict::Infeasible(core) => {
                    solver.add_clause(core.into_iter().map(|literal| !literal));
                    task.guess = None;
                }
                Verdict::Ask(shape, demands) => tasks.push(Task { shape, demands, guess: None }),
            }
        }
        Ok(Progress::Unfinished)
    }
}

fn guess(unfolding: &Unfolding, shape: ShapeId, solver: &Solver) -> (Witness, Vec<Vec<Chosen>>) {
    let groups = unfolding[shape].groups.iter().map(|group| {
        let chosen = group.restrictions().filter(|(_, literal)| solver.value(*literal));
        chosen.map(|(id, literal)| (unfolding.form()[id], literal)).collect()
    });
    (Witness::new(unfolding, shape, |literal| solver.value(literal)), groups.collect())
}
