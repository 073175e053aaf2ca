//! Finds values for the integer terms, or lemmas that rule the assignment out.

use std::collections::BTreeMap;

use hashbrown::HashMap;
use ketupa_cost::integer::{Outcome, Relation, System, Variable};
use ketupa_dag::relation::SortId;
use ketupa_dag::{Budget, Lit};

use super::congruence::Classes;
use super::ground::{Ground, Node};
use super::linear::Summands;
use crate::Reason;
use crate::logic::Meaning;

/// The value of each class of integer terms, by its leader.
pub(super) type Values = HashMap<Node, i128>;

struct Constraint {
    summands: Summands,
    relation: Relation,
    constant: i128,
    cause: Cause,
}

#[derive(Clone, Copy)]
enum Cause {
    Bound(Lit),
    SameClass(Node, Node),
}

/// Gives `None` once it has added a lemma. Classes that only arithmetic looks at may share a value.
pub(super) fn solve(
    ground: &mut Ground,
    classes: &mut Classes,
    budget: &Budget,
) -> Result<Option<Values>, Reason> {
    let mut integers: Vec<Node> = ground.nodes().collect();
    integers.retain(|&node| ground.term(node).sort == SortId::INT);
    if integers.is_empty() {
        return Ok(Some(Values::new()));
    }

    // The numeric term that speaks for each class, which is a numeral where there is one.
    let mut numeric: Vec<Node> = integers.clone();
    numeric.retain(|node| ground.linear.numeric.contains(node));
    numeric.sort_by_key(|&node| !matches!(ground.meaning(node), Meaning::Numeral(_)));
    let mut speakers: BTreeMap<Node, Node> = BTreeMap::new();
    let mut constraints = tightest_bounds(ground);
    for node in numeric {
        let speaker = *speakers.entry(classes.leader(node)).or_insert(node);
        if speaker != node {
            let sum = ground.linear.combine(&[(node, 1), (speaker, -1)], 0);
            let (relation, cause) = (Relation::Equal, Cause::SameClass(speaker, node));
            constraints.push(Constraint {
                summands: sum.summands,
                relation,
                constant: -sum.constant,
                cause,
            });
        }
    }

    let mut unknowns = Values::new();
    let mut is_feasible = true;
    for part in independent_parts(&constraints) {
        if let Some(causes) = solve_part(&part, &mut unknowns, budget)? {
            let lit = |cause| match cause {
                Cause::Bound(lit) => !lit,
                Cause::SameClass(a, b) => !classes.justify(ground, a, b),
            };
            let lemma: Vec<_> = causes.into_iter().map(lit).collect();
            ground.add(lemma);
            is_feasible = false;
        }
    }
    if !is_feasible {
        return Ok(None);
    }

    let mut values = Values::new();
    for (&class, &speaker) in &speakers {
        let sum = ground.linear.combine(&[(speaker, 1)], 0);
        let value = sum.summands.iter().try_fold(sum.constant, |total, (unknown, coefficient)| {
            total.checked_add(coefficient.checked_mul(*unknowns.get(unknown).unwrap_or(&0))?)
        });
        values.insert(class, value.ok_or(Reason::Overflow)?);
    }
    let taken: hashbrown::HashSet<i128> = values.values().copied().collect();
    let mut unused = (0..).filter(|value| !taken.contains(value));
    for &node in &integers {
        values.entry(classes.leader(node)).or_insert_with(|| unused.next().unwrap_or(0));
    }
    Ok((!split_coincidences(ground, classes, &integers, &values)).then_some(values))
}

/// Lemmas keep the bounds on a form in order, so the nearest on each side imply the others.
fn tightest_bounds(ground: &Ground) -> Vec<Constraint> {
    let mut constraints = Vec::new();
    for (form, bounds) in &ground.linear.bounds {
        let upper = bounds.iter().find(|bound| ground.value(*bound.1));
        let lower = bounds.iter().rfind(|bound| !ground.value(*bound.1));
        let upper = upper.map(|(&most, &lit)| (Relation::AtMost, most, lit));
        let lower = lower.map(|(&most, &lit)| (Relation::AtLeast, most.saturating_add(1), !lit));
        constraints.extend(upper.into_iter().chain(lower).map(|(relation, constant, lit)| {
            Constraint { summands: form.clone(), relation, constant, cause: Cause::Bound(lit) }
        }));
    }
    constraints
}

