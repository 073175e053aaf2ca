//! `ketupa explain` and `ketupa repair`.

mod answer;
mod dot;
mod html;
mod json;
mod layout;
mod markdown;
mod plain;
mod sentence;
mod sequence;
mod steps;
mod tally;

use std::io::Write;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::ValueEnum;
use hashbrown::HashMap;
use ketupa::{Axiom, ConceptId, Keep, Method, Query, Reasoner, Undecided, Unsatisfiable};

use self::answer::{Job, Sought};
use self::layout::{Layout, RepairLayout};
use crate::failure::{Failure, Status, note};
use crate::input::{self, Input};
use crate::run::Run;
use crate::{lists, options, text};

#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  ketupa explain go.obo \"'apoptotic process' SubClassOf 'cell death'\" --all
  ketupa explain examples/owls.ofn 'FishOwl SubClassOf Piscivore' --proof --verify
  ketupa explain uberon.obo --unsatisfiable --max 10 -o report.html")]
#[command(
    override_usage = "ketupa explain [OPTIONS] <FILE> <AXIOM|--unsatisfiable|--inconsistent|--queries <FILE>>"
)]
pub struct ExplainArgs {
    #[command(flatten)]
    common: Common,
    /// How to enumerate
    #[arg(long, value_enum, default_value = "auto")]
    method: MethodName,
    /// Show the steps from each justification to the axiom
    #[arg(long)]
    proof: bool,
    /// How to print [default: by the extension of --output, or else text]
    #[arg(long, value_enum)]
    format: Option<Layout>,
}

#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  ketupa repair pizza.owl 'IceCream SubClassOf Nothing' --all")]
#[command(
    override_usage = "ketupa repair [OPTIONS] <FILE> <AXIOM|--unsatisfiable|--inconsistent|--queries <FILE>>"
)]
pub struct RepairArgs {
    #[command(flatten)]
    common: Common,
    /// How to print [default: by the extension of --output, or else text]
    #[arg(long, value_enum)]
    format: Option<RepairLayout>,
}

