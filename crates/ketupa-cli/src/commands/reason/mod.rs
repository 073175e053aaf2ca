//! `ketupa reason`.

mod args;

use std::path::Path;

use clap::{Args as _, FromArgMatches};
use ketupa::reason::Defect;
use ketupa::{Format, ModuleKind, NameId, Ontology, Reasoner};

use super::convert;
use crate::failure::{Failure, Status, note};
use crate::input::Reading;
use crate::output::Output;
use crate::run::Run;
use crate::text;
pub use args::Args;

pub fn run(args: &Args, run: &mut Run) -> Result<Status, Failure> {
    let (options, format) = (args.options()?, args.document.output_format(run)?);
    let dump = args.dump_unsatisfiable.as_deref();
    let dump_format = convert::format_for(dump)?;
    let mut reasoner = reading(args)?.reasoner(args.document.load()?)?;
    let budget = run.budget();
    let inferred = reasoner.infer(&options, &budget);
    match inferred.map_err(|why| Failure::undecided(text::reason(reasoner.ontology(), &why)))? {
        Ok(inferences) => {
            run.note_unverified("a class hierarchy");
            convert::write_root(&mut run.out, reasoner.into_reasoned(inferences), format, &budget)
        }
        Err(defect) => {
            if let Some(path) = dump
                && let Err(failure) = write_module(&reasoner, &defect, path, dump_format)
            {
                failure.report();
            }
            Err(Failure::check(describe(reasoner.ontology(), &defect)))
        }
    }
}

/// ROBOT's flags as those of the other commands, so that axioms are left out and reported alike.
fn reading(args: &Args) -> Result<Reading, Failure> {
    let mut words = vec!["reason", "--profile", args.profile()];
    words.extend(args.document.ignore_unsupported.then_some("--ignore-unsupported"));
    let matches = Reading::augment_args(clap::Command::new("reason")).try_get_matches_from(words);
    matches.and_then(|matches| Reading::from_arg_matches(&matches)).map_err(Failure::input)
}

fn describe(ontology: &Ontology, defect: &Defect) -> String {
    let show = |&name: &NameId| {
        let iri = text::field(&ontology.dag()[name]);
        ontology
            .label(name)
            .map_or(format!("<{iri}>"), |it| format!("<{iri}> '{}'", text::field(it)))
    };
    let lines =
        |names: &[NameId]| names.iter().map(|it| format!("\n  {}", show(it))).collect::<String>();
    match defect {
        Defect::Inconsistent => {
            "the ontology is inconsistent; `ketupa explain FILE --inconsistent` says why".to_owned()
        }
        Defect::UnsatisfiableClasses(names) => format!(
            "the ontology has {}:{}\n`ketupa explain FILE --unsatisfiable` says why",
            text::counted(names.len(), "unsatisfiable class"),
            lines(names)
        ),
        Defect::UnsatisfiableRoles(names) => format!(
            "these object properties are unsatisfiable:{}\n\
             `ketupa explain FILE 'PROPERTY some Thing SubClassOf Nothing'` says why",
            lines(names)
        ),
        Defect::Equivalences(groups) => groups.iter().fold(
            "--equivalent-classes-allowed forbids these equivalences:".to_owned(),
            |all, group| all + "\n  " + &group.iter().map(show).collect::<Vec<_>>().join(" ≡ "),
        ),
        _ => format!("{defect:?}"),
    }
}

/// A ⊥-module holds every justification of what is unsatisfiable in its signature.
fn write_module(
    reasoner: &Reasoner,
    defect: &Defect,
    path: &Path,
    format: Format,
) -> Result<(), Failure> {
    let terms = match defect {
        Defect::Inconsistent => &[][..],
        Defect::UnsatisfiableClasses(names) | Defect::UnsatisfiableRoles(names) => names,
        _ => return Ok(()),
    };
    let module = reasoner.with_annotations(&reasoner.module(ModuleKind::Bottom, terms), terms);
    let mut out = Output::open(Some(path))?;
    ketupa_owl::write_without_imports(&mut out, reasoner.ontology(), &module, format)?;
    out.commit()?;
    note(format_args!("{} holds a module that shows the fault", path.display()));
    Ok(())
}
