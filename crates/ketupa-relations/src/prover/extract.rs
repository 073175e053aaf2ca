//! Reads a model of the input off a candidate.

use std::collections::BTreeSet;

use hashbrown::HashMap;
use ketupa_dag::relation::{Model, Sort, SortId, Terms, Value};

use super::candidate::Candidate;
use super::ground::{Ground, Node, Row};
use crate::logic::{FunctionId, PredicateId};
use crate::lower::{Encoding, Signature, width};

pub(super) struct Extraction<'a> {
    pub(super) terms: &'a Terms,
    pub(super) signature: &'a Signature,
    pub(super) candidate: &'a Candidate,
    /// The element that is truth, if formulas are used as values.
    pub(super) truth: Option<Node>,
}

impl Extraction<'_> {
    pub(super) fn model(&self, ground: &Ground) -> Model {
        let Self { terms, signature, candidate, .. } = self;
        let mut model = Model::new();
        for sort in terms.sorts() {
            let domain = candidate.domain(sort);
            match terms.sort(sort) {
                Sort::Uninterpreted(_) => model.set_size(sort, domain.len()),
                Sort::Int | Sort::Set(_) => {
                    domain.iter().for_each(|&node| model.add_hint(sort, self.scalar(sort, node)));
                }
                Sort::Bool | Sort::Tuple(_) => {}
            }
        }
        for (&sort, &predicate) in &signature.universes {
            model.set_universe(sort, self.members(sort, predicate, &[]));
        }
        let mut applications: HashMap<FunctionId, Vec<Row>> = HashMap::new();
        for term in candidate.nodes().map(|node| ground.term(node)) {
            let row = candidate.row(&term.arguments);
            term.function
                .into_iter()
                .for_each(|f| applications.entry(f).or_default().push(row.clone()));
        }
        for (&id, encoding) in &signature.symbols {
            let symbol = terms.symbol(id);
            let mut set = |row: &[Node], value| {
                let mut scalars = row.iter().copied().map(Some);
                let arguments =
                    symbol.parameters.iter().map(|&sort| self.value(sort, &mut scalars));
                model.set(id, arguments.collect(), value);
            };
            match encoding {
                Encoding::Predicate(predicate) => {
                    let fixed: usize =
                        symbol.parameters.iter().map(|&sort| width(terms, sort)).sum();
                    let rows = &candidate.table(*predicate).rows;
                    for run in rows.chunk_by(|a, b| a.0[..fixed] == b.0[..fixed]) {
                        let at = &run[0].0[..fixed];
                        let members = || Value::Set(self.members(symbol.result, *predicate, at));
                        set(
                            at,
                            if symbol.result == SortId::BOOL {
                                Value::Bool(true)
                            } else {
                                members()
                            },
                        );
                    }
                }
                Encoding::Functions(functions) => {
                    for at in functions.iter().filter_map(|f| applications.get(f)).flatten() {
                        let mut scalars = functions.iter().map(|&f| candidate.apply(f, at.clone()));
                        set(at, self.value(symbol.result, &mut scalars));
                    }
                }
            }
        }
        model
    }

    /// Takes as many scalars as the sort needs. Nothing depends on one that is `None`.
    fn value(&self, sort: SortId, scalars: &mut dyn Iterator<Item = Option<Node>>) -> Value {
        match self.terms.sort(sort) {
            Sort::Tuple(parts) => {
                Value::Tuple(parts.iter().map(|&p| self.value(p, scalars)).collect())
            }
            _ => match scalars.next().flatten() {
                Some(element) => self.scalar(sort, element),
                None => Value::simplest(self.terms, sort),
            },
        }
    }

    fn scalar(&self, sort: SortId, element: Node) -> Value {
        match self.terms.sort(sort) {
            Sort::Bool => Value::Bool(Some(element) == self.truth),
            Sort::Int => Value::Integer(self.candidate.value(element).unwrap_or(0)),
            Sort::Set(_) => {
                Value::Set(self.members(sort, self.signature.memberships[&sort], &[element]))
            }
            _ => {
                Value::Element(self.candidate.domain(sort).partition_point(|&node| node < element))
            }
        }
    }

    /// The members of a set of some sort, from the rows of a predicate that start with a prefix.
    fn members(&self, sort: SortId, predicate: PredicateId, prefix: &[Node]) -> BTreeSet<Value> {
        let member = self.terms.member_sort(sort).expect("it is a set sort");
        let rows = self.candidate.table(predicate).starting_with(prefix).iter();
        rows.map(|row| self.value(member, &mut row.0[prefix.len()..].iter().copied().map(Some)))
            .collect()
    }
}
