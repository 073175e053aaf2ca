//! Keys: named individuals of a class that share a value of every part are equal.

use std::collections::BTreeMap;

use hashbrown::HashSet;
use ketupa_dag::{Budget, Individual, Var};
use ketupa_datatypes::{Value, ValueSet};
use ketupa_normalize::dl::{IndividualId, Key};

use super::Ground;
use crate::Unknown;
use crate::data::{self, Portion};

/// The most individuals whose values are chosen together.
const MAX_SPREAD: usize = 300;

/// A value of a part: a named individual, as the atom of leading to it, or a data value.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Shared<'a> {
    Individual(Var),
    Data(&'a Value),
}

/// An individual in the class of a key.
struct Holder<'a> {
    who: IndividualId,
    /// For each part, its stated values, each with the atom that states it.
    parts: Vec<BTreeMap<Shared<'a>, Var>>,
}

impl<'a> Ground<'a> {
    /// Adds the equalities that keys force, and returns whether there were any.
    pub(crate) fn apply_keys(&mut self, budget: &Budget) -> Result<bool, Unknown> {
        if self.are_keys_checked {
            return Ok(false);
        }
        let program = self.program;
        let mut has_merged = false;
        let holders: Vec<_> =
            program.form.keys.iter().map(|key| (key, self.holders(key))).collect();
        for (key, holders) in &holders {
            let mut by_value: BTreeMap<Option<Shared>, Vec<&Holder>> = BTreeMap::new();
            for holder in holders {
                budget.check()?;
                let values: Vec<_> = match holder.parts.first() {
                    Some(first) => first.keys().copied().map(Some).collect(),
                    None => vec![None],
                };
                for value in values {
                    let earlier = by_value.entry(value).or_default();
                    has_merged |= earlier.iter().any(|other| self.merge(key, other, holder));
                    earlier.push(holder);
                }
            }
        }
        for (key, holders) in &holders {
            if !has_merged && self.may_agree_by_chance(key, holders, budget)? {
                has_merged = self.spread_values(key, holders, budget)?;
            }
        }
        self.are_keys_checked = !has_merged;
        Ok(has_merged)
    }

    /// Looks for values that keep all holders apart. If there are none, adds the clause that two of
    /// them are equal or one has other restrictions, and returns true.
    fn spread_values(
        &mut self,
        key: &Key,
        holders: &[Holder],
        budget: &Budget,
    ) -> Result<bool, Unknown> {
        let program = self.program;
        let others = program.form.keys.iter().filter(|other| other.axiom != key.axiom);
        let other_properties: Vec<_> =
            others.flat_map(|other| other.properties.iter().copied()).collect();
        for &property in key.properties.iter().filter(|_| holders.len() <= MAX_SPREAD) {
            let bearing = |who, property| data::bearing_on(program, self.atoms(who), property);
            let mut members: Vec<_> =
                holders.iter().map(|holder| (holder.who, bearing(holder.who, property))).collect();
            let can_differ = |members: &[(IndividualId, Vec<Var>)]| {
                let elements: Vec<&[Var]> = members.iter().map(|member| &member.1[..]).collect();
                data::can_differ(program, &elements, property, budget)
            };
            if can_differ(&members)? {
                // Another key may need the same values chosen differently.
                let is_shared = |(who, atoms): &(IndividualId, Vec<Var>)| {
                    other_properties
                        .iter()
                        .flat_map(|&other| bearing(*who, other))
                        .any(|atom| atoms.contains(&atom))
                };
                if !members.iter().any(is_shared) {
                    return Ok(false);
                }
            } else if key.properties.len() + key.roles.len() == 1 {
                for at in (0..members.len()).rev() {
                    let member = members.remove(at);
                    if can_differ(&members)? {
                        members.insert(at, member);
                    }
                }
                let mut clause = vec![!self.selector(Some(key.axiom))];
                for (at, (who, atoms)) in members.iter().enumerate() {
                    clause
                        .extend(atoms.iter().chain([&key.class]).map(|&atom| !self.at(*who, atom)));
                    clause.extend(members[..at].iter().map(|other| self.same(other.0, *who)));
                }
                self.solver.add(&clause);
                return Ok(true);
            }
        }
        Err(Unknown::KeyValues(key.axiom))
    }

