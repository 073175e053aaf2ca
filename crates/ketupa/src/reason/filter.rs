//! The inferences that the options leave out.

use ketupa_dag::vocabulary::{TOP_DATA_PROPERTY, TOP_ROLE};
use ketupa_dag::{Axiom, AxiomId, ConceptId, EntityKind, Ontology, Part};

use super::{Content, Inference, Tautologies};

/// Whether the root document states an axiom.
pub(super) fn is_own(ontology: &Ontology, axiom: AxiomId) -> bool {
    ontology.place(axiom).file().index() == 0
}

impl Inference<'_> {
    pub(super) fn filter(&self, inferred: &mut Vec<Axiom>) {
        let (ontology, options) = (&self.reasoner.ontology, self.options);
        let is_declared = |part: &Part| {
            let Part::Concept(class) = *part else { return false };
            let name = ontology.dag().class_name(class);
            let found =
                name.and_then(|it| ontology.find(&Axiom::Declaration(EntityKind::Class, it)));
            found.is_some_and(|declaration| is_own(ontology, declaration))
        };
        let is_duplicate = |id: AxiomId| {
            ontology.annotations(id).iter().any(Vec::is_empty)
                && (options.content == Content::Everything || !is_own(ontology, id))
        };
        let excludes_thing = options.exclude_thing || options.exclude_duplicates;
        let mut parts = Vec::new();
        inferred.retain(|axiom| {
            parts.clear();
            axiom.parts(&mut parts);
            let is_excluded = excludes_thing && parts.contains(&Part::Concept(ConceptId::TOP))
                || options.exclude_duplicates && ontology.find(axiom).is_some_and(is_duplicate)
                || options.exclude_external && !parts.iter().any(is_declared)
                || is_tautology(axiom, options.tautologies);
            !is_excluded
        });
    }
}

/// Inferences relate names only, so their form says whether they hold in every ontology.
fn is_tautology(axiom: &Axiom, which: Tautologies) -> bool {
    match *axiom {
        _ if which == Tautologies::Kept => false,
        Axiom::SubClassOf(sub, sup) => sub == ConceptId::BOTTOM || sup == ConceptId::TOP,
        Axiom::ClassAssertion(class, _) => class == ConceptId::TOP,
        _ if which == Tautologies::Structural => false,
        Axiom::DisjointClasses(ref all) => all.contains(&ConceptId::BOTTOM),
        Axiom::SubRoleOf(_, sup) => sup.name() == TOP_ROLE,
        Axiom::SubDataPropertyOf(_, sup) => sup == TOP_DATA_PROPERTY,
        _ => false,
    }
}
