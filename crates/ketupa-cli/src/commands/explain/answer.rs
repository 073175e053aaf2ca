//! Answers one query, printing each set as it is found.

use std::io::{self, Write};

use ketupa::proof::{Proof, Prover, Unproved};
use ketupa::{AxiomId, Budget, Explainer, Method, Ontology, Query, Reasoner, Undecided};

use super::html;
use super::layout::Layout;
use super::steps::Steps;
use super::tally::Totals;
use crate::failure::{Status, note};
use crate::text;

/// What to say of a justification without axioms.
pub const NEEDS_NO_AXIOM: &str = "It holds by logic, or by trusted axioms alone.";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sought {
    Justifications(Method),
    Repairs,
}

impl Sought {
    pub fn noun(self) -> &'static str {
        if self == Self::Repairs { "repair" } else { "justification" }
    }

    /// `Justification 2 (3 axioms)`.
    pub fn heading(self, found: &Found<'_>) -> String {
        let noun = if self == Self::Repairs { "Repair" } else { "Justification" };
        format!("{noun} {} ({})", found.number, text::counted(found.axioms.len(), "axiom"))
    }
}

/// A justification or a repair.
pub struct Found<'a> {
    /// Counts from 1.
    pub number: usize,
    pub axioms: &'a [AxiomId],
    /// The proof, where it is to be shown.
    pub steps: Option<&'a Steps<'a>>,
}

/// How the search for one query ended.
#[derive(Debug, Default)]
pub struct Ending {
    /// `None` if that was not decided.
    pub entailed: Option<bool>,
    pub count: usize,
    /// How many of the sets got a proof, and for how many none was found.
    pub proved: usize,
    pub unproved: usize,
    /// Whether no further set exists.
    pub complete: bool,
    /// Why the search ended early.
    pub cut_short: Option<String>,
}

impl Ending {
    pub fn summary(&self, sought: Sought) -> String {
        let found = text::counted(self.count, sought.noun());
        match self {
            Self { entailed: None, cut_short: Some(reason), .. } => format!("unknown: {reason}"),
            Self { entailed: Some(false), .. } => "not entailed".to_owned(),
            Self { cut_short: Some(reason), .. } => format!("{found}; incomplete: {reason}"),
            Self { count: 0, .. } => {
                "no repair: it holds by logic, or by trusted axioms alone".to_owned()
            }
            Self { complete: true, .. } => format!("{found}; there are no others"),
            _ => format!("{found}; there may be more, which --all lists"),
        }
    }
}

/// One layout of the answer to a query.
pub trait Printer {
    fn set(&mut self, found: &Found<'_>, out: &mut dyn Write) -> io::Result<()>;

    fn end(&mut self, ending: &Ending, out: &mut dyn Write) -> io::Result<()>;
}

#[derive(Clone, Copy, Debug)]
pub struct Job<'a> {
    pub reasoner: &'a Reasoner,
    pub queries: &'a [Query],
    /// Under `--unsatisfiable`, the position of the root cause of each query.
    pub causes: Option<&'a [usize]>,
    pub sought: Sought,
    pub layout: Layout,
    /// The most sets to print for a query.
    pub limit: usize,
    pub shows_proofs: bool,
    pub verifies: bool,
    pub has_colour: bool,
    pub totals: &'a Totals,
}

enum Halt {
    Undecided(Undecided),
    /// The checker rejected a proof.
    Rejected(String),
    Output(io::Error),
}

impl From<Undecided> for Halt {
    fn from(reason: Undecided) -> Self {
        Self::Undecided(reason)
    }
}

impl<'a> Job<'a> {
    pub fn ontology(&self) -> &'a Ontology {
        self.reasoner.ontology()
    }

    /// Answers the query at a position.
    pub fn answer(
        &self,
        at: usize,
        explainer: &Explainer<'_>,
        budget: &Budget,
        out: &mut dyn Write,
    ) -> io::Result<Status> {
        let mut printer = self.layout.printer(*self, at, explainer, budget);
        let mut ending = Ending::default();
        ending.cut_short = match self.search(explainer, budget, &mut ending, &mut *printer, out) {
            Ok(()) => None,
            Err(Halt::Output(error)) => return Err(error),
            Err(Halt::Rejected(reason)) => {
                note(format_args!("undecided: {reason}"));
                Some(reason)
            }
            Err(Halt::Undecided(reason)) => {
                if !matches!(reason, Undecided::Stopped(_)) {
                    note(format_args!("undecided: {}", text::reason(self.ontology(), &reason)));
                }
                Some(reason.to_string())
            }
        };
        self.totals.count(&ending);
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
        let (query, mut prover) = (explainer.query(), None);
        for axioms in sets.by_ref().take(self.limit) {
            let (axioms, number) = (axioms?, ending.count + 1);
            let is_shown = self.shows_proofs
                || self.layout == Layout::Dot
                || self.layout == Layout::Html && number <= html::MOST_PROOFS;
            let mut steps = None;
            if is_shown || self.verifies {
                let prover = prover.get_or_insert_with(|| self.reasoner.prover(query));
                let proof = self.prove(prover, &axioms, budget)?;
                *if proof.is_ok() { &mut ending.proved } else { &mut ending.unproved } += 1;
                steps =
                    is_shown.then(|| Steps::new(self.ontology(), query.axiom(), &axioms, proof));
            }
            ending.count = number;
            let found = Found { number, axioms: &axioms, steps: steps.as_ref() };
            printer.set(&found, out).and_then(|()| out.flush()).map_err(Halt::Output)?;
        }
        ending.complete = ending.count < self.limit || sets.is_exhausted();
        Ok(())
    }

    fn prove(
        &self,
        prover: &Prover<'_>,
        axioms: &[AxiomId],
        budget: &Budget,
    ) -> Result<Result<Proof, Unproved>, Halt> {
        let proof = prover.prove(axioms, budget);
        match &proof {
            Err(Unproved::Stopped(stop)) => return Err(Halt::Undecided((*stop).into())),
            Ok(proof) if self.verifies => prover.verify(axioms, proof).map_err(|flaw| {
                Halt::Rejected(format!("a proof is wrong, which is a bug in Ketupa: {flaw}"))
            })?,
            _ => {}
        }
        Ok(proof)
    }
}
