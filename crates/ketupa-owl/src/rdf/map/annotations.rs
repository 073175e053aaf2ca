//! Annotations of axioms, of the ontology, and of other annotations.
//!
//! A quotation is matched to its triple by the axiom that each gives, not by their nodes: some
//! writers share the blank nodes between the two, and others copy them.

use hashbrown::HashMap;
use ketupa_dag::{Annotation, AnnotationValue, Axiom, Keep, NameId};

use super::{Mapped, Mapper, Shape, Term, Triple, Word};

#[derive(Default)]
pub(super) struct Quotations {
    /// Each quoted axiom, with its position in `quoting`.
    axioms: HashMap<Axiom, usize>,
    /// Where an axiom is first quoted, and the nodes that quote it and have not been read yet.
    quoting: Vec<(u32, Vec<Term>)>,
    /// The same for each quoted annotation.
    annotations: HashMap<(Term, NameId, AnnotationValue), (u32, Vec<Term>)>,
}

impl Mapper<'_> {
    /// Whether a triple annotates the axiom, quotation or ontology that its subject stands for.
    pub(super) fn is_annotation_of_node(&self, triple: &Triple) -> bool {
        self.graph.verb(triple).is_property()
            && self.graph.shape(triple.subject).holds_annotations()
            && (matches!(triple.subject, Term::Blank(_)) || !self.is_logical_assertion(triple))
    }

    pub(super) fn read_quotations(&mut self) -> Mapped<()> {
        let graph = self.graph;
        for (position, triple) in graph.triples.iter().enumerate() {
            if graph.verb(triple) != Word::AnnotatedSource || self.used[position] {
                continue;
            }
            self.at = triple.offset;
            match self.quoted(triple.subject) {
                Ok(quoted) => self.note_quotation(triple.subject, &quoted)?,
                Err((offset, cause)) => self
                    .warnings
                    .push((offset, format!("left out the annotations of an axiom: {cause}"))),
            }
        }
        Ok(())
    }

    fn quoted(&mut self, node: Term) -> Mapped<Triple> {
        let subject = self.required(node, Word::AnnotatedSource)?;
        if let Term::Literal(_) = subject {
            return self.expected("an IRI or a blank node", subject);
        }
        let predicate = self.part(node, Word::AnnotatedProperty, Self::name)?;
        Ok(Triple {
            subject,
            predicate,
            object: self.required(node, Word::AnnotatedTarget)?,
            offset: self.at,
        })
    }

    fn note_quotation(&mut self, node: Term, quoted: &Triple) -> Mapped<()> {
        if self.is_annotation_of_node(quoted) {
            if self.keep == Keep::Everything {
                let key = (quoted.subject, quoted.predicate, self.value(quoted.object));
                self.quotations
                    .annotations
                    .entry(key)
                    .or_insert((self.at, Vec::new()))
                    .1
                    .push(node);
            }
        } else if !self.states_something(quoted) {
            self.warn(quoted, "is annotated but is no axiom; its annotations are left out");
        } else {
            // What is wrong with the triple is said where it is stated.
            let warnings = self.warnings.len();
            let axiom = self.axiom(quoted)?;
            if let Some(axiom) = axiom {
                self.warnings.truncate(warnings);
                let Quotations { axioms, quoting, .. } = &mut self.quotations;
                let position = *axioms.entry(axiom).or_insert_with(|| {
                    quoting.push((quoted.offset, Vec::new()));
                    quoting.len() - 1
                });
                quoting[position].1.push(node);
            }
        }
        Ok(())
    }

    /// Adds the axiom of a triple, once for each set of annotations that it has.
    pub(super) fn add_stated(&mut self, axiom: Axiom, triple: &Triple) {
        if let Some(&position) = self.quotations.axioms.get(&axiom) {
            return self.add_quoted(&axiom, position);
        }
        let is_node = self.graph.shape(triple.subject) == Shape::Axiom
            && self.graph.verb(triple) == Word::Type;
        let notes = if is_node { self.annotations_of(triple.subject) } else { Vec::new() };
        self.add(axiom, notes);
    }

    fn add_quoted(&mut self, axiom: &Axiom, position: usize) {
        for node in std::mem::take(&mut self.quotations.quoting[position].1) {
            let notes = self.annotations_of(node);
            self.add(axiom.clone(), notes);
        }
    }

    /// Adds the axioms that are quoted but not stated, as early writers of OWL 2 left them.
    pub(super) fn add_only_quoted(&mut self) {
        let mut waiting: Vec<_> = std::mem::take(&mut self.quotations.axioms).into_iter().collect();
        waiting.retain(|entry| !self.quotations.quoting[entry.1].1.is_empty());
        waiting.sort_unstable_by_key(|entry| entry.1);
        for (axiom, position) in waiting {
            self.at = self.quotations.quoting[position].0;
            self.add_quoted(&axiom, position);
        }
        for (_, (offset, _)) in self.quotations.annotations.drain() {
            self.warnings.push((
                offset,
                "left out the annotations of an annotation that is not stated".to_owned(),
            ));
        }
    }

    /// The annotations on a node, and those on them, parents first.
    pub(super) fn annotations_of(&mut self, node: Term) -> Vec<Annotation> {
        let mut notes = Vec::new();
        if self.keep < Keep::Everything {
            return notes;
        }
        // Each entry is an annotation, and the node that holds the annotations on it.
        let mut pending = Vec::new();
        self.push_annotations(node, 0, &mut pending);
        while let Some((note, holder)) = pending.pop() {
            notes.push(note);
            if let Some(holder) = holder {
                self.push_annotations(holder, note.depth() + 1, &mut pending);
            }
        }
        notes
    }

    fn push_annotations(
        &mut self,
        node: Term,
        depth: u32,
        pending: &mut Vec<(Annotation, Option<Term>)>,
    ) {
        let start = pending.len();
        for (_, triple) in self.graph.about(node) {
            if self.is_annotation_of_node(triple) {
                let value = self.value(triple.object);
                let note = Annotation::new(triple.predicate, value).at_depth(depth);
                // Taking each quotation out as it is read also ends any cycle among them.
                match self.quotations.annotations.remove(&(node, triple.predicate, value)) {
                    Some((_, holders)) => {
                        pending.extend(holders.into_iter().map(|holder| (note, Some(holder))))
                    }
                    None => pending.push((note, None)),
                }
            }
        }
        pending[start..].reverse();
    }
}
