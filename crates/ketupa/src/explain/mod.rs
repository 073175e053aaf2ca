//! Justifications, repairs and the cone of influence of a query.

mod judge;
mod order;
mod sets;

use std::sync::Arc;

use ketupa_coi::Cone;
use ketupa_dag::{AxiomId, Budget};
use ketupa_el::{Purpose, Trace, Tracer, Verdict};
use ketupa_normalize::el::Test;
use ketupa_pinpoint::{Method, Problem};

use self::judge::Judge;
pub use self::sets::AxiomSets;
use self::sets::Source;
use crate::entail::verdict;
use crate::{Query, Reasoner, Undecided};

/// Says why one query holds.
///
/// Where saturation is complete, the search runs on its inferences. Elsewhere they only propose
/// justifications, and the tableau judges those and finds the rest.
#[derive(Clone, Debug)]
pub struct Explainer<'a> {
    reasoner: &'a Reasoner,
    query: &'a Query,
    tracer: Arc<Tracer>,
    tests: Vec<Test>,
    verdict: Verdict,
    /// Whether nothing beyond EL bears on the query.
    is_bounded: bool,
}

impl Reasoner {
    /// Prepares to explain a query.
    pub fn explainer<'a>(
        &'a self,
        query: &'a Query,
        budget: &Budget,
    ) -> Result<Explainer<'a>, Undecided> {
        Ok(self.explainers(std::slice::from_ref(query), budget)?.swap_remove(0))
    }

    /// Prepares to explain several queries, which share the work. The explainers can run in parallel.
    pub fn explainers<'a>(
        &'a self,
        queries: &'a [Query],
        budget: &Budget,
    ) -> Result<Vec<Explainer<'a>>, Undecided> {
        queries.iter().try_for_each(|query| query.confirm(true).map(drop))?;
        let (saturation, tests) =
            self.saturate(self.axioms(), queries, Purpose::Explain, budget)?;
        let tracer = Arc::new(Tracer::new(saturation));
        let saturation = tracer.saturation();
        let inconsistency = saturation.inconsistency();
        let mut is_bounded = saturation.is_bounded_everywhere();
        // Doubt about the individuals cannot add a justification, unless they are inconsistent.
        if !is_bounded
            && inconsistency == Verdict::Open
            && tests.iter().any(|tests| saturation.is_bounded(tests))
        {
            is_bounded = self.is_consistent(budget)?;
        }
        let explainer = |(query, tests): (&'a Query, Vec<Test>)| Explainer {
            reasoner: self,
            query,
            tracer: Arc::clone(&tracer),
            verdict: verdict(saturation, inconsistency, &tests),
            is_bounded: is_bounded && saturation.is_bounded(&tests),
            tests,
        };
        Ok(queries.iter().zip(tests).map(explainer).collect())
    }
}

impl<'a> Explainer<'a> {
    /// The query.
    pub fn query(&self) -> &'a Query {
        self.query
    }

    /// Whether the query follows.
    pub fn is_entailed(&self, budget: &Budget) -> Result<bool, Undecided> {
        match self.verdict {
            Verdict::Open => self.judge().is_entailed(budget),
            _ => Ok(self.verdict == Verdict::Holds),
        }
    }

    /// One justification in reading order, found fast but not always the smallest.
    pub fn one_justification(&self, budget: &Budget) -> Result<AxiomSets<'a>, Undecided> {
        let (trace, is_exact) = self.trace(budget)?;
        let source = if is_exact {
            Source::Ready(self.problem(&trace).one_justification(budget))
        } else {
            let is_trusted = |axiom| self.reasoner.trusted.contains(&axiom);
            let certain =
                Problem::from_inferences(&trace.certain_inferences(), Trace::GOAL, is_trusted);
            Source::One {
                proposal: certain.one_justification(budget).next().transpose()?,
                found: None,
            }
        };
        Ok(AxiomSets::in_reading_order(source, self.judge(), budget))
    }

    /// Every minimal set of axioms that entails the query. The first 100,000 are each in reading order.
    pub fn justifications(
        &self,
        method: Method,
        budget: &Budget,
    ) -> Result<AxiomSets<'a>, Undecided> {
        let (trace, is_exact) = self.trace(budget)?;
        let sets = self.problem(&trace).justifications(method, budget);
        let source = if is_exact {
            Source::Ready(sets)
        } else {
            Source::Proposed {
                proposals: sets,
                found: Default::default(),
                covers_all: self.is_bounded,
            }
        };
        Ok(AxiomSets::in_reading_order(source, self.judge(), budget))
    }

    /// Every minimal set of axioms whose removal ends the entailment, smallest first.
    pub fn repairs(&self, budget: &Budget) -> Result<AxiomSets<'a>, Undecided> {
        let ((trace, is_exact), judge) = (self.trace(budget)?, self.judge());
        let problem = if is_exact { self.problem(&trace) } else { judge.problem(None) };
        Ok(AxiomSets::new(Source::Ready(problem.repairs(budget)), judge, budget))
    }

    /// Axioms that include every justification: those that can take part in deriving the query, or
    /// beyond EL, a locality module.
    pub fn cone(&self, budget: &Budget) -> Result<Vec<AxiomId>, Undecided> {
        if !self.is_bounded {
            return Ok(self.judge().module().to_vec());
        }
        Ok(Cone::new(self.tracer.trace(&self.tests, budget)?.inferences(), Trace::GOAL)
            .axioms()
            .to_vec())
    }

    /// The inferences, and whether they derive the goal from exactly the sets that entail it.
    fn trace(&self, budget: &Budget) -> Result<(Trace, bool), Undecided> {
        let trace = self.tracer.trace(&self.tests, budget)?;
        let assumes = |step: &usize| trace.assumed_steps().binary_search(step).is_ok();
        let is_exact = self.is_bounded
            && (trace.assumed_steps().is_empty()
                || !Cone::new(trace.inferences(), Trace::GOAL).steps().iter().any(assumes));
        Ok((trace, is_exact))
    }

    fn problem(&self, trace: &Trace) -> Problem<'a> {
        Problem::from_inferences(trace.inferences(), Trace::GOAL, |axiom| {
            self.reasoner.trusted.contains(&axiom)
        })
    }

    fn judge(&self) -> Judge<'a> {
        Judge::new(self.reasoner, self.query)
    }
}
