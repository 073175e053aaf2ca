//! Reads class expressions and data ranges, on explicit stacks.

use ketupa_dag::{Bound, Concept, ConceptId, Dag, DataRange, DataRangeId, EntityKind, Role};

use super::values::at_literal;
use super::{LONE_AND, LONE_OR, Parser, RESTRICTIONS, at_boundary};
use crate::scanner::{Parsed, Scanner};
use crate::scope::Scope;

/// An operator that applies to the next primary.
#[derive(Clone, Copy)]
enum Prefix {
    Not,
    Some(Role),
    All(Role),
    Cardinality(Bound, u64, Role),
}

enum Step<T> {
    Open(Prefix),
    Done(T),
}

/// What class expressions and data ranges have in common.
trait Boolean: Copy {
    fn and(dag: &mut Dag, operands: Box<[Self]>) -> Self;
    fn or(dag: &mut Dag, operands: Box<[Self]>) -> Self;
    fn under(self, dag: &mut Dag, prefix: Prefix) -> Self;
}

impl Boolean for ConceptId {
    fn and(dag: &mut Dag, operands: Box<[Self]>) -> Self {
        dag.concept(Concept::And(operands))
    }

    fn or(dag: &mut Dag, operands: Box<[Self]>) -> Self {
        dag.concept(Concept::Or(operands))
    }

    fn under(self, dag: &mut Dag, prefix: Prefix) -> Self {
        dag.concept(match prefix {
            Prefix::Not => Concept::Not(self),
            Prefix::Some(role) => Concept::Some(role, self),
            Prefix::All(role) => Concept::All(role, self),
            Prefix::Cardinality(bound, count, role) => {
                Concept::Cardinality(bound, count, role, self)
            }
        })
    }
}

impl Boolean for DataRangeId {
    fn and(dag: &mut Dag, operands: Box<[Self]>) -> Self {
        dag.data_range(DataRange::And(operands))
    }

    fn or(dag: &mut Dag, operands: Box<[Self]>) -> Self {
        dag.data_range(DataRange::Or(operands))
    }

    /// `not` is the only prefix that a data range has.
    fn under(self, dag: &mut Dag, _: Prefix) -> Self {
        dag.data_range(DataRange::Not(self))
    }
}

/// Where one pair of parentheses begins on the stacks of prefixes and operands.
#[derive(Clone, Copy, Default)]
struct Group {
    prefixes: usize,
    disjuncts: usize,
    conjuncts: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Extent {
    /// With any `and` and `or`.
    Whole,
    /// Up to the first `and` or `or` outside parentheses.
    Primary,
}

/// Whether the filler of a cardinality, which is optional, starts here.
fn at_filler(scanner: &Scanner) -> bool {
    let follows = ["SubClassOf", "EquivalentTo", "DisjointWith", "SuperClassOf", "HasKey"];
    match scanner.word() {
        "" => matches!(scanner.peek(), Some(b'(' | b'{' | b'<')),
        "and" | "or" | "that" => false,
        word => !at_boundary(scanner) && !follows.iter().any(|it| it.eq_ignore_ascii_case(word)),
    }
}

/// The position after the property expression that comes, if a restriction keyword stands there.
pub(super) fn restriction_keyword(mut ahead: Scanner) -> Option<Scanner> {
    let is_enclosed = ahead.eat_word("inverse") && ahead.eat(b'(');
    ahead.name("").ok()?;
    if is_enclosed {
        ahead.eat(b')');
    }
    RESTRICTIONS.contains(&ahead.word()).then_some(ahead)
}

impl<S: Scope> Parser<'_, S> {
    pub(crate) fn concept(&mut self) -> Parsed<ConceptId> {
        self.boolean(Extent::Whole, Self::class_step)
    }

    pub(super) fn range(&mut self) -> Parsed<DataRangeId> {
        self.boolean(Extent::Whole, Self::range_step)
    }

    fn range_primary(&mut self) -> Parsed<DataRangeId> {
        self.boolean(Extent::Primary, Self::range_step)
    }

    fn boolean<T: Boolean>(
        &mut self,
        extent: Extent,
        step: fn(&mut Self) -> Parsed<Step<T>>,
    ) -> Parsed<T> {
        let (mut prefixes, mut operands) = (Vec::new(), Vec::<T>::new());
        let (mut group, mut outer) = (Group::default(), Vec::new());
        loop {
            self.terms.scanner.check_depth(outer.len().max(prefixes.len()))?;
            if self.terms.scanner.eat(b'(') {
                outer.push(group);
                let first = operands.len();
                group = Group { prefixes: prefixes.len(), disjuncts: first, conjuncts: first };
                continue;
            }
            let is_negated = self.terms.scanner.eat_word("not");
            let mut done = match if is_negated { Step::Open(Prefix::Not) } else { step(self)? } {
                Step::Done(done) => done,
                Step::Open(prefix) => {
                    prefixes.push(prefix);
                    continue;
                }
            };
            let (scanner, dag) = (&mut self.terms.scanner, self.terms.ontology.dag_mut());
            loop {
                for prefix in prefixes.drain(group.prefixes..).rev() {
                    done = done.under(dag, prefix);
                }
                if extent == Extent::Primary && outer.is_empty() {
                    return Ok(done);
                }
                if scanner.eat_word("and") || scanner.eat_word("that") {
                    operands.push(done);
                    break;
                }
                if operands.len() > group.conjuncts || scanner.follows(LONE_AND) {
                    done = T::and(dag, operands.drain(group.conjuncts..).chain([done]).collect());
                }
                if scanner.eat_word("or") {
                    operands.push(done);
                    group.conjuncts = operands.len();
                    break;
                }
                if operands.len() > group.disjuncts || scanner.follows(LONE_OR) {
                    done = T::or(dag, operands.drain(group.disjuncts..).chain([done]).collect());
                }
                let Some(enclosing) = outer.pop() else { return Ok(done) };
                if !scanner.eat(b')') {
                    return Err(scanner.expected("'and', 'or' or ')'"));
                }
                group = enclosing;
            }
        }
    }

