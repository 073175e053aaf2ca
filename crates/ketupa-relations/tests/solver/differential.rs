//! The solver against the evaluator, on generated problems.

use ketupa_dag::Budget;
use ketupa_dag::relation::{Model, Op, TermId};
use ketupa_relations::{Answer, Options, check_with};
use ketupa_smtlib::{Command, Script, Writer};
use ketupa_verify::relations::check;

use crate::generate::{Generator, Language};

/// Set `KETUPA_SEEDS` for a longer run.
fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("KETUPA_SEEDS").map_or(usual, |count| count.parse().unwrap())
}

fn solve(generator: &Generator, assertions: &[TermId], options: Options) -> Answer {
    check_with(&generator.terms, assertions, options.with_effort(10_000_000), &Budget::unlimited())
}

fn holds(generator: &Generator, assertions: &[TermId], model: &Model) -> bool {
    check(&generator.terms, assertions, model, &Budget::unlimited()).is_ok()
}

fn script(generator: &Generator, assertions: &[TermId]) -> String {
    let (mut writer, mut text) = (Writer::new(&generator.terms), Vec::new());
    assertions.iter().for_each(|&assertion| _ = writer.assert(assertion));
    writer.write(&mut text).unwrap();
    String::from_utf8(text).unwrap()
}

/// The least size, 1 or 2, at which one of all the models satisfies the assertions.
fn exhaustive(generator: &Generator, assertions: &[TermId]) -> Option<usize> {
    let numbered = |size, mut number: usize| {
        generator.model(size, |count| (number % count, number /= count).0)
    };
    let exists = |size, count| {
        (0..count).any(|number| holds(generator, assertions, &numbered(size, number)))
    };
    [(1, 4), (2, 256)].into_iter().find(|&(size, count)| exists(size, count)).map(|found| found.0)
}

#[test]
fn agrees_with_exhaustive_search_over_two_elements() {
    let mut counts = [0; 2];
    for seed in seeds(300) {
        let mut generator = Generator::new(seed, Language::Small);
        let mut assertions: Vec<_> = (0..4).map(|_| generator.formula(3)).collect();
        assertions.push(generator.domain_closure());
        let found = match solve(&generator, &assertions, Options::new()) {
            Answer::Sat(model) => Some(model.size(generator.atom)),
            Answer::Unsat => None,
            unknown => panic!("seed {seed}: {unknown:?}\n{}", script(&generator, &assertions)),
        };
        let expected = exhaustive(&generator, &assertions);
        assert_eq!(found, expected, "seed {seed}\n{}", script(&generator, &assertions));
        counts[usize::from(found.is_some())] += 1;
    }
    assert!(counts.iter().all(|&count| count > 30), "{counts:?}");
}

#[test]
fn finds_a_model_where_one_was_planted() {
    let mut open = 0;
    for seed in seeds(200) {
        let mut generator = Generator::new(seed, Language::Full);
        let (mut rng, size) = (generator.rng.fork(), generator.rng.usize(1..=4));
        let model = generator.model(size, |count| rng.usize(..count));
        let truth = |_| {
            let formula = generator.formula(3);
            if holds(&generator, &[formula], &model) {
                formula
            } else {
                generator.make(Op::Not, &[formula])
            }
        };
        let assertions: Vec<_> = (0..10).map(truth).collect();
        let answer = solve(&generator, &assertions, Options::new());
        assert_ne!(answer, Answer::Unsat, "seed {seed}\n{}", script(&generator, &assertions));
        if let Answer::Unknown(reason) = answer {
            println!("seed {seed}: {reason}\n{}", script(&generator, &assertions));
            open += 1;
        }
    }
    assert!(open * 20 <= seeds(200).end, "{open} problems were left open");
}

#[test]
fn the_calculus_alone_decides_the_terminating_fragment() {
    let mut counts = [0; 2];
    for seed in seeds(500) {
        let mut generator = Generator::new(seed, Language::Terminating);
        let literal = |index| {
            let atom = generator.formula(4);
            if index % 2 == 0 { atom } else { generator.make(Op::Not, &[atom]) }
        };
        let assertions: Vec<_> = (0..7).map(literal).collect();
        let answer = solve(&generator, &assertions, Options::new().without_model_finding());
        assert!(!matches!(answer, Answer::Unknown(_)), "seed {seed}: {answer:?}");
        counts[usize::from(answer == Answer::Unsat)] += 1;
    }
    assert!(counts.iter().all(|&count| count > 50), "{counts:?}");
}

#[test]
fn a_written_problem_reads_back_with_the_same_answer() {
    for seed in seeds(200) {
        let mut generator = Generator::new(seed, Language::Small);
        let mut assertions: Vec<_> = (0..3).map(|_| generator.formula(3)).collect();
        assertions.push(generator.domain_closure());
        let mut read = Script::new();
        read.feed(&script(&generator, &assertions));
        while !matches!(read.next_command().unwrap().unwrap(), Command::CheckSat(_)) {}
        let formulas: Vec<_> =
            read.assertions().iter().map(|assertion| assertion.formula).collect();
        let again = check_with(read.terms(), &formulas, Options::new(), &Budget::unlimited());
        let first = solve(&generator, &assertions, Options::new());
        assert_eq!(std::mem::discriminant(&first), std::mem::discriminant(&again), "seed {seed}");
    }
}
