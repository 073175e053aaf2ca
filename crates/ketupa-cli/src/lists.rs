//! Files that list queries, trusted axioms or terms, one a line.

use std::path::Path;

use ketupa::{Axiom, Format, Reasoner, SyntaxError};
use ketupa_dag::NameId;

use crate::failure::{Failure, note};
use crate::input::{Reading, read_text};
use crate::text::counted;

/// Parses each line that is neither blank nor a comment. `parse` says at which column of the line
/// the text that it failed on starts.
fn read_lines<T>(
    path: &Path,
    text: &str,
    mut parse: impl FnMut(&str) -> Result<T, (usize, SyntaxError)>,
) -> Result<Vec<T>, Failure> {
    let is_entry =
        |(line, _): &(&str, usize)| !matches!(line.trim_start().chars().next(), None | Some('#'));
    let entry = |(line, number): (&str, usize)| {
        parse(line).map_err(|(offset, error)| {
            let column = offset + error.column() as usize;
            Failure::input(format_args!("{}:{number}:{column}: {}", path.display(), error.cause()))
        })
    };
    let mut entries = text.lines().zip(1..).filter(is_entry).peekable();
    if entries.peek().is_none() {
        note(format_args!("warning: {} lists nothing", path.display()));
    }
    entries.map(entry).collect()
}

/// One axiom a line, or a subclass and a superclass in the first two tab-separated columns.
pub fn axioms(reasoner: &mut Reasoner, path: &Path) -> Result<Vec<Axiom>, Failure> {
    read_lines(path, &read_text(path)?, |line| axiom(reasoner, line))
}

fn axiom(reasoner: &mut Reasoner, line: &str) -> Result<Axiom, (usize, SyntaxError)> {
    let mut columns = line.trim_end().split('\t');
    let (Some(sub), Some(sup)) = (columns.next(), columns.next()) else {
        return reasoner.parse_axiom(line).map_err(|error| (0, error));
    };
    let mut class = |field: &str, offset: usize| {
        let (text, shift) = unquoted(field);
        reasoner.parse_class(text).map_err(|error| (offset + shift, error))
    };
    match class(sub, 0).and_then(|first| Ok((first, class(sup, sub.chars().count() + 1)?))) {
        Ok((sub, sup)) => Ok(Axiom::SubClassOf(sub, sup)),
        // The tab may be mere spacing within an axiom.
        Err(error) => reasoner.parse_axiom(line).map_err(|_| error),
    }
}

/// A field without the double quotes that spreadsheets and R add, and how far in it then starts.
fn unquoted(field: &str) -> (&str, usize) {
    let inner = field.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    inner.map_or((field, 0), |inner| (inner, 1))
}

/// Marks as trusted the axioms of a file, which is an ontology or a list of axioms.
pub fn trust(reasoner: &mut Reasoner, reading: &Reading, path: &Path) -> Result<(), Failure> {
    let text = read_text(path)?;
    let axioms = match read_lines(path, &text, |line| axiom(reasoner, line)) {
        Ok(axioms) => axioms,
        Err(failure) if Format::detect(&text).is_none() => return Err(failure),
        Err(_) => reading.other_axioms(reasoner, path, &text)?,
    };
    let found: Vec<_> = axioms.iter().filter_map(|axiom| reasoner.ontology().find(axiom)).collect();
    if found.len() < axioms.len() {
        let missing = counted(axioms.len() - found.len(), "axiom");
        note(format_args!(
            "warning: {} has {missing} that the ontology does not state",
            path.display()
        ));
    }
    found.into_iter().for_each(|axiom| reasoner.trust(axiom));
    Ok(())
}

/// One name a line. White space and then `#` starts a comment.
pub fn terms(reasoner: &Reasoner, path: &Path) -> Result<Vec<NameId>, Failure> {
    read_lines(path, &read_text(path)?, |line| {
        let comment = [" #", "\t#"].iter().filter_map(|start| line.find(start)).min();
        let (text, shift) = unquoted(line[..comment.unwrap_or(line.len())].trim());
        reasoner.parse_name(text).map_err(|error| (shift, error))
    })
}
