//! Decides which sets of axioms entail a query, in all of OWL 2 DL.

use std::cell::{Cell, OnceCell};
use std::rc::Rc;

use ketupa_coi::locality::Method;
use ketupa_dag::{Axiom, AxiomId, Budget, ConceptId, Stop};
use ketupa_el::{Purpose, Verdict};
use ketupa_pinpoint::{Oracle, Problem};
use ketupa_tableau::{Options, Tableau};

use crate::entail::{prove, verdict};
use crate::{Query, Reasoner, Undecided};

/// Clones share the module and the failure.
#[derive(Clone)]
pub(super) struct Judge<'a> {
    pub(super) reasoner: &'a Reasoner,
    pub(super) query: &'a Query,
    shared: Rc<Shared>,
}

#[derive(Default)]
struct Shared {
    module: OnceCell<Vec<AxiomId>>,
    background: OnceCell<Vec<AxiomId>>,
    /// Why the judge, as an oracle, gave up. An oracle can only say that it did.
    failure: Cell<Option<Undecided>>,
}

impl<'a> Judge<'a> {
    pub(super) fn new(reasoner: &'a Reasoner, query: &'a Query) -> Self {
        Self { reasoner, query, shared: Rc::default() }
    }

    /// The axioms among which every justification lies.
    pub(super) fn module(&self) -> &[AxiomId] {
        self.shared.module.get_or_init(|| {
            let concepts: Vec<ConceptId> = self.query.concepts().collect();
            self.reasoner
                .module(Method::Star, &self.reasoner.signature(&concepts, &self.query.helpers))
        })
    }

    /// What always holds: the trusted axioms, and datatype definitions. Without its definition a
    /// datatype would have values of its own, and removing an axiom could add a consequence.
    fn background(&self) -> &[AxiomId] {
        self.shared.background.get_or_init(|| {
            let Reasoner { trusted, definitions, .. } = self.reasoner;
            let module = if trusted.is_empty() { &[] } else { self.module() };
            let trusted = module
                .iter()
                .filter(|axiom| trusted.contains(*axiom) && !definitions.contains(axiom));
            trusted.chain(definitions).copied().collect()
        })
    }

    pub(super) fn is_entailed(&self, budget: &Budget) -> Result<bool, Undecided> {
        Ok(self.by_tableau(self.module(), Options::default(), budget)?.is_some())
    }

    /// The search for sets among some axioms, or else among the whole module.
    pub(super) fn problem(&self, among: Option<Vec<AxiomId>>) -> Problem<'a> {
        let mut candidates = among.unwrap_or_else(|| self.module().to_vec());
        let mut background = self.background().to_vec();
        background.sort_unstable();
        candidates.retain(|axiom| background.binary_search(axiom).is_err());
        Problem::from_oracle(candidates, self.clone())
    }

    /// The reason behind a stop of a search that this judge was the oracle of.
    pub(super) fn reason(&self, stop: Stop) -> Undecided {
        self.shared.failure.take().unwrap_or(stop.into())
    }

    /// What saturation says about some axioms, and whether nothing beyond EL bears on that.
    pub(super) fn by_saturation(
        &self,
        axioms: &[AxiomId],
        budget: &Budget,
    ) -> Result<(Verdict, bool), Stop> {
        // There are thousands of these small runs, which are no phases of their own.
        tracing::subscriber::with_default(tracing::subscriber::NoSubscriber::new(), || {
            let queries = std::slice::from_ref(self.query);
            let (saturation, tests) =
                self.reasoner.saturate(self.given(axioms), queries, Purpose::Explain, budget)?;
            let is_bounded = saturation.is_bounded_everywhere() && saturation.is_bounded(&tests[0]);
            Ok((verdict(&saturation, saturation.inconsistency(), &tests[0]), is_bounded))
        })
    }

    fn by_tableau(
        &self,
        axioms: &[AxiomId],
        options: Options,
        budget: &Budget,
    ) -> Result<Option<Vec<AxiomId>>, Undecided> {
        let concepts: Vec<ConceptId> = self.query.concepts().collect();
        let mut given: Vec<_> = self.given(axioms).chain(self.query.helpers()).collect();
        given.sort_by_key(|entry| entry.0);
        given.dedup_by_key(|entry| entry.0);
        let tableau = Tableau::new(self.reasoner.ontology.dag(), given, &concepts, options);
        prove(
            &mut tableau.map_err(|refusal| self.reasoner.refused(&refusal))?.worker(),
            self.query,
            budget,
        )
    }

    fn given<'b>(
        &'b self,
        axioms: &'b [AxiomId],
    ) -> impl Iterator<Item = (AxiomId, &'b Axiom)> + Clone {
        axioms.iter().chain(self.background()).map(|&axiom| (axiom, &self.reasoner.ontology[axiom]))
    }

    fn core(&self, axioms: &[AxiomId], budget: &Budget) -> Result<Option<Vec<AxiomId>>, Undecided> {
        /// Up to so many axioms, a core is not worth tracing.
        const FEW: usize = 24;
        let (verdict, _) = self.by_saturation(axioms, budget)?;
        let whole = || Some(axioms.to_vec());
        if verdict == Verdict::Fails
            || verdict == Verdict::Open
                && self.by_tableau(axioms, Options::default(), budget)?.is_none()
        {
            return Ok(None);
        }
        if axioms.len() <= FEW {
            return Ok(whole());
        }
        match self.by_tableau(axioms, Options::default().trace_axioms(), budget) {
            Err(Undecided::Unsupported { .. } | Undecided::Obstructed(_)) => Ok(whole()),
            traced => traced,
        }
    }
}

impl Oracle for Judge<'_> {
    fn entails(
        &mut self,
        axioms: &[AxiomId],
        budget: &Budget,
    ) -> Result<Option<Vec<AxiomId>>, Stop> {
        self.core(axioms, budget).map_err(|reason| {
            self.shared.failure.set(Some(reason));
            Stop::Interrupted
        })
    }
}
