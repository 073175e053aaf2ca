//! Pugh's Omega test: Fourier–Motzkin elimination made exact for the integers.

use std::collections::{BTreeMap, BTreeSet};

use dashu_int::ops::{DivEuclid, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};
use ketupa_dag::{Budget, Stop};

use super::{ConstraintId, Outcome, Relation, System};

/// Inexact eliminations recurse. A deeper nest than this would take for ever anyway.
const MAX_DEPTH: usize = 200;

type Origins = BTreeSet<ConstraintId>;

/// `Σ coefficient · variable + constant` is at least zero, or is zero.
#[derive(Clone)]
struct Row {
    coefficients: Vec<IBig>,
    constant: IBig,
    is_equation: bool,
    origins: Origins,
}

impl Row {
    fn value(&self, values: &[IBig]) -> IBig {
        self.coefficients.iter().zip(values).map(|(c, x)| c * x).sum::<IBig>() + &self.constant
    }

    fn add_multiple(&mut self, factor: &IBig, other: &Self) {
        for (own, theirs) in self.coefficients.iter_mut().zip(&other.coefficients) {
            *own += factor * theirs;
        }
        self.constant += factor * &other.constant;
        self.origins.extend(&other.origins);
    }

    fn scaled(mut self, factor: &IBig) -> Self {
        self.coefficients.iter_mut().for_each(|coefficient| *coefficient *= factor);
        self.constant *= factor;
        self
    }
}

/// How to get the value of a variable back from those of the variables that outlived it.
enum Step {
    /// Add the value of the row to it.
    Shifted(usize, Row),
    /// Choose it within these bounds.
    Bounded(usize, Vec<Row>),
}

/// Why there is no solution to return.
enum Failure {
    Infeasible(Origins),
    OutOfEffort,
    Stopped(Stop),
}

struct Omega<'a> {
    width: usize,
    effort: usize,
    budget: &'a Budget,
}

/// Decides a system, unless that takes more than `effort` rows.
pub(super) fn solve(
    system: &System,
    effort: usize,
    budget: &Budget,
) -> Result<Option<Outcome>, Stop> {
    let width = system.natural.len();
    let row = |terms: &[(usize, IBig)], constant, is_equation, origins| {
        let mut coefficients = vec![IBig::ZERO; width];
        terms.iter().for_each(|(x, c)| coefficients[*x] = c.clone());
        Row { coefficients, constant, is_equation, origins }
    };
    let naturals = (0..width).filter(|&variable| system.natural[variable]);
    let mut rows: Vec<Row> =
        naturals.map(|x| row(&[(x, IBig::ONE)], IBig::ZERO, false, Origins::new())).collect();
    for (at, given) in system.constraints.iter().enumerate() {
        let origins = Origins::from([ConstraintId::new(at)]);
        let row = row(&given.terms, -&given.constant, given.relation == Relation::Equal, origins);
        rows.push(if given.relation == Relation::AtMost {
            row.scaled(&IBig::NEG_ONE)
        } else {
            row
        });
    }
    match (Omega { width, effort, budget }).decide(rows, 0) {
        Ok(values) => Ok(Some(Outcome::Feasible(values))),
        Err(Failure::Infeasible(core)) => Ok(Some(Outcome::Infeasible(core.into_iter().collect()))),
        Err(Failure::OutOfEffort) => Ok(None),
        Err(Failure::Stopped(stop)) => Err(stop),
    }
}

