//! Step-by-step proofs: that they are found, that they read well, and that wrong ones are rejected.

mod cases;
mod corrupted;
mod generated;

use ketupa::proof::{Proof, Unproved, outline};
use ketupa::{AxiomId, Budget, Loader, Profile, Query, Reasoner};
use ketupa_syntax::manchester;

fn reasoner(axioms: &str) -> Reasoner {
    let text = format!("Prefix(:=<http://example.org/>) Ontology({axioms})");
    Reasoner::new(Loader::new().load_text("test.ofn", &text).unwrap().into_ontology(), Profile::Dl)
}

/// An ontology, all of whose axioms may be used to prove a query.
struct Case {
    reasoner: Reasoner,
    query: Query,
    axioms: Vec<AxiomId>,
}

impl Case {
    fn new(axioms: &str, query: &str) -> Self {
        let mut reasoner = reasoner(axioms);
        let axiom = reasoner.parse_axiom(query).unwrap();
        let axioms = reasoner.axioms().map(|entry| entry.0).collect();
        Self { query: reasoner.query(axiom).unwrap(), reasoner, axioms }
    }

    /// A proof that the checker has accepted.
    fn prove(&self) -> Result<Proof, Unproved> {
        let prover = self.reasoner.prover(&self.query);
        let proof = prover.prove(&self.axioms, &Budget::unlimited())?;
        assert_eq!(prover.verify(&self.axioms, &proof), Ok(()), "{:#?}", proof.steps());
        Ok(proof)
    }
}

/// The derived steps that people see.
fn shown(proof: &Proof) -> Vec<String> {
    let derived = outline(proof).into_iter().filter(|step| step.rule().name() != "stated");
    derived
        .map(|step| {
            format!(
                "{}: {}",
                step.rule().name(),
                manchester::axiom(proof.terms(), step.conclusion())
            )
        })
        .collect()
}
