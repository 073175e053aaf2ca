//! Writes an ontology in a chosen format.

mod owx;
mod rdf;
mod spelling;

use std::io;

use ketupa_dag::{AxiomId, Dag, Header, NameId, Ontology, Place};
use ketupa_syntax::{Imports, functional, manchester};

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
    write_document(out, ontology, axioms, format, Imports::Kept)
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
    write_document(out, ontology, axioms, format, Imports::Dropped)
}

fn write_document(
    out: &mut dyn io::Write,
    ontology: &Ontology,
    axioms: &[AxiomId],
    format: Format,
    imports: Imports,
) -> io::Result<()> {
    let unnamed = Header::default();
    let header = ontology.files().first().unwrap_or(&unnamed);
    let document =
        Document { ontology, dag: ontology.dag(), header, imports: imports.of(header), axioms };
    match format {
        Format::Functional => functional::write(out, ontology, axioms, imports),
        Format::Manchester => manchester::write(out, ontology, axioms, imports),
        Format::OwlXml => owx::write(out, &document),
        Format::RdfXml | Format::Turtle | Format::NTriples => rdf::write(out, &document, format),
        Format::Obo | Format::Krss => {
            let cause = format!(
                "the format {format} cannot be written; use ofn, owx, rdfxml, ttl, nt or omn"
            );
            Err(io::Error::new(io::ErrorKind::Unsupported, cause))
        }
    }
}

/// What is to be written.
struct Document<'a> {
    ontology: &'a Ontology,
    dag: &'a Dag,
    header: &'a Header,
    imports: &'a [(NameId, Place)],
    axioms: &'a [AxiomId],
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
