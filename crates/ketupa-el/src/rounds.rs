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

/// A context on its way through a round.
struct Task {
    root: NodeId,
    context: Context,
    old_links: usize,
    offer: Offer,
    /// The context's earlier offers, while the new one is added to them.
    published: Published,
}

/// What the new links of some contexts ask for.
#[derive(Default)]
struct Requests {
    contexts: Vec<NodeId>,
    /// The ends of chains, each with a range.
    ranges: Vec<(NodeId, NodeId)>,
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
            contexts: (0..nodes).map(|_| Context::default()).collect(),
            published: (0..nodes).map(|_| Published::default()).collect(),
            predecessors: Vec::new(),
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
                let (offer, published) = Default::default();
                Task { root, old_links: context.links.len(), context, offer, published }
            };
            let mut tasks: Vec<Task> = self.agenda.drain(..).map(take).collect();
            let batches = tasks.par_chunks_mut(BATCH).with_max_len(1);
            let requests: Vec<Requests> =
                batches.map(|batch| self.work(batch)).collect::<Result<_, _>>()?;
            self.publish(tasks);
            requests.into_iter().for_each(|requests| self.grant(requests));
            self.wake_predecessors();
        }
        Ok(())
    }

    fn work(&self, batch: &mut [Task]) -> Result<Requests, Stop> {
        let Self { index, budget, published, changed, .. } = self;
        budget.check()?;
        let round = Round { index, published, changed, budget };
        let idle = || self.idle_workers.lock().unwrap_or_else(PoisonError::into_inner);
        let spare = idle().pop();
        let mut worker = spare.unwrap_or_else(|| Worker::new(changed.len(), index.roles.count()));
        let mut requests = Requests::default();
        for task in batch {
            task.offer = worker.run(round, task.root, &mut task.context)?;
            self.request(&task.context.links[task.old_links..], &mut requests);
        }
        idle().push(worker);
        Ok(requests)
    }

    fn request(&self, links: &[Link], requests: &mut Requests) {
        let roles = &self.index.roles;
        for &Link { kind, target } in links {
            if !self.is_open[target.index()] {
                requests.contexts.push(target);
            }
            if let Some(range) = roles.chain_range(kind)
                && !self.listed_ranges[target.index()].contains(&range)
            {
                requests.ranges.push((target, range));
            }
        }
    }

    fn grant(&mut self, requests: Requests) {
        requests.contexts.into_iter().for_each(|root| self.open(root));
        for (end, range) in requests.ranges {
            if !self.listed_ranges[end.index()].contains(&range) {
                self.listed_ranges[end.index()].push(range);
                self.chain_ranges.push((end, range));
            }
        }
    }

    /// Ends a round, and makes its results visible.
    fn publish(&mut self, mut tasks: Vec<Task>) {
        self.changes.drain(..).for_each(|root| self.changed[root.index()] = false);
        for task in &mut tasks {
            let root = task.root;
            if self.rounds > SCANNING_ROUNDS {
                let links = task.context.links[task.old_links..].iter();
                links.for_each(|link| self.predecessors[link.target.index()].push(root));
            }
            self.contexts[root.index()] = std::mem::take(&mut task.context);
            if !task.offer.is_empty() {
                task.published = std::mem::take(&mut self.published[root.index()]);
                self.changed[root.index()] = true;
                self.changes.push(root);
            }
        }
        tasks.retain(|task| !task.offer.is_empty());
        let grown = tasks.par_iter_mut().with_min_len(BATCH);
        grown.for_each(|task| task.published.extend(std::mem::take(&mut task.offer)));
        tasks.into_iter().for_each(|task| self.published[task.root.index()] = task.published);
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
        for source in sources {
            if !std::mem::replace(&mut self.on_agenda[source.index()], true) {
                self.agenda.push(source);
            }
        }
    }
}
