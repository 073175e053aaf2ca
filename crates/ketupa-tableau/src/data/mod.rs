//! The data values of one element. They affect no other element, so they are only ever counted.

mod sets;

use ketupa_cost::integer::{Outcome, Relation, System};
use ketupa_dag::{Budget, Var};
use ketupa_datatypes::{Count, Value, ValueSet};
use ketupa_normalize::dl::{DataFiller, Meaning, Restriction, RoleId};

pub(crate) use self::sets::{DataSets, violations};
use crate::Unknown;
use crate::program::Program;

/// Each subset of the properties that share a bound is a column of the inequations.
const MAX_MERGEABLE_PROPERTIES: usize = 12;

type DataRestriction = Restriction<DataFiller>;

/// `count` values from a set, each reached by all of `roles`.
pub(crate) struct Portion {
    pub(crate) values: ValueSet,
    pub(crate) roles: Vec<RoleId>,
    pub(crate) count: u64,
}

fn restriction(program: &Program, atom: Var) -> Option<DataRestriction> {
    match program.form.atoms[atom.index()] {
        Meaning::DataAtLeast(restriction) | Meaning::DataAtMost(restriction) => Some(restriction),
        _ => None,
    }
}

/// The value that an atom gives to a property, if it names one.
pub(crate) fn stated_value(program: &Program, atom: Var, property: RoleId) -> Option<&Value> {
    match program.form.atoms[atom.index()] {
        Meaning::DataAtLeast(need) if program.is_below(need.role, property) => {
            program.data.value(need.filler)
        }
        _ => None,
    }
}

pub(crate) fn has_at_least(values: &ValueSet, count: u64) -> Result<bool, Unknown> {
    Ok(if count == 1 { !values.is_empty()? } else { values.count(count)? >= Count::Finite(count) })
}

/// The data atoms among `atoms`, in sorted groups that have no bearing on each other.
pub(crate) fn groups(program: &Program, atoms: &[Var]) -> Vec<Vec<Var>> {
    let family = |role: RoleId| program.role(role).family.unwrap_or(role);
    let with_family = |&atom: &Var| Some((family(restriction(program, atom)?.role), atom));
    let mut members: Vec<(RoleId, Var)> = atoms.iter().filter_map(with_family).collect();
    members.sort_unstable();
    members
        .chunk_by(|a, b| a.0 == b.0)
        .map(|run| run.iter().map(|member| member.1).collect())
        .collect()
}

/// A minimal set of a group's atoms that no values satisfy, if there is one.
pub(crate) fn conflict(
    program: &Program,
    group: &[Var],
    budget: &Budget,
) -> Result<Option<Vec<Var>>, Unknown> {
    if solve(program, group, budget)?.is_some() {
        return Ok(None);
    }
    let mut core = group.to_vec();
    for at in (0..core.len()).rev() {
        let atom = core.remove(at);
        if solve(program, &core, budget)?.is_some() {
            core.insert(at, atom);
        }
    }
    Ok(Some(core))
}

/// The values of an element whose atoms have no conflict.
pub(crate) fn portions(
    program: &Program,
    atoms: &[Var],
    budget: &Budget,
) -> Result<Vec<Portion>, Unknown> {
    let mut portions = Vec::new();
    for group in groups(program, atoms) {
        portions.extend(solve(program, &group, budget)?.into_iter().flatten());
    }
    Ok(portions)
}

fn solve(
    program: &Program,
    group: &[Var],
    budget: &Budget,
) -> Result<Option<Vec<Portion>>, Unknown> {
    budget.check()?;
    let (mut needs, mut limits) = (Vec::new(), Vec::new());
    for atom in group {
        match program.form.atoms[atom.index()] {
            Meaning::DataAtLeast(need) => needs.push(need),
            Meaning::DataAtMost(limit) => limits.push(limit),
            _ => {}
        }
    }
    let mut portions = Vec::new();
    let mut most_used = vec![0_u128; limits.len()];
    for need in &needs {
        let mut values = program.data.set(need.filler).into_owned();
        for (limit, used) in limits.iter().zip(&mut most_used) {
            if !program.is_below(need.role, limit.role) {
            } else if limit.count == 0 {
                values = values.difference(&program.data.set(limit.filler))?;
            } else {
                *used += u128::from(need.count);
            }
        }
        if !has_at_least(&values, need.count)? {
            return Ok(None);
        }
        portions.push(Portion { values, roles: vec![need.role], count: need.count });
    }
    let is_roomy = limits.iter().zip(most_used).all(|(limit, used)| used <= limit.count.into());
    if is_roomy && needs.iter().all(|need| program.role(need.role).excluded.is_empty()) {
        return Ok(Some(portions));
    }
    count(program, &needs, &limits, budget)
}

