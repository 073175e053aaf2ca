//! Modules for a signature.

use hashbrown::HashSet;
use ketupa_coi::locality::{Locality, Method};
use ketupa_dag::{AnnotationValue, Axiom, AxiomId, NameId};

use crate::Reasoner;

impl Reasoner {
    /// A locality-based module: axioms that entail all that the ontology does over the signature.
    /// On EL, the ⊥-module is the reachability-based one.
    pub fn module(&self, method: Method, signature: &[NameId]) -> Vec<AxiomId> {
        self.locality().module(&self.ontology, method, signature)
    }

    pub(crate) fn locality(&self) -> &Locality {
        self.locality.get_or_init(|| Locality::new(&self.ontology, self.axioms.iter().copied()))
    }

    /// Some axioms, with the declarations and annotations of their terms and of `terms`, in order.
    pub fn with_annotations(&self, axioms: &[AxiomId], terms: &[NameId]) -> Vec<AxiomId> {
        let ontology = &self.ontology;
        let names = |axioms: &[AxiomId]| {
            ontology
                .dag()
                .signature(axioms.iter().map(|&axiom| &ontology[axiom]))
                .into_iter()
                .map(|entity| entity.1)
        };
        let mut signature: HashSet<NameId> = names(axioms).chain(terms.iter().copied()).collect();
        let describes = |axiom: &Axiom| match axiom {
            Axiom::AnnotationAssertion(_, AnnotationValue::Iri(name), _) => {
                signature.contains(name)
            }
            _ => false,
        };
        let mut all: Vec<AxiomId> =
            ontology.axioms().filter(|entry| describes(entry.1)).map(|entry| entry.0).collect();
        signature.extend(names(&all));
        let declares = |axiom: &Axiom| match axiom {
            Axiom::Declaration(_, name) => signature.contains(name),
            _ => false,
        };
        all.extend(ontology.axioms().filter(|entry| declares(entry.1)).map(|entry| entry.0));
        all.extend(axioms);
        all.sort_unstable();
        all.dedup();
        all
    }
}
