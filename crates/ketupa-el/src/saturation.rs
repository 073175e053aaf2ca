//! A finished saturation, and what can be read off it.

use ketupa_dag::{Budget, Stop};
use ketupa_normalize::el::{Fact, Meaning, NodeId, Rules, Test};
use rayon::prelude::*;
use tracing::{info, info_span};

use crate::context::Context;
use crate::index::Index;
use crate::rounds::State;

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
    /// How many of each context's subsumers and links are certain. The rest assume the ranges of chains.
    certain: Vec<(u32, u32)>,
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
        state
            .saturate(roots.into_iter().chain([NodeId::TOP]).chain(individuals.iter().copied()))?;
        let certain = state
            .contexts
            .par_iter()
            .with_min_len(4096)
            .map(|context| (context.subsumers.len() as u32, context.links.len() as u32))
            .collect();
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
        let total = |size: fn(&Context) -> usize| {
            state.contexts.par_iter().with_min_len(4096).map(size).sum::<usize>() as u64
        };
        info!(
            rounds = state.rounds,
            subsumers = total(|context| context.subsumers.len()),
            links = total(|context| context.links.len())
        );
        let contexts = state.finish();
        Ok(Self { rules, index, contexts, purpose, certain })
    }

    /// The rules that were saturated.
    pub fn rules(&self) -> &Rules {
        &self.rules
    }

    /// The nodes that certainly subsume a root, itself and ⊤ included.
    pub fn subsumers(&self, root: NodeId) -> &[NodeId] {
        &self.contexts[root.index()].subsumers[..self.certain[root.index()].0 as usize]
    }

    /// The other nodes that may subsume a root, or `None` if the rules put no bound on them.
    ///
    /// The range of a chain's super-role holds at the end of that chain only, but other links may
    /// share the context at its end. Assuming the range there can give too much, never too little.
    pub fn candidates(&self, root: NodeId) -> Option<&[NodeId]> {
        let all = &self.contexts[root.index()].subsumers;
        (!all.contains(&NodeId::DOUBT)).then(|| &all[self.certain[root.index()].0 as usize..])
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

    /// Whether the rules bound the subsumers of the subclass of each test, and decide its superclass.
    #[doc(hidden)]
    pub fn is_bounded(&self, tests: &[Test]) -> bool {
        tests.iter().all(|test| test.is_exact() && self.candidates(test.sub()).is_some())
    }

    /// Whether the rules bound the subsumers of ⊤ and of the individuals.
    #[doc(hidden)]
    pub fn is_bounded_everywhere(&self) -> bool {
        self.rules
            .individuals()
            .iter()
            .chain(&[NodeId::TOP])
            .all(|&root| self.candidates(root).is_some())
    }

    /// Whether every root's subsumers are all known.
    pub fn is_complete(&self) -> bool {
        let is_class = |node: &NodeId| matches!(self.rules.meaning(*node), Meaning::Class(_));
        let nodes = (0..self.contexts.len()).map(NodeId::new);
        nodes
            .filter(|node| is_class(node) || self.rules.individuals().binary_search(node).is_ok())
            .all(|node| {
                self.candidates(node).is_some_and(|candidates| !candidates.iter().any(is_class))
            })
    }

    /// Every certain subsumption between nodes, and every link.
    pub fn facts(&self) -> impl Iterator<Item = Fact> {
        (0..self.contexts.len()).map(NodeId::new).flat_map(move |root| {
            let subsumers = self
                .subsumers(root)
                .iter()
                .filter(move |&&node| node != root && node != NodeId::TOP);
            let links =
                self.contexts[root.index()].links[..self.certain[root.index()].1 as usize].iter();
            let links = links
                .map(move |link| Fact::Some(root, self.index.roles.role(link.kind), link.target));
            subsumers.map(move |&node| Fact::Sub(root, node)).chain(links)
        })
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
