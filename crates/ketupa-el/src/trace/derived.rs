//! Looks up what saturation derived.

use std::rc::Rc;

use hashbrown::{HashMap, HashSet};
use ketupa_dag::AxiomId;
use ketupa_normalize::el::{NodeId, RoleId, Rule};

use super::Tracer;
use crate::Purpose;
use crate::roles::Roles;

/// Something to be derived. The restricted forms leave out derivations that another derivation
/// from the same axioms makes redundant, which keeps the search for justifications small.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Claim {
    /// `X ⊑ A`.
    Sub(NodeId, NodeId),
    /// `X ⊑ A`, but not by composing `A`'s definition. Only this is worth unfolding.
    Told(NodeId, NodeId),
    /// `X` has a link to the context `Y`, by `r` or a sub-role.
    Link(NodeId, RoleId, NodeId),
    /// The same, but not by transitivity as the last step.
    PrimeLink(NodeId, RoleId, NodeId),
    /// `X ⊑ ∃r.A`.
    Some(NodeId, RoleId, NodeId),
    /// The same, but not by transitivity as the last step.
    PrimeSome(NodeId, RoleId, NodeId),
    /// `r ⊑ s`.
    SubRole(RoleId, RoleId),
}

/// A link that a rule gives: `source ⊑ ∃role.target`, with the claim that sets the rule off.
#[derive(Clone, Copy)]
pub(super) struct ToldLink {
    pub(super) premise: Claim,
    pub(super) role: RoleId,
    pub(super) target: NodeId,
    pub(super) axiom: Option<AxiomId>,
}

/// The facts of a saturation, indexed as they are asked for.
pub(super) struct Derived<'a> {
    tracer: &'a Tracer,
    roles: &'a Roles,
    roots: Vec<NodeId>,
    subsumers: HashMap<NodeId, HashSet<NodeId>>,
    told_links: HashMap<NodeId, Rc<[ToldLink]>>,
    successors: HashMap<(NodeId, RoleId, bool), Rc<[NodeId]>>,
    holds: HashMap<Claim, bool>,
    /// For each reachable context, the roles and sources of the links to it.
    incoming: Option<HashMap<NodeId, Vec<(RoleId, NodeId)>>>,
}

impl<'a> Derived<'a> {
    pub(super) fn new(tracer: &'a Tracer, roots: Vec<NodeId>) -> Self {
        Self {
            tracer,
            roles: &tracer.saturation.index.roles,
            roots,
            subsumers: HashMap::new(),
            told_links: HashMap::new(),
            successors: HashMap::new(),
            holds: HashMap::new(),
            incoming: None,
        }
    }

    pub(super) fn holds(&mut self, claim: Claim) -> bool {
        let (contexts, roles) = (&self.tracer.saturation.contexts, self.roles);
        let (root, role, end, is_link) = match claim {
            Claim::Sub(root, node) | Claim::Told(root, node) => {
                // Most contexts are asked only a few times, and a short scan beats building a set.
                let subsumers = &contexts[root.index()].subsumers;
                if subsumers.len() <= 256 {
                    return subsumers.iter().fold(false, |found, &other| found | (other == node));
                }
                let all = || subsumers.iter().copied().collect();
                return self.subsumers.entry(root).or_insert_with(all).contains(&node);
            }
            Claim::SubRole(sub, sup) => return roles.is_below(sub, sup),
            Claim::Link(root, role, end) | Claim::PrimeLink(root, role, end) => {
                (root, role, end, true)
            }
            Claim::Some(root, role, end) | Claim::PrimeSome(root, role, end) => {
                (root, role, end, false)
            }
        };
        if let Some(&known) = self.holds.get(&claim) {
            return known;
        }
        let holds = contexts[root.index()].links.iter().any(|link| {
            (link.target == end || !is_link)
                && roles.is_below(roles.role(link.kind), role)
                && (is_link || self.holds(Claim::Sub(link.target, end)))
        });
        self.holds.insert(claim, holds);
        holds
    }

    /// The axiom whose unfolding need not follow its composing. An encoding lists every inference.
    pub(super) fn definition(&self, node: NodeId) -> Option<AxiomId> {
        let saturation = &self.tracer.saturation;
        saturation.rules.definition(node).filter(|_| saturation.purpose != Purpose::Encode)
    }

    /// What a rule of `axiom` needs of the subsumer that sets it off.
    pub(super) fn trigger(&self, root: NodeId, node: NodeId, axiom: Option<AxiomId>) -> Claim {
        let unfolds = axiom.is_some() && self.definition(node) == axiom;
        if unfolds { Claim::Told(root, node) } else { Claim::Sub(root, node) }
    }

    /// The contexts that links of a role or its sub-roles lead to.
    pub(super) fn successors(&mut self, root: NodeId, role: RoleId, prime: bool) -> Rc<[NodeId]> {
        if let Some(known) = self.successors.get(&(root, role, prime)) {
            return Rc::clone(known);
        }
        let roles = self.roles;
        let is_transitivity = |rule: Rule| matches!(rule, Rule::Chain(a, b, c) if a == c && b == c);
        let mut targets: Vec<NodeId> = if prime
            && self.tracer.chains[role.index()].iter().all(|entry| is_transitivity(entry.0))
        {
            let told = self.told_links(root);
            told.iter()
                .filter(|link| roles.is_below(link.role, role))
                .map(|link| link.target)
                .collect()
        } else {
            let links = self.tracer.saturation.contexts[root.index()].links.iter();
            links
                .filter(|link| roles.is_below(roles.role(link.kind), role))
                .map(|link| link.target)
                .collect()
        };
        targets.sort_unstable();
        targets.dedup();
        Rc::clone(self.successors.entry((root, role, prime)).or_insert(targets.into()))
    }

    pub(super) fn told_links(&mut self, root: NodeId) -> Rc<[ToldLink]> {
        if let Some(links) = self.told_links.get(&root) {
            return Rc::clone(links);
        }
        let subsumers = self.tracer.saturation.contexts[root.index()].subsumers.iter();
        let rules = subsumers.flat_map(|node| &self.tracer.links[node.index()]);
        let told = rules.filter_map(|&(rule, axiom)| {
            let (from, role, target) = match rule {
                Rule::Link(from, role, target) => (from, role, target),
                Rule::Loop(from, role) => (from, role, root),
                _ => return None,
            };
            Some(ToldLink { premise: self.trigger(root, from, axiom), role, target, axiom })
        });
        let links: Rc<[ToldLink]> = told.collect();
        self.told_links.insert(root, Rc::clone(&links));
        links
    }

    pub(super) fn predecessors(&mut self, target: NodeId, role: RoleId) -> Vec<NodeId> {
        let (tracer, roles) = (self.tracer, self.roles);
        let incoming = self.incoming.get_or_insert_with(|| {
            let mut incoming: HashMap<NodeId, Vec<(RoleId, NodeId)>> = HashMap::new();
            for source in tracer.reachable(&self.roots) {
                for link in &tracer.saturation.contexts[source.index()].links {
                    incoming.entry(link.target).or_default().push((roles.role(link.kind), source));
                }
            }
            incoming
        });
        let links = incoming.get(&target).into_iter().flatten();
        let mut sources: Vec<_> =
            links.filter(|link| roles.is_below(link.0, role)).map(|link| link.1).collect();
        sources.dedup();
        sources
    }
}
