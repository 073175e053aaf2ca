//! Expressive ontologies, and the W3C conformance tests.

mod unsatisfiable;

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use serde_json::json;

use crate::el::{Peer, Tally, check_taxonomy, fastest, files, run};
use crate::report::Report;
use crate::{Result, Setting, peers};

/// The benchmarks of this module.
#[derive(Debug, clap::Subcommand)]
pub enum Suite {
    /// Classify expressive ontologies, beside Konclude and HermiT
    Dl(Options),
    /// Classify ontologies that have unsatisfiable classes, and find a justification for each
    Unsatisfiable,
}

/// The options of `bench dl`.
#[derive(Debug, clap::Args)]
pub struct Options {
    /// Seconds for each run
    #[arg(long, default_value_t = 30)]
    timeout: u64,
    /// Take the fastest of so many runs, except of HermiT
    #[arg(long, default_value_t = 3)]
    runs: usize,
}

/// Each ontology of a folder that has a reference taxonomy, with that reference.
fn references(folder: &Path) -> Result<Vec<(PathBuf, PathBuf)>> {
    let mut found = Vec::new();
    for reference in [files(folder, "tsv")?, files(folder, "gz")?].concat() {
        let name = reference.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let Some((name, _)) = name.split_once(".taxonomy.tsv") else { continue };
        let endings = ["ofn", "owl", "owx", "ttl"]
            .into_iter()
            .flat_map(|ending| [ending.to_owned(), format!("{ending}.gz")]);
        let mut paths = endings.map(|ending| folder.join(format!("{name}.{ending}")));
        found.push((
            paths.find(|path| path.is_file()).ok_or(format!("{name} has no ontology"))?,
            reference,
        ));
    }
    found.sort();
    Ok(found)
}

/// Writes the logical axioms in functional syntax, which every side reads correctly.
fn plain_copy(ontology: &Path, into: &Path) -> Result {
    let ontology = ketupa::Loader::new().keep(ketupa::Keep::Logic).load(ontology)?.into_ontology();
    let is_rule = |axiom: &ketupa::Axiom| matches!(axiom, ketupa::Axiom::Rule(_));
    let axioms: Vec<_> =
        ontology.axioms().filter(|entry| !is_rule(entry.1)).map(|entry| entry.0).collect();
    let mut text = Vec::new();
    ketupa_owl::write_without_imports(&mut text, &ontology, &axioms, ketupa::Format::Functional)?;
    Ok(fs::write(into, text)?)
}