impl Omega<'_> {
    fn spend(&mut self, rows: usize) -> Result<(), Failure> {
        self.budget.check().map_err(Failure::Stopped)?;
        self.effort = self.effort.checked_sub(rows).ok_or(Failure::OutOfEffort)?;
        Ok(())
    }

    fn decide(&mut self, mut rows: Vec<Row>, depth: usize) -> Result<Vec<IBig>, Failure> {
        if depth > MAX_DEPTH {
            return Err(Failure::OutOfEffort);
        }
        let mut steps = Vec::new();
        let mut values = loop {
            self.spend(1)?;
            rows = tighten(rows)?;
            if let Some(equation) = rows.iter().position(|row| row.is_equation) {
                reduce_equation(&mut rows, equation, &mut steps);
                continue;
            }
            let Some((variable, is_exact)) = self.cheapest_variable(&rows) else {
                break vec![IBig::ZERO; self.width];
            };
            if !is_exact {
                break self.split(&rows, variable, depth)?;
            }
            let shadow = self.shadow(&rows, variable, false)?;
            steps.push(Step::Bounded(variable, std::mem::replace(&mut rows, shadow)));
        };
        for step in steps.iter().rev() {
            match step {
                Step::Shifted(variable, row) => {
                    values[*variable] = row.value(&values) + &values[*variable]
                }
                Step::Bounded(variable, rows) => choose_within(rows, *variable, &mut values),
            }
        }
        Ok(values)
    }

    /// The variable to eliminate, and whether its real shadow is exact.
    fn cheapest_variable(&self, rows: &[Row]) -> Option<(usize, bool)> {
        let costs = (0..self.width).filter_map(|variable| {
            let column = || rows.iter().map(|row| &row.coefficients[variable]);
            let lower = column().filter(|c| **c > IBig::ZERO).count();
            let upper = column().filter(|c| **c < IBig::ZERO).count();
            let inexact = column().any(|c| *c > IBig::ONE) && column().any(|c| *c < IBig::NEG_ONE);
            (lower + upper > 0).then_some((inexact, lower * upper, variable))
        });
        costs.min().map(|(inexact, _, variable)| (variable, !inexact))
    }

    /// Projects a variable away. Above every point of the dark shadow there is an integer.
    fn shadow(&mut self, rows: &[Row], variable: usize, dark: bool) -> Result<Vec<Row>, Failure> {
        let with_sign = |sign| {
            rows.iter().filter(move |row| row.coefficients[variable].cmp(&IBig::ZERO) as i8 == sign)
        };
        self.spend(rows.len() + with_sign(1).count() * with_sign(-1).count())?;
        let mut shadow: Vec<Row> = with_sign(0).cloned().collect();
        for lower in with_sign(1) {
            for upper in with_sign(-1) {
                let (a, b) = (&lower.coefficients[variable], -&upper.coefficients[variable]);
                let mut row = lower.clone().scaled(&b);
                row.add_multiple(a, upper);
                if dark {
                    row.constant -= (a - IBig::ONE) * (b - IBig::ONE);
                }
                shadow.push(row);
            }
        }
        Ok(shadow)
    }

    /// A solution lies above the dark shadow, or close to one of the variable's lower bounds.
    fn split(&mut self, rows: &[Row], variable: usize, depth: usize) -> Result<Vec<IBig>, Failure> {
        let dark = self.shadow(rows, variable, true)?;
        let mut blamed = match self.decide(dark, depth + 1) {
            Ok(mut values) => {
                choose_within(rows, variable, &mut values);
                return Ok(values);
            }
            Err(Failure::Infeasible(core)) => core,
            Err(other) => return Err(other),
        };
        let real = self.shadow(rows, variable, false)?;
        self.decide(real, depth + 1)?;
        let steepest =
            rows.iter().map(|row| -&row.coefficients[variable]).max().unwrap_or_default();
        for (at, row) in rows.iter().enumerate() {
            let a = &row.coefficients[variable];
            if *a <= IBig::ZERO {
                continue;
            }
            let last = (a * &steepest - a - &steepest).div_euclid(&steepest);
            let mut offset = IBig::ZERO;
            while offset <= last {
                self.spend(rows.len())?;
                let mut splinter = rows.to_vec();
                splinter[at].is_equation = true;
                splinter[at].constant -= &offset;
                match self.decide(splinter, depth + 1) {
                    Err(Failure::Infeasible(core)) => blamed.extend(core),
                    other => return other,
                }
                offset += IBig::ONE;
            }
        }
        Err(Failure::Infeasible(blamed))
    }
}

