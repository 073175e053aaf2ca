//! Expressions on the left of an axiom, which rules build up from their parts.

use ketupa_dag::{AxiomId, Bound, Concept, ConceptId, DataRangeId, Part, Role};

use super::builder::Normalizer;
use super::rules::{Meaning, NodeId, RoleId, Rule};

/// A node that holds wherever an expression does.
#[derive(Clone, Copy, Debug)]
pub(super) struct Left {
    pub(super) node: NodeId,
    /// Whether it holds only there.
    pub(super) exact: bool,
}

impl Left {
    const ANYWHERE: Self = Self { node: NodeId::TOP, exact: false };

    pub(super) fn exactly(node: NodeId) -> Self {
        Self { node, exact: true }
    }
}

impl Normalizer<'_> {
    /// The node that an expression implies.
    pub(super) fn left(&mut self, concept: ConceptId) -> Left {
        if let Some(known) = self.known_left(concept) {
            return known;
        }
        let dag = self.dag;
        let (mut stack, mut last) = (vec![(concept, false)], Left::ANYWHERE);
        while let Some((concept, has_operands)) = stack.pop() {
            if has_operands {
                last = self.compose(concept);
                *self.lefts.slot(concept) = Some(last);
            } else if self.known_left(concept).is_none() {
                stack.push((concept, true));
                if !matches!(dag[concept], Concept::Not(_) | Concept::All(..)) {
                    stack.extend(dag[concept].operands().iter().map(|&operand| (operand, false)));
                }
            }
        }
        last
    }

    fn known_left(&mut self, concept: ConceptId) -> Option<Left> {
        match self.dag.class_name(concept) {
            Some(_) => Some(Left::exactly(self.class(concept))),
            None => self.lefts.get(concept),
        }
    }

    /// The node for an expression whose operands have theirs.
    fn compose(&mut self, concept: ConceptId) -> Left {
        let dag = self.dag;
        match dag[concept] {
            Concept::Top | Concept::Bottom | Concept::Class(_) => self.left(concept),
            Concept::And(ref operands) => {
                let (nodes, exact) = self.all_lefts(operands);
                Left { node: self.intersection(&nodes), exact }
            }
            Concept::Or(ref operands) => {
                let (nodes, exact) = self.all_lefts(operands);
                Left { node: self.union(&nodes), exact }
            }
            Concept::OneOf(ref members) => {
                let nodes: Vec<_> = members.iter().map(|&member| self.individual(member)).collect();
                Left::exactly(self.union(&nodes))
            }
            Concept::Cardinality(Bound::Min, 0, ..)
            | Concept::DataCardinality(Bound::Min, 0, ..) => Left::exactly(NodeId::TOP),
            Concept::Some(role, filler) | Concept::Cardinality(Bound::Min, 1, role, filler) => {
                let filler = self.left(filler);
                self.left_some(role, filler)
            }
            Concept::Cardinality(Bound::Min | Bound::Exact, 1.., role, filler) => {
                let filler = Left { exact: false, ..self.left(filler) };
                self.left_some(role, filler)
            }
            Concept::HasValue(role, value) => {
                let filler = Left::exactly(self.individual(value));
                self.left_some(role, filler)
            }
            Concept::HasSelf(role) => Left::exactly(self.tested_loop(role)),
            Concept::DataHasValue(property, value) => {
                Left::exactly(self.tested_value(property, value))
            }
            Concept::DataSome(property, DataRangeId::TOP) => {
                Left::exactly(self.any_value(property))
            }
            Concept::DataSome(property, range) => {
                Left::exactly(self.tested_range(concept, property, range))
            }
            Concept::DataCardinality(Bound::Min | Bound::Exact, 1.., property, _) => {
                Left { node: self.any_value(property), exact: false }
            }
            Concept::Not(_)
            | Concept::All(..)
            | Concept::Cardinality(..)
            | Concept::DataAll(..)
            | Concept::DataCardinality(..) => {
                self.opaque.push(Part::Concept(concept));
                Left::ANYWHERE
            }
        }
    }

    fn all_lefts(&mut self, concepts: &[ConceptId]) -> (Vec<NodeId>, bool) {
        let mut exact = true;
        let mut node_of = |&concept: &ConceptId| {
            let left = self.left(concept);
            exact &= left.exact;
            left.node
        };
        (concepts.iter().map(&mut node_of).collect(), exact)
    }

    pub(super) fn left_some(&mut self, role: Role, filler: Left) -> Left {
        if role.is_inverse() {
            self.taint(role);
            return Left::exactly(NodeId::BOTTOM);
        }
        let role = self.role(role.name());
        Left { node: self.exists(role, filler.node), ..filler }
    }

    pub(super) fn exists(&mut self, role: RoleId, filler: NodeId) -> NodeId {
        self.define(Meaning::Exists(role, filler), |this, node| {
            this.rule(Rule::Exists(role, filler, node), None);
        })
    }

    fn intersection(&mut self, nodes: &[NodeId]) -> NodeId {
        let proper = nodes.iter().copied().filter(|&node| node != NodeId::TOP);
        let both = |first: NodeId, second: NodeId| {
            self.define(Meaning::Both(first, second), |this, node| {
                this.rule(Rule::And(first, second, node), None);
            })
        };
        proper.reduce(both).unwrap_or(NodeId::TOP)
    }

    /// A balanced tree of binary unions, so that a member implies few of them.
    pub(super) fn union(&mut self, nodes: &[NodeId]) -> NodeId {
        match nodes {
            [] => NodeId::BOTTOM,
            [node] => *node,
            _ => {
                let (first, second) = nodes.split_at(nodes.len() / 2);
                let (first, second) = (self.union(first), self.union(second));
                self.define(Meaning::Either(first, second), |this, node| {
                    this.rule(Rule::Sub(first, node), None);
                    this.rule(Rule::Sub(second, node), None);
                })
            }
        }
    }

    /// Adds `concept ⊑ head`, and says whether that could be done exactly.
    pub(super) fn conclude(&mut self, concept: ConceptId, head: NodeId, axiom: AxiomId) -> bool {
        let dag = self.dag;
        // The last step of an intersection can lead straight to the head, which saves a node.
        if let Concept::And(operands) = &dag[concept]
            && let (nodes, true) = self.all_lefts(operands)
            && let [ref others @ .., last] = nodes[..]
        {
            let others = self.intersection(others);
            self.rule(Rule::And(others, last, head), Some(axiom));
            return true;
        }
        let left = self.left(concept);
        if left.exact {
            self.rule(Rule::Sub(left.node, head), Some(axiom));
        } else if head != NodeId::TOP {
            self.doubt(left.node);
        }
        left.exact
    }

    /// Adds that no two of the nodes overlap, with a number of rules near theirs.
    pub(super) fn separate(&mut self, nodes: &[NodeId], head: NodeId, axiom: AxiomId) {
        if nodes.len() > 1 {
            let (first, second) = nodes.split_at(nodes.len() / 2);
            let rule = Rule::And(self.union(first), self.union(second), head);
            self.rule(rule, Some(axiom));
            self.separate(first, head, axiom);
            self.separate(second, head, axiom);
        }
    }

    /// Adds that no two of the expressions overlap.
    pub(super) fn disjoint(&mut self, concepts: &[ConceptId], axiom: AxiomId) {
        let lefts: Vec<Left> = concepts.iter().map(|&concept| self.left(concept)).collect();
        let exact: Vec<NodeId> =
            lefts.iter().filter(|left| left.exact).map(|left| left.node).collect();
        self.separate(&exact, NodeId::BOTTOM, axiom);
        if exact.len() < lefts.len() {
            let all: Vec<NodeId> = lefts.iter().map(|left| left.node).collect();
            self.separate(&all, NodeId::DOUBT, axiom);
        }
    }
}
