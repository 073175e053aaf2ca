//! `bench threads`: how much faster saturation is on two threads than on one.

use std::path::Path;
use std::time::Duration;

use serde_json::json;

use super::classify::large_inputs;
use crate::process::measure;
use crate::report::Report;
use crate::{Result, Setting};

/// The options of `bench threads`.
#[derive(Debug, clap::Args)]
pub struct Options {
    /// Take the fastest of so many runs
    #[arg(long, default_value_t = 7)]
    runs: usize,
}

/// The seconds that `--stats` gives for saturation, in one classification.
fn saturation(setting: &Setting, input: &Path, threads: usize) -> Result<f64> {
    let mut command = setting.ketupa()?;
    command.arg("classify").arg(input).arg("-o").arg(input.with_extension("tsv"));
    command.args(["--stats", "--threads", &threads.to_string()]);
    let run = measure(&mut command, Duration::from_secs(600), 12288.0)?;
    let line = run.stderr.lines().find_map(|line| line.strip_prefix("saturate "));
    let line = line.ok_or_else(|| format!("no time for saturation in: {}", run.stderr))?;
    Ok(line.trim_end_matches('s').trim().parse()?)
}

pub(super) fn run(options: &Options, setting: &Setting) -> Result {
    let scratch = tempfile::tempdir()?;
    let mut report = Report::new(["ontology", "one thread s", "two threads s", "ratio"]);
    for input in large_inputs(setting, scratch.path())? {
        let [mut one, mut two] = [f64::INFINITY; 2];
        for _ in 0..options.runs.max(1) {
            one = one.min(saturation(setting, &input, 1)?);
            two = two.min(saturation(setting, &input, 2)?);
        }
        let name = input.file_stem().unwrap_or_default().to_string_lossy();
        report.row([json!(name), json!(one), json!(two), json!(one / two)]);
    }
    report.publish(setting, "threads")
}
