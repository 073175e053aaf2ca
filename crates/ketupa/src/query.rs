//! Reduces each kind of axiom to subsumptions between class expressions.

use ketupa_dag::{
    Axiom, AxiomId, Bound, Characteristic, Concept, ConceptId, DataRange, DataRangeId, Individual,
    NameId, Role,
};

use crate::{Reasoner, Undecided};

/// An axiom whose entailment is in question.
#[derive(Clone, Debug)]
pub struct Query {
    axiom: Axiom,
    /// The axiom follows exactly if each of these subsumptions does, given the helpers.
    pub(crate) subsumptions: Vec<(ConceptId, ConceptId)>,
    /// Axioms about fresh names.
    pub(crate) helpers: Vec<(AxiomId, Axiom)>,
}

impl Query {
    /// The query whether one class is below another. ⊤ below ⊥ asks for an inconsistency.
    pub fn subclass(sub: ConceptId, sup: ConceptId) -> Self {
        Self {
            axiom: Axiom::SubClassOf(sub, sup),
            subsumptions: vec![(sub, sup)],
            helpers: Vec::new(),
        }
    }

    /// The axiom in question.
    pub fn axiom(&self) -> &Axiom {
        &self.axiom
    }
}

impl Reasoner {
    /// The query whether an axiom follows. Declarations and annotations always do.
    pub fn query(&mut self, axiom: Axiom) -> Result<Query, Undecided> {
        let query = Query { axiom: axiom.clone(), subsumptions: Vec::new(), helpers: Vec::new() };
        let mut reduction = Reduction { reasoner: self, query };
        reduction.axiom(&axiom)?;
        Ok(reduction.query)
    }

    /// Queries that all hold exactly if the axioms follow together.
    pub fn queries(&mut self, axioms: Vec<Axiom>) -> Result<Vec<Query>, Undecided> {
        axioms.into_iter().map(|axiom| self.query(axiom)).collect()
    }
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
                let mark = self.fresh_class();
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
            Axiom::HasKey(..) | Axiom::Rule(_) => {
                let kind = axiom.keyword();
                return Err(Undecided::unsupported(format!(
                    "the entailment of {kind} is not supported"
                )));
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
        let mark = self.fresh_class();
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
                let mark = self.fresh_class();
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
        let id = AxiomId::new(self.serial());
        self.query.helpers.push((id, axiom));
    }

    fn make(&mut self, concept: Concept) -> ConceptId {
        self.reasoner.ontology.dag_mut().concept(concept)
    }

    fn serial(&mut self) -> usize {
        self.reasoner.serials.next().expect("fewer than 2^32 fresh names")
    }

    /// A name that nothing else has. It holds a space, which no IRI does.
    fn fresh(&mut self) -> NameId {
        loop {
            let name = format!("fresh {}", self.serial());
            let dag = self.reasoner.ontology.dag_mut();
            if dag.find_name(&name).is_none() {
                return dag.name(&name);
            }
        }
    }

    fn fresh_class(&mut self) -> ConceptId {
        let name = self.fresh();
        self.make(Concept::Class(name))
    }

    fn fresh_individual(&mut self) -> Individual {
        Individual::Anonymous(self.fresh())
    }
}
