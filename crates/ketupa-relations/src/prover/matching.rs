//! Finds the instances of a rule that a candidate violates.

use ketupa_dag::Budget;

use super::candidate::Candidate;
use super::ground::{Ground, Node, Row};
use crate::Reason;
use crate::logic::{FunctionId, Head, Meaning};
use crate::lower::Tier;
use crate::plan::{Column, Literal, Plan, Query, Slot, Step};

/// The most instances of one rule that are added in one round.
const MAX_INSTANCES: usize = 1000;

/// What a slot denotes in the candidate.
#[derive(Clone, Copy, PartialEq)]
enum Found {
    Element(Node),
    /// An integer that no term has as its value.
    Number(i128),
    /// The candidate does not say, since the application has not been made yet.
    Missing,
}

/// A scan or an enumeration that has more to try.
struct Choice<'a> {
    step: usize,
    rows: &'a [u32],
    elements: &'a [Node],
}

pub(super) struct Matcher<'a> {
    pub(super) candidate: &'a Candidate,
    /// The term of each ground expression.
    pub(super) nodes: &'a [Node],
    pub(super) budget: &'a Budget,
    /// Only instances whose terms weigh at most this are listed.
    pub(super) level: u32,
    /// The least weight of those that were passed over.
    pub(super) next_level: Option<u32>,
    pub(super) work: u64,
    /// Past this much work, matching ends with [`Reason::Effort`].
    pub(super) allowance: u64,
}

impl<'a> Matcher<'a> {
    /// Lists violated instances by the values of their variables, in the order of the slots.
    pub(super) fn violations(&mut self, ground: &Ground, plan: &Plan) -> Result<Vec<Row>, Reason> {
        let candidate = self.candidate;
        let mut found = Vec::new();
        let scans_nothing =
            |step: &Step| matches!(step, Step::Scan(p, _) if candidate.table(*p).rows.is_empty());
        if plan.premises.steps.iter().any(scans_nothing) {
            return Ok(found);
        }
        let initial = |slot: &Slot| match slot {
            Slot::Ground(expr) => Found::Element(candidate.element(self.nodes[expr.index()])),
            _ => Found::Missing,
        };
        let mut slots: Vec<Found> = plan.slots.iter().map(initial).collect();
        let (mut premises, mut cases) = (Vec::new(), Vec::new());
        let mut is_resumed = false;
        'matches: while found.len() < MAX_INSTANCES
            && self.next(
                ground,
                plan,
                &plan.premises,
                true,
                &mut slots,
                &mut premises,
                is_resumed,
            )?
        {
            is_resumed = true;
            for case in &plan.cases {
                cases.clear();
                if self.next(ground, plan, case, false, &mut slots, &mut cases, false)? {
                    continue 'matches;
                }
            }
            let weight = weigh(ground, plan, &slots);
            if weight > self.level {
                self.next_level = Some(self.next_level.map_or(weight, |least| least.min(weight)));
                continue;
            }
            let variables = plan.slots.iter().zip(&slots).filter_map(|pair| match pair {
                (Slot::Variable, Found::Element(element)) => Some(*element),
                _ => None,
            });
            found.push(variables.collect());
        }
        Ok(found)
    }

    /// Fills the slots with the next solution of a query. A literal about something missing counts
    /// as `in_doubt`.
    #[allow(clippy::too_many_arguments)]
    fn next(
        &mut self,
        ground: &Ground,
        plan: &Plan,
        query: &Query,
        in_doubt: bool,
        slots: &mut [Found],
        choices: &mut Vec<Choice<'a>>,
        mut has_failed: bool,
    ) -> Result<bool, Reason> {
        let candidate = self.candidate;
        let mut position = 0;
        loop {
            self.work += 1;
            if self.work.is_multiple_of(1 << 14) {
                self.budget.check()?;
                if self.work > self.allowance {
                    return Err(Reason::Effort);
                }
            }
            if has_failed {
                let Some(choice) = choices.last_mut() else { return Ok(false) };
                position = choice.step + 1;
                let step = &query.steps[choice.step];
                match (step, choice.rows.split_off_first(), choice.elements.split_off_first()) {
                    (Step::Scan(predicate, columns), Some(&row), _) => {
                        let row = &candidate.table(*predicate).rows[row as usize].0;
                        has_failed = !fill(columns, row, slots);
                    }
                    (Step::Enumerate(slot, _), _, Some(&element)) => {
                        slots[*slot as usize] = Found::Element(element);
                        has_failed = false;
                    }
                    _ => _ = choices.pop(),
                }
                continue;
            }
            match query.steps.get(position) {
                None => return Ok(true),
                Some(Step::Check(literal)) => {
                    has_failed = !self.holds(literal, slots).unwrap_or(in_doubt);
                }
                Some(&Step::Compute(slot)) => {
                    if let Slot::Apply(function, arguments) = &plan.slots[slot as usize] {
                        slots[slot as usize] = self.compute(ground, *function, arguments, slots);
                    }
                }
                Some(Step::Enumerate(_, sort)) => {
                    choices.push(Choice {
                        step: position,
                        rows: &[],
                        elements: candidate.domain(*sort),
                    });
                    has_failed = true;
                }
                Some(Step::Scan(predicate, columns)) => {
                    let table = candidate.table(*predicate);
                    let narrowed = columns.iter().enumerate().filter_map(|(index, column)| {
                        let Column::Known(slot) = column else { return None };
                        Some(table.positions_with(index, element(slots[*slot as usize])?))
                    });
                    let rows = narrowed.min_by_key(|rows| rows.len());
                    let rows = rows.unwrap_or_else(|| table.positions());
                    choices.push(Choice { step: position, rows, elements: &[] });
                    has_failed = true;
                }
            }
            position += 1;
        }
    }

