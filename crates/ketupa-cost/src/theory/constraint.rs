//! One side of a bound-cost atom, as a pseudo-Boolean constraint.

use std::cmp::Reverse;

use ketupa_dag::Lit;

use super::diagram::Diagram;
use super::{Sink, adder};

/// A decision diagram propagates fully, but may be exponential. Beyond this many nodes, adders
/// take its place: they are linear and propagate weakly.
const MAX_NODES: usize = 100_000;

/// If `guard` is true, the amounts of the true terms add up to less than `threshold`.
pub(super) struct Constraint {
    pub(super) guard: Lit,
    /// Largest amount first, and none is zero.
    pub(super) terms: Vec<(Lit, u64)>,
    pub(super) threshold: u128,
}

impl Constraint {
    /// `side` is the atom for `cost ≤ limit`, or its negation. A lower bound on what is incurred
    /// is an upper bound on what is not.
    pub(super) fn new(side: Lit, incurred: &[(Lit, u64)], limit: u64) -> Self {
        let mut terms: Vec<_> = incurred.iter().copied().filter(|term| term.1 > 0).collect();
        terms.sort_by_key(|term| Reverse(term.1));
        let mut threshold = u128::from(limit) + 1;
        if !side.is_positive() {
            terms.iter_mut().for_each(|term| term.0 = !term.0);
            threshold = total(&terms).saturating_sub(limit.into());
        }
        Self { guard: side, terms, threshold }
    }

    /// A clause against an assignment that breaks the constraint. It takes the largest amounts
    /// first, so no shorter one exists.
    pub(super) fn conflict(&self, is_true: impl Fn(Lit) -> bool) -> Vec<Lit> {
        let (mut clause, mut sum) = (vec![!self.guard], 0);
        for &(literal, amount) in self.terms.iter().filter(|term| is_true(term.0)) {
            if sum >= self.threshold {
                break;
            }
            sum += u128::from(amount);
            clause.push(!literal);
        }
        clause
    }

    pub(super) fn encode(&self, sink: &mut impl Sink) {
        match Diagram::build(self, MAX_NODES) {
            Some(diagram) => diagram.encode(self.guard, sink),
            None => adder::encode(self, sink),
        }
    }
}

pub(super) fn total(terms: &[(Lit, u64)]) -> u128 {
    terms.iter().map(|term| u128::from(term.1)).sum()
}

#[cfg(test)]
mod tests {
    use ketupa_dag::Budget;
    use ketupa_sat::{Outcome, Phase, Solver};

    use super::*;

    #[test]
    fn both_encodings_allow_exactly_the_assignments_within_the_bound() {
        let mut rng = fastrand::Rng::with_seed(1);
        for round in 0..400 {
            let mut solver = Solver::new(Phase::False);
            let largest = [3, 40, u64::MAX / 4][round % 3];
            let terms: Vec<_> =
                (0..rng.usize(..6)).map(|_| (solver.fresh(), rng.u64(..=largest))).collect();
            let (atom, limit) = (solver.fresh(), rng.u64(..=3 * largest));
            let constraint = Constraint::new(if rng.bool() { atom } else { !atom }, &terms, limit);
            if round % 2 == 0 {
                adder::encode(&constraint, &mut solver);
            } else {
                constraint.encode(&mut solver);
            }
            for bits in 0..1u32 << terms.len() {
                let (mut assumed, mut sum) = (vec![constraint.guard], 0);
                for (at, &(literal, amount)) in terms.iter().enumerate() {
                    assumed.push(if bits >> at & 1 == 1 { literal } else { !literal });
                    sum += u128::from(bits >> at & 1) * u128::from(amount);
                }
                let allowed = (sum <= limit.into()) == constraint.guard.is_positive();
                let outcome = solver.solve(&assumed, &Budget::unlimited());
                assert_eq!(outcome == Ok(Outcome::Sat), allowed, "round {round}");
            }
        }
    }
}
