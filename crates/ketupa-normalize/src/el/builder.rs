//! The state of one normalisation.

use hashbrown::{HashMap, HashSet};
use ketupa_dag::vocabulary::TOP_ROLE;
use ketupa_dag::{Axiom, AxiomId, ConceptId, Dag, Individual, NameId, Part};

use super::data::{Data, Values};
use super::negative::Left;
use super::pages::Pages;
use super::roles::Ranged;
use super::rules::{Meaning, NodeId, RoleId, Rule, Rules, Test};

/// Turns axioms, and the subsumptions to be decided over them, into [`Rules`].
pub struct Normalizer<'a> {
    pub(super) dag: &'a Dag,
    pub(super) values: &'a dyn Values,
    pub(super) out: Rules,
    pub(super) roles: HashMap<NameId, RoleId>,
    pub(super) chain_starts: HashMap<(RoleId, RoleId), RoleId>,
    pub(super) ranged: Vec<Ranged>,
    pub(super) tainted: HashSet<RoleId>,
    /// The `r` and `s` of each `r ⊑ s⁻`.
    pub(super) reversals: Vec<(RoleId, RoleId)>,
    /// The roles of `Self` restrictions on the left of an axiom.
    pub(super) tested_loops: Vec<RoleId>,
    pub(super) lefts: Pages<Left>,
    /// Expressions still to be taken apart: the node that implies each, and by which axiom.
    pub(super) rights: Vec<(NodeId, ConceptId, Option<AxiomId>)>,
    /// Expressions beyond EL, whose insides the rules do not cover.
    pub(super) opaque: Vec<Part>,
    pub(super) data: Data,
}

impl<'a> Normalizer<'a> {
    /// Normalises axioms. The cost depends on them, and hardly on the size of `dag`.
    pub fn new<'b>(
        dag: &'a Dag,
        axioms: impl Iterator<Item = (AxiomId, &'b Axiom)> + Clone,
        values: &'a dyn Values,
    ) -> Self {
        let mut this = Self {
            dag,
            values,
            out: Rules::default(),
            roles: HashMap::new(),
            chain_starts: HashMap::new(),
            ranged: Vec::new(),
            tainted: HashSet::new(),
            reversals: Vec::new(),
            tested_loops: Vec::new(),
            lefts: Pages::default(),
            rights: Vec::new(),
            opaque: Vec::new(),
            data: Data::default(),
        };
        this.class(ConceptId::TOP);
        this.class(ConceptId::BOTTOM);
        this.node(Meaning::Doubt);
        // The target of a link depends on the ranges of its role, so roles come first.
        axioms.clone().for_each(|(id, axiom)| this.role_axiom(id, axiom));
        this.spread_ranges();
        axioms.for_each(|(id, axiom)| this.class_axiom(id, axiom));
        this
    }

    /// Gives nodes for deciding whether `sub ⊑ sup`. This changes no other consequence.
    pub fn test(&mut self, sub: ConceptId, sup: ConceptId) -> Test {
        let sub = self.right_name(sub);
        self.take_rights_apart();
        let Left { node, exact } = self.left(sup);
        Test { sub, sup: node, exact }
    }

    /// The node of a named class, which need not occur in the axioms.
    pub fn class(&mut self, class: ConceptId) -> NodeId {
        let out = &mut self.out;
        *out.classes.slot(class).get_or_insert_with(|| {
            out.meanings.push(Meaning::Class(class));
            out.definitions.push(None);
            NodeId::new(out.meanings.len() - 1)
        })
    }

    /// The node of an individual, which need not occur in the axioms.
    pub(super) fn individual(&mut self, individual: Individual) -> NodeId {
        self.define(Meaning::Individual(individual), |this, node| this.out.individuals.push(node))
    }

    /// The normal form.
    pub fn finish(mut self) -> Rules {
        // The top role reaches every class from anywhere, however deep in an expression it is.
        self.dag.walk(std::mem::take(&mut self.opaque), |part| {
            if matches!(part, Part::Role(role) if role.name() == TOP_ROLE) {
                self.role(TOP_ROLE);
            }
        });
        self.finish_data();
        self.finish_loops();
        self.finish_inverses();
        self.out
    }

    pub(super) fn node(&mut self, meaning: Meaning) -> NodeId {
        self.define(meaning, |_, _| {})
    }

    /// The node with a meaning. If it is new, `add_rules` gives it its defining rules.
    pub(super) fn define(
        &mut self,
        meaning: Meaning,
        add_rules: impl FnOnce(&mut Self, NodeId),
    ) -> NodeId {
        let fresh = NodeId::new(self.out.meanings.len());
        let node = *self.out.others.entry(meaning).or_insert(fresh);
        if node == fresh {
            self.out.meanings.push(meaning);
            self.out.definitions.push(None);
            add_rules(self, node);
        }
        node
    }

    pub(super) fn rule(&mut self, rule: Rule, axiom: Option<AxiomId>) {
        let trivial = match rule {
            Rule::Sub(sub, sup) => sub == sup || sub == NodeId::BOTTOM || sup == NodeId::TOP,
            Rule::SubRole(sub, sup) => sub == sup,
            _ => false,
        };
        if !trivial {
            self.out.rules.push((rule, axiom));
        }
    }

    /// Records that the rules may miss something about every member of a node.
    pub(super) fn doubt(&mut self, node: NodeId) {
        self.rule(Rule::Sub(node, NodeId::DOUBT), None);
    }
}
