//! Makes each count agree with the members that the candidate lists.

use hashbrown::{HashMap, HashSet};

use super::Round;
use super::ground::{Node, Row};
use crate::Reason;
use crate::logic::{Meaning, PredicateId};

/// The most members that are made for one count.
const MAX_MEMBERS: usize = 1 << 18;

/// For each count, rows w₁, w₂, … such that a count of at least n makes w₁ … wₙ distinct members.
pub(super) type Members = HashMap<Node, Vec<Row>>;

impl Round<'_, '_> {
    /// Adds lemmas for the counts that are too low, and if `may_grow` for those that are too high.
    pub(super) fn correct_counts(
        &mut self,
        members: &mut Members,
        may_grow: bool,
    ) -> Result<(), Reason> {
        let candidate = self.candidate;
        let mut seen = HashSet::new();
        for count in candidate.nodes() {
            let Meaning::Count(predicate) = self.ground.meaning(count) else { continue };
            let prefix = candidate.row(&self.ground.term(count).arguments);
            let listed = candidate.table(predicate).starting_with(&prefix).len();
            let value = candidate.value(candidate.element(count)).unwrap_or(0);
            let value = usize::try_from(value).unwrap_or(usize::MAX);
            if value == listed || !seen.insert((predicate, prefix)) {
                continue;
            }
            let own = members.entry(count).or_default();
            let active = &own[..own.len().min(value)];
            if self.separate(count, active) {
                continue;
            } else if value < listed {
                self.raise(count, predicate, active);
            } else if may_grow && own.len() >= MAX_MEMBERS {
                return Err(Reason::LargeModel);
            } else if may_grow {
                // Doubling finds out early if there is no room for so many.
                let more = (value - listed).min(own.len().max(16)).min(value - active.len());
                (0..more).for_each(|_| own.push(self.new_member(count, predicate, own.len() + 1)));
            }
        }
        Ok(())
    }

    fn new_member(&mut self, count: Node, predicate: PredicateId, number: usize) -> Row {
        let ground = &mut *self.ground;
        let (mut row, weight) = (ground.term(count).arguments.clone(), ground.term(count).weight);
        let sorts = &ground.logic.columns(predicate)[row.len()..];
        let member: Row = sorts.iter().map(|&sort| ground.fresh(sort, weight + 1)).collect();
        row.extend_from_slice(&member);
        let lemma = [!ground.at_least(count, number as i128), ground.holds(predicate, row)];
        ground.add(lemma);
        member
    }

    /// Adds a lemma for each of a count's own members that is equal to an earlier one.
    fn separate(&mut self, count: Node, active: &[Row]) -> bool {
        let before = self.ground.lemmas;
        let mut earlier = HashMap::new();
        for (index, member) in active.iter().enumerate() {
            if let Some(twin) = earlier.insert(self.candidate.row(member), member) {
                let mut lemma = vec![!self.ground.at_least(count, index as i128 + 1)];
                lemma.extend(member.iter().zip(twin).map(|(&a, &b)| !self.ground.equal(a, b)));
                self.ground.add(lemma);
            }
        }
        self.ground.lemmas != before
    }

    /// Adds that the count is higher, unless two of the members listed are equal. Its own members
    /// are distinct already, which spares most of the pairs.
    fn raise(&mut self, count: Node, predicate: PredicateId, active: &[Row]) {
        let candidate = self.candidate;
        let arguments = self.ground.term(count).arguments.clone();
        let own: HashSet<Row> = active.iter().map(|member| candidate.row(member)).collect();
        let listed = candidate.table(predicate).starting_with(&candidate.row(&arguments));
        let others = listed.iter().map(|row| Row::from_slice(&row.0[arguments.len()..]));
        let value = candidate.value(candidate.element(count)).unwrap_or(0) as usize;

        let mut members = active.to_vec();
        let mut lemma = vec![!self.ground.at_least(count, active.len() as i128)];
        for member in others.filter(|member| !own.contains(member)) {
            lemma.push(
                !self.true_atom(predicate, arguments.iter().chain(&member).copied().collect()),
            );
            lemma.extend(members.iter().map(|other| self.ground.same(other, &member)));
            members.push(member);
            if members.len() > 2 * value {
                break;
            }
        }
        lemma.push(self.ground.at_least(count, members.len() as i128));
        self.ground.add(lemma);
    }
}
