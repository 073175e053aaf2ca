//! New individuals, for the elements that a tree of anonymous nodes cannot stand for.

use ketupa_dag::{Lit, Var};
use ketupa_normalize::dl::{IndividualId, Meaning, NormalForm, Restriction};

use super::track::Element;
use super::{Ground, Symbol, TRUE};
use crate::Unknown;

/// The most witnesses of one restriction at one individual. They differ pair by pair.
const MAX_FOR_ONE_RESTRICTION: usize = 1_000;
/// The most witnesses in all, beyond ten for each individual.
const MAX_IN_ALL: usize = 20_000;
/// The neighbours that a greater limit counts get names only once a census finds too many.
const MAX_NAMED_AT_ONCE: u64 = 2;

impl Ground<'_> {
    /// The restriction of an atom that is known to be an at-most atom.
    pub(crate) fn limit(&self, atom: Var) -> Restriction<Lit> {
        let Meaning::AtMost(limit) = self.program.form.atoms[atom.index()] else {
            unreachable!("only an at-most atom has witnesses");
        };
        limit
    }

    /// The condition under which the neighbours that an at-most atom counts need names.
    pub(crate) fn naming(&mut self, who: IndividualId, atom: Var) -> Lit {
        if self.limit(atom).count <= MAX_NAMED_AT_ONCE {
            TRUE
        } else {
            self.symbol(Symbol::Naming(who, atom)).0
        }
    }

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
    /// the literal that there are more.
    pub(crate) fn enumerate_neighbours(
        &mut self,
        who: IndividualId,
        atom: Var,
    ) -> Result<(Vec<IndividualId>, Lit), Unknown> {
        let limit = self.limit(atom);
        let known = self.witnesses.get(&(who, atom)).map_or(&[][..], |all| all);
        let exists = |witness: &IndividualId| !self.atoms(*witness).is_empty();
        let existing: Vec<_> = known.iter().copied().take_while(exists).collect();
        if let Some(&next) = known.get(existing.len()) {
            return Ok((existing, self.at(next, NormalForm::TOP)));
        }
        let next = self.add_witness(who, atom, limit)?;
        if existing.len() as u64 >= limit.count {
            let clause = [!self.at(who, atom), !self.at(next, NormalForm::TOP)];
            self.solver.add(&clause);
        }
        Ok((existing, self.at(next, NormalForm::TOP)))
    }
}
