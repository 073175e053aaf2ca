//! The rules for existentials, and for the role axioms that bear on them.

use hashbrown::{HashMap, HashSet};
use ketupa_dag::Axiom::SubClassOf;
use ketupa_dag::proof::{Rule, is_nominal, some};
use ketupa_dag::vocabulary::BOTTOM_ROLE;
use ketupa_dag::{Concept, ConceptId, Role};

use super::agenda::StepId;
use super::chainer::Chainer;
use super::index::{Chain, Lists};

/// A chain that implies one of its own roles would nest universals without end.
const DEEPEST_LIMIT: usize = 4;

/// `from ⊑ ∃role.to`.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub(super) from: ConceptId,
    pub(super) role: Role,
    pub(super) to: ConceptId,
    pub(super) step: StepId,
}

/// Links that match the start of a chain.
#[derive(Clone)]
struct Path {
    chain: usize,
    from: ConceptId,
    links: Vec<StepId>,
}

#[derive(Default)]
pub(super) struct Links {
    pub(super) to: Lists<ConceptId, Link>,
    pub(super) leaving: Lists<ConceptId, Link>,
    from: Lists<(ConceptId, Role), Link>,
    /// For each class that an individual leads to, and so has members, the last link on the way.
    reached_by: HashMap<ConceptId, Link>,
    paths: Vec<Path>,
    /// The paths that end at a class and go on by a role.
    paths_to: Lists<(ConceptId, Role), usize>,
    paths_seen: HashSet<(usize, usize, ConceptId, ConceptId)>,
    /// The fillers of the universals of a class.
    limits: Lists<(ConceptId, Role), (ConceptId, StepId)>,
}

