//! The reference justifications of the corpus, and Ketupa's answers in the same form.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::{fs, io};

use serde_json::Value;

use crate::{Result, read_unpacked};

/// The ontologies that have reference justifications.
pub(super) const EXPLAINED: [&str; 5] =
    ["galen-el", "galen-small", "go-2019", "uberon", "uvula-unsat"];

/// For each query in functional syntax, its justifications as sets of line numbers.
pub(super) type Sets = BTreeMap<String, BTreeSet<BTreeSet<u64>>>;

pub(super) fn expected(folder: &Path, name: &str) -> Result<Sets> {
    let text = String::from_utf8(read_unpacked(
        &folder.join(format!("{name}.justification-sets.tsv.gz")),
    )?)?;
    let mut all = Sets::new();
    for line in text.lines().filter(|line| !line.starts_with('#')) {
        let [sub, sup, sets] = line.split('\t').collect::<Vec<_>>()[..] else {
            return Err(format!("{name}: a reference line has not three columns").into());
        };
        let numbers = |set: &str| set.split(',').map(str::parse).collect();
        let sets = sets.split(';').map(numbers).collect::<std::result::Result<_, _>>()?;
        all.insert(format!("SubClassOf(<{sub}> <{sup}>)"), sets);
    }
    Ok(all)
}

/// Reads the output of `explain --all --json`. A repeated set or an incomplete query is an error.
pub(super) fn found(output: impl io::BufRead) -> Result<Sets> {
    let mut all = Sets::new();
    for line in output.lines() {
        let line: Value = serde_json::from_str(&line?)?;
        let query = line["query"].as_str().unwrap_or_default();
        let fine = match line["justification"].as_array() {
            Some(axioms) => {
                let lines = axioms.iter().filter_map(|axiom| axiom["line"].as_u64());
                all.entry(query.to_owned()).or_default().insert(lines.collect())
            }
            None => line["complete"] == true,
        };
        if !fine {
            return Err(format!("{query} has a repeated justification or is incomplete").into());
        }
    }
    Ok(all)
}

/// Unpacks `NAME.ofn.gz` of the corpus into another folder, for peers that cannot read gzip.
pub(super) fn unpack(folder: &Path, name: &str, into: &Path) -> Result<PathBuf> {
    let path = into.join(format!("{name}.ofn"));
    fs::write(&path, read_unpacked(&folder.join(format!("{name}.ofn.gz")))?)?;
    Ok(path)
}