    /// One named member of each class of equal individuals that the key applies to.
    fn holders(&self, key: &Key) -> Vec<Holder<'a>> {
        let program = self.program;
        let reaching: Vec<HashSet<Var>> =
            key.roles.iter().map(|all| all.iter().copied().collect()).collect();
        let mut seen = HashSet::new();
        let applies = |&who: &IndividualId| {
            matches!(program.form.individuals[who.index()], Some(Individual::Named(_)))
                && self.holds_at(who, key.class.positive())
                && seen.insert(self.representative(who))
        };
        let holder = |who| {
            let atoms = || self.atoms(who).iter().copied();
            let objects = reaching.iter().map(|all| {
                atoms()
                    .filter(|atom| all.contains(atom))
                    .map(|atom| (Shared::Individual(atom), atom))
                    .collect()
            });
            let values = key.properties.iter().map(|&property| {
                let stated =
                    |atom| Some((Shared::Data(data::stated_value(program, atom, property)?), atom));
                atoms().filter_map(stated).collect()
            });
            Holder { who, parts: values.chain(objects).collect() }
        };
        self.individuals().filter(applies).map(holder).collect()
    }

    fn merge(&mut self, key: &Key, one: &Holder, other: &Holder) -> bool {
        let mut facts = vec![(key.class, key.class)];
        for (mine, theirs) in one.parts.iter().zip(&other.parts) {
            match mine.iter().find_map(|(value, &atom)| Some((atom, *theirs.get(value)?))) {
                Some(atoms) => facts.push(atoms),
                None => return false,
            }
        }
        let mut clause = vec![!self.selector(Some(key.axiom)), self.same(one.who, other.who)];
        for (mine, theirs) in facts {
            clause.extend([!self.at(one.who, mine), !self.at(other.who, theirs)]);
        }
        self.solver.add(&clause);
        true
    }

    /// Whether values that are not stated, and come from a small range, might make two holders agree.
    fn may_agree_by_chance(
        &self,
        key: &Key,
        holders: &[Holder],
        budget: &Budget,
    ) -> Result<bool, Unknown> {
        if key.properties.is_empty() {
            return Ok(false);
        }
        let program = self.program;
        let portions = |holder: &Holder| data::portions(program, self.atoms(holder.who), budget);
        let portions: Vec<Vec<Portion>> = holders.iter().map(portions).collect::<Result<_, _>>()?;
        let total =
            portions.iter().flatten().fold(0_u64, |sum, portion| sum.saturating_add(portion.count));
        // For each holder and property, the values that it cannot be sure to avoid.
        let (mut unavoidable, mut doubtful) = (Vec::new(), Vec::new());
        for (at, (holder, portions)) in holders.iter().zip(&portions).enumerate() {
            let mut sets = Vec::new();
            for (&property, stated) in key.properties.iter().zip(&holder.parts) {
                let values = stated.keys().filter_map(|shared| match shared {
                    Shared::Data(value) => Some((*value).clone()),
                    Shared::Individual(_) => None,
                });
                let mut set: ValueSet = values.collect();
                for portion in portions
                    .iter()
                    .filter(|p| p.roles.iter().any(|&r| program.is_below(r, property)))
                {
                    if !data::has_at_least(&portion.values, total.saturating_add(1))?
                        && !portion.values.difference(&set)?.is_empty()?
                    {
                        set = set.union(&portion.values)?;
                        doubtful.push(at);
                    }
                }
                sets.push(set);
            }
            unavoidable.push(sets);
        }
        for at in doubtful {
            budget.check()?;
            for other in (0..holders.len()).filter(|&other| other != at) {
                let mut objects =
                    holders[at].parts.iter().zip(&holders[other].parts).skip(key.properties.len());
                let mut may_agree =
                    objects.all(|(mine, theirs)| mine.keys().any(|v| theirs.contains_key(v)));
                for (mine, theirs) in unavoidable[at].iter().zip(&unavoidable[other]) {
                    may_agree = may_agree && !mine.intersection(theirs)?.is_empty()?;
                }
                if may_agree {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }
}
