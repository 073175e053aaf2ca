//! `bench pinpoint`: every justification of each query.
//!
//! Both sides get the ontology loaded, take the queries one at a time, and count the justifications
//! without printing them. Ketupa's time includes the saturation that its explanations need, and
//! ELK's leaves its classification out.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

use ketupa::{Budget, Keep, Loader, Method, Profile, Query, Reasoner};
use serde_json::json;

use super::{generate, references};
use crate::process::measure;
use crate::report::Report;
use crate::{Result, Setting, peers};

/// The options of `bench pinpoint`.
#[derive(Debug, clap::Args)]
pub struct Options {
    /// Seconds for each query
    #[arg(long, default_value_t = 10.0)]
    timeout: f64,
    /// Which queries of the corpus to take
    #[arg(long, value_enum, default_value = "reference")]
    queries: Queries,
    /// How Ketupa enumerates
    #[arg(long, default_value = "auto", value_parser = ["auto", "resolution", "all-smt"])]
    method: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
enum Queries {
    /// Those with reference answers
    Reference,
    /// Those that PULi did not finish when the corpus was made
    Open,
    /// Every direct subsumption of galen-el
    Direct,
}

/// For each query the number of justifications and whether that is all, and the seconds for all.
#[derive(Debug, Default)]
struct Outcome {
    counts: Vec<(u64, bool)>,
    seconds: f64,
}

impl Outcome {
    fn complete(&self) -> usize {
        self.counts.iter().filter(|count| count.1).count()
    }
}

/// Each ontology with its queries.
fn inputs(options: &Options, setting: &Setting, scratch: &Path) -> Result<Vec<(PathBuf, PathBuf)>> {
    let own_queries = scratch.join("queries.tsv");
    let Some(folder) = setting.corpus("el") else {
        const CLASSES: usize = 20_000;
        let ontology = scratch.join(format!("terminology-{CLASSES}.ofn"));
        fs::write(&ontology, generate::terminology(CLASSES, 1))?;
        let pairs = (0..100).map(|number| generate::terminology_query(CLASSES, number));
        fs::write(
            &own_queries,
            pairs.map(|(sub, sup)| format!("{sub}\t{sup}\n")).collect::<String>(),
        )?;
        return Ok(vec![(ontology, own_queries)]);
    };
    let each = |names: &[&str], ending: &str| {
        let pair = |name: &&str| {
            Ok((
                references::unpack(&folder, name, scratch)?,
                folder.join(format!("{name}.{ending}")),
            ))
        };
        names.iter().map(pair).collect()
    };
    match options.queries {
        Queries::Reference => each(&references::EXPLAINED, "justifications.tsv"),
        Queries::Open => each(&["go-2019", "uberon"], "open-queries.tsv"),
        Queries::Direct => {
            let taxonomy =
                String::from_utf8(crate::read_unpacked(&folder.join("galen-el.taxonomy.tsv.gz"))?)?;
            let pairs: Vec<&str> =
                taxonomy.lines().filter_map(|line| line.strip_prefix("SubClassOf\t")).collect();
            fs::write(&own_queries, pairs.join("\n"))?;
            Ok(vec![(references::unpack(&folder, "galen-el", scratch)?, own_queries)])
        }
    }
}

/// Ketupa's outcome, and the longest wait for a first justification of a query asked alone.
fn ketupa(options: &Options, ontology: &Path, queries: &Path) -> Result<(Outcome, f64)> {
    let mut reasoner =
        Reasoner::new(Loader::new().keep(Keep::Logic).load(ontology)?.into_ontology(), Profile::Dl);
    let mut all = Vec::new();
    for line in fs::read_to_string(queries)?.lines().filter(|line| !line.starts_with('#')) {
        let mut classes = line.split('\t').map(|iri| reasoner.parse_class(iri));
        let mut next = || classes.next().ok_or("a query has two columns");
        all.push(Query::subclass(next()??, next()??));
    }
    let method = match options.method.as_str() {
        "resolution" => Method::Resolution,
        "all-smt" => Method::AllSmt,
        _ => Method::Auto,
    };
    let (unlimited, timeout) = (Budget::unlimited(), Duration::from_secs_f64(options.timeout));
    let (mut outcome, start) = (Outcome::default(), Instant::now());
    for explainer in reasoner.explainers(&all, &unlimited)? {
        let sets = match explainer.justifications(method, &unlimited.with_timeout(timeout)) {
            Err(ketupa::Undecided::Stopped(_)) => {
                outcome.counts.push((0, false));
                continue;
            }
            sets => sets?,
        };
        outcome.counts.push(
            sets.fold((0, true), |(count, _), set| (count + u64::from(set.is_ok()), set.is_ok())),
        );
    }
    outcome.seconds = start.elapsed().as_secs_f64();

    let mut longest = 0f64;
    for query in all.iter().take(100) {
        let start = Instant::now();
        reasoner
            .explainer(query, &unlimited)?
            .justifications(method, &unlimited)?
            .next()
            .ok_or("not entailed")??;
        longest = longest.max(start.elapsed().as_secs_f64());
    }
    Ok((outcome, longest))
}

fn puli(options: &Options, jar: &Path, ontology: &Path, queries: &Path) -> Result<Outcome> {
    let driver = ontology.with_file_name("Puli.java");
    fs::write(&driver, include_str!("Puli.java"))?;
    let mut command = Command::new("java");
    command
        .args(["-Xmx8g", "-cp"])
        .args([jar, &driver, ontology, queries])
        .arg(options.timeout.to_string());
    let run = measure(&mut command, Duration::from_secs(3600), 12288.0)?;
    let mut outcome = Outcome::default();
    for line in run.stdout.lines() {
        match line.split('\t').collect::<Vec<_>>()[..] {
            ["query", count, complete] => outcome.counts.push((count.parse()?, complete.parse()?)),
            ["seconds", seconds] => outcome.seconds = seconds.parse()?,
            _ => {}
        }
    }
    if run.status == Some(0) {
        Ok(outcome)
    } else {
        Err(format!("PULi failed: {}", run.stderr).into())
    }
}

pub(super) fn run(options: &Options, setting: &Setting) -> Result {
    let scratch = tempfile::tempdir()?;
    let jar = peers::find("robot.jar");
    let mut report = Report::new([
        "ontology",
        "queries",
        "Ketupa complete",
        "justifications",
        "slowest first ms",
        "Ketupa s",
        "PULi complete",
        "PULi s",
        "times PULi's speed",
    ]);
    for (ontology, queries) in inputs(options, setting, scratch.path())? {
        let name = ontology.file_stem().unwrap_or_default().to_string_lossy();
        eprintln!("{name}");
        let (ours, first) = ketupa(options, &ontology, &queries)?;
        let theirs = jar.as_ref().map(|jar| puli(options, jar, &ontology, &queries)).transpose()?;
        for (number, (own, other)) in
            ours.counts.iter().zip(theirs.iter().flat_map(|peer| &peer.counts)).enumerate()
        {
            if own.1 && other.1 && own.0 != other.0 {
                eprintln!(
                    "query {} has {} justifications here, and {} with PULi",
                    number + 1,
                    own.0,
                    other.0
                );
            }
        }
        // A ratio means something only where both did the same work.
        let is_comparable = |peer: &&Outcome| {
            [*peer, &ours].iter().all(|side| side.complete() == side.counts.len())
        };
        report.row([
            json!(name),
            json!(ours.counts.len()),
            json!(ours.complete()),
            json!(ours.counts.iter().map(|count| count.0).sum::<u64>()),
            json!(first * 1e3),
            json!(ours.seconds),
            json!(theirs.as_ref().map(Outcome::complete)),
            json!(theirs.as_ref().map(|peer| peer.seconds)),
            json!(theirs.as_ref().filter(is_comparable).map(|peer| peer.seconds / ours.seconds)),
        ]);
    }
    report.publish(setting, &format!("pinpoint-{:?}", options.queries).to_lowercase())
}
