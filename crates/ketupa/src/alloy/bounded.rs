//! The search for an instance within one scope.

use std::io::{self, Write};

use hashbrown::HashMap;
use ketupa_alloy::{Bounded, Limit, Model, Scope};
use ketupa_dag::Budget;
use ketupa_encode::bounded::{self, Bounds, Encoding};
use ketupa_sat::{Outcome, Phase, Solver};
use ketupa_verify::relations::{Fault, check};
use tracing::info_span;

use super::{Failure, MAX_CLAUSES, Progress, Verdict};

/// The conflicts in one turn. Counting those, and not time, makes the instance the same in each run.
const TURN: u32 = 30_000;

/// A larger encoding is not held in memory twice.
const MAX_DOUBLED_CLAUSES: usize = 2_000_000;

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

fn bounds(problem: &Bounded) -> Result<Bounds, Failure> {
    let (mut bounds, (atom, size)) = (Bounds::new(), problem.universe());
    bounds.set_size(atom, size);
    for limit in problem.limits().iter().cloned() {
        match limit {
            Limit::Fixed(symbol, arguments, value) => bounds.fix(symbol, arguments, value),
            Limit::Between(symbol, lower, upper) => bounds.confine(symbol, lower, upper),
            _ => {
                return Err(Failure::Open("the scope has a limit that no encoding handles".into()));
            }
        }
    }
    Ok(bounds)
}

fn clauses(
    problem: &Bounded,
    bounds: &Bounds,
    max_clauses: usize,
    budget: &Budget,
) -> Result<Encoding, Failure> {
    let encoding =
        bounded::encode(problem.terms(), problem.assertions(), bounds, max_clauses, budget);
    encoding.map_err(|error| match error {
        bounded::Error::Stopped(stop) => stop.into(),
        other => Failure::Open(other.to_string()),
    })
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
        let encoding = clauses(&problem, &bounds(&problem)?, max_clauses, budget)?;
        Ok(Self { problem, encoding })
    }

    /// Writes DIMACS.
    pub fn write_dimacs(&self, out: &mut dyn Write) -> io::Result<()> {
        self.encoding.cnf().write_dimacs(out, |_| None)
    }

    /// Writes DIMACS, with a comment for each variable that stands for a tuple.
    pub fn write_labelled_dimacs(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut labels = HashMap::new();
        for (variable, symbol, value) in self.encoding.meanings(self.problem.terms()) {
            // `univ` comes first and shares its variables, so it gives way to the signatures.
            labels.insert(variable, self.problem.describe(symbol, &value));
        }
        self.encoding.cnf().write_dimacs(out, |variable| labels.remove(&variable))
    }
}

/// One encoding in a solver of its own.
struct Attempt {
    encoding: Encoding,
    solver: Solver,
}

impl Attempt {
    fn new(encoding: Encoding, budget: &Budget) -> Result<Self, Failure> {
        // Trying false first gives instances with few tuples, which are easier to read.
        let mut solver = Solver::with_options(Phase::Free, &[(c"phase", 0)]);
        for (at, clause) in encoding.cnf().clauses().enumerate() {
            if at % 4096 == 0 {
                budget.check()?;
            }
            solver.add_clause(clause.iter().copied());
        }
        Ok(Self { encoding, solver })
    }

    fn run(&mut self, problem: &Bounded, conflicts: u32, budget: &Budget) -> Progress {
        let solve = || self.solver.solve_within(&[], Some(conflicts), budget);
        let outcome = info_span!("solve").in_scope(solve)?;
        if outcome != Some(Outcome::Sat) {
            return Ok(outcome.map(|_| Verdict::NoneInScope));
        }
        let _span = info_span!("verify").entered();
        let terms = problem.terms();
        let model = self.encoding.model(terms, |literal| self.solver.value(literal));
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

/// A search that goes in turns.
///
/// Breaking symmetry shortens a refutation, but may leave one instance where there were millions to
/// hit upon. So a problem that outlasts its first turn is also tried with its symmetries.
pub(super) struct Search<'a> {
    problem: Bounded<'a>,
    ordered: Attempt,
    symmetric: Option<Attempt>,
    is_first_turn: bool,
}

impl<'a> Search<'a> {
    pub(super) fn new(
        model: &'a Model,
        command: usize,
        scope: Scope,
        max_clauses: usize,
        budget: &Budget,
    ) -> Result<Self, Failure> {
        let Clauses { problem, encoding } =
            Clauses::new(model, command, scope, max_clauses, budget)?;
        let ordered = Attempt::new(encoding, budget)?;
        Ok(Self { problem, ordered, symmetric: None, is_first_turn: true })
    }

    pub(super) fn turn(&mut self, budget: &Budget) -> Progress {
        if let Some(verdict) = self.ordered.run(&self.problem, TURN, budget)? {
            return Ok(Some(verdict));
        }
        let size = self.ordered.encoding.cnf().clause_count();
        if std::mem::take(&mut self.is_first_turn) && size <= MAX_DOUBLED_CLAUSES {
            let mut bounds = bounds(&self.problem)?;
            bounds.keep_symmetries();
            let encoding = clauses(&self.problem, &bounds, MAX_CLAUSES, budget)?;
            if encoding.cnf().clause_count() < size {
                self.symmetric = Some(Attempt::new(encoding, budget)?);
            }
        }
        let symmetric = self.symmetric.as_mut();
        symmetric.map_or(Ok(None), |attempt| attempt.run(&self.problem, TURN / 2, budget))
    }
}
