//! Hands each document to the reader of its format.

use std::borrow::Cow;
use std::path::Path;

use ketupa_dag::{EntityKind, FileId, Keep, Ontology, Place};
use ketupa_syntax::{SyntaxError, functional, krss, manchester};

use super::locate::file_iri;
use super::statements::RootStatements;
use super::{Loaded, Loader};
use crate::rdf::{self, Graph, Kinds};
use crate::source::Warnings;
use crate::text::{name_of, read_with_warning};
use crate::{Format, LoadError, obo, owx};

/// A document whose header is read, and whose axioms are not.
///
/// RDF has to wait for the declarations in its imports. What comes after it waits too, so that
/// axioms stay in reading order and one that is stated twice keeps the root's place.
struct Waiting<'a> {
    file: FileId,
    text: Cow<'a, str>,
    format: Format,
    graph: Option<Graph>,
}

/// The documents read so far.
pub(super) struct Documents<'a> {
    pub(super) ontology: Ontology,
    pub(super) warnings: Vec<String>,
    waiting: Vec<Waiting<'a>>,
    kinds: Kinds,
    root: RootStatements,
}

impl<'a> Documents<'a> {
    pub(super) fn new(keep: Keep) -> Self {
        Self {
            ontology: Ontology::new(keep),
            warnings: Vec::new(),
            waiting: Vec::new(),
            kinds: Kinds::default(),
            root: RootStatements::default(),
        }
    }

    pub(super) fn add_file(
        &mut self,
        path: &Path,
        format: Option<Format>,
    ) -> Result<(), LoadError> {
        let (text, warning) = read_with_warning(path)?;
        self.warnings.extend(warning);
        self.add(&name_of(path), text.into(), format)
    }

    /// Reads a document, at least as far as its IRIs and imports.
    pub(super) fn add(
        &mut self,
        name: &str,
        text: Cow<'a, str>,
        format: Option<Format>,
    ) -> Result<(), LoadError> {
        let format = choose(name, &text, format)?;
        let file = self.ontology.add_file(name);
        let located = |error| LoadError::syntax(name, &error);
        if matches!(format, Format::RdfXml | Format::Turtle | Format::NTriples) {
            let graph =
                rdf::parse(&text, format, &file_iri(Path::new(name)), &mut self.ontology, file);
            self.waiting.push(Waiting { file, format, graph: Some(graph.map_err(located)?), text });
        } else if self.waiting.is_empty() {
            let read = read_directly(&text, format, &mut self.ontology, file);
            self.report(file, read)?;
        } else {
            self.preview(&text, format, file).map_err(located)?;
            self.waiting.push(Waiting { file, text, format, graph: None });
        }
        Ok(())
    }

    /// Takes the IRIs, the imports and the kinds of names from a document, and no axioms.
    fn preview(&mut self, text: &str, format: Format, file: FileId) -> Result<(), SyntaxError> {
        let mut apart = Ontology::new(Keep::Logic);
        let only = apart.add_file(&self.ontology.file(file).name);
        read_directly(text, format, &mut apart, only)?;
        self.learn_kinds(entities(&apart));
        let mut here = |name| self.ontology.dag_mut().name(&apart.dag()[name]);
        let seen = apart.file(only);
        let (iri, version) = (seen.iri.map(&mut here), seen.version.map(&mut here));
        let imports = seen
            .imports
            .iter()
            .map(|&(name, place)| (here(name), Place::new(file, place.line().unwrap_or(0))));
        let imports = imports.collect();
        let header = self.ontology.file_mut(file);
        (header.iri, header.version, header.imports) = (iri, version, imports);
        Ok(())
    }

    pub(super) fn learn_kinds<'n>(
        &mut self,
        entities: impl Iterator<Item = (EntityKind, &'n str)>,
    ) {
        entities
            .for_each(|(kind, iri)| self.kinds.declare(kind, self.ontology.dag_mut().name(iri)));
    }

