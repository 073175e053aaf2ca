//! Counts that span sets and queries.

use std::cmp::Reverse;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use hashbrown::HashMap;
use ketupa::AxiomId;

use super::answer::Ending;
use crate::failure::note;
use crate::text::counted;

/// How many sets each axiom is in.
#[derive(Debug, Default)]
pub struct Uses {
    counts: HashMap<AxiomId, usize>,
    pub sets: usize,
}

impl Uses {
    pub fn add(&mut self, axioms: &[AxiomId]) {
        self.sets += 1;
        axioms.iter().for_each(|&axiom| *self.counts.entry(axiom).or_default() += 1);
    }

    pub fn merge(&mut self, other: &Self) {
        self.sets += other.sets;
        for (&axiom, count) in &other.counts {
            *self.counts.entry(axiom).or_default() += count;
        }
    }

    /// The axioms with their counts, the most used first.
    pub fn ranked(&self) -> Vec<(AxiomId, usize)> {
        let mut ranked: Vec<_> =
            self.counts.iter().map(|(&axiom, &count)| (axiom, count)).collect();
        ranked.sort_unstable_by_key(|&(axiom, count)| (Reverse(count), axiom));
        ranked
    }
}

/// What the queries of a run add up to.
#[derive(Debug, Default)]
pub struct Totals {
    uses: Mutex<Uses>,
    proved: AtomicUsize,
    unproved: AtomicUsize,
    /// Queries that end without a set.
    unexplained: AtomicUsize,
    repair_micros: AtomicU64,
}

impl Totals {
    pub fn uses(&self) -> MutexGuard<'_, Uses> {
        self.uses.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn count(&self, ending: &Ending) {
        self.proved.fetch_add(ending.proved, Relaxed);
        self.unproved.fetch_add(ending.unproved, Relaxed);
        self.unexplained.fetch_add(usize::from(ending.count == 0), Relaxed);
    }

    /// The time spent so far on the repairs of an HTML page.
    pub fn repair_time(&self) -> Duration {
        Duration::from_micros(self.repair_micros.load(Relaxed))
    }

    pub fn add_repair_time(&self, time: Duration) {
        self.repair_micros.fetch_add(time.as_micros() as u64, Relaxed);
    }

    /// Says what `--verify` checked, and what it could not.
    pub fn report_checks(&self) {
        let [proved, unproved, unexplained] =
            [&self.proved, &self.unproved, &self.unexplained].map(|count| count.load(Relaxed));
        if proved > 0 {
            note(format_args!("verified: {}", counted(proved, "proof")));
        }
        if unproved > 0 {
            let count = counted(unproved, "justification");
            note(format_args!("not verified: {count} with no step-by-step proof"));
        }
        if unexplained > 0 {
            let count = counted(unexplained, "answer");
            note(format_args!("not verified: {count} with no justification"));
        }
    }
}
