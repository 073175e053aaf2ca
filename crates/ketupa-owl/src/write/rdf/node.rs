//! Expressions as RDF nodes. A node is unfolded one level at a time, as it is written.

use std::rc::Rc;

use ketupa_dag::{
    AnnotationValue, Bound, Concept, ConceptId, Dag, DataRange, DataRangeId, Individual, LiteralId,
    NameId, Role,
};

use crate::rdf::Word;

/// A node that is written in one piece.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Leaf {
    Word(Word),
    Name(NameId),
    Anonymous(NameId),
    /// A blank node that is mentioned more than once.
    Labelled(usize),
    Literal(LiteralId),
    Count(u64),
    True,
}

impl Leaf {
    pub(super) fn is_literal(self) -> bool {
        matches!(self, Self::Literal(_) | Self::Count(_) | Self::True)
    }
}

/// Predicates and their objects.
pub(super) type Properties = Vec<(Leaf, Node)>;

#[derive(Clone)]
pub(super) enum Node {
    Leaf(Leaf),
    Concept(ConceptId),
    Range(DataRangeId),
    /// A list that is not empty, from a position on, and the type of its cells if they have one.
    List(Rc<[Node]>, usize, Option<Word>),
    Blank(Properties),
}

pub(super) fn property(verb: Word, object: impl Into<Node>) -> (Leaf, Node) {
    (Leaf::Word(verb), object.into())
}

pub(super) fn typed(class: Word, rest: impl IntoIterator<Item = (Leaf, Node)>) -> Properties {
    [property(Word::Type, class)].into_iter().chain(rest).collect()
}

pub(super) fn list<T: Into<Node>>(members: impl IntoIterator<Item = T>) -> Node {
    cells(members.into_iter().map(Into::into).collect(), 0, None)
}

pub(super) fn cells(members: Rc<[Node]>, from: usize, class: Option<Word>) -> Node {
    if from < members.len() { Node::List(members, from, class) } else { Word::Nil.into() }
}

macro_rules! nodes_from {
    ($($value:ident: $kind:ty => $node:expr;)*) => {
        $(impl From<$kind> for Node {
            fn from($value: $kind) -> Self {
                $node
            }
        })*
    };
}

nodes_from! {
    leaf: Leaf => Self::Leaf(leaf);
    word: Word => Self::Leaf(Leaf::Word(word));
    name: NameId => Self::Leaf(Leaf::Name(name));
    literal: LiteralId => Self::Leaf(Leaf::Literal(literal));
    concept: ConceptId => Self::Concept(concept);
    range: DataRangeId => Self::Range(range);
    role: Role => match role.is_inverse() {
        true => Self::Blank(vec![property(Word::InverseOf, role.name())]),
        false => role.name().into(),
    };
    individual: Individual => match individual {
        Individual::Named(name) => name.into(),
        Individual::Anonymous(name) => Leaf::Anonymous(name).into(),
    };
    value: AnnotationValue => match value {
        AnnotationValue::Iri(name) => name.into(),
        AnnotationValue::Anonymous(name) => Leaf::Anonymous(name).into(),
        AnnotationValue::Literal(literal) => literal.into(),
    };
}

impl Node {
    pub(super) fn leaf(&self, dag: &Dag) -> Option<Leaf> {
        match *self {
            Self::Leaf(leaf) => Some(leaf),
            Self::Concept(concept) => dag.class_name(concept).map(Leaf::Name),
            Self::Range(range) => match dag[range] {
                DataRange::Datatype(name) => Some(Leaf::Name(name)),
                _ => None,
            },
            _ => None,
        }
    }

