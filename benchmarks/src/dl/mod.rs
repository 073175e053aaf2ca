//! Expressive ontologies, and the W3C conformance tests.

mod classify;
mod unsatisfiable;

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::json;

use crate::el::{Tally, check_taxonomy, files, run};
use crate::report::Report;
use crate::{Result, Setting};

/// The benchmarks of this module.
#[derive(Debug, clap::Subcommand)]
pub enum Suite {
    /// Classify expressive ontologies, beside Konclude and HermiT
    Dl(classify::Options),
    /// Classify ontologies that have unsatisfiable classes, and find a justification for each
    Unsatisfiable,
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

impl Suite {
    /// Runs the benchmark.
    pub fn run(self, setting: &Setting) -> Result {
        match self {
            Self::Dl(options) => classify::run(&options, setting),
            Self::Unsatisfiable => time_justifications(setting),
        }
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
