//! Checks the justification of each unsatisfiable class.

use std::path::Path;
use std::time::{Duration, Instant};

use ketupa::{
    AxiomId, Budget, ConceptId, Keep, Loader, Obstacle, Ontology, Profile, Query, Reasoner,
};
use ketupa_tableau::{Options, Tableau};

use crate::Result;

/// What [`check`] found.
pub(super) struct Explained {
    pub(super) classes: usize,
    pub(super) classifying: Duration,
    /// The time to prepare the explanations, and then the longest for one class.
    pub(super) preparing: Duration,
    pub(super) slowest: Duration,
}

/// Classifies a file. The justification of each unsatisfiable class has to make it unsatisfiable,
/// and must not with any one axiom left out.
pub(super) fn check(file: &Path, leave_out_unsupported: bool) -> Result<Explained> {
    let budget = Budget::unlimited().with_timeout(Duration::from_secs(600));
    let start = Instant::now();
    let ontology = Loader::new().keep(Keep::Logic).load(file)?.into_ontology();
    let mut reasoner = Reasoner::new(ontology, Profile::Dl);
    let unsupported = reasoner.unsupported();
    if !leave_out_unsupported && !unsupported.is_empty() {
        return Err(format!("{} axioms are unsupported", unsupported.len()).into());
    }
    reasoner.leave_out(unsupported.iter().map(Obstacle::axiom));
    let taxonomy = reasoner.classify(&budget)?;
    let classifying = start.elapsed();

    let (ontology, names) = (reasoner.ontology(), taxonomy.unsatisfiable());
    let classes: Vec<_> =
        names.iter().filter_map(|&name| ontology.dag().find_class(name)).collect();
    let queries: Vec<_> =
        classes.iter().map(|&class| Query::subclass(class, ConceptId::BOTTOM)).collect();
    let start = Instant::now();
    let explainers =
        if queries.is_empty() { Vec::new() } else { reasoner.explainers(&queries, &budget)? };
    let (preparing, mut slowest) = (start.elapsed(), Duration::ZERO);
    for ((explainer, &class), &name) in explainers.iter().zip(&classes).zip(names) {
        let (start, name) = (Instant::now(), &ontology.dag()[name]);
        let found = explainer.one_justification(&budget)?.next();
        let axioms = found.ok_or(format!("{name} has no justification"))??;
        slowest = slowest.max(start.elapsed());
        if is_satisfiable(ontology, &axioms, class, &budget)? {
            return Err(format!("the justification of {name} leaves it satisfiable").into());
        }
        for at in 0..axioms.len() {
            let others = [&axioms[..at], &axioms[at + 1..]].concat();
            if !is_satisfiable(ontology, &others, class, &budget)? {
                return Err(format!("the justification of {name} is not minimal").into());
            }
        }
    }
    Ok(Explained { classes: classes.len(), classifying, preparing, slowest })
}

/// Asks the tableau alone, with no saturation, module or core.
fn is_satisfiable(
    ontology: &Ontology,
    axioms: &[AxiomId],
    class: ConceptId,
    budget: &Budget,
) -> Result<bool> {
    let axioms = axioms.iter().map(|&axiom| (axiom, &ontology[axiom]));
    let tableau = Tableau::new(ontology.dag(), axioms, &[class], Options::default())?;
    Ok(tableau.worker().is_satisfiable(&[class], &[], budget)?.is_satisfiable())
}
