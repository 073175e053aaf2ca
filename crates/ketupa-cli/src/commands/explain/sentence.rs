//! An axiom for people, cut into the words that layouts colour and link.

use std::fmt::Write;

use hashbrown::{HashMap, HashSet};
use ketupa::{Axiom, AxiomId, NameId, Ontology};
use ketupa_syntax::manchester;

use crate::text;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Word {
    Name(NameId),
    Keyword,
    /// Spacing, punctuation, a number or a literal.
    Other,
}

/// Visits the pieces of an axiom in Manchester syntax, in order.
pub fn words(ontology: &Ontology, axiom: &Axiom, mut visit: impl FnMut(&str, Word)) {
    let (dag, text) = (ontology.dag(), manchester::axiom(ontology, axiom));
    let tokens = tokens(&text);
    let in_full: HashSet<&str> =
        tokens.iter().filter_map(|token| token.strip_prefix('<')?.strip_suffix('>')).collect();
    // Of two names that look alike, one is spelled in full. If it is unclear which, neither is linked.
    let mut names: HashMap<String, Option<NameId>> = HashMap::new();
    for (_, name) in dag.signature([axiom]) {
        let spelled = if in_full.contains(&dag[name]) {
            format!("<{}>", &dag[name])
        } else {
            manchester::name(ontology, name)
        };
        let held = names.entry(spelled).or_insert(Some(name));
        *held = held.filter(|&held| held == name);
    }
    for token in tokens {
        let is_keyword = token.chars().all(|c| c.is_ascii_alphabetic() || c == ':');
        let word = match names.get(token) {
            Some(&Some(name)) => Word::Name(name),
            None if is_keyword => Word::Keyword,
            _ => Word::Other,
        };
        visit(token, word);
    }
}

fn tokens(mut text: &str) -> Vec<&str> {
    let is_delimiter = |c: char| " (){}[],".contains(c);
    let mut tokens = Vec::new();
    while let Some(first) = text.chars().next() {
        let end = match first {
            '\'' | '"' => {
                let mut is_escaped = true;
                let closes = |c: char| {
                    let closes = c == first && !is_escaped;
                    is_escaped = c == '\\' && !is_escaped;
                    closes
                };
                text.find(closes).map(|at| at + 1)
            }
            // Otherwise it is the facet `<` or `<=`.
            '<' if !text[1..].starts_with([' ', '=']) => text.find('>').map(|at| at + 1),
            _ if is_delimiter(first) => Some(1),
            _ => text.find(is_delimiter),
        };
        let (token, rest) = text.split_at(end.unwrap_or(text.len()));
        tokens.push(token);
        text = rest;
    }
    tokens
}

/// A name without its quotes, for where a link marks its ends.
pub fn unquoted(name: &str) -> String {
    match name.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\'')) {
        Some(label) => {
            let pieces: Vec<_> = label.split("\\\\").map(|it| it.replace("\\'", "'")).collect();
            pieces.join("\\")
        }
        None => name.to_owned(),
    }
}

/// The target of a link to an IRI, if it is a web address. It has no character that could end the
/// link or the attribute that holds it.
pub fn address(iri: &str) -> Option<String> {
    if !iri.starts_with("http://") && !iri.starts_with("https://") {
        return None;
    }
    let mut address = String::with_capacity(iri.len());
    for byte in iri.bytes() {
        match byte {
            b'&' => address += "&amp;",
            _ if byte.is_ascii_alphanumeric() || b"-._~:/?#@!+,;=%".contains(&byte) => {
                address.push(byte.into());
            }
            _ => _ = write!(address, "%{byte:02X}"),
        }
    }
    Some(address)
}

/// `file:line`, on one line whatever the file is called.
pub fn place(ontology: &Ontology, axiom: AxiomId) -> String {
    text::field(&text::place(ontology, axiom))
}

/// Breaks text into lines of so many characters, at spaces where it can, and cuts off what is left.
pub fn wrapped(mut text: &str, width: usize, most_lines: usize) -> Vec<String> {
    let mut lines = Vec::new();
    while let Some((limit, next)) = text.char_indices().nth(width) {
        if lines.len() + 1 == most_lines {
            lines.push(text.chars().take(width - 1).chain(['…']).collect());
            return lines;
        }
        let space = if next == ' ' { Some(limit) } else { text[..limit].rfind(' ') };
        let (line, rest) = text.split_at(space.filter(|&at| at > 0).unwrap_or(limit));
        lines.push(line.to_owned());
        text = rest.trim_start_matches(' ');
    }
    lines.push(text.to_owned());
    lines
}
