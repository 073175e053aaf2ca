//! The rules for data values.

use ketupa_dag::Axiom::SubClassOf;
use ketupa_dag::proof::{Rule, Values};
use ketupa_dag::vocabulary::BOTTOM_DATA_PROPERTY;
use ketupa_dag::{Bound, Concept, ConceptId, Dag, DataRangeId, LiteralId, NameId};
use ketupa_datatypes::{DatatypeMap, Value};

use super::agenda::StepId;
use super::chainer::Chainer;

/// Answers for the datatypes of OWL 2, and leaves all others open.
#[derive(Debug, Default)]
pub(super) struct Datatypes(DatatypeMap);

impl Datatypes {
    fn value(&self, dag: &Dag, literal: LiteralId) -> Option<Value> {
        self.0.value(dag, literal).ok().filter(|value| value.opaque().is_none())
    }
}

impl Values for Datatypes {
    fn are_equal(&self, dag: &Dag, first: LiteralId, second: LiteralId) -> Option<bool> {
        Some(self.value(dag, first)? == self.value(dag, second)?)
    }

    fn contains(&self, dag: &Dag, range: DataRangeId, literal: LiteralId) -> Option<bool> {
        let set = self.0.values(dag, range).ok().filter(|set| set.opaque().next().is_none())?;
        Some(set.contains(&self.value(dag, literal)?))
    }
}

impl Chainer<'_> {
    pub(super) fn take_data_apart(&mut self, class: ConceptId, sup: ConceptId, step: StepId) {
        let (Concept::DataHasValue(property, _)
        | Concept::DataSome(property, _)
        | Concept::DataCardinality(Bound::Min | Bound::Exact, 1.., property, _)) = self.dag[sup]
        else {
            return;
        };
        let any = self.dag.concept(Concept::DataSome(property, DataRangeId::TOP));
        if any != sup {
            self.weaken(step, Rule::Tautology, any);
        } else if property == BOTTOM_DATA_PROPERTY {
            self.weaken(step, Rule::Tautology, ConceptId::BOTTOM);
        }
        for (above, stated) in self.index.super_properties.get(&property) {
            let lifted = match self.dag[sup] {
                Concept::DataHasValue(_, value) => Concept::DataHasValue(above, value),
                Concept::DataSome(_, range) => Concept::DataSome(above, range),
                _ => break,
            };
            let lifted = SubClassOf(class, self.dag.concept(lifted));
            self.agenda.offer(lifted, Rule::Subproperty, &[step, stated]);
        }
        if let Concept::DataHasValue(_, value) = self.dag[sup] {
            self.test_value(class, property, value, step);
        }
    }

    fn test_value(&mut self, class: ConceptId, property: NameId, value: LiteralId, step: StepId) {
        let (known, empty) = (self.datatypes, SubClassOf(class, ConceptId::BOTTOM));
        for test in self.index.data_tests.copied(&property) {
            self.agenda.work += 1;
            let passes = match self.dag[test] {
                Concept::DataHasValue(_, other) if other != value => {
                    known.are_equal(self.dag, value, other)
                }
                Concept::DataSome(_, range) if range != DataRangeId::TOP => {
                    known.contains(self.dag, range, value)
                }
                _ => None,
            };
            if passes == Some(true) {
                self.weaken(step, Rule::Datatype, test);
            }
        }
        for (range, stated) in self.index.data_ranges.get(&property) {
            if known.contains(self.dag, range, value) == Some(false) {
                self.agenda.offer(empty.clone(), Rule::DataRange, &[step, stated]);
            }
        }
        if let Some(&stated) = self.index.functional.get(&property) {
            for (other, first) in self.values.get(&(class, property)) {
                if known.are_equal(self.dag, other, value) == Some(false) {
                    self.agenda.offer(empty.clone(), Rule::Functionality, &[first, step, stated]);
                }
            }
            self.values.push((class, property), (value, step));
        }
    }
}
