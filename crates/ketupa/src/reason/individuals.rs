//! Inferences about individuals.

use std::collections::BTreeSet;

use ketupa_dag::vocabulary::TOP_DATA_PROPERTY;
use ketupa_dag::{
    Axiom, Concept, DataRange, EntityKind, Individual, LiteralId, NameId, Part, Role,
};

use super::{Inference, upwards};
use crate::Undecided;

/// What an individual may have as the value of a property.
#[derive(Clone, Copy)]
enum Value {
    Object(Role, Individual),
    Data(NameId, LiteralId),
}

impl Inference<'_> {
    pub(super) fn class_assertions(&mut self) -> Result<Vec<Axiom>, Undecided> {
        let realization = self.reasoner.realize(self.budget)?;
        let (taxonomy, mut found) = (realization.taxonomy(), Vec::new());
        for (name, direct) in realization.individuals() {
            let groups = upwards(taxonomy, direct, self.options.include_indirect);
            for &class in groups.iter().flat_map(|&group| taxonomy.members(group)) {
                found.push(Axiom::ClassAssertion(self.class(class), Individual::Named(name)));
            }
        }
        Ok(found)
    }

    /// With a fresh class `B` that holds `b`, `r(a, b)` follows exactly if `{a} ⊑ ∃r.B` does.
    pub(super) fn property_assertions(&mut self) -> Result<Vec<Axiom>, Undecided> {
        let individuals: Vec<Individual> =
            self.names(EntityKind::Individual).into_iter().map(Individual::Named).collect();
        let roles = self.roles();
        let (mut subjects, mut helpers) = (Vec::new(), Vec::new());
        let (mut values, mut candidates) = (Vec::new(), Vec::new());
        for &individual in &individuals {
            self.budget.check()?;
            let mark = self.reasoner.fresh_class();
            helpers.push(Axiom::ClassAssertion(mark, individual));
            subjects.push(self.concept(Concept::OneOf([individual].into())));
            for &role in &roles {
                values.push(Value::Object(role, individual));
                candidates.push(self.concept(Concept::Some(role, mark)));
            }
        }
        for (property, literal) in self.possible_data_values()? {
            values.push(Value::Data(property, literal));
            candidates.push(self.concept(Concept::DataHasValue(property, literal)));
        }
        let mut found = Vec::new();
        for (subject, held) in
            individuals.into_iter().zip(self.subsuming(&subjects, &candidates, helpers)?)
        {
            found.extend(held.into_iter().map(|at| match values[at] {
                Value::Object(role, object) => Axiom::RoleAssertion(role, subject, object),
                Value::Data(property, literal) => Axiom::DataAssertion(property, subject, literal),
            }));
        }
        Ok(found)
    }

    /// Each literal that the ontology gives to a data property, with that property and those above it.
    fn possible_data_values(&mut self) -> Result<BTreeSet<(NameId, LiteralId)>, Undecided> {
        let (dag, mut parts, mut stated) = (self.reasoner.ontology.dag(), Vec::new(), Vec::new());
        let listed = |property: NameId, range: &DataRange| match range {
            DataRange::OneOf(all) => all.iter().map(|&literal| (property, literal)).collect(),
            _ => Vec::new(),
        };
        for (_, axiom) in self.reasoner.axioms() {
            axiom.parts(&mut parts);
            match *axiom {
                Axiom::DataAssertion(property, _, literal) => stated.push((property, literal)),
                Axiom::DataPropertyRange(d, range) => stated.extend(listed(d, &dag[range])),
                _ => {}
            }
        }
        dag.walk(parts, |part| {
            let Part::Concept(concept) = part else { return };
            match dag[concept] {
                Concept::DataHasValue(property, literal) => stated.push((property, literal)),
                Concept::DataSome(d, range)
                | Concept::DataAll(d, range)
                | Concept::DataCardinality(_, _, d, range) => stated.extend(listed(d, &dag[range])),
                _ => {}
            }
        });
        let mut possible = BTreeSet::new();
        if stated.is_empty() {
            return Ok(possible);
        }
        let hierarchy = self.reasoner.classify_data_properties(self.budget)?;
        for (property, literal) in stated {
            let groups = upwards(&hierarchy, hierarchy.group(property).as_slice(), true);
            let above = groups.into_iter().flat_map(|group| hierarchy.members(group));
            possible.extend(above.filter(|&&it| it != TOP_DATA_PROPERTY).map(|&it| (it, literal)));
        }
        Ok(possible)
    }
}
