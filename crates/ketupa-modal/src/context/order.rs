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

/// A candidate in the heap. It has all that moving it needs, so that no table of nodes is read.
#[derive(Clone, Copy)]
struct Member {
    activity: f64,
    term: Term,
    entry: u32,
}

pub(super) struct Order {
    entries: Sparse<Entry>,
    heap: Vec<Member>,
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
        let entries = self.entries.entries_mut();
        self.heap.drain(..).for_each(|member| entries[member.entry as usize].position = None);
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
            let member = Member { activity: entry.activity, ..self.heap[position as usize] };
            self.rise(position as usize, member);
        }
    }

    pub(super) fn decay(&mut self) {
        self.increment /= DECAY;
        if self.increment > 1e200 {
            self.entries.entries_mut().iter_mut().for_each(|entry| entry.activity *= 1e-200);
            self.heap.iter_mut().for_each(|member| member.activity *= 1e-200);
            self.increment *= 1e-200;
        }
    }

    /// Notes that a term is no longer true.
    #[inline]
    pub(super) fn release(&mut self, term: Term) {
        if self.has_candidates
            && let Some(place) = self.entries.place(term.node())
        {
            let entry = &mut self.entries.entries_mut()[place];
            entry.phase = term.is_positive();
            if entry.world == self.world && entry.position.is_none() {
                let member = Member { activity: entry.activity, term, entry: place as u32 };
                self.heap.push(member);
                self.rise(self.heap.len() - 1, member);
            }
        }
    }

    /// The most active open candidate, with the sign that it last had.
    #[inline]
    pub(super) fn pop(&mut self, is_open: impl Fn(Term) -> bool) -> Option<Term> {
        // Past a sixteenth of the heap, sweeping out the assigned ones is cheaper than popping them.
        let mut patience = 16 + self.heap.len() / 16;
        loop {
            let last = self.heap.pop()?;
            let Member { term: top, entry, .. } = self.heap.first().copied().unwrap_or(last);
            if !self.heap.is_empty() {
                self.sink(0, last);
            }
            let entry = &mut self.entries.entries_mut()[entry as usize];
            entry.position = None;
            if is_open(top) {
                return Some(top.signed(top.is_positive() == entry.phase));
            }
            patience -= 1;
            if patience == 0 {
                self.sweep(&is_open);
            }
        }
    }

    /// Keeps only the open candidates.
    fn sweep(&mut self, is_open: impl Fn(Term) -> bool) {
        for member in self.heap.extract_if(.., |member| !is_open(member.term)) {
            self.entries.entries_mut()[member.entry as usize].position = None;
        }
        for position in (0..self.heap.len()).rev() {
            self.sink(position, self.heap[position]);
        }
    }

    #[inline]
    fn place(&mut self, position: usize, member: Member) {
        self.heap[position] = member;
        self.entries.entries_mut()[member.entry as usize].position = Some(position as u32);
    }

    fn rise(&mut self, mut position: usize, member: Member) {
        while position > 0 && self.heap[(position - 1) / 2].activity < member.activity {
            self.place(position, self.heap[(position - 1) / 2]);
            position = (position - 1) / 2;
        }
        self.place(position, member);
    }

    fn sink(&mut self, mut position: usize, member: Member) {
        while let Some(left) = self.heap.get(2 * position + 1) {
            let goes_right =
                self.heap.get(2 * position + 2).is_some_and(|right| right.activity > left.activity);
            let child = 2 * position + 1 + usize::from(goes_right);
            if self.heap[child].activity <= member.activity {
                break;
            }
            self.place(position, self.heap[child]);
            position = child;
        }
        self.place(position, member);
    }
}
