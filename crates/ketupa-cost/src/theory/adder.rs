//! A constraint as a network of binary adders, linear in the bits of its amounts.

use std::collections::VecDeque;

use ketupa_dag::Lit;

use super::Sink;
use super::constraint::Constraint;

pub(super) fn encode(constraint: &Constraint, sink: &mut impl Sink) {
    let Some(limit) = constraint.threshold.checked_sub(1) else {
        return sink.clause(&[!constraint.guard]);
    };
    let zero = sink.fresh();
    sink.clause(&[!zero]);
    let (mut digits, mut column) = (Vec::new(), VecDeque::new());
    for place in 0..u128::BITS {
        let has_bit = |term: &&(Lit, u64)| u128::from(term.1) >> place & 1 == 1;
        column.extend(constraint.terms.iter().filter(has_bit).map(|term| term.0));
        let mut carries = VecDeque::new();
        while column.len() > 1 {
            let (sum, carry) = add([(); 3].map(|()| column.pop_front().unwrap_or(zero)), sink);
            column.push_back(sum);
            carries.push_back(carry);
        }
        digits.push(column.pop_front().unwrap_or(zero));
        column = carries;
    }
    // The sum passes the limit if it has a 1 for one of the limit's 0s, and each of its higher 1s.
    let mut higher = vec![!constraint.guard];
    for (place, &digit) in digits.iter().enumerate().rev() {
        if limit >> place & 1 == 1 {
            higher.push(!digit);
        } else if digit != zero {
            sink.clause(&[&higher[..], &[!digit]].concat());
        }
    }
}

/// A full adder: the sum bit and the carry.
fn add(inputs: [Lit; 3], sink: &mut impl Sink) -> (Lit, Lit) {
    let (sum, carry) = (sink.fresh(), sink.fresh());
    for bits in 0..8u8 {
        let [a, b, c] =
            [0, 1, 2].map(|at| if bits >> at & 1 == 1 { !inputs[at] } else { inputs[at] });
        sink.clause(&[a, b, c, if bits.count_ones() % 2 == 1 { sum } else { !sum }]);
    }
    for at in 0..3 {
        let (a, b) = (inputs[at], inputs[(at + 1) % 3]);
        sink.clause(&[!a, !b, carry]);
        sink.clause(&[a, b, !carry]);
    }
    (sum, carry)
}
