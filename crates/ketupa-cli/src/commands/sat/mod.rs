//! `ketupa sat`.

pub mod finite;
mod model;
pub mod smt;

use std::io::Write;

use clap::ValueEnum;
use ketupa::counting::{self, Evidence, Options, Satisfiability};
use ketupa::{Budget, ConceptId, Keep, Query, Reasoner};
use ketupa_dag::Model;
use ketupa_syntax::manchester;
use ketupa_verify::{Rejection, check_model};
use serde_json::json;

use crate::failure::{Failure, Status, note};
use crate::input::{self, Input};
use crate::run::Run;
use crate::text;

#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  ketupa sat pizza.owl IceCream
  ketupa sat family.ofn 'Parent and hasChild min 1000 Doctor' --model --verify")]
pub struct Args {
    #[command(flatten)]
    input: Input,
    /// The class, in Manchester or functional syntax
    class: String,
    /// The engine that decides
    #[arg(long, value_enum, default_value = "auto")]
    engine: Engine,
    /// After `sat`, print a model, with the number of successors on each edge
    #[arg(long)]
    model: bool,
    /// Give each successor its own variables, so that the encoding grows with the numbers
    #[arg(long, help_heading = "Options of --engine smt")]
    no_partition: bool,
    /// Stop with status 3 past this many clauses
    #[arg(long, value_name = "N", help_heading = "Options of --engine smt")]
    #[arg(default_value_t = Options::default().max_clauses)]
    max_clauses: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Engine {
    /// Saturation where that decides and no model is wanted, and else the tableau
    Auto,
    /// The hybrid tableau
    Tableau,
    /// One formula of the Theory of Costs, for acyclic ALCQ
    Smt,
    /// The theory of finite relations
    Relations,
}

pub fn run(args: &Args, run: &mut Run) -> Result<Status, Failure> {
    if args.no_partition && args.engine != Engine::Smt {
        return Err(Failure::input("--no-partition needs --engine smt"));
    }
    let mut reasoner = args.input.reasoner(Keep::Labels).or_else(|failure| run.unknown(failure))?;
    let class = input::class(&mut reasoner, &args.class)?;
    let budget = run.budget();
    if args.engine == Engine::Relations {
        let verdict = ketupa::relations::satisfiability(&reasoner, class, &budget);
        finite::report(verdict, reasoner.ontology(), ["sat", "unsat"], args.model, run)?;
        return Ok(Status::Answered);
    }
    let evidence = if args.model || run.options.verify { Evidence::Model } else { Evidence::None };
    let answer = decide(args, &reasoner, class, evidence, &budget)
        .or_else(|failure| run.unknown(failure))?;
    let (word, model) = match &answer {
        Satisfiability::Sat(model) => ("sat", model.as_ref()),
        Satisfiability::Unsat => ("unsat", None),
    };
    let verified = match model {
        Some(model) if run.options.verify => {
            verify(&reasoner, class, model, &budget).or_else(|failure| run.unknown(failure))?
        }
        _ => {
            run.note_unverified(&format!("`{word}`"));
            false
        }
    };
    if args.model && matches!(answer, Satisfiability::Sat(None)) {
        note("warning: the engine gives no model for this ontology");
    }
    let model = model.filter(|_| args.model);
    if run.options.json {
        let mut line = json!({ "result": word });
        if run.options.verify {
            line["verified"] = verified.into();
        }
        if let Some(model) = model {
            line["model"] = model::json(reasoner.ontology(), model);
        }
        writeln!(run.out, "{line}")?;
    } else {
        run.verdict(word)?;
        model.map_or(Ok(()), |model| model::write(&mut run.out, reasoner.ontology(), model))?;
    }
    Ok(Status::Answered)
}

fn decide(
    args: &Args,
    reasoner: &Reasoner,
    class: ConceptId,
    evidence: Evidence,
    budget: &Budget,
) -> Result<Satisfiability, Failure> {
    let ontology = reasoner.ontology();
    if args.engine == Engine::Smt {
        let mut options = Options::default();
        (options.partition, options.max_clauses) = (!args.no_partition, args.max_clauses);
        return counting::Reasoner::new(
            ontology.dag(),
            reasoner.axioms(),
            &[class],
            options,
            budget,
        )
        .and_then(|mut engine| Ok(engine.solve(0, evidence, budget)?))
        .map_err(|error| smt::failure(ontology, &error));
    }
    let answer = if args.engine == Engine::Auto && evidence == Evidence::None {
        let is_empty = reasoner.entails(&Query::subclass(class, ConceptId::BOTTOM), budget);
        is_empty.map(
            |is_empty| if is_empty { Satisfiability::Unsat } else { Satisfiability::Sat(None) },
        )
    } else {
        counting::tableau(reasoner, class, evidence, budget)
    };
    answer.map_err(|why| Failure::undecided(text::reason(ontology, &why)))
}

/// Whether the model could be checked. One that is wrong leaves the question open.
fn verify(
    reasoner: &Reasoner,
    class: ConceptId,
    model: &Model,
    budget: &Budget,
) -> Result<bool, Failure> {
    let _phase = tracing::info_span!("verify").entered();
    let ontology = reasoner.ontology();
    let Err(rejection) = check_model(ontology.dag(), reasoner.axioms(), class, model, budget)
    else {
        note(format_args!("verified: a model of {}", text::counted(model.world_count(), "world")));
        return Ok(true);
    };
    let fault = match rejection {
        Rejection::Stopped(stop) => return Err(stop.into()),
        Rejection::Unsupported(_) => {
            note(format_args!("not verified: {rejection}"));
            return Ok(false);
        }
        Rejection::Axiom { axiom, world, .. } => {
            let (place, stated) =
                (text::place(ontology, axiom), manchester::axiom(ontology, &ontology[axiom]));
            format!("world {} breaks {place}: {stated}", world.index())
        }
        _ => rejection.to_string(),
    };
    Err(Failure::undecided(format_args!(
        "the engine's model is wrong, which is a bug in Ketupa: {fault}"
    )))
}
