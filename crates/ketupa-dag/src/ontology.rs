//! Axioms with their source places.

use std::num::NonZeroU32;
use std::ops::Index;

use hashbrown::HashMap;

use crate::table::Table;
use crate::{
    Annotation, AnnotationValue, Axiom, AxiomId, Dag, EntityKind, FileId, Literal, LiteralId,
    NameId, vocabulary,
};

/// Where an axiom is stated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Place {
    file: FileId,
    line: Option<NonZeroU32>,
}

impl Place {
    /// A line of a file, counted from 1. Line 0 stands for none.
    pub const fn new(file: FileId, line: u32) -> Self {
        Self { file, line: NonZeroU32::new(line) }
    }

    /// The file; see [`Ontology::file`].
    pub const fn file(self) -> FileId {
        self.file
    }

    /// The line, if the format gives one.
    pub fn line(self) -> Option<u32> {
        self.line.map(NonZeroU32::get)
    }
}

/// How much an ontology keeps besides its logical axioms and declarations. Annotations are most of
/// a published file, so readers skip what is not kept.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Keep {
    /// Nothing more.
    Logic,
    /// `rdfs:label` assertions, without their own annotations.
    #[default]
    Labels,
    /// Every annotation.
    Everything,
}

/// What one document says about itself.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Header {
    /// The path or other name under which messages cite the document.
    pub name: String,
    /// The ontology IRI.
    pub iri: Option<NameId>,
    /// The version IRI.
    pub version: Option<NameId>,
    /// Prefix names, without the colon, and what they expand to.
    pub prefixes: Vec<(String, String)>,
    /// The imported IRIs, each with the line that imports it.
    pub imports: Vec<(NameId, Place)>,
    /// The annotations of the ontology, under [`Keep::Everything`].
    pub annotations: Vec<Annotation>,
}

/// The axioms of a document and its imports. Index it with an [`AxiomId`] to read one.
///
/// An axiom stated twice is held once, with its first place.
#[derive(Clone, Debug, Default)]
pub struct Ontology {
    dag: Dag,
    keep: Keep,
    files: Vec<Header>,
    axioms: Table<Axiom>,
    places: Vec<Place>,
    /// For an axiom that is annotated anywhere, the annotations of each of its statements.
    annotations: HashMap<AxiomId, Vec<Vec<Annotation>>>,
    labels: HashMap<NameId, LiteralId>,
}

impl Ontology {
    /// An empty ontology.
    pub fn new(keep: Keep) -> Self {
        Self { keep, ..Self::default() }
    }

    /// Which annotations are kept.
    pub fn keep(&self) -> Keep {
        self.keep
    }

    /// The names and expressions.
    pub fn dag(&self) -> &Dag {
        &self.dag
    }

    /// The names and expressions, to add to them.
    pub fn dag_mut(&mut self) -> &mut Dag {
        &mut self.dag
    }

    /// Registers a document. The first one is the root, and the others are its imports.
    pub fn add_file(&mut self, name: &str) -> FileId {
        self.files.push(Header { name: name.to_owned(), ..Header::default() });
        FileId::new(self.files.len() - 1)
    }

    /// The documents, in the order of their ids.
    pub fn files(&self) -> &[Header] {
        &self.files
    }

    /// One document.
    pub fn file(&self, file: FileId) -> &Header {
        &self.files[file.index()]
    }

    /// One document, for its reader to fill in.
    pub fn file_mut(&mut self, file: FileId) -> &mut Header {
        &mut self.files[file.index()]
    }

    /// Adds an axiom, or finds it if it is there already.
    pub fn add(&mut self, axiom: Axiom, place: Place) -> AxiomId {
        self.add_annotated(axiom, place, Vec::new())
    }

    /// Adds an axiom with its annotations, which are dropped short of [`Keep::Everything`].
    pub fn add_annotated(&mut self, axiom: Axiom, place: Place, notes: Vec<Annotation>) -> AxiomId {
        match axiom {
            Axiom::Declaration(EntityKind::Class, name) => _ = self.dag.class(name),
            Axiom::AnnotationAssertion(
                vocabulary::LABEL,
                AnnotationValue::Iri(name),
                AnnotationValue::Literal(label),
            ) => self.offer_label(name, label),
            _ => {}
        }
        let id = AxiomId::new(self.axioms.intern(axiom));
        let is_new = id.index() == self.places.len();
        if is_new {
            self.places.push(place);
        }
        if self.keep == Keep::Everything
            && (!notes.is_empty() || self.annotations.contains_key(&id))
        {
            let earlier = || if is_new { Vec::new() } else { vec![Vec::new()] };
            let statements = self.annotations.entry(id).or_insert_with(earlier);
            if !statements.contains(&notes) {
                statements.push(notes);
            }
        }
        id
    }

    /// Keeps the first label, unless a later one is English or untagged and the first is not.
    fn offer_label(&mut self, name: NameId, label: LiteralId) {
        let foreign = |label: LiteralId| is_foreign(&self.dag[label]);
        let held = self.labels.entry(name).or_insert(label);
        if foreign(*held) && !foreign(label) {
            *held = label;
        }
    }

    /// The id of an axiom, if the ontology states it.
    pub fn find(&self, axiom: &Axiom) -> Option<AxiomId> {
        self.axioms.find(axiom).map(AxiomId::new)
    }

    /// The number of axioms. Their ids are below it.
    pub fn axiom_count(&self) -> usize {
        self.places.len()
    }

    /// Every axiom, in reading order.
    pub fn axioms(&self) -> impl Iterator<Item = (AxiomId, &Axiom)> + Clone {
        self.axioms.values().iter().enumerate().map(|(at, axiom)| (AxiomId::new(at), axiom))
    }

    /// The axioms that constrain models.
    pub fn logical_axioms(&self) -> impl Iterator<Item = (AxiomId, &Axiom)> + Clone {
        self.axioms().filter(|(_, axiom)| axiom.is_logical())
    }

    /// Where an axiom is first stated.
    pub fn place(&self, axiom: AxiomId) -> Place {
        self.places[axiom.index()]
    }

    /// The annotations of each distinct statement of an axiom. There is at least one list.
    pub fn annotations(&self, axiom: AxiomId) -> &[Vec<Annotation>] {
        const BARE: &[Vec<Annotation>] = &[Vec::new()];
        self.annotations.get(&axiom).map_or(BARE, Vec::as_slice)
    }

    /// The `rdfs:label` to show for a name. One in another language than English is taken for a
    /// translation, and is shown only if the local name is no word, as `GO_0008150` is not.
    pub fn label(&self, name: NameId) -> Option<&str> {
        let label = &self.dag[*self.labels.get(&name)?];
        let has_word = || {
            let local = self.dag[name].rsplit(['#', '/', ':']).next().unwrap_or_default();
            !local.is_empty() && !local.contains(|c: char| c.is_ascii_digit())
        };
        (!is_foreign(label) || !has_word()).then(|| label.text())
    }
}

fn is_foreign(label: &Literal) -> bool {
    label.language().is_some_and(|tag| tag != "en" && !tag.starts_with("en-"))
}

impl Index<AxiomId> for Ontology {
    type Output = Axiom;

    #[inline]
    fn index(&self, id: AxiomId) -> &Axiom {
        &self.axioms.values()[id.index()]
    }
}
