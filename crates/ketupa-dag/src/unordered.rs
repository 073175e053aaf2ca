//! Which operand lists are unordered, as in OWL's structural equivalence.
//!
//! Repeated operands stay: `DisjointClasses(A A)` says that `A` is empty.

use std::borrow::Cow;

use crate::table::Canonical;
use crate::{AnnotationValue, Axiom, Concept, DataRange, Literal};

/// `whole` if its operands are in order, or else what `build` makes of them in order.
fn in_order<'a, T: Clone, O: Ord + Clone>(
    whole: &'a T,
    operands: &[O],
    build: impl FnOnce(Box<[O]>) -> T,
) -> Cow<'a, T> {
    if operands.is_sorted() { Cow::Borrowed(whole) } else { Cow::Owned(build(sorted(operands))) }
}

fn sorted<O: Ord + Clone>(operands: &[O]) -> Box<[O]> {
    let mut operands: Box<[O]> = operands.into();
    operands.sort_unstable();
    operands
}

impl Canonical for Literal {
    fn canonical(&self) -> Cow<'_, Self> {
        Cow::Borrowed(self)
    }
}

impl Canonical for Concept {
    #[inline]
    fn locality(&self) -> usize {
        self.operands().iter().max().map_or(0, |newest| newest.index())
    }

    fn canonical(&self) -> Cow<'_, Self> {
        match self {
            Self::And(operands) => in_order(self, operands, Self::And),
            Self::Or(operands) => in_order(self, operands, Self::Or),
            Self::OneOf(members) => in_order(self, members, Self::OneOf),
            _ => Cow::Borrowed(self),
        }
    }
}

impl Canonical for DataRange {
    fn canonical(&self) -> Cow<'_, Self> {
        match self {
            Self::And(operands) => in_order(self, operands, Self::And),
            Self::Or(operands) => in_order(self, operands, Self::Or),
            Self::OneOf(members) => in_order(self, members, Self::OneOf),
            Self::Restriction(base, facets) => {
                in_order(self, facets, |facets| Self::Restriction(*base, facets))
            }
            Self::Datatype(_) | Self::Not(_) => Cow::Borrowed(self),
        }
    }
}

impl Canonical for Axiom {
    #[inline]
    fn locality(&self) -> usize {
        match self {
            Self::SubClassOf(sub, _) => sub.index(),
            Self::EquivalentClasses(all) => all.iter().min().map_or(0, |oldest| oldest.index()),
            Self::Declaration(_, name)
            | Self::AnnotationAssertion(_, AnnotationValue::Iri(name), _) => name.index(),
            _ => 0,
        }
    }

    fn canonical(&self) -> Cow<'_, Self> {
        match self {
            Self::EquivalentClasses(all) => in_order(self, all, Self::EquivalentClasses),
            Self::DisjointClasses(all) => in_order(self, all, Self::DisjointClasses),
            Self::DisjointUnion(class, parts) => {
                in_order(self, parts, |parts| Self::DisjointUnion(*class, parts))
            }
            Self::EquivalentRoles(all) => in_order(self, all, Self::EquivalentRoles),
            Self::DisjointRoles(all) => in_order(self, all, Self::DisjointRoles),
            Self::InverseRoles(first, second) if second < first => {
                Cow::Owned(Self::InverseRoles(*second, *first))
            }
            Self::EquivalentDataProperties(all) => {
                in_order(self, all, Self::EquivalentDataProperties)
            }
            Self::DisjointDataProperties(all) => in_order(self, all, Self::DisjointDataProperties),
            Self::HasKey(class, roles, data) => {
                Cow::Owned(Self::HasKey(*class, sorted(roles), sorted(data)))
            }
            Self::SameIndividual(all) => in_order(self, all, Self::SameIndividual),
            Self::DifferentIndividuals(all) => in_order(self, all, Self::DifferentIndividuals),
            _ => Cow::Borrowed(self),
        }
    }
}
