//! Exact linear arithmetic over the integers, with explained infeasibility.
//!
//! Numbers are unbounded and never rounded. Branch and bound over a rational simplex decides most
//! systems. It can run for as long as the constants are large, or for ever, so it takes turns with
//! the Omega test, which always ends and whose steps depend on the coefficients alone.
//!
//! ```
//! use ketupa_cost::integer::{Outcome, Relation, System};
//! use ketupa_dag::Budget;
//!
//! let mut system = System::new();
//! let (x, y, z) = (system.variable(), system.variable(), system.variable());
//! let even = system.constrain([(1, x), (-2, y)], Relation::Equal, 0);
//! system.constrain([(1, x)], Relation::AtLeast, 10);
//! let odd = system.constrain([(1, x), (-2, z)], Relation::Equal, 1);
//! assert_eq!(system.solve(&Budget::unlimited()), Ok(Outcome::Infeasible(vec![even, odd])));
//! ```

mod branch;
mod omega;
mod simplex;
#[cfg(test)]
mod tests;

pub use dashu_int::IBig;
use dashu_int::UBig;
use dashu_int::ops::Gcd;
use ketupa_dag::{Budget, Stop};

use self::simplex::Simplex;

ketupa_dag::dense_id! {
    /// An unknown of a [`System`], numbered in order of creation.
    pub Variable
}
ketupa_dag::dense_id! {
    /// A constraint of a [`System`], numbered in order of creation.
    pub ConstraintId
}

/// How a sum compares with a constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    /// `≤`.
    AtMost,
    /// `=`.
    Equal,
    /// `≥`.
    AtLeast,
}

/// Whether a system has an integer solution.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// It has this one, indexed by [`Variable::index`].
    Feasible(Vec<IBig>),
    /// These constraints, in ascending order, have none. They need not be a minimal such set.
    Infeasible(Vec<ConstraintId>),
}

/// `Σ coefficient · variable  relation  constant`, with distinct variables in ascending order.
#[derive(Clone, Debug)]
struct Constraint {
    terms: Vec<(usize, IBig)>,
    relation: Relation,
    constant: IBig,
}

/// A conjunction of linear constraints over integer variables.
#[derive(Clone, Debug, Default)]
pub struct System {
    /// For each variable, whether it is non-negative.
    natural: Vec<bool>,
    constraints: Vec<Constraint>,
}

impl System {
    /// A system with no variables.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a variable that ranges over all integers.
    pub fn variable(&mut self) -> Variable {
        self.natural.push(false);
        Variable::new(self.natural.len() - 1)
    }

    /// Adds a variable that ranges over 0, 1, 2, …. Explanations take that range for granted.
    pub fn natural(&mut self) -> Variable {
        self.natural.push(true);
        Variable::new(self.natural.len() - 1)
    }

    /// Requires that the sum of `terms` stands in `relation` to `constant`.
    ///
    /// # Panics
    /// If a variable is not of this system.
    pub fn constrain<C: Into<IBig>>(
        &mut self,
        terms: impl IntoIterator<Item = (C, Variable)>,
        relation: Relation,
        constant: impl Into<IBig>,
    ) -> ConstraintId {
        let mut given: Vec<_> = terms.into_iter().map(|(c, x)| (x.index(), c.into())).collect();
        given.sort_by_key(|term| term.0);
        let mut terms: Vec<(usize, IBig)> = Vec::with_capacity(given.len());
        for (variable, coefficient) in given {
            assert!(variable < self.natural.len(), "a variable of another system");
            match terms.last_mut() {
                Some(last) if last.0 == variable => last.1 += coefficient,
                _ => terms.push((variable, coefficient)),
            }
        }
        terms.retain(|term| !term.1.is_zero());
        self.constraints.push(Constraint { terms, relation, constant: constant.into() });
        ConstraintId::new(self.constraints.len() - 1)
    }

    /// Finds an integer solution, or constraints that rule one out.
    pub fn solve(&self, budget: &Budget) -> Result<Outcome, Stop> {
        let mut search = branch::Search::new(self);
        let mut effort = 32 + 2 * self.natural.len();
        loop {
            if let Some(outcome) = search.run(effort, budget)? {
                return Ok(outcome);
            }
            if let Some(outcome) = omega::solve(self, effort.saturating_mul(16), budget)? {
                return Ok(outcome);
            }
            effort = effort.saturating_mul(4);
        }
    }

    /// Proves that there is not even a rational solution, or returns `None` if there is one.
    ///
    /// The proof is a Farkas combination. Write each listed constraint as `sum ≥ constant` if its
    /// multiplier is positive and as `sum ≤ constant` if it is negative, multiply, and add. The
    /// constant of the result is positive, while each natural variable has a coefficient of at most
    /// zero and each other variable has zero.
    pub fn refute_relaxation(
        &self,
        budget: &Budget,
    ) -> Result<Option<Vec<(ConstraintId, IBig)>>, Stop> {
        let mut simplex = Simplex::new(self);
        let Some(conflict) = simplex.check(budget)? else { return Ok(None) };
        let mut scale = UBig::ONE;
        for (_, multiplier) in &conflict {
            let denominator = multiplier.denominator();
            scale = &scale / (&scale).gcd(denominator) * denominator;
        }
        let scaled = |(id, multiplier): (ConstraintId, dashu_ratio::RBig)| {
            (id, multiplier.numerator() * (&scale / multiplier.denominator()))
        };
        Ok(Some(conflict.into_iter().map(scaled).collect()))
    }
}
