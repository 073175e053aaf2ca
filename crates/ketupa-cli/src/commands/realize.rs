//! `ketupa realize`.

use std::io::Write;

use ketupa::{Keep, NameId};
use serde_json::json;

use crate::failure::{Failure, Status, note};
use crate::input::Input;
use crate::run::Run;
use crate::text;

#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  ketupa realize family.owl")]
pub struct Args {
    #[command(flatten)]
    input: Input,
}

pub fn run(args: &Args, run: &mut Run) -> Result<Status, Failure> {
    let mut reasoner = args.input.reasoner(Keep::Labels)?;
    let realization = reasoner.realize(&run.budget());
    let realization =
        realization.map_err(|why| Failure::undecided(text::reason(reasoner.ontology(), &why)))?;
    let (dag, taxonomy) = (reasoner.ontology().dag(), realization.taxonomy());
    if !taxonomy.is_consistent() {
        note("the ontology is inconsistent; `ketupa explain FILE --inconsistent` says why");
        return Ok(Status::CheckFailed);
    }
    run.note_unverified("a realization");
    let iri = |name: &NameId| &dag[*name];
    for (individual, groups) in realization.individuals() {
        let mut classes: Vec<&str> =
            groups.iter().flat_map(|&group| taxonomy.members(group)).map(iri).collect();
        classes.sort_unstable();
        if run.options.json {
            writeln!(run.out, "{}", json!({ "individual": iri(&individual), "classes": classes }))?;
            continue;
        }
        for class in classes {
            writeln!(run.out, "{}\t{}", text::field(iri(&individual)), text::field(class))?;
        }
    }
    Ok(Status::Answered)
}
