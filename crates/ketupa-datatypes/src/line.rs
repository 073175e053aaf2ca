//! The ordered value spaces, each laid along the rational line.

use dashu_int::UBig;
use dashu_int::ops::BitTest;
use dashu_ratio::RBig;

use crate::count::Size;
use crate::steps::{Cut, Side, Steps};

/// The largest time zone offset, in minutes.
pub(crate) const MAX_OFFSET: i16 = 14 * 60;

/// The lines are disjoint: each number lies on the first of the four numeric lines that can hold it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Line {
    Integer,
    Decimal,
    Rational,
    Irrational,
    /// Floats by their [rank](float_rank).
    Float,
    Double,
    /// 0 and 1.
    Boolean,
    /// Seconds, in UTC. Each instant has one value for each time zone offset.
    Zoned,
    /// Seconds, with no time zone.
    Local,
}

/// The place of a float among those of its width: 0 for +0, and −1 for −0.
pub(crate) fn float_rank(is_negative: bool, magnitude_bits: u64) -> i128 {
    if is_negative { -1 - i128::from(magnitude_bits) } else { magnitude_bits.into() }
}

impl Line {
    pub(crate) const ALL: [Self; 9] = [
        Self::Integer,
        Self::Decimal,
        Self::Rational,
        Self::Irrational,
        Self::Float,
        Self::Double,
        Self::Boolean,
        Self::Zoned,
        Self::Local,
    ];
    pub(crate) const NUMBERS: [Self; 4] =
        [Self::Integer, Self::Decimal, Self::Rational, Self::Irrational];

    pub(crate) fn of_number(number: &RBig) -> Self {
        let denominator = number.denominator();
        let odd = denominator >> denominator.trailing_zeros().unwrap_or(0);
        if denominator.is_one() {
            Self::Integer
        } else if (UBig::from(5u8).pow(odd.bit_len() / 2) % odd).is_zero() {
            Self::Decimal
        } else {
            Self::Rational
        }
    }

    /// On a line of floats, the rank given to NaN, just above that of infinity.
    pub(crate) fn nan(self) -> i128 {
        let infinity = match self {
            Self::Float => f32::INFINITY.to_bits().into(),
            _ => f64::INFINITY.to_bits(),
        };
        float_rank(false, infinity) + 1
    }

    /// The stretch that holds values.
    pub(crate) fn whole(self) -> Steps<bool> {
        match self {
            Self::Float | Self::Double => closed(Some(-self.nan()), Some(self.nan())),
            Self::Boolean => closed(Some(0), Some(1)),
            _ => Steps::constant(true),
        }
    }

    pub(crate) fn size(self, set: &Steps<bool>) -> Size {
        let inside = set.stretches().filter(|stretch| *stretch.2);
        inside.fold(Size::ZERO, |sum, (low, high, _)| {
            sum + low.zip(high).map_or(Size::Infinite, |(low, high)| self.size_between(low, high))
        })
    }

    fn size_between(self, low: &Cut, high: &Cut) -> Size {
        Size::Finite(match self {
            Self::Integer | Self::Float | Self::Double | Self::Boolean => {
                (high.next_integer() - low.next_integer()).try_into().unwrap_or(u128::MAX)
            }
            _ if low.at != high.at => return Size::Infinite,
            Self::Zoned => 2 * MAX_OFFSET as u128 + 1,
            Self::Local => 1,
            _ => u128::from(Self::of_number(&low.at) == self),
        })
    }
}

/// An interval with its ends.
pub(crate) fn closed(low: Option<i128>, high: Option<i128>) -> Steps<bool> {
    Steps::between(
        low.map(|at| Cut::new(at, Side::Before)),
        high.map(|at| Cut::new(at, Side::After)),
        true,
    )
}
