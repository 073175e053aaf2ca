//! Alloy models, beside the verdicts and times that the corpus records for the Alloy Analyzer.

use std::fs;
use std::path::PathBuf;
use std::time::Duration;

use serde_json::{Value, json};

use crate::process::{Measured, measure};
use crate::report::Report;
use crate::{Result, Setting};

const MEMORY_MIB: f64 = 2048.0;
const TIMEOUT: f64 = 30.0;

/// The time for each unbounded command in a check of the corpus, which has to be quick.
const QUICK_TIMEOUT: f64 = 10.0;

/// How many of the paper's unsatisfiable commands must be proved for every scope.
const LEAST_PROOFS: usize = 27;

/// The benchmarks of this module.
#[derive(Debug, clap::Subcommand)]
pub enum Suite {
    /// Each Alloy command at its own scope, and the paper's commands for every scope
    Alloy {
        /// The time limit for each command, in seconds
        #[arg(long, default_value_t = TIMEOUT)]
        timeout: f64,
        /// Run only the models whose path contains this
        #[arg(long, default_value = "")]
        only: String,
    },
}

/// A row of the manifest.
struct Case {
    title: String,
    path: PathBuf,
    index: String,
    /// The Analyzer's verdict at the command's own scope.
    verdict: String,
    analyzer_seconds: f64,
    /// The paper's name for the command, and what its CVC4 made of it.
    paper: Option<(String, String)>,
}

fn cases(setting: &Setting) -> Result<Vec<Case>> {
    let folder = setting.corpus("alloy").ok_or("the corpus has no folder `alloy`; see --dir")?;
    let manifest = fs::read_to_string(folder.join("manifest.tsv"))?;
    let mut rows = manifest.lines().map(|line| line.split('\t').collect::<Vec<_>>());
    let header = rows.next().ok_or("the manifest is empty")?;
    let case = |row: Vec<&str>| {
        let cell = |name: &str| -> Result<String> {
            let cell = header.iter().position(|column| *column == name).and_then(|at| row.get(at));
            Ok(cell.ok_or(format!("a row of the manifest has no `{name}`"))?.to_string())
        };
        let paper = (cell("paper_benchmark")?, cell("paper_cvc4")?);
        Ok(Case {
            title: format!("{} {}", cell("file")?, cell("index")?),
            path: folder.join(cell("file")?),
            index: cell("index")?,
            verdict: cell("result")?,
            analyzer_seconds: cell("cpu_s")?.parse()?,
            paper: Some(paper).filter(|paper| paper.0 != "-"),
        })
    };
    rows.map(case).collect()
}

impl Case {
    /// Runs the command. The verdict is `sat`, `unsat`, `proved` or `unknown`.
    fn run(&self, setting: &Setting, options: &[&str], timeout: f64) -> Result<(String, Measured)> {
        let mut command = setting.ketupa()?;
        command.arg("alloy").arg(&self.path).args(["--json", "--command", &self.index]);
        command.args(["--timeout", &timeout.to_string()]).args(options);
        let run = measure(&mut command, Duration::try_from_secs_f64(timeout + 5.0)?, MEMORY_MIB)?;
        let answer: Value = serde_json::from_str(&run.stdout).unwrap_or_default();
        let verdict = match answer["result"].as_str() {
            _ if answer["bounded"] == false => "proved",
            result => result.unwrap_or("unknown"),
        };
        Ok((verdict.to_owned(), run))
    }
}

/// Runs each command at its own scope. Gives the table, and what went wrong.
fn at_own_scope(setting: &Setting, cases: &[Case], timeout: f64) -> Result<(Report, Vec<String>)> {
    let mut report = Report::new(["command", "verdict", "seconds", "MiB", "Analyzer, recorded"]);
    let (mut faults, mut total, mut slowest, mut largest) = (Vec::new(), 0.0, 0f64, 0f64);
    for case in cases {
        let (verdict, run) = case.run(setting, &[], timeout)?;
        if verdict != case.verdict {
            faults.push(format!("{}: {verdict}, not {}. {}", case.title, case.verdict, run.stderr));
        }
        total += run.seconds;
        (slowest, largest) = (slowest.max(run.seconds), largest.max(run.peak_mib));
        let figures = [run.seconds, run.peak_mib, case.analyzer_seconds].map(Value::from);
        report.row([[json!(case.title), json!(verdict)].as_slice(), &figures].concat());
    }
    println!(
        "alloy: {} of {} commands have the Analyzer's verdict, in {total:.1} s; the most for one is \
         {slowest:.1} s and {largest:.0} MiB",
        cases.len() - faults.len(),
        cases.len()
    );
    Ok((report, faults))
}

/// Runs the paper's commands with no scope. Gives the table, what went wrong, and how many were proved.
fn for_every_scope(
    setting: &Setting,
    cases: &[Case],
    timeout: f64,
) -> Result<(Report, Vec<String>, usize)> {
    let mut report = Report::new(["benchmark", "verdict", "seconds", "MiB", "CVC4 in the paper"]);
    let (mut faults, mut sought, mut answered) = (Vec::new(), [0, 0], [0, 0]);
    for case in cases {
        let Some((name, cvc4)) = &case.paper else { continue };
        let (verdict, run) = case.run(setting, &["--unbounded"], timeout)?;
        let is_sat = case.verdict == "sat";
        let wanted = if is_sat { "sat" } else { "proved" };
        sought[usize::from(is_sat)] += 1;
        answered[usize::from(is_sat)] += usize::from(verdict == wanted);
        if verdict != wanted && (is_sat || verdict != "unknown") {
            faults.push(format!("{} with --unbounded: {verdict}, not {wanted}", case.title));
        }
        report.row([
            json!(name),
            json!(verdict),
            json!(run.seconds),
            json!(run.peak_mib),
            json!(cvc4),
        ]);
    }
    println!(
        "alloy --unbounded: {} of {} have an instance, and {} of {} are proved for every scope",
        answered[1], sought[1], answered[0], sought[0]
    );
    Ok((report, faults, answered[0]))
}

fn outcome(faults: &[String]) -> Result {
    if faults.is_empty() { Ok(()) } else { Err(faults.join("\n").into()) }
}

impl Suite {
    /// Runs the benchmark.
    pub fn run(self, setting: &Setting) -> Result {
        let Self::Alloy { timeout, only } = self;
        let mut cases = cases(setting)?;
        cases.retain(|case| case.title.contains(&only));
        let (bounded, faults) = at_own_scope(setting, &cases, timeout)?;
        let (unbounded, more_faults, _) = for_every_scope(setting, &cases, timeout)?;
        bounded.publish(setting, "alloy")?;
        unbounded.publish(setting, "alloy-unbounded")?;
        outcome(&[faults, more_faults].concat())
    }
}

/// Checks the reference answers.
pub fn check_corpus(setting: &Setting) -> Result {
    let cases = cases(setting)?;
    let (_, mut faults) = at_own_scope(setting, &cases, TIMEOUT)?;
    let (_, more_faults, proofs) = for_every_scope(setting, &cases, QUICK_TIMEOUT)?;
    faults.extend(more_faults);
    if proofs < LEAST_PROOFS {
        faults.push(format!("fewer than {LEAST_PROOFS} commands are proved for every scope"));
    }
    outcome(&faults)
}
