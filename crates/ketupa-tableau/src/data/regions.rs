//! Atomic decomposition of the data domain.

use ketupa_cost::integer::{Outcome, Relation, System};
use ketupa_dag::Budget;
use ketupa_datatypes::{Count, ValueSet};
use ketupa_normalize::dl::{DataFiller, RoleId};

use super::{Holder, Portion};
use crate::Unknown;
use crate::program::Program;

/// Each subset of the properties that share a bound is a column of the inequations.
const MAX_MERGEABLE_PROPERTIES: usize = 12;

/// Values that no filler tells apart.
struct Region {
    values: ValueSet,
    inside: Vec<DataFiller>,
}

fn regions(program: &Program, holders: &[Holder], budget: &Budget) -> Result<Vec<Region>, Unknown> {
    let mut regions = vec![Region { values: ValueSet::everything(), inside: Vec::new() }];
    let mut seen = hashbrown::HashSet::new();
    let restrictions = holders.iter().flat_map(|holder| holder.needs.iter().chain(&holder.limits));
    for filler in
        restrictions.map(|restriction| restriction.filler).filter(|&filler| seen.insert(filler))
    {
        let set = program.data.set(filler);
        for Region { values, inside } in std::mem::take(&mut regions) {
            budget.check()?;
            let within = Region {
                values: values.intersection(&set)?,
                inside: [&inside[..], &[filler]].concat(),
            };
            for part in [within, Region { values: values.difference(&set)?, inside }] {
                if !part.values.is_empty()? {
                    regions.push(part);
                }
            }
        }
    }
    Ok(regions)
}

/// Solves for the number of values in each region that each set of properties leads to, from each
/// holder. No two holders share a value of the `exclusive` property.
pub(super) fn distribute(
    program: &Program,
    holders: &[Holder],
    exclusive: Option<RoleId>,
    budget: &Budget,
) -> Result<Option<Vec<Portion>>, Unknown> {
    let regions = regions(program, holders, budget)?;
    let needs = holders.iter().flat_map(|holder| &holder.needs);
    let enough = needs.fold(0_u64, |sum, need| sum.saturating_add(need.count));
    let mut system = System::new();
    // Each column is a holder, a region, the properties and the variable.
    let mut columns = Vec::new();
    for region in &regions {
        let first = columns.len();
        for (at, holder) in holders.iter().enumerate() {
            let served = holder.needs.iter().filter(|need| region.inside.contains(&need.filler));
            let mut wanted: Vec<RoleId> = served.map(|need| need.role).collect();
            wanted.sort_unstable();
            wanted.dedup();
            let subsets = compatible_subsets(program, &wanted)?;
            columns.extend(subsets.into_iter().map(|roles| (at, region, roles, system.natural())));
        }
        let own = &columns[first..];
        let Count::Finite(available) = region.values.count(enough)? else { continue };
        if available == u64::MAX {
            return Err(Unknown::Data("data cardinalities add up to 2^64".to_owned()));
        }
        for of_holder in own.chunk_by(|a, b| a.0 == b.0) {
            system.constrain(
                of_holder.iter().map(|column| (1, column.3)),
                Relation::AtMost,
                available,
            );
        }
        if let Some(property) = exclusive {
            let shared = own
                .iter()
                .filter(|column| column.2.iter().any(|&role| program.is_below(role, property)));
            system.constrain(shared.map(|column| (1, column.3)), Relation::AtMost, available);
        }
    }
    for (at, holder) in holders.iter().enumerate() {
        for (restrictions, relation) in
            [(&holder.needs, Relation::AtLeast), (&holder.limits, Relation::AtMost)]
        {
            for restriction in restrictions {
                let counted = columns.iter().filter(|(holder, region, roles, _)| {
                    *holder == at
                        && region.inside.contains(&restriction.filler)
                        && roles.iter().any(|&role| program.is_below(role, restriction.role))
                });
                system.constrain(counted.map(|column| (1, column.3)), relation, restriction.count);
            }
        }
    }
    let Outcome::Feasible(sizes) = system.solve(budget)? else { return Ok(None) };
    let used = columns.into_iter().zip(&sizes).filter(|(_, size)| !size.is_zero());
    let portion = |((_, region, roles, _), size): ((_, &Region, _, _), _)| Portion {
        values: region.values.clone(),
        roles,
        count: TryFrom::try_from(size).unwrap_or(u64::MAX),
    };
    Ok(Some(used.map(portion).collect()))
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