    fn report(
        &mut self,
        file: FileId,
        read: Result<Warnings, SyntaxError>,
    ) -> Result<(), LoadError> {
        let name = &self.ontology.file(file).name;
        let warnings = read.map_err(|error| LoadError::syntax(name, &error))?;
        self.warnings
            .extend(warnings.iter().map(|(line, cause)| format!("{name}:{line}: {cause}")));
        if file.index() == 0 {
            self.root = RootStatements::count(&self.ontology);
        }
        Ok(())
    }

    pub(super) fn finish(mut self, loader: &Loader) -> Result<Loaded, LoadError> {
        let waiting = std::mem::take(&mut self.waiting);
        if !waiting.is_empty() {
            for (kind, name) in
                self.ontology.dag().signature(self.ontology.axioms().map(|entry| entry.1))
            {
                self.kinds.declare(kind, name);
            }
            let graphs: Vec<_> =
                waiting.iter().filter_map(|document| document.graph.as_ref()).collect();
            self.kinds.infer(self.ontology.dag(), &graphs);
        }
        for Waiting { file, text, format, graph } in waiting {
            let read = if let Some(graph) = graph {
                let mapped = rdf::add_axioms(&graph, &text, &self.kinds, &mut self.ontology, file);
                let name = &self.ontology.file(file).name;
                let mut remarks = mapped.map_err(|error| LoadError::syntax(name, &error))?;
                for (line, cause) in remarks.unsupported {
                    if !loader.ignores_unsupported {
                        let cause = format!("{cause}; --ignore-unsupported goes on without it");
                        return Err(LoadError::unsupported(name, cause).on_line(Some(line)));
                    }
                    remarks.warnings.push((line, format!("{cause}; it is left out")));
                }
                Ok(remarks.warnings)
            } else {
                self.ontology.file_mut(file).imports.clear();
                read_directly(&text, format, &mut self.ontology, file)
            };
            self.report(file, read)?;
        }
        let ontology =
            if loader.prefers_root { self.root.restore(self.ontology) } else { self.ontology };
        Ok(Loaded { ontology, warnings: self.warnings })
    }
}

/// The entities that an ontology declares or uses.
pub(super) fn entities(ontology: &Ontology) -> impl Iterator<Item = (EntityKind, &str)> {
    let signature = ontology.dag().signature(ontology.axioms().map(|entry| entry.1));
    signature.into_iter().map(|(kind, name)| (kind, &ontology.dag()[name]))
}

/// Reads a format that says the kind of each name where the name stands.
fn read_directly(
    text: &str,
    format: Format,
    ontology: &mut Ontology,
    file: FileId,
) -> Result<Warnings, SyntaxError> {
    let base = file_iri(Path::new(&ontology.file(file).name));
    match format {
        Format::Obo => return obo::read(text, &base, ontology, file),
        Format::OwlXml => owx::read(text, &base, ontology, file)?,
        Format::Manchester => manchester::read(text, Some(&base), ontology, file)?,
        Format::Krss => krss::read(text, ontology, file)?,
        _ => functional::read(text, Some(&base), ontology, file)?,
    }
    Ok(Warnings::new())
}

fn choose(name: &str, text: &str, given: Option<Format>) -> Result<Format, LoadError> {
    let fault = |cause| LoadError::syntax(name, &SyntaxError::new(1, 1, cause));
    if text.trim_start().is_empty() {
        return Err(fault("the file is empty"));
    }
    given.or_else(|| Format::detect(text)).ok_or_else(|| {
        fault(
            "expected functional syntax, OWL/XML, RDF/XML, Turtle, N-Triples, OBO, Manchester \
             syntax or KRSS; if it is one of them, name it with --input-format",
        )
    })
}

/// The ontology and version IRIs of a file. One that cannot be read has none.
pub(super) fn identify(path: &Path) -> Vec<String> {
    let mut documents = Documents::new(Keep::Logic);
    let read = documents.add_file(path, None);
    let Ok(header) = read.map(|()| documents.ontology.file(FileId::new(0))) else {
        return Vec::new();
    };
    header
        .iri
        .iter()
        .chain(&header.version)
        .map(|&iri| documents.ontology.dag()[iri].to_owned())
        .collect()
}
