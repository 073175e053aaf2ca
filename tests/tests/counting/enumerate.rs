//! ALCQ with any TBox, decided by exhaustive enumeration.
//!
//! A type gives a value to each named class and each restriction. Types that break an axiom are
//! dropped, and then, until none is left to drop, those whose restrictions no collection of the
//! remaining types can bear out as successors.

use std::collections::{BTreeMap, BTreeSet};

use ketupa_dag::{Axiom, Bound, Concept, ConceptId, Role};

use crate::problem::Problem;

const MAX_FREE_VALUES: usize = 11;

/// The value of every class expression.
type Type = Vec<bool>;

/// Holds if the number of successors whose value for `filler` is `inside` compares so with `number`.
struct Count {
    concept: ConceptId,
    bound: Bound,
    number: u64,
    filler: ConceptId,
    inside: bool,
}

/// Whether each query is satisfiable, or `None` if there are too many types.
pub fn enumerate(problem: &Problem) -> Option<Vec<bool>> {
    let mut dag = problem.ontology.dag().clone();
    let mut axioms = Vec::new();
    for (_, axiom) in problem.ontology.logical_axioms() {
        let (sub, sup) = match *axiom {
            Axiom::RoleDomain(role, class) => {
                (Concept::Some(role, ConceptId::TOP), dag[class].clone())
            }
            Axiom::RoleRange(role, class) => (Concept::Top, Concept::All(role, class)),
            Axiom::RoleIs(_, functional) => {
                (Concept::Top, Concept::Cardinality(Bound::Max, 1, functional, ConceptId::TOP))
            }
            _ => {
                axioms.push(axiom.clone());
                continue;
            }
        };
        axioms.push(Axiom::SubClassOf(dag.concept(sub), dag.concept(sup)));
    }
    let (mut free, mut counts) = (Vec::new(), BTreeMap::<Role, Vec<Count>>::new());
    for (concept, node) in dag.concepts() {
        let (role, bound, number, filler, inside) = match *node {
            Concept::Some(role, filler) => (role, Bound::Min, 1, filler, true),
            Concept::All(role, filler) => (role, Bound::Max, 0, filler, false),
            Concept::Cardinality(bound, number, role, filler) => {
                (role, bound, number, filler, true)
            }
            _ => {
                free.extend(matches!(node, Concept::Class(_)).then_some(concept));
                continue;
            }
        };
        free.push(concept);
        counts.entry(role).or_default().push(Count { concept, bound, number, filler, inside });
    }
    if free.len() > MAX_FREE_VALUES {
        return None;
    }
    let complete = |bits: usize| {
        let mut values = Type::new();
        for (concept, node) in dag.concepts() {
            values.push(match (node, free.iter().position(|other| *other == concept)) {
                (_, Some(bit)) => bits >> bit & 1 == 1,
                (Concept::Not(operand), _) => !values[operand.index()],
                (Concept::And(all), _) => all.iter().all(|operand| values[operand.index()]),
                (Concept::Or(all), _) => all.iter().any(|operand| values[operand.index()]),
                _ => *node == Concept::Top,
            });
        }
        values
    };
    let mut types: Vec<Type> = (0..1 << free.len()).map(complete).collect();
    types.retain(|values| axioms.iter().all(|axiom| satisfies(values, axiom)));
    loop {
        let before = types.len();
        for counts in counts.values() {
            let possible = possible_values(counts, &types);
            let stated =
                |values: &Type| Vec::from_iter(counts.iter().map(|it| values[it.concept.index()]));
            types.retain(|values| possible.contains(&stated(values)));
        }
        if types.len() == before {
            let is_possible = |query: &ConceptId| types.iter().any(|values| values[query.index()]);
            return Some(problem.queries.iter().map(is_possible).collect());
        }
    }
}

fn satisfies(values: &Type, axiom: &Axiom) -> bool {
    let count = |all: &[ConceptId]| all.iter().filter(|class| values[class.index()]).count();
    match axiom {
        Axiom::SubClassOf(sub, sup) => !values[sub.index()] || values[sup.index()],
        Axiom::EquivalentClasses(all) => count(all) % all.len() == 0,
        Axiom::DisjointClasses(all) => count(all) <= 1,
        Axiom::DisjointUnion(whole, parts) => count(parts) == count(&[*whole]),
        other => panic!("{other:?} is not generated"),
    }
}

/// The values that the restrictions take for some collection of successors, added one by one.
fn possible_values(counts: &[Count], types: &[Type]) -> BTreeSet<Vec<bool>> {
    let step = |values: &Type| {
        Vec::from_iter(counts.iter().map(|it| values[it.filler.index()] == it.inside))
    };
    let steps: BTreeSet<_> = types.iter().map(step).collect();
    let (mut reached, mut unvisited) = (BTreeSet::new(), vec![vec![0; counts.len()]]);
    while let Some(tally) = unvisited.pop() {
        if reached.insert(tally.clone()) {
            for step in &steps {
                let add = |at: usize| (tally[at] + u64::from(step[at])).min(counts[at].number + 1);
                unvisited.push((0..counts.len()).map(add).collect());
            }
        }
    }
    let value = |(count, tally): (&Count, &u64)| match count.bound {
        Bound::Min => *tally >= count.number,
        Bound::Max => *tally <= count.number,
        Bound::Exact => *tally == count.number,
    };
    reached.iter().map(|tally| counts.iter().zip(tally).map(value).collect()).collect()
}
