//! Text for people: each axiom with its labels, after its file and line.

use std::io::{self, Write};

use hashbrown::HashMap;
use ketupa::{Axiom, AxiomId, Ontology};
use ketupa_syntax::manchester;

use super::answer::{Ending, Found, Job, NEEDS_NO_AXIOM, Printer};
use super::sentence::{Word, place, words};
use super::steps::Steps;

const BOLD: &str = "1";
const FAINT: &str = "2";
const GREEN: &str = "32";
const YELLOW: &str = "33";
const CYAN: &str = "36";

/// The column of reasons in a proof grows no wider than this for the sake of one long reason.
const MOST_PADDING: usize = 40;

pub struct Plain<'a> {
    job: Job<'a>,
    query: &'a Axiom,
    /// For each axiom so far, the width of its place, the place and the text.
    spelled: HashMap<AxiomId, (usize, String, String)>,
}

impl<'a> Plain<'a> {
    pub fn new(job: Job<'a>, query: &'a Axiom) -> Self {
        Self { job, query, spelled: HashMap::new() }
    }

    fn paint(&self, style: &str, text: &str) -> String {
        if self.job.has_colour { format!("\x1b[{style}m{text}\x1b[0m") } else { text.to_owned() }
    }

    fn spell(&self, ontology: &Ontology, axiom: &Axiom) -> String {
        if !self.job.has_colour {
            return manchester::axiom(ontology, axiom);
        }
        let mut text = String::new();
        words(ontology, axiom, |piece, word| match word {
            Word::Keyword => text += &self.paint(CYAN, piece),
            _ => text += piece,
        });
        text
    }

    fn title(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{}", self.paint(BOLD, &manchester::axiom(self.job.ontology(), self.query)))
    }

    fn proof(&self, steps: &Steps<'_>, out: &mut dyn Write) -> io::Result<()> {
        if let Some(apology) = steps.apology() {
            return writeln!(out, "\n  {}", self.paint(YELLOW, &apology));
        }
        writeln!(out, "\n  {}", self.paint(BOLD, "Proof"))?;
        let lines = steps.lines();
        let reasons: Vec<String> = (lines.iter())
            .map(|line| match line.source {
                Some(axiom) => format!("{} {}", line.rule, place(self.job.ontology(), axiom)),
                None => line.reason(),
            })
            .collect();
        let widths = lines.iter().zip(&reasons).map(|(line, reason)| {
            let width = reason.chars().count();
            if line.source.is_some() { width } else { width.min(MOST_PADDING) }
        });
        let (width, digits) = (widths.max().unwrap_or(0), lines.len().to_string().len());
        for ((line, reason), number) in lines.iter().zip(&reasons).zip(1..) {
            let style = if line.source.is_some() { FAINT } else { GREEN };
            let reason = self.paint(style, &format!("{reason:width$}"));
            let text = self.spell(line.terms, line.conclusion);
            writeln!(out, "  {number:digits$}  {reason}  {text}")?;
        }
        Ok(())
    }
}

impl Printer for Plain<'_> {
    fn set(&mut self, found: &Found<'_>, out: &mut dyn Write) -> io::Result<()> {
        if found.number == 1 {
            self.title(out)?;
        }
        writeln!(out, "\n{}", self.paint(BOLD, &self.job.sought.heading(found)))?;
        if found.axioms.is_empty() {
            writeln!(out, "  {NEEDS_NO_AXIOM}")?;
        }
        let (ontology, mut width) = (self.job.ontology(), 0);
        for &axiom in found.axioms {
            if !self.spelled.contains_key(&axiom) {
                let (place, text) =
                    (place(ontology, axiom), self.spell(ontology, &ontology[axiom]));
                self.spelled
                    .insert(axiom, (place.chars().count(), self.paint(FAINT, &place), text));
            }
            width = width.max(self.spelled[&axiom].0);
        }
        for (own, place, text) in found.axioms.iter().map(|axiom| &self.spelled[axiom]) {
            writeln!(out, "  {place}{:gap$}  {text}", "", gap = width - own)?;
        }
        found.steps.map_or(Ok(()), |steps| self.proof(steps, out))
    }

    fn end(&mut self, ending: &Ending, out: &mut dyn Write) -> io::Result<()> {
        if ending.count == 0 {
            self.title(out)?;
        }
        let style = if ending.count == 0 || ending.cut_short.is_some() { YELLOW } else { GREEN };
        writeln!(out, "\n{}\n", self.paint(style, &ending.summary(self.job.sought)))
    }
}
