//! What is known about one node.

use ketupa_normalize::el::{NodeId, RoleId};

use crate::index::Head;
use crate::roles::Kind;

/// `∃role.target`, with the role given by the kind.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Link {
    pub(crate) kind: Kind,
    pub(crate) target: NodeId,
}

/// The consequences of a node. Only the worker that holds the context writes here.
#[derive(Debug, Default)]
pub(crate) struct Context {
    pub(crate) subsumers: Vec<NodeId>,
    pub(crate) links: Vec<Link>,
    /// Conjunctions that lack one operand: that operand, and what would follow. A long list is not
    /// kept, and is found again if it is needed.
    pub(crate) waiting: Option<Box<[(NodeId, Head)]>>,
    /// Subsumers to be added in the next round.
    pub(crate) seeds: Vec<NodeId>,
    /// Whether a link leads from the context to itself by `Self`.
    pub(crate) has_loop: bool,
}

/// What a context offers to those that link to it.
#[derive(Debug, Default)]
pub(crate) struct Offer {
    /// `(r, B)`: whatever has an `r`-link here gets `B`.
    pub(crate) heads: Vec<(RoleId, Head)>,
    /// The links that can continue a chain.
    pub(crate) links: Vec<Link>,
    pub(crate) bottom: bool,
    pub(crate) doubt: bool,
}

impl Offer {
    pub(crate) fn is_empty(&self) -> bool {
        self.heads.is_empty() && self.links.is_empty() && !self.bottom && !self.doubt
    }
}

/// A context's offer as of the last round.
#[derive(Debug, Default)]
pub(crate) struct Published {
    pub(crate) offer: Offer,
    /// How many heads and links predate the offer's last change.
    pub(crate) old: (u32, u32),
}

impl Published {
    pub(crate) fn extend(&mut self, more: Offer) {
        self.old = (self.offer.heads.len() as u32, self.offer.links.len() as u32);
        if self.offer.is_empty() {
            self.offer = more;
        } else {
            self.offer.heads.extend(more.heads);
            self.offer.links.extend(more.links);
            self.offer.bottom |= more.bottom;
            self.offer.doubt |= more.doubt;
        }
    }
}
