//! Writes OWL/XML.

mod items;

use std::io;

use ketupa_dag::vocabulary::{self, OWL};
use ketupa_dag::{Dag, Individual, LiteralId, NameId, Part};

use self::items::{Attribute, Item, annotations, expand, operands};
use super::spelling::{Labels, Prefixes, new_line, push_attribute, push_xml};
use super::{Document, drain};

pub(super) fn write(out: &mut dyn io::Write, document: &Document<'_>) -> io::Result<()> {
    let (dag, header) = (document.dag, document.header);
    let mut text = format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<Ontology xmlns=\"{OWL}\"");
    for (attribute, iri) in [("ontologyIRI", header.iri), ("versionIRI", header.version)] {
        if let Some(iri) = iri {
            push_attribute(&mut text, attribute, &dag[iri])?;
        }
    }
    text.push('>');
    let prefixes = Prefixes::of(header);
    for (name, namespace) in prefixes.iter() {
        text.push_str("\n    <Prefix");
        push_attribute(&mut text, "name", name)?;
        push_attribute(&mut text, "IRI", namespace)?;
        text.push_str("/>");
    }
    let mut writer =
        Writer { out, text, dag, prefixes, labels: Labels::new(dag), open: Vec::new() };
    let mut items: Vec<_> =
        document.imports.iter().map(|import| Item::Iri("Import", import.0)).collect();
    annotations(&header.annotations, &mut items);
    writer.write(&mut items)?;
    for &id in document.axioms {
        for notes in document.ontology.annotations(id) {
            items.push(Item::Open(document.ontology[id].keyword(), Attribute::None));
            annotations(notes, &mut items);
            operands(&document.ontology[id], &mut items);
            items.push(Item::Close);
            writer.write(&mut items)?;
        }
    }
    writer.text.push_str("\n</Ontology>\n");
    writer.out.write_all(writer.text.as_bytes())
}

struct Writer<'a> {
    out: &'a mut dyn io::Write,
    text: String,
    dag: &'a Dag,
    prefixes: Prefixes,
    labels: Labels<'a>,
    open: Vec<&'static str>,
}

impl Writer<'_> {
    /// Writes the items, and leaves the list empty.
    fn write(&mut self, items: &mut Vec<Item>) -> io::Result<()> {
        items.reverse();
        while let Some(item) = items.pop() {
            match item {
                Item::Open(tag, attribute) => {
                    self.start(tag);
                    match attribute {
                        Attribute::None => {}
                        Attribute::Cardinality(number) => {
                            push_attribute(&mut self.text, "cardinality", &number.to_string())?
                        }
                        Attribute::Iri(key, name) => {
                            push_attribute(&mut self.text, key, &self.dag[name])?
                        }
                    }
                    self.text.push('>');
                    self.open.push(tag);
                }
                Item::Close => {
                    new_line(&mut self.text, self.open.len());
                    self.text.extend(["</", self.open.pop().unwrap_or_default(), ">"]);
                }
                Item::Iri(tag, name) => {
                    self.start(tag);
                    self.content(tag, &self.dag[name])?;
                }
                Item::Variable(name) => self.entity("Variable", name)?,
                Item::Part(Part::Entity(kind, name)) => self.entity(kind.keyword(), name)?,
                Item::Part(Part::Literal(literal)) => self.literal(literal)?,
                Item::Part(Part::Individual(Individual::Anonymous(name))) => {
                    self.start("AnonymousIndividual");
                    push_attribute(&mut self.text, "nodeID", &self.labels.individual(name))?;
                    self.text.push_str("/>");
                }
                Item::Part(part) => {
                    let start = items.len();
                    expand(self.dag, part, items);
                    items[start..].reverse();
                }
            }
            drain(&mut self.text, self.out)?;
        }
        Ok(())
    }

    fn start(&mut self, tag: &str) {
        new_line(&mut self.text, self.open.len() + 1);
        self.text.extend(["<", tag]);
    }

    fn content(&mut self, tag: &str, content: &str) -> io::Result<()> {
        self.text.push('>');
        push_xml(&mut self.text, content, false)?;
        self.text.extend(["</", tag, ">"]);
        Ok(())
    }

    fn entity(&mut self, tag: &str, name: NameId) -> io::Result<()> {
        self.start(tag);
        match self.prefixes.shorten(&self.dag[name]).filter(|_| tag != "Variable") {
            Some((prefix, local)) => {
                self.text.extend([" abbreviatedIRI=\"", prefix, ":", local, "\""])
            }
            None => push_attribute(&mut self.text, "IRI", &self.dag[name])?,
        }
        self.text.push_str("/>");
        Ok(())
    }

    fn literal(&mut self, literal: LiteralId) -> io::Result<()> {
        let literal = &self.dag[literal];
        self.start("Literal");
        if let Some(language) = literal.language() {
            push_attribute(&mut self.text, "xml:lang", language)?;
        } else if literal.datatype() != vocabulary::STRING {
            push_attribute(&mut self.text, "datatypeIRI", &self.dag[literal.datatype()])?;
        }
        self.content("Literal", literal.text())
    }
}
