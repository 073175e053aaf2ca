//! New individuals, for the elements that a tree of anonymous nodes cannot stand for.

use ketupa_dag::{Lit, Var};
use ketupa_normalize::dl::{IndividualId, NormalForm, Restriction};

use super::Ground;
use super::track::Element;
use crate::Unknown;

/// The most witnesses of one restriction at one individual. They differ pair by pair.
const MAX_FOR_ONE_RESTRICTION: usize = 1_000;
/// The most witnesses in all, beyond ten for each individual.
const MAX_IN_ALL: usize = 20_000;

impl Ground<'_> {
    /// Names one more neighbour of `who` that a restriction counts, if there is one more.
    fn add_witness(
        &mut self,
        who: IndividualId,
        atom: Var,
        restriction: Restriction<Lit>,
    ) -> Result<IndividualId, Unknown> {
        let earlier = self.witnesses.get(&(who, atom)).cloned().unwrap_or_default();
        let allowed = MAX_IN_ALL + 11 * self.program.form.individuals.len();
        if earlier.len() >= MAX_FOR_ONE_RESTRICTION || self.elements.len() >= allowed {
            return Err(Unknown::TooManyWitnesses);
        }
        let witness = IndividualId::new(self.elements.len());
        self.elements.push(Element::default());
        self.witnesses.entry((who, atom)).or_default().push(witness);
        let exists = self.at(witness, NormalForm::TOP);
        let mut facts = vec![
            self.edge(who, restriction.role, witness),
            self.literal_at(witness, restriction.filler),
        ];
        facts.extend(earlier.last().map(|&previous| self.at(previous, NormalForm::TOP)));
        facts.extend(earlier.iter().map(|&other| !self.same(other, witness)));
        facts.into_iter().for_each(|fact| self.solver.add(&[!exists, fact]));
        Ok(witness)
    }

    /// Numbers the neighbours that an at-most atom counts. Returns those that exist at present, and
    /// the next: any such neighbour is one of the former, or else the latter exists.
    pub(crate) fn enumerate_neighbours(
        &mut self,
        who: IndividualId,
        atom: Var,
        limit: Restriction<Lit>,
    ) -> Result<(Vec<IndividualId>, IndividualId), Unknown> {
        let known = self.witnesses.get(&(who, atom)).map_or(&[][..], |all| all);
        let exists = |witness: &IndividualId| !self.atoms(*witness).is_empty();
        let existing: Vec<_> = known.iter().copied().take_while(exists).collect();
        if let Some(&next) = known.get(existing.len()) {
            return Ok((existing, next));
        }
        let next = self.add_witness(who, atom, limit)?;
        if existing.len() as u64 >= limit.count {
            let clause = [!self.at(who, atom), !self.at(next, NormalForm::TOP)];
            self.solver.add(&clause);
        }
        Ok((existing, next))
    }
}
