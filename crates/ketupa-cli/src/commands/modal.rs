//! `ketupa modal`.

mod kripke;
pub mod question;

use std::io::Write;
use std::path::PathBuf;

use clap::ValueEnum;
use ketupa::modal::{EagerOptions, Engine, Error, Prover};
use ketupa_dag::{Budget, ConceptId, Dag, Model, Stop};
use ketupa_verify::Rejection;
use serde_json::json;

use self::question::{EagerArgs, QuestionArgs};
use crate::failure::{Failure, Status, note};
use crate::input;
use crate::run::Run;

#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  ketupa modal k_branch_n.txt --index 21
  echo 'box p -> box box p' | ketupa modal - --logic kt --valid --model")]
pub struct Args {
    /// An LWB suite, an InToHyLo file, one formula or one KRSS concept; - is standard input
    file: PathBuf,
    #[command(flatten)]
    question: QuestionArgs,
    /// How to decide
    #[arg(long, value_enum, default_value = "lazy")]
    engine: EngineName,
    /// Print a model after `sat`, and a countermodel after `not-provable`
    #[arg(long)]
    model: bool,
    /// Stop the eager engine with status 3 past this many clauses or worlds
    #[arg(long, value_name = "N", default_value_t = EagerOptions::default().max_clauses)]
    max_clauses: u64,
    #[command(flatten, next_help_heading = "Options of --engine eager")]
    eager: EagerArgs,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum EngineName {
    /// One world at a time, with learning and caching
    Lazy,
    /// The whole tree of worlds as one SAT problem; not for S4
    Eager,
}

/// Whether a formula is satisfiable, with its model if one was asked for.
struct Answer {
    is_satisfiable: bool,
    model: Option<Model>,
}

pub fn run(args: &Args, run: &mut Run) -> Result<Status, Failure> {
    let engine = match args.engine {
        EngineName::Eager => Engine::Eager(args.eager.options(args.max_clauses)),
        EngineName::Lazy if args.eager.is_given() => {
            return Err(Failure::input(
                "--form, --lift, --no-plr and --no-bcp need --engine eager",
            ));
        }
        EngineName::Lazy => Engine::Lazy,
    };
    let prover = Prover::new(args.question.logic()).engine(engine);
    let text = input::read_text(&args.file)?;
    let questions = args.question.read(&args.file, &text)?;
    drop(text);

    let mut status = Status::Answered;
    for question in questions {
        let (dag, index) = (&question.dag, question.index);
        let answer = decide(prover, dag, question.formula, args.model, run);
        let result =
            match (answer.as_ref().map(|answer| answer.is_satisfiable), question.is_negated) {
                (Ok(true), false) => "sat",
                (Ok(false), false) => "unsat",
                (Ok(true), true) => "not-provable",
                (Ok(false), true) => "provable",
                (Err(_), _) => "unknown",
            };
        let mut line = json!({ "index": index, "result": result });
        match &answer {
            Err(reason) => {
                note(format_args!("undecided: formula {index}: {reason}"));
                line["reason"] = json!(reason);
                status = Status::Undecided;
            }
            Ok(answer) if run.options.verify => {
                line["verified"] = json!(answer.is_satisfiable);
                if !answer.is_satisfiable {
                    note(format_args!(
                        "formula {index}: `{result}` has no evidence for --verify to check"
                    ));
                }
            }
            Ok(_) => {}
        }
        let model = answer.ok().and_then(|answer| answer.model).filter(|_| args.model);
        if run.options.json {
            kripke::write_json(&line, model.as_ref(), dag, &mut run.out)?;
        } else {
            writeln!(run.out, "{result}")?;
            model.map_or(Ok(()), |model| kripke::write(&model, dag, &mut run.out))?;
        }
        run.out.flush()?;
    }
    Ok(status)
}

/// The answer, or the reason why there is none.
fn decide(
    prover: Prover,
    dag: &Dag,
    formula: ConceptId,
    wants_model: bool,
    run: &Run,
) -> Result<Answer, String> {
    let budget = run.budget();
    if !wants_model && !run.options.verify {
        let is_satisfiable = prover.is_satisfiable(dag, formula, &budget).map_err(reason)?;
        return Ok(Answer { is_satisfiable, model: None });
    }
    let model = prover.find_model(dag, formula, &budget).map_err(reason)?;
    if let Some(model) = model.as_ref().filter(|_| run.options.verify) {
        verify(prover, dag, formula, model, &budget)?;
    }
    Ok(Answer { is_satisfiable: model.is_some(), model })
}

fn verify(
    prover: Prover,
    dag: &Dag,
    formula: ConceptId,
    model: &Model,
    budget: &Budget,
) -> Result<(), String> {
    prover.verify(dag, formula, model, budget).map_err(|rejection| match rejection {
        Rejection::Stopped(stop) => format!("{stop} while the model was being verified"),
        _ => format!("the model that was found fails verification, which is a bug: {rejection}"),
    })
}

/// An error of either engine, with what to do about it.
pub fn reason(error: Error) -> String {
    match error {
        Error::Stopped(Stop::Size) => {
            "the encoding passed --max-clauses; `ketupa modal --engine lazy` needs none".to_owned()
        }
        Error::Encoding(error) => format!("{error}; use `ketupa modal --engine lazy`"),
        other => other.to_string(),
    }
}
