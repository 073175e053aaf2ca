//! The class expression or data range that each constructor triple describes.

use ketupa_dag::{Bound, Concept, ConceptId, DataRange, DataRangeId, LiteralId, NameId};

use super::{Mapped, Mapper, Term, Triple, Word};
use crate::source;

impl Mapper<'_> {
    pub(super) fn concept(&mut self, triple: &Triple) -> Mapped<Concept> {
        Ok(match self.graph.verb(triple) {
            Word::IntersectionOf => Concept::And(self.list(triple.object, Self::class_operand)?),
            Word::UnionOf => Concept::Or(self.list(triple.object, Self::class_operand)?),
            Word::OneOf => Concept::OneOf(self.list(triple.object, Self::individual)?),
            Word::ComplementOf => Concept::Not(self.class_operand(triple.object)?),
            verb if verb.is_constraint() => {
                self.restriction(triple.subject, verb, triple.object)?
            }
            _ => return self.fault("expected a class expression, found a data range"),
        })
    }

    fn restriction(&mut self, node: Term, verb: Word, value: Term) -> Mapped<Concept> {
        let property = match self.optional(node, Word::OnProperties)? {
            None => self.required(node, Word::OnProperty)?,
            Some(list) => match *self.list(list, Self::term)? {
                [property] => property,
                _ => return self.fault("OWL 2 has no data range over several properties"),
            },
        };
        let is_data = |mapper: &Self| mapper.is_data_property(property, Some(value));
        let bound = match (verb, value) {
            (Word::SomeValuesFrom, _) if is_data(self) => {
                return Ok(Concept::DataSome(self.name(property)?, self.range_operand(value)?));
            }
            (Word::AllValuesFrom, _) if is_data(self) => {
                return Ok(Concept::DataAll(self.name(property)?, self.range_operand(value)?));
            }
            (Word::SomeValuesFrom, _) => {
                return Ok(Concept::Some(self.role(property)?, self.class_operand(value)?));
            }
            (Word::AllValuesFrom, _) => {
                return Ok(Concept::All(self.role(property)?, self.class_operand(value)?));
            }
            (Word::HasValue, Term::Literal(_)) => {
                return Ok(Concept::DataHasValue(self.name(property)?, self.literal(value)?));
            }
            (Word::HasValue, _) => {
                return Ok(Concept::HasValue(self.role(property)?, self.individual(value)?));
            }
            (Word::HasSelf, Term::Literal(flag))
                if matches!(self.graph.lexical(self.text, flag).trim(), "true" | "1") =>
            {
                return Ok(Concept::HasSelf(self.role(property)?));
            }
            (Word::HasSelf, _) => return self.expected("true", value),
            (Word::MinCardinality | Word::MinQualifiedCardinality, _) => Bound::Min,
            (Word::MaxCardinality | Word::MaxQualifiedCardinality, _) => Bound::Max,
            _ => Bound::Exact,
        };
        let Term::Literal(number) = value else { return self.expected("a cardinality", value) };
        let number = source::cardinality(self.graph.lexical(self.text, number))
            .or_else(|cause| self.fault(cause))?;
        Ok(match (self.optional(node, Word::OnClass)?, self.optional(node, Word::OnDataRange)?) {
            (Some(_), Some(_)) => {
                return self.fault("expected 'onClass' or 'onDataRange', found both");
            }
            (None, Some(range)) => Concept::DataCardinality(
                bound,
                number,
                self.name(property)?,
                self.range_operand(range)?,
            ),
            (filler, None) if self.is_data_property(property, filler) => {
                let range =
                    filler.map_or(Ok(DataRangeId::TOP), |range| self.range_operand(range))?;
                Concept::DataCardinality(bound, number, self.name(property)?, range)
            }
            (filler, None) => {
                let filler =
                    filler.map_or(Ok(ConceptId::TOP), |class| self.class_operand(class))?;
                Concept::Cardinality(bound, number, self.role(property)?, filler)
            }
        })
    }

    pub(super) fn data_range(&mut self, triple: &Triple) -> Mapped<DataRange> {
        let verb = self.graph.verb(triple);
        let is_empty = self.graph.word(triple.object) == Word::Nil;
        Ok(match verb {
            Word::IntersectionOf if is_empty => {
                DataRange::Datatype(ketupa_dag::vocabulary::LITERAL)
            }
            Word::UnionOf | Word::OneOf if is_empty => DataRange::Not(DataRangeId::TOP),
            Word::IntersectionOf => DataRange::And(self.list(triple.object, Self::range_operand)?),
            Word::UnionOf => DataRange::Or(self.list(triple.object, Self::range_operand)?),
            Word::OneOf => DataRange::OneOf(self.list(triple.object, Self::literal)?),
            Word::ComplementOf | Word::DatatypeComplementOf => {
                DataRange::Not(self.range_operand(triple.object)?)
            }
            Word::OnDatatype => {
                let list = self.required(triple.subject, Word::WithRestrictions)?;
                let (datatype, facets) =
                    (self.name(triple.object)?, self.list(list, Self::facets)?.concat());
                if facets.is_empty() {
                    DataRange::Datatype(datatype)
                } else {
                    DataRange::Restriction(datatype, facets.into())
                }
            }
            _ => return self.fault("expected a data range, found a class expression"),
        })
    }

    fn facets(&mut self, node: Term) -> Mapped<Vec<(NameId, LiteralId)>> {
        let (graph, mut facets) = (self.graph, Vec::new());
        for (position, triple) in
            graph.about(node).filter(|(_, triple)| graph.verb(triple).is_facet())
        {
            self.used[position] = true;
            facets.push((triple.predicate, self.literal(triple.object)?));
        }
        if facets.is_empty() {
            self.expected("a facet such as xsd:minInclusive", node)
        } else {
            Ok(facets)
        }
    }
}
