//! The axiom or expression that each OWL/XML element makes of its children.

use ketupa_dag::{
    Axiom, Bound, Concept, ConceptId, DataRange, DataRangeId, EntityKind, NameId, RuleAtom,
};
use ketupa_syntax::grammar::{self, Operands};

use super::operands::{Children, Taken, Value};

impl Children<'_> {
    pub(super) fn axiom(&mut self, tag: &str) -> Taken<Axiom> {
        grammar::axiom(tag, self)?.ok_or_else(|| "this is not an axiom of OWL 2".to_owned())
    }

    pub(super) fn expression(&mut self, tag: &str) -> Taken<Value> {
        let concept = match tag {
            "ObjectIntersectionOf" => Concept::And(self.list(Self::concept)?),
            "ObjectUnionOf" => Concept::Or(self.list(Self::concept)?),
            "ObjectComplementOf" => Concept::Not(self.concept()?),
            "ObjectOneOf" => Concept::OneOf(self.list(Self::individual)?),
            "ObjectSomeValuesFrom" => Concept::Some(self.role()?, self.concept()?),
            "ObjectAllValuesFrom" => Concept::All(self.role()?, self.concept()?),
            "ObjectHasValue" => Concept::HasValue(self.role()?, self.individual()?),
            "ObjectHasSelf" => Concept::HasSelf(self.role()?),
            "DataSomeValuesFrom" => Concept::DataSome(self.data_property()?, self.range()?),
            "DataAllValuesFrom" => Concept::DataAll(self.data_property()?, self.range()?),
            "DataHasValue" => Concept::DataHasValue(self.data_property()?, self.literal()?),
            "ObjectInverseOf" => return Ok(Value::Role(self.role()?.inverse())),
            "ObjectPropertyChain" => return Ok(Value::Chain(self.list(Self::role)?)),
            "Body" => return Ok(Value::Body(self.any(Self::atom))),
            "Head" => return Ok(Value::Head(self.any(Self::atom))),
            _ if tag.ends_with("Atom") => return self.rule_atom(tag).map(Value::Atom),
            _ => return self.data_range(tag).map(Value::Range),
        };
        Ok(Value::Concept(self.dag.concept(concept)))
    }

    fn data_range(&mut self, tag: &str) -> Taken<DataRangeId> {
        let range = match tag {
            "DataIntersectionOf" => DataRange::And(self.list(Self::range)?),
            "DataUnionOf" => DataRange::Or(self.list(Self::range)?),
            "DataComplementOf" => DataRange::Not(self.range()?),
            "DataOneOf" => DataRange::OneOf(self.list(Self::literal)?),
            "DatatypeRestriction" => {
                DataRange::Restriction(self.entity(EntityKind::Datatype)?, self.list(Self::facet)?)
            }
            _ => return Err("this is not an expression of OWL 2".to_owned()),
        };
        Ok(self.dag.data_range(range))
    }

    fn rule_atom(&mut self, tag: &str) -> Taken<RuleAtom> {
        grammar::atom(tag, self)?.ok_or_else(|| "this is not an atom of SWRL".to_owned())
    }

    /// An element with an IRI in an attribute, and operands besides.
    pub(super) fn named(&mut self, tag: &str, name: NameId) -> Taken<Value> {
        Ok(match tag {
            "BuiltInAtom" => Value::Atom(RuleAtom::BuiltIn(name, self.any(Self::term).into())),
            _ => Value::Facet(name, self.literal()?),
        })
    }

    pub(super) fn cardinality(&mut self, tag: &str, number: u64) -> Taken<Value> {
        let data = tag.strip_prefix("Data");
        let bound = match data.or(tag.strip_prefix("Object")) {
            Some("MinCardinality") => Bound::Min,
            Some("MaxCardinality") => Bound::Max,
            Some("ExactCardinality") => Bound::Exact,
            _ => return Err("this is not an expression of OWL 2".to_owned()),
        };
        let is_qualified = self.rest.len() > 1;
        let concept = if data.is_some() {
            let property = self.data_property()?;
            let range = if is_qualified { self.range()? } else { DataRangeId::TOP };
            Concept::DataCardinality(bound, number, property, range)
        } else {
            let role = self.role()?;
            let filler = if is_qualified { self.concept()? } else { ConceptId::TOP };
            Concept::Cardinality(bound, number, role, filler)
        };
        Ok(Value::Concept(self.dag.concept(concept)))
    }
}
