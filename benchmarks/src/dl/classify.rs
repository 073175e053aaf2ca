//! `bench dl`: whole processes that classify an expressive ontology.

use std::fs;
use std::path::Path;
use std::time::Duration;

use serde_json::json;

use super::references;
use crate::el::{Peer, fastest};
use crate::plot::{Plot, Scale};
use crate::report::Report;
use crate::{Result, Setting, peers};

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

pub(super) fn run(options: &Options, setting: &Setting) -> Result {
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
    let (mut ratios, mut times) = (Vec::new(), [const { Vec::new() }; 3]);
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
            let measure = |peer: &Peer| peer.classify(&input, *count, timeout);
            runs.push(peer.as_ref().map(measure).transpose()?.flatten());
        }
        let ratio = runs[0]
            .as_ref()
            .zip(runs[1].as_ref())
            .map(|(ours, theirs)| theirs.seconds / ours.seconds);
        ratios.extend(ratio);
        let mut row = vec![json!(name.split('.').next())];
        for (run, times) in runs.iter().zip(&mut times) {
            times.extend(run.as_ref().map(|run| run.seconds));
            row.extend([
                json!(run.as_ref().map(|run| run.seconds)),
                json!(run.as_ref().map(|run| run.peak_mib)),
            ]);
        }
        row.push(json!(ratio));
        report.row(row);
    }
    if !ratios.is_empty() {
        let mean = (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
        report.row(
            [
                vec![json!(format!("geometric mean of {}", ratios.len()))],
                vec![json!(null); 6],
                vec![json!(mean)],
            ]
            .concat(),
        );
    }
    report.publish(setting, "dl")?;
    let (x, y) = (("ontologies classified", Scale::Linear), ("total seconds", Scale::Log));
    let mut plot = Plot::new("Classifying expressive ontologies", x, y);
    for (name, times) in ["Ketupa", "Konclude", "HermiT"].into_iter().zip(times) {
        plot.cactus(name, times);
    }
    plot.publish(setting, "dl")
}
