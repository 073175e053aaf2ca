//! What each kind of axiom contributes to the normal form.

use ketupa_dag::{Axiom, AxiomId, Characteristic, ConceptId, Individual, NameId, Role, Var};

use super::builder::Builder;
use super::definitions::ANY_VALUE;
use super::expression::{Expression, Node};
use super::{Assertion, DataFiller, DataSet, Key, NormalForm};

/// More disjoint classes than this are kept apart by a tree of atoms instead of pair by pair.
const MAX_PAIRWISE: usize = 12;

impl Builder {
    fn has_neighbour(&mut self, role: Role, filler: Expression) -> Expression {
        let input = self.input();
        input.expressions.some(input.rbox.role(role), filler)
    }

    pub(super) fn axiom(&mut self, id: AxiomId, axiom: &Axiom) {
        let input = &mut self.absorber.input;
        let value = |literal| DataFiller::In(DataSet::Value(literal));
        match *axiom {
            Axiom::SubClassOf(sub, sup) => {
                let (sub, sup) = (input.get(sub), input.get(sup));
                self.include(sub, sup, id);
            }
            Axiom::EquivalentClasses(ref all) => {
                let mut all = input.get_all(all);
                all.sort_by_key(|&member| !matches!(input.expressions[member], Node::Class(_)));
                all.iter().skip(1).for_each(|&other| self.equate(all[0], other, id));
            }
            Axiom::DisjointClasses(ref all) => {
                let all = input.get_all(all);
                self.separate(&all, id);
            }
            Axiom::DisjointUnion(whole, ref parts) => {
                let (whole, parts) = (input.get(whole), input.get_all(parts));
                let union = input.expressions.or(parts.iter().copied());
                self.equate(whole, union, id);
                self.separate(&parts, id);
            }
            Axiom::RoleDomain(role, class) | Axiom::RoleRange(role, class) => {
                let class = input.get(class);
                let role =
                    if matches!(axiom, Axiom::RoleRange(..)) { role.inverse() } else { role };
                let sources = self.has_neighbour(role, Expression::TOP);
                self.include(sources, class, id);
            }
            Axiom::RoleIs(characteristic, role) => self.characterize(characteristic, role, id),
            Axiom::DataPropertyDomain(property, class) => {
                let (sources, class) = (input.data(1, property, ANY_VALUE), input.get(class));
                self.include(sources, class, id);
            }
            Axiom::DataPropertyRange(property, range) => {
                let stray = input.data(1, property, DataFiller::Outside(DataSet::Range(range)));
                self.absorber.require(&[], &[stray], Some(id));
            }
            Axiom::FunctionalDataProperty(property) => {
                let several = input.data(2, property, ANY_VALUE);
                self.absorber.require(&[], &[several], Some(id));
            }
            Axiom::HasKey(class, ref roles, ref properties) => {
                self.key(class, roles, properties, id)
            }
            Axiom::SameIndividual(ref all) => {
                for pair in all.windows(2) {
                    let same =
                        Assertion::Same(input.individual(pair[0]), input.individual(pair[1]));
                    self.assertions.push((same, id));
                }
            }
            Axiom::DifferentIndividuals(ref all) => {
                let all = all.iter().map(|&individual| input.individual(individual)).collect();
                self.assertions.push((Assertion::Different(all), id));
            }
            Axiom::ClassAssertion(class, subject) => {
                let class = input.get(class);
                self.assert(subject, class, id);
            }
            Axiom::RoleAssertion(role, from, to) => {
                let (from, to) = (input.individual(from), input.individual(to));
                self.assertions.push((Assertion::Edge(input.rbox.role(role), from, to), id));
            }
            Axiom::NegativeRoleAssertion(role, subject, object) => {
                let object = input.nominal(object);
                let related = self.has_neighbour(role, object);
                self.assert(subject, !related, id);
            }
            Axiom::DataAssertion(property, subject, literal) => {
                let has_value = input.data(1, property, value(literal));
                self.assert(subject, has_value, id);
            }
            Axiom::NegativeDataAssertion(property, subject, literal) => {
                let has_value = input.data(1, property, value(literal));
                self.assert(subject, !has_value, id);
            }
            // The role box holds these.
            Axiom::SubRoleOf(..)
            | Axiom::SubChainOf(..)
            | Axiom::EquivalentRoles(_)
            | Axiom::DisjointRoles(_)
            | Axiom::InverseRoles(..)
            | Axiom::SubDataPropertyOf(..)
            | Axiom::EquivalentDataProperties(_)
            | Axiom::DisjointDataProperties(_) => {}
            // Data ranges stay as written, so their reader takes this.
            Axiom::DatatypeDefinition(..) => {}
            // Refused before normalisation.
            Axiom::Rule(_) => {}
            Axiom::Declaration(..)
            | Axiom::AnnotationAssertion(..)
            | Axiom::SubAnnotationPropertyOf(..)
            | Axiom::AnnotationPropertyDomain(..)
            | Axiom::AnnotationPropertyRange(..) => {}
        }
    }

