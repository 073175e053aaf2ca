//! Turtle, whose terms N-Triples shares.

use std::fmt::Write;
use std::io;

use super::Syntax;
use super::node::{Leaf, Node};
use super::term::{Context, Term};
use crate::rdf::Word;
use crate::source::excerpt;
use crate::write::inexpressible;
use crate::write::spelling::{Prefixes, new_line};

/// Appends text with the ASCII characters that `needs_escape` holds for as escapes.
fn push_escaped(
    out: &mut String,
    text: &str,
    needs_escape: impl Fn(u8) -> bool,
    short: &[(u8, &str)],
) {
    let mut from = 0;
    for (at, byte) in text.bytes().enumerate().filter(|entry| needs_escape(entry.1)) {
        out.push_str(&text[from..at]);
        match short.iter().find(|entry| entry.0 == byte) {
            Some((_, escape)) => out.push_str(escape),
            None => _ = write!(out, "\\u{byte:04X}"),
        }
        from = at + 1;
    }
    out.push_str(&text[from..]);
}

fn push_iri(out: &mut String, iri: &str, prefixes: Option<&Prefixes>) {
    if let Some((prefix, local)) = prefixes.and_then(|prefixes| prefixes.shorten(iri)) {
        return out.extend([prefix, ":", local]);
    }
    out.push('<');
    push_escaped(
        out,
        iri,
        |byte| {
            matches!(byte, 0..=b' ' | b'<' | b'>' | b'"' | b'{' | b'}' | b'|' | b'^' | b'`' | b'\\')
        },
        &[],
    );
    out.push('>');
}

fn push_string(out: &mut String, text: &str) {
    let short = [(b'"', "\\\""), (b'\\', "\\\\"), (b'\n', "\\n"), (b'\r', "\\r"), (b'\t', "\\t")];
    out.push('"');
    push_escaped(out, text, |byte| matches!(byte, 0..b' ' | b'"' | b'\\' | 0x7f), &short);
    out.push('"');
}

pub(super) fn push_term(
    out: &mut String,
    term: Term<'_>,
    prefixes: Option<&Prefixes>,
) -> io::Result<()> {
    match term {
        Term::Iri(iri) => push_iri(out, iri, prefixes),
        Term::Blank(label) => out.extend(["_:", &label]),
        Term::String(text) => push_string(out, text),
        Term::Tagged(text, language) => {
            if !language
                .bytes()
                .all(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'_'))
            {
                return Err(inexpressible(format!(
                    "Turtle cannot hold the language tag '{}'",
                    excerpt(language)
                )));
            }
            push_string(out, text);
            out.extend(["@", language]);
        }
        Term::Typed(text, datatype) => {
            push_string(out, &text);
            out.push_str("^^");
            push_iri(out, datatype, prefixes);
        }
    }
    Ok(())
}

pub(super) struct Turtle<'a> {
    context: &'a Context<'a>,
    /// What closes each open node or list.
    closers: Vec<&'static str>,
    /// Whether the open node has no property yet.
    is_bare: bool,
}

impl<'a> Turtle<'a> {
    pub(super) fn begin(context: &'a Context<'a>, out: &mut String) -> Self {
        for (name, namespace) in context.prefixes.iter() {
            out.extend(["@prefix ", name, ": "]);
            push_iri(out, namespace, None);
            out.push_str(" .\n");
        }
        Self { context, closers: Vec::new(), is_bare: true }
    }

    fn term(&self, out: &mut String, leaf: Leaf) -> io::Result<()> {
        push_term(out, self.context.term(leaf), Some(&self.context.prefixes))
    }

    /// Writes what comes before an object.
    fn lead(&mut self, out: &mut String, predicate: Option<Leaf>) -> io::Result<()> {
        let is_first = std::mem::take(&mut self.is_bare);
        let Some(predicate) = predicate else {
            new_line(out, self.closers.len());
            return Ok(());
        };
        if is_first {
            out.push(' ');
        } else {
            out.push_str(" ;");
            new_line(out, self.closers.len());
        }
        if predicate == Leaf::Word(Word::Type) {
            out.push('a')
        } else {
            self.term(out, predicate)?
        }
        out.push(' ');
        Ok(())
    }

    fn open(
        &mut self,
        out: &mut String,
        closer: &'static str,
        class: Option<Word>,
    ) -> io::Result<()> {
        self.closers.push(closer);
        self.is_bare = true;
        class
            .map_or(Ok(()), |class| self.leaf(out, Some(Leaf::Word(Word::Type)), Leaf::Word(class)))
    }
}

impl Syntax for Turtle<'_> {
    fn abbreviates(&self, _: &[Node]) -> bool {
        true
    }

    fn open_subject(
        &mut self,
        out: &mut String,
        subject: Option<Leaf>,
        class: Option<Word>,
    ) -> io::Result<()> {
        out.push('\n');
        match subject {
            Some(subject) => self.term(out, subject)?,
            None => out.push_str("[]"),
        }
        self.open(out, " .\n", class)
    }

    fn open_blank(
        &mut self,
        out: &mut String,
        predicate: Option<Leaf>,
        class: Option<Word>,
    ) -> io::Result<()> {
        self.lead(out, predicate)?;
        out.push('[');
        self.open(out, " ]", class)
    }

    fn open_list(&mut self, out: &mut String, predicate: Option<Leaf>) -> io::Result<()> {
        self.lead(out, predicate)?;
        out.push('(');
        self.open(out, " )", None)
    }

    fn leaf(&mut self, out: &mut String, predicate: Option<Leaf>, object: Leaf) -> io::Result<()> {
        self.lead(out, predicate)?;
        self.term(out, object)
    }

    fn close(&mut self, out: &mut String) {
        self.is_bare = false;
        out.extend(self.closers.pop());
    }
}
