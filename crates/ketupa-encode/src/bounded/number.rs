//! Exact integers. Each is as wide as its range needs.

use std::sync::Arc;

use ketupa_dag::Lit;

use super::circuit::{Circuit, FALSE, TRUE, constant};
use super::{Error, Result};

/// Counts are compared in unary, which propagates best, while that takes no more gates than this.
const MAX_UNARY: usize = 50_000;

const TOO_LARGE: Error = Error::Unsupported("integers of more than 127 bits");

#[derive(Clone, Debug)]
enum Digits {
    /// The number is its least value plus the number of these that are true.
    Count(Arc<[Lit]>),
    /// Two's complement, lowest bit first.
    Bits(Arc<[Lit]>),
}

#[derive(Clone, Debug)]
pub(crate) struct Number {
    low: i128,
    high: i128,
    digits: Digits,
}

fn width(low: i128, high: i128) -> usize {
    let bits = |value: i128| 129 - (if value < 0 { !value } else { value }).leading_zeros();
    bits(low).max(bits(high)) as usize
}

impl Number {
    pub(crate) fn constant(value: i128) -> Self {
        Self { low: value, high: value, digits: Digits::Count(Arc::default()) }
    }

    /// The number of true gates.
    pub(crate) fn count(gates: impl Iterator<Item = Lit>) -> Self {
        let (known, open): (Vec<_>, Vec<_>) =
            gates.filter(|&gate| gate != FALSE).partition(|&gate| gate == TRUE);
        let (low, high) = (known.len() as i128, (known.len() + open.len()) as i128);
        Self { low, high, digits: Digits::Count(open.into()) }
    }

    /// The number with these bits, which is known to lie in a range.
    fn within(low: i128, high: i128, bits: Vec<Lit>) -> Self {
        let fixed = bits.iter().all(|bit| bit.var() == TRUE.var());
        let number = Self { low, high, digits: Digits::Bits(bits.into()) };
        if fixed { Self::constant(number.value(|bit| bit == TRUE)) } else { number }
    }

    /// Any number that these 1 to 64 bits can hold.
    pub(crate) fn from_bits(bits: Vec<Lit>) -> Self {
        let half = 1 << (bits.len() - 1);
        Self::within(-half, half - 1, bits)
    }

    pub(crate) fn value(&self, is_true: impl Fn(Lit) -> bool) -> i128 {
        match &self.digits {
            Digits::Count(gates) => {
                self.low + gates.iter().filter(|&&g| is_true(g)).count() as i128
            }
            Digits::Bits(bits) => {
                let sign = -i128::from(is_true(bits[bits.len() - 1]));
                bits.iter().rev().fold(sign, |value, &bit| value << 1 | i128::from(is_true(bit)))
            }
        }
    }
}

impl Circuit {
    /// The lowest bits of a number.
    fn bits(&mut self, number: &Number, count: usize) -> Result<Vec<Lit>> {
        match &number.digits {
            Digits::Bits(bits) => Ok((0..count).map(|at| bits[at.min(bits.len() - 1)]).collect()),
            Digits::Count(gates) if gates.is_empty() => {
                Ok((0..count).map(|at| constant(number.low >> at.min(127) & 1 == 1)).collect())
            }
            Digits::Count(gates) => {
                let ones = gates.iter().map(|&gate| Number::within(0, 1, vec![gate, FALSE]));
                let sum = self.sum(ones.chain([Number::constant(number.low)]).collect())?;
                self.bits(&sum, count)
            }
        }
    }

    /// Adds two vectors of equal length, and drops the last carry.
    fn ripple(&mut self, a: &[Lit], b: &[Lit], mut carry: Lit) -> Result<Vec<Lit>> {
        self.charge(a.len())?;
        let add = |(&a, &b)| {
            let same = self.same(a, b);
            let bit = self.same(same, carry);
            carry = self.choose(same, a, carry);
            bit
        };
        Ok(a.iter().zip(b).map(add).collect())
    }

    pub(crate) fn sum(&mut self, mut parts: Vec<Number>) -> Result<Number> {
        while parts.len() > 1 {
            let add = |pair: &[Number]| match pair {
                [a, b] => self.add(a, b),
                _ => Ok(pair[0].clone()),
            };
            parts = parts.chunks(2).map(add).collect::<Result<_>>()?;
        }
        Ok(parts.pop().unwrap_or_else(|| Number::constant(0)))
    }

