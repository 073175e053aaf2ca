//! `encode` with the costs encoding.

use ketupa::counting::{Options, Reasoner};
use ketupa::{ConceptId, Keep};
use ketupa_syntax::manchester;

use super::{Args, Language};
use crate::commands::sat::smt::failure;
use crate::failure::{Failure, Status};
use crate::input;
use crate::run::Run;

#[derive(Debug, clap::Args)]
pub struct CostsArgs {
    /// Give each successor its own variables, so that the encoding grows with the numbers
    #[arg(long)]
    pub no_partition: bool,
}

/// `text` is that of the input. Without a class, the question is whether it is consistent.
pub fn run(args: &Args, text: &str, run: &mut Run) -> Result<Status, Failure> {
    let reading = &args.input.reading;
    let mut reasoner =
        reading.reasoner(reading.load_text(&args.input.file, text, Keep::Labels)?)?;
    let class = args.class.as_ref().map(|class| input::class(&mut reasoner, class));
    let class = class.transpose()?.unwrap_or(ConceptId::TOP);

    let mut options = Options::default();
    (options.partition, options.max_clauses) = (!args.costs.no_partition, args.max_clauses);
    let (ontology, budget) = (reasoner.ontology(), run.budget());
    let export = Reasoner::new(ontology.dag(), reasoner.axioms(), &[class], options, &budget)
        .and_then(|engine| Ok(engine.export(&budget)?))
        .map_err(|error| failure(ontology, &error))?;

    let name = |name| manchester::name(ontology, name);
    let label = |literal| args.labels.then(|| export.label(literal, &name)).flatten();
    match args.to {
        Language::Smtlib => export.write_smtlib(&mut run.out, &label)?,
        Language::Dimacs => {
            let mut cnf = export.to_cnf(&budget).map_err(|stop| failure(ontology, &stop.into()))?;
            cnf.add(export.queries().iter().copied());
            cnf.write_dimacs(&mut run.out, |var| label(var.positive()))?;
        }
    }
    Ok(Status::Answered)
}
