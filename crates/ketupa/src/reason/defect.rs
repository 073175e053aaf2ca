//! The checks that come before any inference.

use hashbrown::HashMap;
use ketupa_dag::{Axiom, AxiomId, ConceptId, Dag, EntityKind, NameId, Role};

use super::{Equivalences, Inference, shared_groups};
use crate::Undecided;

/// Why an ontology gets no inferences.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Defect {
    /// It has no model.
    Inconsistent,
    /// These classes can have no members.
    UnsatisfiableClasses(Vec<NameId>),
    /// These object properties can relate nothing.
    UnsatisfiableRoles(Vec<NameId>),
    /// Each of these groups of equivalent classes has a pair that is not allowed.
    Equivalences(Vec<Vec<NameId>>),
}

/// Which `EquivalentClasses` axioms each named class is an operand of.
pub(super) struct StatedEquivalences(HashMap<NameId, Vec<AxiomId>>);

impl StatedEquivalences {
    pub(super) fn new<'a>(dag: &Dag, axioms: impl Iterator<Item = (AxiomId, &'a Axiom)>) -> Self {
        let mut stated: HashMap<NameId, Vec<AxiomId>> = HashMap::new();
        for (id, axiom) in axioms {
            let Axiom::EquivalentClasses(all) = axiom else { continue };
            let named = || all.iter().filter_map(|&class| dag.class_name(class));
            if named().nth(1).is_some() {
                named().for_each(|name| stated.entry(name).or_default().push(id));
            }
        }
        Self(stated)
    }

    pub(super) fn has(&self, first: NameId, second: NameId) -> bool {
        let both = self.0.get(&first).zip(self.0.get(&second));
        both.is_some_and(|(first, second)| first.iter().any(|axiom| second.contains(axiom)))
    }
}

impl Inference<'_> {
    pub(super) fn defect(&mut self) -> Result<Option<Defect>, Undecided> {
        if !self.taxonomy.is_consistent() {
            return Ok(Some(Defect::Inconsistent));
        }
        if !self.taxonomy.unsatisfiable().is_empty() {
            return Ok(Some(Defect::UnsatisfiableClasses(self.taxonomy.unsatisfiable().to_vec())));
        }
        let is_empty = |name| Axiom::RoleDomain(Role::named(name), ConceptId::BOTTOM);
        let mut roles = self.names(EntityKind::Role);
        let empty = self.entailed(roles.iter().copied().map(is_empty).collect())?;
        if !empty.is_empty() {
            roles.retain(|&role| empty.contains(&is_empty(role)));
            return Ok(Some(Defect::UnsatisfiableRoles(roles)));
        }
        let forbidden = self.forbidden_equivalences();
        Ok((!forbidden.is_empty()).then_some(Defect::Equivalences(forbidden)))
    }

    fn forbidden_equivalences(&self) -> Vec<Vec<NameId>> {
        let groups = shared_groups(&self.taxonomy).map(<[_]>::to_vec);
        match self.options.equivalences {
            Equivalences::All => Vec::new(),
            Equivalences::None => groups.collect(),
            Equivalences::AssertedOnly => {
                let ontology = &self.reasoner.ontology;
                let stated = StatedEquivalences::new(ontology.dag(), ontology.axioms());
                let is_stated = |group: &[NameId]| {
                    (1..group.len())
                        .all(|at| group[..at].iter().all(|&it| stated.has(it, group[at])))
                };
                groups.filter(|group| !is_stated(group)).collect()
            }
        }
    }
}
