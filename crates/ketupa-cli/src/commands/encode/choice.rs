//! Which encoding the arguments and the input ask for.

use clap::ValueEnum;
use ketupa::Format;

use super::{Args, Language, alloy};
use crate::commands::modal::question;
use crate::failure::Failure;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Encoding {
    /// A modal formula or an ALC class, as clauses
    Km,
    /// An ALCQ class, as clauses and bounds on costs
    Costs,
    /// The classification of an EL ontology, as Horn clauses
    Horn,
    /// An ontology or an Alloy command, in the theory of finite relations
    Relations,
    #[value(skip)]
    Alloy,
}

/// An option of another encoding is an error, as the formula would not say what was asked.
pub fn choose(args: &Args, text: &str) -> Result<Encoding, Failure> {
    let encoding = match (args.encoding, &args.class, args.to) {
        (None | Some(Encoding::Relations), ..) if alloy::is_model(args, text) => Encoding::Alloy,
        (Some(encoding), ..) => encoding,
        (None, Some(_), Language::Dimacs) => Encoding::Km,
        (None, Some(_), Language::Smtlib) => Encoding::Costs,
        // A formula that starts with a bracket starts as KRSS, Turtle or N-Triples do.
        _ if Format::detect(text).is_none() || question::is_formula(text) => Encoding::Km,
        (None, None, Language::Dimacs) => Encoding::Horn,
        (None, None, Language::Smtlib) => Encoding::Relations,
    };
    for (is_given, owner, message) in [
        (
            args.km.is_given(),
            Encoding::Km,
            "--logic, --valid, --index, --form, --lift, --no-plr and --no-bcp need --encoding km",
        ),
        (args.costs.no_partition, Encoding::Costs, "--no-partition needs --encoding costs"),
        (args.horn.formula.is_some(), Encoding::Horn, "--formula needs --encoding horn"),
        (args.alloy.command.is_some(), Encoding::Alloy, "--command needs an Alloy model"),
    ] {
        if is_given && owner != encoding {
            return Err(Failure::input(message));
        }
    }
    Ok(encoding)
}
