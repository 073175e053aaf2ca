//! Saturation in rounds.
//!
//! In a round, each context that has news is closed under the rules by one thread, which reads the
//! other contexts only as they stood after the last round. No locks are needed, and the result
//! does not depend on the number of threads.

use std::sync::{Mutex, PoisonError};

use ketupa_dag::{Budget, Stop};
use ketupa_normalize::el::NodeId;
use rayon::prelude::*;
use smallvec::SmallVec;

use crate::context::{Context, Link, Offer, Published};
use crate::index::{Effect, Index};
use crate::worker::{Round, Worker};

/// So many contexts make one parallel task.
const BATCH: usize = 64;

/// For so many rounds, all links are scanned to find whom a change concerns. That runs in parallel,
/// and costs less than listing each context's predecessors, which pays off only in a long run.
const SCANNING_ROUNDS: u64 = 32;

/// What a batch of contexts has to tell the others.
#[derive(Default)]
struct News {
    offers: Vec<(NodeId, Offer)>,
    /// The contexts that new links lead to, and that are not open.
    unopened: Vec<NodeId>,
    /// The ends of chains, each with a range.
    ranges: Vec<(NodeId, NodeId)>,
    /// The source and target of each new link, once scanning has ended.
    links: Vec<(NodeId, NodeId)>,
}

/// So many default values. Touching fresh memory is slow enough to share among threads.
fn defaults<T: Default + Send>(count: usize) -> Vec<T> {
    (0..count).into_par_iter().with_min_len(64 * BATCH).map(|_| T::default()).collect()
}

/// Cuts a table into a stretch for each batch of a sorted agenda, with the position where it starts.
fn stretches<'t, T>(mut table: &'t mut [T], agenda: &[NodeId]) -> Vec<(usize, &'t mut [T])> {
    let mut start = 0;
    let cut = |batch: &[NodeId]| {
        let end = batch[batch.len() - 1].index() + 1;
        let stretch;
        (stretch, table) = std::mem::take(&mut table).split_at_mut(end - start);
        (std::mem::replace(&mut start, end), stretch)
    };
    agenda.chunks(BATCH).map(cut).collect()
}

pub(crate) struct State<'a> {
    index: &'a Index,
    budget: &'a Budget,
    pub(crate) contexts: Vec<Context>,
    published: Vec<Published>,
    /// The contexts that link to each context, once scanning has ended.
    predecessors: Vec<Vec<NodeId>>,
    is_open: Vec<bool>,
    /// The contexts of the next round, and a mark on each.
    agenda: Vec<NodeId>,
    on_agenda: Vec<bool>,
    /// The contexts whose offers grew in the last round, and a mark on each.
    changes: Vec<NodeId>,
    changed: Vec<bool>,
    /// The ends of chains, each with a range that it has not been given yet.
    chain_ranges: Vec<(NodeId, NodeId)>,
    /// For each context, the ranges that have ever been listed there.
    listed_ranges: Vec<SmallVec<[NodeId; 2]>>,
    idle_workers: Mutex<Vec<Worker>>,
    pub(crate) rounds: u64,
}

impl<'a> State<'a> {
    pub(crate) fn new(index: &'a Index, nodes: usize, budget: &'a Budget) -> Self {
        Self {
            index,
            budget,
            contexts: defaults(nodes),
            published: defaults(nodes),
            predecessors: Vec::new(),
            is_open: vec![false; nodes],
            agenda: Vec::new(),
            on_agenda: vec![false; nodes],
            changes: Vec::new(),
            changed: vec![false; nodes],
            chain_ranges: Vec::new(),
            listed_ranges: defaults(if index.roles.has_chain_ranges() { nodes } else { 0 }),
            idle_workers: Mutex::default(),
            rounds: 0,
        }
    }

    /// Saturates the contexts of some roots.
    ///
    /// A context is loaded again in each round that brings it news. So those that others read come
    /// first, and most of the rest then need one round.
    pub(crate) fn saturate(&mut self, roots: impl Iterator<Item = NodeId>) -> Result<(), Stop> {
        let (index, mut unread) = (self.index, Vec::new());
        for root in roots {
            if index.is_target[root.index()] {
                self.open(root);
            } else {
                unread.push(root);
            }
            for effect in index.effects(root).iter().chain(index.definition(root)) {
                if let Effect::Link(_, target) = *effect {
                    self.open(target);
                }
            }
        }
        self.run()?;
        unread.into_iter().for_each(|root| self.open(root));
        self.run()
    }

    fn open(&mut self, root: NodeId) {
        if !std::mem::replace(&mut self.is_open[root.index()], true) {
            self.wake(root);
        }
    }

    pub(crate) fn seed(&mut self, root: NodeId, subsumer: NodeId) {
        self.contexts[root.index()].seeds.push(subsumer);
        self.wake(root);
    }

    fn wake(&mut self, root: NodeId) {
        if !std::mem::replace(&mut self.on_agenda[root.index()], true) {
            self.agenda.push(root);
        }
    }