    fn class_step(&mut self) -> Parsed<Step<ConceptId>> {
        self.refuse_boundary("a class expression")?;
        let step = if self.terms.scanner.eat(b'{') {
            let members = self.list(Self::individual)?;
            self.terms.scanner.expect(b'}')?;
            Step::Done(Concept::OneOf(members))
        } else if let Some(keyword) = restriction_keyword(self.terms.scanner) {
            if self.restricts_data(keyword) {
                Step::Done(self.data_restriction()?)
            } else {
                self.role_restriction()?
            }
        } else {
            Step::Done(Concept::Class(
                self.terms.name(Some(EntityKind::Class), "a class expression")?,
            ))
        };
        Ok(match step {
            Step::Open(prefix) => Step::Open(prefix),
            Step::Done(concept) => Step::Done(self.terms.ontology.dag_mut().concept(concept)),
        })
    }

    /// Goes by the property's kind, or where that does not settle it, by the filler.
    fn restricts_data(&mut self, mut ahead: Scanner) -> bool {
        if self.terms.scanner.word() == "inverse" {
            return false;
        }
        let kinds = self.kinds_at(self.terms.scanner);
        if kinds.has(EntityKind::Role) != kinds.has(EntityKind::DataProperty) {
            return kinds.has(EntityKind::DataProperty);
        }
        let keyword = ahead.word();
        ahead.advance(keyword.len());
        if matches!(keyword, "min" | "max" | "exactly") {
            ahead.advance(ahead.word().len());
        }
        keyword != "Self" && self.starts_range(ahead)
    }

    /// Whether the first name or literal at a position belongs to a data range.
    pub(super) fn starts_range(&mut self, mut ahead: Scanner) -> bool {
        while ahead.eat(b'(') || ahead.eat_word("not") {}
        let is_list = ahead.eat(b'{');
        // Building an error scans the text so far, so `name` is not asked where it would fail.
        let is_name = ahead.peek() == Some(b'<') || !ahead.word().is_empty();
        at_literal(&ahead) || !is_list && is_name && self.kinds_at(ahead).has(EntityKind::Datatype)
    }

    /// Moves past a restriction keyword, and the number after it if it has one.
    fn restriction(&mut self) -> Parsed<Restriction> {
        let scanner = &mut self.terms.scanner;
        let (start, keyword) = (*scanner, scanner.word());
        scanner.advance(keyword.len());
        Ok(match keyword {
            "some" => Restriction::Some,
            "only" => Restriction::Only,
            "value" => Restriction::Value,
            "Self" => Restriction::HasSelf,
            "min" => Restriction::Count(Bound::Min, scanner.cardinality()?),
            "max" => Restriction::Count(Bound::Max, scanner.cardinality()?),
            "exactly" => Restriction::Count(Bound::Exact, scanner.cardinality()?),
            _ => return Err(start.expected("a restriction, such as 'some'")),
        })
    }

    fn role_restriction(&mut self) -> Parsed<Step<Concept>> {
        let role = self.role()?;
        Ok(match self.restriction()? {
            Restriction::Some if self.terms.scanner.eat_word("Self") => {
                Step::Done(Concept::HasSelf(role))
            }
            Restriction::HasSelf => Step::Done(Concept::HasSelf(role)),
            Restriction::Some => Step::Open(Prefix::Some(role)),
            Restriction::Only => Step::Open(Prefix::All(role)),
            Restriction::Value => Step::Done(Concept::HasValue(role, self.individual()?)),
            Restriction::Count(bound, count) if at_filler(&self.terms.scanner) => {
                Step::Open(Prefix::Cardinality(bound, count, role))
            }
            Restriction::Count(bound, count) => {
                Step::Done(Concept::Cardinality(bound, count, role, ConceptId::TOP))
            }
        })
    }

    fn data_restriction(&mut self) -> Parsed<Concept> {
        let property = self.data_property()?;
        let start = self.terms.scanner;
        Ok(match self.restriction()? {
            Restriction::HasSelf => return Err(start.error("'Self' needs an object property")),
            Restriction::Some => Concept::DataSome(property, self.range_primary()?),
            Restriction::Only => Concept::DataAll(property, self.range_primary()?),
            Restriction::Value => Concept::DataHasValue(property, self.literal()?),
            Restriction::Count(bound, count) => {
                let is_qualified = at_filler(&self.terms.scanner);
                let range = if is_qualified { self.range_primary()? } else { DataRangeId::TOP };
                Concept::DataCardinality(bound, count, property, range)
            }
        })
    }

    fn range_step(&mut self) -> Parsed<Step<DataRangeId>> {
        let range = if self.terms.scanner.eat(b'{') {
            let members = self.list(Self::literal)?;
            self.terms.scanner.expect(b'}')?;
            DataRange::OneOf(members)
        } else {
            let datatype = self.entity(EntityKind::Datatype)?;
            if self.terms.scanner.eat(b'[') {
                let facets = self.list(Self::facet)?;
                self.terms.scanner.expect(b']')?;
                DataRange::Restriction(datatype, facets)
            } else {
                DataRange::Datatype(datatype)
            }
        };
        Ok(Step::Done(self.terms.ontology.dag_mut().data_range(range)))
    }
}

enum Restriction {
    Some,
    Only,
    Value,
    HasSelf,
    Count(Bound, u64),
}
