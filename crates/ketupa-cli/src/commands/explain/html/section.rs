//! The part of the page that answers one query.

use std::io::{self, Write};
use std::time::{Duration, Instant};

use hashbrown::HashMap;
use ketupa::{AxiomId, Budget, Explainer, Undecided};
use ketupa_syntax::manchester;

use super::super::answer::{Ending, Found, Job, NEEDS_NO_AXIOM, Printer};
use super::super::sentence::place;
use super::super::steps::Steps;
use super::super::tally::Uses;
use super::markup::{self, escaped};
use super::pieces::Pieces;
use super::{graph, link};
use crate::text::counted;

/// The justifications that are on the page before its script runs.
const FIRST_SHOWN: usize = 5;

/// Repairs are an extra, so they get little time: this much for a query, and for the page.
const MOST_REPAIRS: usize = 5;
const REPAIR_TIME: Duration = Duration::from_secs(2);
const ALL_REPAIR_TIME: Duration = Duration::from_secs(20);

pub struct Section<'a> {
    job: Job<'a>,
    at: usize,
    explainer: &'a Explainer<'a>,
    budget: &'a Budget,
    uses: Uses,
    pieces: Pieces,
    /// The piece that lists each axiom.
    items: HashMap<AxiomId, usize>,
}

impl<'a> Section<'a> {
    pub fn new(job: Job<'a>, at: usize, explainer: &'a Explainer<'a>, budget: &'a Budget) -> Self {
        let (uses, pieces, items) = Default::default();
        Self { job, at, explainer, budget, uses, pieces, items }
    }

    fn proof(&mut self, steps: &Steps<'_>, is_open: bool) {
        let (ontology, pieces, lines) = (self.job.ontology(), &mut self.pieces, steps.lines());
        let open = if is_open { " open" } else { "" };
        pieces.push(&format!("<details{open}><summary>Proof</summary>"));
        if let Some(apology) = steps.apology() {
            pieces.push(&format!("<p class=\"warning\">{apology}</p>"));
        }
        let texts: Vec<String> =
            lines.iter().map(|line| manchester::axiom(line.terms, line.conclusion)).collect();
        graph::draw(&lines, &texts, pieces);
        pieces.push("<ol>");
        for line in &lines {
            pieces.push(&format!("<li>{}", markup::axiom(line.terms, line.conclusion)));
            let place = line.source.map(|axiom| format!(" {}", escaped(&place(ontology, axiom))));
            pieces.push(&format!(
                " <small>{}{}</small></li>",
                line.reason(),
                place.unwrap_or_default()
            ));
        }
        pieces.push("</ol></details>");
    }

    /// Collects the smallest repairs, and says whether they are all.
    fn find_repairs(&self, found: &mut Vec<Vec<AxiomId>>) -> Result<bool, Undecided> {
        let left = ALL_REPAIR_TIME.saturating_sub(self.job.totals.repair_time());
        let budget = self.budget.with_timeout(REPAIR_TIME.min(left));
        budget.check()?;
        let mut repairs = self.explainer.repairs(&budget)?;
        for repair in repairs.by_ref().take(MOST_REPAIRS) {
            found.push(repair?);
        }
        Ok(found.len() < MOST_REPAIRS || repairs.is_exhausted())
    }

