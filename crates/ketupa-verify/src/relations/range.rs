//! The values that a bound variable has to run through.

use std::collections::BTreeSet;
use std::rc::Rc;

use hashbrown::{HashMap, HashSet};
use ketupa_dag::relation::{Model, Op, Sort, SortId, TermId, Terms, Value};

/// The most values that are listed for one variable, unless a set that holds them is at hand.
const MAX_RANGE: usize = 1 << 20;

pub(super) struct Range {
    pub(super) values: Vec<Value>,
    /// Whether no other value can matter.
    pub(super) is_complete: bool,
    /// Whether the last value stands for all the integers that are not listed.
    pub(super) has_stand_in: bool,
}

/// A term whose value narrows down the values of a variable that matter.
pub(super) struct Limit {
    pub(super) term: TermId,
    kind: Kind,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    /// The variable is a member of the term, or this component of one.
    Member(Option<usize>),
    Equal,
    AtLeast,
    AtMost,
    /// The body can tell the integers in this term from others, but only by equality.
    Mentioned,
}

pub(super) struct Ranges<'a> {
    terms: &'a Terms,
    model: &'a Model,
    limits: HashMap<(TermId, usize), Rc<[Limit]>>,
}

impl<'a> Ranges<'a> {
    pub(super) fn new(terms: &'a Terms, model: &'a Model) -> Self {
        Self { terms, model, limits: HashMap::new() }
    }

    /// The limits on a binder's variable that can be evaluated once those before it have values.
    pub(super) fn limits(&mut self, binder: TermId, position: usize) -> Rc<[Limit]> {
        let terms = self.terms;
        let find = || {
            let mut limits = guards(terms, binder, position);
            // A comprehension may be infinite, so it is the last resort.
            let is_doubtful = |limit: &mut Limit| terms.op(limit.term) == Op::Comprehension;
            let doubtful: Vec<Limit> = limits.extract_if(.., is_doubtful).collect();
            let has = |kind| limits.iter().any(|limit| limit.kind == kind);
            let is_interval = has(Kind::AtLeast) && has(Kind::AtMost);
            let lists = |limit: &Limit| matches!(limit.kind, Kind::Member(_) | Kind::Equal);
            if let Some(listing) = limits.iter().position(lists) {
                limits = vec![limits.swap_remove(listing)];
            } else if !is_interval && terms.sort_of(terms.operands(binder)[position]) == SortId::INT
            {
                limits = mentioned(terms, binder)
                    .unwrap_or_else(|| doubtful.into_iter().take(1).collect());
            }
            limits.into()
        };
        self.limits.entry((binder, position)).or_insert_with(find).clone()
    }

    /// The range of a variable, given the values of its limits and of the variables around it.
    pub(super) fn range(
        &self,
        variable: TermId,
        limits: &[Limit],
        known: &[Rc<Value>],
        around: &[(TermId, Rc<Value>)],
    ) -> Range {
        let complete = |values| Range { values, is_complete: true, has_stand_in: false };
        let (mut least, mut most) = (i128::MIN, i128::MAX);
        for (limit, value) in limits.iter().zip(known) {
            match (limit.kind, &**value) {
                (Kind::Member(component), Value::Set(members)) => {
                    let values = members.iter().map(|member| match (component, member) {
                        (Some(index), Value::Tuple(row)) => row[index].clone(),
                        _ => member.clone(),
                    });
                    return complete(values.collect::<BTreeSet<_>>().into_iter().collect());
                }
                (Kind::Equal, value) => return complete(vec![value.clone()]),
                (Kind::AtLeast, Value::Integer(bound)) => least = least.max(*bound),
                (Kind::AtMost, Value::Integer(bound)) => most = most.min(*bound),
                _ => return self.with_stand_in(known.iter().chain(around.iter().map(|e| &e.1))),
            }
        }
        if most.saturating_sub(least) < MAX_RANGE as i128 {
            return complete((least..=most).map(Value::Integer).collect());
        }
        self.whole_sort(self.terms.sort_of(variable))
    }

