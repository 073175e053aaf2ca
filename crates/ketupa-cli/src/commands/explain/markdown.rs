//! Markdown in the layout of `robot explain`, with files and lines.

use std::collections::BTreeSet;
use std::io::{self, Write};

use hashbrown::HashMap;
use ketupa::{Axiom, AxiomId, NameId, Ontology};

use super::answer::{Ending, Found, Job, NEEDS_NO_AXIOM, Printer, Sought};
use super::sentence::{Word, address, place, unquoted, words};
use super::steps::Steps;
use super::tally::Uses;
use crate::text;

/// Lists nest no deeper than this, or a long chain would run off the page.
const DEEPEST: usize = 10;

/// An axiom as an item of a list.
struct Item {
    text: String,
    /// In the order of the text.
    names: Vec<NameId>,
}

impl Item {
    fn new(ontology: &Ontology, axiom: &Axiom) -> Self {
        let (mut text, mut names) = (String::new(), Vec::new());
        words(ontology, axiom, |piece, word| {
            let Word::Name(name) = word else { return text += &escaped(piece) };
            names.push(name);
            text += &match address(&ontology.dag()[name]) {
                Some(address) => format!("[{}]({address})", escaped(&unquoted(piece))),
                None => escaped(piece),
            };
        });
        Self { text, names }
    }

    fn stated(ontology: &Ontology, axiom: AxiomId) -> Self {
        let mut item = Self::new(ontology, &ontology[axiom]);
        item.text += &format!(" — {}", escaped(&place(ontology, axiom)));
        item
    }
}

/// Text that no Markdown reader takes for markup, a list marker or a bare link.
fn escaped(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for (at, character) in text.char_indices() {
        let (before, after) = (&text[..at], &text[at + character.len_utf8()..]);
        match character {
            '<' => out += "&lt;",
            '>' => out += "&gt;",
            '&' => out += "&amp;",
            '\\' | '`' | '*' | '_' | '[' | ']' | '#' | '|' | '~' | '$' | '!' | '@' => {
                out.extend(['\\', character]);
            }
            '-' | '+' if before.is_empty() => out.extend(['\\', character]),
            '.' if after.is_empty() || before.ends_with("www") => out += "\\.",
            ':' if after.starts_with("//") => out += "\\:",
            _ => out.push(character),
        }
    }
    out
}

pub struct Markdown<'a> {
    job: Job<'a>,
    title: String,
    items: HashMap<AxiomId, Item>,
    uses: Uses,
}

impl<'a> Markdown<'a> {
    pub fn new(job: Job<'a>, query: &Axiom) -> Self {
        let title = format!("## {} ##", Item::new(job.ontology(), query).text);
        Self { job, title, items: HashMap::new(), uses: Uses::default() }
    }

    /// Each axiom goes under the nearest one that mentions its subject, or else any of its names.
    /// Axioms with one subject stand side by side.
    fn list(&self, axioms: &[AxiomId], out: &mut dyn Write) -> io::Result<()> {
        let mut open: Vec<&Item> = Vec::new();
        for item in axioms.iter().map(|axiom| &self.items[axiom]) {
            let mentions = |names: &[NameId]| {
                open.iter().rposition(|above| names.iter().any(|it| above.names.contains(it)))
            };
            let parent = mentions(&item.names[..item.names.len().min(1)])
                .or_else(|| mentions(&item.names[..item.names.len().min(16)]))
                .filter(|_| self.job.sought != Sought::Repairs);
            let depth = |at: usize| at + usize::from(open[at].names.first() != item.names.first());
            open.truncate(parent.map_or(0, depth).min(DEEPEST));
            writeln!(out, "{:indent$}- {}", "", item.text, indent = 2 + 2 * open.len())?;
            open.push(item);
        }
        Ok(())
    }

    fn proof(&self, steps: &Steps<'_>, out: &mut dyn Write) -> io::Result<()> {
        if let Some(apology) = steps.apology() {
            return writeln!(out, "\n{apology}");
        }
        writeln!(out, "\nProof:\n")?;
        for (line, number) in steps.lines().iter().zip(1..) {
            let text = Item::new(line.terms, line.conclusion).text;
            write!(out, "{number}. {text} — *{}*", line.reason())?;
            match line.source {
                Some(axiom) => writeln!(out, ", {}", escaped(&place(self.job.ontology(), axiom)))?,
                None => writeln!(out)?,
            }
        }
        Ok(())
    }
}

impl Printer for Markdown<'_> {
    fn set(&mut self, found: &Found<'_>, out: &mut dyn Write) -> io::Result<()> {
        let ontology = self.job.ontology();
        self.uses.add(found.axioms);
        for &axiom in found.axioms {
            self.items.entry(axiom).or_insert_with(|| Item::stated(ontology, axiom));
        }
        writeln!(out, "{}\n\n{}\n", self.title, self.job.sought.heading(found))?;
        if found.axioms.is_empty() {
            writeln!(out, "{NEEDS_NO_AXIOM}")?;
        }
        self.list(found.axioms, out)?;
        found.steps.map_or(Ok(()), |steps| self.proof(steps, out))?;
        writeln!(out)
    }

    fn end(&mut self, ending: &Ending, out: &mut dyn Write) -> io::Result<()> {
        self.job.totals.uses().merge(&self.uses);
        if ending.count == 0 {
            writeln!(out, "{}\n", self.title)?;
        }
        writeln!(out, "*{}*\n", escaped(&ending.summary(self.job.sought)))
    }
}

/// Ranks the axioms of all the queries, and names the documents that they are from.
pub fn close(job: &Job<'_>, out: &mut dyn Write) -> io::Result<()> {
    let (ontology, ranked) = (job.ontology(), job.totals.uses().ranked());
    if job.queries.is_empty() {
        return writeln!(out, "There is nothing to explain.");
    } else if ranked.is_empty() {
        return Ok(());
    }
    writeln!(out, "# Axiom Impact")?;
    for group in ranked.chunk_by(|first, second| first.1 == second.1) {
        writeln!(out, "\n## Axioms used {}\n", text::counted(group[0].1, "time"))?;
        for &(axiom, _) in group {
            writeln!(out, "- {}", Item::stated(ontology, axiom).text)?;
        }
    }
    writeln!(out, "\n# Ontologies used\n")?;
    let files: BTreeSet<_> = ranked.iter().map(|entry| ontology.place(entry.0).file()).collect();
    for header in files.into_iter().map(|file| ontology.file(file)) {
        let iri = header.iri.map_or(String::new(), |iri| format!(" ({})", &ontology.dag()[iri]));
        writeln!(out, "- {}", escaped(&text::field(&format!("{}{iri}", header.name))))?;
    }
    Ok(())
}
