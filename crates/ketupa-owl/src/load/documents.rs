//! Hands each document to the reader of its format.

use std::borrow::Cow;
use std::path::Path;

use ketupa_dag::{FileId, Keep, Ontology};
use ketupa_syntax::{functional, krss};

use super::Loaded;
use super::locate::file_iri;
use crate::{Format, LoadError, owx, read_text};

/// The documents read so far.
pub(super) struct Documents {
    pub(super) ontology: Ontology,
    pub(super) warnings: Vec<String>,
}

impl Documents {
    pub(super) fn new(keep: Keep) -> Self {
        Self { ontology: Ontology::new(keep), warnings: Vec::new() }
    }

    pub(super) fn add(
        &mut self,
        name: &str,
        text: Cow<'_, str>,
        format: Option<Format>,
    ) -> Result<(), LoadError> {
        let format = choose(name, &text, format)?;
        let file = self.ontology.add_file(name);
        let base = file_iri(Path::new(name));
        let read = match format {
            Format::Functional => functional::read(&text, Some(&base), &mut self.ontology, file),
            Format::OwlXml => owx::read(&text, &base, &mut self.ontology, file),
            Format::Krss => krss::read(&text, &mut self.ontology, file),
            _ => return Err(LoadError::new(name, format!("the format {format} cannot be read"))),
        };
        read.map_err(|error| LoadError::syntax(name, &error))
    }

    pub(super) fn finish(self) -> Result<Loaded, LoadError> {
        Ok(Loaded { ontology: self.ontology, warnings: self.warnings })
    }
}

fn choose(name: &str, text: &str, given: Option<Format>) -> Result<Format, LoadError> {
    let fault = |cause| LoadError::syntax(name, &ketupa_syntax::SyntaxError::new(1, 1, cause));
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
    let read =
        read_text(path).and_then(|text| documents.add(&path.to_string_lossy(), text.into(), None));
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
