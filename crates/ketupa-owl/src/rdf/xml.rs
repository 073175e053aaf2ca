//! Parses RDF/XML.

use std::borrow::Cow;

use hashbrown::HashMap;
use ketupa_dag::NameId;
use ketupa_dag::vocabulary::RDF;
use ketupa_syntax::SyntaxError;

use super::Word;
use super::graph::{Builder, Term};
use crate::source::{self, excerpt};
use crate::xml::{Event, Name, Reader};

/// Adds the triples of a document to a graph, and gives the root element's prefixes.
pub(super) fn parse<'a>(
    text: &'a str,
    base: &str,
    graph: &mut Builder<'a>,
) -> Result<Vec<(String, String)>, SyntaxError> {
    let mut parser =
        Parser { xml: Reader::new(text, base), graph, open: Vec::new(), names: HashMap::new() };
    let mut prefixes = Vec::new();
    loop {
        match parser.xml.next()? {
            Event::Start(name) => {
                if parser.open.is_empty() {
                    prefixes.extend(
                        parser.xml.prefixes().map(|(name, iri)| (name.to_owned(), iri.to_owned())),
                    );
                    parser.check_root(name)?;
                }
                parser.xml.expect_no_text()?;
                parser.start(name)?;
            }
            Event::End => parser.end()?,
            Event::Finished => return Ok(prefixes),
        }
    }
}

/// A triple that waits for its object.
#[derive(Clone, Copy)]
struct Slot {
    subject: Term,
    predicate: NameId,
    offset: usize,
    /// The `rdf:ID` that reifies the triple.
    id: Option<NameId>,
}

/// What an open element may hold.
enum Open {
    /// Any number of nodes.
    Root,
    /// Properties of a subject, and how many were `rdf:li`.
    Node(Term, u32),
    /// One node, or text of a datatype.
    Property(Slot, Option<NameId>),
    /// The nodes of a list, the next of which goes in the slot.
    Collection(Slot),
    /// Nothing more.
    Filled,
}

/// The attributes of an element that are RDF's syntax.
#[derive(Default)]
struct Syntax<'a> {
    about: Option<Term>,
    resource: Option<Term>,
    node: Option<Term>,
    id: Option<NameId>,
    datatype: Option<NameId>,
    parse_type: Option<Cow<'a, str>>,
}

struct Parser<'a, 'g> {
    xml: Reader<'a>,
    graph: &'g mut Builder<'a>,
    open: Vec<Open>,
    names: HashMap<(usize, &'a str), NameId>,
}

impl<'a> Parser<'a, '_> {
    fn is_rdf(&self, name: Name<'_>, local: &str) -> bool {
        name.local == local && self.xml.namespace(name) == RDF
    }

    /// Any XML has the form of RDF/XML. A web page saved in place of an ontology must not pass.
    fn check_root(&self, name: Name<'_>) -> Result<(), SyntaxError> {
        if self.xml.prefixes().any(|(_, namespace)| namespace == RDF) {
            return Ok(());
        }
        let found = excerpt(name.written);
        Err(self.xml.error(format!("expected <rdf:RDF> with the namespace <{RDF}>, or OWL/XML's <Ontology>, found <{found}>")))
    }

    fn iri(&mut self, name: Name<'a>) -> Result<NameId, SyntaxError> {
        if let Some(&known) = self.names.get(&(name.space, name.local)) {
            return Ok(known);
        }
        let namespace = self.xml.namespace(name);
        if namespace.is_empty() {
            return Err(self
                .xml
                .error(format!("the name '{}' has no namespace", excerpt(name.written))));
        }
        let iri =
            source::resolved(self.graph.dag, self.xml.base(), &[namespace, name.local].concat());
        self.names.insert((name.space, name.local), iri);
        Ok(iri)
    }

