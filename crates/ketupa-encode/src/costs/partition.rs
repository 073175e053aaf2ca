//! Divides the successors that a group may need among proxy individuals.

use std::collections::BTreeSet;

use hashbrown::HashMap;
use ketupa_dag::Role;
use ketupa_normalize::alcq::{Group, NormalForm, ShapeId, Unfolding, Witness};

/// Subset sums can be exponentially many. Past this many, only running totals are added.
const MAX_SUMS: usize = 4096;

/// How the successors of each individual are divided among proxies.
#[derive(Clone, Debug)]
pub struct Partition {
    pub(super) is_smart: bool,
    extra_cuts: HashMap<(ShapeId, Role), BTreeSet<u128>>,
}

/// `copies` proxies in a row, each for `weight` successors.
#[derive(Clone, Copy)]
pub(super) struct Run {
    pub(super) weight: u64,
    pub(super) copies: u64,
    /// The position of the filler that they are meant for. In a shared group they serve any.
    pub(super) filler: usize,
}

impl Partition {
    /// One individual for each successor.
    pub fn none() -> Self {
        Self { is_smart: false, extra_cuts: HashMap::new() }
    }

    /// Smart partitioning, which cuts the row of successors at each sum of at-least numbers and at
    /// each sum of at-most numbers. Its size is independent of the magnitude of the numbers.
    pub fn smart() -> Self {
        Self { is_smart: true, ..Self::none() }
    }

    /// Whether the encoding keeps every satisfiable query satisfiable for sure, because no proxy
    /// for several successors is shared.
    pub fn is_exact(&self, unfolding: &Unfolding) -> bool {
        unfolding.shapes().iter().enumerate().all(|(at, shape)| {
            let shared = shape.groups.iter().filter(|group| group.is_shared);
            let mut runs =
                shared.flat_map(|group| self.runs(unfolding.form(), ShapeId::new(at), group));
            runs.all(|run| run.weight == 1)
        })
    }

    /// Adds the cuts that let proxies stand for the successors of a witness.
    pub fn refine(&mut self, witness: &Witness) {
        for edges in witness.successors().chunk_by(|a, b| a.0 == b.0) {
            let cuts = self.extra_cuts.entry((witness.shape(), edges[0].0)).or_default();
            cuts.extend(running_totals(edges.iter().map(|edge| edge.2)));
        }
    }

    pub(super) fn runs(&self, form: &NormalForm, shape: ShapeId, group: &Group) -> Vec<Run> {
        let most = group.fillers.iter().map(|filler| filler.1);
        if !self.is_smart || !group.is_shared {
            let run = |(filler, most)| match self.is_smart {
                true => Run { weight: most, copies: 1, filler },
                false => Run { weight: 1, copies: most, filler },
            };
            return most.enumerate().map(run).collect();
        }
        let mut cuts: BTreeSet<u128> = running_totals(most).chain([0]).collect();
        let total = cuts.last().copied().unwrap_or(0);
        for is_at_least in [true, false] {
            let restrictions = group.restrictions().map(|(id, _)| form[id]);
            let numbers =
                restrictions.filter(|it| it.is_at_least == is_at_least).map(|it| it.number);
            cuts.extend(subset_sums(numbers, total));
        }
        cuts.extend(self.extra_cuts.get(&(shape, group.role)).into_iter().flatten());
        // No gap is wider than one filler's number, since the running totals are among the cuts.
        let gaps = cuts.iter().zip(cuts.range(1..=total)).map(|(from, to)| (to - from) as u64);
        gaps.map(|weight| Run { weight, copies: 1, filler: 0 }).collect()
    }
}

fn running_totals(numbers: impl Iterator<Item = u64>) -> impl Iterator<Item = u128> {
    numbers.scan(0, |total, number| {
        *total += u128::from(number);
        Some(*total)
    })
}

fn subset_sums(numbers: impl Iterator<Item = u64> + Clone, limit: u128) -> Vec<u128> {
    let mut sums = vec![0];
    for number in numbers.clone().map(u128::from) {
        let larger: Vec<_> =
            sums.iter().map(|sum| sum + number).filter(|sum| *sum <= limit).collect();
        sums.extend(larger);
        sums.sort();
        sums.dedup();
        if sums.len() > MAX_SUMS {
            return running_totals(numbers.clone()).chain(numbers.map(u128::from)).collect();
        }
    }
    sums
}