    fn add(&mut self, a: &Number, b: &Number) -> Result<Number> {
        let (low, high) =
            a.low.checked_add(b.low).zip(a.high.checked_add(b.high)).ok_or(TOO_LARGE)?;
        if let (Digits::Count(a), Digits::Count(b)) = (&a.digits, &b.digits) {
            return Ok(Number { low, high, digits: Digits::Count([&a[..], b].concat().into()) });
        }
        let (a, b) = (self.bits(a, width(low, high))?, self.bits(b, width(low, high))?);
        Ok(Number::within(low, high, self.ripple(&a, &b, FALSE)?))
    }

    pub(crate) fn negate(&mut self, a: &Number) -> Result<Number> {
        let (low, high) = a.high.checked_neg().zip(a.low.checked_neg()).ok_or(TOO_LARGE)?;
        if let Digits::Count(gates) = &a.digits {
            let digits = Digits::Count(gates.iter().map(|&gate| !gate).collect());
            return Ok(Number { low, high, digits });
        }
        let flipped: Vec<_> = self.bits(a, width(low, high))?.iter().map(|&bit| !bit).collect();
        Ok(Number::within(low, high, self.ripple(&flipped, &vec![FALSE; flipped.len()], TRUE)?))
    }

    pub(crate) fn multiply(&mut self, a: &Number, b: &Number) -> Result<Number> {
        let (mut low, mut high) = (i128::MAX, i128::MIN);
        for (a, b) in [(a.low, b.low), (a.low, b.high), (a.high, b.low), (a.high, b.high)] {
            let corner = a.checked_mul(b).ok_or(TOO_LARGE)?;
            (low, high) = (low.min(corner), high.max(corner));
        }
        let count = width(low, high);
        let (a, b) = (self.bits(a, count)?, self.bits(b, count)?);
        let mut product = vec![FALSE; count];
        for (shift, &bit) in b.iter().enumerate() {
            let row: Vec<_> =
                a[..count - shift].iter().map(|&other| self.and(bit, other)).collect();
            let upper = self.ripple(&product[shift..], &row, FALSE)?;
            product[shift..].copy_from_slice(&upper);
        }
        Ok(Number::within(low, high, product))
    }

    pub(crate) fn select(
        &mut self,
        condition: Lit,
        then: &Number,
        otherwise: &Number,
    ) -> Result<Number> {
        if condition.var() == TRUE.var() {
            return Ok(if condition == TRUE { then } else { otherwise }.clone());
        }
        let (low, high) = (then.low.min(otherwise.low), then.high.max(otherwise.high));
        let (a, b) = (self.bits(then, width(low, high))?, self.bits(otherwise, width(low, high))?);
        let bits = a.iter().zip(b).map(|(&a, b)| self.choose(condition, a, b)).collect();
        Ok(Number::within(low, high, bits))
    }

    /// The number whose gate is true, given that exactly one is.
    pub(crate) fn one_of(&mut self, cases: &[(Lit, Number)]) -> Result<Number> {
        let low = cases.iter().map(|case| case.1.low).min().unwrap_or(0);
        let high = cases.iter().map(|case| case.1.high).max().unwrap_or(0);
        let mut columns = vec![Vec::new(); width(low, high)];
        for (gate, number) in cases {
            for (bit, column) in self.bits(number, columns.len())?.into_iter().zip(&mut columns) {
                column.push(self.and(*gate, bit));
            }
        }
        Ok(Number::within(low, high, columns.into_iter().map(|column| self.any(column)).collect()))
    }

    pub(crate) fn wrap(&mut self, a: &Number, bits: u32) -> Result<Number> {
        if width(a.low, a.high) <= bits as usize {
            return Ok(a.clone());
        }
        Ok(Number::from_bits(self.bits(a, bits as usize)?))
    }

