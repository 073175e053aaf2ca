//! The families of §5.1 and §5.4.1 of "Automated Reasoning on TBoxes with Qualified Number
//! Restrictions via SMT" (Vescovi, Sebastiani and Haarslev, 2011).

use std::collections::BTreeSet;

/// The IRI of the class whose satisfiability every problem asks about.
pub const QUERY: &str = "http://example.org/alcq#C";

/// An ontology, and the answer that its construction gives for [`QUERY`].
#[derive(Clone, Debug)]
pub struct Problem {
    /// The ontology in functional syntax.
    pub text: String,
    /// Whether the class is satisfiable.
    pub satisfiable: bool,
}

/// A family of problems, each given by an index and a scale `n`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[value(rename_all = "snake_case")]
pub enum Family {
    /// Numbers that grow with the index
    IncreasingLinSat,
    /// The same, with one bound too tight
    IncreasingLinUnsat,
    /// Numbers that grow tenfold with the index
    IncreasingExpSat,
    /// The same, with one bound too tight
    IncreasingExpUnsat,
    /// More and more disjoint fillers, with room for all but one
    Backtracking,
    /// Four disjoint fillers under a growing bound
    SatUnsat,
    /// More and more restrictions
    RestrNum,
    /// More and more restrictions, with different numbers
    VarRestrNum,
    /// Fifteen restrictions, of which more and more are at-least
    RestrRatio,
    /// Restrictions nested to a growing depth
    NestedRestrSat,
    /// The same, with a clash at the deepest level
    NestedRestrUnsat,
}

/// The number of restrictions in `restr_ratio`, besides the unqualified one.
const RATIO_TOTAL: u64 = 14;

const TOP: &str = "owl:Thing";

impl Family {
    /// Every family.
    pub fn all() -> &'static [Self] {
        clap::ValueEnum::value_variants()
    }

    /// The paper's name for it.
    pub fn name(self) -> String {
        let value = clap::ValueEnum::to_possible_value(&self);
        value.map_or_else(String::new, |value| value.get_name().to_owned())
    }

    /// The indices that the paper uses.
    pub fn indices(self) -> Vec<u64> {
        match self {
            Self::IncreasingLinSat | Self::IncreasingLinUnsat => (1..=100).collect(),
            Self::RestrNum | Self::VarRestrNum => (1..=100).collect(),
            Self::IncreasingExpSat | Self::IncreasingExpUnsat => (1..=6).collect(),
            Self::Backtracking | Self::NestedRestrSat | Self::NestedRestrUnsat => {
                (1..=20).collect()
            }
            Self::SatUnsat => [1].into_iter().chain((2..=24).step_by(2)).collect(),
            Self::RestrRatio => (0..=RATIO_TOTAL).collect(),
        }
    }

    /// The values of `n` that the paper uses. It has no `n` for the increasing families, where
    /// here it multiplies the number that the index gives.
    pub fn scales(self) -> &'static [u64] {
        match self {
            Self::Backtracking => &[1, 2, 3, 10],
            Self::SatUnsat => &[1, 10],
            Self::RestrNum => &[1, 5, 50],
            Self::VarRestrNum => &[100],
            Self::RestrRatio => &[1, 5],
            Self::NestedRestrSat | Self::NestedRestrUnsat => &[5, 50],
            _ => &[1],
        }
    }

    /// The problem with this index and scale.
    ///
    /// # Panics
    /// If the family does not define it, such as `var_restr_num` with an index above `n`.
    pub fn problem(self, index: u64, n: u64) -> Problem {
        assert!(n > 0 && (index > 0 || self == Self::RestrRatio), "indices and scales start at 1");
        let (i, n) = (u128::from(index), u128::from(n));
        let power = || 10u128.pow(index.try_into().expect("a small exponent")) * n;
        let (axioms, satisfiable) = match self {
            Self::IncreasingLinSat => (increasing(i * n, i * n), true),
            Self::IncreasingLinUnsat => (increasing(i * n, i * n - 1), false),
            Self::IncreasingExpSat => (increasing(power(), power()), true),
            Self::IncreasingExpUnsat => (increasing(power(), power() - 1), false),
            Self::Backtracking => (backtracking(i, n), false),
            Self::SatUnsat => (sat_unsat(i, n), i >= 12),
            Self::RestrNum => (chain(n, i, i, |_| n), true),
            Self::VarRestrNum => {
                assert!(i <= n, "the index is at most n");
                (chain(n, i, i, |k| n + 1 - k), true)
            }
            Self::RestrRatio => {
                let rest = RATIO_TOTAL.checked_sub(index).expect("the index is at most 14");
                (chain(n, i, rest.into(), |_| n), true)
            }
            Self::NestedRestrSat => (nested(i, n), true),
            Self::NestedRestrUnsat => {
                let clash = sub(&and([format!(":A{i}"), format!(":B{i}")]), "owl:Nothing");
                (nested(i, n) + &clash, false)
            }
        };
        Problem { text: document(&axioms), satisfiable }
    }
}

