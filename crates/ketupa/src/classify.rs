//! Classification.

use ketupa_dag::{Budget, ConceptId};
use ketupa_el::{Purpose, Saturation, Verdict};
use ketupa_normalize::el::NodeId;
use rayon::prelude::*;

use crate::taxonomy::Subsumers;
use crate::{Reasoner, Taxonomy, Undecided};

impl Reasoner {
    /// The class hierarchy.
    pub fn classify(&self, budget: &Budget) -> Result<Taxonomy, Undecided> {
        let classes = [&[ConceptId::TOP, ConceptId::BOTTOM], &self.classes[..]].concat();
        let (rules, nodes) = self.normalize(self.axioms(), |normalizer| {
            classes.iter().map(|&class| normalizer.class(class)).collect::<Vec<NodeId>>()
        });
        let mut positions = vec![None; rules.node_count()];
        nodes
            .iter()
            .zip(0u32..)
            .for_each(|(node, position)| positions[node.index()] = Some(position));
        let saturation = Saturation::new(rules, nodes.iter().copied(), Purpose::Decide, budget)?;
        let named = |all: &[NodeId]| {
            all.iter().filter_map(|node| positions[node.index()]).collect::<Vec<u32>>()
        };
        let inconsistency = saturation.inconsistency();
        let open = nodes
            .iter()
            .filter(|&&node| saturation.candidates(node).is_none_or(|more| !named(more).is_empty()))
            .count();
        tracing::info!(open = open as u64);
        let subsumers: Vec<Subsumers> = (nodes.par_iter())
            .map(|&node| {
                Some(named(saturation.subsumers(node)))
                    .filter(|all| inconsistency != Verdict::Holds && !all.contains(&1))
            })
            .collect();
        if inconsistency != Verdict::Holds && (open > 0 || inconsistency == Verdict::Open) {
            return Err(Undecided::unsupported("the answer depends on axioms beyond EL"));
        }
        Ok(Taxonomy::new(self.ontology.dag(), &classes, &subsumers))
    }
}
