//! Consistency and entailment.

use ketupa_dag::{Budget, ConceptId};

use crate::{Query, Reasoner, Undecided};

impl Reasoner {
    /// Whether the ontology has a model.
    pub fn is_consistent(&self, budget: &Budget) -> Result<bool, Undecided> {
        Ok(!self.entails(&Query::subclass(ConceptId::TOP, ConceptId::BOTTOM), budget)?)
    }

    /// The first query that does not follow, if there is one.
    pub fn first_not_entailed<'a>(
        &self,
        queries: &'a [Query],
        budget: &Budget,
    ) -> Result<Option<&'a Query>, Undecided> {
        for (query, explainer) in queries.iter().zip(self.explainers(queries, budget)?) {
            if !explainer.is_entailed(budget)? {
                return Ok(Some(query));
            }
        }
        Ok(None)
    }

    /// Whether an axiom follows.
    pub fn entails(&self, query: &Query, budget: &Budget) -> Result<bool, Undecided> {
        self.explainer(query, budget)?.is_entailed(budget)
    }
}
