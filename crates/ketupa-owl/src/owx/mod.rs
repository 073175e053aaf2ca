//! Reads OWL/XML.
//!
//! Each element leaves one value on a stack when it ends, made from the values of its children.

mod build;
mod operands;

use hashbrown::HashMap;
use ketupa_dag::vocabulary::{self, OWL, RDF, RDFS, XSD};
use ketupa_dag::{
    Annotation, AnnotationValue, EntityKind, FileId, Keep, Literal, MAX_NESTING, NameId, Ontology,
    Place,
};
use ketupa_syntax::SyntaxError;
use ketupa_syntax::grammar::Operands;

use crate::source::{self, excerpt};
use crate::xml::{Event, Reader, XML};
use operands::{Children, Value};

/// Whether the root element of an XML text is that of OWL/XML.
pub(crate) fn is_root(text: &str) -> bool {
    let mut xml = Reader::new(text, "");
    // RDF/XML may have a lone `owl:Ontology` as its root, but then with RDF's attributes.
    matches!(xml.next(), Ok(Event::Start(name)) if name.local == "Ontology")
        && xml.attributes.iter().all(|attribute| xml.namespace(attribute.name) != RDF)
}

pub(crate) fn read(
    text: &str,
    base: &str,
    ontology: &mut Ontology,
    file: FileId,
) -> Result<(), SyntaxError> {
    let standard = [("owl", OWL), ("rdf", RDF), ("rdfs", RDFS), ("xsd", XSD), ("xml", XML)];
    let mut parser = Parser {
        xml: Reader::new(text, base),
        file_base: base,
        ontology,
        file,
        prefixes: standard.map(|(name, iri)| (name.to_owned(), iri.to_owned())).into(),
        open: Vec::new(),
        values: Vec::new(),
        notes: Vec::new(),
        note_depth: 0,
        place: Place::new(file, 0),
    };
    parser.root()?;
    loop {
        match parser.xml.next()? {
            Event::Start(name) => parser.start(name.local)?,
            Event::End => parser.end()?,
            Event::Finished => return Ok(()),
        }
    }
}

struct Element<'a> {
    tag: &'a str,
    offset: usize,
    /// Where the values of its children start.
    first_value: usize,
    /// What its attributes say.
    given: Given,
}

enum Given {
    Nothing,
    Value(Value),
    Name(NameId),
    Number(u64),
    /// Its position among the annotations.
    Note(usize),
}

struct Parser<'a> {
    xml: Reader<'a>,
    file_base: &'a str,
    ontology: &'a mut Ontology,
    file: FileId,
    prefixes: HashMap<String, String>,
    /// The open elements below the root.
    open: Vec<Element<'a>>,
    values: Vec<Value>,
    /// The annotations and the place of the axiom being read.
    notes: Vec<Annotation>,
    note_depth: u32,
    place: Place,
}

impl<'a> Parser<'a> {
    fn root(&mut self) -> Result<(), SyntaxError> {
        if !matches!(self.xml.next()?, Event::Start(name) if name.local == "Ontology") {
            return Err(self.xml.error("expected <Ontology> as the root element"));
        }
        let [iri, version] = ["ontologyIRI", "versionIRI"].map(|key| self.iri_attribute(key));
        let header = self.ontology.file_mut(self.file);
        (header.iri, header.version) = (iri, version);
        Ok(())
    }

    fn iri_attribute(&mut self, key: &str) -> Option<NameId> {
        Some(iri(self.ontology, self.xml.base(), self.file_base, self.xml.attribute(key)?))
    }

    fn iri_content(&mut self) -> NameId {
        iri(self.ontology, self.xml.base(), self.file_base, self.xml.characters.trim())
    }

    fn expand(&self, short: &str) -> Result<String, String> {
        let (prefix, local) = short.split_once(':').unwrap_or(("", short));
        let undeclared = || format!("the prefix '{}:' is not declared", excerpt(prefix));
        Ok([self.prefixes.get(prefix).ok_or_else(undeclared)?, local].concat())
    }

