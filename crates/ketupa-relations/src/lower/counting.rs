//! Lowers cardinalities.
//!
//! A comparison with a small number becomes a formula about so many members. Any other cardinality
//! is an integer that the prover matches with explicit members.

use std::ops::Range;

use ketupa_dag::relation::{Op, SortId, TermId};

use super::{Lowering, Purpose, Scoped, Tier};
use crate::logic::{ExprId, Formula, Meaning};

/// The most members that a formula spells out.
const MAX_SPELLED: usize = 4;

/// Stands for no upper limit on a count.
const UNLIMITED: usize = usize::MAX;

impl Lowering<'_> {
    /// If a formula compares a cardinality with a small number: the set, and the sizes allowed.
    pub(super) fn small_comparison(&self, formula: TermId) -> Option<(TermId, Range<usize>)> {
        let &[left, right] = self.terms.operands(formula) else { return None };
        let (count, number, is_upper) = match (self.terms.op(left), self.terms.op(right)) {
            (Op::Cardinality, Op::Integer(number)) => (left, number, true),
            (Op::Integer(number), Op::Cardinality) => (right, number, false),
            _ => return None,
        };
        let number = usize::try_from(number).ok().filter(|&number| number <= MAX_SPELLED)?;
        let sizes = match (self.terms.op(formula), is_upper) {
            (Op::Equal, _) => number..number + 1,
            (Op::Less, true) => 0..number,
            (Op::LessEqual, true) => 0..number + 1,
            (Op::Less, false) => number + 1..UNLIMITED,
            (Op::LessEqual, false) => number..UNLIMITED,
            _ => return None,
        };
        let is_small = [sizes.start, sizes.end].iter().all(|&n| n <= MAX_SPELLED || n == UNLIMITED);
        is_small.then(|| (self.terms.operands(count)[0], sizes))
    }

    pub(super) fn count_within(
        &mut self,
        owner: TermId,
        set: &Scoped,
        sizes: Range<usize>,
    ) -> Option<Formula> {
        let mut at_least = |least, first_row| {
            if least == UNLIMITED {
                return Some(Formula::FALSE);
            }
            let rows = (first_row..first_row + least).map(|row| self.some_member(owner, set, row));
            let (members, variables): (Vec<_>, Vec<_>) = rows.collect::<Option<_>>()?;
            let inside = self.each(&members, |this, member| this.contains(set, member))?;
            Some(self.distinct_members(&members, &variables.concat(), inside))
        };
        let (enough, too_many) = (at_least(sizes.start, 0), at_least(sizes.end, sizes.start));
        Some(self.logic.and([enough?, !too_many?]))
    }

    fn distinct_members(
        &mut self,
        members: &[Vec<ExprId>],
        variables: &[ExprId],
        mut parts: Vec<Formula>,
    ) -> Formula {
        for (index, member) in members.iter().enumerate() {
            parts.extend(members[..index].iter().map(|other| !self.logic.equal(member, other)));
        }
        self.logic.exists_all(variables, &parts)
    }

    pub(super) fn in_join_image(
        &mut self,
        image: TermId,
        relation: &Scoped,
        source: &[ExprId],
        least: u64,
    ) -> Option<Formula> {
        let spelled = usize::try_from(least.max(1)).ok().filter(|&least| least <= MAX_SPELLED);
        let sort = self.columns(relation.term)[1];
        let target = |index| self.variables_for(image, Purpose::Bound(index), sort);
        let targets: Vec<_> = (0..spelled.unwrap_or(1)).map(target).collect();
        let related =
            |this: &mut Self, to: &Vec<_>| this.contains(relation, &[source, to].concat());
        let related = self.each(&targets, related)?;
        if spelled.is_some() {
            return Some(self.distinct_members(&targets, &targets.concat(), related));
        }
        // The first conjunct follows from the second, and lets a rule find the source.
        let (least, count) =
            (self.logic.numeral(least.into()), self.count(&targets[0], related[0]));
        let parts = [self.logic.exists(&targets[0], related[0]), self.logic.at_most(least, count)];
        Some(self.logic.and(parts))
    }

    /// The number of values of some variables at which a formula holds.
    pub(super) fn count(&mut self, member: &[ExprId], inside: Formula) -> ExprId {
        let mut parameters = self.logic.free(inside).to_vec();
        parameters.retain(|variable| !member.contains(variable));
        let predicate = self.logic.predicate_for(&[&parameters, member].concat());
        let (count, exists) = self.marked(SortId::INT, Meaning::Count(predicate), &parameters);
        let listed = self.logic.holds(predicate, &[&parameters, member]);
        self.imply(&[listed], inside, Tier::Needed);
        self.imply(&[exists, inside], listed, Tier::Needed);
        count
    }
}
