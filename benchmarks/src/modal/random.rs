//! Random □m-CNF formulas, after Patel-Schneider and Sebastiani, and their benchmark.

use std::collections::BTreeSet;

use serde_json::json;

use super::formula::{Formula, Formulas, Syntax};
use super::provers::{Choice, Problem};
use crate::plot::{Plot, Scale};
use crate::report::Report;
use crate::{Result, Setting};

/// The parameters of a random formula, apart from its number of clauses.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    /// The modal depth d.
    pub depth: u32,
    /// The literals in each clause, k.
    pub width: usize,
    /// The atoms, N.
    pub atoms: u64,
    /// The modalities, m.
    pub modalities: u32,
    /// The share p of propositional literals in a clause above the greatest depth.
    pub propositional: f64,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Atom {
    Propositional(u64),
    Box(u32, Clause),
}

/// Sorted atoms, each with its sign.
type Clause = Vec<(Atom, bool)>;

impl Shape {
    /// A conjunction of distinct clauses, in none of which an atom is repeated.
    pub fn formula<'s>(
        &self,
        store: &'s Formulas,
        clauses: usize,
        seed: u64,
    ) -> Result<Formula<'s>> {
        let (mut random, mut chosen, mut members) =
            (fastrand::Rng::with_seed(seed), BTreeSet::new(), Vec::new());
        for _ in 0..clauses {
            let clause =
                fresh(|| self.clause(self.depth, &mut random), |clause| chosen.contains(clause))?;
            members.push(build(store, &clause));
            chosen.insert(clause);
        }
        Ok(store.all(members))
    }

    fn clause(&self, depth: u32, random: &mut fastrand::Rng) -> Result<Clause> {
        // Rounding up or down at random keeps the mean at p·k, with the least variance.
        let rounded = (self.propositional * self.width as f64 + random.f64()) as usize;
        let mut clause = Clause::new();
        for at in 0..self.width {
            let draw = || match depth.checked_sub(1).filter(|_| at >= rounded) {
                Some(below) => {
                    Ok(Atom::Box(random.u32(1..=self.modalities), self.clause(below, random)?))
                }
                None => Ok(Atom::Propositional(random.u64(1..=self.atoms))),
            };
            let atom = fresh(draw, |atom| clause.iter().any(|literal| literal.0 == *atom))?;
            clause.push((atom, random.bool()));
        }
        clause.sort_unstable();
        Ok(clause)
    }
}

fn fresh<T>(mut draw: impl FnMut() -> Result<T>, is_taken: impl Fn(&T) -> bool) -> Result<T> {
    for _ in 0..10_000 {
        let drawn = draw()?;
        if !is_taken(&drawn) {
            return Ok(drawn);
        }
    }
    Err("too few atoms for so many distinct literals or clauses".into())
}

fn build<'s>(store: &'s Formulas, clause: &Clause) -> Formula<'s> {
    store.any(clause.iter().map(|(atom, is_positive)| {
        let atom = match atom {
            Atom::Propositional(number) => store.p(*number),
            Atom::Box(modality, inner) => build(store, inner).under_box(*modality),
        };
        if *is_positive { atom } else { !atom }
    }))
}

/// The options of `bench random-cnf`. The defaults are the paper's hardest setting, with fewer samples.
#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    provers: Choice,
    /// The modal depth d
    #[arg(long, default_value_t = 2, value_parser = clap::value_parser!(u32).range(0..=8))]
    depth: u32,
    /// The literals in each clause, k
    #[arg(long, default_value_t = 3, value_parser = clap::value_parser!(u8).range(1..))]
    width: u8,
    /// The number of atoms, N
    #[arg(long, default_value_t = 4, value_parser = clap::value_parser!(u32).range(1..))]
    atoms: u32,
    /// The number of modalities, m
    #[arg(long, default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..))]
    modalities: u32,
    /// The percentage p of propositional literals
    #[arg(long, default_value_t = 50, value_parser = clap::value_parser!(u8).range(0..=100))]
    propositional: u8,
    /// The least ratio L/N of clauses to atoms
    #[arg(long, default_value_t = 50)]
    min_ratio: u16,
    /// The greatest ratio. Ratios go up in fives
    #[arg(long, default_value_t = 140)]
    max_ratio: u16,
    /// Formulas for each ratio. The paper has 100
    #[arg(long, default_value_t = 5, value_parser = clap::value_parser!(u32).range(1..))]
    samples: u32,
}

pub(super) fn run(args: &Args, setting: &Setting) -> Result {
    let shape = Shape {
        depth: args.depth,
        width: args.width.into(),
        atoms: args.atoms.into(),
        modalities: args.modalities,
        propositional: f64::from(args.propositional) / 100.0,
    };
    let provers = args.provers.provers();
    let mut report =
        Report::new(["L/N", "prover", "sat", "unsat", "median s", "90th percentile s"]);
    let mut medians = vec![Vec::new(); provers.len()];
    for ratio in (args.min_ratio..=args.max_ratio).step_by(5) {
        eprintln!("L/N = {ratio}");
        let mut runs = vec![Vec::new(); provers.len()];
        for sample in 0..args.samples {
            let (store, seed) = (Formulas::default(), u64::from(ratio) << 32 | u64::from(sample));
            let formula = shape.formula(&store, usize::from(ratio) * args.atoms as usize, seed)?;
            let text = |syntax: Syntax| formula.text(syntax);
            let mut problem = Problem::new(format!("L/N = {ratio}, sample {sample}"), &text, None);
            for (prover, runs) in provers.iter().zip(&mut runs) {
                runs.push(prover.decide(&mut problem, setting)?);
            }
        }
        for ((prover, runs), medians) in provers.iter().zip(runs).zip(&mut medians) {
            let count =
                |answer| runs.iter().flatten().filter(|run| run.is_satisfiable == answer).count();
            let times: Vec<f64> = runs.iter().flatten().map(|run| run.seconds).collect();
            let [median, high] =
                [50, 90].map(|percent| percentile(times.clone(), runs.len(), percent));
            report.row([
                json!(ratio),
                json!(prover.name()),
                json!(count(true)),
                json!(count(false)),
                json!(median),
                json!(high),
            ]);
            medians.push((f64::from(ratio), median.unwrap_or(args.provers.timeout.as_secs_f64())));
        }
    }
    let mut plot = Plot::new(
        "Random modal CNF",
        ("L/N", Scale::Linear),
        ("median seconds, up to the limit", Scale::Log),
    );
    provers.iter().zip(medians).for_each(|(prover, line)| plot.series(prover.name(), line));
    report.publish(setting, "random-cnf")?;
    plot.publish(setting, "random-cnf")
}

/// A percentile over all samples, or `None` if it falls among those that were not solved.
fn percentile(mut solved: Vec<f64>, samples: usize, percent: usize) -> Option<f64> {
    solved.sort_by(f64::total_cmp);
    solved.get((samples * percent).div_ceil(100) - 1).copied()
}
