//! The conjunctions of one context that lack an operand.
//!
//! Most never get it. So they are only listed, and the list is scanned when nothing else is left to
//! do. A context that keeps needing scans has them indexed by operand instead.

use ketupa_normalize::el::NodeId;

use crate::index::Head;

/// The scans of one run, before the index takes over.
const SCANS: u32 = 8;

/// Marks the end of a list that is threaded through a vector.
const END: u32 = u32::MAX;

pub(crate) struct Waiting {
    /// Each missing operand, and what would follow.
    entries: Vec<(NodeId, Head)>,
    /// For each node, the last indexed entry that waits for it; `earlier` has the others.
    last: Vec<u32>,
    earlier: Vec<u32>,
    scans: u32,
}

impl Waiting {
    pub(crate) fn new(nodes: usize) -> Self {
        Self { entries: Vec::new(), last: vec![END; nodes], earlier: Vec::new(), scans: 0 }
    }

    #[inline]
    pub(crate) fn push(&mut self, operand: NodeId, head: Head) {
        self.entries.push((operand, head));
    }

    pub(crate) fn extend(&mut self, entries: &[(NodeId, Head)]) {
        self.entries.extend_from_slice(entries);
    }

    /// The heads of the indexed entries that wait for a node.
    #[inline]
    pub(crate) fn on(&self, node: NodeId) -> impl Iterator<Item = Head> {
        let mut at = if self.earlier.is_empty() { END } else { self.last[node.index()] };
        std::iter::from_fn(move || {
            let earlier = *self.earlier.get(at as usize)?;
            Some(self.entries[std::mem::replace(&mut at, earlier) as usize].1)
        })
    }

    /// Adds to `heads` those of the other entries whose operand is there.
    pub(crate) fn scan(&mut self, is_subsumer: &[bool], heads: &mut Vec<Head>) {
        let indexed = self.earlier.len();
        let is_ready = |entry: &mut (NodeId, Head)| is_subsumer[entry.0.index()];
        heads.extend(self.entries.extract_if(indexed.., is_ready).map(|entry| entry.1));
        self.scans += 1;
        if self.scans >= SCANS {
            for (at, entry) in self.entries.iter().enumerate().skip(indexed) {
                self.earlier.push(std::mem::replace(&mut self.last[entry.0.index()], at as u32));
            }
        }
    }

    /// Ends a run, and gives the entries if there are at most so many.
    pub(crate) fn finish(&mut self, most: usize) -> Option<Box<[(NodeId, Head)]>> {
        for entry in &self.entries[..self.earlier.len()] {
            self.last[entry.0.index()] = END;
        }
        let kept = (self.entries.len() <= most).then(|| self.entries[..].into());
        self.entries.clear();
        self.earlier.clear();
        self.scans = 0;
        kept
    }
}
