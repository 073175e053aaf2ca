//! The flags of `robot reason`.

use std::path::PathBuf;

use clap::builder::BoolishValueParser;
use clap::{ArgAction, ValueEnum};
use ketupa::reason::{Content, Equivalences, Generator, Options, Tautologies};

use crate::commands::convert::Document;
use crate::failure::Failure;

#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  ketupa reason -i go-edit.obo -o go.owl
  ketupa reason -i pizza.owl -r HermiT -e asserted-only -t structural -o pizza-reasoned.ttl

Exit status 1: an inconsistency, an unsatisfiable class or object property, or a forbidden equivalence.")]
#[command(mut_args(truth_value))]
pub struct Args {
    #[command(flatten)]
    pub document: Document,
    /// ELK leaves out the axioms beyond OWL 2 EL; any other name reasons with all of them
    #[arg(short, long, value_name = "NAME", default_value = "ELK")]
    reasoner: String,
    /// The same choice as --reasoner, as the other commands spell it
    #[arg(long, value_parser = ["dl", "el"], ignore_case = true, conflicts_with = "reasoner")]
    profile: Option<String>,
    /// Remove the unannotated subclass axioms that the direct ones imply
    #[arg(short = 's', long, default_value = "true", value_name = BOOL)]
    remove_redundant_subclass_axioms: bool,
    /// As in ROBOT, an annotated axiom stays whichever value this has
    #[arg(short, long = "preserve-annotated-axioms", default_value = "false", value_name = BOOL)]
    _preserve_annotated_axioms: bool,
    /// Write the inferences alone
    #[arg(short = 'n', long, default_value = "false", value_name = BOOL)]
    create_new_ontology: bool,
    /// Write the inferences and the annotation assertions alone
    #[arg(short = 'm', long, default_value = "false", value_name = BOOL)]
    create_new_ontology_with_annotations: bool,
    /// Annotate each inference with oboInOwl:is_inferred "true"
    #[arg(short, long, default_value = "false", value_name = BOOL)]
    annotate_inferred_axioms: bool,
    /// Leave out the inferences that are stated already, and those that mention owl:Thing
    #[arg(short = 'x', long, default_value = "false", value_name = BOOL)]
    exclude_duplicate_axioms: bool,
    /// Leave out the inferences that mention no class that the input itself declares
    #[arg(short = 'X', long, default_value = "false", value_name = BOOL)]
    exclude_external_entities: bool,
    /// Leave out the inferences that mention owl:Thing
    #[arg(short = 'T', long, default_value = "false", value_name = BOOL)]
    exclude_owl_thing: bool,
    /// Leave out the inferences that hold in every ontology
    #[arg(short = 't', long, value_name = "WHICH", default_value = "false", ignore_case = true)]
    exclude_tautologies: Excluded,
    /// Which named classes may be equivalent
    #[arg(short, long, value_name = "WHICH", default_value = "all", ignore_case = true)]
    equivalent_classes_allowed: Allowed,
    /// What to infer, such as "SubClass EquivalentClass ClassAssertion"
    #[arg(short = 'A', long, value_name = "NAMES", default_value = "SubClass")]
    axiom_generators: Vec<String>,
    /// Also infer indirect superclasses, super-properties and classes of individuals
    #[arg(short = 'd', long, default_value = "false", value_name = BOOL)]
    include_indirect: bool,
    /// If something is unsatisfiable, write a module that shows why to FILE
    #[arg(short = 'D', long, value_name = "FILE")]
    pub dump_unsatisfiable: Option<PathBuf>,
}

const BOOL: &str = "true|false";

/// ROBOT's switches take a value.
fn truth_value(argument: clap::Arg) -> clap::Arg {
    if argument.get_value_names().is_none_or(|names| names[0] != BOOL) {
        return argument;
    }
    argument
        .action(ArgAction::Set)
        .value_parser(BoolishValueParser::new())
        .hide_possible_values(true)
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Excluded {
    False,
    Structural,
    All,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Allowed {
    #[value(alias = "true")]
    All,
    #[value(alias = "false")]
    None,
    AssertedOnly,
}

impl Args {
    /// The value of `--profile`.
    pub fn profile(&self) -> &str {
        let by_reasoner =
            if self.reasoner.trim().eq_ignore_ascii_case("elk") { "el" } else { "dl" };
        self.profile.as_deref().unwrap_or(by_reasoner)
    }

    pub fn options(&self) -> Result<Options, Failure> {
        let mut options = Options::default();
        let names = self.axiom_generators.iter().flat_map(|names| names.split_whitespace());
        options.generators = names.map(generator).collect::<Result<_, _>>()?;
        options.include_indirect = self.include_indirect;
        options.remove_redundant = self.remove_redundant_subclass_axioms;
        options.annotate_inferred = self.annotate_inferred_axioms;
        options.exclude_duplicates = self.exclude_duplicate_axioms;
        options.exclude_external = self.exclude_external_entities;
        options.exclude_thing = self.exclude_owl_thing;
        options.content = match (
            self.create_new_ontology,
            self.create_new_ontology_with_annotations,
        ) {
            (false, false) => Content::Everything,
            (true, false) => Content::InferencesOnly,
            (false, true) => Content::Annotations,
            (true, true) => {
                return Err(Failure::input(
                    "--create-new-ontology and --create-new-ontology-with-annotations cannot both be true",
                ));
            }
        };
        options.tautologies = match self.exclude_tautologies {
            Excluded::False => Tautologies::Kept,
            Excluded::Structural => Tautologies::Structural,
            Excluded::All => Tautologies::All,
        };
        options.equivalences = match self.equivalent_classes_allowed {
            Allowed::All => Equivalences::All,
            Allowed::None => Equivalences::None,
            Allowed::AssertedOnly => Equivalences::AssertedOnly,
        };
        Ok(options)
    }
}

fn generator(name: &str) -> Result<Generator, Failure> {
    let names: Vec<String> = Generator::ALL.iter().map(|it| format!("{it:?}")).collect();
    let position = names.iter().position(|known| known.eq_ignore_ascii_case(name));
    position.map(|at| Generator::ALL[at]).ok_or_else(|| {
        Failure::input(format_args!("unknown axiom generator '{name}'; use {}", names.join(", ")))
    })
}
