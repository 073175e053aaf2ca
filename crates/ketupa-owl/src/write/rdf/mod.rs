//! Writes an ontology as RDF: the header, then each name with all that is said of it, by IRI.

mod entities;
mod node;
mod ntriples;
mod statements;
mod term;
mod turtle;
mod xml;

use std::io;

use ketupa_dag::{Annotation, Axiom, Dag, EntityKind, NameId};

use super::spelling::{Labels, Prefixes};
use super::{Document, drain};
use crate::Format;
use crate::rdf::{SWRL, Word};
use node::{Leaf, Node, Properties, property, typed};
use statements::{Statement, statements};
use term::Context;

/// A concrete syntax, which is told of nodes as they open and close. What has no predicate is a
/// member of the open list.
trait Syntax {
    /// Whether it can write this list without spelling out the cells.
    fn abbreviates(&self, members: &[Node]) -> bool;
    /// Opens a node at the top level. A blank one that nothing refers to has no subject.
    fn open_subject(
        &mut self,
        out: &mut String,
        subject: Option<Leaf>,
        class: Option<Word>,
    ) -> io::Result<()>;
    fn open_blank(
        &mut self,
        out: &mut String,
        predicate: Option<Leaf>,
        class: Option<Word>,
    ) -> io::Result<()>;
    fn open_list(&mut self, out: &mut String, predicate: Option<Leaf>) -> io::Result<()>;
    fn leaf(&mut self, out: &mut String, predicate: Option<Leaf>, object: Leaf) -> io::Result<()>;
    fn close(&mut self, out: &mut String);
}

pub(super) fn write(
    out: &mut dyn io::Write,
    document: &Document<'_>,
    format: Format,
) -> io::Result<()> {
    let dag = document.dag;
    let used = entities::used(document);
    entities::check_punning(document, &used)?;
    entities::check_facets(document)?;
    let declarations = entities::missing_declarations(document, &used);
    let variables = entities::variables(document);
    let mut prefixes = Prefixes::of(document.header);
    if document.axioms.iter().any(|&id| matches!(document.ontology[id], Axiom::Rule(_))) {
        prefixes.cover(SWRL);
    }
    if format == Format::RdfXml {
        let properties = used.iter().filter(|entity| entity.0 != EntityKind::Datatype);
        let mut namespaces: Vec<_> = properties
            .filter_map(|entity| xml::split(&dag[entity.1]))
            .map(|split| split.0)
            .collect();
        namespaces.sort_unstable();
        namespaces.into_iter().for_each(|namespace| prefixes.cover(namespace));
    }
    let context = Context { dag, prefixes, labels: Labels::new(dag) };
    let mut text = String::new();
    let mut syntax: Box<dyn Syntax> = match format {
        Format::RdfXml => Box::new(xml::RdfXml::begin(&context, &mut text)?),
        Format::Turtle => Box::new(turtle::Turtle::begin(&context, &mut text)),
        _ => Box::new(ntriples::NTriples::new(&context)),
    };
    let mut writer = Writer { out, text, dag, syntax: &mut *syntax, labels: 0, later: Vec::new() };
    writer.header(document)?;
    for variable in variables {
        writer.describe(Some(Leaf::Name(variable)), typed(Word::Variable, []))?;
    }
    writer.axioms(document, &declarations)?;
    if format == Format::RdfXml {
        writer.text.push_str("\n</rdf:RDF>\n");
    }
    writer.out.write_all(writer.text.as_bytes())
}

struct Writer<'a> {
    out: &'a mut dyn io::Write,
    text: String,
    dag: &'a Dag,
    syntax: &'a mut dyn Syntax,
    labels: usize,
    /// The descriptions that follow the one being put together.
    later: Vec<(Option<Leaf>, Properties)>,
}