    fn include(&mut self, sub: Expression, sup: Expression, id: AxiomId) {
        let absorber = &mut self.absorber;
        let cases = absorber.input.expressions.conjuncts(&[!sub], |_| None);
        let goals = absorber.input.expressions.conjuncts(&[sup], |_| None);
        // Splitting both sides would multiply them, unless the left one has an atom of its own.
        let cases = if goals.len() > 1 && absorber.is_horn(sub) { vec![!sub] } else { cases };
        for case in cases.into_iter().map(|complement| !complement) {
            for &goal in &goals {
                let conditions = match absorber.input.expressions[goal] {
                    // ⊤ ⊑ ∀r.C is a range, which only the targets of r need to know about.
                    Node::AtLeast(1, role, stray)
                        if case == Expression::TOP && !goal.is_positive() =>
                    {
                        [absorber.input.expressions.some(role.inverse(), case), stray]
                    }
                    _ => [case, !goal],
                };
                absorber.require(&[], &conditions, Some(id));
            }
        }
    }

    fn equate(&mut self, first: Expression, second: Expression, id: AxiomId) {
        let absorber = &mut self.absorber;
        for (class, definition) in [(first, second), (second, first)] {
            if absorber.horn.definition(class) == Some(definition) {
                let atom = absorber.implying(class);
                for goal in absorber.input.expressions.conjuncts(&[definition], |_| None) {
                    absorber.require(&[!atom], &[!goal], Some(id));
                }
                absorber.require(
                    &[NormalForm::CLASSIFIED.negative(), atom],
                    &[definition],
                    Some(id),
                );
                self.has_unfolded_definitions = true;
                return;
            }
        }
        self.include(first, second, id);
        self.include(second, first, id);
    }

    fn separate(&mut self, classes: &[Expression], id: AxiomId) {
        let absorber = &mut self.absorber;
        if classes.len() <= MAX_PAIRWISE {
            for (at, &class) in classes.iter().enumerate() {
                classes[..at]
                    .iter()
                    .for_each(|&other| absorber.require(&[], &[other, class], Some(id)));
            }
            return;
        }
        let mut level: Vec<Var> = classes.iter().map(|&class| absorber.covering(class)).collect();
        while level.len() > 1 {
            let join = |pair: &[Var]| {
                let &[left, right] = pair else { return pair[0] };
                let either = absorber.atom();
                absorber.clause(&[left.negative(), right.negative()], Some(id));
                absorber.clause(&[left.negative(), either.positive()], None);
                absorber.clause(&[right.negative(), either.positive()], None);
                either
            };
            level = level.chunks(2).map(join).collect();
        }
    }

    fn characterize(&mut self, characteristic: Characteristic, role: Role, id: AxiomId) {
        let input = self.input();
        let role = input.rbox.role(role);
        let all = &mut input.expressions;
        let forbidden = match characteristic {
            Characteristic::Functional => all.at_least(2, role, Expression::TOP),
            Characteristic::InverseFunctional => all.at_least(2, role.inverse(), Expression::TOP),
            Characteristic::Reflexive => !all.node(Node::Loop(role.forwards())),
            Characteristic::Irreflexive => all.node(Node::Loop(role.forwards())),
            Characteristic::Symmetric | Characteristic::Asymmetric | Characteristic::Transitive => {
                return;
            }
        };
        self.absorber.require(&[], &[forbidden], Some(id));
    }

    fn assert(&mut self, subject: Individual, class: Expression, id: AxiomId) {
        let subject = self.input().individual(subject);
        let literal = self.absorber.implying(class);
        self.assertions.push((Assertion::Holds(subject, literal), id));
    }

    fn key(&mut self, class: ConceptId, roles: &[Role], properties: &[NameId], axiom: AxiomId) {
        let input = self.input();
        let class = input.get(class);
        let properties = properties.iter().map(|&name| input.rbox.property(name)).collect();
        let named =
            input.individuals.iter().flatten().filter(|i| matches!(i, Individual::Named(_)));
        let named: Vec<Individual> = named.copied().collect();
        let mut leads_to = |role, individual| {
            let target = self.input().nominal(individual);
            let related = self.has_neighbour(role, target);
            self.absorber.implied_by(related)
        };
        let roles =
            roles.iter().map(|&r| named.iter().map(|&i| leads_to(r, i)).collect()).collect();
        self.keys.push(Key { class: self.absorber.covering(class), roles, properties, axiom });
    }
}
