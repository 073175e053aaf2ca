//! `encode --encoding relations`, for an ontology.

use ketupa::Keep;
use ketupa::relations::Encoding;

use super::{Args, Language};
use crate::failure::{Failure, Status};
use crate::input;
use crate::run::Run;

pub fn run(args: &Args, text: &str, run: &mut Run) -> Result<Status, Failure> {
    if args.to != Language::Smtlib {
        return Err(Failure::input("the relations encoding of an ontology takes --to smtlib"));
    }
    let reading = &args.input.reading;
    let mut reasoner =
        reading.reasoner(reading.load_text(&args.input.file, text, Keep::Labels)?)?;
    let class = args.class.as_ref().map(|class| input::class(&mut reasoner, class)).transpose()?;
    let encoding = Encoding::new(&reasoner, class)
        .map_err(|why| Failure::undecided(crate::text::reason(reasoner.ontology(), &why)))?;
    if args.labels { encoding.write_labelled(&mut run.out) } else { encoding.write(&mut run.out) }?;
    Ok(Status::Answered)
}
