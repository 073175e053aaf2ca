//! `ketupa alloy`.

use std::io::{self, Write};
use std::path::PathBuf;

use clap::ValueEnum;
use ketupa::alloy::{self, Command, Kind, Model, Table, Verdict};
use serde_json::{Map, Value, json};

use crate::failure::{Failure, Status};
use crate::input;
use crate::run::Run;

#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  ketupa alloy roosts.als
  ketupa alloy roosts.als --command 2 --unbounded --timeout 30
  ketupa alloy roosts.als --command 0 -o instance.dot")]
pub struct Args {
    /// The model, or - for standard input; it may be gzipped
    file: PathBuf,
    /// Run only this command, given by its number from 0 or by its name
    #[arg(long, value_name = "N")]
    command: Option<String>,
    /// Look for a proof that holds for every scope, and for an instance at growing scopes
    #[arg(long)]
    unbounded: bool,
    /// How to print instances [default: dot if -o ends in .dot or .gv, else text]
    #[arg(long, value_enum, conflicts_with = "json")]
    format: Option<Format>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Format {
    Text,
    /// A Graphviz graph for each instance, with the verdicts as comments
    Dot,
}

impl From<alloy::Error> for Failure {
    fn from(error: alloy::Error) -> Self {
        if error.is_unsupported() { Self::undecided(error) } else { Self::input(error) }
    }
}

impl From<alloy::Failure> for Failure {
    fn from(failure: alloy::Failure) -> Self {
        match failure {
            alloy::Failure::Model(error) => error.into(),
            other => Self::undecided(other),
        }
    }
}

/// The numbers of the commands that `--command` asks for, or of all.
pub fn select(model: &Model, wanted: Option<&str>) -> Result<Vec<usize>, Failure> {
    let commands = model.commands().iter().enumerate();
    let is_wanted = |(index, command): &(usize, &Command)| {
        wanted.is_none_or(|wanted| wanted.parse() == Ok(*index) || wanted == command.name())
    };
    let selected: Vec<_> = commands.clone().filter(is_wanted).map(|(index, _)| index).collect();
    if selected.is_empty() {
        let known: String =
            commands.map(|(at, command)| format!("\n  {}", title(at, command))).collect();
        let wanted = wanted.unwrap_or_default();
        return Err(Failure::input(format_args!(
            "there is no command `{wanted}`; the model has{known}"
        )));
    }
    Ok(selected)
}

pub fn title(index: usize, command: &Command) -> String {
    format!("{index}: {} {}", command.kind(), command.name())
}

pub fn run(args: &Args, run: &mut Run) -> Result<Status, Failure> {
    let text = input::read_text(&args.file)?;
    let model = alloy::parse(&args.file, &text)?;
    let to_graph = matches!(&*run.options.extension(), "dot" | "gv");
    let format = args.format.unwrap_or(if to_graph { Format::Dot } else { Format::Text });

    let mut status = Status::Answered;
    for index in select(&model, args.command.as_deref())? {
        let solve = if args.unbounded { alloy::solve_unbounded } else { alloy::solve };
        let answer = solve(&model, index, &run.budget());
        let command = &model.commands()[index];
        if run.options.json {
            writeln!(run.out, "{}", as_json(index, command, &answer))?;
        } else {
            write_text(&mut run.out, format, index, command, answer.as_ref().ok())?;
        }
        run.out.flush()?;
        match answer {
            Ok(Verdict::Found(_)) => {}
            Ok(_) => run.note_unverified("`unsat`"),
            Err(failure) => status = status.max(Failure::from(failure).report()),
        }
    }
    Ok(status)
}

fn result(verdict: Option<&Verdict>) -> &'static str {
    match verdict {
        Some(Verdict::Found(_)) => "sat",
        Some(_) => "unsat",
        None => "unknown",
    }
}

fn write_text(
    out: &mut dyn Write,
    format: Format,
    index: usize,
    command: &Command,
    verdict: Option<&Verdict>,
) -> io::Result<()> {
    let sought = if command.kind() == Kind::Run { "instance" } else { "counterexample" };
    let meaning = match verdict {
        Some(Verdict::Found(_)) => format!(" ({sought} found)"),
        Some(Verdict::NoneInScope) => format!(" (no {sought} in this scope)"),
        Some(Verdict::NoneInAnyScope) => format!(" (no {sought} in any scope)"),
        None => String::new(),
    };
    let found = verdict.map(|verdict| matches!(verdict, Verdict::Found(_)));
    let unexpected = command.expects().zip(found).is_some_and(|(expects, found)| expects != found);
    let remark = if unexpected { ", contrary to its `expect`" } else { "" };
    let (lead, title) = (if format == Format::Dot { "// " } else { "" }, title(index, command));
    writeln!(out, "{lead}{title}: {}{meaning}{remark}", result(verdict))?;
    match (verdict, format) {
        (Some(Verdict::Found(instance)), Format::Dot) => write!(out, "{}", instance.to_dot(&title)),
        (Some(Verdict::Found(instance)), Format::Text) => {
            instance.to_string().lines().try_for_each(|line| writeln!(out, "  {line}"))
        }
        _ => Ok(()),
    }
}

fn as_json(index: usize, command: &Command, answer: &Result<Verdict, alloy::Failure>) -> Value {
    let mut line = json!({
        "index": index,
        "name": command.name(),
        "kind": command.kind().to_string(),
        "result": result(answer.as_ref().ok()),
        "bounded": !matches!(answer, Ok(Verdict::NoneInAnyScope)),
    });
    if let Some(expects) = command.expects() {
        line["expect"] = json!(if expects { "sat" } else { "unsat" });
    }
    let object = |tables: &[Table], value: fn(&Table) -> Value| -> Map<_, _> {
        tables.iter().map(|table| (table.name.clone(), value(table))).collect()
    };
    match answer {
        Ok(Verdict::Found(instance)) => {
            line["instance"] = json!({
                "signatures": object(&instance.signatures, |table| json!(table.tuples.concat())),
                "fields": object(&instance.fields, |table| json!(table.tuples)),
                "witnesses": object(&instance.witnesses, |table| json!(table.tuples)),
            });
        }
        Ok(_) => {}
        Err(failure) => line["reason"] = json!(failure.to_string().lines().next()),
    }
    line
}