impl Chainer<'_> {
    /// Joins a link with a superclass of its filler.
    pub(super) fn pass_back(&mut self, link: Link, sup: ConceptId, step: StepId) {
        let premises = [link.step, step];
        self.agenda.work += 1;
        if sup == ConceptId::BOTTOM {
            self.agenda.offer(SubClassOf(link.from, sup), Rule::EmptyFiller, &premises);
        } else if let Some(&whole) = self.index.existentials.get(&(link.role, sup)) {
            self.agenda.offer(SubClassOf(link.from, whole), Rule::Existential, &premises);
        }
        if is_nominal(self.dag, sup) {
            self.close_loop(link, sup);
        }
    }

    /// Notes the classes that have members because of a new link.
    fn reach_by(&mut self, link: Link) {
        if !is_nominal(self.dag, link.from) && !self.links.reached_by.contains_key(&link.from) {
            return;
        }
        let mut pending = vec![link];
        while let Some(link) = pending.pop() {
            if is_nominal(self.dag, link.to) || self.links.reached_by.contains_key(&link.to) {
                continue;
            }
            self.links.reached_by.insert(link.to, link);
            pending.extend(self.links.leaving.get(&link.to));
            for (sup, step) in self.supers.copied(&link.to) {
                if is_nominal(self.dag, sup) {
                    self.identify(link.to, sup, step);
                }
            }
        }
    }

    /// With `class ⊑ {a}`, puts `a` in the class if that is known to have members.
    pub(super) fn identify(&mut self, class: ConceptId, nominal: ConceptId, step: StepId) {
        let last = |end| self.links.reached_by.get(&end);
        let way = std::iter::successors(last(class), |link| last(link.from));
        let mut premises: Vec<_> = [step].into_iter().chain(way.map(|link| link.step)).collect();
        premises.reverse();
        if premises.len() > 1 && self.agenda.work < self.most_work {
            self.learn(nominal, class, Rule::Identity, &premises);
        }
    }

    /// A link is a loop if both its ends are one individual.
    pub(super) fn close_loop(&mut self, link: Link, nominal: ConceptId) {
        let ends = [link.to, link.from].map(|end| self.agenda.settled(&SubClassOf(end, nominal)));
        if let [Some(to), Some(from)] = ends {
            for sup in [self.dag.concept(Concept::HasSelf(link.role)), link.to] {
                self.agenda.offer(
                    SubClassOf(link.from, sup),
                    Rule::Identity,
                    &[link.step, to, from],
                );
            }
        }
    }

    pub(super) fn add_link(&mut self, link: Link) {
        let Link { from, role, to, step } = link;
        self.activate(to);
        self.links.to.push(to, link);
        self.links.leaving.push(from, link);
        self.links.from.push((from, role), link);
        self.reach_by(link);
        if role.name() == BOTTOM_ROLE {
            self.weaken(step, Rule::Tautology, ConceptId::BOTTOM);
        }
        for (sup, above) in self.supers.copied(&to) {
            self.pass_back(link, sup, above);
        }
        for (above, stated) in self.index.super_roles.get(&role) {
            let lifted = SubClassOf(from, some(self.dag, above, to));
            self.agenda.offer(lifted, Rule::Subproperty, &[step, stated]);
        }
        for (domain, stated) in self.index.domains.get(&role) {
            self.agenda.offer(SubClassOf(from, domain), Rule::Domain, &[step, stated]);
        }
        for (range, stated) in self.index.ranges.copied(&role) {
            self.narrow(link, range, Rule::Range, stated);
        }
        for (limit, only) in self.links.limits.copied(&(from, role)) {
            self.narrow(link, limit, Rule::Universal, only);
        }
        for path in self.links.paths_to.copied(&(from, role)) {
            self.extend_path(self.links.paths[path].clone(), link);
        }
        for chain in self.index.chains_from.copied(&role) {
            self.extend_path(Path { chain, from, links: Vec::new() }, link);
        }
    }

    /// Takes up `class ⊑ ∃role.Self`.
    pub(super) fn add_loop(&mut self, class: ConceptId, role: Role, step: StepId) {
        let link = some(self.dag, role, class);
        self.agenda.offer(SubClassOf(class, link), Rule::Loop, &[step]);
        for (limit, only) in self.links.limits.get(&(class, role)) {
            self.agenda.offer(SubClassOf(class, limit), Rule::Universal, &[step, only]);
        }
        for (range, stated) in self.index.ranges.get(&role) {
            self.agenda.offer(SubClassOf(class, range), Rule::Range, &[step, stated]);
        }
        let mut looped = |role| SubClassOf(class, self.dag.concept(Concept::HasSelf(role)));
        for (above, stated) in self.index.super_roles.get(&role) {
            self.agenda.offer(looped(above), Rule::Subproperty, &[step, stated]);
        }
        let is_at_issue = |chain: &&Chain| chain.rule == Rule::Chain && chain.roles.contains(&role);
        for chain in self.index.chains.iter().filter(is_at_issue) {
            let loops = chain.roles.iter().map(|&role| self.agenda.settled(&looped(role)));
            if let Some(premises) = loops.chain([Some(chain.step)]).collect::<Option<Vec<_>>>() {
                self.agenda.offer(looped(chain.sup), Rule::Loop, &premises);
            }
        }
    }

    /// Puts the end of a link in a class that every such end is in.
    fn narrow(&mut self, link: Link, range: ConceptId, rule: Rule, stated: StepId) {
        if is_nominal(self.dag, link.from) && is_nominal(self.dag, link.to) {
            return self.learn(link.to, range, rule, &[link.step, stated]);
        }
        // A flat intersection can grow only so far, so the search ends.
        let mut all = match &self.dag[link.to] {
            Concept::Top => Vec::new(),
            Concept::And(all) => all.to_vec(),
            _ => vec![link.to],
        };
        let is_known = self.agenda.settled(&SubClassOf(link.to, range)).is_some();
        if is_known || range == link.to || range == ConceptId::TOP || all.contains(&range) {
            return;
        }
        all.push(range);
        let both = if all.len() == 1 { range } else { self.dag.concept(Concept::And(all.into())) };
        let narrowed = SubClassOf(link.from, some(self.dag, link.role, both));
        self.agenda.offer(narrowed, rule, &[link.step, stated]);
    }

    /// Takes up `class ⊑ ∀role.filler`.
    pub(super) fn add_limit(
        &mut self,
        class: ConceptId,
        role: Role,
        filler: ConceptId,
        step: StepId,
    ) {
        self.links.limits.push((class, role), (filler, step));
        for link in self.links.from.copied(&(class, role)) {
            self.narrow(link, filler, Rule::Universal, step);
        }
        let looped = self.dag.concept(Concept::HasSelf(role));
        if let Some(own) = self.agenda.settled(&SubClassOf(class, looped)) {
            self.agenda.offer(SubClassOf(class, filler), Rule::Universal, &[own, step]);
        }
        let is_limit = |concept: &ConceptId| match self.dag[*concept] {
            Concept::All(_, inner) => Some(inner),
            _ => None,
        };
        let depth = std::iter::successors(Some(filler), is_limit).take(DEEPEST_LIMIT).count();
        let chains = self.index.chains.iter().filter(|it| it.sup == role && depth < DEEPEST_LIMIT);
        let chains = chains.map(|chain| (chain.roles.clone(), chain.step));
        let sub_roles = self.index.sub_roles.get(&role).map(|(sub, stated)| ([sub].into(), stated));
        for (roles, stated) in chains.chain(sub_roles) {
            let only = |rest, &role| self.dag.concept(Concept::All(role, rest));
            let limit = SubClassOf(class, roles.iter().rev().fold(filler, only));
            self.agenda.offer(limit, Rule::Universal, &[step, stated]);
        }
    }

    fn extend_path(&mut self, path: Path, link: Link) {
        let mut pending = vec![(path, link)];
        while let Some((mut path, link)) = pending.pop()
            && self.agenda.work < self.most_work
        {
            let chain = &self.index.chains[path.chain];
            path.links.push(link.step);
            self.agenda.work += 1 + path.links.len() / 4;
            let Some(&next) = chain.roles.get(path.links.len()) else {
                // Growing a transitive link at one end only reaches the same links in fewer ways.
                if (chain.rule, self.agenda.rule(link.step)) != (Rule::Transitivity, chain.rule) {
                    path.links.push(chain.step);
                    let joined = SubClassOf(path.from, some(self.dag, chain.sup, link.to));
                    self.agenda.offer(joined, chain.rule, &path.links);
                }
                continue;
            };
            if self.links.paths_seen.insert((path.chain, path.links.len(), path.from, link.to)) {
                let onward = self.links.from.get(&(link.to, next));
                pending.extend(onward.map(|link| (path.clone(), link)));
                self.links.paths_to.push((link.to, next), self.links.paths.len());
                self.links.paths.push(path);
            }
        }
    }
}