    fn required(&self, key: &str) -> Result<&str, String> {
        self.xml.attribute(key).ok_or_else(|| format!("expected the attribute '{key}'"))
    }

    fn entity_name(&mut self) -> Result<NameId, String> {
        if let Some(short) = self.xml.attribute("abbreviatedIRI") {
            let full = self.expand(short)?;
            return Ok(self.ontology.dag_mut().name(&full));
        }
        let missing = || "expected the attribute 'IRI' or 'abbreviatedIRI'".to_owned();
        self.iri_attribute("IRI").ok_or_else(missing)
    }

    fn start(&mut self, tag: &'a str) -> Result<(), SyntaxError> {
        self.xml.expect_no_text()?;
        let is_skipped = match tag {
            "AnnotationAssertion" => self.ontology.keep() == Keep::Logic,
            "Annotation"
            | "SubAnnotationPropertyOf"
            | "AnnotationPropertyDomain"
            | "AnnotationPropertyRange" => self.ontology.keep() < Keep::Everything,
            _ => false,
        };
        if is_skipped {
            return self.xml.markup().map(drop);
        }
        if self.open.is_empty() {
            self.place = Place::new(self.file, self.xml.line());
        } else if self.open.len() > MAX_NESTING + 1 {
            return Err(self
                .xml
                .error(format!("expressions nest deeper than the limit of {MAX_NESTING}")));
        }
        let given = self.given(tag).map_err(|cause| self.xml.error(cause))?;
        let (offset, first_value) = (self.xml.offset(), self.values.len());
        self.open.push(Element { tag, offset, first_value, given });
        Ok(())
    }

    fn given(&mut self, tag: &str) -> Result<Given, String> {
        if let Some(kind) = EntityKind::ALL.into_iter().find(|kind| kind.keyword() == tag) {
            return Ok(Given::Value(Value::Entity(kind, self.entity_name()?)));
        }
        Ok(match tag {
            "Variable" => Given::Value(Value::Variable(self.entity_name()?)),
            "BuiltInAtom" => Given::Name(self.entity_name()?),
            "AnonymousIndividual" => {
                let label = self.required("nodeID")?.to_owned();
                let name = source::anonymous(self.ontology.dag_mut(), self.file, &label);
                Given::Value(Value::Anonymous(name))
            }
            "Literal" => self.iri_attribute("datatypeIRI").map_or(Given::Nothing, Given::Name),
            "FacetRestriction" => {
                Given::Name(self.iri_attribute("facet").ok_or("expected the attribute 'facet'")?)
            }
            "Prefix" => {
                let name = self.required("name")?.trim_end_matches(':').to_owned();
                let namespace = ketupa_syntax::iri::resolve(self.xml.base(), self.required("IRI")?);
                self.prefixes.insert(name.clone(), namespace.clone());
                self.ontology.file_mut(self.file).prefixes.push((name, namespace));
                Given::Nothing
            }
            "Annotation" => {
                // Its own annotations come first in the text, but after it in the list.
                let unfilled = AnnotationValue::Iri(vocabulary::THING);
                self.notes.push(Annotation::new(vocabulary::LABEL, unfilled));
                self.note_depth += 1;
                Given::Note(self.notes.len() - 1)
            }
            _ if tag.ends_with("Cardinality") => {
                Given::Number(source::cardinality(self.required("cardinality")?)?)
            }
            _ => Given::Nothing,
        })
    }

