//! Puts the result together.

use hashbrown::HashSet;
use ketupa_dag::vocabulary::{OWL, RDF, RDFS, XSD};
use ketupa_dag::{
    Annotation, AnnotationValue, Axiom, AxiomId, EntityKind, Keep, Literal, NameId, Ontology, Part,
    Place,
};
use tracing::info_span;

use super::filter::is_own;
use super::{Content, Inferences};

const IS_INFERRED: &str = "http://www.geneontology.org/formats/oboInOwl#is_inferred";

/// The root's axioms in their order, then the inferences, then any missing declarations.
pub(super) fn assemble(mut input: Ontology, inferences: Inferences) -> Ontology {
    let _span = info_span!("assemble").entered();
    let Inferences { added, redundant, content, annotate } = inferences;
    let mut result = Ontology::new(Keep::Everything);
    std::mem::swap(result.dag_mut(), input.dag_mut());
    let root = result.add_file("");
    *result.file_mut(root) = input.files().first().cloned().unwrap_or_default();
    if content != Content::Everything {
        result.file_mut(root).imports.clear();
    }

    let (mut mark, mut replaced) = (Vec::new(), HashSet::<AxiomId>::new());
    if annotate {
        let dag = result.dag_mut();
        let value = AnnotationValue::Literal(dag.literal(Literal::string("true")));
        mark.push(Annotation::new(dag.name(IS_INFERRED), value));
        replaced.extend(added.iter().filter_map(|axiom| input.find(axiom)));
    }
    replaced.extend(redundant.iter().filter_map(|axiom| input.find(axiom)));
    let is_kept = |axiom: &Axiom| match content {
        Content::Everything => true,
        Content::Annotations => matches!(axiom, Axiom::AnnotationAssertion(..)),
        Content::InferencesOnly => false,
    };
    for (id, axiom) in input.axioms().filter(|(id, axiom)| is_own(&input, *id) && is_kept(axiom)) {
        for notes in input.annotations(id) {
            if !(notes.is_empty() && replaced.contains(&id)) {
                result.add_annotated(axiom.clone(), input.place(id), notes.clone());
            }
        }
    }
    let nowhere = Place::new(root, 0);
    for axiom in added.into_iter().filter(|axiom| annotate || !redundant.contains(axiom)) {
        result.add_annotated(axiom, nowhere, mark.clone());
    }
    for (kind, name) in entities(&result) {
        let declaration = Axiom::Declaration(kind, name);
        let is_imported = || input.find(&declaration).is_some_and(|it| !is_own(&input, it));
        if result.find(&declaration).is_none()
            && !is_built_in(kind, &result.dag()[name])
            && !is_imported()
        {
            result.add(declaration, nowhere);
        }
    }
    result
}

/// The entities that occur in an ontology, its annotations included, in order.
fn entities(ontology: &Ontology) -> Vec<(EntityKind, NameId)> {
    let dag = ontology.dag();
    let datatype = |value| match value {
        AnnotationValue::Literal(literal) => {
            Some(Part::Entity(EntityKind::Datatype, dag[literal].datatype()))
        }
        _ => None,
    };
    let (mut used, mut parts) = (HashSet::new(), Vec::new());
    let mut notes: Vec<&Annotation> = ontology.files()[0].annotations.iter().collect();
    for (id, axiom) in ontology.axioms() {
        axiom.parts(&mut parts);
        if let Axiom::AnnotationAssertion(_, _, value) = *axiom {
            parts.extend(datatype(value));
        }
        notes.extend(ontology.annotations(id).iter().flatten());
        for note in notes.drain(..) {
            parts.push(Part::Entity(EntityKind::AnnotationProperty, note.property()));
            parts.extend(datatype(note.value()));
        }
        used.extend(parts.drain(..));
    }
    let mut entities = Vec::new();
    dag.walk(used.into_iter().collect(), |part| {
        if let Part::Entity(kind, name) = part {
            entities.push((kind, name));
        }
    });
    entities.sort_unstable();
    entities
}

/// Whether an entity is in the reserved vocabulary, which needs no declaration.
pub(super) fn is_built_in(kind: EntityKind, iri: &str) -> bool {
    match iri.strip_prefix(XSD) {
        // These are not in the OWL 2 datatype map.
        Some(local) if kind == EntityKind::Datatype => {
            !(matches!(local, "date" | "time" | "duration") || local.starts_with('g'))
        }
        _ => [OWL, RDF, RDFS].iter().any(|namespace| iri.starts_with(namespace)),
    }
}
