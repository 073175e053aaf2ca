//! Finds the local file that an import stands for. Nothing here opens a connection.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use hashbrown::HashMap;

use super::catalog::Catalog;
use super::documents::identify;
use crate::text::peek;
use crate::{Format, LoadError};

const EXTENSIONS: [&str; 9] = ["", ".owl", ".rdf", ".ttl", ".ofn", ".owx", ".omn", ".obo", ".nt"];

/// The `file:` IRI of a path.
pub(super) fn file_iri(path: &Path) -> String {
    let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let path = path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
    let mut iri = if path.starts_with('/') { "file://" } else { "file:///" }.to_owned();
    for c in path.chars() {
        if c.is_ascii_control() || " \"#%<>?[\\]^`{|}".contains(c) {
            _ = write!(iri, "%{:02X}", u32::from(c));
        } else {
            iri.push(c);
        }
    }
    iri
}

/// The path of a `file:` IRI on this machine. One that names a host has none.
pub(super) fn local_path(iri: &str) -> Option<PathBuf> {
    let path = iri.strip_prefix("file:")?;
    let path = path.strip_prefix("//localhost").or(path.strip_prefix("//")).unwrap_or(path);
    let path = percent_decoded(path);
    let below_root = path.strip_prefix('/').filter(|rest| !rest.starts_with(['/', '\\']))?;
    Some(if cfg!(windows) { below_root.into() } else { path.into() })
}

fn percent_decoded(text: &str) -> String {
    let mut pieces = text.split('%');
    let mut bytes = pieces.next().unwrap_or_default().as_bytes().to_vec();
    for piece in pieces {
        match piece.get(..2).and_then(|hex| u8::from_str_radix(hex, 16).ok()) {
            Some(byte) => bytes.extend([byte].iter().chain(&piece.as_bytes()[2..])),
            None => bytes.extend(b"%".iter().chain(piece.as_bytes())),
        }
    }
    String::from_utf8_lossy(&bytes).into_owned()
}

/// Whether two IRIs name one ontology. People are careless about a final `#` or `/`.
pub(super) fn same_ontology(first: &str, second: &str) -> bool {
    first.trim_end_matches(['#', '/']) == second.trim_end_matches(['#', '/'])
}

pub(super) enum Found {
    /// A catalog, a `file:` IRI or the file's own ontology IRI says that this is the one.
    Certain(PathBuf),
    /// Only its name suggests this file.
    ByName(PathBuf),
    /// Why there is none.
    Missing(String),
}

#[derive(Default)]
pub(super) struct Locator {
    given: Option<Catalog>,
    /// The `catalog-v001.xml` of each folder that has been looked at.
    beside: HashMap<PathBuf, Catalog>,
    /// The ontology and version IRIs of the siblings that have been looked into.
    identities: HashMap<PathBuf, Vec<String>>,
}

impl Locator {
    pub(super) fn new(catalog: Option<&Path>) -> Result<Self, LoadError> {
        Ok(Self { given: catalog.map(Catalog::read).transpose()?, ..Self::default() })
    }

    /// Looks for `iri` from some importing files, which are no candidates themselves.
    pub(super) fn find(&mut self, iri: &str, importers: &[&Path]) -> Result<Found, LoadError> {
        let mut folders: Vec<&Path> = importers.iter().filter_map(|path| path.parent()).collect();
        folders.dedup();
        let mut target = self.given.as_ref().and_then(|catalog| catalog.find(iri));
        for folder in &folders {
            let path = folder.join("catalog-v001.xml");
            if target.is_none() && path.is_file() {
                if !self.beside.contains_key(&path) {
                    self.beside.insert(path.clone(), Catalog::read(&path)?);
                }
                target = self.beside[&path].find(iri);
            }
        }
        if let Some(path) =
            local_path(target.as_deref().unwrap_or(iri)).filter(|path| path.is_file())
        {
            return Ok(Found::Certain(as_seen_from(&folders, path)));
        }
        if let Some(target) = target {
            return Ok(Found::Missing(format!(
                "the catalog maps it to <{target}>, which is no local file"
            )));
        }
        let last = iri.trim_end_matches(['#', '/']).rsplit(['/', '\\', ':']).next().unwrap_or(iri);
        let namesake = namesake(&percent_decoded(last), &folders, importers);
        // A namesake that mentions the IRI is almost surely the one, and saves reading the others.
        let mention = iri.trim_end_matches(['#', '/']);
        if !namesake
            .as_ref()
            .is_some_and(|path| peek(path).is_ok_and(|head| head.contains(mention)))
            && let Some(path) = folders.iter().find_map(|folder| self.search(folder, iri, last))
        {
            return Ok(Found::Certain(path));
        }
        let reason = "no catalog lists it and no file beside this one holds it";
        Ok(namesake.map_or_else(|| Found::Missing(reason.to_owned()), Found::ByName))
    }

    /// The first file in a folder whose ontology has this IRI.
    fn search(&mut self, folder: &Path, iri: &str, last: &str) -> Option<PathBuf> {
        let entries = folder.join(".").read_dir().ok()?;
        let mut paths: Vec<_> =
            entries.flatten().map(|entry| folder.join(entry.file_name())).collect();
        paths.retain(|path| Format::from_extension(path).is_some() && path.is_file());
        paths.sort_unstable();
        let stem = last.split('.').next().unwrap_or(last);
        paths.into_iter().find(|path| {
            peek(path).is_ok_and(|head| head.contains(stem))
                && (self.identities.entry(path.clone()).or_insert_with(|| identify(path)).iter())
                    .any(|own| same_ontology(own, iri))
        })
    }
}

fn namesake(name: &str, folders: &[&Path], importers: &[&Path]) -> Option<PathBuf> {
    if name.contains(['/', '\\']) {
        return None;
    }
    let stem = name.strip_suffix(".owl").unwrap_or(name);
    let names = EXTENSIONS.iter().map(|extension| format!("{stem}{extension}"));
    let names = [name.to_owned()].into_iter().chain(names).flat_map(|n| [n.clone(), n + ".gz"]);
    let mut paths = names.flat_map(|name| folders.iter().map(move |folder| folder.join(&name)));
    paths.find(|path| path.is_file() && !importers.contains(&path.as_path()))
}

/// Spells an absolute path by way of a folder as the user spelled it, for shorter messages.
fn as_seen_from(folders: &[&Path], path: PathBuf) -> PathBuf {
    let within = |folder: &&Path| {
        Some(folder.join(path.strip_prefix(std::path::absolute(folder.join(".")).ok()?).ok()?))
    };
    folders.iter().find_map(within).unwrap_or(path)
}