    /// Every integer that the model or the given values hold, and one more. Swapping two of the
    /// others changes neither, so a body without arithmetic treats them all alike.
    fn with_stand_in<'v>(&self, given: impl Iterator<Item = &'v Rc<Value>>) -> Range {
        let Self { terms, model, .. } = self;
        let mut integers = BTreeSet::from([0]);
        given.for_each(|value| collect_integers(value, &mut integers));
        for (arguments, value) in terms.symbols().flat_map(|symbol| model.interpretation(symbol)) {
            arguments.iter().chain([value]).for_each(|part| collect_integers(part, &mut integers));
        }
        let other = (1..).find(|integer| !integers.contains(integer));
        let values = integers.into_iter().chain(other).map(Value::Integer).collect();
        Range { values, is_complete: true, has_stand_in: true }
    }

    fn whole_sort(&self, sort: SortId) -> Range {
        let mut is_complete = true;
        let mut list = |sort| {
            let range = self.whole_sort(sort);
            is_complete &= range.is_complete;
            range.values
        };
        let values = match self.terms.sort(sort) {
            Sort::Bool => Some(vec![Value::Bool(false), Value::Bool(true)]),
            Sort::Int => None,
            Sort::Uninterpreted(_) => {
                Some((0..self.model.size(sort)).map(Value::Element).collect())
            }
            Sort::Tuple(parts) => parts
                .iter()
                .try_fold(vec![Vec::new()], |rows, &part| {
                    let values = list(part);
                    let extend = |row: &Vec<Value>| {
                        values.iter().map(|v| [row, std::slice::from_ref(v)].concat()).collect()
                    };
                    let fits = rows.len().saturating_mul(values.len()) <= MAX_RANGE;
                    fits.then(|| rows.iter().flat_map::<Vec<_>, _>(extend).collect())
                })
                .map(|rows| rows.into_iter().map(Value::Tuple).collect()),
            Sort::Set(member) => {
                let members = list(*member);
                let subset = |bits: usize| {
                    let chosen =
                        members.iter().enumerate().filter(|entry| bits >> entry.0 & 1 == 1);
                    Value::Set(chosen.map(|entry| entry.1.clone()).collect())
                };
                (members.len() <= 16).then(|| (0..1 << members.len()).map(subset).collect())
            }
        };
        is_complete &= values.is_some();
        let mut values = values.unwrap_or_default();
        if !is_complete {
            values.splice(0..0, self.model.hints(sort).cloned());
        }
        Range { values, is_complete, has_stand_in: false }
    }
}

/// What must hold of a variable for its value to refute a `forall`, or to count for another binder.
fn guards(terms: &Terms, binder: TermId, position: usize) -> Vec<Limit> {
    let (variables, body) = terms.split_binder(binder);
    let (variable, unknown) = (variables[position], &variables[position..]);
    let mut limits = Vec::new();
    let mut seen = HashSet::new();
    let mut stack = vec![(body[0], terms.op(binder) != Op::Forall)];
    while let Some((formula, holds)) = stack.pop() {
        if !seen.insert((formula, holds)) {
            continue;
        }
        let mut limit = |term: TermId, kind| {
            if !terms.free_variables(term).iter().any(|free| unknown.contains(free)) {
                limits.push(Limit { term, kind });
            }
        };
        match (terms.op(formula), holds, terms.operands(formula)) {
            (Op::Not, _, &[inner]) => stack.push((inner, !holds)),
            (Op::And, true, parts) | (Op::Or, false, parts) => {
                stack.extend(parts.iter().rev().map(|&part| (part, holds)));
            }
            (Op::Implies, false, &[a, b]) => stack.extend([(b, false), (a, true)]),
            (Op::Member, true, &[member, set]) if member == variable => {
                limit(set, Kind::Member(None));
            }
            (Op::Member, true, &[member, set]) if terms.op(member) == Op::Tuple => {
                if let Some(index) = terms.operands(member).iter().position(|&c| c == variable) {
                    limit(set, Kind::Member(Some(index)));
                }
            }
            (Op::Equal, true, &[a, b]) if a == variable || b == variable => {
                limit(if a == variable { b } else { a }, Kind::Equal);
            }
            (Op::Less | Op::LessEqual, _, &[a, b]) if a == variable || b == variable => {
                let kind = if (a == variable) == holds { Kind::AtMost } else { Kind::AtLeast };
                limit(if a == variable { b } else { a }, kind);
            }
            _ => {}
        }
    }
    limits
}

/// The largest closed subterms of a binder, if it has no arithmetic outside them.
fn mentioned(terms: &Terms, binder: TermId) -> Option<Vec<Limit>> {
    let mut closed = vec![TermId::TRUE];
    let mut seen = HashSet::new();
    let mut stack = terms.operands(binder).to_vec();
    while let Some(term) = stack.pop() {
        let op = terms.op(term);
        if !seen.insert(term) {
            continue;
        } else if terms.free_variables(term).is_empty() {
            closed.push(term);
        } else if matches!(op, Op::Less | Op::LessEqual)
            || terms.sort_of(term) == SortId::INT
                && !matches!(op, Op::Variable(_) | Op::Apply(_) | Op::Ite | Op::Select(_))
        {
            return None;
        } else {
            stack.extend(terms.operands(term));
        }
    }
    Some(closed.into_iter().map(|term| Limit { term, kind: Kind::Mentioned }).collect())
}

fn collect_integers(value: &Value, found: &mut BTreeSet<i128>) {
    match value {
        Value::Integer(integer) => _ = found.insert(*integer),
        Value::Tuple(parts) => parts.iter().for_each(|part| collect_integers(part, found)),
        Value::Set(members) => members.iter().for_each(|member| collect_integers(member, found)),
        Value::Bool(_) | Value::Element(_) => {}
    }
}
