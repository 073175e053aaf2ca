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

use crate::context::{Context, Offer, Published};
use crate::index::Index;
use crate::worker::{Round, Worker};

/// So many contexts make one parallel task.
const BATCH: usize = 64;

/// A context on its way through a round.
struct Task {
    root: NodeId,
    context: Context,
    old_links: usize,
    offer: Offer,
}

pub(crate) struct State<'a> {
    index: &'a Index,
    budget: &'a Budget,
    pub(crate) contexts: Vec<Context>,
    published: Vec<Published>,
    /// The contexts that link to each context.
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
            contexts: (0..nodes).map(|_| Context::default()).collect(),
            published: (0..nodes).map(|_| Published::default()).collect(),
            predecessors: vec![Vec::new(); nodes],
            is_open: vec![false; nodes],
            agenda: Vec::new(),
            on_agenda: vec![false; nodes],
            changes: Vec::new(),
            changed: vec![false; nodes],
            chain_ranges: Vec::new(),
            listed_ranges: vec![SmallVec::new(); nodes],
            idle_workers: Mutex::default(),
            rounds: 0,
        }
    }

    pub(crate) fn open(&mut self, root: NodeId) {
        if !std::mem::replace(&mut self.is_open[root.index()], true) {
            self.seed(root, root);
            self.seed(root, NodeId::TOP);
        }
    }

    pub(crate) fn seed(&mut self, root: NodeId, subsumer: NodeId) {
        self.contexts[root.index()].seeds.push(subsumer);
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
            self.agenda.sort_unstable();
            let take = |root: NodeId| {
                self.on_agenda[root.index()] = false;
                let context = std::mem::take(&mut self.contexts[root.index()]);
                Task { root, old_links: context.links.len(), context, offer: Offer::default() }
            };
            let mut tasks: Vec<Task> = self.agenda.drain(..).map(take).collect();
            tasks.par_chunks_mut(BATCH).try_for_each(|batch| self.work(batch))?;
            self.publish(tasks);
        }
        Ok(())
    }

    fn work(&self, batch: &mut [Task]) -> Result<(), Stop> {
        let Self { index, budget, published, changed, .. } = self;
        budget.check()?;
        let round = Round { index, published, changed, budget };
        let idle = || self.idle_workers.lock().unwrap_or_else(PoisonError::into_inner);
        let spare = idle().pop();
        let mut worker = spare.unwrap_or_else(|| Worker::new(changed.len(), index.roles.count()));
        for task in batch {
            task.offer = worker.run(round, task.root, &mut task.context)?;
        }
        idle().push(worker);
        Ok(())
    }

    /// Ends a round: makes its results visible, and puts those that they concern on the agenda.
    fn publish(&mut self, tasks: Vec<Task>) {
        self.changes.drain(..).for_each(|root| self.changed[root.index()] = false);
        for Task { root, context, old_links, offer } in tasks {
            for link in &context.links[old_links..] {
                if self.index.roles.is_told(link.kind) {
                    self.open(link.target);
                } else if let Some(range) = self.index.roles.chain_range(link.kind)
                    && !self.listed_ranges[link.target.index()].contains(&range)
                {
                    self.listed_ranges[link.target.index()].push(range);
                    self.chain_ranges.push((link.target, range));
                }
                self.predecessors[link.target.index()].push(root);
            }
            self.contexts[root.index()] = context;
            if !offer.is_empty() {
                self.published[root.index()].extend(offer);
                self.changed[root.index()] = true;
                self.changes.push(root);
            }
        }
        for &source in self.changes.iter().flat_map(|root| &self.predecessors[root.index()]) {
            if !std::mem::replace(&mut self.on_agenda[source.index()], true) {
                self.agenda.push(source);
            }
        }
    }
}
