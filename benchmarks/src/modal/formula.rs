//! Formulas as their generators write them, with nothing simplified.

use std::cell::RefCell;
use std::fmt::Write;
use std::ops::{BitAnd, BitOr, Not};

/// How operators are spelled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Syntax {
    /// That of the LWB suite, with every compound in parentheses.
    Lwb,
    /// The same without parentheses inside a chain of `&` or of `v`, which may have millions of links.
    Chained,
    /// That of CEGARBox++, with chains as well.
    Cegar,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Infix {
    And,
    Or,
    Implies,
    Iff,
}

#[derive(Clone, Copy, Debug)]
enum Node {
    Constant(bool),
    Atom(u64),
    Not(u32),
    /// With the modality, from 1.
    Box(u32, u32),
    Diamond(u32, u32),
    Infix(Infix, u32, u32),
}

/// The store of some formulas.
#[derive(Debug, Default)]
pub struct Formulas(RefCell<Vec<Node>>);

/// A formula. `!`, `&` and `|` build larger ones, and group as the LWB definitions do.
#[derive(Clone, Copy, Debug)]
pub struct Formula<'s> {
    store: &'s Formulas,
    id: u32,
}

impl Formulas {
    fn add(&self, node: Node) -> Formula<'_> {
        let mut nodes = self.0.borrow_mut();
        nodes.push(node);
        Formula { store: self, id: u32::try_from(nodes.len() - 1).expect("fewer than 2^32 nodes") }
    }

    /// ⊤ or ⊥.
    pub fn constant(&self, value: bool) -> Formula<'_> {
        self.add(Node::Constant(value))
    }

    /// The atom with this number.
    pub fn p(&self, number: u64) -> Formula<'_> {
        self.add(Node::Atom(number))
    }

    /// A conjunction, grouped to the left.
    pub fn all<'s>(&'s self, members: impl IntoIterator<Item = Formula<'s>>) -> Formula<'s> {
        members.into_iter().reduce(BitAnd::bitand).unwrap_or_else(|| self.constant(true))
    }

    /// A disjunction, grouped to the left.
    pub fn any<'s>(&'s self, members: impl IntoIterator<Item = Formula<'s>>) -> Formula<'s> {
        members.into_iter().reduce(BitOr::bitor).unwrap_or_else(|| self.constant(false))
    }
}

