//! What can be said of an element and its surroundings, whichever solver holds it.

use std::ops::Not;

use ketupa_dag::{Lit, Var};
use ketupa_normalize::dl::{IndividualId, RoleId};

ketupa_dag::dense_id! {
    /// A node of the graph, which stands for any number of anonymous elements.
    pub(crate) NodeId
}

/// The element that is being looked at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Site {
    Node(NodeId),
    Individual(IndividualId),
}

/// An element as a site sees it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Who {
    This,
    /// The element that a node was made for.
    Parent,
    Individual(IndividualId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Fact {
    At(Who, Var),
    /// An edge from the site.
    Edge(RoleId, Who),
    Same(Who, Who),
    /// The site is among the neighbours that an at-most atom counts at an individual.
    CountedBy(IndividualId, Var),
    /// A variable of the solver for individuals.
    Ground(Var),
}

impl Fact {
    pub(crate) fn is(self, value: bool) -> Claim {
        Claim { fact: self, value }
    }
}

/// Who an element has to be if it cannot be an anonymous successor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum StandIn {
    One(Who),
    /// One of the witnesses that enumerate what an at-most atom counts at an individual.
    Witness(IndividualId, Var),
}

/// A fact or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Claim {
    pub(crate) fact: Fact,
    pub(crate) value: bool,
}

impl Claim {
    pub(crate) fn at(who: Who, literal: Lit) -> Self {
        Fact::At(who, literal.var()).is(literal.is_positive())
    }

    /// If this denies that a successor is someone in particular: who, as its parent sees it.
    pub(crate) fn stand_in(self) -> Option<StandIn> {
        match self.fact {
            Fact::Same(Who::This, Who::Parent) => Some(StandIn::One(Who::This)),
            Fact::Same(Who::This, who) => Some(StandIn::One(who)),
            Fact::CountedBy(who, atom) => Some(StandIn::Witness(who, atom)),
            _ => None,
        }
    }

    pub(crate) fn here(atom: Var) -> Self {
        Fact::At(Who::This, atom).is(true)
    }
}

impl Not for Claim {
    type Output = Self;

    fn not(self) -> Self {
        self.fact.is(!self.value)
    }
}

/// The literal if `value` is true, and otherwise its negation.
#[inline]
pub(crate) fn signed(literal: Lit, value: bool) -> Lit {
    if value { literal } else { !literal }
}
