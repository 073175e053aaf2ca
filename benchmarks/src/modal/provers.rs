//! Runs Ketupa and its peer on one formula, as whole processes.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use clap::ValueEnum;
use tempfile::TempDir;

use super::formula::Syntax;
use crate::plot::{Plot, Scale};
use crate::process::{Measured, measure};
use crate::{Result, Setting, peers};

const MEMORY_MIB: f64 = 4096.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Engine {
    Lazy,
    Eager,
}

/// Who runs, and for how long.
#[derive(Debug, clap::Args)]
pub(super) struct Choice {
    /// Seconds for each formula
    #[arg(long, default_value = "10", value_name = "SECONDS", value_parser = seconds)]
    pub(super) timeout: Duration,
    /// Memory for each formula
    #[arg(long, default_value_t = MEMORY_MIB, value_name = "MIB")]
    memory: f64,
    /// Ketupa's engines
    #[arg(long, value_enum, value_delimiter = ',', default_value = "lazy")]
    engine: Vec<Engine>,
    /// Leave out CEGARBox++, even if its `kaleidoscope` is installed
    #[arg(long)]
    no_peers: bool,
}

fn seconds(text: &str) -> std::result::Result<Duration, String> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.ok_or_else(|| "expected a number of seconds".to_owned())
}

impl Choice {
    /// Ketupa's engines, and then the peer if it is there.
    pub(super) fn provers(&self) -> Vec<Prover> {
        let mut provers: Vec<Prover> = (self.engine.iter())
            .map(|engine| match engine {
                Engine::Lazy => self.ketupa("Ketupa", &[]),
                Engine::Eager => self.ketupa("Ketupa eager", &["--engine", "eager"]),
            })
            .collect();
        if !self.no_peers {
            let peer = |path| Prover { peer: Some(path), ..self.ketupa("CEGARBox++", &[]) };
            provers.extend(peers::find("kaleidoscope").map(peer));
        }
        provers
    }

    /// Ketupa with some options of `ketupa modal`.
    pub(super) fn ketupa(&self, name: &str, options: &[&'static str]) -> Prover {
        let (name, options) = (name.to_owned(), options.to_vec());
        Prover { name, options, peer: None, timeout: self.timeout, memory: self.memory }
    }
}

/// A question of satisfiability.
pub(super) struct Problem<'t> {
    name: String,
    text: &'t dyn Fn(Syntax) -> String,
    /// The reference answer, or else the first that a prover gave.
    expected: Option<bool>,
    /// As `--logic` spells it.
    pub(super) logic: &'t str,
}

impl<'t> Problem<'t> {
    pub(super) fn new(
        name: String,
        text: &'t dyn Fn(Syntax) -> String,
        expected: Option<bool>,
    ) -> Self {
        Self { name, text, expected, logic: "k" }
    }

    fn write(&self, syntax: Syntax) -> Result<(TempDir, PathBuf)> {
        let folder = tempfile::tempdir()?;
        let path = folder.path().join("formula");
        fs::write(&path, (self.text)(syntax) + "\n")?;
        Ok((folder, path))
    }
}

/// An answer within the limits.
#[derive(Clone, Copy, Debug)]
pub(super) struct Solved {
    pub(super) is_satisfiable: bool,
    pub(super) seconds: f64,
}

pub(super) struct Prover {
    name: String,
    options: Vec<&'static str>,
    peer: Option<PathBuf>,
    timeout: Duration,
    memory: f64,
}

impl Prover {
    pub(super) fn name(&self) -> &str {
        &self.name
    }

    pub(super) fn is_peer(&self) -> bool {
        self.peer.is_some()
    }

    /// The answer, or `None` at a limit. A wrong answer is an error.
    pub(super) fn decide(
        &self,
        problem: &mut Problem,
        setting: &Setting,
    ) -> Result<Option<Solved>> {
        let run = match &self.peer {
            Some(program) => self.run_peer(program, problem)?,
            None => self.run_ketupa(&["modal"], problem, setting)?,
        };
        let is_satisfiable = match (run.status, run.stdout.lines().last()) {
            (Some(0), Some("sat" | "Satisfiable")) => true,
            (Some(0), Some("unsat" | "Unsatisfiable")) => false,
            _ => return Ok(None),
        };
        if *problem.expected.get_or_insert(is_satisfiable) != is_satisfiable {
            let answer = if is_satisfiable { "satisfiable" } else { "unsatisfiable" };
            return Err(format!("{}: only {} finds it {answer}", problem.name, self.name).into());
        }
        Ok(Some(Solved { is_satisfiable, seconds: run.seconds }))
    }

    /// Runs a command of `ketupa` on the problem, with this prover's options.
    pub(super) fn run_ketupa(
        &self,
        words: &[&str],
        problem: &Problem,
        setting: &Setting,
    ) -> Result<Measured> {
        let (_folder, path) = problem.write(Syntax::Chained)?;
        let mut command = setting.ketupa()?;
        command.args(words).arg(path).args(["--logic", problem.logic]).args(&self.options);
        let run = measure(&mut command, self.timeout, self.memory)?;
        match run.status {
            None | Some(0 | 3) => Ok(run),
            Some(_) => Err(format!("{}: {}", problem.name, run.stderr.trim_end()).into()),
        }
    }

    fn run_peer(&self, program: &Path, problem: &Problem) -> Result<Measured> {
        let (_folder, path) = problem.write(Syntax::Cegar)?;
        let mut command = Command::new(program);
        command.arg("-f").arg(path).args(match problem.logic {
            "kt" => &["--reflexive"][..],
            "s4" => &["--reflexive", "--transitive"],
            _ => &[],
        });
        measure(&mut command, self.timeout, self.memory)
    }
}

/// For each prover, its time on each problem that it solved, by the problem's name.
pub(super) type Times = Vec<std::collections::BTreeMap<String, f64>>;

/// Prints how each prover did in all, and writes a cactus plot.
pub(super) fn summarise(
    provers: &[Prover],
    times: &Times,
    setting: &Setting,
    name: &str,
) -> Result {
    let mut plot =
        Plot::new(name, ("formulas solved", Scale::Linear), ("total seconds", Scale::Log));
    for (prover, own) in provers.iter().zip(times) {
        let total = own.values().fold(0.0, |sum, seconds| sum + seconds);
        println!("{} solved {} in {total:.2} s.", prover.name, own.len());
        plot.cactus(&prover.name, own.values().copied());
        for (peer, theirs) in
            provers.iter().zip(times).filter(|other| other.0.is_peer() && !prover.is_peer())
        {
            let both = own.iter().filter_map(|(name, own)| Some((own, theirs.get(name)?)));
            let (count, own, theirs) =
                both.fold((0, 0.0, 0.0), |sum, (a, b)| (sum.0 + 1, sum.1 + a, sum.2 + b));
            println!(
                "On the {count} that {} also solved: {own:.2} s against its {theirs:.2} s.",
                peer.name
            );
        }
    }
    plot.publish(setting, name)
}
