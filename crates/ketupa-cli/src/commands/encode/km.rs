//! `encode` for a modal formula or an ALC class.

use std::io::{self, Write};

use ketupa_dag::{Concept, ConceptId, Dag, Keep, Ontology, Var};
use ketupa_encode::km::{self, Encoding};
use ketupa_normalize::modal::{Formula, unfold};
use ketupa_syntax::{Resolver, manchester};

use super::{Args, Language};
use crate::commands::modal::question::{EagerArgs, QuestionArgs};
use crate::commands::modal::reason;
use crate::failure::{Failure, Status};
use crate::run::Run;
use crate::{input, text};

#[derive(Debug, clap::Args)]
pub struct KmArgs {
    #[command(flatten)]
    question: QuestionArgs,
    #[command(flatten)]
    eager: EagerArgs,
}

impl KmArgs {
    pub fn is_given(&self) -> bool {
        self.question.is_given() || self.eager.is_given()
    }
}

pub fn run(args: &Args, text: &str, run: &mut Run) -> Result<Status, Failure> {
    let path = &args.input.file;
    if let Some(class) = &args.class {
        let mut ontology = args.input.reading.load_text(path, text, Keep::Labels)?;
        let mut formula = unfolded(&mut ontology, class)?;
        if args.km.question.valid {
            formula = ontology.dag_mut().concept(Concept::Not(formula));
        }
        return write(args, ontology.dag(), formula, run);
    }
    match &args.km.question.read(path, text)?[..] {
        [question] => write(args, &question.dag, question.formula, run),
        questions => Err(Failure::input(format_args!(
            "{} holds {} formulas; choose one with --index",
            path.display(),
            questions.len()
        ))),
    }
}

fn unfolded(ontology: &mut Ontology, class: &str) -> Result<ConceptId, Failure> {
    let class = Resolver::new().class(ontology, class);
    let class = class.map_err(|error| input::in_argument("CLASS", &error))?;
    unfold(ontology, class).map_err(|error| {
        Failure::undecided(format_args!(
            "the km encoding has to unfold every axiom, and cannot unfold this one: {error}; \
             `ketupa sat` takes any ontology\n  {}: {}",
            text::place(ontology, error.axiom()),
            manchester::axiom(ontology, &ontology[error.axiom()])
        ))
    })
}

fn write(args: &Args, dag: &Dag, formula: ConceptId, run: &mut Run) -> Result<Status, Failure> {
    let formula = Formula::new(dag, formula).map_err(Failure::undecided)?;
    let options = args.km.eager.options(args.max_clauses as u64);
    let encoding = km::encode(&formula, args.km.question.logic(), options, &run.budget())
        .map_err(|error| Failure::undecided(reason(error.into())))?;
    let _phase = tracing::info_span!("write").entered();
    let label = |variable| args.labels.then(|| encoding.label(variable, dag));
    match args.to {
        Language::Dimacs => encoding.cnf().write_dimacs(&mut run.out, label)?,
        Language::Smtlib => write_smtlib(&encoding, label, &mut run.out)?,
    }
    Ok(Status::Answered)
}

fn write_smtlib(
    encoding: &Encoding,
    label: impl Fn(Var) -> Option<String>,
    out: &mut dyn Write,
) -> io::Result<()> {
    writeln!(out, "(set-logic QF_UF)")?;
    for index in 0..encoding.cnf().var_count() {
        let comment = label(Var::new(index)).map(|label| label.replace(char::is_control, " "));
        let comment = comment.map_or(String::new(), |comment| format!(" ; {comment}"));
        writeln!(out, "(declare-const x{} Bool){comment}", index + 1)?;
    }
    for clause in encoding.cnf().clauses() {
        let (open, close) = if clause.len() == 1 { ("", "") } else { (" (or", ")") };
        write!(out, "(assert{open}")?;
        for literal in clause {
            match literal.to_dimacs() {
                number @ 1.. => write!(out, " x{number}")?,
                negated => write!(out, " (not x{})", -negated)?,
            }
        }
        writeln!(out, "{close})")?;
    }
    writeln!(out, "(check-sat)")
}
