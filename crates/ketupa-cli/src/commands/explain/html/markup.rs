//! Users' text and axioms as HTML.

use std::fmt::Write;

use ketupa::{Axiom, AxiomId, Ontology};

use super::super::sentence::{Word, address, place, unquoted, words};
use super::super::tally::Uses;
use crate::text::field;

/// Text for an element or a quoted attribute.
pub fn escaped(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '<' => out += "&lt;",
            '>' => out += "&gt;",
            '&' => out += "&amp;",
            '"' => out += "&quot;",
            _ => out.push(character),
        }
    }
    out
}

/// An axiom whose names link to their IRIs, where those are web addresses.
pub fn axiom(ontology: &Ontology, axiom: &Axiom) -> String {
    let mut out = String::new();
    words(ontology, axiom, |piece, word| {
        _ = match word {
            Word::Keyword => write!(out, "<b>{}</b>", escaped(piece)),
            Word::Other => write!(out, "{}", escaped(piece)),
            Word::Name(name) => match address(&ontology.dag()[name]) {
                Some(to) => write!(out, "<a href=\"{to}\">{}</a>", escaped(&unquoted(piece))),
                None => {
                    let iri = escaped(&field(&ontology.dag()[name]));
                    write!(out, "<span title=\"{iri}\">{}</span>", escaped(piece))
                }
            },
        };
    });
    out
}

/// An axiom, and then its file and line.
pub fn stated(ontology: &Ontology, id: AxiomId) -> String {
    format!("{} <small>{}</small>", axiom(ontology, &ontology[id]), escaped(&place(ontology, id)))
}

/// A table of axioms, the most used first. One with a piece gets a button that filters by it.
pub fn ranking(
    ontology: &Ontology,
    uses: &Uses,
    piece: impl Fn(AxiomId) -> Option<usize>,
) -> String {
    let mut out = String::from(
        "<div class=\"scroll\" tabindex=\"0\" role=\"group\" aria-label=\"Axioms by use\"><table>\
         <thead><tr><th scope=\"col\">Justifications</th><th scope=\"col\">Axiom</th></tr></thead>\
         <tbody>\n",
    );
    let all = uses.sets;
    for (id, count) in uses.ranked() {
        let mut share = format!("{count} of {all}");
        if let Some(piece) = piece(id) {
            share = format!(
                "<button data-piece=\"{piece}\" aria-pressed=\"false\" disabled>{share}</button>"
            );
        }
        _ = writeln!(
            out,
            "<tr><td><meter value=\"{count}\" max=\"{all}\" aria-hidden=\"true\"></meter>{share}\
             </td><td>{}</td></tr>",
            stated(ontology, id),
        );
    }
    out + "</tbody></table></div>\n"
}
