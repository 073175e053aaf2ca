//! Tests of values and sets of values.

mod brute_force;
mod literals;
mod ranges;

use ketupa_dag::vocabulary::{OWL, RDF, RDFS, XSD};
use ketupa_dag::{Dag, DataRange, DataRangeId, Literal, LiteralId, NameId};
use ketupa_datatypes::{DatatypeMap, Error, Value, ValueSet};

/// Builds data ranges from local names, and from literals written as `text^datatype`.
#[derive(Default)]
struct Builder {
    dag: Dag,
}

impl Builder {
    fn name(&mut self, local: &str) -> NameId {
        let namespace = match local {
            "real" | "rational" => OWL,
            "PlainLiteral" | "XMLLiteral" | "langRange" => RDF,
            "Literal" => RDFS,
            _ => XSD,
        };
        self.dag.name(&[namespace, local].concat())
    }

    fn literal(&mut self, literal: &str) -> LiteralId {
        let (text, datatype) = literal.rsplit_once('^').unwrap();
        let literal = Literal::typed(text, self.name(datatype));
        self.dag.literal(literal)
    }

    fn value(&mut self, literal: &str) -> Result<Value, Error> {
        let literal = self.literal(literal);
        Value::new(&self.dag, &self.dag[literal])
    }

    fn range(&mut self, datatype: &str, facets: &[(&str, &str)]) -> DataRangeId {
        let name = self.name(datatype);
        let facets: Box<[_]> =
            facets.iter().map(|it| (self.name(it.0), self.literal(it.1))).collect();
        let range = if facets.is_empty() {
            DataRange::Datatype(name)
        } else {
            DataRange::Restriction(name, facets)
        };
        self.dag.data_range(range)
    }

    fn set(&mut self, datatype: &str, facets: &[(&str, &str)]) -> Result<ValueSet, Error> {
        let range = self.range(datatype, facets);
        DatatypeMap::default().values(&self.dag, range)
    }
}
