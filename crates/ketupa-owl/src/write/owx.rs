//! Writes OWL/XML.

use std::io;

use ketupa_dag::vocabulary::{self, OWL};
use ketupa_dag::{
    Annotation, AnnotationValue, Axiom, Bound, Concept, ConceptId, Dag, DataRange, DataRangeId,
    EntityKind, Individual, LiteralId, NameId, Part, RuleAtom, RuleTerm,
};

use super::spelling::{Labels, Prefixes, new_line, push_attribute, push_xml};
use super::{Document, drain};

pub(super) fn write(out: &mut dyn io::Write, document: &Document<'_>) -> io::Result<()> {
    let (dag, header) = (document.dag, &document.header);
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

#[derive(Clone, Copy)]
enum Attribute {
    None,
    Cardinality(u64),
    Iri(&'static str, NameId),
}

/// Something still to be written.
#[derive(Clone, Copy)]
enum Item {
    Open(&'static str, Attribute),
    Close,
    Part(Part),
    /// An element whose text is an IRI.
    Iri(&'static str, NameId),
    Variable(NameId),
}

fn wrap(
    items: &mut Vec<Item>,
    tag: &'static str,
    attribute: Attribute,
    inside: impl IntoIterator<Item = Item>,
) {
    items.push(Item::Open(tag, attribute));
    items.extend(inside);
    items.push(Item::Close);
}

fn value(value: AnnotationValue) -> Item {
    match value {
        AnnotationValue::Iri(name) => Item::Iri("IRI", name),
        AnnotationValue::Anonymous(name) => {
            Item::Part(Part::Individual(Individual::Anonymous(name)))
        }
        AnnotationValue::Literal(literal) => Item::Part(Part::Literal(literal)),
    }
}

/// An annotation's own annotations come before its property and value.
fn annotations(notes: &[Annotation], items: &mut Vec<Item>) {
    let mut open: Vec<Annotation> = Vec::new();
    for next in notes.iter().map(Some).chain([None]) {
        while let Some(note) =
            open.pop_if(|note| next.is_none_or(|next| next.depth() <= note.depth()))
        {
            let property = Part::Entity(EntityKind::AnnotationProperty, note.property());
            items.extend([Item::Part(property), value(note.value()), Item::Close]);
        }
        items.extend(next.map(|_| Item::Open("Annotation", Attribute::None)));
        open.extend(next);
    }
}

fn operands(axiom: &Axiom, items: &mut Vec<Item>) {
    match axiom {
        Axiom::SubChainOf(chain, role) => {
            wrap(
                items,
                "ObjectPropertyChain",
                Attribute::None,
                chain.iter().map(|&link| Item::Part(Part::Role(link))),
            );
            return items.push(Item::Part(Part::Role(*role)));
        }
        Axiom::Rule(rule) => {
            for (tag, atoms) in [("Body", rule.body()), ("Head", rule.head())] {
                items.push(Item::Open(tag, Attribute::None));
                atoms.iter().for_each(|each| atom(each, items));
                items.push(Item::Close);
            }
            return;
        }
        _ => {}
    }
    let mut parts = Vec::new();
    axiom.parts(&mut parts);
    items.extend(parts.into_iter().map(Item::Part));
    match *axiom {
        Axiom::AnnotationAssertion(_, subject, object) => {
            items.extend([subject, object].map(value))
        }
        Axiom::AnnotationPropertyDomain(_, iri) | Axiom::AnnotationPropertyRange(_, iri) => {
            items.push(Item::Iri("IRI", iri))
        }
        _ => {}
    }
}

fn atom(atom: &RuleAtom, items: &mut Vec<Item>) {
    let (tag, predicate, terms): (_, _, &[RuleTerm]) = match atom {
        RuleAtom::Class(class, x) => ("ClassAtom", Some(Part::Concept(*class)), &[*x]),
        RuleAtom::DataRange(range, x) => ("DataRangeAtom", Some(Part::DataRange(*range)), &[*x]),
        RuleAtom::Role(role, x, y) => ("ObjectPropertyAtom", Some(Part::Role(*role)), &[*x, *y]),
        RuleAtom::DataProperty(name, x, y) => {
            ("DataPropertyAtom", Some(Part::Entity(EntityKind::DataProperty, *name)), &[*x, *y])
        }
        RuleAtom::BuiltIn(_, terms) => ("BuiltInAtom", None, terms),
        RuleAtom::Same(x, y) => ("SameIndividualAtom", None, &[*x, *y]),
        RuleAtom::Different(x, y) => ("DifferentIndividualsAtom", None, &[*x, *y]),
    };
    let attribute = if let RuleAtom::BuiltIn(name, _) = atom {
        Attribute::Iri("IRI", *name)
    } else {
        Attribute::None
    };
    let terms = terms.iter().map(|term| match *term {
        RuleTerm::Variable(name) => Item::Variable(name),
        RuleTerm::Individual(individual) => Item::Part(Part::Individual(individual)),
        RuleTerm::Literal(literal) => Item::Part(Part::Literal(literal)),
    });
    wrap(items, tag, attribute, predicate.map(Item::Part).into_iter().chain(terms));
}

/// The element of an expression, unless it is only a name.
fn element(dag: &Dag, part: Part) -> Option<(&'static str, Attribute)> {
    let counted = |tags: [&'static str; 3], bound: Bound, number| {
        Some((tags[bound as usize], Attribute::Cardinality(number)))
    };
    let tag = match part {
        Part::Role(role) if role.is_inverse() => "ObjectInverseOf",
        Part::DataRange(range) => match dag[range] {
            DataRange::Datatype(_) => return None,
            DataRange::Not(_) => "DataComplementOf",
            DataRange::And(_) => "DataIntersectionOf",
            DataRange::Or(_) => "DataUnionOf",
            DataRange::OneOf(_) => "DataOneOf",
            DataRange::Restriction(..) => "DatatypeRestriction",
        },
        Part::Concept(concept) => match dag[concept] {
            Concept::Top | Concept::Bottom | Concept::Class(_) => return None,
            Concept::Not(_) => "ObjectComplementOf",
            Concept::And(_) => "ObjectIntersectionOf",
            Concept::Or(_) => "ObjectUnionOf",
            Concept::OneOf(_) => "ObjectOneOf",
            Concept::Some(..) => "ObjectSomeValuesFrom",
            Concept::All(..) => "ObjectAllValuesFrom",
            Concept::HasValue(..) => "ObjectHasValue",
            Concept::HasSelf(_) => "ObjectHasSelf",
            Concept::DataSome(..) => "DataSomeValuesFrom",
            Concept::DataAll(..) => "DataAllValuesFrom",
            Concept::DataHasValue(..) => "DataHasValue",
            Concept::Cardinality(bound, number, ..) => {
                return counted(
                    ["ObjectMinCardinality", "ObjectMaxCardinality", "ObjectExactCardinality"],
                    bound,
                    number,
                );
            }
            Concept::DataCardinality(bound, number, ..) => {
                return counted(
                    ["DataMinCardinality", "DataMaxCardinality", "DataExactCardinality"],
                    bound,
                    number,
                );
            }
        },
        _ => return None,
    };
    Some((tag, Attribute::None))
}

/// Appends what an expression is written as, one level deep.
fn expand(dag: &Dag, part: Part, items: &mut Vec<Item>) {
    let mut parts = Vec::new();
    dag.parts(part, &mut parts);
    let Some((tag, attribute)) = element(dag, part) else {
        return items.extend(parts.into_iter().map(Item::Part));
    };
    if let Part::DataRange(range) = part
        && let DataRange::Restriction(_, facets) = &dag[range]
    {
        items.extend([Item::Open(tag, attribute), Item::Part(parts[0])]);
        for &(facet, bound) in facets {
            wrap(
                items,
                "FacetRestriction",
                Attribute::Iri("facet", facet),
                [Item::Part(Part::Literal(bound))],
            );
        }
        return items.push(Item::Close);
    }
    if parts.is_empty() {
        // OWL has no empty lists, but other syntaxes do.
        let empty = if tag == "ObjectIntersectionOf" { ConceptId::TOP } else { ConceptId::BOTTOM };
        return items.push(Item::Part(Part::Concept(empty)));
    }
    if let Attribute::Cardinality(_) = attribute {
        parts.pop_if(|filler| {
            matches!(*filler, Part::Concept(ConceptId::TOP) | Part::DataRange(DataRangeId::TOP))
        });
    }
    wrap(items, tag, attribute, parts.into_iter().map(Item::Part));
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
