//! The proxy node of one partition of the successors.
//!
//! A partition is given by wishes: needs that its members serve, and limits that they stay clear of.
//! Its key starts with what those wishes and the site's universal restrictions say, and grows
//! whenever the node's label takes something for granted that is not so.

use std::sync::Arc;

use ketupa_dag::Lit;
use ketupa_normalize::dl::{NormalForm, Restriction, RoleId};
use smallvec::SmallVec;

use super::Check;
use crate::Unknown;
use crate::fact::{Claim, Fact, NodeId, Site, StandIn, Who};
use crate::graph::State;
use crate::label::Label;

pub(super) struct Proxy {
    pub(super) node: NodeId,
    pub(super) label: Arc<Label>,
}

/// No neighbour but the `stand_ins` serves these needs and avoids these limits, given the claims.
#[derive(Default)]
pub(super) struct Obstacle {
    pub(super) needs: SmallVec<[usize; 2]>,
    pub(super) limits: SmallVec<[usize; 2]>,
    pub(super) claims: SmallVec<[Claim; 4]>,
    pub(super) stand_ins: Vec<StandIn>,
}

/// A literal of a key, and why it is true of the partition.
#[derive(Clone, Copy)]
struct Entry {
    literal: Lit,
    need: Option<u32>,
    limit: Option<u32>,
    claim: Option<Claim>,
}

impl Entry {
    fn given(literal: Lit) -> Self {
        Self { literal, need: None, limit: None, claim: None }
    }

    fn because(literal: Lit, claim: Claim) -> Self {
        Self { claim: Some(claim), ..Self::given(literal) }
    }
}

impl Obstacle {
    fn include(&mut self, entry: &Entry) {
        for (list, wish) in [(&mut self.needs, entry.need), (&mut self.limits, entry.limit)] {
            list.extend(wish.map(|at| at as usize).filter(|at| !list.contains(at)));
        }
        self.claims.extend(entry.claim);
    }
}

impl Check<'_, '_> {
    /// Whether a restriction at the site counts the members of a partition.
    pub(super) fn counts(&self, restriction: Restriction<Lit>, label: &Label) -> bool {
        label.is_counted_by(restriction, self.program)
    }

    /// A node that grants the wishes as far as is known yet, or at least one reason why none does.
    pub(super) fn proxy(
        &mut self,
        needs: &[usize],
        limits: &[usize],
    ) -> Result<Result<Proxy, Vec<Obstacle>>, Unknown> {
        let mut entries = self.first_entries(needs, limits);
        loop {
            entries.sort_by_key(|entry| entry.literal);
            entries.dedup_by_key(|entry| entry.literal);
            let key: SmallVec<[Lit; 16]> = entries.iter().map(|entry| entry.literal).collect();
            let node = self.engine.node(&key)?;
            let label = match self.engine.graph.state(node) {
                State::Labelled(label) => label.clone(),
                State::Failed(core) => return Ok(Err(vec![self.obstacle(core, &key, &entries)])),
            };
            let obstacles = self.certain_obstacles(&label, &entries);
            if !obstacles.is_empty() {
                return Ok(Err(obstacles));
            }
            self.correct(&label, needs, limits, &mut entries);
            if entries.len() == key.len() {
                return Ok(Ok(Proxy { node, label }));
            }
        }
    }

    fn first_entries(&mut self, needs: &[usize], limits: &[usize]) -> Vec<Entry> {
        let mut entries = vec![Entry::given(NormalForm::TOP.positive())];
        if self.engine.classifies_all {
            entries.push(Entry::given(NormalForm::CLASSIFIED.positive()));
        }
        let mut roles: SmallVec<[(RoleId, u32); 4]> = SmallVec::new();
        for &at in needs {
            let (need, wish) = (self.needs[at].restriction, Some(at as u32));
            entries.push(Entry { need: wish, ..Entry::given(need.filler) });
            if roles.iter().all(|known| known.0 != need.role) {
                roles.push((need.role, at as u32));
            }
        }
        for &(role, at) in &roles {
            let edge = self.engine.local.parent_edge(role.inverse());
            entries.push(Entry { need: Some(at), ..Entry::given(edge) });
            for sup in self.program.form.roles.supers(role) {
                for &(atom, target) in &self.engine.scratch.universals[sup.index()] {
                    entries.push(Entry {
                        need: Some(at),
                        ..Entry::because(target, Claim::here(atom))
                    });
                }
            }
        }
        for &at in limits {
            let limit = self.limits[at].restriction;
            if let Some(&(_, need)) =
                roles.iter().find(|known| self.program.is_below(known.0, limit.role))
            {
                entries.push(Entry {
                    need: Some(need),
                    limit: Some(at as u32),
                    ..Entry::given(!limit.filler)
                });
            }
        }
        entries
    }

