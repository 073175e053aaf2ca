//! Looks for a model with one element of each sort, then with up to two, and so on.
//!
//! Where the bounded encoding covers every model of a size, that is solved as one SAT problem.
//! Otherwise the calculus runs with its terms confined to so many elements.

use ketupa_dag::relation::{Model, Op, Sort, SortId, Terms};
use ketupa_dag::{Budget, Stop};
use ketupa_encode::bounded::{self, Bounds, Encoding};
use ketupa_sat::{Outcome, Phase, Solver};
use ketupa_verify::relations::check;

use crate::Reason;
use crate::prover::{CONFLICT_WORK, Progress, Prover};
use crate::search::{LEAST_SHRINKING, Problem};

/// Within a scope, terms this heavy come only from arithmetic that does not end.
const MAX_SCOPED_LEVEL: u32 = 12;

const MAX_CLAUSES: usize = 2_000_000;

/// The conflicts in one turn at a bounded encoding.
const TURN: u32 = 2000;

enum Search<'a> {
    Encoded(Box<(Encoding, Solver)>),
    Confined(Box<Prover<'a>>),
}

pub(crate) struct Finder<'a> {
    pub(crate) problem: &'a Problem<'a>,
    search: Option<Search<'a>>,
    /// Whether to use the bounded encoding, once that has been looked into.
    may_encode: Option<bool>,
    pub(crate) size: usize,
    pub(crate) work: u64,
}

impl<'a> Finder<'a> {
    pub(crate) fn new(problem: &'a Problem<'a>) -> Self {
        Self { problem, search: None, may_encode: None, size: 1, work: 0 }
    }

    /// Takes one turn. After an error no turn can make progress.
    pub(crate) fn step(&mut self, budget: &Budget) -> Result<Option<Model>, Reason> {
        let Problem { terms, assertions, .. } = self.problem;
        let mut search = self.search.take().map_or_else(|| self.start(budget), Ok)?;
        let progress = match &mut search {
            Search::Confined(prover) => {
                let before = prover.work;
                let progress = prover.step(budget)?;
                self.work += prover.work - before;
                match progress {
                    Progress::Open if prover.level > MAX_SCOPED_LEVEL => Progress::Refuted,
                    progress => progress,
                }
            }
            Search::Encoded(encoded) => match encoded.1.solve_within(&[], Some(TURN), budget)? {
                Some(Outcome::Sat) => {
                    let model = encoded.0.model(terms, |lit| encoded.1.value(lit));
                    check(terms, assertions, &model, budget).map_err(Reason::Unconfirmed)?;
                    Progress::Model(model)
                }
                Some(Outcome::Unsat) => Progress::Refuted,
                None => {
                    self.work += CONFLICT_WORK * u64::from(TURN);
                    Progress::Open
                }
            },
        };
        match progress {
            Progress::Model(model) => return Ok(Some(model)),
            Progress::Open => self.search = Some(search),
            Progress::Refuted => self.size += 1,
        }
        Ok(None)
    }

    fn start(&mut self, budget: &Budget) -> Result<Search<'a>, Stop> {
        let Problem { terms, assertions, open_sorts, .. } = self.problem;
        if *self.may_encode.get_or_insert_with(|| is_covered(self.problem)) {
            let mut bounds = Bounds::new();
            bounds.set_size(open_sorts[0], self.size);
            if let Ok(encoding) = bounded::encode(terms, assertions, &bounds, MAX_CLAUSES, budget) {
                let mut solver = Solver::new(Phase::Free);
                solver.add_cnf(encoding.cnf());
                // Grounding takes time even where it leaves few clauses.
                let grounding = self.problem.logic.size() * self.size * self.size;
                self.work += 1000 + 30 * (encoding.cnf().clause_count() + grounding) as u64;
                return Ok(Search::Encoded((encoding, solver).into()));
            }
            self.may_encode = Some(false);
        }
        let prover = Prover::new(self.problem, Some(self.size), budget)?;
        self.work += prover.work;
        Ok(Search::Confined(prover.into()))
    }

    /// A smallest model if the problem has quantifiers and one is found soon enough, or this one.
    pub(crate) fn shrink(&mut self, model: Model, spent: u64, budget: &Budget) -> Model {
        let Problem { terms, assertions, open_sorts, .. } = self.problem;
        let largest = open_sorts.iter().map(|&sort| model.size(sort)).max().unwrap_or(1);
        let is_quantifier = |term| matches!(terms.op(term), Op::Forall | Op::Exists);
        if terms.subterms(assertions).into_iter().any(is_quantifier) {
            let limit = self.work + spent.saturating_mul(4).max(LEAST_SHRINKING);
            while self.size < largest && self.work < limit {
                match self.step(budget) {
                    Ok(Some(smaller)) => return smaller,
                    Ok(None) => {}
                    Err(_) => break,
                }
            }
        }
        model
    }
}

/// The bounded encoding gives each sort an exact size and each unknown integer a few bits, so it
/// would miss models if there were two sorts or such integers.
fn is_covered(problem: &Problem) -> bool {
    let Problem { terms, assertions, open_sorts, .. } = problem;
    let is_unknown = |term| {
        matches!(terms.op(term), Op::Apply(_) | Op::Variable(_) | Op::Universe(_))
            && has_integers(terms, terms.sort_of(term))
    };
    matches!(open_sorts[..], [only] if only != SortId::INT)
        && !terms.subterms(assertions).into_iter().any(is_unknown)
}

fn has_integers(terms: &Terms, sort: SortId) -> bool {
    match terms.sort(sort) {
        Sort::Tuple(parts) => parts.iter().any(|&part| has_integers(terms, part)),
        Sort::Set(member) => has_integers(terms, *member),
        _ => sort == SortId::INT,
    }
}
