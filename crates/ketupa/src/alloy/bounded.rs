//! The search for an instance within one scope.

use std::io::{self, Write};

use hashbrown::HashMap;
use ketupa_alloy::{Bounded, Limit, Model, Scope};
use ketupa_dag::Budget;
use ketupa_encode::bounded::{self, Bounds, Encoding};
use ketupa_sat::{Outcome, Phase, Solver};
use ketupa_verify::relations::{Fault, check};
use tracing::info_span;

use super::{Failure, Verdict};

/// A command within a scope, as clauses that are satisfiable exactly if it has an instance there.
#[derive(Debug)]
pub struct Clauses<'a> {
    problem: Bounded<'a>,
    encoding: Encoding,
}

/// Encodes a command at its own scope, in at most about `max_clauses` clauses.
///
/// # Panics
/// If there is no command with this index.
pub fn encode<'a>(
    model: &'a Model,
    command: usize,
    max_clauses: usize,
    budget: &Budget,
) -> Result<Clauses<'a>, Failure> {
    Clauses::new(model, command, Scope::Own, max_clauses, budget)
}

impl<'a> Clauses<'a> {
    fn new(
        model: &'a Model,
        command: usize,
        scope: Scope,
        max_clauses: usize,
        budget: &Budget,
    ) -> Result<Self, Failure> {
        let problem = info_span!("translate").in_scope(|| model.bounded(command, scope, budget))?;
        let (mut bounds, (atom, size)) = (Bounds::new(), problem.universe());
        bounds.set_size(atom, size);
        for limit in problem.limits().iter().cloned() {
            match limit {
                Limit::Fixed(symbol, arguments, value) => bounds.fix(symbol, arguments, value),
                Limit::Between(symbol, lower, upper) => bounds.confine(symbol, lower, upper),
            }
        }
        match bounded::encode(problem.terms(), problem.assertions(), &bounds, max_clauses, budget) {
            Ok(encoding) => Ok(Self { problem, encoding }),
            Err(bounded::Error::Stopped(stop)) => Err(stop.into()),
            Err(other) => Err(Failure::Open(other.to_string())),
        }
    }

    /// Writes DIMACS.
    pub fn write_dimacs(&self, out: &mut dyn Write) -> io::Result<()> {
        self.encoding.cnf().write_dimacs(out, |_| None)
    }

    /// Writes DIMACS, with a comment for each variable that stands for a tuple.
    pub fn write_labelled_dimacs(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut labels = HashMap::new();
        for (variable, symbol, value) in self.encoding.meanings(self.problem.terms()) {
            labels.entry(variable).or_insert_with(|| self.problem.describe(symbol, &value));
        }
        self.encoding.cnf().write_dimacs(out, |variable| labels.remove(&variable))
    }
}

/// A search that can be taken up again.
pub(super) struct Search<'a> {
    clauses: Clauses<'a>,
    solver: Solver,
}

impl<'a> Search<'a> {
    pub fn new(
        model: &'a Model,
        command: usize,
        scope: Scope,
        max_clauses: usize,
        budget: &Budget,
    ) -> Result<Self, Failure> {
        let clauses = Clauses::new(model, command, scope, max_clauses, budget)?;
        // Trying false first gives instances with few tuples, which are easier to read.
        let mut solver = Solver::with_options(Phase::Free, &[(c"phase", 0)]);
        for (at, clause) in clauses.encoding.cnf().clauses().enumerate() {
            if at % 4096 == 0 {
                budget.check()?;
            }
            solver.add_clause(clause.iter().copied());
        }
        Ok(Self { clauses, solver })
    }

    /// The verdict, unless it takes more conflicts than these.
    pub fn run(
        &mut self,
        conflicts: Option<u32>,
        budget: &Budget,
    ) -> Result<Option<Verdict>, Failure> {
        let outcome =
            info_span!("solve").in_scope(|| self.solver.solve_within(&[], conflicts, budget))?;
        if outcome != Some(Outcome::Sat) {
            return Ok(outcome.map(|_| Verdict::NoneInScope));
        }
        let _span = info_span!("verify").entered();
        let Clauses { problem, encoding } = &self.clauses;
        let terms = problem.terms();
        let model = encoding.model(terms, |literal| self.solver.value(literal));
        let rejected =
            |cause| Failure::Open(format!("the solver's instance was rejected: {cause}"));
        match check(terms, problem.assertions(), &model, budget) {
            Err(Fault::Stopped(stop)) => Err(stop.into()),
            Err(fault) => Err(rejected(fault.to_string())),
            Ok(()) if problem.limits().iter().all(|limit| limit.holds(terms, &model)) => {
                Ok(Some(Verdict::Found(problem.instance(&model))))
            }
            Ok(()) => Err(rejected("it is not within the scope".to_owned())),
        }
    }
}
