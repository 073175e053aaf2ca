//! Runs the search for a refutation and the search for a small model in turns.

use ketupa_dag::Budget;
use ketupa_dag::relation::{Sort, SortId, TermId, Terms};
use tracing::{info, info_span};

use crate::finder::Finder;
use crate::logic::Logic;
use crate::lower::{Lowered, Signature, Tier, lower};
use crate::plan::{Plan, Slot};
use crate::prover::{Progress, Prover};
use crate::{Answer, Options, Reason, rules};

/// The work that the search for a refutation may do before model finding starts.
const HEAD_START: u64 = 50_000;

/// The least work that goes into making a model or a core smaller.
pub(crate) const LEAST_SHRINKING: u64 = 5_000_000;

/// A problem in the form that the provers share.
pub(crate) struct Problem<'a> {
    pub(crate) terms: &'a Terms,
    pub(crate) assertions: &'a [TermId],
    pub(crate) logic: Logic,
    pub(crate) signature: Signature,
    pub(crate) plans: Vec<Plan>,
    /// The sorts whose sizes model finding bounds.
    pub(crate) open_sorts: Vec<SortId>,
}

/// Decides whether some formulas can hold together, with every set finite.
///
/// The logic is undecidable, so without a deadline this may not return.
pub fn check(terms: &Terms, assertions: &[TermId], budget: &Budget) -> Answer {
    check_with(terms, assertions, Options::new(), budget)
}

/// Like [`check`], with other options.
pub fn check_with(
    terms: &Terms,
    assertions: &[TermId],
    options: Options,
    budget: &Budget,
) -> Answer {
    decide(terms, assertions, options, Goal::SmallModel, budget).0
}

/// Chooses some of the `candidates` that are still unsatisfiable with the `background`, and gives
/// their positions in ascending order. All of them together must be unsatisfiable with it.
///
/// No candidate in the result can be left out, unless that took far longer to decide than the whole
/// problem, or the budget ended.
pub fn unsat_core(
    terms: &Terms,
    background: &[TermId],
    candidates: &[TermId],
    budget: &Budget,
) -> Vec<usize> {
    let attempt = |kept: &[usize], limit| {
        let chosen = kept.iter().map(|&position| candidates[position]);
        let assertions: Vec<_> = background.iter().copied().chain(chosen).collect();
        decide(terms, &assertions, Options::new().with_effort(limit), Goal::Verdict, budget)
    };
    let mut kept: Vec<usize> = (0..candidates.len()).collect();
    let limit = attempt(&kept, u64::MAX).1.saturating_mul(4).max(LEAST_SHRINKING);
    // Runs of candidates are left out at once, and a run that is needed is halved.
    let mut runs = Vec::from_iter((!candidates.is_empty()).then_some(0..candidates.len()));
    while let Some(run) = runs.pop().filter(|_| budget.check().is_ok()) {
        let rest: Vec<usize> = kept.iter().copied().filter(|kept| !run.contains(kept)).collect();
        if attempt(&rest, limit).0 == Answer::Unsat {
            kept = rest;
        } else if run.len() > 1 {
            let middle = run.start.midpoint(run.end);
            runs.extend([run.start..middle, middle..run.end]);
        }
    }
    kept
}

#[derive(Clone, Copy, PartialEq)]
enum Goal {
    SmallModel,
    /// Any model will do.
    Verdict,
}

/// The answer, and the work that it took.
fn decide(
    terms: &Terms,
    assertions: &[TermId],
    options: Options,
    goal: Goal,
    budget: &Budget,
) -> (Answer, u64) {
    let mut work = 0;
    let answer = Problem::new(terms, assertions, options, budget).and_then(|problem| {
        let _span = info_span!("solve").entered();
        let mut prover = Prover::new(&problem, None, budget)?;
        let mut finder = Finder::new(&problem);
        let answer = take_turns(&mut prover, &mut finder, options, goal, budget);
        let (rounds, lemmas, level) = (prover.rounds, prover.lemmas(), u64::from(prover.level));
        info!(
            rules = problem.plans.len() as u64,
            rounds,
            lemmas,
            level,
            scope = finder.size as u64
        );
        work = prover.work + finder.work;
        answer
    });
    (answer.unwrap_or_else(Answer::Unknown), work)
}

fn take_turns(
    prover: &mut Prover,
    finder: &mut Finder,
    options: Options,
    goal: Goal,
    budget: &Budget,
) -> Result<Answer, Reason> {
    let mut may_find = options.find_models && !finder.problem.open_sorts.is_empty();
    // Why the search for a refutation cannot go on.
    let mut obstacle = None;
    loop {
        if prover.work + finder.work > options.effort {
            return Err(Reason::Effort);
        }
        if may_find && (obstacle.is_some() || finder.work + HEAD_START < prover.work) {
            match finder.step(budget) {
                Ok(Some(model)) => return Ok(Answer::Sat(model)),
                // What stopped one search tends to stop the other, so it gets only so long alone.
                Ok(None) if obstacle.is_some() => {
                    may_find = finder.work < prover.work + 20 * LEAST_SHRINKING
                }
                Ok(None) => {}
                Err(_) => may_find = false,
            }
            budget.check()?;
            continue;
        }
        if let Some(reason) = obstacle {
            return Err(reason);
        }
        match prover.step(budget) {
            Ok(Progress::Open) => {}
            Ok(Progress::Refuted) => return Ok(Answer::Unsat),
            Ok(Progress::Model(model)) if may_find && goal == Goal::SmallModel => {
                return Ok(Answer::Sat(finder.shrink(model, prover.work, budget)));
            }
            Ok(Progress::Model(model)) => return Ok(Answer::Sat(model)),
            Err(reason) => obstacle = Some(reason),
        }
    }
}

impl<'a> Problem<'a> {
    fn new(
        terms: &'a Terms,
        assertions: &'a [TermId],
        options: Options,
        budget: &Budget,
    ) -> Result<Self, Reason> {
        let _span = info_span!("lower").entered();
        let is_formula =
            |&t: &TermId| terms.sort_of(t) == SortId::BOOL && terms.free_variables(t).is_empty();
        if !assertions.iter().all(is_formula) {
            return Err(Reason::NotAFormula);
        }
        let Lowered { mut logic, signature, axioms } =
            lower(terms, assertions, options.finite_sets, budget)?;
        let mut plans = Vec::new();
        for rule in rules::from_axioms(&mut logic, &axioms, budget)? {
            budget.check()?;
            plans.push(Plan::new(&mut logic, &rule));
        }

        let mut open_sorts: Vec<SortId> = logic.exprs().map(|expr| logic.sort_of(expr)).collect();
        open_sorts.retain(|&sort| matches!(terms.sort(sort), Sort::Uninterpreted(_)));
        let lazy = plans.iter().filter(|plan| plan.tier == Tier::Needed && !plan.is_immediate());
        let witnessed = lazy.flat_map(|plan| &plan.slots).filter_map(|slot| match slot {
            Slot::Witness(function, _) => Some(logic.function(*function).sort),
            _ => None,
        });
        open_sorts.extend(witnessed.filter(|&sort| sort == SortId::INT));
        open_sorts.sort_unstable();
        open_sorts.dedup();
        Ok(Self { terms, assertions, logic, signature, plans, open_sorts })
    }
}