impl Formula<'_> {
    fn infix(self, infix: Infix, right: Self) -> Self {
        self.store.add(Node::Infix(infix, self.id, right.id))
    }

    /// An implication.
    #[must_use]
    pub fn implies(self, conclusion: Self) -> Self {
        self.infix(Infix::Implies, conclusion)
    }

    /// An equivalence.
    #[must_use]
    pub fn iff(self, other: Self) -> Self {
        self.infix(Infix::Iff, other)
    }

    /// This formula under the box of a modality, counted from 1.
    #[must_use]
    pub fn under_box(self, modality: u32) -> Self {
        self.store.add(Node::Box(modality, self.id))
    }

    /// This formula under so many boxes.
    #[must_use]
    pub fn boxes(self, count: u64) -> Self {
        (0..count).fold(self, |inner, _| inner.under_box(1))
    }

    /// This formula under so many diamonds.
    #[must_use]
    pub fn diamonds(self, count: u64) -> Self {
        (0..count).fold(self, |inner, _| self.store.add(Node::Diamond(1, inner.id)))
    }

    /// The negation normal form, with the order and grouping of operands kept.
    #[must_use]
    pub fn nnf(self) -> Self {
        let add = |node| self.store.add(node).id;
        // For each node so far, its normal form and that of its negation.
        let mut forms: Vec<[u32; 2]> = Vec::new();
        for id in 0..=self.id {
            let node = self.store.0.borrow()[id as usize];
            let of = |operand: u32| forms[operand as usize];
            let swapped = |[plain, negated]: [u32; 2]| [negated, plain];
            let boxed = |m, [plain, negated]: [u32; 2]| {
                [Node::Box(m, plain), Node::Diamond(m, negated)].map(add)
            };
            let and = |a: [u32; 2], b: [u32; 2]| {
                [Node::Infix(Infix::And, a[0], b[0]), Node::Infix(Infix::Or, a[1], b[1])].map(add)
            };
            let implies = |a, b| swapped(and(a, swapped(b)));
            let form = match node {
                Node::Constant(value) => [id, add(Node::Constant(!value))],
                Node::Atom(_) => [id, add(Node::Not(id))],
                Node::Not(a) => swapped(of(a)),
                Node::Box(modality, a) => boxed(modality, of(a)),
                Node::Diamond(modality, a) => swapped(boxed(modality, swapped(of(a)))),
                Node::Infix(Infix::And, a, b) => and(of(a), of(b)),
                Node::Infix(Infix::Or, a, b) => implies(swapped(of(a)), of(b)),
                Node::Infix(Infix::Implies, a, b) => implies(of(a), of(b)),
                Node::Infix(Infix::Iff, a, b) => and(implies(of(a), of(b)), implies(of(b), of(a))),
            };
            forms.push(form);
        }
        Self { id: forms[self.id as usize][0], ..self }
    }

    /// The formula on one line.
    pub fn text(self, syntax: Syntax) -> String {
        let nodes = self.store.0.borrow();
        let spell = |lwb, cegar| if syntax == Syntax::Cegar { cegar } else { lwb };
        let (mut text, mut stack) = (String::new(), vec![Ok(self.id)]);
        while let Some(piece) = stack.pop() {
            match piece.map(|id| nodes[id as usize]) {
                Err(literal) => text += literal,
                Ok(Node::Constant(value)) => _ = write!(text, "{}{value}", spell("", "$")),
                Ok(Node::Atom(number)) => _ = write!(text, "p{number}"),
                Ok(Node::Infix(infix, mut left, right)) => {
                    let operator = match infix {
                        Infix::And => " & ",
                        Infix::Or => spell(" v ", " | "),
                        Infix::Implies => spell(" -> ", " => "),
                        Infix::Iff => spell(" <-> ", " <=> "),
                    };
                    let chains = syntax != Syntax::Lwb && matches!(infix, Infix::And | Infix::Or);
                    stack.extend([Err(")"), Ok(right), Err(operator)]);
                    while let Node::Infix(inner, first, second) = nodes[left as usize]
                        && chains
                        && inner == infix
                    {
                        stack.extend([Ok(second), Err(operator)]);
                        left = first;
                    }
                    stack.extend([Ok(left), Err("(")]);
                }
                Ok(prefix @ (Node::Not(inner) | Node::Box(_, inner) | Node::Diamond(_, inner))) => {
                    _ = match prefix {
                        Node::Box(1, _) => write!(text, "({}", spell("box ", "[]")),
                        Node::Diamond(1, _) => write!(text, "({}", spell("dia ", "<>")),
                        Node::Box(modality, _) => write!(text, "([{}{modality}]", spell("r", "")),
                        Node::Diamond(modality, _) => {
                            write!(text, "(<{}{modality}>", spell("r", ""))
                        }
                        _ => write!(text, "(~"),
                    };
                    stack.extend([Err(")"), Ok(inner)]);
                }
            }
        }
        text
    }
}

impl Not for Formula<'_> {
    type Output = Self;

    fn not(self) -> Self {
        self.store.add(Node::Not(self.id))
    }
}

impl BitAnd for Formula<'_> {
    type Output = Self;

    fn bitand(self, right: Self) -> Self {
        self.infix(Infix::And, right)
    }
}

impl BitOr for Formula<'_> {
    type Output = Self;

    fn bitor(self, right: Self) -> Self {
        self.infix(Infix::Or, right)
    }
}
