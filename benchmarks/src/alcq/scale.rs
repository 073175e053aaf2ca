//! `bench alcq-scale`: whether time depends on the size of the numbers.

use std::time::Duration;

use super::Family;
use super::contender::{Contender, Kind};
use crate::report::Report;
use crate::{Result, Setting};

const FACTOR: u64 = 1_000_000_000;
const TIMEOUT: Duration = Duration::from_secs(5);

/// What to run.
#[derive(Debug, clap::Args)]
pub struct Options {
    /// Run only these reasoners
    #[arg(long, value_enum, value_delimiter = ',', default_value = "tableau,smt")]
    reasoners: Vec<Kind>,
    /// Take the best of so many runs
    #[arg(long, default_value_t = 3)]
    runs: usize,
}

/// The largest problem that the paper reports its SMT engine to solve, or else that it poses.
fn index(family: Family, kind: Kind) -> u64 {
    match (family, kind) {
        (Family::Backtracking, Kind::Smt) => 11,
        (Family::VarRestrNum, Kind::Smt) => 31,
        (Family::NestedRestrSat | Family::NestedRestrUnsat, Kind::Smt) => 5,
        // At its last index, this family has no at-most restriction left.
        (Family::RestrRatio, _) => 7,
        // The last unsatisfiable one.
        (Family::SatUnsat, _) => 10,
        _ => family.indices().last().copied().unwrap_or(1),
    }
}

pub(super) fn run(options: &Options, setting: &Setting) -> Result {
    let mut report = Report::new(["reasoner", "family", "index", "n", "s", "s at 10^9 n", "ratio"]);
    for &kind in &options.reasoners {
        let Some(contender) = Contender::find(kind) else { continue };
        let time = |family: Family, index, n| -> Result<Option<f64>> {
            let (problem, title) =
                (family.problem(index, n), format!("{}({n}) at {index}", family.name()));
            let mut best = f64::INFINITY;
            for _ in 0..options.runs.max(1) {
                let Some(run) = contender.run(&problem, &title, TIMEOUT, setting)? else {
                    return Ok(None);
                };
                best = best.min(run.seconds);
            }
            Ok(Some(best))
        };
        for &family in Family::all() {
            let (index, n) = (index(family, kind), family.scales()[family.scales().len() - 1]);
            let (small, large) = (time(family, index, n)?, time(family, index, n * FACTOR)?);
            let ratio = small.zip(large).map(|(small, large)| large / small);
            let (name, family) = (contender.name().into(), family.name().into());
            report.row([
                name,
                family,
                index.into(),
                n.into(),
                small.into(),
                large.into(),
                ratio.into(),
            ]);
        }
        for family in [Family::IncreasingExpSat, Family::IncreasingExpUnsat] {
            let (seconds, none) = (time(family, 17, 1)?.into(), serde_json::Value::Null);
            let (name, family) = (contender.name().into(), family.name().into());
            report.row([name, family, 17.into(), 1.into(), seconds, none.clone(), none]);
        }
    }
    report.publish(setting, "alcq-scale")
}
