//! Reads class expressions, data ranges and roles, on explicit stacks.

use ketupa_dag::{Bound, Concept, ConceptId, DataRange, DataRangeId, EntityKind, Role};

use super::Parser;
use crate::grammar::Operands;
use crate::scanner::Parsed;
use crate::scope::Scope;

/// A constructor that waits for a class expression. A list knows where its operands start.
#[derive(Clone, Copy)]
pub(super) enum Pending {
    Not,
    And(usize),
    Or(usize),
    Some(Role),
    All(Role),
    Cardinality(Bound, u64, Role),
}

enum Step {
    Open(Pending),
    Done(Concept),
}

enum PendingRange {
    Not,
    And(Vec<DataRangeId>),
    Or(Vec<DataRangeId>),
}

fn bound(keyword: &str) -> Bound {
    match keyword.trim_start_matches("Object").trim_start_matches("Data") {
        "MinCardinality" => Bound::Min,
        "MaxCardinality" => Bound::Max,
        _ => Bound::Exact,
    }
}

impl<'a, S: Scope> Parser<'a, S> {
    /// Moves past `Object…(` or `Data…(`. A name in a document has a colon, so it is not one.
    #[inline]
    fn constructor(&mut self) -> Option<&'a str> {
        let scanner = &mut self.terms.scanner;
        if !scanner.rest().starts_with(b"Object") && !scanner.rest().starts_with(b"Data") {
            return None;
        }
        let word = scanner.word();
        (!word.as_bytes().contains(&b':') && scanner.open(word)).then_some(word)
    }

    pub(crate) fn concept(&mut self) -> Parsed<ConceptId> {
        loop {
            let start = self.terms.scanner;
            let mut done = if let Some(keyword) = self.constructor() {
                start.check_depth(self.pending.len() + 1)?;
                match self.begin(keyword)?.ok_or_else(|| start.expected("a class expression"))? {
                    Step::Open(pending) => {
                        self.pending.push(pending);
                        continue;
                    }
                    Step::Done(concept) => self.finish(concept)?,
                }
            } else {
                let name = self.terms.name(Some(EntityKind::Class), "a class expression")?;
                self.terms.ontology.dag_mut().class(name)
            };
            loop {
                let concept = match self.pending.last().copied() {
                    None => return Ok(done),
                    Some(Pending::Not) => Concept::Not(done),
                    Some(Pending::Some(role)) => Concept::Some(role, done),
                    Some(Pending::All(role)) => Concept::All(role, done),
                    Some(Pending::Cardinality(bound, count, role)) => {
                        Concept::Cardinality(bound, count, role, done)
                    }
                    Some(list @ (Pending::And(first) | Pending::Or(first))) => {
                        self.operands.push(done);
                        if self.terms.scanner.peek() != Some(b')') {
                            break;
                        }
                        let operands = self.operands[first..].into();
                        self.operands.truncate(first);
                        match list {
                            Pending::And(_) => Concept::And(operands),
                            _ => Concept::Or(operands),
                        }
                    }
                };
                self.pending.pop();
                done = self.finish(concept)?;
            }
        }
    }

    fn finish(&mut self, concept: Concept) -> Parsed<ConceptId> {
        self.close()?;
        Ok(self.terms.ontology.dag_mut().concept(concept))
    }

    /// Reads a constructor's operands up to its first class expression, if it is a constructor.
    fn begin(&mut self, keyword: &str) -> Parsed<Option<Step>> {
        use Step::{Done, Open};
        Ok(Some(match keyword {
            "ObjectSomeValuesFrom" => Open(Pending::Some(self.role()?)),
            "ObjectIntersectionOf" => Open(Pending::And(self.operands.len())),
            "ObjectUnionOf" => Open(Pending::Or(self.operands.len())),
            "ObjectComplementOf" => Open(Pending::Not),
            "ObjectAllValuesFrom" => Open(Pending::All(self.role()?)),
            "ObjectOneOf" => Done(Concept::OneOf(self.list(|p| p.terms.individual())?)),
            "ObjectHasValue" => Done(Concept::HasValue(self.role()?, self.terms.individual()?)),
            "ObjectHasSelf" => Done(Concept::HasSelf(self.role()?)),
            "ObjectMinCardinality" | "ObjectMaxCardinality" | "ObjectExactCardinality" => {
                let (count, role) = (self.terms.scanner.cardinality()?, self.role()?);
                if self.terms.scanner.peek() == Some(b')') {
                    Done(Concept::Cardinality(bound(keyword), count, role, ConceptId::TOP))
                } else {
                    Open(Pending::Cardinality(bound(keyword), count, role))
                }
            }
            "DataSomeValuesFrom" => Done(Concept::DataSome(self.data_property()?, self.range()?)),
            "DataAllValuesFrom" => Done(Concept::DataAll(self.data_property()?, self.range()?)),
            "DataHasValue" => {
                Done(Concept::DataHasValue(self.data_property()?, self.terms.literal()?))
            }
            "DataMinCardinality" | "DataMaxCardinality" | "DataExactCardinality" => {
                let (count, property) = (self.terms.scanner.cardinality()?, self.data_property()?);
                let is_bare = self.terms.scanner.peek() == Some(b')');
                let range = if is_bare { DataRangeId::TOP } else { self.range()? };
                Done(Concept::DataCardinality(bound(keyword), count, property, range))
            }
            _ => return Ok(None),
        }))
    }

    #[inline]
    pub(super) fn role(&mut self) -> Parsed<Role> {
        let mut inversions = 0;
        while self.terms.scanner.open("ObjectInverseOf") {
            inversions += 1;
            self.terms.scanner.check_depth(inversions)?;
        }
        let mut role = Role::named(self.terms.entity(EntityKind::Role)?);
        for _ in 0..inversions {
            self.close()?;
            role = role.inverse();
        }
        Ok(role)
    }

    pub(super) fn range(&mut self) -> Parsed<DataRangeId> {
        let mut pending = Vec::new();
        loop {
            let start = self.terms.scanner;
            start.check_depth(self.pending.len() + pending.len())?;
            let keyword = self.constructor();
            let mut range = match keyword {
                None => DataRange::Datatype(
                    self.terms.name(Some(EntityKind::Datatype), "a data range")?,
                ),
                Some("DataOneOf") => DataRange::OneOf(self.list(|p| p.terms.literal())?),
                Some("DatatypeRestriction") => DataRange::Restriction(
                    self.terms.entity(EntityKind::Datatype)?,
                    self.list(|p| Ok((p.terms.name(None, "a facet")?, p.terms.literal()?)))?,
                ),
                Some(keyword) => {
                    pending.push(match keyword {
                        "DataComplementOf" => PendingRange::Not,
                        "DataIntersectionOf" => PendingRange::And(Vec::new()),
                        "DataUnionOf" => PendingRange::Or(Vec::new()),
                        _ => return Err(start.expected("a data range")),
                    });
                    continue;
                }
            };
            if keyword.is_some() {
                self.close()?;
            }
            loop {
                let done = self.terms.ontology.dag_mut().data_range(range);
                if let Some(PendingRange::And(all) | PendingRange::Or(all)) = pending.last_mut() {
                    all.push(done);
                    if self.terms.scanner.peek() != Some(b')') {
                        break;
                    }
                }
                range = match pending.pop() {
                    None => return Ok(done),
                    Some(PendingRange::Not) => DataRange::Not(done),
                    Some(PendingRange::And(all)) => DataRange::And(all.into()),
                    Some(PendingRange::Or(all)) => DataRange::Or(all.into()),
                };
                self.close()?;
            }
        }
    }
}
