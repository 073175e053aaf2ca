//! Axioms as questions.

mod anonymous;
mod reduce;

use ketupa_dag::{Axiom, AxiomId, ConceptId, NameId};

use crate::{Reasoner, Undecided};

/// An axiom whose entailment is in question.
#[derive(Clone, Debug)]
pub struct Query {
    axiom: Axiom,
    /// The axiom follows exactly if each of these subsumptions does, given the helpers.
    pub(crate) subsumptions: Vec<(ConceptId, ConceptId)>,
    /// Axioms about fresh names, which change no other consequence.
    pub(crate) helpers: Vec<(AxiomId, Axiom)>,
    /// Whether the subsumptions are only necessary for the axiom.
    is_partial: bool,
}

impl Query {
    /// The query whether one class is below another. ⊤ below ⊥ asks for an inconsistency.
    pub fn subclass(sub: ConceptId, sup: ConceptId) -> Self {
        Self { subsumptions: vec![(sub, sup)], ..Self::trivial(Axiom::SubClassOf(sub, sup)) }
    }

    fn trivial(axiom: Axiom) -> Self {
        Self { axiom, subsumptions: Vec::new(), helpers: Vec::new(), is_partial: false }
    }

    /// The axiom in question.
    pub fn axiom(&self) -> &Axiom {
        &self.axiom
    }

    pub(crate) fn concepts(&self) -> impl Iterator<Item = ConceptId> {
        self.subsumptions.iter().flat_map(|&(sub, sup)| [sub, sup])
    }

    pub(crate) fn helpers(&self) -> impl Iterator<Item = (AxiomId, &Axiom)> + Clone {
        self.helpers.iter().map(|(id, axiom)| (*id, axiom))
    }

    /// The answer to the query, given whether its subsumptions all hold.
    pub(crate) fn confirm(&self, holds: bool) -> Result<bool, Undecided> {
        if holds && self.is_partial {
            return Err(Undecided::unsupported(
                "a key with data properties is proved only from a stated key",
            ));
        }
        Ok(holds)
    }
}

impl Reasoner {
    /// The query whether an axiom follows. Declarations and annotations always do.
    pub fn query(&mut self, axiom: Axiom) -> Result<Query, Undecided> {
        reduce::reduce(self, axiom)
    }

    /// Queries that all hold exactly if the axioms follow together, as a conclusion. Its anonymous
    /// individuals say that something exists.
    pub fn queries(&mut self, axioms: Vec<Axiom>) -> Result<Vec<Query>, Undecided> {
        let axioms = anonymous::roll_up(self.ontology.dag_mut(), axioms)?;
        axioms.into_iter().map(|axiom| self.query(axiom)).collect()
    }

    fn serial(&mut self) -> usize {
        self.serials.next().expect("fewer than 2^32 fresh names")
    }

    /// A name that nothing else has.
    fn fresh_name(&mut self) -> NameId {
        loop {
            let name = format!("fresh {}", self.serial());
            if self.ontology.dag().find_name(&name).is_none() {
                return self.ontology.dag_mut().name(&name);
            }
        }
    }

    pub(crate) fn fresh_class(&mut self) -> ConceptId {
        let name = self.fresh_name();
        self.ontology.dag_mut().class(name)
    }

    pub(crate) fn fresh_axiom_id(&mut self) -> AxiomId {
        AxiomId::new(self.serial())
    }
}
