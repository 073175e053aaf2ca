//! The arguments that `modal` shares with `encode`, and the formulas that they pick from a file.

use std::path::Path;

use clap::ValueEnum;
use ketupa::modal::{EagerOptions, Form, Lift, Logic};
use ketupa_dag::{Concept, ConceptId, Dag};
use ketupa_syntax::modal::Document;
use ketupa_syntax::{SyntaxError, krss};

use crate::failure::Failure;

#[derive(Debug, clap::Args)]
pub struct QuestionArgs {
    /// The logic
    #[arg(long, value_enum, ignore_case = true, default_value = "k")]
    logic: LogicName,
    /// Ask whether the formula is valid, as is always done for an LWB suite
    #[arg(long)]
    pub valid: bool,
    /// Take only the formula with this number from an LWB suite
    #[arg(long, value_name = "N")]
    index: Option<u64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum LogicName {
    /// Any relations
    K,
    /// Reflexive relations
    Kt,
    /// Reflexive and transitive relations
    S4,
}

/// A formula whose satisfiability answers what the user asked.
pub struct Question {
    pub index: u64,
    pub dag: Dag,
    pub formula: ConceptId,
    /// Whether the user asked for validity, so that this is the negation of their formula.
    pub is_negated: bool,
}

impl QuestionArgs {
    pub fn is_given(&self) -> bool {
        self.logic != LogicName::K || self.valid || self.index.is_some()
    }

    pub fn logic(&self) -> Logic {
        match self.logic {
            LogicName::K => Logic::K,
            LogicName::Kt => Logic::Kt,
            LogicName::S4 => Logic::S4,
        }
    }

    /// Parses all the chosen formulas, so that bad input ends a command before its first answer.
    pub fn read(&self, path: &Path, text: &str) -> Result<Vec<Question>, Failure> {
        let _phase = tracing::info_span!("read").entered();
        let bad = |error: SyntaxError| Failure::input(format_args!("{}:{error}", path.display()));
        let document = Document::split(text).map_err(bad)?;
        let (is_negated, mut questions) = (self.valid || document.is_suite(), Vec::new());
        for entry in document.entries() {
            if self.index.is_some_and(|index| index != entry.number()) {
                continue;
            }
            let mut dag = Dag::new();
            let mut formula = match entry.parse(&mut dag) {
                Err(_) if is_krss(text) => krss::read_concept(text, &mut dag).map_err(bad)?,
                parsed => parsed.map_err(bad)?,
            };
            if is_negated {
                formula = dag.concept(Concept::Not(formula));
            }
            questions.push(Question { index: entry.number(), dag, formula, is_negated });
        }
        match self.index.filter(|_| questions.is_empty()) {
            Some(index) => {
                Err(Failure::input(format_args!("{} has no formula {index}", path.display())))
            }
            None => Ok(questions),
        }
    }
}

/// Whether a text is a modal formula or a KRSS concept, and so no ontology.
pub fn is_formula(text: &str) -> bool {
    let parses = |document: Document<'_>| {
        document.entries().first().is_some_and(|entry| entry.parse(&mut Dag::new()).is_ok())
    };
    is_krss(text) || Document::split(text).is_ok_and(parses)
}

/// Whether a text starts as a KRSS concept does, after any comments.
fn is_krss(text: &str) -> bool {
    let mut lines = text.lines().map(str::trim_start);
    let first = lines.find(|line| !line.is_empty() && !line.starts_with(';')).unwrap_or_default();
    let word =
        first.strip_prefix('(').and_then(|rest| rest.trim_start().split([' ', '\t', '(']).next());
    let keywords = ["and", "or", "not", "some", "all", "at-least", "at-most", "exactly"];
    word.is_some_and(|word| keywords.iter().any(|keyword| word.eq_ignore_ascii_case(keyword)))
}

#[derive(Debug, clap::Args)]
pub struct EagerArgs {
    /// The normal form [default: bnf]
    #[arg(long, value_enum)]
    form: Option<FormName>,
    /// Which boxes of a conjunction become one [default: controlled]
    #[arg(long, value_enum)]
    lift: Option<LiftName>,
    /// Turn off pure-literal reduction
    #[arg(long)]
    no_plr: bool,
    /// Turn off Boolean constraint propagation
    #[arg(long)]
    no_bcp: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum FormName {
    /// Box normal form: a box and its negation share a variable
    Bnf,
    /// Negation normal form
    Nnf,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum LiftName {
    /// None
    None,
    /// All of one modality
    All,
    /// Those that occur only once
    Controlled,
}

impl EagerArgs {
    pub fn is_given(&self) -> bool {
        self.form.is_some() || self.lift.is_some() || self.no_plr || self.no_bcp
    }

    pub fn options(&self, max_clauses: u64) -> EagerOptions {
        let mut options = EagerOptions::default();
        options.form = if self.form == Some(FormName::Nnf) { Form::Nnf } else { Form::Bnf };
        options.lift = match self.lift {
            Some(LiftName::None) => Lift::None,
            Some(LiftName::All) => Lift::All,
            Some(LiftName::Controlled) | None => Lift::Controlled,
        };
        (options.pure_literals, options.propagation) = (!self.no_plr, !self.no_bcp);
        options.max_clauses = max_clauses;
        options
    }
}