impl Suite {
    /// Runs the benchmark.
    pub fn run(self, setting: &Setting) -> Result {
        let Self::Dl(options) = self else { return time_justifications(setting) };
        let Some(folder) = setting.corpus("dl") else {
            println!("bench dl needs the folder dl of the corpus; see --dir");
            return Ok(());
        };
        let (scratch, timeout) = (tempfile::tempdir()?, Duration::from_secs(options.timeout));
        let (input, output) = (scratch.path().join("in.ofn"), scratch.path().join("out.txt"));
        let others = [
            (peers::find("Konclude").map(Peer::Konclude), options.runs),
            (peers::find("HermiT.jar").map(Peer::Hermit), 1),
        ];
        let mut report = Report::new([
            "ontology",
            "Ketupa s",
            "Ketupa MiB",
            "Konclude s",
            "Konclude MiB",
            "HermiT s",
            "HermiT MiB",
            "times Konclude's speed",
        ]);
        let mut ratios = Vec::new();
        for (ontology, _) in references(&folder)? {
            let name = ontology.file_name().unwrap_or_default().to_string_lossy().into_owned();
            eprintln!("{name}");
            plain_copy(&ontology, &input)?;
            let mut runs = vec![fastest(
                setting.ketupa()?.arg("classify").arg(&input).arg("-o").arg(&output),
                options.runs,
                timeout,
            )?];
            for (peer, count) in &others {
                let measure =
                    |peer: &Peer| fastest(&mut peer.command(&input, &output), *count, timeout);
                runs.push(peer.as_ref().map(measure).transpose()?.flatten());
            }
            let ratio = runs[0]
                .as_ref()
                .zip(runs[1].as_ref())
                .map(|(ours, theirs)| theirs.seconds / ours.seconds);
            ratios.extend(ratio);
            let mut row = vec![json!(name.split('.').next())];
            for run in &runs {
                row.extend([
                    json!(run.as_ref().map(|run| run.seconds)),
                    json!(run.as_ref().map(|run| run.peak_mib)),
                ]);
            }
            row.push(json!(ratio));
            report.row(row);
        }
        if !ratios.is_empty() {
            let mean =
                (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
            report.row(
                [
                    vec![json!(format!("geometric mean of {}", ratios.len()))],
                    vec![json!(null); 6],
                    vec![json!(mean)],
                ]
                .concat(),
            );
        }
        report.publish(setting, "dl")
    }
}

/// The published files that have axioms beyond EL, and no reference for all of them together.
fn published(setting: &Setting) -> Vec<PathBuf> {
    let both = |folder: PathBuf| ["uberon.obo.gz", "cl-blood.owl.gz"].map(|name| folder.join(name));
    setting.corpus("el").into_iter().flat_map(both).collect()
}

/// The ontologies whose reference has an unsatisfiable class.
fn incoherent(setting: &Setting) -> Result<Vec<PathBuf>> {
    let mut found = Vec::new();
    for folder in ["dl", "dl/dl98", "el"].into_iter().filter_map(|name| setting.corpus(name)) {
        for (ontology, reference) in references(&folder)? {
            if String::from_utf8(crate::read_unpacked(&reference)?)?.contains("owl#Nothing") {
                found.push(ontology);
            }
        }
    }
    Ok(found)
}

fn time_justifications(setting: &Setting) -> Result {
    let mut report = Report::new([
        "ontology",
        "unsatisfiable",
        "classifying s",
        "preparing s",
        "slowest class s",
    ]);
    for file in [incoherent(setting)?, published(setting)].concat() {
        let found = unsatisfiable::check(&file, true)?;
        report.row([
            json!(file.file_name().unwrap_or_default().to_string_lossy().trim_end_matches(".gz")),
            json!(found.classes),
            json!(found.classifying.as_secs_f64()),
            json!(found.preparing.as_secs_f64()),
            json!(found.slowest.as_secs_f64()),
        ]);
    }
    report.publish(setting, "unsatisfiable")
}

/// Checks the taxonomies of the expressive ontologies, and why their classes are unsatisfiable.
pub fn check_corpus(setting: &Setting) -> Result {
    let folder = setting.corpus("dl").ok_or("no such folder")?;
    let mut tally = Tally::default();
    for (ontology, reference) in [references(&folder)?, references(&folder.join("dl98"))?].concat()
    {
        // The references were made without SWRL rules.
        tally.record(
            &ontology,
            check_taxonomy(
                setting,
                &ontology,
                &["--ignore-unsupported", "--timeout", "60"],
                &reference,
            ),
        );
    }
    for (files, leave_out) in [(incoherent(setting)?, true), (published(setting), false)] {
        for file in files {
            tally.record(&file, unsatisfiable::check(&file, leave_out).map(drop));
        }
    }
    tally.finish("dl")
}

/// Checks the W3C conformance tests, at 10 seconds each.
pub fn check_conformance(setting: &Setting) -> Result {
    let folder = setting.corpus("w3c").ok_or("no such folder")?;
    let mut tally = Tally::default();
    for line in fs::read_to_string(folder.join("manifest.tsv"))?.lines().skip(1) {
        let [_, kind, premise, conclusion, ..] = line.split('\t').collect::<Vec<_>>()[..] else {
            return Err(format!("the manifest has the short line {line:?}").into());
        };
        let (premise, conclusion) = (folder.join(premise), folder.join(conclusion));
        let entails = |flag: &str, what: &dyn AsRef<std::ffi::OsStr>, expected: bool| {
            run(
                setting,
                &[&"entails", &premise, &"--timeout", &"10", &flag, what],
                i32::from(!expected),
            )
            .map(drop)
        };
        let outcome = entails("--", &"SubClassOf(owl:Thing owl:Nothing)", kind == "inconsistent")
            .and_then(|()| match kind {
                "entails" | "not-entails" => {
                    entails("--conclusion", &conclusion, kind == "entails")
                }
                _ => Ok(()),
            });
        tally.record(&premise, outcome);
    }
    tally.finish("w3c")
}
