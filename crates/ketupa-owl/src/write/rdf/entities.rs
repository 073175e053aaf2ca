//! The kinds of the names in a document. RDF cannot be read back without them.

use std::collections::BTreeSet;
use std::io;

use hashbrown::HashSet;
use ketupa_dag::vocabulary::{OWL, RDF, RDFS, XSD};
use ketupa_dag::{AnnotationValue, Axiom, DataRange, EntityKind, NameId, Part, RuleTerm};

use super::statements::arguments;
use crate::rdf::Word;
use crate::write::{Document, inexpressible};

/// The properties and datatypes that a document uses.
pub(super) fn used(document: &Document<'_>) -> BTreeSet<(EntityKind, NameId)> {
    let ontology = document.ontology;
    let signature = document.dag.signature(document.axioms.iter().map(|&id| &ontology[id]));
    let mut used: BTreeSet<_> = signature
        .into_iter()
        .filter(|entity| !matches!(entity.0, EntityKind::Class | EntityKind::Individual))
        .collect();
    let notes = document.axioms.iter().flat_map(|&id| ontology.annotations(id)).flatten();
    used.extend(
        notes
            .chain(&document.header.annotations)
            .map(|note| (EntityKind::AnnotationProperty, note.property())),
    );
    used
}

/// The declarations that neither the document nor its imports make.
pub(super) fn missing_declarations(
    document: &Document<'_>,
    used: &BTreeSet<(EntityKind, NameId)>,
) -> Vec<Axiom> {
    let ontology = document.ontology;
    let written: HashSet<_> = document
        .axioms
        .iter()
        .filter(
            |&&id| matches!(ontology[id], Axiom::Declaration(kind, _) if kind != EntityKind::Class),
        )
        .collect();
    let is_made = |id| {
        written.contains(&id)
            || (!document.imports.is_empty() && ontology.place(id).file().index() > 0)
    };
    let is_built_in = |name: NameId| {
        [OWL, RDF, RDFS, XSD].iter().any(|namespace| document.dag[name].starts_with(namespace))
    };
    let needed = used
        .iter()
        .filter(|entity| !is_built_in(entity.1))
        .map(|&(kind, name)| Axiom::Declaration(kind, name));
    needed.filter(|declaration| !ontology.find(declaration).is_some_and(is_made)).collect()
}

pub(super) fn variables(document: &Document<'_>) -> BTreeSet<NameId> {
    let mut variables = BTreeSet::new();
    for &id in document.axioms {
        if let Axiom::Rule(rule) = &document.ontology[id] {
            for term in rule.body().iter().chain(rule.head()).flat_map(arguments) {
                if let RuleTerm::Variable(name) = term {
                    variables.insert(name);
                }
            }
        }
    }
    variables
}

/// Refuses a facet that OWL 2 does not have, as only its name marks a triple as a facet.
pub(super) fn check_facets(document: &Document<'_>) -> io::Result<()> {
    let (dag, mut parts, mut unknown) = (document.dag, Vec::new(), None);
    if dag.data_range_count() == 1 {
        return Ok(());
    }
    let logical =
        document.axioms.iter().map(|&id| &document.ontology[id]).filter(|it| it.is_logical());
    logical.for_each(|axiom| axiom.parts(&mut parts));
    let known: Vec<&str> = Word::all().filter(|word| word.is_facet()).map(Word::iri).collect();
    dag.walk(parts, |part| {
        if let Part::DataRange(range) = part
            && let DataRange::Restriction(_, facets) = &dag[range]
        {
            unknown = unknown.or(facets.iter().map(|it| &dag[it.0]).find(|it| !known.contains(it)));
        }
    });
    unknown.map_or(Ok(()), |facet| {
        Err(inexpressible(format!(
            "RDF cannot express <{facet}> as a facet, because OWL 2 has no such facet; is it misspelled?"
        )))
    })
}

/// Refuses an axiom that would be read back as one of another meaning, because its property is of
/// two kinds and its triples do not show which is meant.
pub(super) fn check_punning(
    document: &Document<'_>,
    used: &BTreeSet<(EntityKind, NameId)>,
) -> io::Result<()> {
    use EntityKind::{DataProperty, Role};
    let all = |kind, names: &[NameId]| names.iter().all(|&name| used.contains(&(kind, name)));
    for &id in document.axioms {
        let is_ambiguous = match document.ontology[id] {
            Axiom::AnnotationAssertion(on, _, AnnotationValue::Literal(_)) => {
                all(DataProperty, &[on])
            }
            Axiom::AnnotationAssertion(on, ..)
            | Axiom::DataPropertyDomain(on, _)
            | Axiom::FunctionalDataProperty(on) => all(Role, &[on]),
            Axiom::AnnotationPropertyDomain(on, _) | Axiom::AnnotationPropertyRange(on, _) => {
                all(Role, &[on]) || all(DataProperty, &[on])
            }
            Axiom::SubAnnotationPropertyOf(sub, sup) => {
                all(Role, &[sub, sup]) || all(DataProperty, &[sub, sup])
            }
            Axiom::SubDataPropertyOf(sub, sup) => all(Role, &[sub, sup]),
            Axiom::EquivalentDataProperties(ref names)
            | Axiom::DisjointDataProperties(ref names) => all(Role, names),
            Axiom::HasKey(_, _, ref keys) => keys.iter().any(|&key| all(Role, &[key])),
            _ => false,
        };
        if is_ambiguous {
            let axiom = ketupa_syntax::functional::axiom(document.dag, &document.ontology[id]);
            return Err(inexpressible(format!(
                "RDF cannot express {axiom}, because its property is also of another kind; write functional syntax or OWL/XML"
            )));
        }
    }
    Ok(())
}
