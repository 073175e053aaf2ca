//! Writes an ontology in a chosen format.

use std::io;

use ketupa_dag::{AxiomId, Ontology};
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
        _ => Err(unwritable(format)),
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
        _ => Err(unwritable(format)),
    }
}

fn unwritable(format: Format) -> io::Error {
    let cause =
        format!("the format {format} cannot be written; use ofn, owx, rdfxml, ttl, nt or omn");
    io::Error::new(io::ErrorKind::Unsupported, cause)
}
