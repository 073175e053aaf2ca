//! Runs one reasoner on one problem.

use std::io::Write;
use std::path::PathBuf;
use std::process::Command;
use std::time::Duration;

use super::{Problem, QUERY};
use crate::process::{Measured, measure};
use crate::{Result, Setting, peers};

const MEMORY_MIB: f64 = 3072.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum Kind {
    Tableau,
    Smt,
    Konclude,
    Hermit,
}

/// A reasoner that is installed.
pub(super) struct Contender {
    kind: Kind,
    /// The program or jar of a peer.
    peer: Option<PathBuf>,
}

impl Contender {
    pub(super) fn find(kind: Kind) -> Option<Self> {
        let peer = match kind {
            Kind::Tableau | Kind::Smt => None,
            Kind::Konclude => Some(peers::find("Konclude")?),
            Kind::Hermit => Some(peers::find("java").and(peers::find("HermiT.jar"))?),
        };
        Some(Self { kind, peer })
    }

    pub(super) fn name(&self) -> &'static str {
        match self.kind {
            Kind::Tableau => "tableau",
            Kind::Smt => "smt",
            Kind::Konclude => "Konclude",
            Kind::Hermit => "HermiT",
        }
    }

    /// The whole process, if it gives the right answer within the limits. A wrong answer is an
    /// error from Ketupa, and a warning from a peer.
    pub(super) fn run(
        &self,
        problem: &Problem,
        title: &str,
        timeout: Duration,
        setting: &Setting,
    ) -> Result<Option<Measured>> {
        let mut file = tempfile::Builder::new().suffix(".ofn").tempfile()?;
        file.write_all(problem.text.as_bytes())?;
        let mut command = match (&self.peer, self.kind) {
            (None, _) => setting.ketupa()?,
            (Some(_), Kind::Hermit) => Command::new("java"),
            (Some(program), _) => Command::new(program),
        };
        match (&self.peer, self.kind) {
            (None, _) => command.args(["sat", "--engine", self.name()]).arg(file.path()).arg(QUERY),
            (Some(jar), Kind::Hermit) => command
                .arg("-jar")
                .arg(jar)
                .arg(format!("--consistency=<{QUERY}>"))
                .arg(file.path()),
            _ => command.args(["satisfiability", "-w", "2", "-x", QUERY, "-i"]).arg(file.path()),
        };
        let measured = measure(&mut command, timeout, MEMORY_MIB)?;
        let answer = measured.stdout.lines().find_map(|line| {
            let says = |ours, theirs| line == ours || line.ends_with(theirs);
            let satisfiable = says("sat", " is satisfiable.");
            (satisfiable || says("unsat", " is not satisfiable.")).then_some(satisfiable)
        });
        let fault = match answer {
            Some(answer) if answer == problem.satisfiable => return Ok(Some(measured)),
            Some(_) => "answers wrongly".to_owned(),
            // Killed at a limit, or undecided by its own word.
            None if matches!(measured.status, None | Some(3)) => return Ok(None),
            None => format!("fails with {:?}", measured.stderr.lines().next().unwrap_or_default()),
        };
        let message = format!("{} {fault} on {title}", self.name());
        if self.peer.is_none() {
            return Err(message.into());
        }
        eprintln!("{message}");
        Ok(None)
    }
}
