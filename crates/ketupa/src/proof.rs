//! Step-by-step proofs from the axioms of a justification to its query.
//!
//! ```
//! use ketupa::proof::outline;
//! use ketupa::{Budget, Loader, Profile, Reasoner};
//!
//! let text = "Prefix(:=<http://x/>) Ontology(SubClassOf(:A :B) SubClassOf(:B :C))";
//! let ontology = Loader::new().load_text("a.ofn", text)?.into_ontology();
//! let mut reasoner = Reasoner::new(ontology, Profile::Dl);
//! let axiom = reasoner.parse_axiom("A SubClassOf C")?;
//! let (query, budget) = (reasoner.query(axiom)?, Budget::unlimited());
//! let mut found = reasoner.explainer(&query, &budget)?.one_justification(&budget)?;
//! let justification = found.next().unwrap()?;
//!
//! let prover = reasoner.prover(&query);
//! let proof = prover.prove(&justification, &budget)?;
//! prover.verify(&justification, &proof)?;
//! let rules: Vec<_> = outline(&proof).iter().map(|step| step.rule().name()).collect();
//! assert_eq!(rules, ["stated", "stated", "subclass"]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod agenda;
mod chainer;
mod data;
mod index;
mod links;
mod member;
mod outline;
mod seek;

use hashbrown::HashSet;
use ketupa_coi::locality::Method;
use ketupa_dag::proof::Copier;
pub use ketupa_dag::proof::{Proof, Rule, Step};
use ketupa_dag::{
    AnnotationValue, Axiom, AxiomId, Budget, ConceptId, Dag, Keep, Literal, NameId, Ontology, Part,
    Place, Stop, vocabulary,
};
pub use ketupa_verify::proof::Flaw;

use self::chainer::{Chainer, Reach};
use self::data::Datatypes;
pub use self::outline::outline;
use crate::{Query, Reasoner};

/// The most names and constructors in all the conclusions of a proof. Each conclusion is written
/// out whole, so deep nesting makes a proof quadratic.
const MOST_SYMBOLS: u64 = 5_000_000;

/// Why there is no proof. It says nothing about whether the query follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Unproved {
    /// The rules do not reach the query from these axioms.
    #[error("it needs reasoning beyond the EL rules")]
    BeyondRules,
    /// The search or the proof passed its size limit.
    #[error("the proof would be too large")]
    TooLarge,
    /// The budget ended.
    #[error(transparent)]
    Stopped(#[from] Stop),
}

/// Proves one query from each of its justifications.
#[derive(Debug)]
pub struct Prover<'a> {
    reasoner: &'a Reasoner,
    query: &'a Axiom,
    /// The trusted axioms that may bear on the query. A justification leaves them out.
    trusted: Vec<AxiomId>,
    datatypes: Datatypes,
}

impl Reasoner {
    /// Prepares to prove a query.
    pub fn prover<'a>(&'a self, query: &'a Query) -> Prover<'a> {
        let mut trusted = Vec::new();
        if !self.trusted.is_empty() {
            let concepts: Vec<ConceptId> = query.concepts().collect();
            trusted = self.module(Method::Star, &self.signature(&concepts, &query.helpers));
            trusted.retain(|axiom| self.trusted.contains(axiom));
        }
        Prover { reasoner: self, query: query.axiom(), trusted, datatypes: Datatypes::default() }
    }
}

impl Prover<'_> {
    /// A short proof of the query from some axioms and the trusted ones.
    pub fn prove(&self, axioms: &[AxiomId], budget: &Budget) -> Result<Proof, Unproved> {
        let (ontology, mut terms) = (self.reasoner.ontology(), Ontology::new(Keep::Labels));
        let mut copier = Copier::new(ontology.dag(), terms.dag_mut());
        let stated: Vec<_> = (axioms.iter().chain(&self.trusted))
            .filter_map(|&axiom| Some((axiom, copier.axiom(&ontology[axiom])?)))
            .collect();
        let query = copier.axiom(self.query).ok_or(Unproved::BeyondRules)?;
        let mut search = |reach| {
            Chainer::new(terms.dag_mut(), &self.datatypes, reach).prove(&stated, &query, budget)
        };
        let steps = match search(Reach::El) {
            Err(Unproved::BeyondRules) => search(Reach::Universals).map_err(|reason| {
                if reason == Unproved::TooLarge { Unproved::BeyondRules } else { reason }
            }),
            found => found,
        }?;
        if symbols(terms.dag(), &steps) > MOST_SYMBOLS {
            return Err(Unproved::TooLarge);
        }
        copy_spellings(ontology, &mut terms);
        Ok(Proof::new(terms, steps))
    }

    /// Has `ketupa-verify` check that a proof leads to the query from some axioms and the trusted
    /// ones.
    pub fn verify(&self, axioms: &[AxiomId], proof: &Proof) -> Result<(), Flaw> {
        let given: HashSet<AxiomId> = axioms.iter().copied().collect();
        let is_given = |axiom| given.contains(&axiom) || self.reasoner.trusted.contains(&axiom);
        let ontology = self.reasoner.ontology();
        ketupa_verify::proof::check_proof(ontology, is_given, self.query, proof, &self.datatypes)
    }
}

fn symbols(dag: &Dag, steps: &[Step]) -> u64 {
    let mut sizes: Vec<u64> = Vec::with_capacity(dag.concept_count());
    for (_, concept) in dag.concepts() {
        let operands = concept.operands().iter().map(|operand| sizes[operand.index()]);
        sizes.push(operands.fold(1, u64::saturating_add));
    }
    let mut parts = Vec::new();
    let derived = steps.iter().filter(|step| !matches!(step.rule(), Rule::Stated(_)));
    derived.for_each(|step| step.conclusion().parts(&mut parts));
    let size = |part| if let Part::Concept(concept) = part { sizes[concept.index()] } else { 1 };
    parts.into_iter().map(size).fold(0, u64::saturating_add)
}

/// Gives the names of a proof the labels and prefixes that they have in the ontology.
fn copy_spellings(ontology: &Ontology, terms: &mut Ontology) {
    let file = terms.add_file("");
    let prefixes = ontology.files().iter().flat_map(|header| &header.prefixes);
    terms.file_mut(file).prefixes.extend(prefixes.cloned());
    for name in (0..terms.dag().name_count()).map(NameId::new) {
        let iri = &terms.dag()[name];
        let original = ontology.dag().find_name(iri).and_then(|name| ontology.label(name));
        let made_up = [(seek::ANY_CLASS, "any class"), (member::ANY_MEMBER, "any member")];
        let made_up = made_up.into_iter().find(|entry| iri.starts_with(entry.0));
        if let Some(label) = original.or(made_up.map(|entry| entry.1)) {
            let label = AnnotationValue::Literal(terms.dag_mut().literal(Literal::string(label)));
            let subject = AnnotationValue::Iri(name);
            let axiom = Axiom::AnnotationAssertion(vocabulary::LABEL, subject, label);
            terms.add(axiom, Place::new(file, 0));
        }
    }
}
