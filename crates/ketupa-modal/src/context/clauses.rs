//! The clauses of a context, and their watches.

use ketupa_normalize::modal::Term;

use crate::sparse::Sparse;

ketupa_dag::dense_id! {
    /// A clause. The id of a forgotten clause is used again.
    pub(super) ClauseId
}

/// Learnt clauses over at most so many decision levels are never forgotten.
const KEPT_GLUE: u32 = 2;
const FIRST_LIMIT: usize = 2000;
const LIMIT_STEP: usize = 300;

#[derive(Clone, Copy)]
pub(super) struct Watch {
    pub(super) clause: ClauseId,
    /// Some other term of the clause. While it is true, the clause need not be read.
    pub(super) blocker: Term,
}

#[derive(Clone, Copy)]
struct Header {
    start: usize,
    /// Zero once the clause is forgotten.
    length: u32,
    glue: u32,
    /// The number of clauses that had been added when this one last took part in a conflict.
    used: u64,
}

pub(super) struct Clauses {
    headers: Vec<Header>,
    terms: Vec<Term>,
    free: Vec<ClauseId>,
    /// For each term, the clauses to visit when it turns false: those that have it first or second.
    pub(super) watches: Sparse<Vec<Watch>>,
    added: u64,
    forgettable: usize,
    limit: usize,
}

impl Clauses {
    pub(super) fn new(nodes: usize) -> Self {
        Self {
            headers: Vec::new(),
            terms: Vec::new(),
            free: Vec::new(),
            watches: Sparse::new(2 * nodes),
            added: 0,
            forgettable: 0,
            limit: FIRST_LIMIT,
        }
    }

    /// Adds a clause of two or more terms. With a glue of zero it stays for good.
    pub(super) fn add(&mut self, terms: &[Term], glue: u32) -> ClauseId {
        self.added += 1;
        self.forgettable += usize::from(glue > KEPT_GLUE);
        let (start, length) = (self.terms.len(), terms.len() as u32);
        let header = Header { start, length, glue, used: self.added };
        self.terms.extend(terms);
        let clause = self.free.pop().unwrap_or(ClauseId::new(self.headers.len()));
        match self.headers.get_mut(clause.index()) {
            Some(slot) => *slot = header,
            None => self.headers.push(header),
        }
        self.watches.entry(terms[0].index()).push(Watch { clause, blocker: terms[1] });
        self.watches.entry(terms[1].index()).push(Watch { clause, blocker: terms[0] });
        clause
    }

    #[inline]
    pub(super) fn terms(&self, clause: ClauseId) -> &[Term] {
        let header = &self.headers[clause.index()];
        &self.terms[header.start..][..header.length as usize]
    }

    #[inline]
    pub(super) fn terms_mut(&mut self, clause: ClauseId) -> &mut [Term] {
        let header = &self.headers[clause.index()];
        &mut self.terms[header.start..][..header.length as usize]
    }

    #[inline]
    pub(super) fn touch(&mut self, clause: ClauseId) {
        self.headers[clause.index()].used = self.added;
    }

    pub(super) fn is_crowded(&self) -> bool {
        self.forgettable > self.limit
    }

    /// Forgets the half of the learnt clauses that has been idle longest, apart from `reasons`.
    pub(super) fn forget_half(&mut self, reasons: impl Iterator<Item = ClauseId>) {
        reasons.for_each(|clause| self.headers[clause.index()].used = u64::MAX);
        let mut idle: Vec<(u64, usize)> = (self.headers.iter().enumerate())
            .filter(|(_, header)| header.length > 0 && header.glue > KEPT_GLUE)
            .map(|(at, header)| (header.used, at))
            .filter(|&(used, _)| used != u64::MAX)
            .collect();
        idle.sort_unstable();
        let mut watched = Vec::new();
        for &(_, at) in &idle[..idle.len() / 2] {
            watched.extend_from_slice(&self.terms(ClauseId::new(at))[..2]);
            self.headers[at].length = 0;
            self.free.push(ClauseId::new(at));
            self.forgettable -= 1;
        }
        watched.sort_unstable();
        watched.dedup();
        for term in watched {
            self.watches
                .entry(term.index())
                .retain(|watch| self.headers[watch.clause.index()].length > 0);
        }
        let old = std::mem::take(&mut self.terms);
        for header in &mut self.headers {
            let start = std::mem::replace(&mut header.start, self.terms.len());
            self.terms.extend(&old[start..][..header.length as usize]);
            header.used = header.used.min(self.added);
        }
        self.limit = self.limit.max(self.forgettable) + LIMIT_STEP;
    }
}
