//! `bench lwb`: the hardest index that each prover solves in each family.

use std::collections::BTreeMap;
use std::fs;

use clap::ValueEnum;
use serde_json::{Value, json};

use super::families::Family;
use super::formula::Formulas;
use super::provers::{Choice, Problem, Prover, Times, summarise};
use super::{ablation, corpus};
use crate::report::Report;
use crate::{Result, Setting};

/// Table 2 of Sebastiani and Vescovi, at 1,000 s a formula on a machine of 2009, by family.
const PAPER: [(&str, [u64; 18]); 3] = [
    ("Km2SAT (paper)", [17, 18, 8, 14, 21, 21, 21, 21, 21, 21, 14, 16, 21, 10, 21, 21, 6, 11]),
    ("RACER (paper)", [15, 21, 21, 21, 21, 21, 21, 21, 21, 21, 21, 21, 21, 9, 21, 21, 21, 21]),
    ("*SAT (paper)", [14, 21, 21, 21, 21, 21, 21, 21, 21, 21, 21, 21, 13, 9, 21, 21, 21, 21]),
];
const CLASSIC_INDICES: u64 = 21;
const EXTENDED_INDICES: u64 = 56;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Logic {
    K,
    Kt,
    S4,
}

/// The options of `bench lwb`.
#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    pub(super) provers: Choice,
    /// The logic. The formulas of KT and S4 come from the corpus
    #[arg(long, value_enum, default_value = "k")]
    logic: Logic,
    /// Run only these families, such as `k_ph_p`, or `ph` for both of a kind
    #[arg(long, value_delimiter = ',')]
    family: Vec<String>,
    /// The first index
    #[arg(long, default_value_t = 1, value_parser = clap::value_parser!(u64).range(1..=1_000_000))]
    min_index: u64,
    /// The last index [default: 21]
    #[arg(long, value_parser = clap::value_parser!(u64).range(1..=1_000_000))]
    max_index: Option<u64>,
    /// Use 56 evenly spaced indices, up to each family's largest in the extended suite
    #[arg(long, conflicts_with = "logic")]
    extended: bool,
    /// Try the last index and then bisect, in place of going up until one fails
    #[arg(long)]
    bisect: bool,
    /// Compare the eager engine's options, as Table 1 of the paper does
    #[arg(long, conflicts_with_all = ["engine", "logic"])]
    ablation: bool,
}

/// The formulas of one family.
pub(super) struct Series {
    pub(super) name: String,
    source: Source,
    indices: Vec<u64>,
    bisects: bool,
}

