//! Writes a whole document.

use std::collections::BTreeMap;
use std::io::{self, Write};

use ketupa_dag::{
    Annotation, AnnotationValue, Axiom, AxiomId, EntityKind, Header, NameId, Ontology, Part,
};

use super::entry::{Binding, Entry, Piece};
use super::print::{Audience, Printer};
use super::{ANNOTATED_RULE, COMMENTED_BREAK, INCLUSION, UNDECLARED, frame_keyword};
use crate::Imports;
use crate::kinds::Kinds;
use crate::spelling::{Prefixes, push_iri};

/// Writes the root file's prefixes and header, then `axioms` with their annotations, in frames.
/// The order comes from the text alone, and not from that of `axioms`.
///
/// Every name gets a frame, as other readers require. What the syntax cannot say goes in
/// `# ketupa:` comments, so that [`read`](super::read) gives the same axioms.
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
    let prefixes = Prefixes::of([root]);
    let mut head = String::new();
    for (prefix, namespace) in prefixes.iter() {
        head.extend(["Prefix: ", prefix, ": "]);
        push_iri(&mut head, namespace);
        head.push('\n');
    }
    head.push_str("\nOntology:");
    for name in [root.iri, root.iri.and(root.version)].into_iter().flatten() {
        head.push(' ');
        push_iri(&mut head, &dag[name]);
    }
    for &(import, _) in imports.of(root) {
        head.push_str("\nImport: ");
        push_iri(&mut head, &dag[import]);
    }
    let mut layout = Layout {
        ontology,
        printer: Printer::new(ontology, Audience::Document(prefixes)),
        kinds: Kinds::default(),
        frames: BTreeMap::new(),
        frameless: Vec::new(),
    };
    let mut out = io::BufWriter::with_capacity(1 << 16, out);
    writeln!(out, "{head}")?;
    for note in root.annotations.chunk_by(|_, next| next.depth() > 0) {
        writeln!(out, "{}", layout.annotations(note).trim_end())?;
    }
    for (kind, name) in dag.signature(axioms.iter().map(|&axiom| &ontology[axiom])) {
        layout.kinds.add(name, kind);
        layout.mention(kind, name);
    }
    axioms.iter().for_each(|&axiom| layout.add(axiom));
    layout.write(&mut out)?;
    out.flush()
}

#[derive(Default)]
struct Frame {
    /// The annotations of each statement of the declaration.
    declarations: Vec<String>,
    sections: Vec<String>,
    is_expression: bool,
}

struct Layout<'a> {
    ontology: &'a Ontology,
    printer: Printer<'a>,
    kinds: Kinds,
    frames: BTreeMap<(EntityKind, String), Frame>,
    frameless: Vec<String>,
}

impl Layout<'_> {
    fn frame(&mut self, kind: EntityKind, subject: Piece) -> &mut Frame {
        self.frames.entry((kind, self.printer.text(&[subject]))).or_default()
    }

    fn mention(&mut self, kind: EntityKind, name: NameId) {
        self.frame(kind, Piece::Name(name));
    }

    /// `Annotations: … ` with a space after it, or nothing.
    fn annotations(&mut self, notes: &[Annotation]) -> String {
        let (mut pieces, mut open) = (Vec::new(), Vec::<Annotation>::new());
        for next in notes.iter().map(Some).chain([None]) {
            let depth = next.map_or(0, |note| note.depth());
            let mut follows_sibling = false;
            while let Some(note) = open.pop_if(|note| note.depth() >= depth) {
                pieces.extend(follows_sibling.then_some(Piece::Text(" ")));
                pieces.extend([
                    Piece::Name(note.property()),
                    Piece::Text(" "),
                    note.value().into(),
                ]);
                follows_sibling = true;
            }
            pieces.push(Piece::Text(match (next, follows_sibling) {
                (Some(_), true) => ", ",
                (Some(_), false) => "Annotations: ",
                (None, true) => " ",
                (None, false) => "",
            }));
            open.extend(next);
        }
        for note in notes {
            self.mention(EntityKind::AnnotationProperty, note.property());
            self.mention_datatype(note.value());
        }
        self.printer.text(&pieces)
    }

    fn mention_datatype(&mut self, value: AnnotationValue) {
        if let AnnotationValue::Literal(literal) = value {
            self.mention(EntityKind::Datatype, self.ontology.dag()[literal].datatype());
        }
    }

    fn add(&mut self, id: AxiomId) {
        let (ontology, axiom) = (self.ontology, &self.ontology[id]);
        let (entry, remark) = match *axiom {
            Axiom::SubClassOf(sub, sup) if ontology.dag().class_name(sub).is_none() => {
                let [sub, sup] = [sub, sup].map(|it| Piece::Part(Part::Concept(it), Binding::Atom));
                let pieces = vec![sub, Piece::Text(", "), sub, Piece::Text(" and "), sup];
                (
                    Entry { subject: None, section: "EquivalentClasses", pieces },
                    format!("{INCLUSION}\n"),
                )
            }
            _ => (Entry::of(ontology.dag(), axiom), String::new()),
        };
        let mut kind = entry.kind();
        if let Axiom::AnnotationAssertion(_, subject, value) = *axiom {
            self.mention_datatype(value);
            if let AnnotationValue::Iri(name) = subject {
                kind = self.kinds.get(name).iter().next();
            }
        }
        let object = self.printer.text(&entry.pieces);
        for notes in ontology.annotations(id) {
            let notes = self.annotations(notes);
            let section = match axiom {
                Axiom::Rule(_) if !notes.is_empty() => {
                    format!(
                        "{ANNOTATED_RULE}{}\n    {object}",
                        notes.trim_end().replace('\n', COMMENTED_BREAK)
                    )
                }
                _ => format!("{remark}{}: {notes}{object}", entry.section),
            };
            let Some(subject) = entry.subject else {
                self.frameless.push(section);
                continue;
            };
            // An IRI that is only annotated needs some frame, and an individual changes the least.
            let frame = self.frame(kind.unwrap_or(EntityKind::Individual), subject);
            frame.is_expression = match subject {
                Piece::Part(Part::Concept(class), _) => ontology.dag().class_name(class).is_none(),
                Piece::Part(Part::Role(role), _) => role.is_inverse(),
                _ => false,
            };
            if entry.section.is_empty() {
                frame.declarations.push(notes);
            } else {
                frame.sections.push(section);
            }
        }
    }

    fn write(mut self, out: &mut impl Write) -> io::Result<()> {
        for ((kind, subject), mut frame) in self.frames {
            writeln!(out)?;
            if frame.declarations.is_empty() {
                frame.declarations.push(String::new());
                if !frame.is_expression {
                    writeln!(out, "{UNDECLARED}")?;
                }
            }
            frame.declarations.sort_unstable();
            for notes in frame.declarations {
                writeln!(out, "{}: {notes}{subject}", frame_keyword(kind))?;
            }
            frame.sections.sort_unstable();
            frame.sections.iter().try_for_each(|section| writeln!(out, "    {section}"))?;
        }
        self.frameless.sort_unstable();
        self.frameless.iter().try_for_each(|axiom| writeln!(out, "\n{axiom}"))
    }
}
