//! The order of evaluation, on an explicit stack.

use std::collections::BTreeSet;
use std::rc::Rc;

use hashbrown::{HashMap, HashSet};
use ketupa_dag::Budget;
use ketupa_dag::relation::{Model, Op, TermId, Terms, Value};

use super::range::{Range, Ranges};
use super::{Fault, operators};

/// Values of open terms are forgotten when there are this many, to bound memory.
const MAX_REMEMBERED: usize = 1 << 18;

/// A term under values for its free variables. For a binder, the values may go on to cover the
/// first of its own variables.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Query {
    term: TermId,
    values: Vec<(TermId, Rc<Value>)>,
    /// Asks only whether the set holds this value, which has an answer for some infinite sets too.
    member: Option<Rc<Value>>,
}

struct Frame {
    query: Query,
    answers: Vec<Rc<Value>>,
    /// For a binder, the values that its next variable runs through.
    range: Option<Range>,
    /// For an inclusion, the members that are yet to be looked up.
    members: Vec<Value>,
}

enum Step {
    Ask(Query),
    Answer(Rc<Value>),
}

pub(super) struct Machine<'a> {
    terms: &'a Terms,
    model: &'a Model,
    budget: &'a Budget,
    ranges: Ranges<'a>,
    shared: HashSet<TermId>,
    closed: HashMap<TermId, Rc<Value>>,
    open: HashMap<Query, Rc<Value>>,
    steps: u64,
}

impl<'a> Machine<'a> {
    pub(super) fn new(
        terms: &'a Terms,
        roots: &[TermId],
        model: &'a Model,
        budget: &'a Budget,
    ) -> Self {
        let mut seen = HashSet::new();
        let operands = terms.subterms(roots).into_iter().flat_map(|term| terms.operands(term));
        let shared = operands.copied().filter(|&operand| !seen.insert(operand));
        Self {
            terms,
            model,
            budget,
            ranges: Ranges::new(terms, model),
            shared: shared.filter(|&term| !terms.operands(term).is_empty()).collect(),
            closed: HashMap::new(),
            open: HashMap::new(),
            steps: 0,
        }
    }

    pub(super) fn evaluate(&mut self, term: TermId) -> Result<Rc<Value>, Fault> {
        if !self.terms.free_variables(term).is_empty() {
            return Err(Fault::FreeVariable);
        }
        let mut stack: Vec<Frame> = Vec::new();
        let mut step = Step::Ask(Query { term, values: Vec::new(), member: None });
        loop {
            self.steps += 1;
            if self.steps.is_multiple_of(1024) {
                self.budget.check()?;
            }
            let answer = match step {
                Step::Ask(query) => self.recall(&query).or_else(|| {
                    stack.push(Frame { query, answers: vec![], range: None, members: vec![] });
                    None
                }),
                Step::Answer(value) => stack.pop().map(|frame| self.remember(frame.query, value)),
            };
            let Some(frame) = stack.last_mut() else { return answer.ok_or(Fault::IllSorted) };
            frame.answers.extend(answer);
            step = match frame.query.member.clone() {
                Some(member) => self.contains(frame, member)?,
                None if self.terms.op(frame.query.term).body_count().is_some() => {
                    self.bind(frame)?
                }
                None => self.compute(frame)?,
            };
        }
    }

    fn recall(&self, query: &Query) -> Option<Rc<Value>> {
        match query {
            Query { term, values, member: None } if values.is_empty() => self.closed.get(term),
            _ if self.shared.contains(&query.term) => self.open.get(query),
            _ => None,
        }
        .cloned()
    }

    fn remember(&mut self, query: Query, value: Rc<Value>) -> Rc<Value> {
        if query.values.is_empty() && query.member.is_none() {
            self.closed.insert(query.term, value.clone());
        } else if self.shared.contains(&query.term) {
            if self.open.len() == MAX_REMEMBERED {
                self.open.clear();
            }
            self.open.insert(query, value.clone());
        }
        value
    }

