//! The result of normalisation.

use hashbrown::HashMap;
use ketupa_dag::{AxiomId, ConceptId, Individual, LiteralId, NameId, dense_id};

use super::pages::Pages;

dense_id! {
    /// A class of the normal form.
    pub NodeId
}
dense_id! {
    /// A role of the normal form.
    pub RoleId
}

impl NodeId {
    /// ⊤.
    pub const TOP: Self = Self(0);
    /// ⊥.
    pub const BOTTOM: Self = Self(1);
    /// Holds where the rules may say less than the axioms.
    pub const DOUBT: Self = Self(2);
}

/// What a node stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Meaning {
    /// A named class, ⊤ or ⊥.
    Class(ConceptId),
    /// The class whose one member is this individual.
    Individual(Individual),
    /// A name for an expression on the right of an axiom. It implies the expression.
    Positive(ConceptId),
    /// A name for `∃role.filler` on the left of an axiom, which implies it.
    Exists(RoleId, NodeId),
    /// A name for an intersection on the left of an axiom.
    Both(NodeId, NodeId),
    /// A name for a union on the left of an axiom.
    Either(NodeId, NodeId),
    /// Whatever the role leads to.
    Range(RoleId),
    /// A member of the node that the role leads to.
    Successor(RoleId, NodeId),
    /// Whatever the role relates to itself.
    Loop(RoleId),
    /// Whatever has this value for a data property.
    HasValue(NameId, LiteralId),
    /// Whatever has some value for a data property.
    HasAnyValue(NameId),
    /// A `DataSomeValuesFrom` expression.
    HasValueIn(ConceptId),
    /// Whatever an inverse edge of the role could matter on reaching.
    Watched(RoleId),
    /// See [`NodeId::DOUBT`].
    Doubt,
}

/// An axiom in normal form. The set is closed: saturation has one case for each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Rule {
    /// `A ⊑ B`.
    Sub(NodeId, NodeId),
    /// `A ⊓ B ⊑ C`.
    And(NodeId, NodeId, NodeId),
    /// `A ⊑ ∃r.B`.
    Link(NodeId, RoleId, NodeId),
    /// `A ⊑ ∃r.Self`.
    Loop(NodeId, RoleId),
    /// `∃r.A ⊑ B`.
    Exists(RoleId, NodeId, NodeId),
    /// `r ⊑ s`.
    SubRole(RoleId, RoleId),
    /// `r ∘ s ⊑ t`.
    Chain(RoleId, RoleId, RoleId),
}

/// A consequence of the rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Fact {
    /// `A ⊑ B`.
    Sub(NodeId, NodeId),
    /// `A ⊑ ∃r.B`.
    Some(NodeId, RoleId, NodeId),
    /// `r ⊑ s`.
    SubRole(RoleId, RoleId),
}

/// A subsumption to be decided, as two nodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Test {
    pub(super) sub: NodeId,
    pub(super) sup: NodeId,
    pub(super) exact: bool,
}

impl Test {
    /// The test whether one node is below another.
    pub fn new(sub: NodeId, sup: NodeId) -> Self {
        Self { sub, sup, exact: true }
    }

    /// The subclass.
    pub fn sub(self) -> NodeId {
        self.sub
    }

    /// The superclass.
    pub fn sup(self) -> NodeId {
        self.sup
    }

    /// Whether [`sup`](Self::sup) is the superclass itself. If not, it is something more general,
    /// and deriving it proves nothing.
    pub fn is_exact(self) -> bool {
        self.exact
    }
}

/// An ontology in normal form.
#[derive(Clone, Debug, Default)]
pub struct Rules {
    pub(super) rules: Vec<(Rule, Option<AxiomId>)>,
    pub(super) meanings: Vec<Meaning>,
    pub(super) classes: Pages<NodeId>,
    pub(super) others: HashMap<Meaning, NodeId>,
    pub(super) individuals: Vec<NodeId>,
    pub(super) definitions: Vec<Option<AxiomId>>,
    pub(super) role_names: Vec<Option<NameId>>,
}

impl Rules {
    /// Each rule, with the axiom that it needs. A rule that only defines a node needs none.
    pub fn all(&self) -> &[(Rule, Option<AxiomId>)] {
        &self.rules
    }

    /// The number of nodes. Their ids are below it.
    pub fn node_count(&self) -> usize {
        self.meanings.len()
    }

    /// The number of roles. Their ids are below it.
    pub fn role_count(&self) -> usize {
        self.role_names.len()
    }

    /// What a node stands for.
    pub fn meaning(&self, node: NodeId) -> Meaning {
        self.meanings[node.index()]
    }

    /// The node with a meaning, if there is one.
    pub fn node(&self, meaning: Meaning) -> Option<NodeId> {
        match meaning {
            Meaning::Class(class) => self.classes.get(class),
            _ => self.others.get(&meaning).copied(),
        }
    }

    /// The nodes of the individuals.
    pub fn individuals(&self) -> &[NodeId] {
        &self.individuals
    }

    /// The name of a role. One that stands for the start of a long chain has none.
    pub fn role_name(&self, role: RoleId) -> Option<NameId> {
        self.role_names[role.index()]
    }

    /// An equivalence that defines a class. Where a rule of that axiom derives the class, the
    /// definition holds already, so the rules that lead from the class to it add nothing.
    pub fn definition(&self, node: NodeId) -> Option<AxiomId> {
        self.definitions[node.index()]
    }
}
