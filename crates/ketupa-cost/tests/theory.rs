//! The Theory of Costs against enumeration.

use fastrand::Rng;
use ketupa_cost::theory::{Outcome, Solver, to_cnf};
use ketupa_dag::cost::CostFormula;
use ketupa_dag::{Budget, Lit, Stop, Var};
use ketupa_sat::Phase;

const FREE: usize = 7;

fn literal(rng: &mut Rng, variables: std::ops::Range<usize>) -> Lit {
    let var = Var::new(rng.usize(variables));
    if rng.bool() { var.positive() } else { var.negative() }
}

/// Each cost may be incurred by earlier bounds too.
fn generate(rng: &mut Rng) -> CostFormula {
    let mut formula = CostFormula::new();
    (0..FREE).for_each(|_| _ = formula.new_var());
    let largest = [1, 5, 1 << 61][rng.usize(..3)];
    for _ in 0..3 {
        let known = formula.cnf().var_count();
        let terms = (0..rng.usize(..10)).map(|_| (literal(rng, 0..known), rng.u64(..=largest)));
        let cost = formula.new_cost(Vec::from_iter(terms));
        (0..2).for_each(|_| _ = formula.at_most(cost, rng.u64(..=3 * largest)));
    }
    formula
}

/// The values of all variables, for each assignment to the free ones.
fn assignments(formula: &CostFormula) -> Vec<Vec<bool>> {
    let complete = |bits: usize| {
        let mut values: Vec<bool> = (0..FREE).map(|at| bits >> at & 1 == 1).collect();
        for bound in formula.bounds() {
            let terms = formula.costs()[bound.cost.index()].iter();
            let sum: u128 =
                terms.filter(|term| holds(&values, term.0)).map(|term| term.1 as u128).sum();
            values.push(sum <= bound.limit.into());
        }
        values
    };
    (0..1 << FREE).map(complete).collect()
}

fn holds(values: &[bool], literal: Lit) -> bool {
    values[literal.var().index()] == literal.is_positive()
}

#[test]
fn incremental_answers_models_and_cores_agree_with_enumeration() {
    let budget = Budget::unlimited();
    let mut outcomes = [0; 2];
    for seed in 0..500 {
        let rng = &mut Rng::with_seed(seed);
        let mut formula = generate(rng);
        let count = formula.cnf().var_count();
        let (mut solver, mut models) = (Solver::from(&formula), assignments(&formula));
        for _ in 0..8 {
            let clause = [literal(rng, 0..count), literal(rng, FREE..count)];
            solver.add_clause(clause);
            formula.add_clause(clause);
            models.retain(|model| clause.iter().any(|literal| holds(model, *literal)));
            let allowed = |all: &[Lit]| models.iter().any(|m| all.iter().all(|l| holds(m, *l)));
            let assumed = [literal(rng, 0..FREE), literal(rng, FREE..count)];
            let outcome = solver.solve(&assumed, &budget).unwrap();
            outcomes[outcome as usize] += 1;
            if outcome == Outcome::Sat {
                let model = (0..count).map(|at| solver.value(Var::new(at).positive())).collect();
                assert!(models.contains(&model), "seed {seed}");
                assert!(assumed.iter().all(|literal| holds(&model, *literal)), "seed {seed}");
            } else {
                assert!(!allowed(solver.core()) && !allowed(&assumed), "seed {seed}");
            }
            let mut plain = ketupa_sat::Solver::new(Phase::False);
            plain.add_cnf(&to_cnf(&formula, usize::MAX, &budget).unwrap());
            let outcome = plain.solve(&assumed[..1], &budget).unwrap();
            assert_eq!(outcome == Outcome::Sat, allowed(&assumed[..1]), "seed {seed}");
        }
    }
    assert!(outcomes.iter().all(|count| *count > 500), "{outcomes:?}");
}

#[test]
fn a_knapsack_too_large_for_a_diagram_is_solved() {
    let (mut rng, mut formula) = (Rng::with_seed(0), CostFormula::new());
    let terms: Vec<_> =
        (0..60).map(|_| (formula.new_var().positive(), rng.u64(..1 << 40))).collect();
    let half = terms.iter().map(|term| term.1).sum::<u64>() / 2;
    let cost = formula.new_cost(terms);
    let (upper, lower) = (formula.at_most(cost, half), formula.at_most(cost, half - half / 100));
    formula.add_clause([upper]);
    formula.add_clause([!lower]);
    let mut solver = Solver::from(&formula);
    assert_eq!(solver.solve(&[], &Budget::unlimited()), Ok(Outcome::Sat));
    assert!((half - half / 100 + 1..=half).contains(&(solver.cost(cost) as u64)));
    assert_eq!(to_cnf(&formula, 1000, &Budget::unlimited()).err(), Some(Stop::Size));
}