    fn ask(&self, outer: &Query, term: TermId, member: Option<Rc<Value>>) -> Step {
        let free = self.terms.free_variables(term);
        let values = outer.values.iter().filter(|entry| free.binary_search(&entry.0).is_ok());
        Step::Ask(Query { term, values: values.cloned().collect(), member })
    }

    fn compute(&self, frame: &mut Frame) -> Result<Step, Fault> {
        let Frame { query, answers, members, .. } = frame;
        let (op, operands) = (self.terms.op(query.term), self.terms.operands(query.term));
        let ask = |index: usize| self.ask(query, operands[index], None);
        let last = answers.last().map(|answer| is_true(answer));
        Ok(match (op, answers.len()) {
            (Op::Variable(_), _) => Step::Answer(query.values[0].1.clone()),
            (Op::And, _) if last == Some(false) => truth(false),
            (Op::Or, _) if last == Some(true) => truth(true),
            (Op::And | Op::Or, done) if done == operands.len() => truth(op == Op::And),
            (Op::Implies, 1) if last == Some(false) => truth(true),
            (Op::Ite, 1) => ask(if last == Some(true) { 1 } else { 2 }),
            (Op::Member, 1) => self.ask(query, operands[1], Some(answers[0].clone())),
            (Op::Implies | Op::Ite | Op::Member, 2) => Step::Answer(answers[1].clone()),
            (Op::Subset, 2..) if last == Some(false) => truth(false),
            (Op::Subset, done @ 1..) => {
                if let (1, Value::Set(all)) = (done, &*answers[0]) {
                    members.extend(all.iter().cloned());
                }
                let look_up = |member| self.ask(query, operands[1], Some(Rc::new(member)));
                members.pop().map_or(truth(true), look_up)
            }
            (_, done) if done < operands.len() => ask(done),
            (Op::Universe(sort), _) => answer(Value::Set(self.model.universe(self.terms, sort))),
            (Op::Apply(symbol), _) => {
                let arguments: Vec<Value> = answers.iter().map(|value| (**value).clone()).collect();
                answer(self.model.value(self.terms, symbol, &arguments))
            }
            _ => {
                let values: Vec<&Value> = answers.iter().map(|value| &**value).collect();
                answer(operators::apply(op, &values, self.budget)?)
            }
        })
    }

    fn contains(&self, frame: &Frame, member: Rc<Value>) -> Result<Step, Fault> {
        let Frame { query, answers, .. } = frame;
        let (op, operands) = (self.terms.op(query.term), self.terms.operands(query.term));
        let look_up = |index: usize| self.ask(query, operands[index], Some(member.clone()));
        let last = answers.last().is_some_and(|answer| is_true(answer));
        Ok(match (op, answers.len(), &*member) {
            (Op::Union | Op::Intersection | Op::Difference, 0, _) => look_up(0),
            (Op::Union, 1, _) if !last => look_up(1),
            (Op::Intersection | Op::Difference, 1, _) if last => look_up(1),
            (Op::Difference, 2, _) => truth(!last),
            (Op::Product, done @ (0 | 1), Value::Tuple(row)) if done == 0 || last => {
                let left = self.terms.columns(self.terms.sort_of(operands[0]));
                let halves: [_; 2] = row.split_at(left.ok_or(Fault::IllSorted)?.len()).into();
                self.ask(query, operands[done], Some(Rc::new(Value::Tuple(halves[done].to_vec()))))
            }
            (Op::Union | Op::Intersection | Op::Difference | Op::Product, ..) => truth(last),
            (_, 0, _) => match self.solve_for_variables(query, &member) {
                Some(inner) => self.ask(&inner, operands[operands.len() - 2], None),
                None => self.ask(query, query.term, None),
            },
            _ => match &*answers[0] {
                Value::Set(members) => truth(members.contains(&member)),
                _ => truth(last),
            },
        })
    }

