//! `bench el`: whole processes that read an ontology, classify it and write the result.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use serde_json::json;

use super::{generate, references};
use crate::process::{Measured, measure};
use crate::report::Report;
use crate::{Result, Setting, peers};

const LARGE: [&str; 4] = ["galen-el", "go-2019", "chebi", "uberon"];

const LONG_SECONDS: f64 = 20.0;

/// The options of `bench el`.
#[derive(Debug, clap::Args)]
pub struct Options {
    /// Take the fastest of so many runs
    #[arg(long, default_value_t = 3)]
    runs: usize,
    /// Measure growth instead: ten copies of one ontology, and a terminology of 350,000 classes
    #[arg(long)]
    growth: bool,
}

/// A peer that classifies a file in functional syntax.
pub(crate) enum Peer {
    Konclude(PathBuf),
    Elk(PathBuf),
    Hermit(PathBuf),
}

impl Peer {
    /// The fastest of some runs. Konclude and HermiT exit with 0 when they fail, so a run counts
    /// only if it writes a result.
    pub(crate) fn classify(
        &self,
        input: &Path,
        runs: usize,
        timeout: Duration,
    ) -> Result<Option<Measured>> {
        let folder = tempfile::tempdir()?;
        let output = folder.path().join("out.owl");
        let run = fastest(&mut self.command(input, &output), runs, timeout)?;
        Ok(run.filter(|_| fs::metadata(&output).is_ok_and(|file| file.len() > 0)))
    }

    fn command(&self, input: &Path, output: &Path) -> Command {
        let mut command;
        match self {
            Self::Konclude(program) => {
                command = Command::new(program);
                command.args(["classification", "-w", "2"]);
            }
            Self::Hermit(jar) => {
                command = Command::new("java");
                command
                    .args(["-Xmx8g", "-cp"])
                    .arg(jar)
                    .arg("org.semanticweb.HermiT.cli.CommandLine");
                command.args(["--ignoreUnsupportedDatatypes", "-c", "-o"]).arg(output);
                command.arg(format!("file://{}", input.display()));
                return command;
            }
            Self::Elk(jar) => {
                command = Command::new("java");
                command.args(["-Xmx12g", "-jar"]).arg(jar).args(["-q", "-c"]);
            }
        }
        command.arg("-i").arg(input).arg("-o").arg(output);
        command
    }
}

/// The fastest of some runs, or `None` if one fails or passes a limit. A long run is not repeated.
pub(crate) fn fastest(
    command: &mut Command,
    runs: usize,
    timeout: Duration,
) -> Result<Option<Measured>> {
    let mut best: Option<Measured> = None;
    for _ in 0..runs {
        let run = measure(command, timeout, 12288.0)?;
        if run.status != Some(0) {
            return Ok(None);
        }
        let is_long = run.seconds > LONG_SECONDS;
        best = best.filter(|best| best.seconds < run.seconds).or(Some(run));
        if is_long {
            break;
        }
    }
    Ok(best)
}

fn write(scratch: &Path, name: String, text: String) -> Result<PathBuf> {
    let path = scratch.join(name + ".ofn");
    fs::write(&path, text)?;
    Ok(path)
}

fn terminology(scratch: &Path, classes: usize) -> Result<PathBuf> {
    write(scratch, format!("terminology-{classes}"), generate::terminology(classes, 1))
}

/// The large ontologies of the corpus, or generated ones in their place.
pub(super) fn large_inputs(setting: &Setting, scratch: &Path) -> Result<Vec<PathBuf>> {
    match setting.corpus("el") {
        Some(folder) => {
            LARGE.iter().map(|name| references::unpack(&folder, name, scratch)).collect()
        }
        None => [20_000, 50_000].iter().map(|&classes| terminology(scratch, classes)).collect(),
    }
}

fn growing_inputs(setting: &Setting, scratch: &Path) -> Result<Vec<PathBuf>> {
    let Some(folder) = setting.corpus("el") else {
        return [35_000, 350_000].iter().map(|&classes| terminology(scratch, classes)).collect();
    };
    let go = fs::read_to_string(references::unpack(&folder, "go-2019", scratch)?)?;
    let copies =
        |count: usize| write(scratch, format!("go-2019-x{count}"), generate::copies(&go, count));
    [copies(1), copies(10), terminology(scratch, 350_000)].into_iter().collect()
}

pub(super) fn run(options: &Options, setting: &Setting) -> Result {
    let scratch = tempfile::tempdir()?;
    let konclude = if options.growth { None } else { peers::find("Konclude").map(Peer::Konclude) };
    let elk = peers::find("elk-standalone-0.4.3.jar").map(Peer::Elk);
    let mut report = Report::new([
        "ontology",
        "Ketupa s",
        "Ketupa MiB",
        "Konclude s",
        "Konclude MiB",
        "ELK s",
        "ELK MiB",
        "times Konclude's speed",
        "times ELK's speed",
    ]);
    let timeout = Duration::from_secs(600);
    let inputs = if options.growth { growing_inputs } else { large_inputs };
    for input in inputs(setting, scratch.path())? {
        let name = input.file_stem().unwrap_or_default().to_string_lossy();
        eprintln!("{name}");
        let mut ketupa = setting.ketupa()?;
        ketupa.arg("classify").arg(&input).arg("-o").arg(scratch.path().join("out.tsv"));
        let ours = fastest(&mut ketupa, options.runs, timeout)?
            .ok_or(format!("ketupa failed on {name}"))?;
        let mut row = vec![json!(name), json!(ours.seconds), json!(ours.peak_mib)];
        let mut ratios = Vec::new();
        for peer in [&konclude, &elk] {
            let classify = |peer: &Peer| peer.classify(&input, options.runs, timeout);
            let theirs = peer.as_ref().map(classify).transpose()?.flatten();
            row.extend([
                json!(theirs.as_ref().map(|run| run.seconds)),
                json!(theirs.as_ref().map(|run| run.peak_mib)),
            ]);
            ratios.push(json!(theirs.map(|run| run.seconds / ours.seconds)));
        }
        report.row([row, ratios].concat());
    }
    report.publish(setting, if options.growth { "el-growth" } else { "el" })
}
