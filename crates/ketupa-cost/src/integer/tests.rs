//! Both procedures against enumeration.

use super::*;

fn satisfies(system: &System, constraint: usize, values: &[IBig]) -> bool {
    let constraint = &system.constraints[constraint];
    let sum: IBig = constraint.terms.iter().map(|(x, c)| c * &values[*x]).sum();
    match constraint.relation {
        Relation::AtMost => sum <= constraint.constant,
        Relation::Equal => sum == constraint.constant,
        Relation::AtLeast => sum >= constraint.constant,
    }
}

fn random_system(random: &mut fastrand::Rng) -> System {
    let mut system = System::new();
    let variables: Vec<_> =
        (0..3).map(|_| if random.bool() { system.natural() } else { system.variable() }).collect();
    for _ in 0..random.usize(1..6) {
        let relations = [Relation::AtMost, Relation::AtLeast, Relation::AtLeast, Relation::Equal];
        let terms: Vec<_> = variables.iter().map(|&x| (random.i32(-7..8), x)).collect();
        let constant = random.i32(-12..13);
        system.constrain(terms.clone(), relations[random.usize(..4)], constant);
        if random.u8(..3) == 0 {
            system.constrain(terms, Relation::AtMost, constant + random.i32(0..4));
        }
    }
    system
}

fn assert_right(system: &System, outcome: &Outcome) {
    let in_range = |values: &[IBig]| {
        values.iter().zip(&system.natural).all(|(value, natural)| !natural || *value >= IBig::ZERO)
    };
    match outcome {
        Outcome::Feasible(values) => {
            assert!(in_range(values), "{system:?}");
            assert!((0..system.constraints.len()).all(|at| satisfies(system, at, values)));
        }
        Outcome::Infeasible(core) => {
            for point in 0..13 * 13 * 13 {
                let values = [point % 13, point / 13 % 13, point / 169].map(|x| IBig::from(x - 6));
                let holds = core.iter().all(|id| satisfies(system, id.index(), &values));
                assert!(!(holds && in_range(&values)), "{system:?} {core:?} {values:?}");
            }
        }
    }
}

#[test]
fn solutions_hold_and_explanations_have_no_small_solution() {
    let (mut random, budget) = (fastrand::Rng::with_seed(1), Budget::unlimited());
    let mut only_rational = 0;
    for _ in 0..1500 {
        let system = random_system(&mut random);
        let outcome = system.solve(&budget).unwrap();
        let by_elimination = omega::solve(&system, usize::MAX, &budget).unwrap().unwrap();
        assert_right(&system, &outcome);
        assert_right(&system, &by_elimination);
        let infeasible = matches!(outcome, Outcome::Infeasible(_));
        assert_eq!(infeasible, matches!(by_elimination, Outcome::Infeasible(_)));
        only_rational += u32::from(infeasible && system.refute_relaxation(&budget) == Ok(None));
    }
    assert!(only_rational > 50, "{only_rational}");
}

#[test]
fn farkas_combinations_add_up_to_a_contradiction() {
    let (mut random, mut refuted) = (fastrand::Rng::with_seed(2), 0);
    for _ in 0..1000 {
        let system = random_system(&mut random);
        let Some(proof) = system.refute_relaxation(&Budget::unlimited()).unwrap() else { continue };
        let (mut sum, mut constant) = (vec![IBig::ZERO; 3], IBig::ZERO);
        for (id, multiplier) in proof {
            let constraint = &system.constraints[id.index()];
            let wrong = if multiplier > IBig::ZERO { Relation::AtMost } else { Relation::AtLeast };
            assert_ne!(constraint.relation, wrong);
            constraint.terms.iter().for_each(|(x, c)| sum[*x] += c * &multiplier);
            constant += &constraint.constant * multiplier;
        }
        assert!(constant > IBig::ZERO);
        let cancels = |(c, natural): (&IBig, &bool)| c.is_zero() || (*natural && *c < IBig::ZERO);
        assert!(sum.iter().zip(&system.natural).all(cancels));
        refuted += 1;
    }
    assert!(refuted > 100);
}

#[test]
fn parity_is_decided_whatever_the_size_of_the_constants() {
    for (total, feasible) in [(10_u64.pow(17), true), (10_u64.pow(17) + 1, false)] {
        let mut system = System::new();
        let sides: Vec<_> = (0..3).map(|_| [system.natural(), system.natural()]).collect();
        for corner in 0..3 {
            let terms = || sides[corner].iter().chain(&sides[(corner + 1) % 3]).map(|&x| (1, x));
            system.constrain(terms(), Relation::AtLeast, total);
            system.constrain(terms(), Relation::AtMost, total);
        }
        let outcome = system.solve(&Budget::unlimited()).unwrap();
        assert_eq!(matches!(outcome, Outcome::Feasible(_)), feasible);
    }
}

#[test]
fn a_stopped_budget_ends_the_search() {
    let budget = Budget::unlimited();
    budget.stop(Stop::Interrupted);
    assert_eq!(System::new().solve(&budget), Err(Stop::Interrupted));
}