    /// Binds the variables of `{x | …}` or `{⟨x, y⟩ | …}` so that its element is `member`.
    fn solve_for_variables(&self, query: &Query, member: &Value) -> Option<Query> {
        let (variables, &[_, element]) = self.terms.split_binder(query.term) else { return None };
        let values = match member {
            _ if self.terms.op(query.term) != Op::Comprehension => return None,
            _ if variables == [element] => std::slice::from_ref(member),
            Value::Tuple(row)
                if self.terms.op(element) == Op::Tuple
                    && self.terms.operands(element) == variables =>
            {
                row
            }
            _ => return None,
        };
        let mut inner = query.clone();
        inner.values.extend(variables.iter().copied().zip(values.iter().cloned().map(Rc::new)));
        Some(inner)
    }

    /// Runs a binder's next variable through its range, or with none left evaluates its body.
    fn bind(&mut self, frame: &mut Frame) -> Result<Step, Fault> {
        let Frame { query, answers, range, .. } = frame;
        let op = self.terms.op(query.term);
        let (variables, body) = self.terms.split_binder(query.term);
        let position = query.values.len() - self.terms.free_variables(query.term).len();
        let Some(&variable) = variables.get(position) else {
            return Ok(match (op, &answers[..]) {
                (_, []) => self.ask(query, body[0], None),
                (Op::Forall | Op::Exists, [holds]) => Step::Answer(holds.clone()),
                (_, [holds]) if is_true(holds) => self.ask(query, body[1], None),
                (Op::Comprehension, [_, element]) => {
                    answer(Value::Set([(**element).clone()].into()))
                }
                (_, [_, summand]) => Step::Answer(summand.clone()),
                _ => answer(self.combine(op, &[])?),
            });
        };
        let range = match range {
            Some(range) => range,
            None => {
                let limits = self.ranges.limits(query.term, position);
                if let Some(limit) = limits.get(answers.len()) {
                    return Ok(self.ask(query, limit.term, None));
                }
                let known = std::mem::take(answers);
                range.insert(self.ranges.range(variable, &limits, &known, &query.values))
            }
        };
        match (op, answers.last().map(|answer| is_true(answer))) {
            (Op::Forall, Some(false)) => return Ok(truth(false)),
            (Op::Exists, Some(true)) => return Ok(truth(true)),
            _ => {}
        }
        match range.values.get(answers.len()) {
            Some(value) => {
                let mut inner = query.clone();
                inner.values.push((variable, Rc::new(value.clone())));
                Ok(Step::Ask(inner))
            }
            // One stand-in for all other integers cannot be collected or counted.
            None if range.has_stand_in
                && op.body_count() == Some(2)
                && *answers[answers.len() - 1] != self.combine(op, &[])? =>
            {
                Err(Fault::Unbounded)
            }
            None if range.is_complete => self.combine(op, answers).map(answer),
            None => Err(Fault::Unbounded),
        }
    }

    /// The value of a binder from those at each value of a variable, none of which settled it.
    fn combine(&self, op: Op, parts: &[Rc<Value>]) -> Result<Value, Fault> {
        let parts: Vec<&Value> = parts.iter().map(|part| &**part).collect();
        match op {
            Op::Sum => operators::apply(Op::Add, &parts, self.budget),
            Op::Comprehension => {
                let mut all = BTreeSet::new();
                for part in parts {
                    let Value::Set(members) = part else { return Err(Fault::IllSorted) };
                    all.extend(members.iter().cloned());
                }
                Ok(Value::Set(all))
            }
            _ => Ok(Value::Bool(op == Op::Forall)),
        }
    }
}

fn is_true(value: &Value) -> bool {
    *value == Value::Bool(true)
}

fn answer(value: Value) -> Step {
    Step::Answer(Rc::new(value))
}

fn truth(value: bool) -> Step {
    answer(Value::Bool(value))
}