/// Groups the constraints that are linked by unknowns. Small systems are quicker, and each can give a
/// lemma in the same round.
fn independent_parts(constraints: &[Constraint]) -> Vec<Vec<&Constraint>> {
    let mut users: HashMap<Node, Vec<usize>> = HashMap::new();
    for (index, constraint) in constraints.iter().enumerate() {
        constraint
            .summands
            .iter()
            .for_each(|summand| users.entry(summand.0).or_default().push(index));
    }
    let mut is_taken = vec![false; constraints.len()];
    let mut parts = Vec::new();
    for start in 0..constraints.len() {
        let (mut part, mut stack) = (Vec::new(), vec![start]);
        while let Some(index) = stack.pop() {
            if !std::mem::replace(&mut is_taken[index], true) {
                part.push(&constraints[index]);
                let unknowns = constraints[index].summands.iter();
                stack.extend(unknowns.filter_map(|summand| users.remove(&summand.0)).flatten());
            }
        }
        parts.extend((!part.is_empty()).then_some(part));
    }
    parts
}

/// Records a solution, or gives the causes of there being none.
fn solve_part(
    part: &[&Constraint],
    unknowns: &mut Values,
    budget: &Budget,
) -> Result<Option<Vec<Cause>>, Reason> {
    let mut system = System::new();
    let mut variables: HashMap<Node, Variable> = HashMap::new();
    for constraint in part {
        let mut variable = |node| *variables.entry(node).or_insert_with(|| system.variable());
        let summands: Vec<_> = constraint.summands.iter().map(|&(n, c)| (c, variable(n))).collect();
        system.constrain(summands, constraint.relation, constraint.constant);
    }
    match system.solve(budget)? {
        Outcome::Infeasible(core) => {
            Ok(Some(core.iter().map(|id| part[id.index()].cause).collect()))
        }
        Outcome::Feasible(solution) => {
            for (node, variable) in variables {
                let value = i128::try_from(&solution[variable.index()]);
                unknowns.insert(node, value.map_err(|_| Reason::Overflow)?);
            }
            Ok(None)
        }
    }
}

/// Where two classes have one value and it matters, adds `a = b ∨ a < b ∨ b < a`.
fn split_coincidences(
    ground: &mut Ground,
    classes: &Classes,
    integers: &[Node],
    values: &Values,
) -> bool {
    let value = |node| values.get(&classes.leader(node));
    let denied =
        ground.equations.iter().filter(|&&(a, b, _)| classes.leader(a) != classes.leader(b));
    let mut pairs: Vec<_> = denied.map(|&(a, b, _)| (a, b)).collect();
    pairs.retain(|&(a, b)| value(a).is_some() && value(a) == value(b));
    let mut last: HashMap<_, Node> = HashMap::new();
    for &node in integers.iter().filter(|&&node| ground.term(node).is_shared) {
        let earlier = last.insert(value(node), classes.leader(node));
        pairs.extend(earlier.map(|a| (a, classes.leader(node))).filter(|pair| pair.0 != pair.1));
    }
    for &(a, b) in &pairs {
        let [equal, below, above] =
            [ground.equal(a, b), ground.at_most(a, b), ground.at_most(b, a)];
        ground.add([equal, !below, !above]);
        ground.add([!equal, below]);
        ground.add([!equal, above]);
        ground.add([below, above]);
    }
    !pairs.is_empty()
}

/// For each product whose value is wrong, adds that it is linear while one factor keeps its value.
pub(super) fn correct_products(ground: &mut Ground, classes: &Classes, values: &Values) -> bool {
    let value = |node| values[&classes.leader(node)];
    let before = ground.lemmas;
    for product in ground.nodes() {
        let (Meaning::Multiply, &[a, b]) =
            (ground.meaning(product), &ground.term(product).arguments[..])
        else {
            continue;
        };
        if value(a).checked_mul(value(b)) == Some(value(product)) {
            continue;
        }
        for (fixed, other) in [(a, b), (b, a)] {
            let (factor, negated) = (value(fixed), value(fixed).saturating_neg());
            let stays =
                [ground.at_least(fixed, factor), ground.not_positive(&[(fixed, 1)], negated)];
            for parts in [[(product, 1), (other, negated)], [(product, -1), (other, factor)]] {
                let side = ground.not_positive(&parts, 0);
                ground.add([!stays[0], !stays[1], side]);
            }
        }
    }
    ground.lemmas != before
}