    fn repairs(&self, out: &mut dyn Write) -> io::Result<()> {
        let (start, mut found) = (Instant::now(), Vec::new());
        let is_complete = self.find_repairs(&mut found);
        self.job.totals.add_repair_time(start.elapsed());
        writeln!(out, "<h3>Smallest repairs</h3>")?;
        if !found.is_empty() {
            writeln!(out, "<p>Removing the axioms of any one repair ends the entailment.</p>")?;
            writeln!(out, "<ol class=\"repairs\">")?;
            for repair in &found {
                let item =
                    |&axiom| format!("<li>{}</li>", markup::stated(self.job.ontology(), axiom));
                let items: String = repair.iter().map(item).collect();
                writeln!(out, "<li><ul>{items}</ul></li>")?;
            }
            writeln!(out, "</ol>")?;
        }
        let remark = match is_complete {
            Ok(true) if found.is_empty() => format!("There is none. {NEEDS_NO_AXIOM}"),
            Ok(true) => "There are no others.".to_owned(),
            Ok(false) => {
                "There may be more, which <code>ketupa repair --all</code> lists.".to_owned()
            }
            Err(reason) => format!(
                "The search ended early: {}. <code>ketupa repair</code> searches for longer.",
                escaped(&reason.to_string())
            ),
        };
        writeln!(out, "<p>{remark}</p>")
    }
}

impl Printer for Section<'_> {
    fn set(&mut self, found: &Found<'_>, _: &mut dyn Write) -> io::Result<()> {
        self.uses.add(found.axioms);
        self.pieces.start_list();
        self.pieces.push(&format!("<article><h4>{}</h4>", self.job.sought.heading(found)));
        if found.axioms.is_empty() {
            self.pieces.push(&format!("<p>{NEEDS_NO_AXIOM}</p>"));
        }
        self.pieces.push("<ul>");
        for &axiom in found.axioms {
            if let Some(&piece) = self.items.get(&axiom) {
                self.pieces.push_again(piece);
            } else {
                let item = format!("<li>{}</li>", markup::stated(self.job.ontology(), axiom));
                self.items.insert(axiom, self.pieces.push(&item));
            }
        }
        self.pieces.push("</ul>");
        match found.steps {
            Some(steps) => self.proof(steps, found.number == 1),
            None => _ = self.pieces.push("<p><small>--proof draws this proof too.</small></p>"),
        }
        self.pieces.push("</article>\n");
        Ok(())
    }

    fn end(&mut self, ending: &Ending, out: &mut dyn Write) -> io::Result<()> {
        let (job, at) = (&self.job, self.at);
        job.totals.uses().merge(&self.uses);
        let query = markup::axiom(job.ontology(), job.queries[at].axiom());
        writeln!(out, "<section id=\"q{}\">\n<h2>{query}</h2>", at + 1)?;
        let class = if ending.count == 0 || ending.cut_short.is_some() { "warning" } else { "" };
        writeln!(out, "<p class=\"{class}\">{}.</p>", escaped(&ending.summary(job.sought)))?;
        match job.causes.map(|causes| causes[at]) {
            Some(cause) if cause == at => writeln!(out, "<p>This is a root cause.</p>")?,
            Some(cause) => writeln!(out, "<p>It inherits the fault of {}.</p>", link(job, cause))?,
            None => {}
        }
        if ending.count > 1 {
            writeln!(out, "<h3>Axioms by use</h3>")?;
            writeln!(
                out,
                "<p>The justifications use {}. Press a count to list only those with that axiom.</p>",
                counted(self.items.len(), "axiom"),
            )?;
            let piece = |axiom| self.items.get(&axiom).copied();
            write!(out, "{}", markup::ranking(job.ontology(), &self.uses, piece))?;
        }
        if ending.count > 0 {
            self.repairs(out)?;
            writeln!(out, "<h3>Justifications</h3>")?;
        }
        if ending.count > 1 {
            let (shown, all) =
                (ending.count.min(FIRST_SHOWN), counted(ending.count, "justification"));
            writeln!(out, "<p role=\"status\">Showing {shown} of {all}.</p>")?;
        }
        writeln!(out, "<div class=\"list\">")?;
        self.pieces.write_markup(FIRST_SHOWN, out)?;
        writeln!(out, "</div>")?;
        if ending.count > 1 {
            let hidden = if ending.count > FIRST_SHOWN { "" } else { " hidden" };
            writeln!(out, "<button class=\"more\" disabled{hidden}>Show more</button>")?;
            self.pieces.write_data(out)?;
        }
        writeln!(out, "</section>")
    }
}
