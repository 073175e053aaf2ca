//! Arithmetic that wraps around, as the Analyzer's does.

use ketupa_dag::relation::{Op, TermId};

use super::{Mode, Position, Relation, Translator};
use crate::syntax::tree::{Arithmetic, Binary};

impl Translator<'_> {
    fn number(&mut self, value: i128) -> TermId {
        self.out.terms.integer(value)
    }

    pub(super) fn literal(&mut self, value: i64) -> TermId {
        let number = self.number(value.into());
        self.wrap(number)
    }

    /// The least and the greatest integer.
    pub(super) fn extremes(&mut self) -> [TermId; 2] {
        if self.mode == Mode::Bounded {
            let half = self.out.integers.least_half();
            return [-half, half - 1].map(|value| self.number(value));
        }
        let (half, minus_one) = (self.out.integers.half, self.number(-1));
        [self.out.make(Op::Negate, &[half]), self.out.make(Op::Add, &[half, minus_one])]
    }

    pub(super) fn fits(&mut self, number: TermId) -> TermId {
        let [least, greatest] = self.extremes();
        let sides = [[least, number], [number, greatest]].map(|s| self.out.make(Op::LessEqual, &s));
        self.out.and(&sides)
    }

    pub(super) fn wrap(&mut self, number: TermId) -> TermId {
        let half = self.out.integers.least_half();
        match (self.out.terms.op(number), self.mode) {
            (Op::Integer(value), _) if (-half..half).contains(&value) => number,
            (_, Mode::Bounded) => {
                self.out.make(Op::Wrap(self.out.integers.bit_width.max(1)), &[number])
            }
            (_, Mode::Unbounded) => {
                let overflowed = self.out.make(Op::Apply(self.out.integers.overflow), &[number]);
                let fits = self.fits(number);
                self.out.ite(fits, number, overflowed)
            }
        }
    }

    pub(super) fn size(&mut self, relation: Relation) -> TermId {
        let size = self.out.make(Op::Cardinality, &[relation.term]);
        let size = self.wrap(size);
        self.out.integers.sizes.insert(size, relation);
        size
    }

    pub(super) fn arithmetic(&mut self, op: Arithmetic, a: TermId, b: TermId) -> TermId {
        let exact = match op {
            Arithmetic::Add => self.out.make(Op::Add, &[a, b]),
            Arithmetic::Subtract => {
                let minus_b = self.out.make(Op::Negate, &[b]);
                self.out.make(Op::Add, &[a, minus_b])
            }
            Arithmetic::Multiply => self.out.make(Op::Multiply, &[a, b]),
            Arithmetic::Divide => self.divide(Op::Divide, a, b),
            Arithmetic::Remainder => self.divide(Op::Modulo, a, b),
            Arithmetic::ShiftLeft => self.shift(0, a, b),
            Arithmetic::ShiftRightSigned => self.shift(1, a, b),
            Arithmetic::ShiftRightUnsigned => self.shift(2, a, b),
        };
        self.wrap(exact)
    }

    /// Division rounds towards zero. Dividing by 0 gives the opposite of the dividend's sign, and
    /// leaves all of the dividend.
    fn divide(&mut self, op: Op, a: TermId, b: TermId) -> TermId {
        let [zero, minus_one] = [0, -1].map(|value| self.number(value));
        let out = &mut self.out;
        let (negative, minus_a) = (out.make(Op::Less, &[a, zero]), out.make(Op::Negate, &[a]));
        let magnitude = out.ite(negative, minus_a, a);
        let [a_is_zero, b_is_zero] = [a, b].map(|side| out.same(side, zero));
        let by_zero =
            if op == Op::Divide { out.ite(a_is_zero, zero, minus_one) } else { magnitude };
        let proper = out.make(op, &[magnitude, b]);
        let result = out.ite(b_is_zero, by_zero, proper);
        let opposite = out.make(Op::Negate, &[result]);
        out.ite(negative, opposite, result)
    }

    /// One of [`Integers::shifts`](super::Integers). A shift reads only as many bits of the
    /// distance as it takes to count the bits of an integer.
    fn shift(&mut self, which: usize, a: TermId, b: TermId) -> TermId {
        if self.mode == Mode::Unbounded {
            return self.out.make(Op::Apply(self.out.integers.shifts[which]), &[a, b]);
        }
        let width = self.out.integers.bit_width;
        let (span, all) = (width.next_power_of_two(), self.number(1 << width));
        let op = if which == 0 { Op::Multiply } else { Op::Divide };
        let modulus = self.number(span.into());
        let distance = self.out.make(Op::Modulo, &[b, modulus]);
        let a = if which == 2 { self.out.make(Op::Modulo, &[a, all]) } else { a };
        (0..span).fold(self.number(0), |otherwise, bits| {
            let [bits, factor] = [bits.into(), 1 << bits].map(|value| self.number(value));
            let (chosen, shifted) =
                (self.out.same(distance, bits), self.out.make(op, &[a, factor]));
            self.out.ite(chosen, shifted, otherwise)
        })
    }

    pub(super) fn compare(&mut self, op: Binary, a: TermId, b: TermId, at: Position) -> TermId {
        let (op, a, b) = match op {
            Binary::Greater => (Op::Less, b, a),
            Binary::AtLeast => (Op::LessEqual, b, a),
            Binary::Less => (Op::Less, a, b),
            Binary::AtMost => (Op::LessEqual, a, b),
            _ => (Op::Equal, a, b),
        };
        let exact = self.out.make(op, &[a, b]);
        let (gap, sizes) = (i128::from(op == Op::Less), &self.out.integers.sizes);
        let (relation, least, most) =
            match [a, b].map(|side| (self.out.terms.op(side), sizes.get(&side))) {
                _ if self.mode == Mode::Bounded => return exact,
                [(_, Some(set)), (Op::Integer(n), _)] | [(Op::Integer(n), _), (_, Some(set))]
                    if op == Op::Equal =>
                {
                    (set, n, Some(n))
                }
                [(_, Some(set)), (Op::Integer(n), _)] => (set, 0, Some(n - gap)),
                [(Op::Integer(n), _), (_, Some(set))] => (set, n + gap, None),
                _ => return exact,
            };
        self.size_between(&relation.clone(), least, most, exact, at)
    }

    /// Compares a size with constants, without arithmetic as long as the size is too small to wrap
    /// around. Of a larger size, whatever helps to find an instance is assumed.
    fn size_between(
        &mut self,
        relation: &Relation,
        least: i128,
        most: Option<i128>,
        exact: TermId,
        at: Position,
    ) -> TermId {
        let mut at_least = |count: i128| self.at_least(relation, count.max(0) as usize);
        let (enough, too_many) = (at_least(least), most.map_or(TermId::FALSE, |n| at_least(n + 1)));
        let wraps = self.at_least(relation, self.out.integers.least_half() as usize);
        let out = &mut self.out;
        let [not_too_many, small] = [too_many, wraps].map(|formula| out.not(formula));
        let between = out.and(&[enough, not_too_many]);
        match (at.polarity, most) {
            (Some(true), None) | (Some(false), Some(_)) => between,
            (Some(true), Some(_)) => out.or(&[between, wraps]),
            (Some(false), None) => out.and(&[between, small]),
            (None, _) => out.ite(wraps, exact, between),
        }
    }
}
