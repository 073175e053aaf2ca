//! Enumeration as All-SMT: a SAT solver proposes sets of axioms, and the theory examines each.

use ketupa_dag::{Budget, Stop, Var};
use ketupa_sat::{Outcome, Phase, Solver};

use crate::theory::{Member, Theory};

pub(crate) struct AllSmt {
    /// One selector for each axiom. The true phase makes its models as large as the clauses allow.
    solver: Solver,
    found: Vec<Vec<Member>>,
}

fn selector(member: Member) -> Var {
    Var::new(member as usize)
}

impl AllSmt {
    pub(crate) fn new(size: usize, known: &[Vec<Member>]) -> Self {
        let mut solver = Solver::new(Phase::True);
        (0..size as Member).for_each(|member| solver.freeze(selector(member)));
        known.iter().for_each(|set| {
            solver.add_clause(set.iter().map(|&member| selector(member).negative()))
        });
        Self { solver, found: Vec::new() }
    }

    pub(crate) fn next(
        &mut self,
        theory: &mut dyn Theory,
        budget: &Budget,
    ) -> Result<Option<Vec<Member>>, Stop> {
        let all = 0..theory.size() as Member;
        while self.found.is_empty() && self.solver.solve(&[], budget)? == Outcome::Sat {
            let model =
                all.clone().filter(|&member| self.solver.value(selector(member).positive()));
            let harmless = theory.examine(model.collect(), &mut self.found, budget)?;
            for justification in &self.found {
                self.solver
                    .add_clause(justification.iter().map(|&member| selector(member).negative()));
            }
            // Maximal blocking: no subset of a harmless set entails the goal either.
            if let Some(mut harmless) = harmless {
                harmless.sort_unstable();
                let outside = all.clone().filter(|member| harmless.binary_search(member).is_err());
                self.solver.add_clause(outside.map(|member| selector(member).positive()));
            }
        }
        Ok(self.found.pop())
    }
}
