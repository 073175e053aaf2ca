//! Relates the cardinalities of closed sets.
//!
//! Where such sets overlap, it is the regions of their Venn diagram that are counted, so that
//! arithmetic decides how they can overlap.

use std::collections::BTreeMap;

use hashbrown::{HashMap, HashSet};
use ketupa_dag::Stop;
use ketupa_dag::relation::{Op, TermId};

use super::{Goal, Lowering, Outcome, Tier, closed};
use crate::logic::{ExprId, Meaning};

/// The most sets in one Venn diagram.
const MAX_DIAGRAM: usize = 8;

impl Lowering<'_> {
    /// Ties the closed cardinalities together. It runs before anything else is lowered.
    pub(super) fn relate_cardinalities(&mut self, used: &[TermId]) -> Result<(), Stop> {
        let terms = &*self.terms;
        let is_closed = |term: &&TermId| terms.free_variables(**term).is_empty();
        let users = used.iter().filter(|&&term| self.small_comparison(term).is_none());
        let operands = users.flat_map(|&term| terms.operands(term)).filter(is_closed);
        let counted: HashSet<_> =
            operands.copied().filter(|&t| terms.op(t) == Op::Cardinality).collect();
        if counted.is_empty() {
            return Ok(());
        }

        // The terms that speak of the same sets form a group, which is named by one of them.
        let (mut groups, mut listings) = (HashMap::new(), HashMap::new());
        let mut related = Vec::new();
        for &term in used.iter().filter(is_closed) {
            let operands = terms.operands(term);
            let listed = match terms.op(term) {
                Op::Empty(_) => Some(0),
                Op::Singleton => Some(1),
                Op::Union => {
                    operands.iter().try_fold(0i128, |n, o| n.checked_add(*listings.get(o)?))
                }
                _ => None,
            };
            let relates = match terms.op(term) {
                Op::Union | Op::Intersection | Op::Difference | Op::Subset => listed.is_none(),
                Op::Equal => terms.member_sort(terms.sort_of(operands[0])).is_some(),
                _ => counted.contains(&term),
            };
            listings.extend(listed.map(|most| (term, most)));
            if relates {
                related.push(term);
                for &operand in operands.iter().filter(|o| listings.get(*o) != Some(&0)) {
                    let root = find(&mut groups, operand);
                    groups.extend((root != term).then_some((root, term)));
                }
            }
        }
        let mut members: BTreeMap<TermId, Vec<TermId>> = BTreeMap::new();
        for term in related {
            members.entry(find(&mut groups, term)).or_default().push(term);
        }
        members.retain(|_, group| group.iter().any(|term| counted.contains(term)));
        members.values().try_for_each(|group| self.relate_group(group, &listings))
    }

    /// `listings` has the sets that are written out member by member, with their greatest sizes.
    fn relate_group(
        &mut self,
        group: &[TermId],
        listings: &HashMap<TermId, i128>,
    ) -> Result<(), Stop> {
        let operands = group.iter().flat_map(|&term| self.terms.operands(term)).copied();
        let mut leaves: Vec<_> = operands.filter(|set| group.binary_search(set).is_err()).collect();
        leaves.sort_unstable();
        leaves.dedup();
        let (empty, leaves): (Vec<_>, Vec<_>) =
            leaves.into_iter().partition(|leaf| listings.get(leaf) == Some(&0));
        let zero = self.logic.numeral(0);
        let mut sizes: HashMap<TermId, ExprId> = empty.iter().map(|&set| (set, zero)).collect();
        if (1..=MAX_DIAGRAM).contains(&leaves.len()) {
            self.count_regions(group, &leaves, &mut sizes)?;
        } else {
            self.count_operations(group, &leaves, &mut sizes)?;
        }
        for leaf in leaves {
            if let Some(&most) = listings.get(&leaf) {
                let [one, most] = [1, most].map(|number| self.logic.numeral(number));
                let bounds = [(one, sizes[&leaf]), (sizes[&leaf], most)];
                let bounds = bounds.map(|(lower, upper)| self.logic.at_most(lower, upper));
                bounds.into_iter().for_each(|bound| self.require(bound));
            }
        }
        for &term in group {
            if self.terms.op(term) == Op::Cardinality {
                let size = sizes[&self.terms.operands(term)[0]];
                self.done.insert(Goal::Scalars(closed(term)), Outcome::Scalars([size].into()));
            }
        }
        Ok(())
    }

    /// Counts each region of the Venn diagram of the leaves. Every size is a sum of such counts.
    fn count_regions(
        &mut self,
        group: &[TermId],
        leaves: &[TermId],
        sizes: &mut HashMap<TermId, ExprId>,
    ) -> Result<(), Stop> {
        let member = self.new_member(leaves[0]);
        let inside =
            self.run(|this| this.each(leaves, |t, &set| t.contains(&closed(set), &member)))?;
        // Region n is inside the leaves whose bits are set in n.
        let regions = 1..1usize << leaves.len();
        let mut counts = Vec::new();
        for region in regions.clone() {
            let sides =
                inside.iter().enumerate().map(|(bit, leaf)| leaf.when(region >> bit & 1 == 1));
            let formula = self.logic.and(sides);
            counts.push(self.count(&member, formula));
        }
        let mut covers: HashMap<TermId, Vec<bool>> =
            sizes.keys().map(|&empty| (empty, vec![false; counts.len()])).collect();
        for (bit, &leaf) in leaves.iter().enumerate() {
            covers.insert(leaf, regions.clone().map(|region| region >> bit & 1 == 1).collect());
        }
        let total = |this: &mut Self, cover: &[bool]| {
            let chosen = counts.iter().zip(cover).filter(|entry| *entry.1).map(|entry| *entry.0);
            this.logic.compute(Meaning::Add, &chosen.collect::<Vec<_>>())
        };
        leaves.iter().for_each(|leaf| _ = sizes.insert(*leaf, total(self, &covers[leaf])));
        for &term in group {
            let op = self.terms.op(term);
            let (a, b) = match *self.terms.operands(term) {
                [a, b] => (a, b),
                ref only => {
                    let set = only[0];
                    sizes.insert(set, total(self, &covers[&set]));
                    continue;
                }
            };
            // For a formula, these are the regions that it says are empty.
            let combine = |(&a, &b): (&bool, &bool)| match op {
                Op::Union => a || b,
                Op::Intersection => a && b,
                Op::Equal => a != b,
                _ => a && !b,
            };
            let cover: Vec<bool> = covers[&a].iter().zip(&covers[&b]).map(combine).collect();
            if matches!(op, Op::Equal | Op::Subset) {
                let (outside, zero) = (total(self, &cover), self.logic.numeral(0));
                let is_empty = self.logic.at_most(outside, zero);
                let holds = self.run(|this| this.holds(&closed(term)))?;
                let agree = self.logic.iff(holds, is_empty);
                self.require(agree);
            } else {
                covers.insert(term, cover);
            }
        }
        Ok(())
    }

    /// For a diagram that is too large: counts each leaf, and the overlap in each operation.
    fn count_operations(
        &mut self,
        group: &[TermId],
        leaves: &[TermId],
        sizes: &mut HashMap<TermId, ExprId>,
    ) -> Result<(), Stop> {
        let count_common = |this: &mut Self, sets: &[TermId]| {
            let member = this.new_member(sets[0]);
            let inside = this.run(|t| t.each(sets, |t, &set| t.contains(&closed(set), &member)))?;
            let formula = this.logic.and(inside);
            Ok::<_, Stop>(this.count(&member, formula))
        };
        for &leaf in leaves {
            sizes.insert(leaf, count_common(self, &[leaf])?);
        }
        for &term in group {
            let (op, &[a, b]) = (self.terms.op(term), self.terms.operands(term)) else { continue };
            let (left, right) = (sizes[&a], sizes[&b]);
            if matches!(op, Op::Equal | Op::Subset) {
                let holds = self.run(|this| this.holds(&closed(term)))?;
                for (less, more) in [(left, right), (right, left)] {
                    let ordered = self.logic.at_most(less, more);
                    self.imply(&[holds], ordered, Tier::Needed);
                    if op == Op::Subset {
                        break;
                    }
                }
                continue;
            }
            let common = count_common(self, &[a, b])?;
            for side in [left, right] {
                let fits = self.logic.at_most(common, side);
                self.require(fits);
            }
            let less = self.logic.compute(Meaning::Scale(-1), &[common]);
            let summands: &[ExprId] = match op {
                Op::Union => &[left, right, less],
                Op::Difference => &[left, less],
                _ => &[common],
            };
            sizes.insert(term, self.logic.compute(Meaning::Add, summands));
        }
        Ok(())
    }

    fn new_member(&mut self, set: TermId) -> Vec<ExprId> {
        let sorts = self.scalar_sorts(self.member_sort(set));
        self.logic.variables(&sorts)
    }
}

/// The root of a term in a union-find forest, whose paths are halved on the way.
fn find(parents: &mut HashMap<TermId, TermId>, mut term: TermId) -> TermId {
    while let Some(&parent) = parents.get(&term) {
        let next = parents.get(&parent).copied().unwrap_or(parent);
        parents.insert(term, next);
        term = next;
    }
    term
}
