//! The hash-consed store, and the Boolean simplification that it applies to each new node.

use std::hash::BuildHasher;
use std::ops::Not;

use hashbrown::{DefaultHashBuilder, HashTable};
use ketupa_dag::{NameId, Role};

/// A shared conjunction is copied into a parent conjunction only up to this length. Without a
/// bound, flattening would be quadratic on chains whose every prefix is used.
const LONGEST_COPY: usize = 64;

/// A node of a [`Formula`], or its negation. `!` negates it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term(u32);

impl Term {
    /// ⊤, the empty conjunction.
    pub const TRUE: Self = Self(0);
    /// ⊥.
    pub const FALSE: Self = Self(1);

    /// Whether this is the node itself.
    #[inline]
    pub const fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }

    /// The position of the node. A node's operands come before it.
    #[inline]
    pub const fn node(self) -> usize {
        (self.0 >> 1) as usize
    }

    /// A dense index: twice the node's position, plus one if negated.
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }

    /// The term with this [index](Self::index).
    #[inline]
    pub const fn from_index(index: usize) -> Self {
        Self(index as u32)
    }

    /// This term if `keep` holds, and otherwise its negation.
    #[inline]
    #[must_use]
    pub const fn signed(self, keep: bool) -> Self {
        Self(self.0 ^ !keep as u32)
    }
}

impl Not for Term {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// What a [`Term`] is made of, apart from its sign.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Node<'a> {
    /// A propositional atom.
    Atom(NameId),
    /// A conjunction. Its operands are sorted and distinct.
    And(&'a [Term]),
    /// A box.
    Box(Role, Term),
}

#[derive(Clone, Copy, Debug)]
enum Stored {
    Atom(NameId),
    And(u32, u32),
    Box(Role, Term),
}

/// A modal formula in box normal form. Some nodes may be unreachable from the root.
#[derive(Clone, Debug)]
pub struct Formula {
    nodes: Vec<Stored>,
    operands: Vec<Term>,
    index: HashTable<(Term, u32)>,
    hasher: DefaultHashBuilder,
    pub(super) root: Term,
}

impl Formula {
    pub(super) fn truth() -> Self {
        Self {
            nodes: vec![Stored::And(0, 0)],
            operands: Vec::new(),
            index: HashTable::new(),
            hasher: DefaultHashBuilder::default(),
            root: Term::TRUE,
        }
    }

    /// The whole formula.
    pub fn root(&self) -> Term {
        self.root
    }

    /// The number of nodes.
    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    /// Every node as a positive term, operands first.
    pub fn terms(&self) -> impl DoubleEndedIterator<Item = Term> + use<> {
        (0..self.nodes.len()).map(|node| Term::from_index(2 * node))
    }

    /// The node of a term.
    #[inline]
    pub fn node(&self, term: Term) -> Node<'_> {
        match self.nodes[term.node()] {
            Stored::Atom(name) => Node::Atom(name),
            Stored::And(start, end) => Node::And(&self.operands[start as usize..end as usize]),
            Stored::Box(role, operand) => Node::Box(role, operand),
        }
    }

    /// The operands of a term's node.
    #[inline]
    pub fn operands(&self, term: Term) -> &[Term] {
        match &self.nodes[term.node()] {
            Stored::Atom(_) => &[],
            Stored::And(start, end) => &self.operands[*start as usize..*end as usize],
            Stored::Box(_, operand) => std::slice::from_ref(operand),
        }
    }

    /// ◇⊤, which says that there is a successor, for a modality that occurs in the formula.
    pub fn has_successor(&self, role: Role) -> Option<Term> {
        self.find(Node::Box(role, Term::FALSE)).0.map(Term::not)
    }

    pub(super) fn atom(&mut self, name: NameId) -> Term {
        self.intern(Node::Atom(name))
    }

    /// □φ, where □⊤ is ⊤.
    pub(super) fn boxed(&mut self, role: Role, operand: Term) -> Term {
        if operand == Term::TRUE {
            return Term::TRUE;
        }
        self.intern(Node::Box(role, Term::FALSE));
        self.intern(Node::Box(role, operand))
    }

    /// Replaces the conjunctions among `terms` by their operands, then sorts and drops repeats.
    pub(super) fn flatten(&self, terms: &mut Vec<Term>) {
        for at in 0..terms.len() {
            if let Node::And(inner) = self.node(terms[at])
                && terms[at].is_positive()
                && inner.len() <= LONGEST_COPY
            {
                terms[at] = Term::TRUE;
                terms.extend(inner);
            }
        }
        terms.retain(|term| *term != Term::TRUE);
        terms.sort_unstable();
        terms.dedup();
    }

    /// The conjunction of `terms`, which are left in no useful state.
    pub(super) fn and(&mut self, terms: &mut Vec<Term>) -> Term {
        self.flatten(terms);
        if terms.first() == Some(&Term::FALSE) || terms.windows(2).any(|pair| pair[0] == !pair[1]) {
            return Term::FALSE;
        }
        // φ ∧ (φ ∨ ψ) is φ. Operands come first, so the terms that are kept are enough to search.
        let mut kept = 0;
        for at in 0..terms.len() {
            let term = terms[at];
            let is_kept = |negated: &Term| terms[..kept].binary_search(&!*negated).is_ok();
            let absorbed = kept > 0
                && !term.is_positive()
                && matches!(self.node(term), Node::And(inner)
                    if inner.len() <= LONGEST_COPY && inner.iter().any(is_kept));
            if !absorbed {
                terms[kept] = term;
                kept += 1;
            }
        }
        match terms[..kept] {
            [] => Term::TRUE,
            [only] => only,
            _ => self.intern(Node::And(&terms[..kept])),
        }
    }

    fn find(&self, node: Node) -> (Option<Term>, u32) {
        let hash = self.hasher.hash_one(node) as u32;
        let same = |entry: &(Term, u32)| entry.1 == hash && self.node(entry.0) == node;
        (self.index.find(widen(hash), same).map(|entry| entry.0), hash)
    }

    fn intern(&mut self, node: Node) -> Term {
        let (found, hash) = self.find(node);
        found.unwrap_or_else(|| {
            let narrow = |count: usize| u32::try_from(count).expect("fewer than 2^31 subformulas");
            let term = Term(narrow(2 * self.nodes.len()));
            self.nodes.push(match node {
                Node::Atom(name) => Stored::Atom(name),
                Node::Box(role, operand) => Stored::Box(role, operand),
                Node::And(operands) => {
                    let start = narrow(self.operands.len());
                    self.operands.extend(operands);
                    Stored::And(start, narrow(self.operands.len()))
                }
            });
            self.index.insert_unique(widen(hash), (term, hash), |entry| widen(entry.1));
            term
        })
    }
}

/// The table takes its bucket from the low bits of a hash, and its tag from the high ones.
fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}
