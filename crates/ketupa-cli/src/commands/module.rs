//! `ketupa module`.

use std::path::PathBuf;

use clap::ValueEnum;
use ketupa::{AxiomId, Format, Keep, ModuleKind, Reasoner};

use super::convert::writable;
use crate::failure::{Failure, Status, note};
use crate::input::{self, Input};
use crate::run::Run;
use crate::{lists, text};

#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  ketupa module go.obo --method coi --for 'GO:0006915 SubClassOf GO:0008219'
  ketupa module go.obo --method star --term-file terms.txt -o module.owl")]
pub struct Args {
    #[command(flatten)]
    input: Input,
    /// The kind of module
    #[arg(long, value_enum, ignore_case = true)]
    method: Method,
    /// The axiom whose cone of influence is wanted
    #[arg(long = "for", value_name = "AXIOM", required_if_eq("method", "coi"), conflicts_with_all = ["term", "term_file"])]
    axiom: Option<String>,
    /// A term of the module's signature; may be repeated
    #[arg(long, value_name = "TERM")]
    term: Vec<String>,
    /// A file with one term a line; may be repeated
    #[arg(long, value_name = "FILE")]
    term_file: Vec<PathBuf>,
    /// The format to write: ofn, owx, rdfxml, ttl, nt or omn [default: by the extension of -o, else ofn]
    #[arg(long)]
    format: Option<Format>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Method {
    /// The axioms that can take part in deriving --for
    Coi,
    /// The axioms whose left sides can be reached from the terms; the same as bot
    Reach,
    /// The ⊥-locality module, which keeps the terms' superclasses
    Bot,
    /// The ⊤-locality module, which keeps their subclasses
    Top,
    /// Both in turn, which keeps what holds between the terms
    Star,
}

pub fn run(args: &Args, run: &mut Run) -> Result<Status, Failure> {
    let by_extension = || run.options.output.as_deref().and_then(Format::from_extension);
    let format = writable(args.format.or_else(by_extension).unwrap_or(Format::Functional))?;
    let mut reasoner = args.input.reasoner(Keep::Everything)?;
    let mut terms = Vec::new();
    for term in &args.term {
        terms
            .push(reasoner.parse_name(term).map_err(|error| input::in_argument("--term", &error))?);
    }
    for path in &args.term_file {
        terms.extend(lists::terms(&reasoner, path)?);
    }
    let kind = match args.method {
        Method::Coi => None,
        Method::Reach | Method::Bot => Some(ModuleKind::Bottom),
        Method::Top => Some(ModuleKind::Top),
        Method::Star => Some(ModuleKind::Star),
    };
    let module = match (kind, &args.axiom) {
        (None, Some(axiom)) => cone(&mut reasoner, axiom, run)?,
        (Some(kind), None) if args.term.len() + args.term_file.len() > 0 => {
            reasoner.module(kind, &terms)
        }
        _ => {
            return Err(Failure::input(
                "--method coi takes --for, and the others take --term or --term-file",
            ));
        }
    };
    let module = reasoner.with_annotations(&module, &terms);
    ketupa_owl::write_without_imports(&mut run.out, reasoner.ontology(), &module, format)?;
    Ok(Status::Answered)
}

fn cone(reasoner: &mut Reasoner, axiom: &str, run: &Run) -> Result<Vec<AxiomId>, Failure> {
    let axiom = input::axiom(reasoner, axiom)?;
    let (query, budget) = (reasoner.query(axiom)?, run.budget());
    let undecided = |why| Failure::undecided(text::reason(reasoner.ontology(), &why));
    let explainer = reasoner.explainer(&query, &budget).map_err(undecided)?;
    if !explainer.is_entailed(&budget).map_err(undecided)? {
        note("warning: the axiom does not follow, so its cone of influence is empty");
        return Ok(Vec::new());
    }
    explainer.cone(&budget).map_err(undecided)
}
