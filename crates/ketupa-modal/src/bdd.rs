//! Reduced ordered binary decision diagrams with complemented edges.
//!
//! A greater variable is nearer the root. Recursion is as deep as the number of variables, which
//! the caller bounds.

use std::num::NonZeroU32;
use std::ops::Not;

use hashbrown::HashMap;

/// A Boolean function.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Bdd(NonZeroU32);

impl Bdd {
    pub(crate) const TRUE: Self = Self::new(2);
    pub(crate) const FALSE: Self = Self::new(3);

    /// Twice the node's number, plus one if complemented. Node 1 is the constant.
    const fn new(code: u32) -> Self {
        Self(NonZeroU32::new(code).expect("nodes count from 1"))
    }

    pub(crate) fn constant(value: bool) -> Self {
        Self::TRUE.signed(value)
    }

    /// This function if `keep` holds, and otherwise its negation.
    pub(crate) fn signed(self, keep: bool) -> Self {
        Self::new(self.0.get() ^ u32::from(!keep))
    }

    pub(crate) fn is_constant(self) -> bool {
        self <= Self::FALSE
    }

    fn is_plain(self) -> bool {
        self.0.get() & 1 == 0
    }
}

impl Not for Bdd {
    type Output = Self;

    fn not(self) -> Self {
        self.signed(false)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Branch {
    variable: u32,
    low: Bdd,
    /// Never complemented.
    high: Bdd,
}

/// The nodes of some functions. An operation gives `None` when `steps` runs out.
#[derive(Default)]
pub(crate) struct Bdds {
    branches: Vec<Branch>,
    unique: HashMap<Branch, Bdd>,
    conjunctions: HashMap<(Bdd, Bdd), Bdd>,
    restrictions: HashMap<Bdd, Bdd>,
    pub(crate) steps: u64,
}

impl Bdds {
    pub(crate) fn size(&self) -> usize {
        self.branches.len() + self.conjunctions.len()
    }

    pub(crate) fn spend(&mut self) -> Option<()> {
        self.steps = self.steps.checked_sub(1)?;
        Some(())
    }

    pub(crate) fn variable(&mut self, variable: u32) -> Bdd {
        self.branch(variable, Bdd::FALSE, Bdd::TRUE)
    }

    /// The top variable of a function, and the function for each of its values.
    pub(crate) fn split(&self, function: Bdd) -> Option<(u32, Bdd, Bdd)> {
        let Branch { variable, low, high } =
            self.branches[(function.0.get() as usize / 2).checked_sub(2)?];
        Some((variable, low.signed(function.is_plain()), high.signed(function.is_plain())))
    }

    fn branch(&mut self, variable: u32, low: Bdd, high: Bdd) -> Bdd {
        if low == high {
            return low;
        }
        let sign = high.is_plain();
        let branch = Branch { variable, low: low.signed(sign), high: high.signed(sign) };
        let function = self.unique.entry(branch).or_insert_with(|| {
            self.branches.push(branch);
            Bdd::new(2 * self.branches.len() as u32 + 2)
        });
        function.signed(sign)
    }

    pub(crate) fn and(&mut self, a: Bdd, b: Bdd) -> Option<Bdd> {
        let (a, b) = (a.min(b), a.max(b));
        let (Some(left), Some(right)) = (self.split(a), self.split(b)) else {
            return Some(if a == Bdd::TRUE { b } else { Bdd::FALSE });
        };
        if a == b || a == !b {
            return Some(if a == b { a } else { Bdd::FALSE });
        }
        if let Some(&known) = self.conjunctions.get(&(a, b)) {
            return Some(known);
        }
        self.spend()?;
        let variable = left.0.max(right.0);
        let left = if left.0 == variable { left } else { (variable, a, a) };
        let right = if right.0 == variable { right } else { (variable, b, b) };
        let (low, high) = (self.and(left.1, right.1)?, self.and(left.2, right.2)?);
        let conjunction = self.branch(variable, low, high);
        self.conjunctions.insert((a, b), conjunction);
        Some(conjunction)
    }

    /// The function with those variables replaced to which `fixed` gives a value.
    pub(crate) fn restrict(
        &mut self,
        function: Bdd,
        fixed: impl Fn(u32) -> Option<bool>,
    ) -> Option<Bdd> {
        if function.is_constant() {
            return Some(function);
        }
        // Clearing costs the table's capacity, so one large call must not tax all the small ones.
        self.restrictions.clear();
        self.restrictions.shrink_to(64);
        self.restrict_below(function, &fixed)
    }

    fn restrict_below(
        &mut self,
        function: Bdd,
        fixed: &impl Fn(u32) -> Option<bool>,
    ) -> Option<Bdd> {
        let Some((variable, low, high)) = self.split(function) else { return Some(function) };
        if let Some(&known) = self.restrictions.get(&function) {
            return Some(known);
        }
        self.spend()?;
        let restricted = match fixed(variable) {
            Some(value) => self.restrict_below(if value { high } else { low }, fixed)?,
            None => {
                let below = (self.restrict_below(low, fixed)?, self.restrict_below(high, fixed)?);
                if below == (low, high) {
                    function
                } else {
                    self.branch(variable, below.0, below.1)
                }
            }
        };
        self.restrictions.insert(function, restricted);
        Some(restricted)
    }

    /// Whether a function is a conjunction of literals.
    pub(crate) fn is_cube(&self, mut function: Bdd) -> bool {
        while let Some((_, low, high)) = self.split(function) {
            function = match (low, high) {
                (Bdd::FALSE, rest) | (rest, Bdd::FALSE) => rest,
                _ => return false,
            };
        }
        true
    }
}
