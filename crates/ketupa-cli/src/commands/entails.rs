//! `ketupa entails`.

use std::path::PathBuf;

use ketupa::{Keep, Query, Undecided};
use ketupa_syntax::manchester;

use crate::failure::{Failure, Status, note};
use crate::input::{self, Input};
use crate::run::Run;
use crate::text;

#[derive(Debug, clap::Args)]
#[command(
    after_help = "Example:\n  ketupa entails go.obo \"'apoptotic process' SubClassOf 'cell death'\""
)]
pub struct Args {
    #[command(flatten)]
    input: Input,
    /// The axiom, in Manchester or functional syntax
    #[arg(required_unless_present = "conclusion")]
    axiom: Option<String>,
    /// An ontology whose logical axioms all have to follow
    #[arg(long, value_name = "FILE2", conflicts_with = "axiom")]
    conclusion: Option<PathBuf>,
}

pub fn run(args: &Args, run: &mut Run) -> Result<Status, Failure> {
    let entailed = decide(args, run).or_else(|failure| run.unknown(failure))?;
    run.note_unverified("entailment");
    run.verdict(if entailed { "entailed" } else { "not entailed" })?;
    Ok(if entailed { Status::Answered } else { Status::CheckFailed })
}

fn decide(args: &Args, run: &Run) -> Result<bool, Failure> {
    let mut reasoner = args.input.reasoner(Keep::Labels)?;
    let mut axioms = Vec::new();
    if let Some(text) = &args.axiom {
        axioms.push(input::axiom(&mut reasoner, text)?);
    }
    if let Some(path) = &args.conclusion {
        let text = input::read_text(path)?;
        axioms = args.input.reading.other_axioms(&mut reasoner, path, &text)?;
    }
    let queries: Vec<Query> = reasoner.queries(axioms)?;
    let ontology = reasoner.ontology();
    let undecided = |why: Undecided| Failure::undecided(text::reason(ontology, &why));
    let answers = reasoner.entails_each(&queries, &run.budget()).map_err(undecided)?;
    let failing = queries.iter().zip(answers).find(|entry| !entry.1).map(|entry| entry.0);
    if let (Some(query), Some(_)) = (failing, &args.conclusion) {
        note(format_args!("this does not follow: {}", manchester::axiom(ontology, query.axiom())));
    }
    Ok(failing.is_none())
}
