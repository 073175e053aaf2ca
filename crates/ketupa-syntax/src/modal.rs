//! Modal formulas in the syntaxes of the Logics Workbench (LWB) and of InToHyLo.
//!
//! A text is an LWB suite of numbered formulas, one formula between `begin` and `end`, or one bare
//! formula. The two syntaxes do not clash, so their operators may be mixed. Tightest first:
//!
//! | Operator | Spellings |
//! |---|---|
//! | ¬, □, ◇ | `~`; `box`, `[]`, `[r2]`; `dia`, `<>`, `<r2>` |
//! | ∧ | `&` |
//! | ∨ | `v`, `\|` |
//! | →, grouped to the right | `->` |
//! | ↔ | `<->` |
//!
//! A modality without a name is `r1`. The constants are `true` and `false`.
//!
//! ```
//! use ketupa_dag::Dag;
//! use ketupa_syntax::modal::Document;
//!
//! let mut dag = Dag::new();
//! let lwb = Document::split("box(p1 -> p2) v dia p1")?;
//! let intohylo = Document::split("begin [r1](~p1 | p2) | <r1>p1 end")?;
//! assert_eq!(lwb.entries()[0].parse(&mut dag)?, intohylo.entries()[0].parse(&mut dag)?);
//! # Ok::<(), ketupa_syntax::SyntaxError>(())
//! ```

mod lexer;
mod parser;
#[cfg(test)]
mod tests;

use std::ops::Range;

use hashbrown::HashSet;
use ketupa_dag::{ConceptId, Dag};

use crate::SyntaxError;

const SUITE_HEADER: &str = "benchmark formulas";

/// A text divided into its formulas, which are parsed on demand.
#[derive(Clone, Debug)]
pub struct Document<'a> {
    is_suite: bool,
    entries: Vec<Entry<'a>>,
}

/// One formula of a document.
#[derive(Clone, Debug)]
pub struct Entry<'a> {
    number: u64,
    text: &'a str,
    span: Range<usize>,
}

impl<'a> Document<'a> {
    /// Finds the formulas of a text.
    pub fn split(text: &'a str) -> Result<Self, SyntaxError> {
        let mut start = skip_space(text, if text.starts_with('\u{feff}') { 3 } else { 0 });
        let has_header = text[start..].starts_with(SUITE_HEADER);
        if has_header {
            start = skip_space(text, line_end(text, start));
        }
        let mut end = text.trim_ascii_end().len().max(start);
        let is_word = |c: char| c.is_ascii_alphanumeric() || c == '_';
        if text[start..].strip_prefix("begin").is_some_and(|rest| !rest.starts_with(is_word)) {
            start += "begin".len();
            let body = text[start..end].strip_suffix("end").filter(|body| !body.ends_with(is_word));
            let body = body.ok_or_else(|| SyntaxError::at(text, end, "expected 'end'"))?;
            end = start + body.trim_ascii_end().len();
            start = skip_space(text, start).min(end);
        } else if has_header {
            return Err(SyntaxError::at(text, start, "expected 'begin'"));
        }
        if has_header || text[start..end].starts_with(|c: char| c.is_ascii_digit()) {
            return Ok(Self { is_suite: true, entries: numbered(text, start..end)? });
        }
        Ok(Self { is_suite: false, entries: vec![Entry { number: 1, text, span: start..end }] })
    }

    /// Whether this is an LWB suite, whose question is validity.
    pub fn is_suite(&self) -> bool {
        self.is_suite
    }

    /// The formulas, in their order. There is at least one.
    pub fn entries(&self) -> &[Entry<'a>] {
        &self.entries
    }
}

impl Entry<'_> {
    /// The number that a suite gives the formula, or else 1.
    pub fn number(&self) -> u64 {
        self.number
    }

    /// Parses the formula. `a -> b` becomes `¬a ∨ b`, and `a <-> b` two such implications.
    pub fn parse(&self, dag: &mut Dag) -> Result<ConceptId, SyntaxError> {
        parser::parse(lexer::Lexer::new(self.text, self.span.clone()), dag)
    }
}

/// The entries `N: formula` of a suite. Each starts a line, and may go on over further lines.
fn numbered(text: &str, body: Range<usize>) -> Result<Vec<Entry<'_>>, SyntaxError> {
    let (mut entries, mut seen) = (Vec::<Entry>::new(), HashSet::new());
    let mut at = body.start;
    loop {
        let end = line_end(text, at).min(body.end);
        let line = &text[at..end];
        let digits = line.bytes().take_while(u8::is_ascii_digit).count();
        let colon = line[digits..].starts_with(':');
        match (line[..digits].parse().ok().filter(|_| colon), entries.last_mut()) {
            (Some(number), _) if !seen.insert(number) => {
                return Err(SyntaxError::at(text, at, format!("a second formula {number}")));
            }
            (Some(number), _) => entries.push(Entry { number, text, span: at + digits + 1..end }),
            (None, Some(entry)) => entry.span.end = end,
            (None, None) => {
                return Err(SyntaxError::at(text, at, "expected a formula's number and ':'"));
            }
        }
        at = skip_space(text, end);
        if at >= body.end {
            return Ok(entries);
        }
    }
}

fn skip_space(text: &str, from: usize) -> usize {
    text.len() - text[from..].trim_ascii_start().len()
}

fn line_end(text: &str, from: usize) -> usize {
    memchr::memchr2(b'\n', b'\r', &text.as_bytes()[from..]).map_or(text.len(), |at| from + at)
}
