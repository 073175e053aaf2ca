//! Loads a document with everything that it imports.

mod catalog;
mod documents;
mod locate;
mod statements;

use std::path::{Path, PathBuf};

use hashbrown::HashSet;
use ketupa_dag::{EntityKind, FileId, Keep, NameId, Ontology, Place};

use crate::{Format, LoadError};
use documents::Documents;
use locate::{Found, Locator, same_ontology};

/// How to load an ontology.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Loader {
    format: Option<Format>,
    keep: Keep,
    catalog: Option<PathBuf>,
    ignores_missing_imports: bool,
    skips_imports: bool,
    ignores_unsupported: bool,
    prefers_root: bool,
    known: Vec<(EntityKind, String)>,
}

/// An ontology, and what its readers had to say about it.
#[derive(Clone, Debug)]
pub struct Loaded {
    ontology: Ontology,
    warnings: Vec<String>,
}

impl Loaded {
    /// What was left out or guessed at, each as `file:line: cause`.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The ontology.
    pub fn ontology(&self) -> &Ontology {
        &self.ontology
    }

    /// The ontology, without the warnings.
    pub fn into_ontology(self) -> Ontology {
        self.ontology
    }
}

impl Loader {
    /// A loader that detects the format, keeps labels and insists on every import.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads the root document in this format. The format of an import is always detected.
    pub fn format(self, format: Format) -> Self {
        Self { format: Some(format), ..self }
    }

    /// Sets which annotations are kept.
    pub fn keep(self, keep: Keep) -> Self {
        Self { keep, ..self }
    }

    /// Looks imports up in this XML catalog first.
    pub fn catalog(self, path: impl AsRef<Path>) -> Self {
        Self { catalog: Some(path.as_ref().to_owned()), ..self }
    }

    /// Makes an import that cannot be found a warning instead of an error.
    pub fn ignore_missing_imports(self) -> Self {
        Self { ignores_missing_imports: true, ..self }
    }

    /// Reads no import, and so opens no file that the document names.
    pub fn skip_imports(self) -> Self {
        Self { skips_imports: true, ..self }
    }

    /// Leaves out, with a warning, what RDF can state and OWL 2 DL cannot, such as that a data
    /// property is inverse-functional. By default that is an error.
    pub fn ignore_unsupported(self) -> Self {
        Self { ignores_unsupported: true, ..self }
    }

    /// Gives an axiom of the root only the annotations that it has there, also where an import
    /// states it again. The root can then be written back as it was.
    pub fn prefer_root(self) -> Self {
        Self { prefers_root: true, ..self }
    }

    /// Reads RDF as though it declared the entities of another ontology. A conclusion, say, need
    /// not repeat which of its premise's properties are data properties.
    pub fn declarations_of(self, other: &Ontology) -> Self {
        let known = documents::entities(other).map(|(kind, iri)| (kind, iri.to_owned())).collect();
        Self { known, ..self }
    }

    /// Loads a file, or standard input if the path is `-`, with its imports.
    ///
    /// # Errors
    /// If a document cannot be found or read, is malformed, or passes a limit.
    pub fn load(&self, path: &Path) -> Result<Loaded, LoadError> {
        let _span = tracing::info_span!("load").entered();
        let mut documents = Documents::new(self.keep);
        documents.add_file(path, self.format)?;
        self.complete(documents, path)
    }

    /// Loads a text as though it were the content of the file `name`.
    ///
    /// # Errors
    /// As for [`Loader::load`].
    pub fn load_text(&self, name: &str, text: &str) -> Result<Loaded, LoadError> {
        let _span = tracing::info_span!("load").entered();
        let mut documents = Documents::new(self.keep);
        documents.add(name, text.trim_start_matches('\u{feff}').into(), self.format)?;
        self.complete(documents, Path::new(name))
    }

    /// Follows imports breadth first, reading each file once.
    fn complete(&self, mut documents: Documents, root: &Path) -> Result<Loaded, LoadError> {
        let mut locator = Locator::new(self.catalog.as_deref())?;
        let mut paths = vec![root.to_owned()];
        let mut read: HashSet<PathBuf> = root.canonicalize().into_iter().collect();
        let mut missing = Vec::new();
        let mut next = 0;
        while next < paths.len() && !self.skips_imports {
            for (name, place) in documents.ontology.file(FileId::new(next)).imports.clone() {
                if is_loaded(&documents.ontology, name) {
                    continue;
                }
                let iri = &documents.ontology.dag()[name];
                let (path, is_guess) = match locator.find(iri, &[root, &paths[next]])? {
                    Found::Certain(path) => (path, false),
                    Found::ByName(path) => (path, true),
                    Found::Missing(reason) => {
                        missing.push((name, place, reason));
                        continue;
                    }
                };
                if read.insert(path.canonicalize().unwrap_or_else(|_| path.clone())) {
                    documents.add_file(&path, None)?;
                    paths.push(path.clone());
                }
                if is_guess && !is_loaded(&documents.ontology, name) {
                    let iri = &documents.ontology.dag()[name];
                    let cause = format!(
                        "{} is read for <{iri}> on the strength of its name alone",
                        path.display()
                    );
                    documents.warnings.push(fault(&documents.ontology, place, cause).to_string());
                }
            }
            next += 1;
        }
        // A document read later may have turned out to be the missing one.
        missing.retain(|entry| !is_loaded(&documents.ontology, entry.0));
        for (name, place, reason) in missing {
            let ontology = &documents.ontology;
            let cause = format!("cannot find the import <{}>: {reason}", &ontology.dag()[name]);
            if !self.ignores_missing_imports {
                let advice =
                    "map it to a local file with --catalog, or use --ignore-missing-imports";
                return Err(fault(ontology, place, format!("{cause}; {advice}")));
            }
            documents.warnings.push(fault(ontology, place, cause).to_string());
        }
        documents.learn_kinds(self.known.iter().map(|(kind, iri)| (*kind, iri.as_str())));
        let loaded = documents.finish(self)?;
        tracing::info!(files = paths.len() as u64, axioms = loaded.ontology.axiom_count() as u64);
        Ok(loaded)
    }
}

fn is_loaded(ontology: &Ontology, iri: NameId) -> bool {
    let mut own = ontology.files().iter().flat_map(|file| file.iri.into_iter().chain(file.version));
    own.any(|own| same_ontology(&ontology.dag()[own], &ontology.dag()[iri]))
}

fn fault(ontology: &Ontology, place: Place, cause: String) -> LoadError {
    LoadError::new(&ontology.file(place.file()).name, cause).on_line(place.line())
}
