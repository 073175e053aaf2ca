//! `ketupa explain` and `ketupa repair`.

mod answer;
mod json;
mod plain;
mod sequence;

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::ValueEnum;
use ketupa::{ConceptId, Keep, Method, Query, Reasoner, Undecided};

use self::answer::{Job, Layout, Sought};
use crate::failure::{Failure, Status, note};
use crate::input::{self, Input};
use crate::run::Run;
use crate::{lists, text};

/// Print minimal sets of axioms that entail an axiom
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  ketupa explain go.obo \"'apoptotic process' SubClassOf 'cell death'\" --all
  ketupa explain uberon.obo --unsatisfiable")]
pub struct ExplainArgs {
    #[command(flatten)]
    common: Common,
    /// How to enumerate
    #[arg(long, value_enum, default_value = "auto")]
    method: MethodName,
    /// How to print
    #[arg(long, value_enum, default_value = "text")]
    format: Layout,
}

/// Print minimal sets of axioms whose removal ends an entailment, smallest first
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  ketupa repair pizza.owl 'IceCream SubClassOf Nothing' --all")]
pub struct RepairArgs {
    #[command(flatten)]
    common: Common,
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
    #[arg(long, value_name = "N")]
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
    answer_all(&args.common, Sought::Justifications(method), args.format, run)
}

pub fn repair(args: &RepairArgs, run: &mut Run) -> Result<Status, Failure> {
    answer_all(&args.common, Sought::Repairs, Layout::Text, run)
}

fn answer_all(
    args: &Common,
    sought: Sought,
    layout: Layout,
    run: &mut Run,
) -> Result<Status, Failure> {
    let mut reasoner = args.input.reasoner(Keep::Labels)?;
    for path in &args.trust {
        lists::trust(&mut reasoner, &args.input.reading, path)?;
    }
    let queries = queries(args, &mut reasoner, run)?;
    let undecided = |why: Undecided| Failure::undecided(text::reason(reasoner.ontology(), &why));
    let explainers = reasoner.explainers(&queries, &run.shared_budget()).map_err(undecided)?;
    let job = Job {
        ontology: reasoner.ontology(),
        sought,
        layout: if run.options.json { Layout::Json } else { layout },
        limit: if args.all { usize::MAX } else { args.max.map_or(1, NonZeroUsize::get) },
    };
    run.note_unverified("an explanation");
    let (process, timeout) = (run.shared_budget(), run.options.timeout);
    let statuses = sequence::in_order(&explainers, &mut run.out, &process, |explainer, out| {
        let budget =
            timeout.map_or_else(|| process.child(), |timeout| process.with_timeout(timeout));
        job.answer(explainer, &budget, out)
    })?;
    Ok(statuses.into_iter().max().unwrap_or(Status::Answered))
}

fn queries(args: &Common, reasoner: &mut Reasoner, run: &Run) -> Result<Vec<Query>, Failure> {
    let axioms = match (&args.axiom, &args.queries) {
        (Some(text), _) => vec![input::axiom(reasoner, text)?],
        (_, Some(path)) => lists::axioms(reasoner, path)?,
        _ => {
            let classes = if args.inconsistent {
                vec![ConceptId::TOP]
            } else {
                unsatisfiable(reasoner, run)?
            };
            return Ok(classes
                .into_iter()
                .map(|class| Query::subclass(class, ConceptId::BOTTOM))
                .collect());
        }
    };
    axioms.into_iter().map(|axiom| Ok(reasoner.query(axiom)?)).collect()
}

fn unsatisfiable(reasoner: &Reasoner, run: &Run) -> Result<Vec<ConceptId>, Failure> {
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
    Ok(found.iter().map(|found| found.class()).collect())
}
