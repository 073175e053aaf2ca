//! `ketupa check`.

use std::io::Write;

use ketupa::{Keep, Undecided};
use ketupa_syntax::manchester;
use serde_json::json;

use super::sat::finite;
use crate::failure::{Failure, Status};
use crate::input::Input;
use crate::run::Run;
use crate::text;

#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  ketupa check uberon.obo")]
pub struct Args {
    #[command(flatten)]
    input: Input,
    /// The engine that decides
    #[arg(long, value_enum, default_value = "auto")]
    engine: Engine,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
enum Engine {
    /// Saturation, and the tableau for what that leaves open
    Auto,
    /// The theory of finite relations decides consistency; the classes are checked as by auto
    Relations,
}

pub fn run(args: &Args, run: &mut Run) -> Result<Status, Failure> {
    let reasoner = args.input.reasoner(Keep::Labels).or_else(|failure| run.unknown(failure))?;
    let (ontology, budget) = (reasoner.ontology(), run.budget());
    let undecided = |why: Undecided| Failure::undecided(text::reason(ontology, &why));
    // Classification decides this too, but the verdict should not wait for it or be lost with it.
    let consistent = if args.engine == Engine::Relations {
        let verdict = ketupa::relations::consistency(&reasoner, &budget);
        finite::report(verdict, ontology, ["consistent", "inconsistent"], false, run)?
    } else {
        let consistent = reasoner
            .is_consistent(&budget)
            .map_err(undecided)
            .or_else(|failure| run.unknown(failure))?;
        run.note_unverified("consistency");
        run.verdict(if consistent { "consistent" } else { "inconsistent" })?;
        consistent
    };
    if !consistent {
        return Ok(Status::CheckFailed);
    }
    let unsatisfiable = reasoner.unsatisfiable_classes(&budget).map_err(undecided)?;
    for found in &unsatisfiable {
        let (class, cause) = (found.class(), found.cause());
        let iri = text::iri(ontology, class);
        if run.options.json {
            let cause = cause.map(|cause| text::iri(ontology, cause));
            writeln!(
                run.out,
                "{}",
                json!({ "unsatisfiable": iri, "root": cause.is_none(), "cause": cause })
            )?;
        } else {
            let kind = cause.map_or_else(
                || "root cause".to_owned(),
                |cause| format!("because of {}", manchester::concept(ontology, cause)),
            );
            writeln!(
                run.out,
                "{}\t{}\t{kind}",
                text::field(iri),
                manchester::concept(ontology, class)
            )?;
        }
    }
    Ok(if unsatisfiable.is_empty() { Status::Answered } else { Status::CheckFailed })
}
