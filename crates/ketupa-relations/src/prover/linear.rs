//! Linear forms of integer terms, and the literals that bound them.

use std::collections::BTreeMap;

use hashbrown::{HashMap, HashSet};
use ketupa_dag::{Lit, Var};

use super::ground::{Ground, Node};
use crate::logic::Meaning;

/// Unknowns in ascending order, each with a coefficient other than zero.
pub(super) type Summands = Vec<(Node, i128)>;

#[derive(Clone, Debug, Default)]
pub(super) struct Sum {
    pub(super) summands: Summands,
    pub(super) constant: i128,
}

#[derive(Debug, Default)]
pub(super) struct Linear {
    /// Each form, whose first coefficient is positive, with the literal `form ≤ k` for each k.
    pub(super) forms: Vec<(Summands, BTreeMap<i128, Lit>)>,
    /// The form and the k of each such literal.
    pub(super) bounds: HashMap<Var, (usize, i128)>,
    /// The lemmas with bounds in them that do not follow from arithmetic.
    pub(super) demands: Vec<Vec<Lit>>,
    /// The last values of the unknowns that satisfied the demands.
    pub(super) solution: HashMap<Node, i128>,
    /// The terms whose values arithmetic decides.
    pub(super) numeric: HashSet<Node>,
    /// Whether a number did not fit. Literals made since then may mean something else.
    pub(super) has_overflowed: bool,
    sums: HashMap<Node, Sum>,
    positions: HashMap<Summands, usize>,
}

impl Linear {
    /// The sum of some terms, each times a factor, and of a constant.
    pub(super) fn combine(&mut self, parts: &[(Node, i128)], constant: i128) -> Sum {
        self.numeric.extend(parts.iter().map(|part| part.0));
        let sum = self.checked_combine(parts, constant);
        self.has_overflowed |= sum.is_none();
        sum.unwrap_or_default()
    }

    /// The value of a form in the last solution, if that has all of its unknowns.
    pub(super) fn evaluate(&self, form: &Summands, constant: i128) -> Option<i128> {
        form.iter().try_fold(constant, |total, (unknown, coefficient)| {
            total.checked_add(coefficient.checked_mul(*self.solution.get(unknown)?)?)
        })
    }

    /// For each form, the tightest bounds that the last solution meets.
    pub(super) fn met_bounds(&self) -> Vec<Lit> {
        let mut met = Vec::new();
        for (form, bounds) in &self.forms {
            if let Some(value) = self.evaluate(form, 0) {
                met.extend(bounds.range(..value).next_back().map(|bound| !*bound.1));
                met.extend(bounds.range(value..).next().map(|bound| *bound.1));
            }
        }
        met
    }

    /// Whether a term is an unknown rather than a sum of unknowns.
    pub(super) fn is_unknown(&self, node: Node) -> bool {
        !self.sums.contains_key(&node)
    }

    fn checked_combine(&self, parts: &[(Node, i128)], mut constant: i128) -> Option<Sum> {
        let mut all = Summands::new();
        for &(node, factor) in parts {
            let Some(sum) = self.sums.get(&node) else {
                all.push((node, factor));
                continue;
            };
            constant = constant.checked_add(sum.constant.checked_mul(factor)?)?;
            for &(unknown, coefficient) in &sum.summands {
                all.push((unknown, coefficient.checked_mul(factor)?));
            }
        }
        all.sort_unstable();
        let mut summands = Summands::new();
        for run in all.chunk_by(|a, b| a.0 == b.0) {
            let coefficient = run.iter().try_fold(0i128, |sum, part| sum.checked_add(part.1))?;
            summands.extend((coefficient.checked_neg()? != 0).then_some((run[0].0, coefficient)));
        }
        // Leaving out the least integer makes every later negation safe.
        constant.checked_neg().map(|_| Sum { summands, constant })
    }
}

impl Ground<'_> {
    pub(super) fn register_arithmetic(&mut self, node: Node) {
        let meaning = self.meaning(node);
        let arguments = &self.terms[node.index()].arguments;
        let times =
            |factor| arguments.iter().map(|&argument| (argument, factor)).collect::<Vec<_>>();
        let sum = match meaning {
            Meaning::Free | Meaning::Witness => return,
            Meaning::Numeral(value) => self.linear.combine(&[], value),
            Meaning::Add => self.linear.combine(&times(1), 0),
            Meaning::Scale(factor) => self.linear.combine(&times(factor), 0),
            Meaning::Multiply => {
                return self.linear.numeric.extend([node, arguments[0], arguments[1]]);
            }
            Meaning::Count(_) => {
                let natural = self.at_least(node, 0);
                return self.add([natural]);
            }
        };
        self.linear.numeric.insert(node);
        self.linear.sums.insert(node, sum);
    }

    pub(super) fn at_most(&mut self, left: Node, right: Node) -> Lit {
        self.not_positive(&[(left, 1), (right, -1)], 0)
    }

    pub(super) fn at_least(&mut self, node: Node, least: i128) -> Lit {
        self.not_positive(&[(node, -1)], least)
    }

    /// The literal that says that a [combination](Linear::combine) is at most zero.
    pub(super) fn not_positive(&mut self, parts: &[(Node, i128)], constant: i128) -> Lit {
        let Sum { mut summands, constant } = self.linear.combine(parts, constant);
        let Some(&(_, first)) = summands.first() else {
            return if constant <= 0 { self.truth } else { !self.truth };
        };
        let divisor = summands.iter().fold(0, |divisor, summand| gcd(divisor, summand.1.abs()));
        summands.iter_mut().for_each(|summand| summand.1 /= divisor * first.signum());
        let most = (-constant).div_euclid(divisor);
        if first > 0 { self.bound(summands, most) } else { !self.bound(summands, -most - 1) }
    }

    fn bound(&mut self, form: Summands, most: i128) -> Lit {
        let Linear { forms, positions, .. } = &mut self.linear;
        let index = *positions.entry(form).or_insert_with_key(|form| {
            forms.push((form.clone(), BTreeMap::new()));
            forms.len() - 1
        });
        let known = &forms[index].1;
        if let Some(&lit) = known.get(&most) {
            return lit;
        }
        let tighter = known.range(..most).next_back().map(|entry| *entry.1);
        let looser = known.range(most..).next().map(|entry| *entry.1);
        // The solver tries false first, and this makes that the side nearer to zero.
        let lit = if most >= 0 { !self.new_lit() } else { self.new_lit() };
        self.linear.forms[index].1.insert(most, lit);
        self.linear.bounds.insert(lit.var(), (index, most));
        tighter.into_iter().for_each(|tighter| self.add_valid([!tighter, lit]));
        looser.into_iter().for_each(|looser| self.add_valid([!lit, looser]));
        lit
    }
}

fn gcd(mut a: i128, mut b: i128) -> i128 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}
