//! The values of literals.

use dashu_ratio::RBig;
use ketupa_dag::{Dag, Literal, NameId};

use crate::Error;
use crate::datatype::Datatype;
use crate::error::{enclosed, quoted};
use crate::lexical;
use crate::line::Line;
use crate::text::Alphabet;

/// A data value. Two are equal if OWL takes them for the same: `"1"^^xsd:int` and
/// `"1.0"^^xsd:decimal` are, and `"1"^^xsd:float` is neither. The order is arbitrary but fixed.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Value(pub(crate) Kind);

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Kind {
    /// A place on a line, and a time zone offset, which is 0 unless the line has them.
    Point(Line, RBig, i16),
    Word(Alphabet, Box<[u32]>),
    Xml(Box<str>),
    Opaque(NameId, Box<str>),
}

impl Value {
    /// The value of a literal.
    ///
    /// # Errors
    /// [`Error::IllFormed`] if the text is not in the lexical space of the datatype.
    pub fn new(dag: &Dag, literal: &Literal) -> Result<Self, Error> {
        let iri = &dag[literal.datatype()];
        let Some(datatype) = Datatype::named(iri) else {
            return Ok(Self(Kind::Opaque(literal.datatype(), literal.text().into())));
        };
        lexical::parse(datatype, literal).map(Self).ok_or_else(|| {
            let tag =
                literal.language().map_or(String::new(), |tag| format!("@{}", tag.escape_debug()));
            Error::IllFormed(format!(
                "{}{tag} is not a valid {}",
                quoted(literal.text()),
                enclosed(iri)
            ))
        })
    }

    /// The datatype, if it is outside the map. The value is then known only by its spelling.
    pub fn opaque(&self) -> Option<NameId> {
        match self.0 {
            Kind::Opaque(datatype, _) => Some(datatype),
            _ => None,
        }
    }
}
