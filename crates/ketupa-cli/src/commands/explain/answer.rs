//! Answers one query, printing each set as it is found.

use std::io::{self, Write};

use clap::ValueEnum;
use ketupa::{AxiomId, Budget, Explainer, Method, Ontology, Undecided};

use super::json::Json;
use super::plain::Plain;
use crate::failure::{Status, note};
use crate::text;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sought {
    Justifications(Method),
    Repairs,
}

impl Sought {
    pub fn noun(self) -> &'static str {
        if self == Self::Repairs { "repair" } else { "justification" }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Layout {
    /// Axioms with their labels, files and lines
    Text,
    #[value(skip)]
    Json,
}

/// How the search for one query ended.
#[derive(Debug, Default)]
pub struct Ending {
    /// `None` if that was not decided.
    pub entailed: Option<bool>,
    pub count: usize,
    /// Whether no further set exists.
    pub complete: bool,
    pub cut_short: Option<Undecided>,
}

/// One layout of the answer to a query.
pub trait Printer {
    /// Prints a set, counted from 1.
    fn set(&mut self, number: usize, axioms: &[AxiomId], out: &mut dyn Write) -> io::Result<()>;

    fn end(&mut self, ending: &Ending, out: &mut dyn Write) -> io::Result<()>;
}

#[derive(Clone, Copy, Debug)]
pub struct Job<'a> {
    pub ontology: &'a Ontology,
    pub sought: Sought,
    pub layout: Layout,
    /// The most sets to print for a query.
    pub limit: usize,
}

enum Halt {
    Undecided(Undecided),
    Output(io::Error),
}

impl From<Undecided> for Halt {
    fn from(reason: Undecided) -> Self {
        Self::Undecided(reason)
    }
}

impl Job<'_> {
    pub fn answer(
        &self,
        explainer: &Explainer<'_>,
        budget: &Budget,
        out: &mut dyn Write,
    ) -> io::Result<Status> {
        let query = explainer.query().axiom();
        let mut printer: Box<dyn Printer> = match self.layout {
            Layout::Text => Box::new(Plain::new(self.ontology, query, self.sought)),
            Layout::Json => Box::new(Json::new(self.ontology, query, self.sought)),
        };
        let mut ending = Ending::default();
        match self.search(explainer, budget, &mut ending, &mut *printer, out) {
            Ok(()) => {}
            Err(Halt::Output(error)) => return Err(error),
            Err(Halt::Undecided(reason)) => {
                if !matches!(reason, Undecided::Stopped(_)) {
                    note(format_args!("undecided: {}", text::reason(self.ontology, &reason)));
                }
                ending.cut_short = Some(reason);
            }
        }
        printer.end(&ending, out)?;
        Ok(match ending {
            Ending { cut_short: Some(_), .. } => Status::Undecided,
            Ending { entailed: Some(false), .. } => Status::CheckFailed,
            _ => Status::Answered,
        })
    }

    fn search(
        &self,
        explainer: &Explainer<'_>,
        budget: &Budget,
        ending: &mut Ending,
        printer: &mut dyn Printer,
        out: &mut dyn Write,
    ) -> Result<(), Halt> {
        ending.entailed = Some(explainer.is_entailed(budget)?);
        if ending.entailed == Some(false) {
            ending.complete = true;
            return Ok(());
        }
        let mut sets = match self.sought {
            Sought::Justifications(Method::Auto) if self.limit == 1 => {
                explainer.one_justification(budget)?
            }
            Sought::Justifications(method) => explainer.justifications(method, budget)?,
            Sought::Repairs => explainer.repairs(budget)?,
        };
        for set in sets.by_ref().take(self.limit) {
            let set = set?;
            ending.count += 1;
            printer
                .set(ending.count, &set, out)
                .and_then(|()| out.flush())
                .map_err(Halt::Output)?;
        }
        ending.complete = ending.count < self.limit || sets.is_exhausted();
        Ok(())
    }
}