enum Source {
    Generated(Family),
    /// A logic, and the text of a suite.
    File(&'static str, String),
}

impl Series {
    /// The greatest index at which `attempt` succeeds, if it succeeds at every smaller one too.
    pub(super) fn hardest(
        &self,
        mut attempt: impl FnMut(u64, &mut Problem) -> Result<bool>,
    ) -> Result<Option<u64>> {
        let (mut solved, mut unsolved) = (0, self.indices.len());
        while solved < unsolved {
            let at = match (self.bisects, unsolved == self.indices.len()) {
                (false, _) => solved,
                (true, true) => unsolved - 1,
                (true, false) => solved.midpoint(unsolved),
            };
            let index = self.indices[at];
            let text = |syntax| match &self.source {
                Source::Generated(family) => {
                    (!family.formula(&Formulas::default(), index)).text(syntax)
                }
                Source::File(_, suite) => {
                    let formula = corpus::suite_formula(suite, index).unwrap_or_default();
                    format!("~({})", corpus::respell(formula, syntax))
                }
            };
            let expected = Some(self.name.ends_with("_n"));
            let mut problem = Problem::new(format!("{} {index}", self.name), &text, expected);
            if let Source::File(logic, _) = self.source {
                problem.logic = logic;
            }
            let succeeded = attempt(index, &mut problem)?;
            eprint!(" {index}{}", if succeeded { "" } else { "✗" });
            if succeeded { solved = at + 1 } else { unsolved = at }
        }
        eprintln!();
        Ok(solved.checked_sub(1).map(|at| self.indices[at]))
    }
}

impl Args {
    fn series(&self, setting: &Setting) -> Result<Vec<Series>> {
        let mut sources = BTreeMap::new();
        if self.logic == Logic::K {
            sources.extend(Family::all().map(|family| (family.name(), Source::Generated(family))));
        } else {
            let logic = if self.logic == Logic::Kt { "kt" } else { "s4" };
            for file in fs::read_dir(corpus::folder(setting)?.join("lwb").join(logic))? {
                let path = file?.path();
                let name = path.file_prefix().unwrap_or_default().to_string_lossy().into_owned();
                sources.insert(name, Source::File(logic, corpus::read(&path)?));
            }
        }
        let matches =
            |name: &str, wanted: &str| format!("_{name}_").contains(&format!("_{wanted}_"));
        if let Some(unknown) =
            self.family.iter().find(|w| !sources.keys().any(|name| matches(name, w)))
        {
            let known: Vec<_> = sources.keys().map(String::as_str).collect();
            return Err(
                format!("no family is named {unknown}; there are {}", known.join(", ")).into()
            );
        }
        sources.retain(|name, _| {
            self.family.is_empty() || self.family.iter().any(|w| matches(name, w))
        });
        let series = sources.into_iter().map(|(name, source)| {
            let mut indices: Vec<u64> = match &source {
                Source::Generated(family) if self.extended => (1..=EXTENDED_INDICES)
                    .map(|step| family.extended * step / EXTENDED_INDICES)
                    .collect(),
                Source::Generated(_) => (1..=self.max_index.unwrap_or(CLASSIC_INDICES)).collect(),
                Source::File(..) => (1..=CLASSIC_INDICES).collect(),
            };
            indices.retain(|index| {
                (self.min_index..=self.max_index.unwrap_or(u64::MAX)).contains(index)
            });
            Series { name, source, indices, bisects: self.bisect }
        });
        Ok(series.collect())
    }
}

pub(super) fn run(args: &Args, setting: &Setting) -> Result {
    let all_series = args.series(setting)?;
    if args.ablation {
        return ablation::run(&args.provers, &all_series, setting);
    }
    let provers = args.provers.provers();
    let paper = if args.logic == Logic::K && !args.extended { &PAPER[..] } else { &[] };
    let columns = provers.iter().map(Prover::name).chain(paper.iter().map(|column| column.0));
    let mut report = Report::new(["family"].into_iter().chain(columns));
    let mut times: Times = vec![BTreeMap::new(); provers.len()];
    let mut sums = vec![0; provers.len() + paper.len()];
    for series in &all_series {
        let mut hardest = Vec::new();
        for (prover, times) in provers.iter().zip(&mut times) {
            eprint!("{} {}:", series.name, prover.name());
            hardest.push(series.hardest(|index, problem| {
                let solved = prover.decide(problem, setting)?;
                times.extend(
                    solved.map(|solved| (format!("{} {index}", series.name), solved.seconds)),
                );
                Ok(solved.is_some())
            })?);
        }
        let row = Family::all().position(|family| family.name() == series.name);
        hardest.extend(paper.iter().map(|column| row.map(|row| column.1[row])));
        sums.iter_mut().zip(&hardest).for_each(|(sum, index)| *sum += index.unwrap_or(0));
        report.row(labelled(&series.name, hardest));
    }
    if !args.extended {
        report.row(labelled("sum", sums));
    }
    let name = match args.logic {
        Logic::K if args.extended => "lwb-extended",
        Logic::K => "lwb",
        Logic::Kt => "lwb-kt",
        Logic::S4 => "lwb-s4",
    };
    report.publish(setting, name)?;
    let by_prover: BTreeMap<_, _> = provers.iter().map(Prover::name).zip(&times).collect();
    fs::write(
        setting.report_path(format!("{name}-seconds.json"))?,
        format!("{:#}\n", json!(by_prover)),
    )?;
    summarise(&provers, &times, setting, name)
}

/// A row of a report.
pub(super) fn labelled(
    label: &str,
    cells: impl IntoIterator<Item = impl Into<Value>>,
) -> Vec<Value> {
    [json!(label)].into_iter().chain(cells.into_iter().map(Into::into)).collect()
}
