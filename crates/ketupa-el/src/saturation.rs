//! Saturation in rounds.
//!
//! In a round, each context that has news is closed under the rules by one thread, which reads the
//! other contexts only as they stood after the last round. No locks are needed, and the result
//! does not depend on the number of threads.

use std::sync::{Mutex, PoisonError};

use ketupa_dag::{Budget, Stop};
use ketupa_normalize::el::{NodeId, Rules, Test};
use rayon::prelude::*;
use tracing::{info, info_span};

use crate::context::{Context, Offer, Published};
use crate::index::Index;
use crate::worker::{Round, Worker};

/// What a saturation is for. Each purpose keeps more than the one before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Purpose {
    /// To decide subsumptions.
    Decide,
    /// Also to [trace](crate::Tracer) every derivation of a subsumption.
    Explain,
    /// Also to list links that no subsumption depends on.
    Encode,
}

/// What saturation says about a subsumption.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// It follows.
    Holds,
    /// It does not follow, provided that the ontology is consistent.
    Fails,
    /// That depends on something beyond these rules.
    Open,
}

/// The consequences of some nodes, of ⊤ and the individuals, and of all that they link to.
#[derive(Debug)]
pub struct Saturation {
    pub(crate) rules: Rules,
    pub(crate) index: Index,
    pub(crate) contexts: Vec<Context>,
    pub(crate) purpose: Purpose,
    /// How many of each context's subsumers are certain. The rest assume the ranges of chains.
    certain: Vec<u32>,
}

impl Saturation {
    /// Saturates the contexts of `roots`, in parallel.
    pub fn new(
        rules: Rules,
        roots: impl IntoIterator<Item = NodeId>,
        purpose: Purpose,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let index = info_span!("index").in_scope(|| Index::new(&rules, purpose));
        let _span = info_span!("saturate").entered();
        let mut state = State::new(&index, rules.node_count(), budget);
        let individuals = rules.individuals();
        roots
            .into_iter()
            .chain([NodeId::TOP])
            .chain(individuals.to_vec())
            .for_each(|root| state.open(root));
        state.run()?;
        let certain = state.contexts.iter().map(|context| context.subsumers.len() as u32).collect();
        while state.assume_chain_ranges() {
            state.run()?;
        }
        // An individual may be anyone's successor, so doubt about one of them is doubt about all.
        if individuals
            .iter()
            .any(|one| state.contexts[one.index()].subsumers.contains(&NodeId::DOUBT))
        {
            individuals.iter().for_each(|&one| state.seed(one, NodeId::DOUBT));
            state.run()?;
        }
        let total =
            |size: fn(&Context) -> usize| state.contexts.iter().map(size).sum::<usize>() as u64;
        info!(
            rounds = state.rounds,
            subsumers = total(|context| context.subsumers.len()),
            links = total(|context| context.links.len())
        );
        let contexts = state.contexts;
        Ok(Self { rules, index, contexts, purpose, certain })
    }

    /// The rules that were saturated.
    pub fn rules(&self) -> &Rules {
        &self.rules
    }

    /// The nodes that certainly subsume a root, itself and ⊤ included.
    pub fn subsumers(&self, root: NodeId) -> &[NodeId] {
        &self.contexts[root.index()].subsumers[..self.certain[root.index()] as usize]
    }

    /// The other nodes that may subsume a root, or `None` if the rules put no bound on them.
    ///
    /// The range of a chain's super-role holds at the end of that chain only, but other links may
    /// share the context at its end. Assuming the range there can give too much, never too little.
    pub fn candidates(&self, root: NodeId) -> Option<&[NodeId]> {
        let all = &self.contexts[root.index()].subsumers;
        (!all.contains(&NodeId::DOUBT)).then(|| &all[self.certain[root.index()] as usize..])
    }

    /// Decides a test whose subclass is a root.
    pub fn decide(&self, test: Test) -> Verdict {
        let known = self.subsumers(test.sub());
        let shows =
            |nodes: &[NodeId]| nodes.contains(&test.sup()) || nodes.contains(&NodeId::BOTTOM);
        if known.contains(&NodeId::BOTTOM) || test.is_exact() && shows(known) {
            return Verdict::Holds;
        }
        match self.candidates(test.sub()) {
            Some(candidates) if !shows(known) && !shows(candidates) => Verdict::Fails,
            _ => Verdict::Open,
        }
    }

    /// Whether the ontology is inconsistent.
    pub fn inconsistency(&self) -> Verdict {
        let mut verdict = Verdict::Fails;
        for &root in self.rules.individuals().iter().chain(&[NodeId::TOP]) {
            match self.decide(Test::new(root, NodeId::BOTTOM)) {
                Verdict::Holds => return Verdict::Holds,
                Verdict::Open => verdict = Verdict::Open,
                Verdict::Fails => {}
            }
        }
        verdict
    }
}

/// So many contexts make one parallel task.
const BATCH: usize = 64;

/// A context on its way through a round.
struct Task {
    root: NodeId,
    context: Context,
    old_links: usize,
    offer: Offer,
}

struct State<'a> {
    index: &'a Index,
    budget: &'a Budget,
    contexts: Vec<Context>,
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
    idle_workers: Mutex<Vec<Worker>>,
    rounds: u64,
}

impl<'a> State<'a> {
    fn new(index: &'a Index, nodes: usize, budget: &'a Budget) -> Self {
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
            idle_workers: Mutex::default(),
            rounds: 0,
        }
    }

    fn open(&mut self, root: NodeId) {
        if !std::mem::replace(&mut self.is_open[root.index()], true) {
            self.seed(root, root);
            self.seed(root, NodeId::TOP);
        }
    }

    fn seed(&mut self, root: NodeId, subsumer: NodeId) {
        self.contexts[root.index()].seeds.push(subsumer);
        if !std::mem::replace(&mut self.on_agenda[root.index()], true) {
            self.agenda.push(root);
        }
    }

    /// Gives the end of each chain the ranges of its super-role, and says if there were any.
    fn assume_chain_ranges(&mut self) -> bool {
        let mut ranges = std::mem::take(&mut self.chain_ranges);
        ranges.sort_unstable();
        ranges.dedup();
        for (end, range) in ranges {
            if !self.contexts[end.index()].subsumers.contains(&range) {
                self.seed(end, range);
            }
        }
        !self.agenda.is_empty()
    }

    fn run(&mut self) -> Result<(), Stop> {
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
        let mut worker = spare.unwrap_or_else(|| Worker::new(changed.len()));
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
                } else if let Some(range) = self.index.roles.chain_range(link.kind) {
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
