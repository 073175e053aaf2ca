//! Classification with a role hierarchy that is not regular.
//!
//! No procedure decides that in general. But the ontology lies between two that are regular: a
//! weaker one without the offending chains, and a stronger one that makes the role of each
//! transitive and puts its parts below it. Where the two agree, so does everything between them.

use ketupa_dag::{Axiom, AxiomId, Budget, Characteristic};

use crate::subsumers::{Named, Subsumers};
use crate::{Obstacle, Reasoner, Undecided};

impl Reasoner {
    /// The subsumers of the named classes, if all that is unsupported is chains that make no difference.
    pub(crate) fn subsumers_despite(
        &self,
        named: &Named<'_>,
        budget: &Budget,
    ) -> Result<Option<Vec<Subsumers>>, Undecided> {
        let obstacles = self.unsupported();
        if obstacles.is_empty() {
            return Ok(None);
        }
        let mut rest = self.without([]);
        let mut stronger: Vec<(AxiomId, Axiom)> = Vec::new();
        let mut offending: Vec<AxiomId> = obstacles.iter().map(Obstacle::axiom).collect();
        let mut upper = loop {
            for &axiom in &offending {
                let Some(implying) = implying(&self.ontology[axiom]) else { return Ok(None) };
                stronger.extend(implying.into_iter().map(|axiom| (rest.fresh_axiom_id(), axiom)));
            }
            rest.leave_out(offending);
            // The new inclusions can make other chains irregular.
            match rest.subsumers(named, &stronger, budget) {
                Err(Undecided::Obstructed(more)) => {
                    offending = more.iter().map(Obstacle::axiom).collect();
                }
                Err(Undecided::Unsupported { .. }) => return Ok(None),
                upper => break upper?,
            }
        };
        let weaker = self.without(obstacles.iter().map(Obstacle::axiom));
        let mut lower = weaker.subsumers(named, &[], budget)?;
        lower.iter_mut().chain(&mut upper).flatten().for_each(|all| all.sort_unstable());
        Ok((lower == upper).then_some(lower))
    }
}

/// Axioms that imply a chain, and are regular by themselves.
fn implying(axiom: &Axiom) -> Option<Vec<Axiom>> {
    let Axiom::SubChainOf(chain, sup) = axiom else { return None };
    let parts = chain.iter().map(|&part| Axiom::SubRoleOf(part, *sup));
    let transitive = Axiom::RoleIs(Characteristic::Transitive, *sup);
    (!chain.is_empty()).then(|| parts.chain([transitive]).collect())
}
