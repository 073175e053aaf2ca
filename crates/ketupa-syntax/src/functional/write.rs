//! Writes a whole document.

use std::io;

use ketupa_dag::{AxiomId, Header, Ontology};

use super::print::Printer;
use crate::Imports;
use crate::spelling::{Prefixes, push_iri};

/// Writes the root file's prefixes and header, then `axioms` in the given order, one a line, with
/// their annotations.
///
/// # Errors
/// Those of `out`.
pub fn write(
    out: &mut dyn io::Write,
    ontology: &Ontology,
    axioms: &[AxiomId],
    imports: Imports,
) -> io::Result<()> {
    let (dag, unnamed) = (ontology.dag(), Header::default());
    let root = ontology.files().first().unwrap_or(&unnamed);
    let mut printer = Printer::new(dag, Prefixes::of([root]));
    let text = &mut printer.out;
    for (prefix, namespace) in printer.prefixes.iter() {
        text.extend(["Prefix(", prefix, ":="]);
        push_iri(text, namespace);
        text.push_str(")\n");
    }
    text.push_str("\nOntology(");
    if let Some(iri) = root.iri {
        push_iri(text, &dag[iri]);
        if let Some(version) = root.version {
            text.push(' ');
            push_iri(text, &dag[version]);
        }
    }
    text.push('\n');
    for &(import, _) in imports.of(root) {
        text.push_str("Import(");
        push_iri(text, &dag[import]);
        text.push_str(")\n");
    }
    for note in root.annotations.chunk_by(|_, next| next.depth() > 0) {
        printer.annotations(note);
        printer.out.push('\n');
    }
    for &axiom in axioms {
        for notes in ontology.annotations(axiom) {
            printer.axiom(&ontology[axiom], notes);
            printer.out.push('\n');
        }
        if printer.out.len() > 1 << 16 {
            out.write_all(printer.out.as_bytes())?;
            printer.out.clear();
        }
    }
    printer.out.push_str(")\n");
    out.write_all(printer.out.as_bytes())
}
