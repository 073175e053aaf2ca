//! Finds values for the integer terms, or lemmas that rule the assignment out.

use std::collections::BTreeMap;

use hashbrown::{HashMap, HashSet};
use ketupa_cost::integer::{Outcome, Relation, System, Variable};
use ketupa_dag::relation::SortId;
use ketupa_dag::{Budget, Lit};

use super::congruence::Classes;
use super::ground::{Ground, Node};
use super::linear::{Linear, Summands};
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

impl Constraint {
    /// Whether the last solution meets it.
    fn is_met(&self, linear: &Linear) -> bool {
        linear.evaluate(&self.summands, 0).is_some_and(|value| match self.relation {
            Relation::AtMost => value <= self.constant,
            Relation::Equal => value == self.constant,
            Relation::AtLeast => value >= self.constant,
        })
    }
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
    work: &mut u64,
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
    let mut constraints = needed_bounds(ground);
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
        // Keeping a solution that still fits keeps the members that were made for its counts.
        if part.iter().all(|constraint| constraint.is_met(&ground.linear)) {
            let used = part.iter().flat_map(|constraint| &constraint.summands);
            unknowns.extend(used.map(|summand| (summand.0, ground.linear.solution[&summand.0])));
            continue;
        }
        let entries: usize = part.iter().map(|constraint| constraint.summands.len()).sum();
        *work += (200 + 10 * part.len() as u64) * entries as u64;
        if let Some(causes) = solve_part(&part, &mut unknowns, budget)? {
            let lit = |cause| match cause {
                Cause::Bound(lit) => !lit,
                Cause::SameClass(a, b) => !classes.justify(ground, a, b),
            };
            let lemma: Vec<_> = causes.into_iter().map(lit).collect();
            ground.add_valid(lemma);
            is_feasible = false;
        }
    }
    if !is_feasible {
        return Ok(None);
    }

    // Unknowns that nothing constrains are kept apart, so that they cause no splits.
    let numerals = integers.iter().filter_map(|&node| match ground.meaning(node) {
        Meaning::Numeral(value) => Some(value),
        _ => None,
    });
    let taken: HashSet<i128> = unknowns.values().copied().chain(numerals).collect();
    let mut unused = (0..).filter(|value| !taken.contains(value));
    for &node in &integers {
        if ground.linear.numeric.contains(&node) && ground.linear.is_unknown(node) {
            unknowns.entry(node).or_insert_with(|| unused.next().unwrap_or(0));
        }
    }
    ground.linear.solution = unknowns;

    let mut values = Values::new();
    for (&class, &speaker) in &speakers {
        let sum = ground.linear.combine(&[(speaker, 1)], 0);
        let value = ground.linear.evaluate(&sum.summands, sum.constant);
        values.insert(class, value.ok_or(Reason::Overflow)?);
    }
    let taken: HashSet<i128> = values.values().copied().collect();
    let mut unused = (0..).filter(|value| !taken.contains(value));
    for &node in &integers {
        values.entry(classes.leader(node)).or_insert_with(|| unused.next().unwrap_or(0));
    }
    Ok((!split_coincidences(ground, classes, &integers, &values)).then_some(values))
}

/// The bounds that some demand rests on, and of those the tightest on each side of each form. What
/// the assignment says about the others does not matter.
fn needed_bounds(ground: &Ground) -> Vec<Constraint> {
    let Linear { forms, bounds, demands, .. } = &ground.linear;
    // For a form and a side, k and the literal. On the lower side k is negated, so less is tighter.
    let mut needed: BTreeMap<(usize, bool), (i128, Lit)> = BTreeMap::new();
    let describe = |lit: Lit| {
        let &(form, most) = bounds.get(&lit.var())?;
        let is_upper = forms[form].1[&most] == lit;
        Some(((form, is_upper), (if is_upper { most } else { !most }, lit)))
    };
    for demand in demands {
        let mut reasons = demand.iter().filter(|&&lit| ground.value(lit)).map(|&lit| describe(lit));
        let is_given = |(side, (k, _))| needed.get(&side).is_some_and(|known| known.0 <= k);
        if !reasons.clone().any(|reason| reason.is_none_or(is_given)) {
            needed.extend(reasons.next().flatten());
        }
    }
    let constraint = |((form, is_upper), (k, lit)): ((usize, bool), (i128, Lit))| Constraint {
        summands: forms[form].0.clone(),
        relation: if is_upper { Relation::AtMost } else { Relation::AtLeast },
        constant: if is_upper { k } else { k.saturating_neg() },
        cause: Cause::Bound(lit),
    };
    needed.into_iter().map(constraint).collect()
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
        ground.add_valid([!equal, below]);
        ground.add_valid([!equal, above]);
        ground.add_valid([below, above]);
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