    /// Takes RDF's own attributes out, which leaves those that are properties.
    fn syntax(&mut self) -> Syntax<'a> {
        let mut syntax = Syntax::default();
        let mut attributes = std::mem::take(&mut self.xml.attributes);
        attributes.retain(|attribute| {
            // The first RDF specification allowed these without a prefix.
            if !matches!(self.xml.namespace(attribute.name), RDF | "") {
                return true;
            }
            let value = &attribute.value;
            let mut resolve =
                |reference: &str| source::resolved(self.graph.dag, self.xml.base(), reference);
            match attribute.name.local {
                "about" => syntax.about = Some(Term::Iri(resolve(value))),
                "resource" => syntax.resource = Some(Term::Iri(resolve(value))),
                "datatype" => syntax.datatype = Some(resolve(value)),
                "ID" => syntax.id = Some(resolve(&format!("#{value}"))),
                "nodeID" => syntax.node = Some(self.graph.labelled_blank(value)),
                "parseType" => syntax.parse_type = Some(value.clone()),
                _ => return true,
            }
            false
        });
        self.xml.attributes = attributes;
        syntax
    }

    fn property_attributes(&mut self, subject: Term) -> Result<(), SyntaxError> {
        for at in 0..self.xml.attributes.len() {
            let predicate = self.iri(self.xml.attributes[at].name)?;
            let value = &self.xml.attributes[at].value;
            let object = if predicate == self.graph.name(Word::Type) {
                Term::Iri(source::resolved(self.graph.dag, self.xml.base(), value))
            } else {
                self.graph.tagged(value, self.xml.language())
            };
            self.graph.add(subject, predicate, object, self.xml.offset());
        }
        Ok(())
    }

    fn fill(&mut self, slot: Slot, object: Term) {
        self.graph.add(slot.subject, slot.predicate, object, slot.offset);
        if let Some(id) = slot.id {
            let statement = Term::Iri(self.graph.name(Word::Statement));
            let parts = [
                (Word::Type, statement),
                (Word::Subject, slot.subject),
                (Word::Predicate, Term::Iri(slot.predicate)),
                (Word::Object, object),
            ];
            for (verb, part) in parts {
                self.graph.add_word(Term::Iri(id), verb, part, slot.offset);
            }
        }
    }

    fn start(&mut self, name: Name<'a>) -> Result<(), SyntaxError> {
        let (is_item, is_wrapper) = (self.is_rdf(name, "li"), self.is_rdf(name, "RDF"));
        match self.open.last_mut() {
            Some(Open::Node(subject, items)) => {
                let subject = *subject;
                let predicate = if is_item {
                    *items += 1;
                    self.graph.dag.name(&format!("{RDF}_{items}"))
                } else {
                    self.iri(name)?
                };
                self.property(subject, predicate)
            }
            Some(Open::Filled) => Err(self.xml.error("the enclosing property has a value already")),
            None if is_wrapper => {
                self.open.push(Open::Root);
                Ok(())
            }
            _ => self.node(name),
        }
    }

    fn node(&mut self, name: Name<'a>) -> Result<(), SyntaxError> {
        let (syntax, offset) = (self.syntax(), self.xml.offset());
        if syntax.resource.is_some() || syntax.parse_type.is_some() || syntax.datatype.is_some() {
            let found = excerpt(name.written);
            return Err(self.xml.error(format!(
                "expected a node, but <{found}> has the attributes of a property"
            )));
        }
        let subject = match (syntax.about, syntax.id.map(Term::Iri), syntax.node) {
            (None, None, None) => self.graph.fresh_blank(),
            (Some(one), None, None) | (None, Some(one), None) | (None, None, Some(one)) => one,
            _ => {
                return Err(self
                    .xml
                    .error("expected only one of rdf:about, rdf:ID and rdf:nodeID"));
            }
        };
        match self.open.pop() {
            Some(Open::Property(slot, _)) => {
                self.fill(slot, subject);
                self.open.push(Open::Filled);
            }
            Some(Open::Collection(slot)) => {
                let cell = self.graph.fresh_blank();
                self.fill(slot, cell);
                self.graph.add_word(cell, Word::First, subject, offset);
                let predicate = self.graph.name(Word::Rest);
                self.open.push(Open::Collection(Slot {
                    subject: cell,
                    predicate,
                    offset,
                    id: None,
                }));
            }
            root => self.open.extend(root),
        }
        if !self.is_rdf(name, "Description") {
            let class = Term::Iri(self.iri(name)?);
            self.graph.add_word(subject, Word::Type, class, offset);
        }
        self.open.push(Open::Node(subject, 0));
        self.property_attributes(subject)
    }

    fn property(&mut self, subject: Term, predicate: NameId) -> Result<(), SyntaxError> {
        let syntax = self.syntax();
        if syntax.about.is_some() {
            return Err(self
                .xml
                .error("expected a property, which takes rdf:resource, not rdf:about"));
        }
        let slot = Slot { subject, predicate, offset: self.xml.offset(), id: syntax.id };
        let has_properties = !self.xml.attributes.is_empty();
        let open = match (syntax.parse_type.as_deref(), syntax.resource, syntax.node) {
            (None, None, None) if !has_properties => Open::Property(slot, syntax.datatype),
            (None, object, None) | (None, None, object) => {
                let object = object.unwrap_or_else(|| self.graph.fresh_blank());
                self.fill(slot, object);
                self.property_attributes(object)?;
                Open::Filled
            }
            (Some("Collection"), None, None) if !has_properties => Open::Collection(slot),
            (Some("Resource"), None, None) if !has_properties => {
                let object = self.graph.fresh_blank();
                self.fill(slot, object);
                Open::Node(object, 0)
            }
            (Some(_), None, None) if !has_properties => {
                let datatype = self.graph.name(Word::XmlLiteral);
                let object = self.graph.typed(self.xml.markup()?, datatype);
                self.fill(slot, object);
                return Ok(());
            }
            _ => {
                return Err(self
                    .xml
                    .error("these attributes give the property more than one value"));
            }
        };
        self.open.push(open);
        Ok(())
    }

    fn end(&mut self) -> Result<(), SyntaxError> {
        match self.open.pop() {
            Some(Open::Property(slot, datatype)) => {
                let (text, language) = (&self.xml.characters, self.xml.language());
                let object = match datatype {
                    Some(datatype)
                        if language.is_empty() || !source::is_tagged(self.graph.dag, datatype) =>
                    {
                        self.graph.typed(text, datatype)
                    }
                    _ => self.graph.tagged(text, language),
                };
                self.fill(slot, object);
                return Ok(());
            }
            Some(Open::Collection(slot)) => {
                let nil = Term::Iri(self.graph.name(Word::Nil));
                self.fill(slot, nil);
            }
            _ => {}
        }
        self.xml.expect_no_text()
    }
}
