//! The data values of one element. They affect no other element, so they are only ever counted.

mod regions;
mod sets;

use ketupa_dag::{Budget, Var};
use ketupa_datatypes::{Count, Value, ValueSet};
use ketupa_normalize::dl::{DataFiller, Meaning, Restriction, RoleId};

pub(crate) use self::sets::{DataSets, violations};
use crate::Unknown;
use crate::program::Program;

type DataRestriction = Restriction<DataFiller>;

/// `count` values from a set, each reached by all of `roles`.
pub(crate) struct Portion {
    pub(crate) values: ValueSet,
    pub(crate) roles: Vec<RoleId>,
    pub(crate) count: u64,
}

/// The data restrictions of one element.
struct Holder {
    needs: Vec<DataRestriction>,
    limits: Vec<DataRestriction>,
}

impl Holder {
    fn new(program: &Program, atoms: &[Var]) -> Self {
        let mut holder = Self { needs: Vec::new(), limits: Vec::new() };
        for atom in atoms {
            match program.form.atoms[atom.index()] {
                Meaning::DataAtLeast(need) => holder.needs.push(need),
                Meaning::DataAtMost(limit) => holder.limits.push(limit),
                _ => {}
            }
        }
        holder
    }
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

/// Those of an element's atoms that bear on its values of a property.
pub(crate) fn bearing_on(program: &Program, atoms: &[Var], property: RoleId) -> Vec<Var> {
    let is_below = |&atom: &Var| {
        restriction(program, atom).is_some_and(|r| program.is_below(r.role, property))
    };
    groups(program, atoms)
        .into_iter()
        .filter(|group| group.iter().any(is_below))
        .flatten()
        .collect()
}

/// Whether elements with these atoms can have values of a property that no two of them share.
pub(crate) fn can_differ(
    program: &Program,
    elements: &[&[Var]],
    property: RoleId,
    budget: &Budget,
) -> Result<bool, Unknown> {
    let holders: Vec<_> = elements.iter().map(|atoms| Holder::new(program, atoms)).collect();
    Ok(regions::distribute(program, &holders, Some(property), budget)?.is_some())
}

fn solve(
    program: &Program,
    group: &[Var],
    budget: &Budget,
) -> Result<Option<Vec<Portion>>, Unknown> {
    budget.check()?;
    let holder = Holder::new(program, group);
    let Holder { needs, limits } = &holder;
    let mut portions = Vec::new();
    let mut most_used = vec![0_u128; limits.len()];
    for need in needs {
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
    regions::distribute(program, &[holder], None, budget)
}