    fn end(&mut self) -> Result<(), SyntaxError> {
        let Some(element) = self.open.pop() else { return self.xml.expect_no_text() };
        let (tag, offset, first_value) = (element.tag, element.offset, element.first_value);
        if !matches!(tag, "Literal" | "IRI" | "AbbreviatedIRI" | "Import") {
            self.xml.expect_no_text()?;
        }
        let value = self.finish(element).map_err(|cause| {
            self.xml.error_at(offset, format!("in <{}>: {cause}", excerpt(tag)))
        })?;
        self.values.truncate(first_value);
        if let Some(Value::Entity(EntityKind::AnnotationProperty, property)) = value
            && property != vocabulary::LABEL
            && self.ontology.keep() < Keep::Everything
            && self.open.pop_if(|parent| parent.tag == "AnnotationAssertion").is_some()
        {
            return self.xml.markup().map(drop);
        }
        if self.open.is_empty() && value.is_some() {
            return Err(self.xml.error_at(offset, format!("expected an axiom, found <{tag}>")));
        }
        self.values.extend(value);
        Ok(())
    }

    /// The value of an element that has ended. Statements take effect, and have none.
    fn finish(&mut self, element: Element<'_>) -> Result<Option<Value>, String> {
        let is_statement = self.open.is_empty();
        let content = self.content(&element)?;
        let mut operands =
            Children::new(self.ontology.dag_mut(), &self.values[element.first_value..]);
        let value = match (content, element.given) {
            (Some(Value::Iri(import)), _) if element.tag == "Import" && is_statement => {
                operands.end()?;
                self.ontology.file_mut(self.file).imports.push((import, self.place));
                return Ok(None);
            }
            (Some(value), _) | (_, Given::Value(value)) => Some(value),
            (_, Given::Note(at)) => {
                let note =
                    Annotation::new(operands.annotation_property()?, operands.annotation_value()?);
                operands.end()?;
                self.note_depth -= 1;
                self.notes[at] = note.at_depth(self.note_depth);
                if is_statement {
                    self.ontology.file_mut(self.file).annotations.append(&mut self.notes);
                }
                return Ok(None);
            }
            (_, Given::Name(name)) => Some(operands.named(element.tag, name)?),
            (_, Given::Number(number)) => Some(operands.cardinality(element.tag, number)?),
            _ if element.tag == "Prefix" => None,
            _ if is_statement => {
                let axiom = operands.axiom(element.tag)?;
                operands.end()?;
                self.ontology.add_annotated(axiom, self.place, std::mem::take(&mut self.notes));
                return Ok(None);
            }
            _ => Some(operands.expression(element.tag)?),
        };
        operands.end().map(|()| value)
    }

    /// The value of an element that holds text.
    fn content(&mut self, element: &Element<'_>) -> Result<Option<Value>, String> {
        Ok(Some(match element.tag {
            "IRI" | "Import" => Value::Iri(self.iri_content()),
            "AbbreviatedIRI" => {
                let full = self.expand(self.xml.characters.trim())?;
                Value::Iri(self.ontology.dag_mut().name(&full))
            }
            "Literal" => {
                let text = &self.xml.characters;
                let literal = match element.given {
                    Given::Name(datatype) if !source::is_tagged(self.ontology.dag(), datatype) => {
                        Literal::typed(text, datatype)
                    }
                    _ => Literal::tagged(text, self.xml.language()),
                };
                Value::Literal(self.ontology.dag_mut().literal(literal))
            }
            _ => return Ok(None),
        }))
    }
}

/// The OWL API abbreviates an IRI by cutting `xml:base` off its front, which is not what RFC 3986
/// undoes when the base ends in `#` or the rest starts with `/`. Nearly all OWL/XML comes from it.
fn iri(ontology: &mut Ontology, base: &str, file_base: &str, reference: &str) -> NameId {
    let is_cut = if base.ends_with('#') {
        !reference.starts_with('#') && !ketupa_syntax::iri::is_absolute(reference)
    } else {
        reference.starts_with('/') && !reference.starts_with("//") && !base.ends_with('/')
    };
    if is_cut && base != file_base {
        return ontology.dag_mut().name(&[base, reference].concat());
    }
    source::resolved(ontology.dag_mut(), base, reference)
}
