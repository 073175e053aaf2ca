//! Class expressions over few constructors, with negation as a sign so that it costs nothing.

use std::ops::{Index, Not};

use hashbrown::{HashMap, HashSet};
use ketupa_dag::ConceptId;

use super::{DataFiller, IndividualId, RoleId};

/// A node or its complement.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Expression(u32);

impl Expression {
    pub(super) const TOP: Self = Self(0);
    pub(super) const BOTTOM: Self = Self(1);

    pub(super) fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }
}

impl Not for Expression {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Node {
    Top,
    Class(ConceptId),
    Nominal(IndividualId),
    Loop(RoleId),
    And(Box<[Expression]>),
    AtLeast(u64, RoleId, Expression),
    DataAtLeast(u64, RoleId, DataFiller),
}

impl Node {
    pub(super) fn operands(&self) -> &[Expression] {
        match self {
            Self::And(operands) => operands,
            Self::AtLeast(_, _, filler) => std::slice::from_ref(filler),
            _ => &[],
        }
    }
}

/// Hash-consed nodes. Indexing ignores the sign.
pub(super) struct Expressions {
    nodes: Vec<Node>,
    index: HashMap<Node, Expression>,
}

impl Expressions {
    pub(super) fn new() -> Self {
        Self { nodes: vec![Node::Top], index: HashMap::new() }
    }

    pub(super) fn node(&mut self, node: Node) -> Expression {
        *self.index.entry(node).or_insert_with_key(|node| {
            self.nodes.push(node.clone());
            Expression(2 * (self.nodes.len() as u32 - 1))
        })
    }

    pub(super) fn and(&mut self, operands: impl IntoIterator<Item = Expression>) -> Expression {
        let mut operands: Vec<_> = operands.into_iter().filter(|&e| e != Expression::TOP).collect();
        operands.sort_unstable();
        operands.dedup();
        match operands[..] {
            [] => Expression::TOP,
            [only] => only,
            [Expression::BOTTOM, ..] => Expression::BOTTOM,
            _ if operands.windows(2).any(|pair| pair[0] == !pair[1]) => Expression::BOTTOM,
            _ => self.node(Node::And(operands.into())),
        }
    }

    pub(super) fn or(&mut self, operands: impl IntoIterator<Item = Expression>) -> Expression {
        !self.and(operands.into_iter().map(Not::not))
    }

    pub(super) fn at_least(&mut self, count: u64, role: RoleId, filler: Expression) -> Expression {
        match (count, filler) {
            (0, _) => Expression::TOP,
            (_, Expression::BOTTOM) => Expression::BOTTOM,
            _ => self.node(Node::AtLeast(count, role, filler)),
        }
    }

    pub(super) fn some(&mut self, role: RoleId, filler: Expression) -> Expression {
        self.at_least(1, role, filler)
    }

    pub(super) fn data_at_least(
        &mut self,
        count: u64,
        role: RoleId,
        set: DataFiller,
    ) -> Expression {
        if count == 0 { Expression::TOP } else { self.node(Node::DataAtLeast(count, role, set)) }
    }

    /// The operands of nested conjunctions, looking through the classes that `unfolded` defines.
    pub(super) fn conjuncts(
        &self,
        roots: &[Expression],
        unfolded: impl Fn(Expression) -> Option<Expression>,
    ) -> Vec<Expression> {
        let (mut found, mut seen) = (Vec::new(), HashSet::new());
        let mut stack: Vec<_> = roots.iter().rev().copied().collect();
        while let Some(next) = stack.pop() {
            let parts = match &self[next] {
                Node::Top if next.is_positive() => continue,
                Node::And(parts) if next.is_positive() => parts,
                _ => {
                    match unfolded(next) {
                        Some(definition) => stack.push(definition),
                        None => found.push(next),
                    }
                    continue;
                }
            };
            if seen.insert(next) {
                stack.extend(parts.iter().rev());
            }
        }
        found
    }
}

impl Index<Expression> for Expressions {
    type Output = Node;

    fn index(&self, expression: Expression) -> &Node {
        &self.nodes[expression.0 as usize / 2]
    }
}
