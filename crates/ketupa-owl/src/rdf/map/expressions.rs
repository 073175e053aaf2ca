//! Builds class expressions and data ranges from the inside out.
//!
//! A node is built once, whoever shares it. If some of its operands are not built yet, the attempt
//! only lists them, and is repeated when they are: that takes the place of recursion.

use ketupa_dag::{Concept, ConceptId, DataRange, DataRangeId, MAX_NESTING};

use super::{Mapped, Mapper, Term, Triple, Word};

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

    pub(super) fn class_operand(&mut self, term: Term) -> Mapped<ConceptId> {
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

    pub(super) fn range_operand(&mut self, term: Term) -> Mapped<DataRangeId> {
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
}
