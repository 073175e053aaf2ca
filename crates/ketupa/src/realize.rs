//! The classes of each individual.

use std::sync::OnceLock;

use hashbrown::HashMap;
use ketupa_dag::{Budget, Concept, ConceptId, EntityKind, Individual, NameId};
use ketupa_tableau::{Answer, Options};

use crate::subsumers::{Named, Subsumers, in_parallel, narrow};
use crate::support::unknown;
use crate::{GroupId, Reasoner, Taxonomy, Undecided};

/// The class hierarchy, with each named individual in its most specific classes.
#[derive(Clone, Debug)]
pub struct Realization {
    taxonomy: Taxonomy,
    individuals: Vec<(NameId, Vec<GroupId>)>,
}

impl Realization {
    /// The class hierarchy.
    pub fn taxonomy(&self) -> &Taxonomy {
        &self.taxonomy
    }

    /// Each named individual, in the order of IRIs, with the groups of its direct classes. In an
    /// inconsistent ontology that is the group of ⊥.
    pub fn individuals(&self) -> impl Iterator<Item = (NameId, &[GroupId])> {
        self.individuals.iter().map(|(name, groups)| (*name, groups.as_slice()))
    }
}

impl Reasoner {
    /// Classifies the ontology, and finds the direct classes of its individuals.
    pub fn realize(&mut self, budget: &Budget) -> Result<Realization, Undecided> {
        let mut individuals =
            self.entities(EntityKind::Individual, self.ontology.axioms().map(|entry| entry.1));
        let dag = self.ontology.dag_mut();
        individuals.sort_by(|&first, &second| dag[first].cmp(&dag[second]));
        let nominal =
            |&name: &NameId| dag.concept(Concept::OneOf([Individual::Named(name)].into()));
        let nominals: Vec<ConceptId> = individuals.iter().map(nominal).collect();

        let (dag, classes) = (self.ontology.dag(), self.classes_with_bounds());
        let named = Named::new(&classes);
        let subsumers = self.subsumers(&named, &[], budget)?;
        let names: Vec<NameId> =
            classes.iter().filter_map(|&class| dag.class_name(class)).collect();
        let taxonomy = Taxonomy::new(dag, EntityKind::Class, &names, &subsumers);
        let types = if taxonomy.is_consistent() {
            self.types(&named, &subsumers, &individuals, &nominals, budget)?
        } else {
            vec![vec![1]; individuals.len()]
        };
        let direct = |types: Vec<u32>| {
            let mut groups: Vec<GroupId> =
                types.iter().filter_map(|&class| taxonomy.group(names[class as usize])).collect();
            let mut above: Vec<GroupId> =
                groups.iter().flat_map(|&group| taxonomy.parents(group)).copied().collect();
            above.sort_unstable();
            groups.retain(|group| above.binary_search(group).is_err());
            groups.sort_unstable();
            groups.dedup();
            groups
        };
        let individuals = individuals.into_iter().zip(types.into_iter().map(direct)).collect();
        Ok(Realization { taxonomy, individuals })
    }

    /// All the classes of each individual of a consistent ontology.
    fn types(
        &self,
        named: &Named<'_>,
        subsumers: &[Subsumers],
        individuals: &[NameId],
        nominals: &[ConceptId],
        budget: &Budget,
    ) -> Result<Vec<Vec<u32>>, Undecided> {
        let (bounds, _) = self.bounds(named, nominals, &[], budget)?;
        let settled: Vec<OnceLock<Vec<u32>>> = bounds.iter().map(|_| OnceLock::new()).collect();
        let open: Vec<usize> = (0..bounds.len()).filter(|&at| bounds[at].is_open).collect();
        if !open.is_empty() {
            let tableau = self.tableau(nominals, &[], Options::default())?;
            let Answer::Satisfiable(model) =
                tableau.worker().individuals(budget).map_err(unknown)?
            else {
                return Ok(vec![vec![1]; individuals.len()]);
            };
            let model: HashMap<NameId, _> =
                model.into_iter().map(|(who, classes)| (who.name(), classes)).collect();
            in_parallel(&tableau, open.len(), budget, |worker, task, budget| {
                let at = open[task];
                let known = bounds[at].known.as_deref().unwrap_or_default();
                let above = |class: u32| &subsumers[class as usize];
                _ = settled[at].set(narrow(
                    worker,
                    nominals[at],
                    known,
                    &model[&individuals[at]],
                    named,
                    above,
                    budget,
                )?);
                Ok(())
            })?;
        }
        let each = bounds.into_iter().zip(settled);
        Ok(each
            .map(|(bounds, settled)| settled.into_inner().or(bounds.known).unwrap_or_default())
            .collect())
    }
}
