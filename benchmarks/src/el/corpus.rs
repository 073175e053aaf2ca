//! Checks the reference answers of the EL corpus.

use std::collections::BTreeSet;
use std::ffi::OsStr;
use std::fs::{self, File};
use std::io::BufReader;
use std::path::{Path, PathBuf};
use std::time::Duration;

use ketupa::{Axiom, Budget, GroupId, Loader, Profile, Reasoner};

use super::references::{self, EXPLAINED};
use crate::process::{Measured, measure};
use crate::{Result, Setting, read_unpacked};

/// The published files whose EL part has the taxonomy of the matching `.ofn` file.
const PUBLISHED: [&str; 11] = [
    "galen-el.nt",
    "galen-small.owx",
    "go-2019.obo",
    "chebi.obo",
    "uberon.obo",
    "ordo.owl",
    "hp.obo",
    "cl-blood.owl",
    "pato.owl",
    "interneuron.ttl",
    "uvula-unsat.original.ofn",
];

/// Counts checks, and prints each one that fails.
#[derive(Debug, Default)]
pub(crate) struct Tally {
    passed: usize,
    failed: usize,
}

impl Tally {
    pub(crate) fn record(&mut self, what: &Path, outcome: Result) {
        match outcome {
            Ok(()) => self.passed += 1,
            Err(error) => {
                self.failed += 1;
                println!("FAILED {}: {error}", what.display());
            }
        }
    }

    pub(crate) fn finish(self, folder: &str) -> Result {
        println!("{folder}: {} checks passed", self.passed);
        if self.failed == 0 { Ok(()) } else { Err(format!("{} checks failed", self.failed).into()) }
    }
}

/// Runs `ketupa`, which has to end with the given status.
pub(crate) fn run(
    setting: &Setting,
    arguments: &[&dyn AsRef<OsStr>],
    status: i32,
) -> Result<Measured> {
    let run = measure(setting.ketupa()?.args(arguments), Duration::from_secs(300), 8192.0)?;
    if run.status != Some(status) {
        return Err(
            format!("status {:?}, not {status}: {}", run.status, run.stderr.trim_end()).into()
        );
    }
    Ok(run)
}

/// Classifies a file, and compares the result byte for byte with a reference.
pub(crate) fn check_taxonomy(
    setting: &Setting,
    file: &Path,
    flags: &[&str],
    reference: &Path,
) -> Result {
    let mut arguments: Vec<&dyn AsRef<OsStr>> = vec![&"classify", &file];
    arguments.extend(flags.iter().map(|flag| flag as &dyn AsRef<OsStr>));
    let (found, expected) =
        (run(setting, &arguments, 0)?.stdout, String::from_utf8(read_unpacked(reference)?)?);
    if found == expected {
        return Ok(());
    }
    let difference =
        found.lines().chain([""]).zip(expected.lines().chain([""])).find(|pair| pair.0 != pair.1);
    Err(format!("the first line that differs, and the reference's: {difference:?}").into())
}

/// The files of a folder that have an extension, sorted.
pub(crate) fn files(folder: &Path, extension: &str) -> Result<Vec<PathBuf>> {
    let mut paths: Vec<PathBuf> =
        fs::read_dir(folder)?.flatten().map(|entry| entry.path()).collect();
    paths.retain(|path| path.extension().is_some_and(|own| own == extension));
    paths.sort();
    Ok(paths)
}

/// Checks taxonomies, justifications and ELK's own cases.
pub fn check_corpus(setting: &Setting) -> Result {
    let folder = setting.corpus("el").ok_or("no such folder")?;
    let mut tally = Tally::default();
    for published in PUBLISHED {
        let name = published.split('.').next().unwrap_or_default();
        let reference = folder.join(format!("{name}.taxonomy.tsv.gz"));
        for (file, flags) in
            [(format!("{name}.ofn"), &[][..]), (published.to_owned(), &["--profile", "el"])]
        {
            let file = folder.join(file + ".gz");
            tally.record(&file, check_taxonomy(setting, &file, flags, &reference));
        }
    }
    for name in EXPLAINED {
        let queries = folder.join(format!("{name}.justifications.tsv"));
        for method in ["auto", "resolution"] {
            tally.record(&queries, check_justifications(setting, &folder, name, method));
        }
    }
    for name in ["galen-small", "uvula-unsat"] {
        tally.record(Path::new(name), check_justifications(setting, &folder, name, "all-smt"));
    }
    for file in files(&folder.join("elk-tests/classification"), "owl")? {
        let reference = file.with_extension("taxonomy.tsv");
        tally.record(&file, check_taxonomy(setting, &file, &[], &reference));
    }
    for conclusion in files(&folder.join("elk-tests/query/entailment"), "entailed")? {
        let premise = conclusion.with_extension("owl");
        tally.record(
            &conclusion,
            run(setting, &[&"entails", &premise, &"--conclusion", &conclusion], 0).map(drop),
        );
    }
    for file in files(&folder.join("elk-tests/realization"), "owl")? {
        tally.record(&file, check_realization(&file));
    }
    tally.finish("el")
}

fn check_justifications(setting: &Setting, folder: &Path, name: &str, method: &str) -> Result {
    let (file, queries) =
        (folder.join(format!("{name}.ofn.gz")), folder.join(format!("{name}.justifications.tsv")));
    let output = tempfile::NamedTempFile::new()?.into_temp_path();
    let flags = ["--all", "--json", "--method", method, "-o"];
    let mut arguments: Vec<&dyn AsRef<OsStr>> = vec![&"explain", &file, &"--queries", &queries];
    arguments.extend(flags.iter().map(|flag| flag as &dyn AsRef<OsStr>));
    arguments.push(&output);
    run(setting, &arguments, 0)?;
    let found = references::found(BufReader::new(File::open(&output)?))?;
    let expected = references::expected(folder, name)?;
    match expected.iter().find(|(query, sets)| found.get(*query) != Some(sets)) {
        Some((query, _)) => Err(format!("{method} gives other justifications for {query}").into()),
        None => Ok(()),
    }
}

/// The reference states each individual's direct classes, and nothing for an inconsistent ontology.
fn check_realization(file: &Path) -> Result {
    let load = |path: &Path| {
        Loader::new().load(path).map(|loaded| Reasoner::new(loaded.into_ontology(), Profile::Dl))
    };
    let (mut reasoner, reference) = (load(file)?, load(&file.with_extension("instancetaxonomy"))?);
    let realization = reasoner.realize(&Budget::unlimited())?;
    let taxonomy = realization.taxonomy();
    let mut expected = BTreeSet::new();
    for axiom in reasoner.translate(reference.ontology())? {
        if let Axiom::ClassAssertion(class, individual) = axiom {
            let name = reasoner.ontology().dag().class_name(class);
            expected.insert((individual.name(), name.and_then(|name| taxonomy.group(name))));
        }
    }
    let pairs = realization
        .individuals()
        .flat_map(|(name, groups)| groups.iter().map(move |&group| (name, Some(group))));
    let is_proper = |pair: &(_, Option<GroupId>)| {
        pair.1 != Some(GroupId::TOP) && pair.1 != Some(GroupId::BOTTOM)
    };
    if taxonomy.is_consistent() != reference.is_consistent(&Budget::unlimited())?
        || pairs.filter(is_proper).collect::<BTreeSet<_>>()
            != expected.into_iter().filter(is_proper).collect()
    {
        return Err("the direct classes differ from the reference's".into());
    }
    Ok(())
}
