//! The anonymous part of a model: one node for each key, shared by all who need it.

use std::collections::VecDeque;
use std::sync::Arc;

use hashbrown::HashMap;
use ketupa_dag::Lit;
use ketupa_normalize::dl::IndividualId;

use crate::fact::{NodeId, Site};
use crate::label::Label;

/// `count` distinct successors, each a copy of `node`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Link {
    pub(crate) node: NodeId,
    pub(crate) count: u64,

    /// The node's version when the link was made.
    version: u32,
}

#[derive(Clone)]
pub(crate) enum State {
    Labelled(Arc<Label>),
    /// These literals of the key and the surroundings cannot hold together.
    Failed(Arc<[Lit]>),
}

struct Node {
    key: Arc<[Lit]>,
    state: State,
    /// Counts the changes of state.
    version: u32,
    links: Vec<Link>,
    /// Who has linked here since the state last changed.
    parents: Vec<Site>,
    references: u32,
    /// Whether the links are not known to meet the obligations of the label.
    is_dirty: bool,
    /// How often the node is on the stack.
    stacked: u32,
}

/// When no node is left to visit, every node that is referred to is clean, so the links from any of
/// them unravel into a model. Cycles need no blocking: a key that comes again is the same node.
#[derive(Default)]
pub(crate) struct Graph {
    nodes: Vec<Node>,
    by_key: HashMap<Arc<[Lit]>, NodeId>,
    individual_links: HashMap<IndividualId, Vec<Link>>,
    stack: Vec<NodeId>,
    /// Finished nodes with a successor that has changed since. Waiting gathers more changes.
    deferred: VecDeque<NodeId>,
    /// Individuals with a successor that has changed.
    pub(crate) disturbed: Vec<IndividualId>,
    /// Whether one of those successors has failed.
    pub(crate) is_urgent: bool,
    /// By individual, the nodes that have relied on what holds of it.
    readers: HashMap<IndividualId, Vec<NodeId>>,
}

impl Graph {
    pub(crate) fn len(&self) -> usize {
        self.nodes.len()
    }

    pub(crate) fn find(&self, key: &[Lit]) -> Option<NodeId> {
        self.by_key.get(key).copied()
    }

    pub(crate) fn insert(&mut self, key: &[Lit], state: State) -> NodeId {
        let (id, key) = (NodeId::new(self.nodes.len()), Arc::<[Lit]>::from(key));
        self.by_key.insert(key.clone(), id);
        let (links, parents) = (Vec::new(), Vec::new());
        self.nodes.push(Node {
            key,
            state,
            version: 0,
            links,
            parents,
            references: 0,
            is_dirty: true,
            stacked: 0,
        });
        id
    }

    pub(crate) fn key(&self, node: NodeId) -> Arc<[Lit]> {
        self.nodes[node.index()].key.clone()
    }

    #[inline]
    pub(crate) fn state(&self, node: NodeId) -> &State {
        &self.nodes[node.index()].state
    }

    pub(crate) fn link(&self, node: NodeId, count: u64) -> Link {
        Link { node, count, version: self.nodes[node.index()].version }
    }

    pub(crate) fn links(&self, site: Site) -> &[Link] {
        match site {
            Site::Node(node) => &self.nodes[node.index()].links,
            Site::Individual(who) => self.individual_links.get(&who).map_or(&[], |links| links),
        }
    }

    /// The individuals that have successors, in no fixed order.
    pub(crate) fn linking_individuals(&self) -> impl Iterator<Item = IndividualId> {
        self.individual_links.keys().copied()
    }

    /// Gives a node a new state, and has those who link to it look again.
    pub(crate) fn set_state(&mut self, id: NodeId, state: State) {
        let has_failed = matches!(state, State::Failed(_));
        let node = &mut self.nodes[id.index()];
        (node.state, node.is_dirty) = (state, true);
        node.version = node.version.wrapping_add(1);
        for parent in std::mem::take(&mut node.parents) {
            match parent {
                _ if self.links(parent).iter().all(|link| link.node != id) => {}
                Site::Individual(who) => {
                    self.disturbed.push(who);
                    self.is_urgent |= has_failed;
                }
                Site::Node(parent) => {
                    self.disturb(parent);
                    // A failure may make the parent's other successors pointless.
                    if has_failed && self.nodes[parent.index()].stacked > 0 {
                        self.push(parent);
                    }
                }
            }
        }
        if has_failed {
            self.replace_links(Site::Node(id), Vec::new());
        }
    }

    fn disturb(&mut self, id: NodeId) {
        let node = &mut self.nodes[id.index()];
        if !std::mem::replace(&mut node.is_dirty, true) && node.stacked == 0 {
            self.deferred.push_back(id);
        }
    }

    pub(crate) fn note_reader(&mut self, individual: IndividualId, node: NodeId) {
        let readers = self.readers.entry(individual).or_default();
        if readers.last() != Some(&node) {
            readers.push(node);
        }
    }

    pub(crate) fn disturb_readers(&mut self, individual: IndividualId) {
        self.readers.remove(&individual).into_iter().flatten().for_each(|node| self.disturb(node));
    }

    fn push(&mut self, node: NodeId) {
        self.nodes[node.index()].stacked += 1;
        self.stack.push(node);
    }

    /// Records that these successors meet the obligations of a site, and schedules them.
    pub(crate) fn accept(&mut self, site: Site, links: Vec<Link>) {
        if let Site::Node(node) = site {
            self.nodes[node.index()].is_dirty = false;
            // It is looked at once more after its successors, with all that they have found.
            self.push(node);
        }
        let mut known: Vec<_> =
            self.links(site).iter().map(|old| (old.node, old.version)).collect();
        known.sort_unstable();
        for link in links.iter().rev() {
            if known.binary_search(&(link.node, link.version)).is_err() {
                self.nodes[link.node.index()].parents.push(site);
            }
            let child = &self.nodes[link.node.index()];
            // A node with links that is on the stack is an ancestor, and can wait for its turn.
            if child.is_dirty && (child.stacked == 0 || child.links.is_empty()) {
                self.push(link.node);
            }
        }
        self.replace_links(site, links);
    }

    pub(crate) fn replace_links(&mut self, site: Site, links: Vec<Link>) {
        links.iter().for_each(|link| self.nodes[link.node.index()].references += 1);
        let old = match site {
            Site::Node(node) => std::mem::replace(&mut self.nodes[node.index()].links, links),
            Site::Individual(who) if links.is_empty() => {
                self.individual_links.remove(&who).unwrap_or_default()
            }
            Site::Individual(who) => self.individual_links.insert(who, links).unwrap_or_default(),
        };
        old.iter().for_each(|link| self.nodes[link.node.index()].references -= 1);
    }

    /// Makes a node the root of a query, until it is released.
    pub(crate) fn hold(&mut self, node: NodeId) {
        self.nodes[node.index()].references += 1;
        self.push(node);
    }

    pub(crate) fn release(&mut self, node: NodeId) {
        self.nodes[node.index()].references -= 1;
    }

    /// The next node whose obligations are to be checked.
    pub(crate) fn next(&mut self) -> Option<NodeId> {
        loop {
            let id = match self.stack.pop() {
                Some(id) => {
                    self.nodes[id.index()].stacked -= 1;
                    id
                }
                None => self.deferred.pop_front()?,
            };
            let node = &self.nodes[id.index()];
            if node.is_dirty && node.references > 0 {
                return Some(id);
            } else if node.is_dirty {
                self.replace_links(Site::Node(id), Vec::new());
            }
        }
    }
}