/// Divides each row by the gcd of its coefficients, keeps the strongest of parallel inequations, and
/// turns opposite ones that meet into an equation.
fn tighten(rows: Vec<Row>) -> Result<Vec<Row>, Failure> {
    let mut result = Vec::new();
    let mut strongest: BTreeMap<Vec<IBig>, Row> = BTreeMap::new();
    for mut row in rows {
        let nonzero = row.coefficients.iter().filter(|c| !c.is_zero());
        let divisor = IBig::from(nonzero.fold(UBig::ZERO, |gcd, c| gcd.gcd(c.unsigned_abs())));
        if divisor.is_zero() {
            if row.constant < IBig::ZERO || (row.is_equation && !row.constant.is_zero()) {
                return Err(Failure::Infeasible(row.origins));
            }
            continue;
        }
        if row.is_equation && !(&row.constant % &divisor).is_zero() {
            return Err(Failure::Infeasible(row.origins));
        }
        row.coefficients.iter_mut().for_each(|coefficient| *coefficient /= &divisor);
        row.constant = row.constant.div_euclid(&divisor);
        if row.is_equation {
            result.push(row);
        } else if strongest.get(&row.coefficients).is_none_or(|held| row.constant < held.constant) {
            strongest.insert(row.coefficients.clone(), row);
        }
    }
    while let Some((_, mut row)) = strongest.pop_first() {
        let opposite: Vec<IBig> = row.coefficients.iter().map(|c| -c).collect();
        if let Some(other) = strongest.get(&opposite) {
            let slack = &row.constant + &other.constant;
            if slack <= IBig::ZERO {
                row.origins.extend(&other.origins);
                if !slack.is_zero() {
                    return Err(Failure::Infeasible(row.origins));
                }
                row.is_equation = true;
                strongest.remove(&opposite);
            }
        }
        result.push(row);
    }
    Ok(result)
}

/// Removes an equation and one variable. The equation's coefficients have no common divisor, so
/// Euclid's algorithm, run as a change of variables, brings one of them to ±1.
fn reduce_equation(rows: &mut [Row], equation: usize, steps: &mut Vec<Step>) {
    loop {
        let nonzero = rows[equation].coefficients.iter().enumerate().filter(|(_, c)| !c.is_zero());
        let Some((variable, least)) = nonzero.min_by_key(|(_, c)| c.unsigned_abs()) else { return };
        let (least, mut shift) = (least.clone(), rows[equation].clone());
        let is_solved = (&least).unsigned_abs().is_one();
        if is_solved {
            shift = shift.scaled(&-least);
        } else {
            shift.coefficients.iter_mut().for_each(|c| *c = -(&*c / &least));
            shift.coefficients[variable] = IBig::ZERO;
            shift.constant = IBig::ZERO;
            shift.origins.clear();
        }
        for row in rows.iter_mut().filter(|row| !row.coefficients[variable].is_zero()) {
            row.add_multiple(&row.coefficients[variable].clone(), &shift);
        }
        steps.push(Step::Shifted(variable, shift));
        if is_solved {
            return;
        }
    }
}

/// Gives a variable its least value that the rows allow, or its greatest if there is no least.
fn choose_within(rows: &[Row], variable: usize, values: &mut [IBig]) {
    values[variable] = IBig::ZERO;
    let bounds = || rows.iter().map(|row| (&row.coefficients[variable], row));
    let lower = bounds().filter(|(c, _)| **c > IBig::ZERO);
    let upper = bounds().filter(|(c, _)| **c < IBig::ZERO);
    let least = lower.map(|(c, row)| -row.value(values).div_euclid(c)).max();
    let greatest = || upper.map(|(c, row)| row.value(values).div_euclid(-c)).min();
    values[variable] = least.or_else(greatest).unwrap_or_default();
}
