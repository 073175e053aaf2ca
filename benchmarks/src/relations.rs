//! SMT-LIB problems over sets and relations.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use serde_json::{Value, json};

use crate::process::measure;
use crate::report::Report;
use crate::{Result, Setting, peers};

const MEMORY_MIB: f64 = 2048.0;

/// The features of tiers 1 and 2, and uninterpreted functions. A file with no others must be solved.
const REQUIRED_FEATURES: &str = "UF arithmetic cardinality complement comprehension define-fun iden \
    insert int is_empty ite join join_image product push-pop quantifiers tclosure transpose tuples \
    uninterpreted-sorts universe";

/// The benchmarks of this module.
#[derive(Debug, clap::Subcommand)]
pub enum Suite {
    /// SMT-LIB problems over sets and relations, beside cvc5
    Relations {
        /// The limit for each file, in seconds
        #[arg(long, default_value_t = 10)]
        timeout: u64,
        /// Take the least time of this many runs, for a file that is solved
        #[arg(long, default_value_t = 3)]
        runs: usize,
    },
}

struct Problem {
    name: String,
    path: PathBuf,
    /// A row of the summary.
    group: &'static str,
    expected: String,
    cvc5_options: Vec<String>,
}

/// What a solver made of a problem.
#[derive(Clone, Copy, PartialEq)]
enum Outcome {
    /// It gave the expected answers, in this many seconds.
    Solved(f64),
    Unsolved,
    Wrong,
}

const GROUPS: [&str; 5] = ["tier 1", "tier 2", "handmade", "tier 3, only UF besides", OPTIONAL];
const OPTIONAL: &str = "tier 3, the rest";

impl Suite {
    /// Runs the benchmark.
    pub fn run(self, setting: &Setting) -> Result {
        let Self::Relations { timeout, runs } = self;
        let (timeout, cvc5) = (Duration::from_secs(timeout), peers::find("cvc5"));
        let mut files = Report::new(["file", "expected", "Ketupa (s)", "cvc5 (s)"]);
        let mut results = Vec::new();
        for problem in problems(setting)? {
            let ours = solve(&mut ketupa(setting, &problem)?, &problem, timeout, runs)?;
            let theirs = match &cvc5 {
                Some(cvc5) => run_cvc5(cvc5, &problem, timeout, runs)?,
                None => Outcome::Unsolved,
            };
            files.row([json!(problem.name), json!(problem.expected), ours.cell(), theirs.cell()]);
            results.push((problem, ours, theirs));
        }
        files.publish(setting, "relations-files")?;

        let mut summary = Report::new([
            "files",
            "count",
            "Ketupa",
            "cvc5",
            "both",
            "Ketupa (s)",
            "cvc5 (s)",
            "ratio",
        ]);
        for group in GROUPS.into_iter().chain(["all"]) {
            let chosen = results.iter().filter(|result| group == "all" || result.0.group == group);
            let times: Vec<_> =
                chosen.map(|result| (result.1.seconds(), result.2.seconds())).collect();
            let both: Vec<(f64, f64)> =
                times.iter().filter_map(|pair| pair.0.zip(pair.1)).collect();
            let (ours, theirs) =
                both.iter().fold((0.0, 0.0), |sum, pair| (sum.0 + pair.0, sum.1 + pair.1));
            summary.row([
                json!(group),
                json!(times.len()),
                json!(times.iter().filter_map(|pair| pair.0).count()),
                json!(cvc5.as_ref().map(|_| times.iter().filter_map(|pair| pair.1).count())),
                json!(both.len()),
                json!(ours),
                json!(theirs),
                json!(ours / theirs),
            ]);
        }
        summary.publish(setting, "relations")?;
        judge(results.iter().map(|result| (&result.0, result.1)))
    }
}

/// Checks the reference answers.
pub fn check_corpus(setting: &Setting) -> Result {
    let problems = problems(setting)?;
    let mut outcomes = Vec::new();
    for problem in &problems {
        outcomes.push(solve(&mut ketupa(setting, problem)?, problem, Duration::from_secs(10), 1)?);
    }
    let solved = outcomes.iter().filter_map(|outcome| outcome.seconds()).count();
    println!("{solved} of {} files have the expected answers", problems.len());
    judge(problems.iter().zip(outcomes))
}

