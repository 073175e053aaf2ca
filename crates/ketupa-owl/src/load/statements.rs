//! Tells the root's statements of an axiom from those that its imports add.

use ketupa_dag::{AxiomId, Keep, Ontology};

/// How many statements each axiom of the root has there. They come before those of any import.
#[derive(Default)]
pub(super) struct RootStatements(Vec<usize>);

impl RootStatements {
    /// Counts in an ontology that holds the root alone so far.
    pub(super) fn count(root: &Ontology) -> Self {
        if root.keep() != Keep::Everything || root.files()[0].imports.is_empty() {
            return Self::default();
        }
        Self(root.axioms().map(|(axiom, _)| root.annotations(axiom).len()).collect())
    }

    /// The ontology without what imports added to the axioms of the root.
    pub(super) fn restore(&self, mut all: Ontology) -> Ontology {
        let mut counts = self.0.iter().enumerate();
        if counts.all(|(at, &count)| all.annotations(AxiomId::new(at)).len() == count) {
            return all;
        }
        let mut kept = Ontology::new(all.keep());
        std::mem::swap(kept.dag_mut(), all.dag_mut());
        for header in all.files() {
            let file = kept.add_file("");
            *kept.file_mut(file) = header.clone();
        }
        for (id, axiom) in all.axioms() {
            let count = self.0.get(id.index()).copied().unwrap_or(usize::MAX);
            for notes in all.annotations(id).iter().take(count) {
                kept.add_annotated(axiom.clone(), all.place(id), notes.clone());
            }
        }
        kept
    }
}
