//! From the shared DAG to densely numbered roles, individuals and expressions.

use hashbrown::HashMap;
use ketupa_dag::{
    Axiom, AxiomId, Bound, Concept, ConceptId, Dag, EntityKind, Individual, NameId, Part,
    vocabulary,
};

use super::expression::{Expression, Expressions, Node};
use super::roles::RoleBox;
use super::{DataFiller, DataSet, IndividualId};

/// All that some axioms and queries mention.
pub(super) struct Input {
    pub(super) rbox: RoleBox,
    pub(super) expressions: Expressions,
    /// In ascending order, so operands first.
    pub(super) concepts: Vec<ConceptId>,
    translations: HashMap<ConceptId, Expression>,
    pub(super) individuals: Vec<Option<Individual>>,
    individual_ids: HashMap<Individual, IndividualId>,
}

impl Input {
    pub(super) fn new(dag: &Dag, axioms: &[(AxiomId, &Axiom)], queries: &[ConceptId]) -> Self {
        let mut input = Self {
            rbox: RoleBox::default(),
            expressions: Expressions::new(),
            concepts: Vec::new(),
            translations: HashMap::new(),
            individuals: Vec::new(),
            individual_ids: HashMap::new(),
        };
        let mut parts: Vec<Part> = queries.iter().copied().map(Part::Concept).collect();
        parts.extend([ConceptId::TOP, ConceptId::BOTTOM].map(Part::Concept));
        for &(id, axiom) in axioms {
            input.rbox.read(id, axiom);
            match *axiom {
                Axiom::Declaration(EntityKind::Class, name) => {
                    parts.extend(dag.find_class(name).map(Part::Concept));
                }
                Axiom::Declaration(EntityKind::Individual, name) => {
                    parts.push(Part::Individual(Individual::Named(name)));
                }
                // Published files often say this, and it is no reason to pay for the top role.
                Axiom::SubRoleOf(_, sup) if sup.name() == vocabulary::TOP_ROLE => {}
                _ if axiom.is_logical() => axiom.parts(&mut parts),
                _ => {}
            }
        }
        parts.reverse();
        input.collect(dag, parts);
        input.rbox.close();
        input.concepts.sort_unstable();
        for at in 0..input.concepts.len() {
            let concept = input.concepts[at];
            let expression = input.translate(concept, &dag[concept]);
            input.translations.insert(concept, expression);
        }
        input
    }

    fn collect(&mut self, dag: &Dag, mut parts: Vec<Part>) {
        while let Some(part) = parts.pop() {
            match part {
                Part::Concept(concept) => {
                    if self.translations.insert(concept, Expression::TOP).is_none() {
                        self.concepts.push(concept);
                        dag.parts(part, &mut parts);
                    }
                }
                Part::Role(role) => _ = self.rbox.role(role),
                Part::Entity(EntityKind::DataProperty, name) => _ = self.rbox.property(name),
                Part::Individual(individual) => _ = self.individual(individual),
                Part::DataRange(_) | Part::Literal(_) | Part::Entity(..) => {}
            }
        }
    }

    pub(super) fn individual(&mut self, individual: Individual) -> IndividualId {
        *self.individual_ids.entry(individual).or_insert_with(|| {
            self.individuals.push(Some(individual));
            IndividualId::new(self.individuals.len() - 1)
        })
    }

    pub(super) fn nominal(&mut self, individual: Individual) -> Expression {
        let id = self.individual(individual);
        self.expressions.node(Node::Nominal(id))
    }

    pub(super) fn get(&self, concept: ConceptId) -> Expression {
        self.translations[&concept]
    }

    pub(super) fn get_all(&self, concepts: &[ConceptId]) -> Vec<Expression> {
        concepts.iter().map(|&concept| self.get(concept)).collect()
    }

    pub(super) fn data(&mut self, count: u64, property: NameId, filler: DataFiller) -> Expression {
        let property = self.rbox.property(property);
        self.expressions.data_at_least(count, property, filler)
    }

    fn bounded(
        &mut self,
        bound: Bound,
        count: u64,
        mut at_least: impl FnMut(&mut Self, u64) -> Expression,
    ) -> Expression {
        let lower = (bound != Bound::Max).then(|| at_least(self, count));
        let upper = (bound != Bound::Min).then(|| !at_least(self, count.saturating_add(1)));
        self.expressions.and(lower.into_iter().chain(upper))
    }

    fn translate(&mut self, id: ConceptId, concept: &Concept) -> Expression {
        let operands = self.get_all(concept.operands());
        let inside = |range| DataFiller::In(DataSet::Range(range));
        match *concept {
            Concept::Top => Expression::TOP,
            Concept::Bottom => Expression::BOTTOM,
            Concept::Class(_) => self.expressions.node(Node::Class(id)),
            Concept::Not(_) => !operands[0],
            Concept::And(_) => self.expressions.and(operands),
            Concept::Or(_) => self.expressions.or(operands),
            Concept::OneOf(ref members) => {
                let members: Vec<_> = members.iter().map(|&member| self.nominal(member)).collect();
                self.expressions.or(members)
            }
            Concept::Some(role, _) => self.expressions.some(self.rbox.role(role), operands[0]),
            Concept::All(role, _) => !self.expressions.some(self.rbox.role(role), !operands[0]),
            Concept::HasValue(role, value) => {
                let value = self.nominal(value);
                self.expressions.some(self.rbox.role(role), value)
            }
            Concept::HasSelf(role) if role.name() == vocabulary::TOP_ROLE => Expression::TOP,
            Concept::HasSelf(role) => {
                self.expressions.node(Node::Loop(self.rbox.role(role).forwards()))
            }
            Concept::Cardinality(bound, count, role, _) => {
                self.bounded(bound, count, |input, n| {
                    input.expressions.at_least(n, input.rbox.role(role), operands[0])
                })
            }
            Concept::DataSome(property, range) => self.data(1, property, inside(range)),
            Concept::DataAll(property, range) => {
                !self.data(1, property, DataFiller::Outside(DataSet::Range(range)))
            }
            Concept::DataHasValue(property, value) => {
                self.data(1, property, DataFiller::In(DataSet::Value(value)))
            }
            Concept::DataCardinality(bound, count, property, range) => {
                self.bounded(bound, count, |input, n| input.data(n, property, inside(range)))
            }
        }
    }
}