    fn holds(&self, literal: &Literal, slots: &[Found]) -> Option<bool> {
        let mut arguments = literal.arguments.iter().map(|&slot| slots[slot as usize]);
        if arguments.clone().any(|argument| argument == Found::Missing) {
            return None;
        }
        let holds = match literal.head {
            Head::Equal => arguments.next() == arguments.next(),
            Head::AtMost => self.number(arguments.next()?)? <= self.number(arguments.next()?)?,
            Head::Holds(predicate) => {
                let row: Option<Row> = arguments.map(element).collect();
                row.is_some_and(|row| self.candidate.table(predicate).source(&row).is_some())
            }
        };
        Some(holds == literal.is_positive)
    }

    fn number(&self, found: Found) -> Option<i128> {
        match found {
            Found::Element(element) => self.candidate.value(element),
            Found::Number(number) => Some(number),
            Found::Missing => None,
        }
    }

    fn compute(
        &self,
        ground: &Ground,
        function: FunctionId,
        arguments: &[u32],
        slots: &[Found],
    ) -> Found {
        let arguments = arguments.iter().map(|&slot| slots[slot as usize]);
        let mut numbers = arguments.clone().map(|argument| self.number(argument));
        let number = match ground.logic.function(function).meaning {
            Meaning::Add => numbers.try_fold(0i128, |sum, number| sum.checked_add(number?)),
            Meaning::Multiply => numbers.try_fold(1i128, |all, number| all.checked_mul(number?)),
            Meaning::Scale(factor) => {
                numbers.try_fold(factor, |all, number| all.checked_mul(number?))
            }
            _ => {
                let row = arguments.map(element).collect::<Option<Row>>();
                let value = row.and_then(|row| self.candidate.apply(function, row));
                return value.map_or(Found::Missing, Found::Element);
            }
        };
        let known = |number| self.candidate.with_value(number);
        number.map_or(Found::Missing, |n| known(n).map_or(Found::Number(n), Found::Element))
    }
}

fn element(found: Found) -> Option<Node> {
    if let Found::Element(element) = found { Some(element) } else { None }
}

/// Whether a row agrees with the slots that are known, once it has filled the others.
fn fill(columns: &[Column], row: &[Node], slots: &mut [Found]) -> bool {
    columns.iter().zip(row).all(|(column, &element)| match *column {
        Column::Known(slot) | Column::Repeat(slot) => {
            slots[slot as usize] == Found::Element(element)
        }
        Column::Fill(slot) => {
            slots[slot as usize] = Found::Element(element);
            true
        }
    })
}

/// The weight of an instance: that of its heaviest variable, and more if it makes new terms.
fn weigh(ground: &Ground, plan: &Plan, slots: &[Found]) -> u32 {
    let weight = |slot: usize| match (&plan.slots[slot], slots[slot]) {
        (Slot::Variable, Found::Element(element)) => ground.term(element).weight,
        _ => 0,
    };
    let heaviest = (0..plan.first_witness).map(weight).max().unwrap_or(0);
    let weights = plan.slots.iter().zip(slots).map(|pair| match pair {
        (Slot::Witness(function, arguments), _) => {
            let around = arguments.iter().map(|&argument| weight(argument as usize)).max();
            around.unwrap_or(0) + ground.logic.function(*function).cost
        }
        (Slot::Apply(..), Found::Missing | Found::Number(_)) => heaviest + 1,
        _ => heaviest,
    });
    weights.fold(if let Tier::Helpful(cost) = plan.tier { cost } else { 0 }, u32::max)
}
