//! One Graphviz graph, with a cluster for the proof of each justification.

use std::io::{self, Write};

use ketupa_syntax::manchester;

use super::answer::{Ending, Found, Job, Printer};
use super::sentence::{place, wrapped};

pub const OPENING: &str = "digraph proofs {
  graph [fontname=\"Helvetica\"];
  node [fontname=\"Helvetica\", shape=box];
";

pub struct Dot<'a> {
    job: Job<'a>,
    /// The position of the query, which keeps its node names apart from those of the others.
    at: usize,
}

impl<'a> Dot<'a> {
    pub fn new(job: Job<'a>, at: usize) -> Self {
        Self { job, at }
    }
}

/// A quoted label of several paragraphs. Graphviz reads escapes and HTML entities in it, and
/// refuses a very long one.
fn label(paragraphs: &[&str]) -> String {
    let escaped =
        |line: String| line.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    let lines = paragraphs.iter().flat_map(|text| wrapped(text, 48, 30)).map(escaped);
    format!("label=\"{}\"", lines.collect::<Vec<_>>().join("\\n"))
}

impl Printer for Dot<'_> {
    fn set(&mut self, found: &Found<'_>, out: &mut dyn Write) -> io::Result<()> {
        let Some(steps) = found.steps else { return Ok(()) };
        let (id, lines) = (format!("q{}j{}", self.at + 1, found.number), steps.lines());
        let (heading, apology) = (self.job.sought.heading(found), steps.apology());
        let title: Vec<&str> = [&*heading].into_iter().chain(apology.as_deref()).collect();
        writeln!(out, "  subgraph cluster_{id} {{\n    {};", label(&title))?;
        for (line, number) in lines.iter().zip(1..) {
            let (reason, style) = match line.source {
                Some(axiom) => {
                    (format!("{} {}", line.rule, place(self.job.ontology(), axiom)), "filled")
                }
                None if number == lines.len() => (line.rule.to_owned(), "rounded,bold"),
                None => (line.rule.to_owned(), "rounded"),
            };
            let text = manchester::axiom(line.terms, line.conclusion);
            let label = label(&[&text, &format!("({reason})")]);
            writeln!(out, "    {id}s{number} [{label}, style=\"{style}\"];")?;
            for premise in line.premises {
                writeln!(out, "    {id}s{} -> {id}s{number};", premise + 1)?;
            }
        }
        writeln!(out, "  }}")
    }

    /// A note stands for what the graph lacks.
    fn end(&mut self, ending: &Ending, out: &mut dyn Write) -> io::Result<()> {
        if ending.count > 0 && ending.cut_short.is_none() {
            return Ok(());
        }
        let query = manchester::axiom(self.job.ontology(), self.job.queries[self.at].axiom());
        let label = label(&[&query, &ending.summary(self.job.sought)]);
        writeln!(out, "  q{} [{label}, shape=note];", self.at + 1)
    }
}
