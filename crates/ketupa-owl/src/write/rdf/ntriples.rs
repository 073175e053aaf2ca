//! N-Triples.

use std::io;

use super::Syntax;
use super::node::{Leaf, Node};
use super::term::Context;
use super::turtle::push_term;
use crate::rdf::Word;

pub(super) struct NTriples<'a> {
    context: &'a Context<'a>,
    /// The open nodes, as they are spelled.
    subjects: Vec<String>,
    blanks: usize,
}

impl<'a> NTriples<'a> {
    pub(super) fn new(context: &'a Context<'a>) -> Self {
        Self { context, subjects: Vec::new(), blanks: 0 }
    }

    fn fresh(&mut self) -> String {
        self.blanks += 1;
        format!("_:{}n", self.context.labels.numbered(self.blanks))
    }

    /// Writes the subject and the predicate.
    fn lead(&self, out: &mut String, predicate: Option<Leaf>) -> io::Result<()> {
        out.extend([self.subjects.last().map_or("", String::as_str), " "]);
        push_term(out, self.context.term(predicate.unwrap_or(Leaf::Word(Word::First))), None)?;
        out.push(' ');
        Ok(())
    }

    fn open(&mut self, out: &mut String, subject: String, class: Option<Word>) -> io::Result<()> {
        self.subjects.push(subject);
        class
            .map_or(Ok(()), |class| self.leaf(out, Some(Leaf::Word(Word::Type)), Leaf::Word(class)))
    }
}

impl Syntax for NTriples<'_> {
    fn abbreviates(&self, _: &[Node]) -> bool {
        false
    }

    fn open_subject(
        &mut self,
        out: &mut String,
        subject: Option<Leaf>,
        class: Option<Word>,
    ) -> io::Result<()> {
        let mut spelled = String::new();
        match subject {
            Some(subject) => push_term(&mut spelled, self.context.term(subject), None)?,
            None => spelled = self.fresh(),
        }
        self.open(out, spelled, class)
    }

    fn open_blank(
        &mut self,
        out: &mut String,
        predicate: Option<Leaf>,
        class: Option<Word>,
    ) -> io::Result<()> {
        let label = self.fresh();
        self.lead(out, predicate)?;
        out.extend([&label, " .\n"]);
        self.open(out, label, class)
    }

    fn open_list(&mut self, _: &mut String, _: Option<Leaf>) -> io::Result<()> {
        unreachable!("N-Triples abbreviates no list")
    }

    fn leaf(&mut self, out: &mut String, predicate: Option<Leaf>, object: Leaf) -> io::Result<()> {
        self.lead(out, predicate)?;
        push_term(out, self.context.term(object), None)?;
        out.push_str(" .\n");
        Ok(())
    }

    fn close(&mut self, _: &mut String) {
        self.subjects.pop();
    }
}
