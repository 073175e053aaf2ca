//! The simplex method for feasibility, over exact rationals, with bounds that can be retracted.

use dashu_int::IBig;
use dashu_ratio::RBig;
use ketupa_dag::{Budget, Stop};

use super::{ConstraintId, Relation, System};

/// The least and greatest value of a variable.
#[derive(Clone, Debug, Default)]
pub(super) struct Range {
    pub(super) lower: Option<RBig>,
    pub(super) upper: Option<RBig>,
}

/// A basic variable as a sum of non-basic ones, in ascending order.
struct Row {
    basic: usize,
    terms: Vec<(usize, RBig)>,
}

impl Row {
    fn coefficient(&self, variable: usize) -> Option<&RBig> {
        let at = self.terms.binary_search_by_key(&variable, |term| term.0).ok()?;
        Some(&self.terms[at].1)
    }
}

/// The system's variables come first, and then one for the sum of each constraint.
pub(super) struct Simplex {
    unknowns: usize,
    rows: Vec<Row>,
    is_basic: Vec<bool>,
    values: Vec<RBig>,
    ranges: Vec<Range>,
}

impl Simplex {
    pub(super) fn new(system: &System) -> Self {
        let unknowns = system.natural.len();
        let from_zero =
            |&natural: &bool| Range { lower: natural.then_some(RBig::ZERO), upper: None };
        let mut ranges: Vec<Range> = system.natural.iter().map(from_zero).collect();
        let mut rows = Vec::new();
        for constraint in &system.constraints {
            let terms = constraint.terms.iter().map(|(x, c)| (*x, RBig::from(c.clone()))).collect();
            rows.push(Row { basic: ranges.len(), terms });
            let unless = |relation| {
                (constraint.relation != relation).then(|| RBig::from(constraint.constant.clone()))
            };
            ranges
                .push(Range { lower: unless(Relation::AtMost), upper: unless(Relation::AtLeast) });
        }
        let is_basic = (0..ranges.len()).map(|variable| variable >= unknowns).collect();
        Self { unknowns, rows, is_basic, values: vec![RBig::ZERO; ranges.len()], ranges }
    }

    /// The current values of the system's variables.
    pub(super) fn values(&self) -> &[RBig] {
        &self.values[..self.unknowns]
    }

    pub(super) fn range(&self, variable: usize) -> &Range {
        &self.ranges[variable]
    }

    /// Replaces the range of a variable by another that is not empty.
    pub(super) fn set_range(&mut self, variable: usize, range: Range) {
        self.ranges[variable] = range;
        if !self.is_basic[variable]
            && let Some(bound) = self.broken_bound(variable)
        {
            self.shift(variable, bound - &self.values[variable]);
        }
    }

    fn broken_bound(&self, variable: usize) -> Option<&RBig> {
        let (range, value) = (&self.ranges[variable], &self.values[variable]);
        let below = range.lower.as_ref().filter(|&lower| value < lower);
        below.or(range.upper.as_ref().filter(|&upper| value > upper))
    }

    /// Moves every variable into its range, or returns a Farkas combination of constraints.
    ///
    /// Taking the least variable each time (Bland's rule) rules out cycling.
    pub(super) fn check(
        &mut self,
        budget: &Budget,
    ) -> Result<Option<Vec<(ConstraintId, RBig)>>, Stop> {
        loop {
            budget.check()?;
            let broken = self.rows.iter().enumerate().filter_map(|(at, row)| {
                self.broken_bound(row.basic).map(|bound| (row.basic, at, bound))
            });
            let Some((basic, at, bound)) = broken.min_by_key(|found| found.0) else {
                return Ok(None);
            };
            let gap = bound - &self.values[basic];
            let must_rise = gap > RBig::ZERO;
            let has_room = |(variable, coefficient): &&(usize, RBig)| {
                let (range, value) = (&self.ranges[*variable], &self.values[*variable]);
                if (*coefficient.numerator() > IBig::ZERO) == must_rise {
                    range.upper.as_ref().is_none_or(|upper| value < upper)
                } else {
                    range.lower.as_ref().is_none_or(|lower| value > lower)
                }
            };
            let Some((entering, coefficient)) = self.rows[at].terms.iter().find(has_room).cloned()
            else {
                return Ok(Some(self.explain(at, must_rise)));
            };
            self.shift(entering, gap / &coefficient);
            self.pivot(at, entering, &coefficient);
        }
    }

    fn explain(&self, row: usize, must_rise: bool) -> Vec<(ConstraintId, RBig)> {
        let row = &self.rows[row];
        let sign = if must_rise { RBig::ONE } else { RBig::NEG_ONE };
        let others =
            row.terms.iter().map(|(variable, coefficient)| (*variable, -coefficient * &sign));
        let mut combination: Vec<_> = others
            .chain([(row.basic, sign.clone())])
            .filter(|(variable, _)| *variable >= self.unknowns)
            .map(|(variable, multiplier)| (ConstraintId::new(variable - self.unknowns), multiplier))
            .collect();
        combination.sort_by_key(|entry| entry.0);
        combination
    }

    /// Adds `step` to a non-basic variable.
    fn shift(&mut self, variable: usize, step: RBig) {
        for row in &self.rows {
            if let Some(coefficient) = row.coefficient(variable) {
                self.values[row.basic] += coefficient * &step;
            }
        }
        self.values[variable] += step;
    }

    fn pivot(&mut self, at: usize, entering: usize, coefficient: &RBig) {
        let leaving = self.rows[at].basic;
        let others = std::mem::take(&mut self.rows[at].terms).into_iter();
        let mut solved: Vec<_> =
            others.filter(|term| term.0 != entering).map(|(x, c)| (x, -c / coefficient)).collect();
        let place = solved.partition_point(|term| term.0 < leaving);
        solved.insert(place, (leaving, RBig::ONE / coefficient));
        for row in &mut self.rows {
            if let Ok(place) = row.terms.binary_search_by_key(&entering, |term| term.0) {
                let factor = row.terms.remove(place).1;
                row.terms = add_multiple(std::mem::take(&mut row.terms), &factor, &solved);
            }
        }
        self.rows[at] = Row { basic: entering, terms: solved };
        self.is_basic[leaving] = false;
        self.is_basic[entering] = true;
    }
}

fn add_multiple(
    sum: Vec<(usize, RBig)>,
    factor: &RBig,
    addend: &[(usize, RBig)],
) -> Vec<(usize, RBig)> {
    let mut result = Vec::with_capacity(sum.len() + addend.len());
    let mut sum = sum.into_iter().peekable();
    for (variable, coefficient) in addend {
        result.extend(std::iter::from_fn(|| sum.next_if(|term| term.0 < *variable)));
        let mut total = coefficient * factor;
        if let Some((_, held)) = sum.next_if(|term| term.0 == *variable) {
            total += held;
        }
        if !total.is_zero() {
            result.push((*variable, total));
        }
    }
    result.extend(sum);
    result
}
