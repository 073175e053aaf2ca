//! The subclass axioms that the result does not need.
//!
//! That a superclass is indirect is not enough. With `B ≡ C ⊓ D`, `A ⊑ C` and `A ⊑ D` give `A ⊑ B`,
//! and they are needed unless that is written too. So an axiom goes only if a path of direct axioms
//! that stay, or a stated equivalence, says the same.

use hashbrown::{HashMap, HashSet};
use ketupa_dag::vocabulary::{NOTHING, THING};
use ketupa_dag::{Axiom, AxiomId, NameId};

use super::defect::StatedEquivalences;
use super::filter::is_own;
use super::{Content, Inference};
use crate::Undecided;

impl Inference<'_> {
    pub(super) fn redundant(&self, added: &[Axiom]) -> Result<HashSet<Axiom>, Undecided> {
        let mut redundant = HashSet::new();
        if !self.options.remove_redundant {
            return Ok(redundant);
        }
        let (ontology, taxonomy) = (&self.reasoner.ontology, &self.taxonomy);
        let keeps_input = self.options.content == Content::Everything;
        let stated = ontology.logical_axioms().filter(|_| keeps_input);
        let added = (ontology.axiom_count()..).map(AxiomId::new).zip(added);
        let result = stated.chain(added);
        let equivalences = StatedEquivalences::new(ontology.dag(), result.clone());

        let mut direct: HashMap<NameId, Vec<NameId>> = HashMap::new();
        let mut candidates = Vec::new();
        for (id, axiom) in result {
            let Axiom::SubClassOf(sub, sup) = *axiom else { continue };
            let names = [sub, sup].map(|class| ontology.dag().class_name(class));
            let [Some(sub), Some(sup)] = names else { continue };
            let Some((below, above)) = taxonomy.group(sub).zip(taxonomy.group(sup)) else {
                continue;
            };
            if taxonomy.parents(below).binary_search(&above).is_ok() {
                direct.entry(sub).or_default().push(sup);
            } else if ![THING, NOTHING].contains(&sub)
                && (id.index() >= ontology.axiom_count() || is_own(ontology, id))
            {
                candidates.push((sub, sup, axiom));
            }
        }

        candidates.sort_unstable_by_key(|candidate| candidate.0);
        for of_class in candidates.chunk_by(|first, second| first.0 == second.0) {
            self.budget.check()?;
            let sub = of_class[0].0;
            let mut missing: HashSet<NameId> = of_class.iter().map(|it| it.1).collect();
            missing.retain(|&sup| sup != THING && sup != sub && !equivalences.has(sub, sup));
            strike_reachable(&direct, sub, &mut missing);
            let implied = of_class.iter().filter(|it| !missing.contains(&it.1));
            redundant.extend(implied.map(|it| it.2.clone()));
        }
        Ok(redundant)
    }
}

/// Breadth first, as a redundant superclass is mostly near.
fn strike_reachable(
    edges: &HashMap<NameId, Vec<NameId>>,
    start: NameId,
    missing: &mut HashSet<NameId>,
) {
    let (mut queue, mut seen, mut next) = (vec![start], HashSet::new(), 0);
    while next < queue.len() && !missing.is_empty() {
        for &above in edges.get(&queue[next]).into_iter().flatten() {
            if seen.insert(above) {
                missing.remove(&above);
                queue.push(above);
            }
        }
        next += 1;
    }
}
