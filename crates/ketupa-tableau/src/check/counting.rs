//! Hands the number restrictions of one family of roles to the arithmetic.

use ketupa_normalize::dl::RoleId;

use super::Check;
use super::proxy::{Obstacle, Proxy};
use super::successors::Partition;
use crate::Unknown;
use crate::counting::{self, Answer, Distribution, Oracle};

/// Wish `i` is to serve `needs[i]`, and wish `needs.len() + j` to avoid `limits[j]`.
struct Family<'c, 'e, 'a> {
    check: &'c mut Check<'e, 'a>,
    needs: Vec<usize>,
    limits: Vec<usize>,
    proxies: Vec<Option<(Proxy, usize)>>,
    obstacles: Vec<Obstacle>,
}

impl Family<'_, '_, '_> {
    fn split(&self, wishes: &[usize]) -> (Vec<usize>, Vec<usize>) {
        let needs = wishes.iter().filter_map(|&wish| self.needs.get(wish).copied());
        let limits =
            wishes.iter().filter_map(|wish| Some(self.limits[wish.checked_sub(self.needs.len())?]));
        (needs.collect(), limits.collect())
    }
}

impl Oracle for Family<'_, '_, '_> {
    fn ask(&mut self, wishes: &[usize]) -> Result<Answer, Unknown> {
        let (needs, limits) = self.split(wishes);
        match self.check.proxy(&needs, &limits)? {
            Ok(proxy) => {
                let check = &*self.check;
                let served = self
                    .needs
                    .iter()
                    .map(|&at| check.counts(check.needs[at].restriction, &proxy.label));
                let avoided = self
                    .limits
                    .iter()
                    .map(|&at| !check.counts(check.limits[at].restriction, &proxy.label));
                let granted = served.chain(avoided).collect();
                self.proxies.push(Some((proxy, needs[0])));
                Ok(Answer::Granted(granted))
            }
            Err(obstacles) => {
                let size = |obstacle: &Obstacle| obstacle.needs.len() + obstacle.limits.len();
                let obstacle = obstacles.into_iter().min_by_key(size).unwrap_or_default();
                let needs =
                    obstacle.needs.iter().filter_map(|at| self.needs.binary_search(at).ok());
                let limits =
                    obstacle.limits.iter().filter_map(|at| self.limits.binary_search(at).ok());
                let core = needs.chain(limits.map(|at| self.needs.len() + at)).collect();
                self.obstacles.push(obstacle);
                Ok(Answer::Refused(core))
            }
        }
    }
}

impl Check<'_, '_> {
    /// Partitions that meet all of a family's restrictions, or none and a lemma.
    pub(super) fn count_family(
        &mut self,
        family: Option<RoleId>,
    ) -> Result<Vec<Partition>, Unknown> {
        let needs: Vec<usize> =
            (0..self.needs.len()).filter(|&at| self.family(self.needs[at]) == family).collect();
        let is_member = |&at: &usize| self.family(self.limits[at]) == family;
        let limits: Vec<usize> = (0..self.limits.len()).filter(is_member).collect();
        let least: Vec<u64> = needs.iter().map(|&at| self.needs[at].left).collect();
        let most: Vec<u64> = limits.iter().map(|&at| self.limits[at].left).collect();
        let budget = self.engine.budget.clone();
        let mut family =
            Family { check: self, needs, limits, proxies: Vec::new(), obstacles: Vec::new() };
        match counting::distribute(&least, &most, &mut family, &budget)? {
            Distribution::Sizes(sizes) => {
                let partition = |(at, count): (usize, u64)| {
                    family.proxies[at].take().map(|(proxy, need)| Partition { proxy, count, need })
                };
                Ok(sizes.into_iter().filter_map(partition).collect())
            }
            Distribution::Impossible { wishes, refusals } => {
                let (needs, limits) = family.split(&wishes);
                let obstacles = || refusals.iter().map(|&at| &family.obstacles[at]);
                let claims: Vec<_> =
                    obstacles().flat_map(|obstacle| obstacle.claims.iter().copied()).collect();
                let mut stand_ins: Vec<_> =
                    obstacles().flat_map(|obstacle| obstacle.stand_ins.iter().copied()).collect();
                stand_ins.sort_unstable();
                stand_ins.dedup();
                family.check.blame(&needs, &limits, &claims, &stand_ins)?;
                Ok(Vec::new())
            }
        }
    }
}