/// Values that no filler tells apart, and for each restriction whether they are in its filler.
fn regions(
    program: &Program,
    restrictions: &[DataRestriction],
    budget: &Budget,
) -> Result<Vec<(ValueSet, Vec<bool>)>, Unknown> {
    let mut regions = vec![(ValueSet::everything(), Vec::new())];
    for restriction in restrictions {
        let filler = program.data.set(restriction.filler);
        for (values, sides) in std::mem::take(&mut regions) {
            budget.check()?;
            for (part, side) in
                [(values.intersection(&filler)?, true), (values.difference(&filler)?, false)]
            {
                if !part.is_empty()? {
                    regions.push((part, [&sides[..], &[side]].concat()));
                }
            }
        }
    }
    Ok(regions)
}

/// Solves for the number of values in each region that each set of properties leads to.
fn count(
    program: &Program,
    needs: &[DataRestriction],
    limits: &[DataRestriction],
    budget: &Budget,
) -> Result<Option<Vec<Portion>>, Unknown> {
    let restrictions = [needs, limits].concat();
    let enough = needs.iter().fold(0_u64, |sum, need| sum.saturating_add(need.count));
    let mut system = System::new();
    let mut rows = vec![Vec::new(); restrictions.len()];
    let mut columns = Vec::new();
    for (values, sides) in regions(program, &restrictions, budget)? {
        let mut wanted: Vec<RoleId> =
            needs.iter().zip(&sides).filter(|need| *need.1).map(|need| need.0.role).collect();
        wanted.sort_unstable();
        wanted.dedup();
        let mut sizes = Vec::new();
        for roles in compatible_subsets(program, &wanted)? {
            let size = system.natural();
            for ((restriction, row), &is_inside) in restrictions.iter().zip(&mut rows).zip(&sides) {
                if is_inside && roles.iter().any(|&role| program.is_below(role, restriction.role)) {
                    row.push((1, size));
                }
            }
            sizes.push((1, size));
            columns.push(Portion { values: values.clone(), roles, count: 0 });
        }
        if !sizes.is_empty()
            && let Count::Finite(available) = values.count(enough)?
        {
            if available == u64::MAX {
                return Err(Unknown::Data(
                    "the data cardinalities of one element add up to 2^64".to_owned(),
                ));
            }
            system.constrain(sizes, Relation::AtMost, available);
        }
    }
    for (at, (row, restriction)) in rows.into_iter().zip(&restrictions).enumerate() {
        let relation = if at < needs.len() { Relation::AtLeast } else { Relation::AtMost };
        system.constrain(row, relation, restriction.count);
    }
    let Outcome::Feasible(sizes) = system.solve(budget)? else { return Ok(None) };
    for (column, size) in columns.iter_mut().zip(&sizes) {
        column.count = u64::try_from(size).unwrap_or(u64::MAX);
    }
    columns.retain(|column| column.count > 0);
    Ok(Some(columns))
}

/// The non-empty sets of these properties that can lead to one value.
fn compatible_subsets(program: &Program, roles: &[RoleId]) -> Result<Vec<Vec<RoleId>>, Unknown> {
    let mut subsets: Vec<Vec<RoleId>> = vec![Vec::new()];
    for &role in roles {
        let extended = subsets.iter().map(|subset| [&subset[..], &[role]].concat());
        let is_compatible =
            |subset: &Vec<RoleId>| subset.iter().all(|&other| !program.are_disjoint(role, other));
        subsets.extend(extended.filter(is_compatible).collect::<Vec<_>>());
        if subsets.len() > 1 << MAX_MERGEABLE_PROPERTIES {
            return Err(Unknown::Data(format!(
                "more than {MAX_MERGEABLE_PROPERTIES} data properties share one cardinality"
            )));
        }
    }
    Ok(subsets.split_off(1))
}
