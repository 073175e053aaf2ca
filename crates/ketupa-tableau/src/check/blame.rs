//! The lemma for number restrictions that no successors can meet.

use super::neighbours::distinct_and_counted;
use super::{Check, Lemma};
use crate::Unknown;
use crate::fact::{Claim, Fact, StandIn, Who};

impl Check<'_, '_> {
    /// States that some needs and limits cannot be met, given `claims` and the known neighbours.
    ///
    /// The way out is that a neighbour which uses up a limit, or which a successor would have to be
    /// (one of `stand_ins`), serves a need too.
    pub(super) fn blame(
        &mut self,
        needs: &[usize],
        limits: &[usize],
        claims: &[Claim],
        stand_ins: &[StandIn],
    ) -> Result<(), Unknown> {
        let mut claims = claims.to_vec();
        let is_alone = needs.len() == 1 && limits.is_empty();
        if is_alone
            && self.needs[needs[0]].restriction.count > self.capacity(stand_ins, &mut claims)
        {
            self.refute(claims.into_iter().chain([Claim::here(self.needs[needs[0]].atom)]));
            return Ok(());
        }
        let mut helpers = self.helpers(stand_ins, &mut claims)?;
        for &at in limits {
            let limit = self.limits[at];
            let counted: Vec<_> = self.counted_neighbours(limit.restriction).collect();
            helpers.extend(counted.iter().map(|neighbour| neighbour.0));
            claims.push(Claim::here(limit.atom));
            distinct_and_counted(&counted, limit.restriction, &mut claims);
        }
        helpers.sort_unstable();
        helpers.dedup();
        let mut lemma = Lemma::new();
        for &at in needs {
            let need = self.needs[at];
            lemma.push(self.literal(!Claim::here(need.atom)));
            let is_idle = |who: &Who| {
                let known = self.neighbours.binary_search_by_key(who, |neighbour| neighbour.who);
                known
                    .ok()
                    .and_then(|at| self.counting_role(&self.neighbours[at], need.restriction))
                    .is_none()
            };
            let mut idle: Vec<Who> = helpers.iter().copied().filter(is_idle).collect();
            if is_alone {
                // `left` more of them have to serve, so one still does if fewer are left out.
                idle.truncate((idle.len() as u64).saturating_sub(need.left - 1) as usize);
            }
            lemma.extend(idle.into_iter().map(|who| self.counted(who, need.restriction)));
        }
        lemma.extend(claims.into_iter().map(|claim| self.literal(!claim)));
        self.lemmas.push(lemma);
        Ok(())
    }

    /// The most elements that the stand-ins can be. Appends the claims that this rests on.
    fn capacity(&self, stand_ins: &[StandIn], claims: &mut Vec<Claim>) -> u64 {
        let size = |stand_in: &StandIn| match *stand_in {
            StandIn::One(_) => 1,
            StandIn::Witness(who, atom) => {
                claims.push(Fact::At(Who::Individual(who), atom).is(true));
                self.engine.ground.limit(atom).count
            }
        };
        stand_ins.iter().map(size).fold(0, u64::saturating_add)
    }

    /// The neighbours that the stand-ins are at present. Appends the claims that this rests on.
    fn helpers(
        &mut self,
        stand_ins: &[StandIn],
        claims: &mut Vec<Claim>,
    ) -> Result<Vec<Who>, Unknown> {
        let (mut helpers, mut individuals) = (Vec::new(), Vec::new());
        for &stand_in in stand_ins {
            match stand_in {
                StandIn::One(Who::Individual(individual)) => individuals.push(individual),
                StandIn::One(who) => helpers.push(who),
                StandIn::Witness(who, atom) => {
                    let (existing, more) = self.engine.ground.enumerate_neighbours(who, atom)?;
                    individuals.extend(existing);
                    claims.push(Fact::Ground(more.var()).is(false));
                }
            }
        }
        for individual in individuals {
            let (helper, reasons) = self.identify(individual);
            claims.extend(reasons);
            helpers.push(helper);
        }
        Ok(helpers)
    }
}