#[derive(Debug, clap::Args)]
#[command(group = clap::ArgGroup::new("question").required(true))]
struct Common {
    #[command(flatten)]
    input: Input,
    /// The axiom, in Manchester or functional syntax
    #[arg(group = "question")]
    axiom: Option<String>,
    /// In place of AXIOM, each unsatisfiable class, root causes first
    #[arg(long, group = "question")]
    unsatisfiable: bool,
    /// In place of AXIOM, the inconsistency of the ontology
    #[arg(long, group = "question")]
    inconsistent: bool,
    /// In place of AXIOM, a file with an axiom, or two tab-separated classes, on each line
    #[arg(long, value_name = "FILE", group = "question")]
    queries: Option<PathBuf>,
    /// Print up to N sets for each query [default: 1]
    #[arg(long, value_name = "N", value_parser = options::count)]
    max: Option<NonZeroUsize>,
    /// Print every set
    #[arg(long, conflicts_with = "max")]
    all: bool,
    /// An ontology, or a list of axioms, that is never blamed; may be repeated
    #[arg(long, value_name = "FILE")]
    trust: Vec<PathBuf>,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum MethodName {
    /// The fastest that applies
    Auto,
    /// A SAT solver proposes sets of axioms
    AllSmt,
    /// Resolution over the inferences, smallest first
    Resolution,
}

pub fn explain(args: &ExplainArgs, run: &mut Run) -> Result<Status, Failure> {
    let method = match args.method {
        MethodName::Auto => Method::Auto,
        MethodName::AllSmt => Method::AllSmt,
        MethodName::Resolution => Method::Resolution,
    };
    let layout = Layout::choose(args.format, &run.options)?;
    answer_all(&args.common, Sought::Justifications(method), layout, args.proof, run)
}

pub fn repair(args: &RepairArgs, run: &mut Run) -> Result<Status, Failure> {
    let layout = Layout::choose(args.format.map(Layout::from), &run.options)?;
    if matches!(layout, Layout::Html | Layout::Dot) {
        return Err(Failure::input(
            "repair writes text, Markdown or JSON; the HTML page of explain has the smallest repairs",
        ));
    }
    answer_all(&args.common, Sought::Repairs, layout, false, run)
}

/// The budget for the work that the queries share: the time of all of them, but enough that a
/// short limit still lets each query give its own answer.
fn preparation(run: &Run, queries: usize) -> ketupa::Budget {
    const LEAST: std::time::Duration = std::time::Duration::from_secs(5);
    let (budget, queries) = (run.shared_budget(), u32::try_from(queries).unwrap_or(u32::MAX));
    match run.options.timeout {
        Some(timeout) => budget.with_timeout(timeout.saturating_mul(queries).max(LEAST)),
        None => budget,
    }
}

fn answer_all(
    args: &Common,
    sought: Sought,
    layout: Layout,
    shows_proofs: bool,
    run: &mut Run,
) -> Result<Status, Failure> {
    let mut reasoner = args.input.reasoner(Keep::Labels)?;
    for path in &args.trust {
        lists::trust(&mut reasoner, &args.input.reading, path)?;
    }
    let (queries, causes) = queries(args, &mut reasoner, run)?;
    let undecided = |why: Undecided| Failure::undecided(text::reason(reasoner.ontology(), &why));
    let explainers =
        reasoner.explainers(&queries, &preparation(run, queries.len())).map_err(undecided)?;
    let job = Job {
        reasoner: &reasoner,
        queries: &queries,
        causes: causes.as_deref(),
        sought,
        layout,
        limit: if args.all { usize::MAX } else { args.max.map_or(1, NonZeroUsize::get) },
        shows_proofs,
        verifies: run.options.verify && sought != Sought::Repairs,
        has_colour: layout::has_colour(&run.options),
        totals: &Default::default(),
    };
    if sought == Sought::Repairs {
        run.note_unverified("a repair");
    }
    layout.open(&job, &mut run.out)?;
    let (process, timeout) = (run.shared_budget(), run.options.timeout);
    let statuses = sequence::in_order(explainers.len(), &mut run.out, &process, |at, out| {
        let budget =
            timeout.map_or_else(|| process.child(), |timeout| process.with_timeout(timeout));
        job.answer(at, &explainers[at], &budget, out)
    })?;
    layout.close(&job, &mut run.out)?;
    run.out.flush()?;
    if job.verifies {
        job.totals.report_checks();
    }
    Ok(statuses.into_iter().max().unwrap_or(Status::Answered))
}

/// For each query about an unsatisfiable class, the position of its root cause, which may be its own.
type Causes = Vec<usize>;

fn queries(
    args: &Common,
    reasoner: &mut Reasoner,
    run: &Run,
) -> Result<(Vec<Query>, Option<Causes>), Failure> {
    let axioms = match (&args.axiom, &args.queries) {
        (Some(text), _) => vec![input::axiom(reasoner, text)?],
        (_, Some(path)) => lists::axioms(reasoner, path)?,
        _ if args.inconsistent => vec![Axiom::SubClassOf(ConceptId::TOP, ConceptId::BOTTOM)],
        _ => {
            let found = unsatisfiable(reasoner, run)?;
            let positions: HashMap<_, _> = found.iter().map(|it| it.class()).zip(0..).collect();
            let causes = found.iter().map(|it| positions[&it.cause().unwrap_or(it.class())]);
            let queries = found.iter().map(|it| Query::subclass(it.class(), ConceptId::BOTTOM));
            return Ok((queries.collect(), Some(causes.collect())));
        }
    };
    let queries: Result<_, _> = axioms.into_iter().map(|axiom| reasoner.query(axiom)).collect();
    Ok((queries?, None))
}

fn unsatisfiable(reasoner: &Reasoner, run: &Run) -> Result<Vec<Unsatisfiable>, Failure> {
    let undecided = |why: Undecided| Failure::undecided(text::reason(reasoner.ontology(), &why));
    let found = reasoner.unsatisfiable_classes(&run.budget()).map_err(undecided)?;
    let roots = found.iter().filter(|class| class.cause().is_none()).count();
    match &found[..] {
        [] => note("no class is unsatisfiable"),
        [only] if only.class() == ConceptId::TOP => note("the ontology is inconsistent"),
        _ => note(format_args!(
            "{}; the {} first",
            text::counted(found.len(), "unsatisfiable class"),
            if roots == 1 {
                "root cause comes".to_owned()
            } else {
                format!("{roots} root causes come")
            },
        )),
    }
    Ok(found)
}
