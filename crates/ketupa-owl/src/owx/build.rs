//! The axiom or expression that each OWL/XML element makes of its children.

use ketupa_dag::{
    Axiom, Bound, Characteristic, Concept, ConceptId, DataRange, DataRangeId, EntityKind, NameId,
    Rule, RuleAtom,
};

use super::operands::{Operands, Taken, Value};

impl Operands<'_> {
    pub(super) fn axiom(&mut self, tag: &str) -> Taken<Axiom> {
        Ok(match tag {
            "Declaration" => self.take("an entity", |value, _| match *value {
                Value::Entity(kind, name) => Some(Axiom::Declaration(kind, name)),
                _ => None,
            })?,
            "SubClassOf" => Axiom::SubClassOf(self.concept()?, self.concept()?),
            "EquivalentClasses" => Axiom::EquivalentClasses(self.all(Self::concept)?),
            "DisjointClasses" => Axiom::DisjointClasses(self.all(Self::concept)?),
            "DisjointUnion" => {
                let whole = self.entity(EntityKind::Class)?;
                Axiom::DisjointUnion(self.dag.class(whole), self.all(Self::concept)?)
            }
            "SubObjectPropertyOf" => {
                let chain = self.take("a chain", |value, _| match value {
                    Value::Chain(chain) => Some(chain.clone()),
                    _ => None,
                });
                match chain {
                    Ok(chain) => Axiom::SubChainOf(chain, self.role()?),
                    Err(_) => Axiom::SubRoleOf(self.role()?, self.role()?),
                }
            }
            "EquivalentObjectProperties" => Axiom::EquivalentRoles(self.all(Self::role)?),
            "DisjointObjectProperties" => Axiom::DisjointRoles(self.all(Self::role)?),
            "InverseObjectProperties" => Axiom::InverseRoles(self.role()?, self.role()?),
            "ObjectPropertyDomain" => Axiom::RoleDomain(self.role()?, self.concept()?),
            "ObjectPropertyRange" => Axiom::RoleRange(self.role()?, self.concept()?),
            "SubDataPropertyOf" => {
                Axiom::SubDataPropertyOf(self.data_property()?, self.data_property()?)
            }
            "EquivalentDataProperties" => {
                Axiom::EquivalentDataProperties(self.all(Self::data_property)?)
            }
            "DisjointDataProperties" => {
                Axiom::DisjointDataProperties(self.all(Self::data_property)?)
            }
            "DataPropertyDomain" => {
                Axiom::DataPropertyDomain(self.data_property()?, self.concept()?)
            }
            "DataPropertyRange" => Axiom::DataPropertyRange(self.data_property()?, self.range()?),
            "FunctionalDataProperty" => Axiom::FunctionalDataProperty(self.data_property()?),
            "DatatypeDefinition" => {
                Axiom::DatatypeDefinition(self.entity(EntityKind::Datatype)?, self.range()?)
            }
            "HasKey" => Axiom::HasKey(
                self.concept()?,
                self.any(Self::role).into(),
                self.any(Self::data_property).into(),
            ),
            "SameIndividual" => Axiom::SameIndividual(self.all(Self::individual)?),
            "DifferentIndividuals" => Axiom::DifferentIndividuals(self.all(Self::individual)?),
            "ClassAssertion" => Axiom::ClassAssertion(self.concept()?, self.individual()?),
            "ObjectPropertyAssertion" => {
                Axiom::RoleAssertion(self.role()?, self.individual()?, self.individual()?)
            }
            "NegativeObjectPropertyAssertion" => {
                Axiom::NegativeRoleAssertion(self.role()?, self.individual()?, self.individual()?)
            }
            "DataPropertyAssertion" => {
                Axiom::DataAssertion(self.data_property()?, self.individual()?, self.literal()?)
            }
            "NegativeDataPropertyAssertion" => Axiom::NegativeDataAssertion(
                self.data_property()?,
                self.individual()?,
                self.literal()?,
            ),
            "AnnotationAssertion" => Axiom::AnnotationAssertion(
                self.annotation_property()?,
                self.annotation_subject()?,
                self.annotation_value()?,
            ),
            "SubAnnotationPropertyOf" => Axiom::SubAnnotationPropertyOf(
                self.annotation_property()?,
                self.annotation_property()?,
            ),
            "AnnotationPropertyDomain" => {
                Axiom::AnnotationPropertyDomain(self.annotation_property()?, self.iri()?)
            }
            "AnnotationPropertyRange" => {
                Axiom::AnnotationPropertyRange(self.annotation_property()?, self.iri()?)
            }
            "DLSafeRule" => {
                let body = self.take("Body", |value, _| match value {
                    Value::Body(atoms) => Some(atoms.clone()),
                    _ => None,
                })?;
                let head = self.take("Head", |value, _| match value {
                    Value::Head(atoms) => Some(atoms.clone()),
                    _ => None,
                })?;
                Axiom::Rule(Box::new(Rule::new(body, head)))
            }
            _ => {
                let known = Characteristic::ALL.into_iter().find(|each| each.keyword() == tag);
                Axiom::RoleIs(known.ok_or("this is not an axiom of OWL 2")?, self.role()?)
            }
        })
    }

    pub(super) fn expression(&mut self, tag: &str) -> Taken<Value> {
        let concept = match tag {
            "ObjectIntersectionOf" => Concept::And(self.all(Self::concept)?),
            "ObjectUnionOf" => Concept::Or(self.all(Self::concept)?),
            "ObjectComplementOf" => Concept::Not(self.concept()?),
            "ObjectOneOf" => Concept::OneOf(self.all(Self::individual)?),
            "ObjectSomeValuesFrom" => Concept::Some(self.role()?, self.concept()?),
            "ObjectAllValuesFrom" => Concept::All(self.role()?, self.concept()?),
            "ObjectHasValue" => Concept::HasValue(self.role()?, self.individual()?),
            "ObjectHasSelf" => Concept::HasSelf(self.role()?),
            "DataSomeValuesFrom" => Concept::DataSome(self.data_property()?, self.range()?),
            "DataAllValuesFrom" => Concept::DataAll(self.data_property()?, self.range()?),
            "DataHasValue" => Concept::DataHasValue(self.data_property()?, self.literal()?),
            "ObjectInverseOf" => return Ok(Value::Role(self.role()?.inverse())),
            "ObjectPropertyChain" => return Ok(Value::Chain(self.all(Self::role)?)),
            "Body" => return Ok(Value::Body(self.any(Self::atom))),
            "Head" => return Ok(Value::Head(self.any(Self::atom))),
            _ if tag.ends_with("Atom") => return self.rule_atom(tag).map(Value::Atom),
            _ => return self.data_range(tag).map(Value::Range),
        };
        Ok(Value::Concept(self.dag.concept(concept)))
    }

    fn data_range(&mut self, tag: &str) -> Taken<DataRangeId> {
        let range = match tag {
            "DataIntersectionOf" => DataRange::And(self.all(Self::range)?),
            "DataUnionOf" => DataRange::Or(self.all(Self::range)?),
            "DataComplementOf" => DataRange::Not(self.range()?),
            "DataOneOf" => DataRange::OneOf(self.all(Self::literal)?),
            "DatatypeRestriction" => {
                DataRange::Restriction(self.entity(EntityKind::Datatype)?, self.all(Self::facet)?)
            }
            _ => return Err("this is not an expression of OWL 2".to_owned()),
        };
        Ok(self.dag.data_range(range))
    }

    fn rule_atom(&mut self, tag: &str) -> Taken<RuleAtom> {
        Ok(match tag {
            "ClassAtom" => RuleAtom::Class(self.concept()?, self.term()?),
            "DataRangeAtom" => RuleAtom::DataRange(self.range()?, self.term()?),
            "ObjectPropertyAtom" => RuleAtom::Role(self.role()?, self.term()?, self.term()?),
            "DataPropertyAtom" => {
                RuleAtom::DataProperty(self.data_property()?, self.term()?, self.term()?)
            }
            "SameIndividualAtom" => RuleAtom::Same(self.term()?, self.term()?),
            "DifferentIndividualsAtom" => RuleAtom::Different(self.term()?, self.term()?),
            _ => return Err("this is not an atom of SWRL".to_owned()),
        })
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
