//! One HTML page that needs no other file and no network.

mod graph;
mod markup;
mod pieces;
mod section;

use std::io::{self, Write};

use ketupa::Axiom;
use ketupa_syntax::manchester;

use self::markup::{escaped, ranking};
pub use self::section::Section;
use super::answer::Job;
use crate::text::{counted, field};

/// Without `--proof`, only so many justifications of a query get a proof.
pub const MOST_PROOFS: usize = 5000;

/// The policy forbids every request, whatever the page may come to hold.
const HEAD: &str = r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<meta name="referrer" content="no-referrer">
"#;

/// The arrowhead that all graphs share.
const ARROW: &str = r#"<svg class="defs" aria-hidden="true"><marker id="arrow" viewBox="0 0 8 8" refX="7" refY="4" markerWidth="6" markerHeight="6" orient="auto"><path d="M0 0L8 4L0 8z"/></marker></svg>"#;

pub fn open(job: &Job<'_>, out: &mut dyn Write) -> io::Result<()> {
    let file = job.ontology().files().first().map_or("", |header| &header.name);
    let title = format!("Explanations for {}", escaped(&field(file)));
    let style = include_str!("page.css");
    writeln!(out, "{HEAD}<title>{title}</title>\n<style>\n{style}</style>\n</head>\n<body>")?;
    writeln!(out, "{ARROW}\n<main>\n<h1>{title}</h1>")?;
    match (job.causes, job.queries.len()) {
        (Some([]), _) => writeln!(out, "<p>No class is unsatisfiable.</p>"),
        (Some(causes), _) => root_causes(job, causes, out),
        (None, 0) => writeln!(out, "<p>There is nothing to explain.</p>"),
        (None, 1) => Ok(()),
        (None, count) => {
            writeln!(out, "<nav aria-label=\"Queries\"><h2>Queries</h2><ol class=\"scroll\">")?;
            (0..count).try_for_each(|at| writeln!(out, "<li>{}</li>", link(job, at)))?;
            writeln!(out, "</ol></nav>")
        }
    }
}

/// A link to the section of a query.
fn link(job: &Job<'_>, at: usize) -> String {
    let text = match job.queries[at].axiom() {
        &Axiom::SubClassOf(class, _) if job.causes.is_some() => {
            manchester::concept(job.ontology(), class)
        }
        query => manchester::axiom(job.ontology(), query),
    };
    format!("<a href=\"#q{}\">{}</a>", at + 1, escaped(&text))
}

fn root_causes(job: &Job<'_>, causes: &[usize], out: &mut dyn Write) -> io::Result<()> {
    let mut heirs = vec![Vec::new(); causes.len()];
    for (at, &cause) in causes.iter().enumerate().filter(|(at, cause)| at != *cause) {
        heirs[cause].push(link(job, at));
    }
    let roots: Vec<usize> = (0..causes.len()).filter(|&at| causes[at] == at).collect();
    writeln!(
        out,
        "<nav aria-label=\"Root causes\"><h2>Root causes</h2>\n<p>{}, from {}. Repair the root \
         causes first: the others inherit their fault.</p><ul>",
        counted(causes.len(), "unsatisfiable class"),
        counted(roots.len(), "root cause"),
    )?;
    for root in roots {
        write!(out, "<li>{}", link(job, root))?;
        if !heirs[root].is_empty() {
            let (count, list) = (counted(heirs[root].len(), "class"), heirs[root].join(", "));
            write!(out, "<details><summary>Inherited by {count}</summary><p>{list}</p></details>")?;
        }
        writeln!(out, "</li>")?;
    }
    writeln!(out, "</ul></nav>")
}

pub fn close(job: &Job<'_>, out: &mut dyn Write) -> io::Result<()> {
    let uses = job.totals.uses();
    if job.queries.len() > 1 && !uses.ranked().is_empty() {
        writeln!(out, "<section id=\"all\"><h2>Axioms by use, over all queries</h2>")?;
        writeln!(out, "{}</section>", ranking(job.ontology(), &uses, |_| None))?;
    }
    writeln!(out, "</main>\n<script>\n{}</script>\n</body>\n</html>", include_str!("page.js"))
}