    /// Gives the end of each chain the ranges of its super-role, and says if there were any.
    pub(crate) fn assume_chain_ranges(&mut self) -> bool {
        for (end, range) in std::mem::take(&mut self.chain_ranges) {
            if !self.contexts[end.index()].subsumers.contains(&range) {
                self.seed(end, range);
            }
        }
        !self.agenda.is_empty()
    }

    pub(crate) fn run(&mut self) -> Result<(), Stop> {
        while !self.agenda.is_empty() {
            self.rounds += 1;
            let mut agenda = std::mem::take(&mut self.agenda);
            agenda.sort_unstable();
            agenda.iter().for_each(|root| self.on_agenda[root.index()] = false);
            let mut contexts = std::mem::take(&mut self.contexts);
            let batches = agenda.par_chunks(BATCH).zip(stretches(&mut contexts, &agenda));
            let news: Result<Vec<News>, Stop> = batches
                .with_max_len(1)
                .map(|(roots, (start, stretch))| self.work(roots, start, stretch))
                .collect();
            self.contexts = contexts;
            self.publish(&agenda, news?);
            self.wake_predecessors();
        }
        Ok(())
    }

    /// Runs a batch, whose contexts are in the stretch from `start`.
    fn work(&self, roots: &[NodeId], start: usize, stretch: &mut [Context]) -> Result<News, Stop> {
        let Self { index, budget, published, changed, .. } = self;
        budget.check()?;
        let round = Round { index, published, changed, budget };
        let idle = || self.idle_workers.lock().unwrap_or_else(PoisonError::into_inner);
        let spare = idle().pop();
        let mut worker = spare.unwrap_or_else(|| Worker::new(changed.len(), index.roles.count()));
        let mut news = News::default();
        for &root in roots {
            let context = &mut stretch[root.index() - start];
            let old_links = context.links.len();
            let offer = worker.run(round, root, context)?;
            if !offer.is_empty() {
                news.offers.push((root, offer));
            }
            self.report(root, &context.links[old_links..], &mut news);
        }
        idle().push(worker);
        Ok(news)
    }

    fn report(&self, root: NodeId, links: &[Link], news: &mut News) {
        for &Link { kind, target } in links {
            if !self.is_open[target.index()] {
                news.unopened.push(target);
            }
            if let Some(range) = self.index.roles.chain_range(kind)
                && !self.listed_ranges[target.index()].contains(&range)
            {
                news.ranges.push((target, range));
            }
        }
        if self.rounds > SCANNING_ROUNDS {
            news.links.extend(links.iter().map(|link| (root, link.target)));
        }
    }

    /// Ends a round, and makes its results visible.
    fn publish(&mut self, agenda: &[NodeId], mut all: Vec<News>) {
        self.changes.drain(..).for_each(|root| self.changed[root.index()] = false);
        for news in &all {
            self.changes.extend(news.offers.iter().map(|offer| offer.0));
            news.unopened.iter().for_each(|&root| self.open(root));
            for &(end, range) in &news.ranges {
                if !self.listed_ranges[end.index()].contains(&range) {
                    self.listed_ranges[end.index()].push(range);
                    self.chain_ranges.push((end, range));
                }
            }
            for &(source, target) in &news.links {
                self.predecessors[target.index()].push(source);
            }
        }
        self.changes.iter().for_each(|root| self.changed[root.index()] = true);
        let batches = all.par_iter_mut().zip(stretches(&mut self.published, agenda));
        batches.for_each(|(news, (start, stretch))| {
            for (root, offer) in std::mem::take(news).offers {
                stretch[root.index() - start].extend(offer);
            }
        });
    }

    /// The contexts. The offers are freed in parallel.
    pub(crate) fn finish(self) -> Vec<Context> {
        self.published.into_par_iter().with_min_len(64 * BATCH).for_each(drop);
        self.contexts
    }

    /// Puts on the agenda the contexts that link to one whose offer has grown.
    fn wake_predecessors(&mut self) {
        if self.rounds == SCANNING_ROUNDS {
            self.predecessors = vec![Vec::new(); self.contexts.len()];
            for (root, context) in self.contexts.iter().enumerate() {
                for link in &context.links {
                    self.predecessors[link.target.index()].push(NodeId::new(root));
                }
            }
        }
        let sources: Vec<NodeId> = if self.rounds >= SCANNING_ROUNDS || self.changes.is_empty() {
            let lists = self.changes.iter().map(|root| &self.predecessors[root.index()]);
            lists.flatten().copied().collect()
        } else {
            let is_concerned = |context: &Context| {
                context.links.iter().any(|link| self.changed[link.target.index()])
            };
            let contexts = self.contexts.par_iter().enumerate().with_min_len(16 * BATCH);
            contexts
                .filter(|entry| is_concerned(entry.1))
                .map(|entry| NodeId::new(entry.0))
                .collect()
        };
        sources.into_iter().for_each(|source| self.wake(source));
    }
}
