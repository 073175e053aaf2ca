//! Reads the OBO flat file format, versions 1.2 and 1.4, with the OWL API's mapping to OWL.

mod annotations;
mod clause;
mod header;
mod ids;
mod term;
mod typedef;

use std::borrow::Cow;

use hashbrown::HashMap;
use ketupa_dag::{Axiom, ConceptId, EntityKind, FileId, Keep, NameId, Ontology, Place, Role};
use ketupa_syntax::SyntaxError;

use crate::source::{Warnings, excerpt};
use clause::{Clause, Parsed, Stanzas};
use ids::Ids;
use term::Definitions;

pub(crate) fn read(
    text: &str,
    base: &str,
    ontology: &mut Ontology,
    file: FileId,
) -> Result<Warnings, SyntaxError> {
    let read = Ids::new(text).and_then(|ids| {
        let mut reader = Reader {
            keeps_all: ontology.keep() == Keep::Everything,
            ontology,
            file,
            ids,
            line: 0,
            default_namespace: None,
            tag_properties: HashMap::new(),
            definitions: Definitions::default(),
            warnings: Vec::new(),
        };
        reader.document(text, base).map(|()| reader.warnings)
    });
    read.map_err(|(offset, cause)| SyntaxError::at(text, offset, cause))
}

struct Reader<'a> {
    ontology: &'a mut Ontology,
    file: FileId,
    keeps_all: bool,
    ids: Ids<'a>,
    /// The line being translated.
    line: u32,
    default_namespace: Option<Cow<'a, str>>,
    /// The annotation properties declared so far, by their tags.
    tag_properties: HashMap<&'a str, NameId>,
    definitions: Definitions,
    warnings: Warnings,
}

/// What a stanza is about.
#[derive(Clone, Copy)]
struct Subject {
    kind: EntityKind,
    name: NameId,
}

impl<'a> Reader<'a> {
    fn document(&mut self, text: &'a str, base: &str) -> Parsed<()> {
        let (mut stanzas, mut clauses) = (Stanzas::new(text, 0, self.ontology.keep()), Vec::new());
        let mut next = stanzas.read(&mut clauses)?;
        if next.is_none()
            && !clauses.iter().any(|clause| matches!(clause.tag, "format-version" | "ontology"))
        {
            return Err((0, "expected an OBO file, with 'format-version:' or a [Term]".to_owned()));
        }
        self.header(&clauses, base)?;
        while let Some(opener) = next {
            next = stanzas.read(&mut clauses)?;
            self.stanza(opener, &clauses)?;
        }
        self.add_definitions();
        // OBO has no closing mark, so an unfinished line is the only sign of a cut.
        if !text.ends_with('\n')
            && let Some(mut last) = clauses.pop()
        {
            last.quoted()?;
            last.xrefs()?;
            self.warnings.push((
                last.line,
                "the last line has no line break; is the file cut off?".to_owned(),
            ));
        }
        Ok(())
    }

    fn stanza(&mut self, opener: Clause<'a>, clauses: &[Clause<'a>]) -> Parsed<()> {
        let mut ids = clauses.iter().filter(|clause| clause.tag == "id").copied();
        let mut id_clause = ids.next().ok_or_else(|| opener.fault("this stanza has no id"))?;
        if let Some(second) = ids.next() {
            return Err(second.fault("this stanza has an id already; is a [Term] line missing?"));
        }
        let id = id_clause.id()?;
        id_clause.finish()?;
        let kind = match opener.tag {
            "Term" => EntityKind::Class,
            "Instance" => EntityKind::Individual,
            "Typedef" if self.ids.relation(&id).is_some_and(|it| it.is_metadata) => {
                EntityKind::AnnotationProperty
            }
            "Typedef" => EntityKind::Role,
            other => {
                self.warnings.push((
                    opener.line,
                    format!("left out the unknown stanza [{}]", excerpt(other)),
                ));
                return Ok(());
            }
        };
        let subject = Subject { kind, name: self.name(&id) };
        self.line = id_clause.line;
        self.add(Axiom::Declaration(kind, subject.name));
        if self.keeps_all {
            self.implied_annotations(subject, &id, clauses);
        }
        for &clause in clauses {
            self.line = clause.line;
            let is_logical = match kind {
                EntityKind::Class => self.term_clause(subject.name, clause)?,
                EntityKind::Individual => self.instance_clause(subject.name, clause)?,
                EntityKind::Role => self.typedef_clause(Role::named(subject.name), clause)?,
                _ => false,
            };
            if !is_logical {
                self.annotation_clause(subject, clause)?;
            }
        }
        Ok(())
    }

    fn name(&mut self, id: &str) -> NameId {
        self.ids.name(self.ontology.dag_mut(), id)
    }

    fn class(&mut self, id: &str) -> ConceptId {
        let name = self.name(id);
        self.ontology.dag_mut().class(name)
    }

    fn role(&mut self, id: &str) -> Role {
        Role::named(self.name(id))
    }

    fn place(&self) -> Place {
        Place::new(self.file, self.line)
    }

    fn add(&mut self, axiom: Axiom) {
        self.ontology.add(axiom, self.place());
    }

    /// Adds an axiom with the qualifiers of its line as annotations.
    fn add_qualified(&mut self, axiom: Axiom, qualifiers: &[(&'a str, Cow<'a, str>)]) {
        let notes = self.qualifier_notes(qualifiers);
        self.ontology.add_annotated(axiom, self.place(), notes);
    }
}
