//! Justifications, repairs and the cone of influence of a query.

use std::sync::Arc;

use ketupa_coi::Cone;
use ketupa_dag::{AxiomId, Budget};
use ketupa_el::{Purpose, Saturation, Trace, Tracer, Verdict};
use ketupa_normalize::el::Test;
use ketupa_pinpoint::{Method, Problem, Sets};

use crate::order::Order;
use crate::{Query, Reasoner, Undecided};

/// Says why one query holds.
#[derive(Clone, Debug)]
pub struct Explainer<'a> {
    reasoner: &'a Reasoner,
    query: &'a Query,
    tracer: Arc<Tracer>,
    tests: Vec<Test>,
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
        let helpers =
            queries.iter().flat_map(|query| &query.helpers).map(|(id, axiom)| (*id, axiom));
        let (rules, tests) = self.normalize(self.axioms().chain(helpers), |normalizer| {
            let mut tests = |query: &Query| -> Vec<Test> {
                query.subsumptions.iter().map(|&(sub, sup)| normalizer.test(sub, sup)).collect()
            };
            queries.iter().map(&mut tests).collect::<Vec<_>>()
        });
        let roots = tests.iter().flatten().map(|test| test.sub());
        let tracer =
            Arc::new(Tracer::new(Saturation::new(rules, roots, Purpose::Explain, budget)?));
        let explainer = |(query, tests)| Explainer {
            reasoner: self,
            query,
            tracer: Arc::clone(&tracer),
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
    pub fn is_entailed(&self, _budget: &Budget) -> Result<bool, Undecided> {
        let saturation = self.tracer.saturation();
        let all = |verdict| self.tests.iter().all(|&test| saturation.decide(test) == verdict);
        let any = |verdict| self.tests.iter().any(|&test| saturation.decide(test) == verdict);
        match saturation.inconsistency() {
            Verdict::Holds => Ok(true),
            _ if all(Verdict::Holds) => Ok(true),
            Verdict::Fails if any(Verdict::Fails) => Ok(false),
            _ => Err(Undecided::unsupported("the answer depends on axioms beyond EL")),
        }
    }

    /// One justification in reading order, found fast but not always the smallest.
    pub fn one_justification(&self, budget: &Budget) -> Result<AxiomSets<'a>, Undecided> {
        let sets = self.problem(budget)?.one_justification(budget);
        Ok(AxiomSets { sets, order: Some(self.order()) })
    }

    /// Every minimal set of axioms that entails the query, each in reading order.
    pub fn justifications(
        &self,
        method: Method,
        budget: &Budget,
    ) -> Result<AxiomSets<'a>, Undecided> {
        let sets = self.problem(budget)?.justifications(method, budget);
        Ok(AxiomSets { sets, order: Some(self.order()) })
    }

    /// Every minimal set of axioms whose removal ends the entailment, smallest first.
    pub fn repairs(&self, budget: &Budget) -> Result<AxiomSets<'a>, Undecided> {
        Ok(AxiomSets { sets: self.problem(budget)?.repairs(budget), order: None })
    }

    /// The axioms that can take part in deriving the query. They include every justification.
    pub fn cone(&self, budget: &Budget) -> Result<Vec<AxiomId>, Undecided> {
        Ok(Cone::new(self.trace(budget)?.inferences(), Trace::GOAL).axioms().to_vec())
    }

    fn trace(&self, budget: &Budget) -> Result<Trace, Undecided> {
        let trace = self.tracer.trace(&self.tests, budget)?;
        let cone = Cone::new(trace.inferences(), Trace::GOAL);
        let assumed = cone
            .steps()
            .iter()
            .filter(|step| trace.assumed_steps().binary_search(step).is_ok())
            .count();
        tracing::info!(steps = cone.steps().len() as u64, assuming = u64::from(assumed > 0));
        Ok(trace)
    }

    fn problem(&self, budget: &Budget) -> Result<Problem<'a>, Undecided> {
        let trace = self.trace(budget)?;
        Ok(Problem::from_inferences(trace.inferences(), Trace::GOAL, |axiom| {
            self.reasoner.trusted.contains(&axiom)
        }))
    }

    fn order(&self) -> Order<'a> {
        Order::new(&self.reasoner.ontology, self.query.axiom())
    }
}

/// Justifications or repairs, each found as it is asked for. If the search cannot be finished, the
/// last item says why.
pub struct AxiomSets<'a> {
    sets: Sets<'a>,
    order: Option<Order<'a>>,
}

impl AxiomSets<'_> {
    /// Whether it can be shown, within the budget, that the sets given so far are all that exist.
    pub fn is_exhausted(self) -> bool {
        self.sets.is_exhausted() == Ok(true)
    }
}

impl Iterator for AxiomSets<'_> {
    type Item = Result<Vec<AxiomId>, Undecided>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(self.sets.next()?.map_err(Undecided::from).map(|mut axioms| {
            self.order.iter_mut().for_each(|order| order.arrange(&mut axioms));
            axioms
        }))
    }
}
