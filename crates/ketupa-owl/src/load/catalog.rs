//! OASIS XML catalogs, as Protégé and ROBOT write them.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};

use hashbrown::{HashMap, HashSet};
use ketupa_syntax::{SyntaxError, iri};

use super::locate::{file_iri, local_path};
use crate::text::name_of;
use crate::xml::{Event, Reader};
use crate::{LoadError, read_text};

/// Where the documents of some IRIs are to be found.
#[derive(Default)]
pub(super) struct Catalog {
    exact: HashMap<String, String>,
    rewrites: Vec<(String, String)>,
}

impl Catalog {
    /// Reads a catalog and those that it names with `nextCatalog`.
    pub(super) fn read(path: &Path) -> Result<Self, LoadError> {
        let mut catalog = Self::default();
        let (mut waiting, mut seen) = (VecDeque::from([path.to_owned()]), HashSet::new());
        while let Some(path) = waiting.pop_front() {
            if seen.insert(path.canonicalize().ok()) {
                let added = catalog.add(&read_text(&path)?, &file_iri(&path), &mut waiting);
                added.map_err(|error| LoadError::syntax(&name_of(&path), &error))?;
            }
        }
        Ok(catalog)
    }

    fn add(
        &mut self,
        text: &str,
        base: &str,
        next: &mut VecDeque<PathBuf>,
    ) -> Result<(), SyntaxError> {
        let mut xml = Reader::new(text, base);
        loop {
            let name = match xml.next()? {
                Event::Start(name) => name,
                Event::End => continue,
                Event::Finished => return Ok(()),
            };
            let target = |key| xml.attribute(key).map(|to| iri::resolve(xml.base(), to));
            let entry = |from, to| xml.attribute(from).map(str::to_owned).zip(target(to));
            match name.local {
                "uri" | "system" => {
                    if let Some((from, to)) = entry("name", "uri").or(entry("systemId", "uri")) {
                        self.exact.entry(from).or_insert(to);
                    }
                }
                "rewriteURI" => self.rewrites.extend(entry("uriStartString", "rewritePrefix")),
                "nextCatalog" => {
                    next.extend(
                        target("catalog").and_then(|to| local_path(&to)).filter(|to| to.is_file()),
                    );
                }
                _ => {}
            }
        }
    }

    /// The IRI of the document that stands in for `iri`.
    pub(super) fn find(&self, iri: &str) -> Option<String> {
        self.exact.get(iri).cloned().or_else(|| {
            let matching = self.rewrites.iter().filter(|rule| iri.starts_with(&rule.0));
            let (from, to) = matching.max_by_key(|rule| rule.0.len())?;
            Some(format!("{to}{}", &iri[from.len()..]))
        })
    }
}
