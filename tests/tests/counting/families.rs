//! The paper's families, whose answers are known by construction.

use ketupa_benchmarks::alcq::Family;
use ketupa_encode::costs::Partition;

use crate::problem::Problem;

#[test]
fn both_engines_answer_each_family() {
    for &family in Family::all() {
        for index in
            family.indices().into_iter().filter(|index| *index <= 4 || family == Family::SatUnsat)
        {
            for &n in family.scales() {
                let problem = family.problem(index, n);
                let (expected, problem) = (vec![problem.satisfiable], Problem::family(&problem));
                assert_eq!(problem.tableau(), expected, "{family:?} {index} {n}");
                assert_eq!(problem.smt(true), Ok(expected), "{family:?} {index} {n}");
            }
        }
    }
}

#[test]
fn the_smt_engine_answers_each_family_without_partitioning() {
    for &family in Family::all() {
        let problem = family.problem(1, 1);
        if family != Family::IncreasingExpUnsat {
            assert_eq!(
                Problem::family(&problem).smt(false),
                Ok(vec![problem.satisfiable]),
                "{family:?}"
            );
        }
    }
}

#[test]
fn the_partitioned_encoding_does_not_grow_with_the_numbers() {
    for family in [Family::IncreasingExpSat, Family::IncreasingExpUnsat] {
        let [small, large] = [1, 17].map(|index| Problem::family(&family.problem(index, 1)));
        let size = |it: &Problem| it.encode(&Partition::smart()).1.formula().cnf().clause_count();
        assert_eq!(size(&small), size(&large));
        assert_eq!(large.smt(true), Ok(vec![family == Family::IncreasingExpSat]));
    }
}

#[test]
fn too_many_subset_sums_fall_back_to_running_totals() {
    let each = (0..40).map(|at| format!("(at-least {} r A{at})", 1u64 << at));
    let query = format!("(and {} (at-most {} r))", String::from_iter(each), 1u64 << 39);
    let problem = Problem::krss("", &[query]);
    assert!(problem.encode(&Partition::smart()).1.formula().costs()[0].len() <= 2 * 40);
    assert_eq!(problem.smt(true), Ok(vec![true]));
}
