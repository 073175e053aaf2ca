//! Parses Turtle, and with it N-Triples.

mod lexer;

use hashbrown::HashMap;
use ketupa_dag::NameId;
use ketupa_dag::vocabulary::XSD;
use ketupa_syntax::iri;

use super::Word;
use super::graph::{Builder, Term};
use crate::source::{self, excerpt};
use lexer::{Lexer, Parsed};

/// Adds the triples of a document to a graph, and gives its prefixes.
pub(super) fn parse<'a>(
    text: &'a str,
    base: &str,
    graph: &mut Builder<'a>,
) -> Parsed<Vec<(String, String)>> {
    let mut parser = Parser {
        lexer: Lexer::new(text),
        graph,
        base: base.to_owned(),
        prefixes: Vec::new(),
        positions: HashMap::new(),
        open: Vec::new(),
        buffer: String::new(),
    };
    while parser.lexer.peek().is_some() {
        if !parser.directive()? {
            parser.statement()?;
        }
    }
    Ok(parser.prefixes)
}

/// A statement, a `[ … ]` or a `( … )` that has begun.
#[derive(Clone, Copy)]
struct Open {
    closer: u8,
    /// In a list, the latest cell.
    subject: Term,
    predicate: Option<NameId>,
}

#[derive(Clone, Copy)]
enum Next {
    Verb,
    VerbOrCloser,
    Object,
    Punctuation,
}

struct Parser<'a, 'g> {
    lexer: Lexer<'a>,
    graph: &'g mut Builder<'a>,
    base: String,
    prefixes: Vec<(String, String)>,
    positions: HashMap<&'a str, usize>,
    open: Vec<Open>,
    buffer: String,
}

