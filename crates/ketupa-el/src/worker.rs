//! Applies the rules within one context.

use ketupa_dag::{Budget, Stop};
use ketupa_normalize::el::{NodeId, RoleId};

use crate::context::{Context, Link, Offer, Published};
use crate::index::{Effect, Head, Index};
use crate::roles::{Implied, Kind, Roles};
use crate::waiting::Waiting;

/// What every worker may read during a round.
#[derive(Clone, Copy)]
pub(crate) struct Round<'a> {
    pub(crate) index: &'a Index,
    pub(crate) published: &'a [Published],
    /// Whether a context's offer grew in the last round.
    pub(crate) changed: &'a [bool],
    pub(crate) budget: &'a Budget,
}

/// Marks the end of a list that is threaded through a vector.
const END: u32 = u32::MAX;

/// A context spread out over dense tables, so that no rule needs a hash lookup. The tables are
/// clear between contexts.
pub(crate) struct Worker {
    is_subsumer: Vec<bool>,
    waiting: Waiting,
    /// The heads of conjunctions whose last operand has come.
    ready: Vec<Head>,
    /// For each node, the last link to it; `earlier_link` has the others. Most rounds add no link
    /// to a context, so its links are entered only once one is to be added.
    last_link: Vec<u32>,
    earlier_link: Vec<u32>,
    /// For each node, the implied roles by which an entered link leads to it. Most compositions
    /// give a link that exists, and this tells so at once.
    covered: Vec<Implied>,
    /// For each role, the last run that added its domains.
    domains_added: Vec<u64>,
    runs: u64,
    /// Subsumers whose rules have not been applied yet.
    queue: Vec<Head>,
    context: Context,
    offer: Offer,
}

impl Worker {
    pub(crate) fn new(nodes: usize, roles: usize) -> Self {
        Self {
            is_subsumer: vec![false; nodes],
            waiting: Waiting::new(nodes),
            ready: Vec::new(),
            last_link: vec![END; nodes],
            earlier_link: Vec::new(),
            covered: vec![0; nodes],
            domains_added: vec![0; roles],
            runs: 0,
            queue: Vec::new(),
            context: Context::default(),
            offer: Offer::default(),
        }
    }

    /// Closes a context under the rules, given the offers of the last round. Returns what it now
    /// offers besides.
    pub(crate) fn run(
        &mut self,
        round: Round<'_>,
        root: NodeId,
        context: &mut Context,
    ) -> Result<Offer, Stop> {
        let had_loop = context.has_loop;
        let (old_subsumers, old_links) = (context.subsumers.len(), context.links.len());
        let is_target = round.index.is_target[root.index()];
        self.load(context);
        if old_subsumers == 0 {
            [root, NodeId::TOP].into_iter().for_each(|node| self.add(Head::plain(node)));
        }
        for seed in std::mem::take(&mut context.seeds) {
            self.add(Head::plain(seed));
        }
        for at in 0..old_links {
            let link = self.context.links[at];
            if round.changed[link.target.index()] {
                self.follow(round, link, round.published[link.target.index()].old);
            }
        }
        let mut next_link = old_links;
        let (mut outcome, mut scanned) = (Ok(()), old_subsumers);
        while outcome.is_ok() {
            while let Some(head) = self.queue.pop() {
                self.apply(round.index, root, head);
            }
            let Some(&link) = self.context.links.get(next_link) else {
                if scanned == self.context.subsumers.len() {
                    break;
                } else if scanned == old_subsumers {
                    self.recall_waiting(round.index, context);
                }
                scanned = self.context.subsumers.len();
                self.waiting.scan(&self.is_subsumer, &mut self.ready);
                self.add_ready();
                continue;
            };
            next_link += 1;
            let role = round.index.roles.role(link.kind);
            if std::mem::replace(&mut self.domains_added[role.index()], self.runs) != self.runs {
                round.index.domains[role.index()].iter().for_each(|&head| self.add(head));
            }
            self.follow(round, link, (0, 0));
            if next_link % 4096 == 0 {
                outcome = round.budget.check();
            }
        }
        let offer = match (is_target || had_loop, self.context.has_loop) {
            (true, _) => self.offer(round.index, old_subsumers, old_links),
            (false, true) => self.offer(round.index, 0, 0),
            (false, false) => Offer::default(),
        };
        self.store(context, is_target);
        outcome.map(|()| offer)
    }

    #[inline]
    fn add(&mut self, head: Head) {
        let node = head.node();
        if !std::mem::replace(&mut self.is_subsumer[node.index()], true) {
            self.context.subsumers.push(node);
            self.queue.push(head);
        }
    }

    /// Applies the rules that a new subsumer `A` sets off.
    ///
    /// ```text
    /// X ⊑ A    A ⊑ B      X ⊑ A    X ⊑ B    A ⊓ B ⊑ C      X ⊑ A    A ⊑ ∃r.Y
    /// ──────────────      ───────────────────────────      ─────────────────
    ///     X ⊑ B                      X ⊑ C                     X ⊑ ∃r.Y
    /// ```
    #[inline]
    fn apply(&mut self, index: &Index, root: NodeId, head: Head) {
        let node = head.node();
        let definition = if head.is_composed() { &[] } else { index.definition(node) };
        for effects in [index.effects(node), definition] {
            for &effect in effects {
                match effect {
                    Effect::Sub(head) => self.add(head),
                    Effect::And(other, head) if self.is_subsumer[other.index()] => self.add(head),
                    Effect::And(other, head) => self.waiting.push(other, head),
                    Effect::Link(role, target) => self.link(index, Kind::told(role), target),
                    Effect::Loop(role) => {
                        self.context.has_loop = true;
                        self.link(index, Kind::told(role), root);
                    }
                }
            }
        }
        self.ready.extend(self.waiting.on(node));
        self.add_ready();
    }

