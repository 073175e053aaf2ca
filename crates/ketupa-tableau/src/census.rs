//! How many elements a finished graph needs to stand for, where an individual counts them.
//!
//! Nodes that point to an individual by name use up its at-most restrictions. If they can be given
//! few enough copies, none of those has to become an individual, whatever the numbers.

use std::collections::BTreeMap;

use ketupa_dag::{Lit, Var};
use ketupa_normalize::dl::{IndividualId, Meaning, Restriction};

use crate::engine::Engine;
use crate::fact::{NodeId, Site, Who};
use crate::graph::State;
use crate::label::Label;

/// Where the graph has a cycle, copies come in layers that each point to the next. With three, no
/// element is its own successor or its successor's successor.
const LAYERS: u64 = 3;

/// Numbers saturate, and the greatest is above every cardinality, so it serves as infinity.
#[derive(Default)]
struct Entry {
    /// For each parent, how many successors of this node one of its copies has.
    parents: Vec<(Site, u64)>,
    copies: u64,
}

impl Engine<'_> {
    fn label(&self, node: NodeId) -> Option<&Label> {
        match self.graph.state(node) {
            State::Labelled(label) => Some(label),
            State::Failed(_) => None,
        }
    }

    fn limits(&self, atoms: &[Var]) -> Vec<(Var, Restriction<Lit>)> {
        let limit = |&atom: &Var| match self.program.form.atoms[atom.index()] {
            Meaning::AtMost(limit) => Some((atom, limit)),
            _ => None,
        };
        atoms.iter().filter_map(limit).collect()
    }

    /// The individuals and at-most atoms that the nodes pointing to them might exceed.
    pub(crate) fn overcrowded(&self, root: Site) -> Vec<(IndividualId, Var)> {
        let mut totals: BTreeMap<(IndividualId, Var), (Restriction<Lit>, u64)> = BTreeMap::new();
        for (node, entry) in self.census(root) {
            let Some(label) = self.label(node) else { continue };
            let is_parent = |who| {
                label.parent_names.iter().any(|&name| self.ground.representative(name) == who)
            };
            let mut counted = Vec::new();
            for &(role, who) in &label.edges {
                if let Who::Individual(who) = who
                    && self.ground.representative(who) == who
                    && !is_parent(who)
                {
                    let counts = |(_, limit): &(Var, Restriction<Lit>)| {
                        self.program.is_below(role.inverse(), limit.role) && label.has(limit.filler)
                    };
                    let limits = self.limits(self.ground.atoms(who)).into_iter().filter(counts);
                    counted.extend(limits.map(|(atom, limit)| ((who, atom), limit)));
                }
            }
            for (place, limit) in counted.into_iter().collect::<BTreeMap<_, _>>() {
                let total = totals
                    .entry(place)
                    .or_insert_with(|| (limit, self.own_neighbours(place.0, limit)));
                total.1 = total.1.saturating_add(entry.copies);
            }
        }
        totals
            .into_iter()
            .filter(|(_, (limit, total))| *total > limit.count)
            .map(|entry| entry.0)
            .collect()
    }

    /// The individuals and successors that a restriction at an individual counts.
    fn own_neighbours(&self, who: IndividualId, limit: Restriction<Lit>) -> u64 {
        let ground = &self.ground;
        let counted = ground.edges(who).iter().filter(|&&(role, to)| {
            self.program.is_below(role, limit.role)
                && ground.representative(to) == to
                && ground.holds_at(to, limit.filler)
        });
        let mut named: Vec<IndividualId> = counted.map(|edge| edge.1).collect();
        named.sort_unstable();
        named.dedup();
        let links = self.graph.links(Site::Individual(who)).iter();
        links
            .filter(|link| {
                self.label(link.node).is_some_and(|label| label.is_counted_by(limit, self.program))
            })
            .fold(named.len() as u64, |total, link| total.saturating_add(link.count))
    }

    /// Every node of the model, with a number of copies that suffices.
    ///
    /// All parents share the copies of a node, unless the node counts its parents.
    fn census(&self, root: Site) -> BTreeMap<NodeId, Entry> {
        let mut entries = self.reachable(root);
        let counts_parents = |node| {
            self.label(node).is_some_and(|label| {
                let counts = |role| {
                    label.entries().any(|entry| self.program.is_below(entry.inverse(), role))
                };
                self.limits(&label.restrictions).iter().any(|limit| counts(limit.1.role))
            })
        };
        let layers =
            if self.parents_first(&entries, |_| true).len() == entries.len() { 1 } else { LAYERS };
        for (&node, entry) in &mut entries {
            let most = entry.parents.iter().map(|parent| parent.1).max();
            entry.copies = if counts_parents(node) {
                u64::MAX
            } else {
                most.map_or(1, |most| most.saturating_mul(layers))
            };
        }
        for node in self.parents_first(&entries, counts_parents) {
            let share = |&(parent, count): &(Site, u64)| match parent {
                Site::Node(parent) => count.saturating_mul(entries[&parent].copies),
                Site::Individual(_) => count,
            };
            let copies = entries[&node].parents.iter().map(share).fold(0, u64::saturating_add);
            entries.entry(node).or_default().copies = copies;
        }
        entries
    }

    fn reachable(&self, root: Site) -> BTreeMap<NodeId, Entry> {
        let mut entries: BTreeMap<NodeId, Entry> = BTreeMap::new();
        let mut stack: Vec<Site> = self.graph.linking_individuals().map(Site::Individual).collect();
        if let Site::Node(node) = root {
            entries.insert(node, Entry::default());
            stack.push(root);
        }
        while let Some(site) = stack.pop() {
            for link in self.graph.links(site) {
                let entry = entries.entry(link.node).or_insert_with(|| {
                    stack.push(Site::Node(link.node));
                    Entry::default()
                });
                match entry.parents.last_mut() {
                    Some(last) if last.0 == site => last.1 = last.1.saturating_add(link.count),
                    _ => entry.parents.push((site, link.count)),
                }
            }
        }
        entries
    }

    /// The selected nodes that no cycle of selected nodes leads to, each after its parents.
    fn parents_first(
        &self,
        entries: &BTreeMap<NodeId, Entry>,
        is_selected: impl Fn(NodeId) -> bool,
    ) -> Vec<NodeId> {
        let mut waiting: BTreeMap<NodeId, usize> =
            entries.keys().filter(|&&node| is_selected(node)).map(|&node| (node, 0)).collect();
        let selected: Vec<NodeId> = waiting.keys().copied().collect();
        for link in selected.iter().flat_map(|&node| self.graph.links(Site::Node(node))) {
            waiting.entry(link.node).and_modify(|links| *links += 1);
        }
        let mut order: Vec<NodeId> =
            selected.into_iter().filter(|node| waiting[node] == 0).collect();
        let mut done = 0;
        while let Some(&node) = order.get(done) {
            done += 1;
            for link in self.graph.links(Site::Node(node)) {
                if let Some(links) = waiting.get_mut(&link.node) {
                    *links -= 1;
                    order.extend((*links == 0).then_some(link.node));
                }
            }
        }
        order
    }
}
