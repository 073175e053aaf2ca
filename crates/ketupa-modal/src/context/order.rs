//! The order of decisions by activity, with saved phases.
//!
//! Only a node that has been in a conflict of the present world is a candidate. The activity that it
//! gained in earlier worlds still counts.

use ketupa_normalize::modal::Term;

use crate::sparse::Sparse;

const DECAY: f64 = 0.95;

#[derive(Default)]
struct Entry {
    activity: f64,
    /// The last world in whose conflicts the node took part.
    world: u64,
    /// Its place in the heap.
    position: Option<u32>,
    phase: bool,
}

pub(super) struct Order {
    entries: Sparse<Entry>,
    /// Each with a copy of its activity, which spares comparisons a look-up.
    heap: Vec<(f64, Term)>,
    increment: f64,
    world: u64,
    has_candidates: bool,
}

impl Order {
    pub(super) fn new(nodes: usize) -> Self {
        let entries = Sparse::new(nodes);
        Self { entries, heap: Vec::new(), increment: 1.0, world: 1, has_candidates: false }
    }

    /// Starts a world with no candidates.
    pub(super) fn begin(&mut self) {
        self.heap.drain(..).for_each(|(_, term)| self.entries.entry(term.node()).position = None);
        self.world += 1;
        self.has_candidates = false;
    }

    /// Raises the activity of an assigned term's node.
    pub(super) fn bump(&mut self, term: Term) {
        self.has_candidates = true;
        let entry = self.entries.entry(term.node());
        entry.world = self.world;
        entry.activity += self.increment;
        if let Some(position) = entry.position {
            let member = (entry.activity, term);
            self.rise(position as usize, member);
        }
    }

    pub(super) fn decay(&mut self) {
        self.increment /= DECAY;
        if self.increment > 1e200 {
            self.entries.entries_mut().iter_mut().for_each(|entry| entry.activity *= 1e-200);
            self.heap.iter_mut().for_each(|member| member.0 *= 1e-200);
            self.increment *= 1e-200;
        }
    }

    /// Notes that a term is no longer true.
    #[inline]
    pub(super) fn release(&mut self, term: Term) {
        if self.has_candidates
            && let Some(entry) = self.entries.get_mut(term.node())
        {
            entry.phase = term.is_positive();
            if entry.world == self.world && entry.position.is_none() {
                let member = (entry.activity, term);
                self.heap.push(member);
                self.rise(self.heap.len() - 1, member);
            }
        }
    }

    /// The most active open candidate, with the sign that it last had.
    #[inline]
    pub(super) fn pop(&mut self, is_open: impl Fn(Term) -> bool) -> Option<Term> {
        loop {
            let last = self.heap.pop()?;
            let (_, top) = self.heap.first().copied().unwrap_or(last);
            if !self.heap.is_empty() {
                self.sink(last);
            }
            let entry = self.entries.entry(top.node());
            entry.position = None;
            if is_open(top) {
                return Some(top.signed(top.is_positive() == entry.phase));
            }
        }
    }

    fn place(&mut self, position: usize, member: (f64, Term)) {
        self.heap[position] = member;
        self.entries.entry(member.1.node()).position = Some(position as u32);
    }

    fn rise(&mut self, mut position: usize, member: (f64, Term)) {
        while position > 0 && self.heap[(position - 1) / 2].0 < member.0 {
            self.place(position, self.heap[(position - 1) / 2]);
            position = (position - 1) / 2;
        }
        self.place(position, member);
    }

    fn sink(&mut self, member: (f64, Term)) {
        let mut position = 0;
        while let Some(left) = self.heap.get(2 * position + 1) {
            let goes_right = self.heap.get(2 * position + 2).is_some_and(|right| right.0 > left.0);
            let child = 2 * position + 1 + usize::from(goes_right);
            if self.heap[child].0 <= member.0 {
                break;
            }
            self.place(position, self.heap[child]);
            position = child;
        }
        self.place(position, member);
    }
}
