//! The rules, arranged by the node that sets each off.

use ketupa_dag::{AxiomId, Groups};
use ketupa_normalize::el::{NodeId, RoleId, Rule, Rules};

use crate::Purpose;
use crate::roles::Roles;

/// A node that a rule derives, and whether the rule composes it from its definition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Head(u32);

impl Head {
    #[inline]
    pub(crate) fn plain(node: NodeId) -> Self {
        Self((node.index() as u32) << 1)
    }

    #[inline]
    pub(crate) fn node(self) -> NodeId {
        NodeId::new((self.0 >> 1) as usize)
    }

    #[inline]
    pub(crate) fn is_composed(self) -> bool {
        self.0 & 1 == 1
    }
}

/// What follows from a subsumer of a context.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Effect {
    Sub(Head),
    /// The head follows once the other node is a subsumer too.
    And(NodeId, Head),
    Link(RoleId, NodeId),
    Loop(RoleId),
}

#[derive(Debug)]
pub(crate) struct Index {
    pub(crate) roles: Roles,
    /// Under `2n` what always follows from node `n`, and under `2n + 1` its definition.
    effects: Groups<Effect>,
    /// For each filler `A`, the `r` and `B` of each rule `∃r.A ⊑ B`.
    pub(crate) existentials: Groups<(RoleId, Head)>,
    /// For each role, what follows from having any successor by it.
    pub(crate) domains: Groups<Head>,
    /// Whether a link may lead to the node's context.
    pub(crate) is_target: Vec<bool>,
}

impl Index {
    pub(crate) fn new(rules: &Rules, purpose: Purpose) -> Self {
        let roles = Roles::new(rules, purpose == Purpose::Encode);
        let nodes = rules.node_count();
        // Explanations need every derivation, also through a definition that holds already.
        let defines = |node: NodeId, axiom: Option<AxiomId>| {
            purpose == Purpose::Decide && axiom.is_some() && rules.definition(node) == axiom
        };
        let head = |node, axiom| Head(Head::plain(node).0 | u32::from(defines(node, axiom)));
        let key = |node: NodeId, axiom| 2 * node.index() + usize::from(defines(node, axiom));

        let mut conjunctions = vec![0u32; nodes];
        let mut can_fail = false;
        for &(rule, _) in rules.all() {
            if let Rule::And(first, second, _) = rule {
                conjunctions[first.index()] += 1;
                conjunctions[second.index()] += 1;
            }
            if let Rule::Sub(_, to)
            | Rule::And(_, _, to)
            | Rule::Exists(_, _, to)
            | Rule::Link(_, _, to) = rule
            {
                can_fail |= to == NodeId::BOTTOM || to == NodeId::DOUBT;
            }
        }

        let mut is_target = vec![false; nodes];
        let mut effects = Vec::with_capacity(rules.all().len());
        let (mut existentials, mut domains) = (Vec::new(), Vec::new());
        for &(rule, axiom) in rules.all() {
            match rule {
                Rule::Sub(from, to) => {
                    effects.push((key(from, axiom), Effect::Sub(head(to, axiom))))
                }
                // A genus may be in thousands of conjunctions. Only the rarer operand watches.
                Rule::And(mut rare, mut common, to) => {
                    if conjunctions[rare.index()] > conjunctions[common.index()] {
                        (rare, common) = (common, rare);
                    }
                    effects.push((2 * rare.index(), Effect::And(common, head(to, axiom))));
                }
                Rule::Link(from, role, target) if can_fail || roles.is_useful(role) => {
                    is_target[target.index()] = true;
                    effects.push((key(from, axiom), Effect::Link(role, target)));
                }
                Rule::Loop(from, role) => effects.push((2 * from.index(), Effect::Loop(role))),
                Rule::Exists(role, NodeId::TOP, to) => {
                    domains.push((role.index(), Head::plain(to)))
                }
                Rule::Exists(role, filler, to) => {
                    existentials.push((filler.index(), (role, Head::plain(to))))
                }
                Rule::Link(..) | Rule::SubRole(..) | Rule::Chain(..) => {}
            }
        }
        let own = Groups::new(rules.role_count(), domains.into_iter());
        let inherited = (0..rules.role_count()).flat_map(|role| {
            let supers = roles.supers(RoleId::new(role)).iter();
            supers.flat_map(|sup| &own[sup.index()]).map(move |&head| (role, head))
        });
        Self {
            effects: Groups::new(2 * nodes, effects.iter().copied()),
            existentials: Groups::new(nodes, existentials.iter().copied()),
            domains: Groups::new(rules.role_count(), inherited),
            is_target,
            roles,
        }
    }

    #[inline]
    pub(crate) fn effects(&self, node: NodeId) -> &[Effect] {
        &self.effects[2 * node.index()]
    }

    #[inline]
    pub(crate) fn definition(&self, node: NodeId) -> &[Effect] {
        &self.effects[2 * node.index() + 1]
    }
}