    fn obstacle(&self, core: &[Lit], key: &[Lit], entries: &[Entry]) -> Obstacle {
        let mut obstacle = Obstacle::default();
        for literal in core {
            match (key.binary_search(literal), self.engine.local.surrounding_claim(*literal)) {
                (Ok(at), _) => obstacle.include(&entries[at]),
                (_, Some(claim)) if let Some(who) = claim.stand_in() => {
                    obstacle.stand_ins.push(who)
                }
                (_, belief) => obstacle.claims.extend(belief),
            }
        }
        obstacle
    }

    /// The demands that the site does not meet and that follow from the key without a choice.
    fn certain_obstacles(&self, label: &Label, entries: &[Entry]) -> Vec<Obstacle> {
        let unmet = label
            .demands
            .iter()
            .filter(|(demand, support)| !self.holds_here(*demand) && support.is_certain());
        unmet
            .map(|&(demand, support)| {
                let mut obstacle = Obstacle::default();
                obstacle.claims.push(!Claim::at(Who::This, demand));
                (0..entries.len())
                    .filter(|&at| support.includes(at))
                    .for_each(|at| obstacle.include(&entries[at]));
                obstacle
            })
            .collect()
    }

    /// Adds an entry against each choice of the label that does not suit the site.
    fn correct(
        &mut self,
        label: &Label,
        needs: &[usize],
        limits: &[usize],
        entries: &mut Vec<Entry>,
    ) {
        for &(demand, _) in &label.demands {
            if !self.holds_here(demand) {
                entries.push(Entry::because(
                    self.engine.local.at_parent(!demand),
                    !Claim::at(Who::This, demand),
                ));
            }
        }
        for &name in &label.parent_names {
            if self.site != Site::Individual(self.engine.ground.representative(name)) {
                let differs = |who| Fact::Same(who, Who::Individual(name)).is(false);
                let literal =
                    self.engine.local.literal(differs(Who::Parent), &mut self.engine.ground);
                entries.push(Entry::because(literal, differs(Who::This)));
            }
        }
        // A successor that reaches the site by name has to know that this is its one edge to it.
        if let Site::Individual(site) = self.site {
            let is_site = |other| self.engine.ground.representative(other) == site;
            let returns = |&(role, who): &(RoleId, Who)| {
                matches!(who, Who::Individual(to) if is_site(to))
                    && self.program.role(role).is_counted
            };
            if label.edges.iter().any(returns) && !label.parent_names.iter().copied().any(is_site) {
                let is_named = |who| Fact::Same(who, Who::Individual(site)).is(true);
                let literal =
                    self.engine.local.literal(is_named(Who::Parent), &mut self.engine.ground);
                entries.push(Entry::because(literal, is_named(Who::This)));
            }
        }
        // The node may have merged a successor of its own into the site, and so added roles.
        for role in label.entries() {
            if needs.iter().any(|&at| self.needs[at].restriction.role == role) {
                continue;
            }
            let local = &mut self.engine.local;
            for sup in self.program.form.roles.supers(role) {
                for &(atom, target) in &self.engine.scratch.universals[sup.index()] {
                    if !label.has(target) {
                        entries.push(Entry::because(
                            local.if_edge(role.inverse(), target),
                            Claim::here(atom),
                        ));
                    }
                }
            }
            for &at in limits {
                let limit = self.limits[at].restriction;
                if self.program.is_below(role, limit.role) && label.has(limit.filler) {
                    let literal = local.if_edge(role.inverse(), !limit.filler);
                    entries.push(Entry { limit: Some(at as u32), ..Entry::given(literal) });
                }
            }
        }
    }
}
