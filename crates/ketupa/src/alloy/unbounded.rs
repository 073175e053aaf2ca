//! The search for a proof, beside the search for an instance at growing scopes.

use std::thread;
use std::time::{Duration, Instant};

use ketupa_alloy::{Model, Scope, Unbounded};
use ketupa_dag::relation::TermId;
use ketupa_dag::{Budget, Stop};
use ketupa_relations::{Answer, Options, Reason, check_with};

use super::bounded::Search;
use super::{Failure, MAX_CLAUSES, Progress, Verdict};

/// The most clauses that a growing scope may take. Nobody asked for that scope, so it must not use
/// up the memory.
const MAX_GROWN_CLAUSES: usize = 4_000_000;

/// No scope grows past this, even where its encoding stays small.
const MAX_GROWN_SCOPE: usize = 200;

/// The time for each attempt at a proof in the first round. It triples with each round.
const FIRST_SLICE: Duration = Duration::from_millis(100);

/// Answers a command for every scope.
///
/// An instance comes from the command's own scope if that yields one soon enough, and otherwise
/// from the smallest scope that has one. The question is undecidable, so give the budget a deadline.
///
/// # Panics
/// If there is no command with this index.
pub fn solve_unbounded(model: &Model, command: usize, budget: &Budget) -> Result<Verdict, Failure> {
    let problem = tracing::info_span!("translate").in_scope(|| model.unbounded(command, budget))?;
    let mut prover = Prover::new(&problem);
    let mut finder = Finder::new(model, command);
    let verdict = if rayon::current_num_threads() > 1 {
        side_by_side(&mut prover, &mut finder, budget)
    } else {
        in_turns(&mut prover, &mut finder, budget)
    };
    tracing::info!(scope = finder.cleared as u64);
    let cause = match verdict {
        Ok(Some(verdict)) => return Ok(verdict),
        Ok(None) => "no proof was found, and larger scopes are too large to encode".to_owned(),
        Err(Failure::Stopped(stop)) => stop.to_string(),
        Err(failure) => return Err(failure),
    };
    let own = if finder.own_is_cleared { "the command's own scope, or " } else { "" };
    Err(Failure::Open(match finder.cleared {
        0 => cause,
        atoms => format!("{cause}; nothing was found in {own}any scope up to {atoms}"),
    }))
}

fn side_by_side(prover: &mut Prover, finder: &mut Finder, budget: &Budget) -> Progress {
    let race = budget.child();
    let settle = |progress: Progress| {
        if progress != Ok(None) {
            race.stop(Stop::Interrupted);
        }
        progress
    };
    thread::scope(|scope| {
        let proof = thread::Builder::new().spawn_scoped(scope, || settle(prover.run(None, &race)));
        let proof = proof.map_err(|_| Stop::Memory)?;
        let found = settle(finder.run(None, &race));
        let proved = proof.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        match (found, proved) {
            (Ok(Some(verdict)), _) | (_, Ok(Some(verdict))) => Ok(Some(verdict)),
            (found, _) => budget.check().map_err(Failure::from).and(found),
        }
    })
}

fn in_turns(prover: &mut Prover, finder: &mut Finder, budget: &Budget) -> Progress {
    while !prover.attempts.is_empty() {
        let start = Instant::now();
        if let Some(verdict) = prover.run(Some(start), budget)? {
            return Ok(Some(verdict));
        }
        if let Some(verdict) = finder.run(Some(Instant::now() + start.elapsed()), budget)? {
            return Ok(Some(verdict));
        }
    }
    finder.run(None, budget)
}

/// Tries each form of the problem in turn, for longer in each round.
struct Prover<'a> {
    problem: &'a Unbounded,
    /// Those that may still be refuted.
    attempts: Vec<&'a [TermId]>,
    slice: Duration,
}

impl<'a> Prover<'a> {
    fn new(problem: &'a Unbounded) -> Self {
        let attempts = problem.attempts().iter().map(Vec::as_slice).collect();
        Self { problem, attempts, slice: FIRST_SLICE }
    }

    /// Runs whole rounds until a pause is due, or no attempt is left.
    fn run(&mut self, pause: Option<Instant>, budget: &Budget) -> Progress {
        while !self.attempts.is_empty() {
            let alone = self.attempts.len() == 1 && pause.is_none();
            for attempt in std::mem::take(&mut self.attempts) {
                let slice = if alone { budget.child() } else { budget.with_timeout(self.slice) };
                let options = Options::new().without_model_finding();
                match check_with(self.problem.terms(), attempt, options, &slice) {
                    Answer::Unsat => return Ok(Some(Verdict::NoneInAnyScope)),
                    Answer::Unknown(Reason::Stopped(Stop::Timeout)) => self.attempts.push(attempt),
                    // A model of a weakened problem need not be an instance, so the finder decides.
                    Answer::Sat(_) | Answer::Unknown(_) => {}
                }
                budget.check()?;
            }
            self.slice = self.slice.saturating_mul(3);
            if pause.is_some_and(|pause| Instant::now() >= pause) {
                break;
            }
        }
        Ok(None)
    }
}

enum Stage<'a> {
    Waiting,
    Searching(Box<Search<'a>>),
    Over,
}

/// Searches the command's own scope and growing ones in turns.
struct Finder<'a> {
    model: &'a Model,
    command: usize,
    /// For the own scope, and for the growing one.
    stages: [Stage<'a>; 2],
    own_is_cleared: bool,
    /// No scope up to this one has an instance.
    cleared: usize,
}

impl<'a> Finder<'a> {
    fn new(model: &'a Model, command: usize) -> Self {
        let stages = [Stage::Waiting, Stage::Waiting];
        Self { model, command, stages, own_is_cleared: false, cleared: 0 }
    }

    /// Takes turns until a pause is due, or nothing is left to search.
    fn run(&mut self, pause: Option<Instant>, budget: &Budget) -> Progress {
        while !matches!(self.stages, [Stage::Over, Stage::Over]) {
            match self.turn(0, Scope::Own, MAX_CLAUSES, budget)? {
                Some(Verdict::NoneInScope) => self.own_is_cleared = true,
                Some(found) => return Ok(Some(found)),
                None => {}
            }
            match self.turn(1, Scope::UpTo(self.cleared + 1), MAX_GROWN_CLAUSES, budget)? {
                Some(Verdict::NoneInScope) => {
                    self.cleared += 1;
                    if self.cleared < MAX_GROWN_SCOPE {
                        self.stages[1] = Stage::Waiting;
                    }
                }
                Some(found) => return Ok(Some(found)),
                None => {}
            }
            if pause.is_some_and(|pause| Instant::now() >= pause) {
                break;
            }
        }
        Ok(None)
    }

    fn turn(
        &mut self,
        stage: usize,
        scope: Scope,
        max_clauses: usize,
        budget: &Budget,
    ) -> Progress {
        let mut search = match std::mem::replace(&mut self.stages[stage], Stage::Over) {
            Stage::Over => return Ok(None),
            Stage::Searching(search) => search,
            Stage::Waiting => {
                match Search::new(self.model, self.command, scope, max_clauses, budget) {
                    Ok(search) => Box::new(search),
                    // A scope that cannot be laid out or encoded leaves the other searches to go on.
                    Err(_) => return budget.check().map(|()| None).map_err(Failure::from),
                }
            }
        };
        let verdict = search.turn(budget)?;
        if verdict.is_none() {
            self.stages[stage] = Stage::Searching(search);
        }
        Ok(verdict)
    }
}
