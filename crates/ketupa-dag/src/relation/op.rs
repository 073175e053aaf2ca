//! The operators.

use super::{SortId, SymbolId, VariableId};

/// What a term does with its operands.
///
/// The operands of a binder start with its variables, which are [`Op::Variable`] terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Op {
    /// Truth or falsity.
    Bool(bool),
    /// `¬a`.
    Not,
    /// The conjunction of any number of formulas.
    And,
    /// The disjunction of any number of formulas.
    Or,
    /// `a → b`.
    Implies,
    /// `a = b`, at any sort. Between formulas it is equivalence.
    Equal,
    /// Two or more terms differ pairwise.
    Distinct,
    /// `if a then b else c`, at any sort.
    Ite,
    /// An uninterpreted function at its arguments, or a constant.
    Apply(SymbolId),
    /// A variable.
    Variable(VariableId),
    /// `[x₁, …, xₙ, body]`: the body holds for all values of the variables' sorts.
    Forall,
    /// `[x₁, …, xₙ, body]`: the body holds for some values of the variables' sorts.
    Exists,

    /// An integer.
    Integer(i128),
    /// The sum of any number of integers.
    Add,
    /// `-a`.
    Negate,
    /// `a · b`.
    Multiply,
    /// The Euclidean quotient of `a` by `b`, and 0 if `b` is 0.
    Divide,
    /// The Euclidean remainder of `a` by `b`, which is not negative, and `a` if `b` is 0.
    Modulo,
    /// The integer that equals `a` modulo 2ⁿ and fits in n bits of two's complement, 1 ≤ n ≤ 64.
    Wrap(u32),
    /// `a < b`.
    Less,
    /// `a ≤ b`.
    LessEqual,
    /// `[x₁, …, xₙ, condition, summand]`: the sum over all values that meet the condition.
    Sum,

    /// A tuple of any number of terms.
    Tuple,
    /// A component of a tuple, counted from 0.
    Select(usize),

    /// The empty set of this set sort.
    Empty(SortId),
    /// A finite set of this set sort that includes every constant of the sort. As in cvc5, it need
    /// not hold every element.
    Universe(SortId),
    /// `{a}`.
    Singleton,
    /// `a ∪ b`.
    Union,
    /// `a ∩ b`.
    Intersection,
    /// `a \ b`.
    Difference,
    /// `a ∈ b`.
    Member,
    /// `a ⊆ b`.
    Subset,
    /// The number of members of a set.
    Cardinality,
    /// `[x₁, …, xₙ, condition, element]`: the element at all values that meet the condition.
    Comprehension,

    /// A relation with each tuple reversed.
    Transpose,
    /// Each tuple of `a` followed by each tuple of `b`.
    Product,
    /// Each tuple of `a` followed by each tuple of `b` that starts where it ends, without the two
    /// components that meet.
    Join,
    /// The transitive closure of a binary relation.
    Closure,
    /// `{⟨x, x⟩ | ⟨x⟩ ∈ a}`.
    Identity,
    /// The `⟨x⟩` that a binary relation relates to at least so many elements, and to at least one.
    JoinImage(u64),
}

impl Op {
    /// For a binder, the number of operands that follow its variables.
    pub fn body_count(self) -> Option<usize> {
        match self {
            Self::Forall | Self::Exists => Some(1),
            Self::Comprehension | Self::Sum => Some(2),
            _ => None,
        }
    }
}
