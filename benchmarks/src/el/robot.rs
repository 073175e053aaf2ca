//! `bench robot`: `reason` from Ketupa and from ROBOT, and whether they write the same axioms.

use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use serde_json::json;

use super::fastest;
use crate::report::Report;
use crate::{Result, Setting, peers, read_unpacked};

/// Files as their projects publish them.
const PUBLISHED: [&str; 3] = ["pato.owl", "cl-blood.owl", "go-2019.obo"];

const TIMEOUT: Duration = Duration::from_secs(600);

/// The options of `bench robot`.
#[derive(Debug, clap::Args)]
pub struct Options {
    /// Take the fastest of so many runs
    #[arg(long, default_value_t = 3)]
    runs: usize,
}

fn robot(jar: &Path) -> Command {
    let mut command = Command::new("java");
    command.arg("-jar").arg(jar);
    command
}

fn are_identical(jar: &Path, left: &Path, right: &Path) -> Result<bool> {
    let mut diff = robot(jar);
    diff.args(["diff", "--left"]).arg(left).arg("--right").arg(right);
    let run = fastest(&mut diff, 1, TIMEOUT)?.ok_or("robot diff failed")?;
    Ok(run.stdout.contains("Ontologies are identical"))
}

pub(super) fn run(options: &Options, setting: &Setting) -> Result {
    let folder = setting.corpus("el").ok_or("this needs the corpus's el folder; see --dir")?;
    let (scratch, jar) = (tempfile::tempdir()?, peers::find("robot.jar"));
    let outputs = ["ours.owl", "theirs.owl"].map(|name| scratch.path().join(name));
    let mut report = Report::new([
        "file",
        "Ketupa s",
        "Ketupa MiB",
        "ROBOT s",
        "ROBOT MiB",
        "times ROBOT's speed",
        "same axioms",
    ]);
    for name in PUBLISHED {
        eprintln!("{name}");
        let input = scratch.path().join(name);
        fs::write(&input, read_unpacked(&folder.join(format!("{name}.gz")))?)?;
        let reason = |mut command: Command, output: &Path| -> Result<_> {
            command.args(["reason", "-i"]).arg(&input).arg("-o").arg(output);
            let run = fastest(&mut command, options.runs, TIMEOUT)?;
            Ok(run.ok_or_else(|| format!("{command:?} failed"))?)
        };
        let ours = reason(setting.ketupa()?, &outputs[0])?;
        let mut row = vec![json!(name), json!(ours.seconds), json!(ours.peak_mib)];
        if let Some(jar) = &jar {
            let theirs = reason(robot(jar), &outputs[1])?;
            row.extend([theirs.seconds, theirs.peak_mib].map(|figure| json!(figure)));
            row.push(json!(theirs.seconds / ours.seconds));
            let is_same = are_identical(jar, &outputs[0], &outputs[1])?;
            row.push(json!(if is_same { "yes" } else { "no" }));
        }
        row.resize(7, json!(null));
        report.row(row);
    }
    report.publish(setting, "robot")
}
