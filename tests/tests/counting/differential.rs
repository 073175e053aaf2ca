//! The engines against enumeration, against each other, and against cvc5.

use std::process::Command;

use ketupa::counting::{Error, Export};
use ketupa_dag::{Budget, Stop};
use ketupa_sat::{Outcome, Phase, Solver};

use crate::enumerate::enumerate;
use crate::generate::{crowded, nested, small};
use crate::problem::Problem;

/// `KETUPA_ROUNDS` multiplies the number of problems, for a longer search.
fn seeds(count: u64) -> std::ops::Range<u64> {
    0..count * std::env::var("KETUPA_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap())
}

/// Counts the expected answers, so that a test cannot pass by meeting only one kind.
#[derive(Debug, Default)]
struct Tally([usize; 2]);

impl Tally {
    fn compare(&mut self, problem: &Problem, found: Result<Vec<bool>, Error>, expected: &[bool]) {
        if !matches!(found, Err(Error::Cyclic(_) | Error::Stopped(Stop::Size))) {
            assert_eq!(found.as_deref(), Ok(expected), "\n{}", problem.text);
            expected.iter().for_each(|answer| self.0[usize::from(*answer)] += 1);
        }
    }

    fn require(&self, least: usize) {
        println!("{self:?}");
        assert!(self.0.iter().all(|count| *count >= least), "{self:?}");
    }
}

fn enumerated(count: u64) -> impl Iterator<Item = (Problem, Vec<bool>)> {
    let problems = seeds(count).map(small).chain(seeds(count / 5).map(|seed| crowded(seed, 1)));
    problems.filter_map(|problem| enumerate(&problem).map(|expected| (problem, expected)))
}

#[test]
fn the_smt_engine_agrees_with_enumeration() {
    let mut tally = Tally::default();
    for (problem, expected) in enumerated(1000) {
        tally.compare(&problem, problem.smt(true), &expected);
        tally.compare(&problem, problem.smt(false), &expected);
    }
    tally.require(300);
}

#[test]
fn the_tableau_agrees_with_enumeration() {
    let mut tally = Tally::default();
    for (problem, expected) in enumerated(1000) {
        tally.compare(&problem, Ok(problem.tableau()), &expected);
    }
    tally.require(150);
}

#[test]
fn the_engines_agree_on_nested_problems_and_large_numbers() {
    let mut tally = Tally::default();
    for problem in seeds(200).flat_map(|seed| [nested(seed), crowded(seed, 1_000_000_007)]) {
        tally.compare(&problem, problem.smt(true), &problem.tableau());
    }
    tally.require(50);
}

#[test]
fn written_clauses_agree_with_enumeration() {
    let (mut tally, budget) = (Tally::default(), Budget::unlimited());
    for (problem, expected) in enumerated(500) {
        let solve = |export: Export| {
            let mut solver = Solver::new(Phase::Free);
            solver.add_cnf(&export.to_cnf(&budget)?);
            let is_sat = |query: &_| solver.solve(&[*query], &budget) == Ok(Outcome::Sat);
            Ok(export.queries().iter().map(is_sat).collect())
        };
        tally.compare(&problem, problem.export(true).and_then(solve), &expected);
    }
    tally.require(50);
}

fn cvc5(export: &Export, problem: &Problem) -> Vec<bool> {
    let mut script = tempfile::Builder::new().suffix(".smt2").tempfile().unwrap();
    let mut text = Vec::new();
    export.write_smtlib(&mut text, &|lit| export.label(lit, &|name| problem.name(name))).unwrap();
    std::io::Write::write_all(&mut script, &text).unwrap();
    let output = Command::new("cvc5").arg("--strict-parsing").arg(script.path()).output().unwrap();
    let lines = String::from_utf8(output.stdout).unwrap();
    assert!(lines.lines().all(|line| line == "sat" || line == "unsat"), "{lines}");
    lines.lines().map(|line| line == "sat").collect()
}

#[test]
fn cvc5_agrees_on_the_written_encodings() {
    if Command::new("cvc5").arg("--version").output().is_err() {
        return eprintln!("skipped: cvc5 is not installed");
    }
    let mut tally = Tally::default();
    for (problem, expected) in enumerated(40) {
        for partition in [true, false] {
            tally.compare(
                &problem,
                problem.export(partition).map(|it| cvc5(&it, &problem)),
                &expected,
            );
        }
    }
    for problem in seeds(10).map(|seed| crowded(seed, 1_000_000_007)) {
        let expected = problem.smt(true).unwrap();
        tally.compare(&problem, problem.export(true).map(|it| cvc5(&it, &problem)), &expected);
    }
    tally.require(10);
}

#[test]
fn partitioning_changes_no_answer_on_nested_problems() {
    let mut tally = Tally::default();
    for problem in seeds(100).filter(|seed| seed % 3 == 0).map(nested) {
        tally.compare(&problem, problem.smt(false), &problem.smt(true).unwrap());
    }
    tally.require(10);
}
