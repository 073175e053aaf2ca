//! The program behind `cargo xtask`.

use std::process::ExitCode;

use clap::{Parser, Subcommand};
use ketupa_benchmarks::{Result, Setting, alcq, alloy, dl, el, modal, relations};

/// Measures Ketupa, and checks it against reference answers.
#[derive(Debug, Parser)]
#[command(bin_name = "cargo xtask")]
struct Cli {
    #[command(subcommand)]
    task: Task,
    #[command(flatten)]
    setting: Setting,
}

#[derive(Debug, Subcommand)]
enum Task {
    /// Run a benchmark beside the peers that are installed
    #[command(subcommand)]
    Bench(Suite),
    /// Check the reference answers of the corpus
    Corpus {
        /// Check only these folders of the corpus
        folders: Vec<String>,
    },
}

#[derive(Debug, Subcommand)]
enum Suite {
    /// Every benchmark, with its default options
    All,
    #[command(flatten)]
    El(el::Suite),
    #[command(flatten)]
    Modal(modal::Suite),
    #[command(flatten)]
    Alcq(alcq::Suite),
    #[command(flatten)]
    Dl(dl::Suite),
    #[command(flatten)]
    Relations(relations::Suite),
    #[command(flatten)]
    Alloy(alloy::Suite),
}

type Check = fn(&Setting) -> Result;

/// Each folder of the corpus, and what checks it.
const CHECKS: [(&str, Check); 6] = [
    ("el", el::check_corpus),
    ("modal", modal::check_corpus),
    ("dl", dl::check_corpus),
    ("w3c", dl::check_conformance),
    ("smtlib", relations::check_corpus),
    ("alloy", alloy::check_corpus),
];

fn check_corpus(setting: &Setting, folders: &[String]) -> Result {
    if let Some(unknown) = folders.iter().find(|name| CHECKS.iter().all(|check| check.0 != *name)) {
        return Err(format!("no check is named {unknown}").into());
    }
    let mut failed = Vec::new();
    for (folder, check) in CHECKS {
        if !folders.is_empty() && !folders.iter().any(|name| name == folder) {
            continue;
        }
        if setting.corpus(folder).is_none() {
            println!("{folder}: skipped, as the corpus has no such folder; see --dir");
        } else if let Err(error) = check(setting) {
            println!("{folder}: {error}");
            failed.push(folder);
        }
    }
    if failed.is_empty() { Ok(()) } else { Err(format!("failed: {}", failed.join(", ")).into()) }
}

/// The arguments of each benchmark of `bench all`.
const ALL: &[&str] = &[
    "el",
    "el --growth --runs 7",
    "threads --runs 21",
    "robot",
    "pinpoint",
    "pinpoint --queries open",
    "pinpoint --queries direct",
    "dl",
    "unsatisfiable",
    "lwb",
    "lwb --extended --bisect",
    "lwb --logic kt --no-peers",
    "lwb --logic s4 --no-peers",
    "mqbf",
    "alcq --timeout 2",
    "alcq-scale",
    "relations",
    "alloy",
];

/// One line of [`ALL`].
#[derive(Debug, Parser)]
#[command(no_binary_name = true)]
struct Line {
    #[command(subcommand)]
    suite: Suite,
}

fn bench(suite: Suite, setting: &Setting) -> Result {
    match suite {
        Suite::All => ALL
            .iter()
            .try_for_each(|line| bench(Line::try_parse_from(line.split(' '))?.suite, setting)),
        Suite::El(suite) => suite.run(setting),
        Suite::Modal(suite) => suite.run(setting),
        Suite::Alcq(suite) => suite.run(setting),
        Suite::Dl(suite) => suite.run(setting),
        Suite::Alloy(suite) => suite.run(setting),
        Suite::Relations(suite) => suite.run(setting),
    }
}

fn main() -> ExitCode {
    let Cli { task, setting } = Cli::parse();
    let result = match task {
        Task::Bench(suite) => bench(suite, &setting),
        Task::Corpus { folders } => check_corpus(&setting, &folders),
    };
    result.map_or_else(
        |error| {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

#[test]
fn every_line_of_bench_all_is_a_benchmark() {
    for line in ALL {
        assert!(Line::try_parse_from(line.split(' ')).is_ok(), "{line}");
    }
}
