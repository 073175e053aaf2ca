//! The RDF term of a leaf.

use std::borrow::Cow;

use ketupa_dag::{Dag, vocabulary};

use super::node::Leaf;
use crate::write::spelling::{Labels, Prefixes};

pub(super) enum Term<'a> {
    Iri(&'a str),
    Blank(Cow<'a, str>),
    String(&'a str),
    Tagged(&'a str, &'a str),
    Typed(Cow<'a, str>, &'a str),
}

/// What spelling a leaf takes.
pub(super) struct Context<'a> {
    pub(super) dag: &'a Dag,
    pub(super) prefixes: Prefixes,
    pub(super) labels: Labels<'a>,
}

impl<'a> Context<'a> {
    pub(super) fn term(&self, leaf: Leaf) -> Term<'a> {
        match leaf {
            Leaf::Word(word) => Term::Iri(word.iri()),
            Leaf::Name(name) => Term::Iri(&self.dag[name]),
            Leaf::Anonymous(name) => Term::Blank(self.labels.individual(name)),
            Leaf::Labelled(number) => Term::Blank(self.labels.numbered(number).into()),
            Leaf::Count(number) => Term::Typed(
                number.to_string().into(),
                "http://www.w3.org/2001/XMLSchema#nonNegativeInteger",
            ),
            Leaf::True => Term::Typed("true".into(), "http://www.w3.org/2001/XMLSchema#boolean"),
            Leaf::Literal(literal) => {
                let literal = &self.dag[literal];
                match (literal.language(), literal.datatype()) {
                    (Some(language), _) => Term::Tagged(literal.text(), language),
                    (None, vocabulary::STRING) => Term::String(literal.text()),
                    (None, datatype) => Term::Typed(literal.text().into(), &self.dag[datatype]),
                }
            }
        }
    }
}
