//! Successors for the needs that known neighbours leave open, without arithmetic where none is needed.

use ketupa_normalize::dl::{NormalForm, RoleId};
use smallvec::{SmallVec, smallvec};

use super::proxy::{Obstacle, Proxy};
use super::{Bound, Check};
use crate::Unknown;
use crate::fact::Site;
use crate::graph::Link;

/// How many successors are tried for a need before it gets its own. The first are the most specific.
const MAX_REUSED: usize = 64;

/// Needs that one successor has to serve together, and the functional limits that force this.
struct Bundle {
    needs: SmallVec<[usize; 2]>,
    limits: SmallVec<[usize; 2]>,
}

/// Successors that are all alike.
pub(super) struct Partition {
    pub(super) proxy: Proxy,
    pub(super) count: u64,
    /// One of the needs that it serves.
    pub(super) need: usize,
}

impl Check<'_, '_> {
    /// A successor of an individual can reach it by name with any role, so there all are one family.
    pub(super) fn family(&self, bound: Bound) -> Option<RoleId> {
        self.program
            .role(bound.restriction.role)
            .family
            .filter(|_| matches!(self.site, Site::Node(_)))
    }

    /// Gives each bundle successors of its own, and counts only where that breaks a limit.
    pub(super) fn find_successors(&mut self) -> Result<Vec<Link>, Unknown> {
        let bundles = self.bundles()?;
        if !self.lemmas.is_empty() {
            return Ok(Vec::new());
        }
        let mut partitions: Vec<Partition> = Vec::new();
        for bundle in &bundles {
            let need = bundle.needs[0];
            let count = bundle.needs.iter().map(|&at| self.needs[at].left).fold(1, u64::max);
            let suffices = |partition: &Partition| {
                partition.count >= count
                    && self.counts(self.needs[need].restriction, &partition.proxy.label)
                    && self.family(self.needs[partition.need]) == self.family(self.needs[need])
            };
            if bundle.needs.len() == 1 && partitions.iter().take(MAX_REUSED).any(suffices) {
                continue;
            }
            match self.proxy(&bundle.needs, &[])? {
                Ok(proxy) => partitions.push(Partition { proxy, count, need }),
                Err(obstacles) => {
                    obstacles.iter().try_for_each(|obstacle| self.blame_bundle(bundle, obstacle))?
                }
            }
        }
        for at in 0..self.limits.len() {
            let limit = self.limits[at];
            let counted =
                partitions.iter().filter(|p| self.counts(limit.restriction, &p.proxy.label));
            if self.lemmas.is_empty()
                && counted.map(|p| u128::from(p.count)).sum::<u128>() > limit.left.into()
            {
                let family = self.family(limit);
                partitions.retain(|partition| self.family(self.needs[partition.need]) != family);
                partitions.extend(self.count_family(family)?);
            }
        }
        let link = |p: &Partition| self.engine.graph.link(p.proxy.node, p.count);
        Ok(partitions.iter().map(link).collect())
    }

    fn bundles(&mut self) -> Result<Vec<Bundle>, Unknown> {
        let alone = |need| Bundle { needs: smallvec![need], limits: SmallVec::new() };
        let mut bundles: Vec<Bundle> = (0..self.needs.len()).map(alone).collect();
        let mut homes: Vec<usize> = (0..self.needs.len()).collect();
        for at in 0..self.limits.len() {
            let limit = self.limits[at];
            if limit.restriction.filler != NormalForm::TOP.positive() || limit.left > 1 {
                continue;
            }
            let below: SmallVec<[usize; 8]> =
                (0..self.needs.len()).filter(|&need| self.covers(at, need)).collect();
            if limit.left == 0 {
                below.iter().try_for_each(|&need| self.blame(&[need], &[at], &[], &[]))?;
            } else if let [first, _, ..] = below[..] {
                let home = homes[first];
                bundles[home].limits.push(at);
                for need in below {
                    let from = homes[need];
                    if from != home {
                        let needs = std::mem::take(&mut bundles[from].needs);
                        let limits = std::mem::take(&mut bundles[from].limits);
                        needs.iter().for_each(|&moved| homes[moved] = home);
                        bundles[home].needs.extend(needs);
                        bundles[home].limits.extend(limits);
                    }
                }
            }
        }
        bundles.retain(|bundle| !bundle.needs.is_empty());
        Ok(bundles)
    }

    fn covers(&self, limit: usize, need: usize) -> bool {
        self.program
            .is_below(self.needs[need].restriction.role, self.limits[limit].restriction.role)
    }

    fn blame_bundle(&mut self, bundle: &Bundle, obstacle: &Obstacle) -> Result<(), Unknown> {
        let joins_all =
            |limit: &&usize| obstacle.needs.iter().all(|&need| self.covers(**limit, need));
        let (needs, limits): (&[usize], &[usize]) = match obstacle.needs.len() {
            0 => (&bundle.needs[..1], &[]),
            1 => (&obstacle.needs, &[]),
            _ => match bundle.limits.iter().find(joins_all) {
                Some(limit) => (&obstacle.needs, std::slice::from_ref(limit)),
                None => (&bundle.needs, &bundle.limits),
            },
        };
        self.blame(needs, limits, &obstacle.claims, &obstacle.stand_ins)
    }
}
