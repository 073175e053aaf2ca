//! Reduces each kind of axiom to subsumptions between class expressions.

use ketupa_dag::vocabulary::TOP_ROLE;
use ketupa_dag::{
    Axiom, Bound, Characteristic, Concept, ConceptId, DataRange, DataRangeId, Individual, Literal,
    NameId, Role,
};

use super::Query;
use crate::{Reasoner, Undecided};

pub(super) fn reduce(reasoner: &mut Reasoner, axiom: Axiom) -> Result<Query, Undecided> {
    let mut reduction = Reduction { reasoner, query: Query::trivial(axiom.clone()) };
    reduction.axiom(&axiom)?;
    Ok(reduction.query)
}

struct Reduction<'a> {
    reasoner: &'a mut Reasoner,
    query: Query,
}

/// Each member with the next, and the last with the first.
fn ring<T: Copy>(all: &[T]) -> impl Iterator<Item = (T, T)> {
    all.iter().copied().zip(all.iter().copied().cycle().skip(1))
}

fn pairs<T: Copy>(all: &[T]) -> impl Iterator<Item = (T, T)> {
    all.iter()
        .enumerate()
        .flat_map(|(at, &first)| all[at + 1..].iter().map(move |&second| (first, second)))
}

impl Reduction<'_> {
    fn axiom(&mut self, axiom: &Axiom) -> Result<(), Undecided> {
        match *axiom {
            Axiom::SubClassOf(sub, sup) => self.below(sub, sup),
            Axiom::EquivalentClasses(ref all) => {
                ring(all).for_each(|(sub, sup)| self.below(sub, sup))
            }
            Axiom::DisjointClasses(ref all) => pairs(all).for_each(|(a, b)| self.apart(a, b)),
            Axiom::DisjointUnion(whole, ref parts) => {
                let union = self.make(Concept::Or(parts.clone()));
                self.below(whole, union);
                parts.iter().for_each(|&part| self.below(part, whole));
                pairs(parts).for_each(|(a, b)| self.apart(a, b));
            }
            Axiom::SubRoleOf(sub, sup) => self.chain(&[sub], sup),
            Axiom::SubChainOf(ref chain, sup) => self.chain(chain, sup),
            Axiom::EquivalentRoles(ref all) => {
                ring(all).for_each(|(sub, sup)| self.chain(&[sub], sup))
            }
            Axiom::InverseRoles(first, second) => {
                ring(&[first, second.inverse()]).for_each(|(sub, sup)| self.chain(&[sub], sup));
            }
            Axiom::DisjointRoles(ref all) => {
                let end = self.fresh_individual();
                pairs(all).for_each(|(r, s)| {
                    self.never(Concept::HasValue(r, end), Concept::HasValue(s, end))
                });
            }
            Axiom::RoleDomain(role, class) => {
                self.implies(Concept::Some(role, ConceptId::TOP), class)
            }
            Axiom::RoleRange(role, class) => {
                let mark = self.reasoner.fresh_class();
                let both = self.make(Concept::And([mark, class].into()));
                let sup = self.make(Concept::Some(role, both));
                self.implies(Concept::Some(role, mark), sup);
            }
            Axiom::RoleIs(characteristic, role) => self.characteristic(characteristic, role),
            Axiom::SameIndividual(ref all) => {
                ring(all).for_each(|(a, b)| self.member(a, Concept::OneOf([b].into())));
            }
            Axiom::DifferentIndividuals(ref all) => {
                pairs(all).for_each(|(a, b)| self.non_member(a, Concept::OneOf([b].into())));
            }
            Axiom::ClassAssertion(class, a) => self.implies(Concept::OneOf([a].into()), class),
            Axiom::RoleAssertion(role, a, b) if role.is_inverse() => {
                self.member(b, Concept::HasValue(role.inverse(), a));
            }
            Axiom::RoleAssertion(role, a, b) => self.member(a, Concept::HasValue(role, b)),
            Axiom::NegativeRoleAssertion(role, a, b) => {
                self.non_member(a, Concept::HasValue(role, b))
            }
            Axiom::DataAssertion(d, a, value) => self.member(a, Concept::DataHasValue(d, value)),
            Axiom::NegativeDataAssertion(d, a, value) => {
                self.non_member(a, Concept::DataHasValue(d, value))
            }
            Axiom::SubDataPropertyOf(sub, sup) => self.sub_data_property(sub, sup),
            Axiom::EquivalentDataProperties(ref all) => {
                ring(all).for_each(|(sub, sup)| self.sub_data_property(sub, sup));
            }
            Axiom::DisjointDataProperties(ref all) => pairs(all).for_each(|(first, second)| {
                let both = self.empty_data_property(first);
                self.helper(Axiom::SubDataPropertyOf(both, second));
            }),
            Axiom::DataPropertyDomain(d, class) => {
                self.implies(Concept::DataSome(d, DataRangeId::TOP), class)
            }
            Axiom::DataPropertyRange(d, range) => self.no_value(d, DataRange::Not(range)),
            Axiom::FunctionalDataProperty(d) => {
                let several = Concept::DataCardinality(Bound::Min, 2, d, DataRangeId::TOP);
                self.implies(several, ConceptId::BOTTOM);
            }
            Axiom::DatatypeDefinition(name, range) => {
                let dag = self.reasoner.ontology.dag_mut();
                let named = dag.data_range(DataRange::Datatype(name));
                for (inside, outside) in ring(&[named, range]) {
                    let outside =
                        self.reasoner.ontology.dag_mut().data_range(DataRange::Not(outside));
                    let property = self.fresh();
                    self.no_value(property, DataRange::And([inside, outside].into()));
                }
            }
            Axiom::HasKey(class, ref roles, ref properties) => self.key(class, roles, properties),
            Axiom::Rule(_) => {
                return Err(Undecided::unsupported("the entailment of rules is not supported"));
            }
            Axiom::Declaration(..)
            | Axiom::AnnotationAssertion(..)
            | Axiom::SubAnnotationPropertyOf(..)
            | Axiom::AnnotationPropertyDomain(..)
            | Axiom::AnnotationPropertyRange(..) => {}
        }
        Ok(())
    }

    /// A fresh class can pick out the end of any one path, so `∃chain.F ⊑ ∃sup.F` says it all.
    fn chain(&mut self, chain: &[Role], sup: Role) {
        let mark = self.reasoner.fresh_class();
        let path =
            chain.iter().rev().fold(mark, |rest, &role| self.make(Concept::Some(role, rest)));
        let step = self.make(Concept::Some(sup, mark));
        self.below(path, step);
    }

    /// These avoid `Self` and cardinalities, which only simple roles may have.
    fn characteristic(&mut self, characteristic: Characteristic, role: Role) {
        match characteristic {
            Characteristic::InverseFunctional => {
                self.characteristic(Characteristic::Functional, role.inverse())
            }
            Characteristic::Functional => {
                let mark = self.reasoner.fresh_class();
                let other = self.make(Concept::Not(mark));
                self.never(Concept::Some(role, mark), Concept::Some(role, other));
            }
            Characteristic::Reflexive => self.chain(&[], role),
            Characteristic::Symmetric => self.chain(&[role], role.inverse()),
            Characteristic::Transitive => self.chain(&[role, role], role),
            Characteristic::Irreflexive => {
                let start = self.fresh_individual();
                self.non_member(start, Concept::HasValue(role, start));
            }
            Characteristic::Asymmetric => {
                let start = self.fresh_individual();
                let back = self.make(Concept::HasValue(role, start));
                self.non_member(start, Concept::Some(role, back));
            }
        }
    }

    /// No two named members of the class may share values for all the properties. "The same data
    /// value" has no class expression, so one sample value stands for all. That is enough to refute
    /// a key, and to confirm one that only adds properties to a stated key.
    fn key(&mut self, class: ConceptId, roles: &[Role], properties: &[NameId]) {
        let is_weaker = |axiom: &Axiom| {
            matches!(axiom, Axiom::HasKey(own, own_roles, own_properties)
                if (*own == class || *own == ConceptId::TOP)
                    && own_roles.iter().all(|role| roles.contains(role))
                    && own_properties.iter().all(|property| properties.contains(property)))
        };
        self.query.is_partial =
            !properties.is_empty() && !self.reasoner.axioms().any(|entry| is_weaker(entry.1));
        let mut shared = vec![class];
        for &role in roles {
            let value = Individual::Named(self.fresh());
            shared.push(self.make(Concept::HasValue(role, value)));
        }
        let sample = self.reasoner.ontology.dag_mut().literal(Literal::string("any value"));
        shared.extend(
            properties.iter().map(|&property| self.make(Concept::DataHasValue(property, sample))),
        );
        let [first, second] =
            [(); 2].map(|()| Concept::OneOf([Individual::Named(self.fresh())].into()));
        let [first, second] = [first, second].map(|nominal| self.make(nominal));
        let other = self.make(Concept::And([&shared[..], &[second]].concat().into()));
        shared.extend([first, self.make(Concept::Some(Role::named(TOP_ROLE), other))]);
        self.implies(Concept::And(shared.into()), second);
    }

    fn sub_data_property(&mut self, sub: NameId, sup: NameId) {
        let outside = self.empty_data_property(sub);
        self.helper(Axiom::DisjointDataProperties([outside, sup].into()));
    }

    /// A fresh sub-property, which has to be empty.
    fn empty_data_property(&mut self, sup: NameId) -> NameId {
        let property = self.fresh();
        self.helper(Axiom::SubDataPropertyOf(property, sup));
        self.implies(Concept::DataSome(property, DataRangeId::TOP), ConceptId::BOTTOM);
        property
    }

    fn no_value(&mut self, property: NameId, range: DataRange) {
        let range = self.reasoner.ontology.dag_mut().data_range(range);
        self.implies(Concept::DataSome(property, range), ConceptId::BOTTOM);
    }

    fn below(&mut self, sub: ConceptId, sup: ConceptId) {
        self.query.subsumptions.push((sub, sup));
    }

    fn implies(&mut self, sub: Concept, sup: ConceptId) {
        let sub = self.make(sub);
        self.below(sub, sup);
    }

    fn apart(&mut self, first: ConceptId, second: ConceptId) {
        self.implies(Concept::And([first, second].into()), ConceptId::BOTTOM);
    }

    fn never(&mut self, first: Concept, second: Concept) {
        let (first, second) = (self.make(first), self.make(second));
        self.apart(first, second);
    }

    fn member(&mut self, individual: Individual, class: Concept) {
        let class = self.make(class);
        self.implies(Concept::OneOf([individual].into()), class);
    }

    fn non_member(&mut self, individual: Individual, class: Concept) {
        self.never(Concept::OneOf([individual].into()), class);
    }

    fn helper(&mut self, axiom: Axiom) {
        let id = self.reasoner.fresh_axiom_id();
        self.query.helpers.push((id, axiom));
    }

    fn make(&mut self, concept: Concept) -> ConceptId {
        self.reasoner.ontology.dag_mut().concept(concept)
    }

    fn fresh(&mut self) -> NameId {
        self.reasoner.fresh_name()
    }

    fn fresh_individual(&mut self) -> Individual {
        Individual::Anonymous(self.fresh())
    }
}
