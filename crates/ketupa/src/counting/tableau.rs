//! Class satisfiability by the hybrid tableau.

use ketupa_dag::{Budget, ConceptId, Model};
use ketupa_tableau::{Answer, Options, Tableau};

use crate::support::unknown;
use crate::{Reasoner, Undecided};

/// Whether a class can have a member.
#[derive(Clone, Debug)]
pub enum Satisfiability {
    /// It can. There is a model if one was asked for and the engine can give it.
    Sat(Option<Model>),
    /// It cannot.
    Unsat,
}

/// What a satisfiable answer should come with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Evidence {
    /// Nothing, which is quickest.
    None,
    /// A model.
    Model,
}

/// Decides a class with the hybrid tableau, which takes cyclic TBoxes and more than ALCQ.
pub fn tableau(
    reasoner: &Reasoner,
    class: ConceptId,
    evidence: Evidence,
    budget: &Budget,
) -> Result<Satisfiability, Undecided> {
    // A model has to satisfy every axiom, so no module will do.
    let tableau =
        Tableau::new(reasoner.ontology().dag(), reasoner.axioms(), &[class], Options::default())
            .map_err(|refusal| reasoner.refused(&refusal))?;
    let _phase = tracing::info_span!("solve").entered();
    let mut worker = tableau.worker();
    let answer = match evidence {
        Evidence::None => worker
            .is_satisfiable(&[class], &[], budget)
            .map(|it| it.is_satisfiable().then_some(None)),
        Evidence::Model => worker.model(&[class], &[], budget).map(|answer| match answer {
            Answer::Satisfiable(model) => Some(model),
            Answer::Unsatisfiable(_) => None,
        }),
    };
    worker.report();
    Ok(answer.map_err(unknown)?.map_or(Satisfiability::Unsat, Satisfiability::Sat))
}