    #[inline]
    fn add_ready(&mut self) {
        while let Some(head) = self.ready.pop() {
            self.add(head);
        }
    }

    /// Adds a link, unless one of the same role or a sub-role leads to the same target.
    #[inline]
    fn link(&mut self, index: &Index, kind: Kind, target: NodeId) {
        if self.earlier_link.len() < self.context.links.len() {
            self.enter_links(&index.roles);
        }
        let role: RoleId = index.roles.role(kind);
        let mut other = self.last_link[target.index()];
        while other != END {
            let other_role = index.roles.role(self.context.links[other as usize].kind);
            if index.roles.is_below(other_role, role) {
                return;
            }
            other = self.earlier_link[other as usize];
        }
        let position = self.context.links.len() as u32;
        self.earlier_link.push(std::mem::replace(&mut self.last_link[target.index()], position));
        self.covered[target.index()] |= index.roles.covers(kind);
        self.context.links.push(Link { kind, target });
    }

    #[cold]
    fn enter_links(&mut self, roles: &Roles) {
        self.earlier_link.extend(self.context.links.iter().zip(0..).map(|(link, at)| {
            self.covered[link.target.index()] |= roles.covers(link.kind);
            std::mem::replace(&mut self.last_link[link.target.index()], at)
        }));
    }

    /// Takes what a link's target offers, past the first so many heads and links.
    ///
    /// ```text
    /// X ⊑ ∃s.Y    s ⊑ r    Y ⊑ A    ∃r.A ⊑ B      X ⊑ ∃s.Y    Y ⊑ ∃t.Z    s ∘ t ⊑ r      X ⊑ ∃s.Y    Y ⊑ ⊥
    /// ──────────────────────────────────────      ─────────────────────────────────      ─────────────────
    ///                 X ⊑ B                                   X ⊑ ∃r.Z                         X ⊑ ⊥
    /// ```
    ///
    /// Doubt travels like ⊥.
    fn follow(&mut self, round: Round<'_>, link: Link, (heads, links): (u32, u32)) {
        let roles = &round.index.roles;
        let (role, offer) = (roles.role(link.kind), &round.published[link.target.index()].offer);
        if offer.bottom {
            self.add(Head::plain(NodeId::BOTTOM));
        }
        if offer.doubt {
            self.add(Head::plain(NodeId::DOUBT));
        }
        if !roles.is_useful(role) {
            return;
        }
        let supers = roles.super_set(role);
        for &(tested, head) in &offer.heads[heads as usize..] {
            // One branch that is rarely taken costs less than two that cannot be predicted.
            if supers.contains(tested) & !self.is_subsumer[head.node().index()] {
                self.add(head);
            }
        }
        let row = roles.compositions(role);
        if !row.is_empty() {
            for next in &offer.links[links as usize..] {
                if row.implied(next.kind) & !self.covered[next.target.index()] != 0 {
                    for &kind in row.after(next.kind) {
                        self.link(round.index, kind, next.target);
                    }
                }
            }
        }
    }

    /// The offer that comes from the subsumers and links past the first so many.
    fn offer(&mut self, index: &Index, subsumers: usize, links: usize) -> Offer {
        let subsumers = &self.context.subsumers[subsumers..];
        self.offer.heads.clear();
        self.offer
            .heads
            .extend(subsumers.iter().flat_map(|node| &index.existentials[node.index()]));
        self.offer.links.clear();
        let links = self.context.links[links..].iter();
        self.offer.links.extend(links.filter(|link| index.roles.ends_chain(link.kind)));
        Offer {
            heads: self.offer.heads.clone(),
            links: self.offer.links.clone(),
            bottom: subsumers.contains(&NodeId::BOTTOM),
            doubt: subsumers.contains(&NodeId::DOUBT),
        }
    }

    fn load(&mut self, context: &Context) {
        self.context.has_loop = context.has_loop;
        self.context.subsumers.extend_from_slice(&context.subsumers);
        context.subsumers.iter().for_each(|node| self.is_subsumer[node.index()] = true);
        self.context.links.extend_from_slice(&context.links);
        self.runs += 1;
    }

    /// Adds the conjunctions that were waiting when the context last ran.
    fn recall_waiting(&mut self, index: &Index, context: &Context) {
        if let Some(kept) = &context.waiting {
            return self.waiting.extend(kept);
        }
        for &effect in context.subsumers.iter().flat_map(|&node| index.effects(node)) {
            if let Effect::And(other, head) = effect {
                self.waiting.push(other, head);
            }
        }
    }

    /// Copies the context back, with no spare capacity, and clears the tables.
    fn store(&mut self, context: &mut Context, is_target: bool) {
        let own = &mut self.context;
        if own.subsumers.len() > context.subsumers.len() {
            // A context that no other reads rarely runs twice.
            context.waiting = self.waiting.finish(if is_target { own.subsumers.len() } else { 0 });
        }
        own.subsumers.iter().for_each(|node| self.is_subsumer[node.index()] = false);
        for link in &own.links[..self.earlier_link.len()] {
            self.last_link[link.target.index()] = END;
            self.covered[link.target.index()] = 0;
        }
        context.has_loop = own.has_loop;
        move_exactly(&mut own.subsumers, context.subsumers.len(), &mut context.subsumers);
        move_exactly(&mut own.links, context.links.len(), &mut context.links);
        self.earlier_link.clear();
        self.queue.clear();
    }
}

fn move_exactly<T: Copy>(from: &mut Vec<T>, skip: usize, to: &mut Vec<T>) {
    to.reserve_exact(from.len() - skip);
    to.extend_from_slice(&from[skip..]);
    from.clear();
}
