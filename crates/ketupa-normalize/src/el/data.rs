//! Data values. A value has no structure to reason about, so it needs nodes but no links.

use hashbrown::{HashMap, HashSet};
use ketupa_dag::vocabulary::{BOTTOM_DATA_PROPERTY, STRING, TOP_DATA_PROPERTY};
use ketupa_dag::{AxiomId, ConceptId, Dag, DataRangeId, LiteralId, NameId};

use super::builder::Normalizer;
use super::rules::{Meaning, NodeId, Rule};

/// What normalisation needs to know about datatypes. `None` is always a safe answer: it leaves
/// the classes that depend on it in doubt.
pub trait Values {
    /// The same literal for all spellings of one value.
    fn representative(&self, literal: LiteralId) -> Option<LiteralId>;

    /// Whether a literal's value is in a data range.
    fn contains(&self, range: DataRangeId, literal: LiteralId) -> Option<bool>;
}

/// [`Values`] that know only that an `xsd:string` is its own spelling.
#[derive(Clone, Copy, Debug)]
pub struct Spellings<'a>(&'a Dag);

impl<'a> Spellings<'a> {
    /// The values of the literals in `dag`.
    pub fn new(dag: &'a Dag) -> Self {
        Self(dag)
    }
}

impl Values for Spellings<'_> {
    fn representative(&self, literal: LiteralId) -> Option<LiteralId> {
        (self.0[literal].datatype() == STRING).then_some(literal)
    }

    fn contains(&self, range: DataRangeId, _: LiteralId) -> Option<bool> {
        (range == DataRangeId::TOP).then_some(true)
    }
}

/// What the axioms say about data properties, gathered until all values are known.
#[derive(Debug, Default)]
pub(super) struct Data {
    asserted: Vec<(NameId, LiteralId)>,
    properties: HashMap<NameId, Property>,
}

#[derive(Clone, Debug, Default)]
struct Property {
    supers: Vec<(NameId, AxiomId)>,
    ranges: Vec<(DataRangeId, AxiomId)>,
    tested_ranges: Vec<(DataRangeId, NodeId)>,
}

impl Normalizer<'_> {
    pub(super) fn any_value(&mut self, property: NameId) -> NodeId {
        self.define(Meaning::HasAnyValue(property), |this, node| match property {
            TOP_DATA_PROPERTY => this.doubt(NodeId::TOP),
            BOTTOM_DATA_PROPERTY => this.rule(Rule::Sub(node, NodeId::BOTTOM), None),
            _ => {}
        })
    }

    /// Puts in doubt whatever has a value for the property.
    pub(super) fn taint_data(&mut self, property: NameId) {
        let any = self.any_value(property);
        self.doubt(any);
    }

    pub(super) fn tested_value(&mut self, property: NameId, literal: LiteralId) -> NodeId {
        let value = self.values.representative(literal);
        self.define(Meaning::HasValue(property, value.unwrap_or(literal)), |this, node| {
            let any = this.any_value(property);
            this.rule(Rule::Sub(node, any), None);
            if value.is_none() {
                this.doubt(any);
            }
        })
    }

    pub(super) fn asserted_value(&mut self, property: NameId, literal: LiteralId) -> NodeId {
        self.data.asserted.push((property, self.values.representative(literal).unwrap_or(literal)));
        self.tested_value(property, literal)
    }

    pub(super) fn tested_range(
        &mut self,
        some: ConceptId,
        property: NameId,
        range: DataRangeId,
    ) -> NodeId {
        self.define(Meaning::HasValueIn(some), |this, node| {
            this.any_value(property);
            this.data.properties.entry(property).or_default().tested_ranges.push((range, node));
        })
    }

    pub(super) fn data_range(&mut self, property: NameId, range: DataRangeId, axiom: AxiomId) {
        self.any_value(property);
        self.data.properties.entry(property).or_default().ranges.push((range, axiom));
    }

    pub(super) fn sub_data_property(&mut self, sub: NameId, sup: NameId, axiom: AxiomId) {
        if sup != TOP_DATA_PROPERTY {
            let rule = Rule::Sub(self.any_value(sub), self.any_value(sup));
            self.rule(rule, Some(axiom));
            self.data.properties.entry(sub).or_default().supers.push((sup, axiom));
        }
    }

    /// Takes each asserted value up the property hierarchy, and past the ranges on the way.
    pub(super) fn finish_data(&mut self) {
        let Data { mut asserted, properties } = std::mem::take(&mut self.data);
        let mut done = HashSet::new();
        while let Some((name, value)) = asserted.pop() {
            let Some(property) = properties.get(&name).filter(|_| done.insert((name, value)))
            else {
                continue;
            };
            let node = self.tested_value(name, value);
            for &(sup, axiom) in &property.supers {
                let rule = Rule::Sub(node, self.tested_value(sup, value));
                self.rule(rule, Some(axiom));
                asserted.push((sup, value));
            }
            for &(range, axiom) in &property.ranges {
                match self.values.contains(range, value) {
                    Some(true) => {}
                    Some(false) => self.rule(Rule::Sub(node, NodeId::BOTTOM), Some(axiom)),
                    None => self.doubt(node),
                }
            }
            for &(range, tested) in &property.tested_ranges {
                match self.values.contains(range, value) {
                    Some(true) => self.rule(Rule::Sub(node, tested), None),
                    Some(false) => {}
                    None => self.doubt(node),
                }
            }
        }
    }
}
