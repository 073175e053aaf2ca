//! Axioms and expressions as elements. An expression is unfolded one level at a time, as it is written.

use ketupa_dag::{
    Annotation, AnnotationValue, Axiom, Concept, ConceptId, Dag, DataRange, DataRangeId,
    EntityKind, Individual, NameId, Part, RuleAtom, RuleTerm,
};

#[derive(Clone, Copy)]
pub(super) enum Attribute {
    None,
    Cardinality(u64),
    Iri(&'static str, NameId),
}

/// Something still to be written.
#[derive(Clone, Copy)]
pub(super) enum Item {
    Open(&'static str, Attribute),
    Close,
    Part(Part),
    /// An element whose text is an IRI.
    Iri(&'static str, NameId),
    Variable(NameId),
}

fn wrap(
    items: &mut Vec<Item>,
    tag: &'static str,
    attribute: Attribute,
    inside: impl IntoIterator<Item = Item>,
) {
    items.push(Item::Open(tag, attribute));
    items.extend(inside);
    items.push(Item::Close);
}

fn value(value: AnnotationValue) -> Item {
    match value {
        AnnotationValue::Iri(name) => Item::Iri("IRI", name),
        AnnotationValue::Anonymous(name) => {
            Item::Part(Part::Individual(Individual::Anonymous(name)))
        }
        AnnotationValue::Literal(literal) => Item::Part(Part::Literal(literal)),
    }
}

/// An annotation's own annotations come before its property and value.
pub(super) fn annotations(notes: &[Annotation], items: &mut Vec<Item>) {
    let mut open: Vec<Annotation> = Vec::new();
    for next in notes.iter().map(Some).chain([None]) {
        while let Some(note) =
            open.pop_if(|note| next.is_none_or(|next| next.depth() <= note.depth()))
        {
            let property = Part::Entity(EntityKind::AnnotationProperty, note.property());
            items.extend([Item::Part(property), value(note.value()), Item::Close]);
        }
        items.extend(next.map(|_| Item::Open("Annotation", Attribute::None)));
        open.extend(next);
    }
}

pub(super) fn operands(axiom: &Axiom, items: &mut Vec<Item>) {
    match axiom {
        Axiom::SubChainOf(chain, role) => {
            wrap(
                items,
                "ObjectPropertyChain",
                Attribute::None,
                chain.iter().map(|&link| Item::Part(Part::Role(link))),
            );
            return items.push(Item::Part(Part::Role(*role)));
        }
        Axiom::Rule(rule) => {
            for (tag, atoms) in [("Body", rule.body()), ("Head", rule.head())] {
                items.push(Item::Open(tag, Attribute::None));
                atoms.iter().for_each(|each| atom(each, items));
                items.push(Item::Close);
            }
            return;
        }
        _ => {}
    }
    let mut parts = Vec::new();
    axiom.parts(&mut parts);
    items.extend(parts.into_iter().map(Item::Part));
    match *axiom {
        Axiom::AnnotationAssertion(_, subject, object) => {
            items.extend([subject, object].map(value))
        }
        Axiom::AnnotationPropertyDomain(_, iri) | Axiom::AnnotationPropertyRange(_, iri) => {
            items.push(Item::Iri("IRI", iri))
        }
        _ => {}
    }
}

fn atom(atom: &RuleAtom, items: &mut Vec<Item>) {
    let attribute = if let RuleAtom::BuiltIn(name, _) = atom {
        Attribute::Iri("IRI", *name)
    } else {
        Attribute::None
    };
    let terms = atom.terms().map(|term| match term {
        RuleTerm::Variable(name) => Item::Variable(name),
        RuleTerm::Individual(individual) => Item::Part(Part::Individual(individual)),
        RuleTerm::Literal(literal) => Item::Part(Part::Literal(literal)),
    });
    let predicate = atom.predicate().map(Item::Part);
    wrap(items, atom.keyword(), attribute, predicate.into_iter().chain(terms));
}

/// The element of an expression, unless it is only a name.
fn element(dag: &Dag, part: Part) -> Option<(&'static str, Attribute)> {
    match part {
        Part::Role(role) if role.is_inverse() => Some(("ObjectInverseOf", Attribute::None)),
        Part::DataRange(range) => match &dag[range] {
            DataRange::Datatype(_) => None,
            range => Some((range.keyword(), Attribute::None)),
        },
        Part::Concept(concept) => match &dag[concept] {
            Concept::Top | Concept::Bottom | Concept::Class(_) => None,
            concept @ (Concept::Cardinality(_, number, ..)
            | Concept::DataCardinality(_, number, ..)) => {
                Some((concept.keyword(), Attribute::Cardinality(*number)))
            }
            concept => Some((concept.keyword(), Attribute::None)),
        },
        Part::Role(_) | Part::Individual(_) | Part::Literal(_) | Part::Entity(..) => None,
    }
}

/// Appends what an expression is written as, one level deep.
pub(super) fn expand(dag: &Dag, part: Part, items: &mut Vec<Item>) {
    let mut parts = Vec::new();
    dag.parts(part, &mut parts);
    let Some((tag, attribute)) = element(dag, part) else {
        return items.extend(parts.into_iter().map(Item::Part));
    };
    if let Part::DataRange(range) = part
        && let DataRange::Restriction(_, facets) = &dag[range]
    {
        items.extend([Item::Open(tag, attribute), Item::Part(parts[0])]);
        for &(facet, bound) in facets {
            wrap(
                items,
                "FacetRestriction",
                Attribute::Iri("facet", facet),
                [Item::Part(Part::Literal(bound))],
            );
        }
        return items.push(Item::Close);
    }
    if parts.is_empty() {
        // OWL has no empty lists, but other syntaxes do.
        let empty = if tag == "ObjectIntersectionOf" { ConceptId::TOP } else { ConceptId::BOTTOM };
        return items.push(Item::Part(Part::Concept(empty)));
    }
    if let Attribute::Cardinality(_) = attribute {
        parts.pop_if(|filler| {
            matches!(*filler, Part::Concept(ConceptId::TOP) | Part::DataRange(DataRangeId::TOP))
        });
    }
    wrap(items, tag, attribute, parts.into_iter().map(Item::Part));
}
