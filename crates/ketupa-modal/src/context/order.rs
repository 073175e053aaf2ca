//! The order of decisions by activity, with saved phases.
//!
//! Only a node that has been in a conflict of the present world is a candidate. The activity that it
//! gained in earlier worlds still counts.

use ketupa_normalize::modal::Term;

const DECAY: f64 = 0.95;
const ABSENT: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Entry {
    activity: f64,
    /// The last world in whose conflicts the node took part.
    world: u64,
    position: u32,
    phase: bool,
}

pub(super) struct Order {
    entries: Vec<Entry>,
    heap: Vec<Term>,
    increment: f64,
    world: u64,
    has_candidates: bool,
}

impl Order {
    pub(super) fn new(nodes: usize) -> Self {
        let entry = Entry { activity: 0.0, world: 0, position: ABSENT, phase: false };
        let entries = vec![entry; nodes];
        Self { entries, heap: Vec::new(), increment: 1.0, world: 1, has_candidates: false }
    }

    /// Starts a world with no candidates.
    pub(super) fn begin(&mut self) {
        self.heap.drain(..).for_each(|term| self.entries[term.node()].position = ABSENT);
        self.world += 1;
        self.has_candidates = false;
    }

    /// Raises the activity of an assigned term's node.
    pub(super) fn bump(&mut self, term: Term) {
        self.has_candidates = true;
        let entry = &mut self.entries[term.node()];
        entry.world = self.world;
        entry.activity += self.increment;
        if entry.position != ABSENT {
            let position = entry.position as usize;
            self.rise(position, term);
        }
    }

    pub(super) fn decay(&mut self) {
        self.increment /= DECAY;
        if self.increment > 1e200 {
            self.entries.iter_mut().for_each(|entry| entry.activity *= 1e-200);
            self.increment *= 1e-200;
        }
    }

    /// Notes that a term is no longer true.
    #[inline]
    pub(super) fn release(&mut self, term: Term) {
        if self.has_candidates {
            let entry = &mut self.entries[term.node()];
            entry.phase = term.is_positive();
            if entry.world == self.world && entry.position == ABSENT {
                self.heap.push(term);
                self.rise(self.heap.len() - 1, term);
            }
        }
    }

    /// The most active open candidate, with the sign that it last had.
    #[inline]
    pub(super) fn pop(&mut self, is_open: impl Fn(Term) -> bool) -> Option<Term> {
        loop {
            let last = self.heap.pop()?;
            let top = self.heap.first().copied().unwrap_or(last);
            if !self.heap.is_empty() {
                self.sink(last);
            }
            let entry = &mut self.entries[top.node()];
            entry.position = ABSENT;
            if is_open(top) {
                return Some(top.signed(top.is_positive() == entry.phase));
            }
        }
    }

    fn activity(&self, term: Term) -> f64 {
        self.entries[term.node()].activity
    }

    fn place(&mut self, position: usize, term: Term) {
        self.heap[position] = term;
        self.entries[term.node()].position = position as u32;
    }

    fn rise(&mut self, mut position: usize, term: Term) {
        while position > 0 && self.activity(self.heap[(position - 1) / 2]) < self.activity(term) {
            self.place(position, self.heap[(position - 1) / 2]);
            position = (position - 1) / 2;
        }
        self.place(position, term);
    }

    fn sink(&mut self, term: Term) {
        let mut position = 0;
        while let Some(&left) = self.heap.get(2 * position + 1) {
            let right = self.heap.get(2 * position + 2);
            let goes_right = right.is_some_and(|&right| self.activity(right) > self.activity(left));
            let child = 2 * position + 1 + usize::from(goes_right);
            if self.activity(self.heap[child]) <= self.activity(term) {
                break;
            }
            self.place(position, self.heap[child]);
            position = child;
        }
        self.place(position, term);
    }
}