    /// The Euclidean quotient and remainder, which are 0 and `a` for a divisor of 0.
    pub(crate) fn divide(&mut self, a: &Number, b: &Number) -> Result<[Number; 2]> {
        let zero = Number::constant(0);
        let (a_negative, dividend) = self.magnitude(a)?;
        let (b_negative, divisor) = self.magnitude(b)?;
        let minus_divisor = self.negate(&divisor)?;
        let (mut rest, mut digits) = (zero.clone(), vec![FALSE]);
        for bit in self.bits(&dividend, width(0, dividend.high))?.into_iter().rev() {
            let doubled = self.add(&rest, &rest)?;
            let longer = self.add(&doubled, &Number::within(0, 1, vec![bit, FALSE]))?;
            let goes_in = self.at_most(&divisor, &longer)?;
            let reduced = self.add(&longer, &minus_divisor)?;
            let next = self.select(goes_in, &reduced, &longer)?;
            rest = self.assume_within(&next, divisor.high)?;
            digits.insert(0, goes_in);
        }
        // A negative dividend that leaves a remainder is rounded away from zero.
        let exact = self.equal(&rest, &zero)?;
        let rounds = self.and(a_negative, !exact);
        let times = Number::within(0, dividend.high, digits);
        let times = self.add(&times, &Number::within(0, 1, vec![rounds, FALSE]))?;
        let (same_sign, minus_times) = (self.same(a_negative, b_negative), self.negate(&times)?);
        let quotient = self.select(same_sign, &times, &minus_times)?;
        let minus_rest = self.negate(&rest)?;
        let complement = self.add(&divisor, &minus_rest)?;
        let remainder = self.select(rounds, &complement, &rest)?;
        let by_zero = self.equal(b, &zero)?;
        Ok([self.select(by_zero, &zero, &quotient)?, self.select(by_zero, a, &remainder)?])
    }

    /// Whether a number is negative, and its absolute value.
    fn magnitude(&mut self, a: &Number) -> Result<(Lit, Number)> {
        let (negative, negated) = (self.at_most(a, &Number::constant(-1))?, self.negate(a)?);
        let magnitude = self.select(negative, &negated, a)?;
        Ok((negative, self.assume_within(&magnitude, a.high.max(negated.high))?))
    }

    /// A number that is known to lie between 0 and `high`, in as few bits as that needs.
    fn assume_within(&mut self, a: &Number, high: i128) -> Result<Number> {
        let mut bits = self.bits(a, width(0, high) - 1)?;
        bits.push(FALSE);
        Ok(Number::within(0, high, bits))
    }

    pub(crate) fn at_most(&mut self, a: &Number, b: &Number) -> Result<Lit> {
        if a.high <= b.low || b.high < a.low {
            return Ok(constant(a.high <= b.low));
        }
        if let Some(answer) = self.at_most_in_unary(a, b)? {
            return Ok(answer);
        }
        let count = width(a.low.min(b.low), a.high.max(b.high));
        let (mut a, mut b) = (self.bits(a, count)?, self.bits(b, count)?);
        std::mem::swap(&mut a[count - 1], &mut b[count - 1]);
        Ok(a.into_iter().zip(b).fold(TRUE, |below, (a, b)| {
            let (less, not_more) = (self.and(!a, b), self.or(!a, b));
            let carried = self.and(not_more, below);
            self.or(less, carried)
        }))
    }

    /// That `b` reaches each threshold that `a` does, for counts whose ranges overlap.
    fn at_most_in_unary(&mut self, a: &Number, b: &Number) -> Result<Option<Lit>> {
        let (Digits::Count(left), Digits::Count(right)) = (&a.digits, &b.digits) else {
            return Ok(None);
        };
        let last = a.high.min(b.high.saturating_add(1));
        let limits = [last - a.low, last - b.low].map(|limit| limit as usize);
        let cost = (left.len() * limits[0]).max(right.len() * limits[1]);
        if cost > MAX_UNARY && limits.iter().any(|&limit| limit > 4) {
            return Ok(None);
        }
        self.charge(cost)?;
        let counters = [self.count(left, limits[0]), self.count(right, limits[1])];
        let reaches = |side: usize, low: i128, threshold: i128| match threshold - low {
            ..=0 => TRUE,
            over => counters[side].get(over as usize - 1).copied().unwrap_or(FALSE),
        };
        let thresholds = a.low.max(b.low + 1)..=last;
        let each = thresholds.map(|at| self.or(!reaches(0, a.low, at), reaches(1, b.low, at)));
        let each: Vec<_> = each.collect();
        Ok(Some(self.all(each)))
    }

    pub(crate) fn equal(&mut self, a: &Number, b: &Number) -> Result<Lit> {
        let apart = a.high < b.low || b.high < a.low;
        if apart || matches!((&a.digits, &b.digits), (Digits::Count(_), Digits::Count(_))) {
            let both = [self.at_most(a, b)?, self.at_most(b, a)?];
            return Ok(self.all(both));
        }
        let count = width(a.low.min(b.low), a.high.max(b.high));
        let (a, b) = (self.bits(a, count)?, self.bits(b, count)?);
        let each: Vec<_> = a.into_iter().zip(b).map(|(a, b)| self.same(a, b)).collect();
        Ok(self.all(each))
    }
}
