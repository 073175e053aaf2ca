//! Inferences about classes.

use ketupa_dag::vocabulary::{NOTHING, THING};
use ketupa_dag::{Axiom, ConceptId, EntityKind};

use super::{Inference, edges, shared_groups};
use crate::Undecided;

/// How many pairs of classes share one saturation. It bounds the memory of their tests.
const BATCH: usize = 1 << 17;

impl Inference<'_> {
    /// A class goes below every member of a group, so no choice among equivalent parents is made.
    pub(super) fn subclasses(&mut self) -> Result<Vec<Axiom>, Undecided> {
        let mut edges = edges(&self.taxonomy, self.options.include_indirect, self.budget)?;
        // ROBOT says this of each unsatisfiable class in the signature, and ⊥ is the only one left.
        if self.signature.contains(&(EntityKind::Class, NOTHING)) {
            edges.push((NOTHING, NOTHING));
        }
        let axiom = |(sub, sup)| Axiom::SubClassOf(self.class(sub), self.class(sup));
        Ok(edges.into_iter().map(axiom).collect())
    }

    pub(super) fn equivalent_classes(&mut self) -> Vec<Axiom> {
        let dag = self.reasoner.ontology.dag_mut();
        let groups = shared_groups(&self.taxonomy);
        groups
            .map(|group| Axiom::EquivalentClasses(group.iter().map(|&it| dag.class(it)).collect()))
            .collect()
    }

    pub(super) fn disjoint_classes(&mut self) -> Result<Vec<Axiom>, Undecided> {
        let names = self.names(EntityKind::Class);
        let classes: Vec<ConceptId> = names.into_iter().map(|name| self.class(name)).collect();
        let disjoint = |first, second| Axiom::DisjointClasses([first, second].into());
        let top = self.signature.contains(&(EntityKind::Class, THING)).then_some(&ConceptId::TOP);
        let mut found: Vec<Axiom> =
            top.into_iter().chain(&classes).map(|&it| disjoint(ConceptId::BOTTOM, it)).collect();
        let mut pairs = (classes.iter().enumerate())
            .flat_map(|(at, &first)| classes[at + 1..].iter().map(move |&it| disjoint(first, it)))
            .peekable();
        while pairs.peek().is_some() {
            found.extend(self.entailed(pairs.by_ref().take(BATCH).collect())?);
        }
        Ok(found)
    }
}
