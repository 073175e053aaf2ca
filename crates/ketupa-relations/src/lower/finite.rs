//! Facts that hold only because sets are finite.

use ketupa_dag::relation::SortId;

use super::{Closure, Encoding, Lowering, Tier};
use crate::logic::PredicateId;

/// These facts are seldom what a refutation needs, so their witnesses wait.
const TIER: Tier = Tier::Helpful(3);

/// Looking for comprehensions is linear for each closure, so only so many are looked at.
const MAX_CLOSURES: usize = 64;

/// The most pairs of a relation and a set that the pigeonhole principle is stated for.
const MAX_RESTRICTIONS: usize = 64;

impl Lowering<'_> {
    pub(super) fn add_finiteness(&mut self) {
        for closure in self.signature.closures.clone().iter().take(MAX_CLOSURES) {
            if self.is_finite(closure) {
                self.add_ends_of_paths(closure);
            }
        }
        let (mut outsider, mut relations, mut sets) = (None, Vec::new(), Vec::new());
        for (symbol, encoding) in self.signature.symbols.clone() {
            let (declared, Encoding::Predicate(set)) = (self.terms.symbol(symbol), encoding) else {
                continue;
            };
            if !declared.parameters.is_empty() {
                continue;
            }
            if matches!(self.logic.columns(set), [source, target] if source == target) {
                relations.push(set);
            }
            sets.extend((self.logic.columns(set).len() == 1).then_some(set));
            // Some integer is in no declared set.
            let row = self.row_for(set);
            for &variable in &row {
                if self.logic.sort_of(variable) == SortId::INT {
                    let outsider =
                        *outsider.get_or_insert_with(|| self.logic.constant(SortId::INT));
                    let inside = self.logic.holds(set, &[&row]);
                    let inside = self.logic.substitute(inside, variable, outsider);
                    self.require(!inside);
                }
            }
        }
        relations.iter().for_each(|&relation| self.add_pigeonhole(relation, None));
        let pairs =
            relations.iter().flat_map(|&relation| sets.iter().map(move |&set| (relation, set)));
        for (relation, set) in pairs.take(MAX_RESTRICTIONS) {
            if self.logic.columns(relation)[0] == self.logic.columns(set)[0] {
                self.add_pigeonhole(relation, Some(set));
            }
        }
    }

    /// Every path leads on to a vertex that reaches only what reaches it. Without cycles that is a
    /// vertex with no edge out, and backwards one with no edge in.
    fn add_ends_of_paths(&mut self, closure: &Closure) {
        for is_forward in [true, false] {
            let at = self.logic.variables(&closure.parameters);
            let [x, y, end, z] = self.vertices(closure);
            let pairs = [(&x, &y), (&x, &end), (&end, &z), (&z, &end)];
            let [start, reaches, leaves, returns] = pairs.map(|(from, to)| {
                let (from, to) = if is_forward { (from, to) } else { (to, from) };
                self.logic.holds(closure.path, &[&at, from, to])
            });
            let goes_on = self.logic.exists_all(&z, &[leaves, !returns]);
            let ends = self.logic.exists_all(&end, &[reaches, !goes_on]);
            self.imply(&[start], ends, TIER);
        }
    }

    /// An injective relation has no more sources than targets. So if some source is no target, then
    /// some target is no source. The same goes for its transpose, and for its part within a set.
    fn add_pigeonhole(&mut self, relation: PredicateId, within: Option<PredicateId>) {
        let sort = self.logic.columns(relation)[0];
        for is_forward in [true, false] {
            let logic = &mut self.logic;
            let [a, b, c, d, e, f, g, h, i] = [sort; 9].map(|sort| logic.variable(sort));
            let pairs = [(a, b), (c, a), (d, e), (e, f), (g, i), (h, i)];
            let [ab, ca, de, ef, gi, hi] = pairs.map(|(from, to)| {
                let pair = if is_forward { [from, to] } else { [to, from] };
                let mut parts = vec![logic.holds(relation, &[&pair])];
                parts.extend(
                    within.into_iter().flat_map(|set| pair.map(|end| logic.holds(set, &[&[end]]))),
                );
                logic.and(parts)
            });
            let (is_target, is_source) = (logic.exists(&[c], ca), logic.exists(&[f], ef));
            let differ = !logic.equal(&[g], &[h]);
            let cases = [
                is_target,
                logic.exists_all(&[d, e], &[de, !is_source]),
                logic.exists_all(&[g, h, i], &[gi, hi, differ]),
            ];
            let conclusion = logic.or(cases);
            self.imply(&[ab], conclusion, if within.is_some() { Tier::Helpful(6) } else { TIER });
        }
    }
}
