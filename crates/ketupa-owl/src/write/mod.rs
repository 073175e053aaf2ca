//! Writes an ontology in a chosen format.

mod owx;
mod rdf;
mod spelling;

use std::io;

use ketupa_dag::{AxiomId, Dag, Header, NameId, Ontology, Place};
use ketupa_syntax::{functional, manchester};

use crate::Format;

/// Writes the root file's prefixes, IRIs, imports and annotations, then `axioms` with their
/// annotations. The same arguments always give the same bytes.
///
/// # Errors
/// Those of `out`; [`io::ErrorKind::Unsupported`] for a format that is only read; and
/// [`io::ErrorKind::InvalidData`] for content that the format cannot express.
pub fn write(
    out: &mut dyn io::Write,
    ontology: &Ontology,
    axioms: &[AxiomId],
    format: Format,
) -> io::Result<()> {
    match format {
        Format::Functional => functional::write(out, ontology, axioms),
        Format::Manchester => manchester::write(out, ontology, axioms),
        _ => Document::new(ontology, axioms, Imports::Kept).write(out, format),
    }
}

/// Like [`write()`], for a document that stands alone, such as a module.
///
/// # Errors
/// As for [`write()`].
pub fn write_without_imports(
    out: &mut dyn io::Write,
    ontology: &Ontology,
    axioms: &[AxiomId],
    format: Format,
) -> io::Result<()> {
    match format {
        Format::Functional => functional::write_without_imports(out, ontology, axioms),
        Format::Manchester => manchester::write_without_imports(out, ontology, axioms),
        _ => Document::new(ontology, axioms, Imports::Dropped).write(out, format),
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Imports {
    Kept,
    Dropped,
}

/// What is to be written.
struct Document<'a> {
    ontology: &'a Ontology,
    dag: &'a Dag,
    header: Header,
    imports: &'a [(NameId, Place)],
    axioms: &'a [AxiomId],
}

impl<'a> Document<'a> {
    fn new(ontology: &'a Ontology, axioms: &'a [AxiomId], imports: Imports) -> Self {
        let root = ontology.files().first();
        let imports =
            root.filter(|_| imports == Imports::Kept).map_or(&[][..], |root| &root.imports);
        Self {
            ontology,
            dag: ontology.dag(),
            header: root.cloned().unwrap_or_default(),
            imports,
            axioms,
        }
    }

    fn write(&self, out: &mut dyn io::Write, format: Format) -> io::Result<()> {
        match format {
            Format::OwlXml => owx::write(out, self),
            Format::RdfXml | Format::Turtle | Format::NTriples => rdf::write(out, self, format),
            _ => {
                let cause = format!(
                    "the format {format} cannot be written; use ofn, owx, rdfxml, ttl, nt or omn"
                );
                Err(io::Error::new(io::ErrorKind::Unsupported, cause))
            }
        }
    }
}

fn inexpressible(cause: String) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, cause)
}

/// Passes text on once there is enough of it for a write to be worth its cost.
fn drain(text: &mut String, out: &mut dyn io::Write) -> io::Result<()> {
    if text.len() > 1 << 16 {
        out.write_all(text.as_bytes())?;
        text.clear();
    }
    Ok(())
}