/// Fails if an answer is wrong, or a file within the supported theories is not solved.
fn judge<'a>(results: impl Iterator<Item = (&'a Problem, Outcome)>) -> Result {
    let faults: Vec<String> = results
        .filter_map(|(problem, outcome)| match outcome {
            Outcome::Wrong => Some(format!("{}: wrong answer", problem.name)),
            Outcome::Unsolved if problem.group != OPTIONAL => {
                Some(format!("{}: not solved", problem.name))
            }
            _ => None,
        })
        .collect();
    if faults.is_empty() { Ok(()) } else { Err(faults.join("\n").into()) }
}

fn problems(setting: &Setting) -> Result<Vec<Problem>> {
    let root = setting.corpus("smtlib").ok_or("the corpus has no folder smtlib")?;
    let mut problems = Vec::new();
    for folder in ["", "handmade/"] {
        let manifest = root.join(folder).join("manifest.tsv");
        let text = fs::read_to_string(&manifest)
            .map_err(|error| format!("{}: {error}", manifest.display()))?;
        let headings = text.lines().next().unwrap_or_default();
        for line in text.lines().skip(1) {
            let cell = |heading| {
                let mut cells = headings.split('\t').zip(line.split('\t'));
                cells.find(|cell| cell.0 == heading).map_or("", |cell| cell.1)
            };
            let is_required = |feature| REQUIRED_FEATURES.split(' ').any(|known| known == feature);
            let group = match cell("tier") {
                "1" => GROUPS[0],
                "2" => GROUPS[1],
                "" => GROUPS[2],
                _ if cell("features").split(',').all(is_required) => GROUPS[3],
                _ => OPTIONAL,
            };
            let name = format!("{folder}{}", cell("file"));
            let options = cell("cvc5_options").split_whitespace().filter(|&option| option != "-");
            let (expected, cvc5_options) =
                (cell("expected").into(), options.map(String::from).collect());
            problems.push(Problem { path: root.join(&name), name, group, expected, cvc5_options });
        }
    }
    Ok(problems)
}

fn ketupa(setting: &Setting, problem: &Problem) -> Result<Command> {
    let mut command = setting.ketupa()?;
    command.arg("smt").arg(&problem.path);
    Ok(command)
}

/// Versions of cvc5 before 1.2 spell `sets-exp` as `sets-ext`, so those get a respelled copy.
fn run_cvc5(cvc5: &Path, problem: &Problem, timeout: Duration, runs: usize) -> Result<Outcome> {
    let is_old = String::from_utf8_lossy(&Command::new(cvc5).arg("--help").output()?.stdout)
        .contains("sets-ext");
    let respell =
        |text: &str| if is_old { text.replace("sets-exp", "sets-ext") } else { text.into() };
    let copy = tempfile::Builder::new().suffix(".smt2").tempfile()?;
    fs::write(&copy, respell(&fs::read_to_string(&problem.path)?))?;
    let mut command = Command::new(cvc5);
    command.args(problem.cvc5_options.iter().map(|option| respell(option))).arg(copy.path());
    solve(&mut command, problem, timeout, runs)
}

fn solve(
    command: &mut Command,
    problem: &Problem,
    timeout: Duration,
    runs: usize,
) -> Result<Outcome> {
    let expected: Vec<&str> = problem.expected.split(',').collect();
    let mut least = f64::INFINITY;
    for _ in 0..runs.max(1) {
        let measured = measure(command, timeout, MEMORY_MIB)?;
        let answers = measured.stdout.lines().filter_map(|line| match line {
            "sat" | "unsat" | "unknown" => Some(line),
            _ => line.starts_with("(error").then_some("error"),
        });
        let answers: Vec<&str> = answers.collect();
        let contradicts = |(given, right): (&&str, &&str)| given != right && given.ends_with("sat");
        if answers.iter().zip(&expected).any(contradicts) {
            return Ok(Outcome::Wrong);
        } else if !answers.starts_with(&expected) || measured.status.is_none() {
            return Ok(Outcome::Unsolved);
        }
        least = least.min(measured.seconds);
    }
    Ok(Outcome::Solved(least))
}

impl Outcome {
    fn seconds(self) -> Option<f64> {
        if let Self::Solved(seconds) = self { Some(seconds) } else { None }
    }

    fn cell(self) -> Value {
        if self == Self::Wrong { json!("wrong") } else { json!(self.seconds()) }
    }
}