impl Writer<'_> {
    fn header(&mut self, document: &Document<'_>) -> io::Result<()> {
        let header = &document.header;
        let version = header.version.map(|version| property(Word::VersionIri, version));
        let imports = document.imports.iter().map(|import| property(Word::Imports, import.0));
        let properties = typed(Word::Ontology, version.into_iter().chain(imports));
        self.annotated(header.iri.map(Leaf::Name), properties, &header.annotations);
        self.flush()
    }

    /// The name that an axiom is filed under.
    fn subject(&self, axiom: &Axiom) -> Option<NameId> {
        match statements(self.dag, axiom).first()? {
            Statement::Triple(subject, ..) => match subject.leaf(self.dag)? {
                Leaf::Name(name) => Some(name),
                _ => None,
            },
            Statement::Node(_) => None,
        }
    }

    fn axioms(&mut self, document: &Document<'_>, declarations: &[Axiom]) -> io::Result<()> {
        let (dag, ontology) = (self.dag, document.ontology);
        let given = document.axioms.iter().map(|&id| (&ontology[id], Some(id)));
        let all = declarations.iter().map(|axiom| (axiom, None)).chain(given);
        let mut filed: Vec<_> = all.map(|(axiom, id)| (self.subject(axiom), id, axiom)).collect();
        // Grouping by id first leaves far fewer IRIs to compare.
        filed.sort_by_key(|entry| (entry.0, !matches!(entry.2, Axiom::Declaration(..))));
        let mut groups: Vec<_> =
            filed.chunk_by(|one, next| one.0.is_some() && one.0 == next.0).collect();
        groups.sort_by_key(|group| (group[0].0.is_none(), group[0].0.map(|name| &dag[name])));
        for group in groups {
            let (subject, mut properties) = (group[0].0.map(Leaf::Name), Vec::new());
            for &(_, id, axiom) in group {
                let notes = id.map_or(&[][..], |id| ontology.annotations(id));
                for statement in statements(dag, axiom) {
                    properties.extend(self.statement(statement, notes, subject));
                }
            }
            if subject.is_some() {
                self.describe(subject, properties)?;
            }
            self.flush()?;
        }
        Ok(())
    }

    /// Gives back what a statement says of the current subject, and keeps the rest for later.
    fn statement(
        &mut self,
        statement: Statement,
        notes: &[Vec<Annotation>],
        current: Option<Leaf>,
    ) -> Option<(Leaf, Node)> {
        let (mut subject, predicate, mut object) = match statement {
            Statement::Triple(subject, predicate, object) => (subject, predicate, object),
            Statement::Node(properties) => {
                notes.iter().for_each(|notes| self.annotated(None, properties.clone(), notes));
                return None;
            }
        };
        for notes in notes.iter().filter(|notes| !notes.is_empty()) {
            (subject, object) = (self.shared(subject).into(), self.shared(object).into());
            self.annotated(
                None,
                quotation(Word::Axiom, subject.clone(), predicate, object.clone()),
                notes,
            );
        }
        let leaf = subject.leaf(self.dag);
        if leaf.is_some() && leaf == current {
            return Some((predicate, object));
        }
        let mut properties = if leaf.is_some() { Vec::new() } else { subject.unfold(self.dag) };
        properties.push((predicate, object));
        self.later.push((leaf, properties));
        None
    }

    fn label(&mut self) -> Leaf {
        self.labels += 1;
        Leaf::Labelled(self.labels)
    }

    /// A way to mention a node more than once.
    fn shared(&mut self, node: Node) -> Leaf {
        node.leaf(self.dag).unwrap_or_else(|| {
            let label = self.label();
            self.later.push((Some(label), node.unfold(self.dag)));
            label
        })
    }

    /// Describes a node with annotations, and quotes those that are annotated in turn.
    fn annotated(&mut self, subject: Option<Leaf>, properties: Properties, notes: &[Annotation]) {
        // For each depth, the position of the description that takes its annotations.
        let mut holders = vec![self.later.len()];
        self.later.push((subject, properties));
        for (at, note) in notes.iter().enumerate() {
            holders.truncate(note.depth() as usize + 1);
            let (holder, predicate) = (holders[holders.len() - 1], Leaf::Name(note.property()));
            self.later[holder].1.push((predicate, note.value().into()));
            if notes.get(at + 1).is_some_and(|next| next.depth() > note.depth()) {
                let source = self.later[holder].0.unwrap_or_else(|| self.label());
                self.later[holder].0 = Some(source);
                holders.push(self.later.len());
                self.later.push((
                    None,
                    quotation(Word::Annotation, source.into(), predicate, note.value().into()),
                ));
            }
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        std::mem::take(&mut self.later)
            .into_iter()
            .try_for_each(|(subject, properties)| self.describe(subject, properties))
    }

    fn describe(&mut self, subject: Option<Leaf>, properties: Properties) -> io::Result<()> {
        // What is left to write, last first. `None` closes a node or a list.
        let mut pending = Vec::new();
        let class = schedule(properties, &mut pending);
        self.syntax.open_subject(&mut self.text, subject, class)?;
        while let Some(step) = pending.pop() {
            let Some((predicate, node)) = step else {
                self.syntax.close(&mut self.text);
                drain(&mut self.text, self.out)?;
                continue;
            };
            match (node.leaf(self.dag), node) {
                (Some(leaf), _) => self.syntax.leaf(&mut self.text, predicate, leaf)?,
                (_, Node::List(members, from @ (0 | 1), None))
                    if self.syntax.abbreviates(&members[from..]) =>
                {
                    self.syntax.open_list(&mut self.text, predicate)?;
                    pending.push(None);
                    pending.extend(
                        members[from..].iter().rev().map(|member| Some((None, member.clone()))),
                    );
                }
                (_, node) => {
                    let class = schedule(node.unfold(self.dag), &mut pending);
                    self.syntax.open_blank(&mut self.text, predicate, class)?;
                }
            }
        }
        Ok(())
    }
}

/// Adds a node's properties to what is pending, except for a leading type, which it gives back.
fn schedule(
    properties: Properties,
    pending: &mut Vec<Option<(Option<Leaf>, Node)>>,
) -> Option<Word> {
    let class = match properties.first() {
        Some(&(Leaf::Word(Word::Type), Node::Leaf(Leaf::Word(class)))) => Some(class),
        _ => None,
    };
    let rest = properties.into_iter().skip(usize::from(class.is_some()));
    pending.push(None);
    pending.extend(rest.rev().map(|(predicate, object)| Some((Some(predicate), object))));
    class
}

fn quotation(class: Word, subject: Node, predicate: Leaf, object: Node) -> Properties {
    let verbs = [Word::AnnotatedSource, Word::AnnotatedProperty, Word::AnnotatedTarget];
    typed(
        class,
        verbs
            .into_iter()
            .zip([subject, predicate.into(), object])
            .map(|(verb, part)| property(verb, part)),
    )
}
