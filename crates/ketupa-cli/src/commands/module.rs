//! `ketupa module`.

use std::path::PathBuf;

use clap::ValueEnum;
use ketupa::{Format, Keep};

use crate::failure::{Failure, Status};
use crate::input::{self, Input};
use crate::run::Run;
use crate::{lists, text};

/// Print the part of the ontology that bears on an axiom or on some terms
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
    #[arg(long, value_name = "T")]
    term: Vec<String>,
    /// A file with one term a line; may be repeated
    #[arg(long, value_name = "F")]
    term_file: Vec<PathBuf>,
    /// The format to write [default: by the extension of -o, else ofn]
    #[arg(long)]
    format: Option<Format>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Method {
    /// The axioms that can take part in deriving --for
    Coi,
}

pub fn run(args: &Args, run: &mut Run) -> Result<Status, Failure> {
    let mut reasoner = args.input.reasoner(Keep::Everything)?;
    let mut terms = Vec::new();
    for term in &args.term {
        terms
            .push(reasoner.parse_name(term).map_err(|error| input::in_argument("--term", &error))?);
    }
    for path in &args.term_file {
        terms.extend(lists::terms(&reasoner, path)?);
    }
    let axiom = input::axiom(&mut reasoner, args.axiom.as_deref().unwrap_or_default())?;
    let (query, budget) = (reasoner.query(axiom)?, run.budget());
    let cone = reasoner.explainer(&query, &budget).and_then(|explainer| explainer.cone(&budget));
    let module = cone.map_err(|why| Failure::undecided(text::reason(reasoner.ontology(), &why)))?;
    let by_extension = || run.options.output.as_deref().and_then(Format::from_extension);
    let format = args.format.or_else(by_extension).unwrap_or(Format::Functional);
    ketupa_owl::write_without_imports(&mut run.out, reasoner.ontology(), &module, format)?;
    Ok(Status::Answered)
}
