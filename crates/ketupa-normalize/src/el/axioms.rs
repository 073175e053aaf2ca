//! Class axioms and assertions.

use ketupa_dag::{Axiom, AxiomId, Characteristic, Concept, ConceptId, Role};

use super::builder::Normalizer;
use super::negative::Left;
use super::rules::{Meaning, NodeId, Rule};

impl Normalizer<'_> {
    /// Handles what [`role_axiom`](Self::role_axiom) leaves.
    pub(super) fn class_axiom(&mut self, id: AxiomId, axiom: &Axiom) {
        match *axiom {
            Axiom::SubClassOf(sub, sup) => _ = self.subclass(sub, sup, id),
            Axiom::EquivalentClasses(ref classes) => self.equivalent(classes, id),
            Axiom::DisjointClasses(ref classes) => self.disjoint(classes, id),
            Axiom::DisjointUnion(whole, ref parts) => {
                self.disjoint(parts, id);
                parts.iter().for_each(|&part| _ = self.subclass(part, whole, id));
                let whole = self.left(whole).node;
                self.doubt(whole);
            }
            Axiom::RoleDomain(role, class) => self.domain(role, class, id),
            Axiom::RoleRange(role, class) => self.domain(role.inverse(), class, id),
            Axiom::RoleIs(Characteristic::Reflexive, role) => {
                let role = self.role(role.name());
                let looped = self.self_loop(role);
                self.rule(Rule::Sub(NodeId::TOP, looped), Some(id));
            }
            Axiom::RoleIs(Characteristic::Irreflexive, role) => {
                let looped = self.tested_loop(role);
                self.rule(Rule::Sub(looped, NodeId::BOTTOM), Some(id));
            }
            Axiom::SameIndividual(ref all) => {
                let nodes: Vec<NodeId> = all.iter().map(|&one| self.individual(one)).collect();
                for (&sub, &sup) in nodes.iter().zip(nodes.iter().cycle().skip(1)) {
                    self.rule(Rule::Sub(sub, sup), Some(id));
                }
            }
            Axiom::DifferentIndividuals(ref all) => {
                let nodes: Vec<NodeId> = all.iter().map(|&one| self.individual(one)).collect();
                self.separate(&nodes, NodeId::BOTTOM, id);
            }
            Axiom::ClassAssertion(class, individual) => {
                let individual = self.individual(individual);
                self.imply(individual, class, id);
            }
            Axiom::RoleAssertion(role, subject, object) => self.relate(role, [subject, object], id),
            Axiom::NegativeRoleAssertion(role, subject, object) => {
                let (subject, object) = (self.individual(subject), self.individual(object));
                let related = self.left_some(role, Left::exactly(object)).node;
                self.rule(Rule::And(subject, related, NodeId::BOTTOM), Some(id));
            }
            Axiom::DataAssertion(property, subject, value) => {
                let rule =
                    Rule::Sub(self.individual(subject), self.asserted_value(property, value));
                self.rule(rule, Some(id));
            }
            Axiom::NegativeDataAssertion(property, subject, value) => {
                let (subject, value) =
                    (self.individual(subject), self.tested_value(property, value));
                self.rule(Rule::And(subject, value, NodeId::BOTTOM), Some(id));
            }
            Axiom::DataPropertyDomain(property, class) => {
                let any = self.any_value(property);
                self.imply(any, class, id);
            }
            Axiom::DataPropertyRange(property, range) => self.data_range(property, range, id),
            Axiom::SubDataPropertyOf(sub, sup) => self.sub_data_property(sub, sup, id),
            Axiom::EquivalentDataProperties(ref all) => {
                for (&sub, &sup) in all.iter().zip(all.iter().cycle().skip(1)) {
                    self.sub_data_property(sub, sup, id);
                }
            }
            Axiom::DisjointDataProperties(ref all) => {
                all.iter().for_each(|&one| self.taint_data(one))
            }
            Axiom::FunctionalDataProperty(property) => self.taint_data(property),
            // A key says nothing about what has no value for one of its properties.
            Axiom::HasKey(class, ref roles, ref properties) => {
                let class = self.left(class).node;
                roles.iter().for_each(|role| self.taint(*role));
                properties.iter().for_each(|property| self.taint_data(*property));
                if roles.is_empty() && properties.is_empty() {
                    self.doubt(class);
                }
            }
            Axiom::DatatypeDefinition(..) | Axiom::Rule(_) => self.doubt(NodeId::TOP),
            Axiom::SubRoleOf(..)
            | Axiom::SubChainOf(..)
            | Axiom::EquivalentRoles(_)
            | Axiom::DisjointRoles(_)
            | Axiom::InverseRoles(..)
            | Axiom::RoleIs(..)
            | Axiom::Declaration(..)
            | Axiom::AnnotationAssertion(..)
            | Axiom::SubAnnotationPropertyOf(..)
            | Axiom::AnnotationPropertyDomain(..)
            | Axiom::AnnotationPropertyRange(..) => {}
        }
    }

    /// Adds `sub ⊑ sup`, and says whether the left side is exact.
    fn subclass(&mut self, sub: ConceptId, sup: ConceptId, id: AxiomId) -> bool {
        if self.dag.class_name(sup).is_some() {
            let head = self.class(sup);
            return self.conclude(sub, head, id);
        }
        let left = self.left(sub);
        if left.exact {
            self.imply(left.node, sup, id);
        } else {
            self.doubt(left.node);
        }
        left.exact
    }

    fn equivalent(&mut self, classes: &[ConceptId], id: AxiomId) {
        let is_named = |class: &ConceptId| matches!(self.dag[*class], Concept::Class(_));
        let Some(hub) = classes.iter().copied().find(is_named).or(classes.first().copied()) else {
            return;
        };
        let defines = is_named(&hub) && classes.len() == 2 && !classes.iter().all(is_named);
        for &other in classes.iter().filter(|&&other| other != hub) {
            self.subclass(hub, other, id);
            if self.subclass(other, hub, id) && defines {
                let class = self.class(hub);
                self.out.definitions[class.index()].get_or_insert(id);
            }
        }
    }

    fn domain(&mut self, role: Role, class: ConceptId, id: AxiomId) {
        let named = self.role(role.name());
        let node = if role.is_inverse() {
            self.node(Meaning::Range(named))
        } else {
            self.exists(named, NodeId::TOP)
        };
        self.imply(node, class, id);
    }
}