fn increasing(i: u128, j: u128) -> String {
    let choice = or([at_most(i - 1, &not(":A")), at_most(j, &not(":B"))]);
    let either = or([":A".to_owned(), ":B".to_owned()]);
    sub(":C", &and([at_least(2 * i, &either), at_most(i, ":A"), at_most(i, ":B"), choice]))
}

fn backtracking(i: u128, n: u128) -> String {
    let fillers = (1..=i).map(|k| at_least(n, &format!(":D{k}")));
    let pairs =
        (1..=i).flat_map(|j| (j + 1..=i).map(move |k| [format!(":D{j}"), format!(":D{k}")]));
    let disjoint: String = pairs.map(|pair| sub(&and(pair), "owl:Nothing")).collect();
    sub(":C", &and(fillers.chain([at_most(n * i - 1, TOP)]))) + &disjoint
}

fn sat_unsat(i: u128, n: u128) -> String {
    let signed = |name: &str, positive| if positive { name.to_owned() } else { not(name) };
    let quarters = [(true, true), (false, true), (true, false), (false, false)]
        .map(|(a, b)| at_least(3 * n, &and([signed(":A", a), signed(":B", b)])));
    sub(":C", &and(quarters.into_iter().chain([at_most(i * n, TOP)])))
}

/// `size` gives the number in the k-th at-most restriction, and half that in the k-th at-least.
fn chain(n: u128, lower: u128, upper: u128, size: impl Fn(u128) -> u128) -> String {
    let outside = |k: u128| not(&format!(":D{k}"));
    let lower = (1..=lower).map(|k| at_least(2 * size(k), &format!(":D{k}")));
    let upper = (1..=upper).map(|k| at_most(size(k), &or([outside(k), outside(k + 1)])));
    sub(":C", &and([at_least(4 * n, TOP)].into_iter().chain(lower).chain(upper)))
}

fn nested(depth: u128, n: u128) -> String {
    let level = |k: u128| {
        let pair = |k: u128| [format!(":A{k}"), format!(":B{k}")];
        let above = if k == 1 { ":C".to_owned() } else { and(pair(k - 1)) };
        let fillers = pair(k).map(|filler| at_least(2 * n, &filler));
        sub(&above, &and(fillers.into_iter().chain([at_most(3 * n, TOP)])))
    };
    (1..=depth).map(level).collect()
}

fn at_least(number: u128, filler: &str) -> String {
    format!("ObjectMinCardinality({number} :r {filler})")
}

fn at_most(number: u128, filler: &str) -> String {
    format!("ObjectMaxCardinality({number} :r {filler})")
}

fn not(class: &str) -> String {
    format!("ObjectComplementOf({class})")
}

fn and(operands: impl IntoIterator<Item = String>) -> String {
    format!("ObjectIntersectionOf({})", Vec::from_iter(operands).join(" "))
}

fn or(operands: impl IntoIterator<Item = String>) -> String {
    format!("ObjectUnionOf({})", Vec::from_iter(operands).join(" "))
}

fn sub(sub: &str, sup: &str) -> String {
    format!("SubClassOf({sub} {sup})\n")
}

/// Declares every name, since some peers need that.
fn document(axioms: &str) -> String {
    let words = axioms.split(['(', ')', ' ']);
    let classes: BTreeSet<_> =
        words.filter(|word| word.starts_with(':') && *word != ":r").collect();
    let classes: String =
        classes.iter().map(|name| format!("Declaration(Class({name}))\n")).collect();
    format!(
        "Prefix(:=<http://example.org/alcq#>)\nPrefix(owl:=<http://www.w3.org/2002/07/owl#>)\n\
         Ontology(<http://example.org/alcq>\nDeclaration(ObjectProperty(:r))\n{classes}{axioms})\n"
    )
}

#[cfg(test)]
mod tests {
    use super::Family;

    #[test]
    fn var_restr_num_has_the_numbers_of_the_papers_footnote() {
        let text = Family::VarRestrNum.problem(3, 100).text;
        let numbers: Vec<u64> =
            text.split(['(', ' ']).filter_map(|word| word.parse().ok()).collect();
        assert_eq!(numbers, [400, 200, 198, 196, 100, 99, 98]);
    }

    #[test]
    fn restr_ratio_always_has_fifteen_restrictions() {
        for index in Family::RestrRatio.indices() {
            let text = Family::RestrRatio.problem(index, 5).text;
            assert_eq!(text.matches("Cardinality").count(), 15);
            assert_eq!(text.matches("MinCardinality").count() as u64, index + 1);
        }
    }
}