impl<'a> Parser<'a, '_> {
    /// Reads a prefix or base directive, if one comes next.
    fn directive(&mut self) -> Parsed<bool> {
        if matches!(self.lexer.peek(), Some(b'<' | b'_')) {
            return Ok(false);
        }
        let start = self.lexer;
        let needs_dot = self.lexer.eat(b'@');
        let keyword = if needs_dot {
            self.lexer.take_while(|byte| byte.is_ascii_alphabetic())
        } else {
            self.lexer.word()
        };
        if keyword.eq_ignore_ascii_case("base") {
            self.base = iri::resolve(&self.base, &self.lexer.iri()?);
        } else if keyword.eq_ignore_ascii_case("prefix") {
            self.lexer.peek();
            let before = self.lexer;
            let name = self
                .lexer
                .word()
                .strip_suffix(':')
                .ok_or_else(|| before.expected("a prefix and ':'"))?;
            let entry = (name.to_owned(), iri::resolve(&self.base, &self.lexer.iri()?));
            let at = *self.positions.entry(name).or_insert(self.prefixes.len());
            match self.prefixes.get_mut(at) {
                Some(earlier) => *earlier = entry,
                None => self.prefixes.push(entry),
            }
        } else {
            self.lexer = start;
            return Ok(false);
        }
        if needs_dot {
            self.lexer.expect(b'.', "'.'")?;
        }
        Ok(true)
    }

    fn statement(&mut self) -> Parsed<()> {
        let (subject, nested) = self.resource("a subject or a directive")?;
        self.open.push(Open { closer: b'.', subject, predicate: None });
        let mut next = self.enter(nested).unwrap_or(Next::Verb);
        while let Some(&Open { closer, subject, predicate }) = self.open.last() {
            let top = self.open.len() - 1;
            self.lexer.peek();
            let offset = self.lexer.at;
            next = match (next, predicate) {
                (Next::Punctuation | Next::VerbOrCloser, _) if self.lexer.eat(closer) => {
                    if closer == b')' {
                        let nil = Term::Iri(self.graph.name(Word::Nil));
                        self.graph.add_word(subject, Word::Rest, nil, offset);
                    }
                    self.open.pop();
                    let was_subject =
                        self.open.last().is_some_and(|outer| outer.predicate.is_none());
                    if was_subject { Next::VerbOrCloser } else { Next::Punctuation }
                }
                (Next::Punctuation, _) if closer == b')' => {
                    self.open[top].subject = self.graph.fresh_blank();
                    self.graph.add_word(subject, Word::Rest, self.open[top].subject, offset);
                    Next::Object
                }
                (Next::Punctuation, _) if self.lexer.eat(b',') => Next::Object,
                (Next::Punctuation | Next::VerbOrCloser, _) if self.lexer.eat(b';') => {
                    Next::VerbOrCloser
                }
                (Next::Punctuation, _) => {
                    return Err(self
                        .lexer
                        .expected(&format!("',', ';' or '{}'", char::from(closer))));
                }
                (Next::Object, Some(predicate)) => {
                    let (object, nested) = self.object()?;
                    self.graph.add(subject, predicate, object, offset);
                    self.enter(nested).unwrap_or(Next::Punctuation)
                }
                _ => {
                    self.open[top].predicate = Some(self.verb()?);
                    Next::Object
                }
            };
        }
        Ok(())
    }

    fn enter(&mut self, nested: Option<Open>) -> Option<Next> {
        self.open.push(nested?);
        Some(if nested?.closer == b')' { Next::Object } else { Next::Verb })
    }

    fn verb(&mut self) -> Parsed<NameId> {
        let mut ahead = self.lexer;
        if ahead.peek() == Some(b'a') && ahead.word() == "a" {
            self.lexer = ahead;
            return Ok(self.graph.name(Word::Type));
        }
        self.name("a predicate")
    }

    fn name(&mut self, what: &str) -> Parsed<NameId> {
        if self.lexer.peek() == Some(b'<') {
            return Ok(source::resolved(self.graph.dag, &self.base, &self.lexer.iri()?));
        }
        let start = self.lexer;
        let word = self.lexer.word();
        source::check_spaces(word).map_err(|cause| start.error_at(start.at, cause))?;
        let word = word.split_once(':').filter(|word| word.0 != "_");
        let (prefix, local) = word.ok_or_else(|| start.expected(what))?;
        let undeclared = || {
            start.error_at(start.at, format!("the prefix '{}:' is not declared", excerpt(prefix)))
        };
        self.buffer
            .clone_from(&self.prefixes[*self.positions.get(prefix).ok_or_else(undeclared)?].1);
        self.buffer.extend(local.split('\\'));
        Ok(self.graph.dag.name(&self.buffer))
    }

    /// An IRI or a blank node, and what is opened if its description follows.
    fn resource(&mut self, what: &str) -> Parsed<(Term, Option<Open>)> {
        let (closer, predicate) = match self.lexer.peek() {
            Some(b'[') => (b']', None),
            Some(b'(') => (b')', Some(self.graph.name(Word::First))),
            Some(b'_') => {
                let start = self.lexer;
                let label = self.lexer.word().strip_prefix("_:").filter(|label| !label.is_empty());
                return Ok((
                    self.graph.labelled_blank(label.ok_or_else(|| start.expected(what))?),
                    None,
                ));
            }
            _ => return Ok((Term::Iri(self.name(what)?), None)),
        };
        self.lexer.at += 1;
        let is_empty = self.lexer.eat(closer);
        if is_empty && closer == b')' {
            return Ok((Term::Iri(self.graph.name(Word::Nil)), None));
        }
        let subject = self.graph.fresh_blank();
        Ok((subject, (!is_empty).then_some(Open { closer, subject, predicate })))
    }

    fn object(&mut self) -> Parsed<(Term, Option<Open>)> {
        let mut ahead = self.lexer;
        let bare = match ahead.peek() {
            Some(quote @ (b'"' | b'\'')) => return Ok((self.literal(quote)?, None)),
            Some(b'0'..=b'9' | b'+' | b'-' | b'.') => ahead.number(),
            Some(b't' | b'f') => {
                Some((ahead.word(), "boolean")).filter(|word| matches!(word.0, "true" | "false"))
            }
            _ => None,
        };
        let Some((lexical, datatype)) = bare else { return self.resource("an object") };
        self.lexer = ahead;
        let datatype = self.graph.dag.name(&[XSD, datatype].concat());
        Ok((self.graph.typed(lexical, datatype), None))
    }

    fn literal(&mut self, quote: u8) -> Parsed<Term> {
        let lexical = self.lexer.string(quote)?;
        if self.lexer.eat(b'^') {
            self.lexer.expect(b'^', "'^^'")?;
            let datatype = self.name("a datatype")?;
            return Ok(self.graph.typed(&lexical, datatype));
        }
        let mut language = "";
        if self.lexer.eat(b'@') {
            language = self
                .lexer
                .take_while(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'_'));
            if language.is_empty() {
                return Err(self.lexer.expected("a language tag"));
            }
        }
        Ok(self.graph.tagged(&lexical, language))
    }
}
