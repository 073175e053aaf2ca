//! Expressions on the right of an axiom, which rules take apart.

use hashbrown::HashSet;
use ketupa_dag::{AxiomId, Bound, Concept, ConceptId, Individual, Part, Role};

use super::builder::Normalizer;
use super::negative::Left;
use super::rules::{Meaning, NodeId, Rule};

impl Normalizer<'_> {
    /// Adds `node ⊑ concept`.
    pub(super) fn imply(&mut self, node: NodeId, concept: ConceptId, axiom: AxiomId) {
        self.rights.push((node, concept, Some(axiom)));
        self.take_rights_apart();
    }

    /// A node that implies an expression and nothing more. Its rules come with the next
    /// [`take_rights_apart`](Self::take_rights_apart).
    pub(super) fn right_name(&mut self, concept: ConceptId) -> NodeId {
        match &self.dag[concept] {
            Concept::Top | Concept::Bottom | Concept::Class(_) => self.class(concept),
            Concept::OneOf(members) if members.len() == 1 => self.individual(members[0]),
            _ => self.define(Meaning::Positive(concept), |this, node| {
                this.rights.push((node, concept, None));
            }),
        }
    }

    pub(super) fn take_rights_apart(&mut self) {
        // Intersections may share intersections, and must not be unfolded into a tree.
        let mut nested = HashSet::new();
        let dag = self.dag;
        while let Some((node, concept, axiom)) = self.rights.pop() {
            let Concept::And(operands) = &dag[concept] else {
                self.take_apart(node, concept, axiom);
                continue;
            };
            for &operand in operands.iter().rev() {
                if !matches!(dag[operand], Concept::And(_)) || nested.insert((node, operand)) {
                    self.rights.push((node, operand, axiom));
                }
            }
        }
    }

    fn take_apart(&mut self, node: NodeId, concept: ConceptId, axiom: Option<AxiomId>) {
        let dag = self.dag;
        let implies = |this: &mut Self, sup: NodeId| this.rule(Rule::Sub(node, sup), axiom);
        match dag[concept] {
            Concept::Top | Concept::Bottom | Concept::Class(_) => {
                let class = self.class(concept);
                implies(self, class);
            }
            Concept::And(_) => self.rights.push((node, concept, axiom)),
            Concept::Or(ref operands) => match operands[..] {
                [] => implies(self, NodeId::BOTTOM),
                [operand] => self.rights.push((node, operand, axiom)),
                _ => {
                    self.opaque.push(Part::Concept(concept));
                    self.doubt(node);
                }
            },
            Concept::Not(operand) => {
                let left = self.left(operand);
                let head = if left.exact { NodeId::BOTTOM } else { NodeId::DOUBT };
                self.rule(Rule::And(node, left.node, head), axiom);
            }
            Concept::OneOf(ref members) => {
                if let [member] = members[..] {
                    let individual = self.individual(member);
                    implies(self, individual);
                }
                // What holds of the node would hold of the individual, once the node has a member.
                self.doubt(node);
            }
            Concept::Some(role, filler) => {
                let filler = self.right_name(filler);
                self.link(node, role, filler, axiom);
            }
            Concept::HasValue(role, value) => {
                let filler = self.individual(value);
                self.link(node, role, filler, axiom);
            }
            Concept::HasSelf(role) => {
                let role = self.role(role.name());
                let looped = self.self_loop(role);
                implies(self, looped);
            }
            Concept::All(role, filler) => {
                self.opaque.push(Part::Concept(filler));
                self.doubt_with_successor(node, role, ConceptId::TOP);
            }
            Concept::Cardinality(bound, count, role, filler) => {
                if bound != Bound::Min {
                    self.doubt_with_successor(node, role, filler);
                }
                if bound != Bound::Max && count > 0 {
                    let filler = self.right_name(filler);
                    self.link(node, role, filler, axiom);
                    if count > 1 {
                        self.doubt(node);
                    }
                }
            }
            Concept::DataHasValue(property, value) => {
                let value = self.asserted_value(property, value);
                implies(self, value);
            }
            Concept::DataSome(property, range) => {
                let some = [self.tested_range(concept, property, range), self.any_value(property)];
                some.into_iter().for_each(|sup| implies(self, sup));
                self.doubt(node);
            }
            Concept::DataCardinality(Bound::Min, 0, ..) => {}
            Concept::DataCardinality(Bound::Min | Bound::Exact, 1.., property, _) => {
                let any = self.any_value(property);
                implies(self, any);
                self.doubt(node);
            }
            Concept::DataAll(property, _) | Concept::DataCardinality(_, _, property, _) => {
                let any = self.any_value(property);
                self.rule(Rule::And(node, any, NodeId::DOUBT), None);
            }
        }
    }

    /// An upper limit on successors holds as long as there are none.
    fn doubt_with_successor(&mut self, node: NodeId, role: Role, filler: ConceptId) {
        let filler = self.left(filler);
        let Left { node: successor, .. } = self.left_some(role, filler);
        self.rule(Rule::And(node, successor, NodeId::DOUBT), None);
    }

    /// Adds `node ⊑ ∃role.filler`. Where ranges bear on the role, the link leads to a node of its own.
    fn link(&mut self, node: NodeId, role: Role, filler: NodeId, axiom: Option<AxiomId>) {
        let (is_inverse, role) = (role.is_inverse(), self.role(role.name()));
        if is_inverse {
            return self.doubt(node);
        }
        let ranged = self.ranged[role.index()];
        let mut target = filler;
        if ranged.directly || ranged.through_chain {
            target = self.define(Meaning::Successor(role, filler), |this, successor| {
                this.rule(Rule::Sub(successor, filler), None);
                if ranged.directly {
                    let range = this.node(Meaning::Range(role));
                    this.rule(Rule::Sub(successor, range), None);
                }
                if matches!(this.out.meaning(filler), Meaning::Individual(_)) {
                    this.doubt(successor);
                }
            });
        }
        self.rule(Rule::Link(node, role, target), axiom);
    }

    /// Adds `role(subject, object)`. The subject exists, so the object is in the range for certain.
    pub(super) fn relate(&mut self, role: Role, pair: [Individual; 2], axiom: AxiomId) {
        let [subject, object] = pair.map(|individual| self.individual(individual));
        let (subject, object) =
            if role.is_inverse() { (object, subject) } else { (subject, object) };
        let role = self.role(role.name());
        self.rule(Rule::Link(subject, role, object), Some(axiom));
        let ranged = self.ranged[role.index()];
        if ranged.directly {
            let range = self.node(Meaning::Range(role));
            self.rule(Rule::Sub(object, range), Some(axiom));
        }
        if ranged.through_chain {
            self.doubt(object);
        }
    }
}
