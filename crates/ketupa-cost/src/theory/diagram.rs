//! A constraint as a reduced decision diagram, on which unit propagation is complete.

use std::collections::BTreeMap;

use ketupa_dag::Lit;

use super::Sink;
use super::constraint::{Constraint, total};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Node {
    False,
    True,
    Inner(usize),
}

/// A node, and the thresholds for which it stands at one level. Sharing by interval makes the
/// diagram's size independent of the magnitude of the amounts.
#[derive(Clone, Copy)]
struct Span {
    node: Node,
    first: i128,
    last: i128,
}

pub(super) struct Diagram {
    /// A literal, with what must hold if it is false and if it is true. Children come first.
    nodes: Vec<(Lit, Node, Node)>,
    root: Node,
}

impl Diagram {
    /// Gives up beyond `max_nodes`.
    pub(super) fn build(constraint: &Constraint, max_nodes: usize) -> Option<Self> {
        let terms = &constraint.terms;
        let mut remaining = vec![total(terms) as i128];
        for (level, term) in terms.iter().enumerate() {
            remaining.push(remaining[level] - i128::from(term.1));
        }
        let mut levels: Vec<BTreeMap<i128, Span>> = vec![BTreeMap::new(); terms.len()];
        let find = |levels: &[BTreeMap<i128, Span>], level: usize, threshold: i128| {
            if threshold <= 0 {
                Some(Span { node: Node::False, first: i128::MIN, last: 0 })
            } else if threshold > remaining[level] {
                Some(Span { node: Node::True, first: remaining[level] + 1, last: i128::MAX })
            } else {
                let (_, span) = levels[level].range(..=threshold).next_back()?;
                (threshold <= span.last).then_some(*span)
            }
        };
        let (mut nodes, mut spans) = (Vec::new(), 0);
        let whole = constraint.threshold as i128;
        let mut stack = Vec::new();
        loop {
            let Some(&(level, threshold)) = stack.last() else {
                match find(&levels, 0, whole) {
                    Some(root) => return Some(Self { nodes, root: root.node }),
                    None => stack.push((0, whole)),
                }
                continue;
            };
            let (literal, amount) = (terms[level].0, i128::from(terms[level].1));
            let Some(without) = find(&levels, level + 1, threshold) else {
                stack.push((level + 1, threshold));
                continue;
            };
            let Some(with) = find(&levels, level + 1, threshold - amount) else {
                stack.push((level + 1, threshold - amount));
                continue;
            };
            spans += 1;
            if spans > max_nodes {
                return None;
            }
            let mut node = without.node;
            if with.node != node {
                nodes.push((literal, without.node, with.node));
                node = Node::Inner(nodes.len() - 1);
            }
            let first = without.first.max(with.first.saturating_add(amount));
            let last = without.last.min(with.last.saturating_add(amount));
            levels[level].insert(first, Span { node, first, last });
            stack.pop();
        }
    }

    /// The constraint is monotone, so a node needs two clauses, and only one holds its literal.
    pub(super) fn encode(&self, guard: Lit, sink: &mut impl Sink) {
        let names: Vec<Lit> = self.nodes.iter().map(|_| sink.fresh()).collect();
        let mut require = |unless: &[Lit], node| match node {
            Node::True => {}
            Node::False => sink.clause(unless),
            Node::Inner(at) => sink.clause(&[unless, &[names[at]]].concat()),
        };
        for (&name, &(literal, without, with)) in names.iter().zip(&self.nodes) {
            require(&[!name], without);
            require(&[!name, !literal], with);
        }
        require(&[!guard], self.root);
    }
}
