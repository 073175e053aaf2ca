//! Sizes of sets.

use std::ops::Add;

/// How many values a set has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Count {
    /// This many, or if this is the caller's cap, at least this many.
    Finite(u64),
    /// Infinitely many.
    Infinite,
}

/// A count with room above any cap, so that values can still be taken from it. It saturates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Size {
    Finite(u128),
    Infinite,
}

impl Size {
    pub(crate) const ZERO: Self = Self::Finite(0);
}

impl Add for Size {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        match (self, other) {
            (Self::Finite(one), Self::Finite(other)) => Self::Finite(one.saturating_add(other)),
            _ => Self::Infinite,
        }
    }
}
