//! Class expressions and data ranges.
//!
//! A node is built once, whoever shares it. If some of its operands are not built yet, the attempt
//! only lists them, and is repeated when they are: that takes the place of recursion.

use ketupa_dag::{
    Bound, Concept, ConceptId, DataRange, DataRangeId, LiteralId, MAX_NESTING, NameId,
};

use super::{Mapped, Mapper, Term, Triple, Word};
use crate::source;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sort {
    Class,
    Data,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Expression {
    Class(ConceptId),
    Data(DataRangeId),
}

#[derive(Clone, Copy)]
enum State {
    New,
    /// Waiting for its operands.
    Open,
    /// With its height.
    Built(Expression, u32),
}

pub(super) struct Evaluation {
    /// By blank node.
    states: Vec<State>,
    /// The nodes to build, last first.
    agenda: Vec<(u32, Sort)>,
    /// Whether the attempt under way has met an operand that is not built.
    is_waiting: bool,
    /// The greatest height among the operands that it has met.
    height: u32,
}

impl Evaluation {
    pub(super) fn new(blanks: usize) -> Self {
        Self { states: vec![State::New; blanks], agenda: Vec::new(), is_waiting: false, height: 0 }
    }
}

impl Mapper<'_> {
    pub(super) fn class(&mut self, term: Term) -> Mapped<ConceptId> {
        self.complete(|mapper| mapper.class_operand(term))
    }

    pub(super) fn range(&mut self, term: Term) -> Mapped<DataRangeId> {
        self.complete(|mapper| mapper.range_operand(term))
    }

    pub(super) fn sort_of(&self, term: Term) -> Sort {
        if self.kinds.is_data_range(self.graph, term) { Sort::Data } else { Sort::Class }
    }

    /// The expression that a constructor on a named class or datatype equates it with.
    pub(super) fn definition(&mut self, triple: &Triple) -> Mapped<Expression> {
        let is_data =
            matches!(self.graph.verb(triple), Word::OnDatatype | Word::DatatypeComplementOf);
        let sort = if is_data { Sort::Data } else { self.sort_of(triple.subject) };
        self.complete(|mapper| mapper.construct(triple, sort))
    }

    pub(super) fn evaluate_unused(&mut self, node: Term) -> Mapped<()> {
        match node {
            Term::Blank(blank) if matches!(self.evaluation.states[blank as usize], State::New) => {
                let sort = self.sort_of(node);
                self.complete(|mapper| mapper.operand(blank, sort)).map(drop)
            }
            _ => Ok(()),
        }
    }

    /// Makes an attempt, builds what it waits for, and makes it again.
    fn complete<T>(&mut self, attempt: impl Fn(&mut Self) -> Mapped<T>) -> Mapped<T> {
        let at = self.at;
        self.evaluation.agenda.clear();
        self.evaluation.is_waiting = false;
        let first = attempt(self)?;
        if !self.evaluation.is_waiting {
            return Ok(first);
        }
        while let Some(&(blank, sort)) = self.evaluation.agenda.last() {
            if let State::Built(..) = self.evaluation.states[blank as usize] {
                self.evaluation.agenda.pop();
                continue;
            }
            self.evaluation.states[blank as usize] = State::Open;
            (self.evaluation.is_waiting, self.evaluation.height) = (false, 0);
            let expression = self.build(Term::Blank(blank), sort)?;
            if !self.evaluation.is_waiting {
                if self.evaluation.height as usize >= MAX_NESTING {
                    return self
                        .fault(format!("expressions nest deeper than the limit of {MAX_NESTING}"));
                }
                self.evaluation.states[blank as usize] =
                    State::Built(expression, self.evaluation.height + 1);
            }
        }
        (self.at, self.evaluation.is_waiting) = (at, false);
        attempt(self)
    }

    /// The expression of a blank node, or none if it has to be built first.
    fn operand(&mut self, blank: u32, sort: Sort) -> Mapped<Option<Expression>> {
        match self.evaluation.states[blank as usize] {
            State::Built(expression, height) => {
                self.evaluation.height = self.evaluation.height.max(height);
                Ok(Some(expression))
            }
            State::Open => self.fault("this expression is part of itself"),
            State::New if self.graph.shape(Term::Blank(blank)) != super::Shape::Expression => {
                let what = if sort == Sort::Class { "a class expression" } else { "a data range" };
                self.fault(format!("expected {what}, found a blank node that describes none"))
            }
            State::New => {
                self.evaluation.agenda.push((blank, sort));
                self.evaluation.is_waiting = true;
                Ok(None)
            }
        }
    }

    fn class_operand(&mut self, term: Term) -> Mapped<ConceptId> {
        match term {
            Term::Iri(name) => return Ok(self.ontology.dag_mut().class(name)),
            Term::Blank(blank) => match self.operand(blank, Sort::Class)? {
                None => return Ok(ConceptId::TOP),
                Some(Expression::Class(concept)) => return Ok(concept),
                Some(Expression::Data(_)) => {}
            },
            Term::Literal(_) => {}
        }
        self.expected("a class expression", term)
    }

    fn range_operand(&mut self, term: Term) -> Mapped<DataRangeId> {
        match term {
            Term::Iri(name) => {
                return Ok(self.ontology.dag_mut().data_range(DataRange::Datatype(name)));
            }
            Term::Blank(blank) => match self.operand(blank, Sort::Data)? {
                None => return Ok(DataRangeId::TOP),
                Some(Expression::Data(range)) => return Ok(range),
                Some(Expression::Class(_)) => {}
            },
            Term::Literal(_) => {}
        }
        self.expected("a data range", term)
    }

    fn build(&mut self, node: Term, sort: Sort) -> Mapped<Expression> {
        let graph = self.graph;
        let (mut first, mut others) = (None, Vec::new());
        for (position, triple) in
            graph.about(node).filter(|(_, triple)| graph.verb(triple).is_constructor())
        {
            (self.at, self.used[position]) = (triple.offset, true);
            let expression = self.construct(triple, sort)?;
            if *first.get_or_insert(expression) != expression {
                others.push(expression);
            }
        }
        let Some(first) = first else { return self.expected("an expression", node) };
        if others.is_empty() || self.evaluation.is_waiting {
            return Ok(first);
        }
        // People write a minimum and a maximum into one restriction, and mean both.
        let classes = [first].into_iter().chain(others).map(|each| match each {
            Expression::Class(concept) => Ok(concept),
            Expression::Data(_) => self.fault("this node describes more than one data range"),
        });
        let both = Concept::And(classes.collect::<Mapped<_>>()?);
        self.warnings.push((
            self.at,
            "one node describes several class expressions; it is read as their intersection"
                .to_owned(),
        ));
        Ok(Expression::Class(self.ontology.dag_mut().concept(both)))
    }

    /// The expression that one constructor triple describes. While waiting, it is a stand-in.
    fn construct(&mut self, triple: &Triple, sort: Sort) -> Mapped<Expression> {
        if sort == Sort::Data {
            let range = self.data_range(triple)?;
            let is_waiting = self.evaluation.is_waiting;
            return Ok(Expression::Data(if is_waiting {
                DataRangeId::TOP
            } else {
                self.ontology.dag_mut().data_range(range)
            }));
        }
        let concept = match self.concept(triple)? {
            _ if self.evaluation.is_waiting => Concept::Top,
            Concept::And(all) if all.is_empty() => Concept::Top,
            Concept::Or(all) if all.is_empty() => Concept::Bottom,
            Concept::OneOf(all) if all.is_empty() => Concept::Bottom,
            concept => concept,
        };
        Ok(Expression::Class(self.ontology.dag_mut().concept(concept)))
    }

    fn concept(&mut self, triple: &Triple) -> Mapped<Concept> {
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

    fn data_range(&mut self, triple: &Triple) -> Mapped<DataRange> {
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
