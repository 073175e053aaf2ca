//! Unsatisfiable classes, with the root causes apart from those that inherit them.

use hashbrown::{HashMap, HashSet};
use ketupa_dag::{Budget, ConceptId, Part};
use rayon::prelude::*;

use crate::{Query, Reasoner, Undecided};

/// A class that can have no members.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Unsatisfiable {
    class: ConceptId,
    cause: Option<ConceptId>,
}

impl Unsatisfiable {
    /// The class.
    pub fn class(self) -> ConceptId {
        self.class
    }

    /// The root cause that it inherits, or `None` if it is one itself.
    pub fn cause(self) -> Option<ConceptId> {
        self.cause
    }
}

impl Reasoner {
    /// The unsatisfiable classes, root causes first. An inconsistent ontology gives ⊤ alone.
    ///
    /// A class inherits from another if a proper part of one of its justifications already makes
    /// the other unsatisfiable. One justification of each class is looked at.
    pub fn unsatisfiable_classes(&self, budget: &Budget) -> Result<Vec<Unsatisfiable>, Undecided> {
        let taxonomy = self.classify(budget)?;
        if !taxonomy.is_consistent() {
            return Ok(vec![Unsatisfiable { class: ConceptId::TOP, cause: None }]);
        }
        let dag = self.ontology.dag();
        let classes: Vec<ConceptId> =
            taxonomy.unsatisfiable().iter().filter_map(|&name| dag.find_class(name)).collect();
        if classes.is_empty() {
            return Ok(Vec::new());
        }
        let queries: Vec<Query> =
            classes.iter().map(|&class| Query::subclass(class, ConceptId::BOTTOM)).collect();
        let explainers = self.explainers(&queries, budget)?;
        let justifications: Vec<_> = (explainers.par_iter())
            .map(|explainer| {
                Ok(explainer.one_justification(budget)?.next().transpose()?.unwrap_or_default())
            })
            .collect::<Result<_, Undecided>>()?;

        // A class that another's justification makes unsatisfiable occurs in it, and needs less of it.
        let positions: HashMap<ConceptId, usize> = classes.iter().copied().zip(0..).collect();
        let mut by_size: Vec<usize> = (0..classes.len()).collect();
        by_size.sort_by_key(|&at| justifications[at].len());
        let mut causes: Vec<Option<ConceptId>> = vec![None; classes.len()];
        for at in by_size {
            let own: HashSet<_> = justifications[at].iter().collect();
            let mut parts = Vec::new();
            justifications[at].iter().for_each(|&axiom| self.ontology[axiom].parts(&mut parts));
            let mut mentioned = Vec::new();
            self.ontology.dag().walk(parts, |part| {
                mentioned.extend(if let Part::Concept(concept) = part {
                    positions.get(&concept)
                } else {
                    None
                });
            });
            let is_within = |other: &&usize| {
                let theirs = &justifications[**other];
                theirs.len() < own.len() && theirs.iter().all(|axiom| own.contains(axiom))
            };
            let cause = mentioned
                .into_iter()
                .filter(is_within)
                .min_by_key(|&&other| (justifications[other].len(), other));
            causes[at] = cause.map(|&other| causes[other].unwrap_or(classes[other]));
        }
        let mut found: Vec<_> = classes
            .iter()
            .zip(causes)
            .map(|(&class, cause)| Unsatisfiable { class, cause })
            .collect();
        found.sort_by_key(|found| found.cause.is_some());
        Ok(found)
    }
}