    /// What is said of a node that is no leaf.
    pub(super) fn unfold(self, dag: &Dag) -> Properties {
        match self {
            Self::Leaf(_) => Vec::new(),
            Self::Concept(concept) => unfold_concept(&dag[concept]),
            Self::Range(range) => unfold_range(&dag[range]),
            Self::List(members, from, class) => {
                let first = property(Word::First, members[from].clone());
                let rest = property(Word::Rest, cells(members, from + 1, class));
                class
                    .map(|class| property(Word::Type, class))
                    .into_iter()
                    .chain([first, rest])
                    .collect()
            }
            Self::Blank(properties) => properties,
        }
    }
}

fn restriction(on: impl Into<Node>, verb: Word, value: impl Into<Node>) -> Properties {
    typed(Word::Restriction, [property(Word::OnProperty, on), property(verb, value)])
}

fn counting(
    on: impl Into<Node>,
    bound: Bound,
    number: u64,
    filler: Option<(Leaf, Node)>,
) -> Properties {
    let verb = match (bound, filler.is_some()) {
        (Bound::Min, false) => Word::MinCardinality,
        (Bound::Max, false) => Word::MaxCardinality,
        (Bound::Exact, false) => Word::Cardinality,
        (Bound::Min, true) => Word::MinQualifiedCardinality,
        (Bound::Max, true) => Word::MaxQualifiedCardinality,
        (Bound::Exact, true) => Word::QualifiedCardinality,
    };
    restriction(on, verb, Leaf::Count(number)).into_iter().chain(filler).collect()
}

fn unfold_concept(concept: &Concept) -> Properties {
    let class = |verb, operand: Node| typed(Word::Class, [property(verb, operand)]);
    match *concept {
        Concept::Top | Concept::Bottom | Concept::Class(_) => Vec::new(),
        Concept::Not(operand) => class(Word::ComplementOf, operand.into()),
        Concept::And(ref all) => class(Word::IntersectionOf, list(all.iter().copied())),
        Concept::Or(ref all) => class(Word::UnionOf, list(all.iter().copied())),
        Concept::OneOf(ref all) => class(Word::OneOf, list(all.iter().copied())),
        Concept::Some(role, filler) => restriction(role, Word::SomeValuesFrom, filler),
        Concept::All(role, filler) => restriction(role, Word::AllValuesFrom, filler),
        Concept::HasValue(role, value) => restriction(role, Word::HasValue, value),
        Concept::HasSelf(role) => restriction(role, Word::HasSelf, Leaf::True),
        Concept::Cardinality(bound, number, role, filler) => counting(
            role,
            bound,
            number,
            (filler != ConceptId::TOP).then(|| property(Word::OnClass, filler)),
        ),
        Concept::DataSome(on, range) => restriction(on, Word::SomeValuesFrom, range),
        Concept::DataAll(on, range) => restriction(on, Word::AllValuesFrom, range),
        Concept::DataHasValue(on, value) => restriction(on, Word::HasValue, value),
        Concept::DataCardinality(bound, number, on, range) => counting(
            on,
            bound,
            number,
            (range != DataRangeId::TOP).then(|| property(Word::OnDataRange, range)),
        ),
    }
}

fn unfold_range(range: &DataRange) -> Properties {
    let datatype = |verb, operand: Node| typed(Word::Datatype, [property(verb, operand)]);
    match range {
        DataRange::Datatype(_) => Vec::new(),
        DataRange::Not(operand) => datatype(Word::DatatypeComplementOf, (*operand).into()),
        DataRange::And(all) => datatype(Word::IntersectionOf, list(all.iter().copied())),
        DataRange::Or(all) => datatype(Word::UnionOf, list(all.iter().copied())),
        DataRange::OneOf(all) => datatype(Word::OneOf, list(all.iter().copied())),
        DataRange::Restriction(base, facets) => {
            let facets = facets
                .iter()
                .map(|&(facet, bound)| Node::Blank(vec![(Leaf::Name(facet), bound.into())]));
            typed(
                Word::Datatype,
                [property(Word::OnDatatype, *base), property(Word::WithRestrictions, list(facets))],
            )
        }
    }
}
