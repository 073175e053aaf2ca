//! Entailment as a black box.

use hashbrown::HashMap;
use ketupa_dag::{AxiomId, Budget, Stop};

use crate::theory::{Member, Theory, minimize};

/// Decides whether sets of axioms entail a goal. Adding axioms must never lose the entailment.
pub trait Oracle {
    /// If the axioms entail the goal, a subset of them that does. The whole set is always a right
    /// answer, and a smaller one saves calls.
    fn entails(
        &mut self,
        axioms: &[AxiomId],
        budget: &Budget,
    ) -> Result<Option<Vec<AxiomId>>, Stop>;
}

impl<F: FnMut(&[AxiomId]) -> bool> Oracle for F {
    fn entails(&mut self, axioms: &[AxiomId], _: &Budget) -> Result<Option<Vec<AxiomId>>, Stop> {
        Ok(self(axioms).then(|| axioms.to_vec()))
    }
}

/// An oracle over numbered candidates. Its calls are dear, so it remembers the justifications.
pub(crate) struct Asked<'a> {
    oracle: Box<dyn Oracle + 'a>,
    candidates: Vec<AxiomId>,
    positions: HashMap<AxiomId, Member>,
    known: Vec<Vec<Member>>,
}

impl<'a> Asked<'a> {
    pub(crate) fn new(oracle: Box<dyn Oracle + 'a>, candidates: Vec<AxiomId>) -> Self {
        let positions = candidates.iter().copied().zip(0..).collect();
        Self { oracle, candidates, positions, known: Vec::new() }
    }
}

impl Theory for Asked<'_> {
    fn size(&self) -> usize {
        self.candidates.len()
    }

    fn core(&mut self, members: &[Member], budget: &Budget) -> Result<Option<Vec<Member>>, Stop> {
        budget.check()?;
        let axioms: Vec<AxiomId> =
            members.iter().map(|&member| self.candidates[member as usize]).collect();
        Ok(self.oracle.entails(&axioms, budget)?.map(|core| {
            let mut core: Vec<Member> =
                core.iter().filter_map(|axiom| self.positions.get(axiom)).copied().collect();
            core.sort_unstable();
            members.iter().copied().filter(|member| core.binary_search(member).is_ok()).collect()
        }))
    }

    fn justification(
        &mut self,
        members: &[Member],
        budget: &Budget,
    ) -> Result<Option<Vec<Member>>, Stop> {
        let mut is_member = vec![false; self.size()];
        members.iter().for_each(|&member| is_member[member as usize] = true);
        let within = |set: &&Vec<Member>| set.iter().all(|&member| is_member[member as usize]);
        if let Some(known) = self.known.iter().find(within) {
            return Ok(Some(known.clone()));
        }
        let found =
            self.core(members, budget)?.map(|core| minimize(self, core, budget)).transpose()?;
        self.known.extend(found.clone());
        Ok(found)
    }
}
