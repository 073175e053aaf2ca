//! RDF/XML.

use std::io;

use ketupa_dag::vocabulary::RDF;

use super::Syntax;
use super::node::{Leaf, Node};
use super::term::{Context, Term};
use crate::rdf::Word;
use crate::source::excerpt;
use crate::write::inexpressible;
use crate::write::spelling::{
    is_name_character, is_name_start, new_line, push_attribute, push_xml,
};

/// The names that RDF/XML's own syntax takes, so that no property can have them.
const RESERVED: [&str; 9] =
    ["RDF", "Description", "li", "about", "ID", "nodeID", "resource", "datatype", "parseType"];

/// An IRI as a namespace and the longest XML name that ends it.
pub(super) fn split(iri: &str) -> Option<(&str, &str)> {
    let tail = iri.trim_end_matches(|c| is_name_character(c) || c == '.').len();
    let (namespace, local) = iri.split_at(tail + iri[tail..].find(is_name_start)?);
    let is_reserved = namespace == RDF && RESERVED.contains(&local);
    (!namespace.is_empty() && !is_reserved).then_some((namespace, local))
}

/// A prefix and a local name.
type Tag<'a> = (&'a str, &'a str);

const DESCRIPTION: Tag<'_> = ("rdf", "Description");

fn push_tag(out: &mut String, (prefix, local): Tag<'_>) {
    out.extend([prefix, if prefix.is_empty() { "" } else { ":" }, local]);
}

pub(super) struct RdfXml<'a> {
    context: &'a Context<'a>,
    /// The open elements, each with whether the element around it closes with it.
    open: Vec<(Tag<'a>, bool)>,
    /// Whether the innermost element has no content yet.
    is_empty: bool,
}

impl<'a> RdfXml<'a> {
    pub(super) fn begin(context: &'a Context<'a>, out: &mut String) -> io::Result<Self> {
        out.push_str("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<rdf:RDF");
        for (name, namespace) in context.prefixes.iter() {
            out.push_str("\n   ");
            push_attribute(out, format!("xmlns:{name}").trim_end_matches(':'), namespace)?;
        }
        out.push('>');
        Ok(Self { context, open: Vec::new(), is_empty: false })
    }

    fn tag(&self, name: Option<Leaf>) -> io::Result<Tag<'a>> {
        let Some(Term::Iri(iri)) = name.map(|name| self.context.term(name)) else {
            return Ok(DESCRIPTION);
        };
        let tag = split(iri)
            .and_then(|(namespace, local)| Some((self.context.prefixes.find(namespace)?, local)));
        tag.ok_or_else(|| {
            let iri = excerpt(iri);
            inexpressible(format!("RDF/XML cannot have <{iri}> as a predicate, since no XML name ends it; write Turtle or OWL/XML"))
        })
    }

    /// Writes a start tag up to its attributes.
    fn start(&mut self, out: &mut String, name: Option<Leaf>) -> io::Result<Tag<'a>> {
        let tag = self.tag(name)?;
        self.is_empty = false;
        new_line(out, self.open.len() + 1);
        out.push('<');
        push_tag(out, tag);
        Ok(tag)
    }

    fn enter(&mut self, out: &mut String, tag: Tag<'a>, closes_outer: bool) {
        out.push('>');
        self.open.push((tag, closes_outer));
        self.is_empty = true;
    }

    fn reference(&self, out: &mut String, attribute: &str, node: Leaf) -> io::Result<()> {
        match self.context.term(node) {
            Term::Iri(iri) => push_attribute(out, attribute, iri),
            Term::Blank(label) => push_attribute(out, "rdf:nodeID", &label),
            _ => Err(inexpressible("RDF cannot have a literal as a subject".to_owned())),
        }
    }
}

impl Syntax for RdfXml<'_> {
    fn abbreviates(&self, members: &[Node]) -> bool {
        !members.iter().any(|member| matches!(member, Node::Leaf(leaf) if leaf.is_literal()))
    }

    fn open_subject(
        &mut self,
        out: &mut String,
        subject: Option<Leaf>,
        class: Option<Word>,
    ) -> io::Result<()> {
        out.push('\n');
        let tag = self.start(out, class.map(Leaf::Word))?;
        if let Some(subject) = subject {
            self.reference(out, "rdf:about", subject)?;
        }
        self.enter(out, tag, false);
        Ok(())
    }

    fn open_blank(
        &mut self,
        out: &mut String,
        predicate: Option<Leaf>,
        class: Option<Word>,
    ) -> io::Result<()> {
        if predicate.is_some() {
            let tag = self.start(out, predicate)?;
            self.enter(out, tag, false);
        }
        let tag = self.start(out, class.map(Leaf::Word))?;
        self.enter(out, tag, predicate.is_some());
        Ok(())
    }

    fn open_list(&mut self, out: &mut String, predicate: Option<Leaf>) -> io::Result<()> {
        let tag = self.start(out, predicate)?;
        out.push_str(" rdf:parseType=\"Collection\"");
        self.enter(out, tag, false);
        Ok(())
    }

    fn leaf(&mut self, out: &mut String, predicate: Option<Leaf>, object: Leaf) -> io::Result<()> {
        let tag = self.start(out, predicate)?;
        let (text, attribute) = match self.context.term(object) {
            Term::String(text) => (text.into(), None),
            Term::Tagged(text, language) => (text.into(), Some(("xml:lang", language))),
            Term::Typed(text, datatype) => (text, Some(("rdf:datatype", datatype))),
            Term::Iri(_) | Term::Blank(_) => {
                self.reference(
                    out,
                    if predicate.is_some() { "rdf:resource" } else { "rdf:about" },
                    object,
                )?;
                out.push_str("/>");
                return Ok(());
            }
        };
        if let Some((name, value)) = attribute {
            push_attribute(out, name, value)?;
        }
        out.push('>');
        push_xml(out, &text, false)?;
        out.push_str("</");
        push_tag(out, tag);
        out.push('>');
        Ok(())
    }

    fn close(&mut self, out: &mut String) {
        while let Some((tag, closes_outer)) = self.open.pop() {
            if std::mem::take(&mut self.is_empty) {
                out.pop();
                out.push_str("/>");
            } else {
                new_line(out, self.open.len() + 1);
                out.push_str("</");
                push_tag(out, tag);
                out.push('>');
            }
            if !closes_outer {
                break;
            }
        }
    }
}
