//! Lowers formulas.

use ketupa_dag::relation::{Op, Sort, SortId, TermId};

use super::{Lowering, Purpose, Scoped};
use crate::logic::{ExprId, Formula};

impl Lowering<'_> {
    pub(super) fn lower_formula(&mut self, at: &Scoped) -> Option<Formula> {
        let op = self.terms.op(at.term);
        let parts = self.operands(at);
        if let Some((set, range)) = self.small_comparison(at.term) {
            return self.count_within(at.term, &self.within(at, set), range);
        }
        Some(match op {
            Op::Bool(value) => Formula::TRUE.when(value),
            Op::Not | Op::And | Op::Or | Op::Implies | Op::Ite => {
                let parts = self.each(&parts, Self::holds)?;
                match op {
                    Op::Not => !parts[0],
                    Op::And => self.logic.and(parts),
                    Op::Or => self.logic.or(parts),
                    Op::Implies => self.logic.or([!parts[0], parts[1]]),
                    _ => self.logic.ite(parts[0], parts[1], parts[2]),
                }
            }
            Op::Equal => self.equal(at.term, &parts[0], &parts[1])?,
            Op::Distinct => {
                let pairs = (0..parts.len()).flat_map(|i| (0..i).map(move |j| (j, i)));
                let differ = |this: &mut Self, &(i, j): &(usize, usize)| {
                    Some(!this.equal(at.term, &parts[i], &parts[j])?)
                };
                let differences = self.each(&pairs.collect::<Vec<_>>(), differ)?;
                self.logic.and(differences)
            }
            Op::Apply(symbol) => {
                let arguments = self.each(&parts, Self::scalars)?.concat();
                let predicate = self.predicate_of(symbol);
                self.logic.holds(predicate, &[&arguments])
            }
            Op::Forall | Op::Exists => {
                let (inside, variables) = self.enter(at.clone());
                let body = self.holds(&self.body(&inside, 0))?;
                let is_existential = op == Op::Exists;
                self.logic.exists(&variables, body.when(is_existential)).when(is_existential)
            }
            Op::Less | Op::LessEqual => {
                let sides = self.each(&parts, Self::scalars)?.concat();
                match op {
                    Op::Less => !self.logic.at_most(sides[1], sides[0]),
                    _ => self.logic.at_most(sides[0], sides[1]),
                }
            }
            Op::Member => {
                let member = self.scalars(&parts[0])?;
                self.contains(&parts[1], &member)?
            }
            Op::Subset => self.subset(at.term, &parts[0], &parts[1])?,
            // A variable, or a component of a tuple.
            _ => {
                let (value, [truth, _]) = (self.scalars(at)?, self.truth_values());
                self.logic.equal(&value, &[truth])
            }
        })
    }

    /// Adds the variables of a binder that are not in scope yet, and lists their scalars.
    pub(super) fn enter(&mut self, mut binder: Scoped) -> (Scoped, Vec<ExprId>) {
        let mut all = Vec::new();
        let variables = self.terms.split_binder(binder.term).0.to_vec();
        for (position, variable) in variables.into_iter().enumerate() {
            if binder.scope.iter().all(|entry| entry.0 != variable) {
                let sort = self.terms.sort_of(variable);
                let row = self.variables_for(binder.term, Purpose::Bound(position), sort);
                binder.scope.extend(row.iter().map(|&scalar| (variable, scalar)));
                all.extend(row);
            }
        }
        (binder, all)
    }

    fn equal(&mut self, owner: TermId, left: &Scoped, right: &Scoped) -> Option<Formula> {
        let sort = self.terms.sort_of(left.term);
        Some(if left == right {
            Formula::TRUE
        } else if sort == SortId::BOOL {
            let (left, right) = (self.holds(left), self.holds(right));
            self.logic.iff(left?, right?)
        } else if let Sort::Set(_) = self.terms.sort(sort) {
            let (forth, back) = (self.subset(owner, left, right), self.subset(owner, right, left));
            self.logic.and([forth?, back?])
        } else {
            let (left, right) = (self.scalars(left), self.scalars(right));
            self.logic.equal(&left?, &right?)
        })
    }

    /// Denied, this is SET DISEQ, with a witness for each scalar of a member.
    fn subset(&mut self, owner: TermId, part: &Scoped, whole: &Scoped) -> Option<Formula> {
        let (member, variables) = self.some_member(owner, part, 0)?;
        let (inside, covered) = (self.contains(part, &member), self.contains(whole, &member));
        Some(!self.logic.exists_all(&variables, &[inside?, !covered?]))
    }

    /// A row that can be any member of a set, and the variables in it that are to be bound.
    pub(super) fn some_member(
        &mut self,
        owner: TermId,
        set: &Scoped,
        index: usize,
    ) -> Option<(Vec<ExprId>, Vec<ExprId>)> {
        let pinned = self.pinned(set)?;
        let sort = self.member_sort(set.term);
        let variables = self.variables_for(owner, Purpose::Member(index), sort);
        let member = pinned.iter().zip(&variables).map(|(pin, &variable)| pin.unwrap_or(variable));
        Some((member.collect(), variables))
    }
}
