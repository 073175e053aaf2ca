//! Consistency and entailment: by saturation where that decides, and else by the tableau.

use ketupa_coi::locality::Method;
use ketupa_dag::{Axiom, AxiomId, Budget, ConceptId, NameId, Part, Stop};
use ketupa_el::{Purpose, Saturation, Verdict};
use ketupa_normalize::el::Test;
use ketupa_tableau::{Answer, Options, Tableau, Worker};
use tracing::info_span;

use crate::support::unknown;
use crate::{Query, Reasoner, Undecided};

impl Reasoner {
    /// Whether the ontology has a model.
    pub fn is_consistent(&self, budget: &Budget) -> Result<bool, Undecided> {
        Ok(!self.entails(&Query::subclass(ConceptId::TOP, ConceptId::BOTTOM), budget)?)
    }

    /// Whether an axiom follows.
    pub fn entails(&self, query: &Query, budget: &Budget) -> Result<bool, Undecided> {
        Ok(self.entails_each(std::slice::from_ref(query), budget)?[0])
    }

    /// Whether each of some axioms follows. They share the work.
    pub fn entails_each(&self, queries: &[Query], budget: &Budget) -> Result<Vec<bool>, Undecided> {
        let (saturation, tests) = self.saturate(self.axioms(), queries, Purpose::Decide, budget)?;
        let inconsistency = saturation.inconsistency();
        let verdicts: Vec<Verdict> =
            tests.iter().map(|tests| verdict(&saturation, inconsistency, tests)).collect();
        let open = || {
            queries
                .iter()
                .zip(&verdicts)
                .filter(|entry| *entry.1 == Verdict::Open)
                .map(|entry| entry.0)
        };
        let concepts: Vec<ConceptId> = open().flat_map(Query::concepts).collect();
        let helpers: Vec<_> = open().flat_map(|query| query.helpers.clone()).collect();
        let tableau = open()
            .next()
            .map(|_| self.tableau(&concepts, &helpers, Options::default()))
            .transpose()?;
        let mut worker = tableau.as_ref().map(Tableau::worker);
        let answer = |(query, verdict): (&Query, &Verdict)| {
            query.confirm(match &mut worker {
                Some(worker) if *verdict == Verdict::Open => {
                    prove(worker, query, budget)?.is_some()
                }
                _ => *verdict == Verdict::Holds,
            })
        };
        queries.iter().zip(&verdicts).map(answer).collect()
    }

    /// Saturates some axioms for some queries, and gives the tests of each query.
    pub(crate) fn saturate<'a>(
        &self,
        axioms: impl Iterator<Item = (AxiomId, &'a Axiom)> + Clone,
        queries: &'a [Query],
        purpose: Purpose,
        budget: &Budget,
    ) -> Result<(Saturation, Vec<Vec<Test>>), Stop> {
        let (rules, tests) =
            self.normalize(axioms.chain(queries.iter().flat_map(Query::helpers)), |normalizer| {
                let mut tests = |query: &Query| -> Vec<Test> {
                    query.subsumptions.iter().map(|&(sub, sup)| normalizer.test(sub, sup)).collect()
                };
                queries.iter().map(&mut tests).collect::<Vec<_>>()
            });
        let roots = tests.iter().flatten().map(|test| test.sub());
        Ok((Saturation::new(rules, roots, purpose, budget)?, tests))
    }

    /// A tableau for questions about some expressions, over the ⊥-module that bears on them.
    pub(crate) fn tableau(
        &self,
        concepts: &[ConceptId],
        helpers: &[(AxiomId, Axiom)],
        options: Options,
    ) -> Result<Tableau, Undecided> {
        let _span = info_span!("prepare_tableau").entered();
        // The module of most of the classes is most of the ontology, and not worth finding.
        let module = if 2 * concepts.len() > self.classes.len() {
            self.axioms.clone()
        } else {
            self.module(Method::Bottom, &self.signature(concepts, helpers))
        };
        let axioms = module.iter().map(|&axiom| (axiom, &self.ontology[axiom]));
        let axioms = axioms.chain(helpers.iter().map(|(id, axiom)| (*id, axiom)));
        Tableau::new(self.ontology.dag(), axioms, concepts, options)
            .map_err(|refusal| self.refused(&refusal))
    }

    pub(crate) fn signature(
        &self,
        concepts: &[ConceptId],
        helpers: &[(AxiomId, Axiom)],
    ) -> Vec<NameId> {
        let mut parts: Vec<Part> = concepts.iter().copied().map(Part::Concept).collect();
        helpers.iter().for_each(|helper| helper.1.parts(&mut parts));
        let mut names = Vec::new();
        self.ontology.dag().walk(parts, |part| {
            names.extend(if let Part::Entity(_, name) = part { Some(name) } else { None });
        });
        names
    }
}

/// What a saturation says about all of some tests together.
pub(crate) fn verdict(saturation: &Saturation, inconsistency: Verdict, tests: &[Test]) -> Verdict {
    let mut verdicts = tests.iter().map(|&test| saturation.decide(test));
    match inconsistency {
        Verdict::Holds => Verdict::Holds,
        _ if verdicts.clone().all(|verdict| verdict == Verdict::Holds) => Verdict::Holds,
        Verdict::Fails if verdicts.any(|verdict| verdict == Verdict::Fails) => Verdict::Fails,
        _ => Verdict::Open,
    }
}

/// If the query follows, the axioms that the tableau needed, as far as it traces them.
pub(crate) fn prove(
    worker: &mut Worker<'_>,
    query: &Query,
    budget: &Budget,
) -> Result<Option<Vec<AxiomId>>, Undecided> {
    let mut needed = Vec::new();
    for &(sub, sup) in &query.subsumptions {
        match worker.is_satisfiable(&[sub], &[sup], budget).map_err(unknown)? {
            Answer::Satisfiable(()) => return Ok(None),
            Answer::Unsatisfiable(core) => needed.extend(core.into_iter().flatten()),
        }
    }
    Ok(Some(needed))
}
