//! `bench alcq`: how far each reasoner gets in each family.

use std::time::Duration;

use serde_json::Value;

use super::Family;
use super::contender::{Contender, Kind};
use crate::plot::{Plot, Scale};
use crate::process::Measured;
use crate::report::Report;
use crate::{Result, Setting};

/// The indices that stand for a long family, besides its last.
const SAMPLE: [u64; 9] = [1, 2, 3, 5, 8, 11, 20, 31, 50];

/// What to run.
#[derive(Debug, clap::Args)]
pub struct Options {
    /// Run only these families
    #[arg(value_enum)]
    families: Vec<Family>,
    /// Run only these reasoners
    #[arg(long, value_enum, value_delimiter = ',', default_value = "tableau,smt,konclude,hermit")]
    reasoners: Vec<Kind>,
    /// Run every index of the paper, not a sample
    #[arg(long)]
    every_index: bool,
    /// End a series at the first problem that takes longer than this
    #[arg(long, value_name = "SECONDS", default_value_t = 5)]
    timeout: u64,
}

pub(super) fn run(options: &Options, setting: &Setting) -> Result {
    let contenders: Vec<_> =
        options.reasoners.iter().copied().filter_map(Contender::find).collect();
    let headings = contenders.iter().flat_map(|contender| {
        ["index", "s", "MiB"].map(|column| format!("{} {column}", contender.name()))
    });
    let mut report =
        Report::new(["family", "n", "last index"].map(String::from).into_iter().chain(headings));
    let families = if options.families.is_empty() { Family::all() } else { &options.families };
    for &family in families {
        let mut indices = family.indices();
        let last = indices[indices.len() - 1];
        if !options.every_index && indices.len() > 15 {
            indices.retain(|index| SAMPLE.contains(index) || *index == last);
        }
        for &n in family.scales() {
            let title = format!("{}({n})", family.name());
            let mut plot = Plot::new(&title, ("index", Scale::Linear), ("seconds", Scale::Log));
            let mut row: Vec<Value> = vec![family.name().into(), n.into(), last.into()];
            for contender in &contenders {
                let mut runs = Vec::new();
                for &index in &indices {
                    let (problem, title) =
                        (family.problem(index, n), format!("{title} at {index}"));
                    let timeout = Duration::from_secs(options.timeout);
                    let Some(run) = contender.run(&problem, &title, timeout, setting)? else {
                        break;
                    };
                    runs.push((index, run));
                }
                plot.series(contender.name(), runs.iter().map(|run| (run.0 as f64, run.1.seconds)));
                let worst =
                    |of: fn(&Measured) -> f64| runs.iter().map(|run| of(&run.1)).reduce(f64::max);
                row.push(runs.last().map(|run| run.0).into());
                row.extend([worst(|run| run.seconds).into(), worst(|run| run.peak_mib).into()]);
            }
            plot.publish(setting, &format!("alcq-{}-{n}", family.name()))?;
            report.row(row);
        }
    }
    println!(
        "For each reasoner: the last index before its first failure, and the worst time and memory up to there."
    );
    report.publish(setting, "alcq")
}
