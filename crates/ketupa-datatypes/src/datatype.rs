//! The datatypes of the map, by IRI.

use ketupa_dag::vocabulary::{OWL, RDF, RDFS, XSD};

use crate::ValueSet;
use crate::line::{Line, closed};
use crate::steps::Steps;
use crate::text::{Alphabet, Language, StringType};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Datatype {
    Literal,
    Real,
    Rational,
    Decimal,
    /// With its least and greatest value.
    Integer(Option<i128>, Option<i128>),
    Float,
    Double,
    Boolean,
    DateTime,
    DateTimeStamp,
    PlainLiteral,
    String(StringType),
    Uri,
    Hex,
    Base64,
    Xml,
}

impl Datatype {
    pub(crate) fn named(iri: &str) -> Option<Self> {
        let signed = |bits: u32| Self::Integer(Some(-1 << (bits - 1)), Some((1 << (bits - 1)) - 1));
        let unsigned = |bits: u32| Self::Integer(Some(0), Some((1 << bits) - 1));
        Some(match iri.split_at(iri.find('#')? + 1) {
            (RDFS, "Literal") => Self::Literal,
            (OWL, "real") => Self::Real,
            (OWL, "rational") => Self::Rational,
            (XSD, "decimal") => Self::Decimal,
            (XSD, "integer") => Self::Integer(None, None),
            (XSD, "nonNegativeInteger") => Self::Integer(Some(0), None),
            (XSD, "positiveInteger") => Self::Integer(Some(1), None),
            (XSD, "nonPositiveInteger") => Self::Integer(None, Some(0)),
            (XSD, "negativeInteger") => Self::Integer(None, Some(-1)),
            (XSD, "long") => signed(64),
            (XSD, "int") => signed(32),
            (XSD, "short") => signed(16),
            (XSD, "byte") => signed(8),
            (XSD, "unsignedLong") => unsigned(64),
            (XSD, "unsignedInt") => unsigned(32),
            (XSD, "unsignedShort") => unsigned(16),
            (XSD, "unsignedByte") => unsigned(8),
            (XSD, "float") => Self::Float,
            (XSD, "double") => Self::Double,
            (XSD, "boolean") => Self::Boolean,
            (XSD, "dateTime") => Self::DateTime,
            (XSD, "dateTimeStamp") => Self::DateTimeStamp,
            (RDF, "PlainLiteral") => Self::PlainLiteral,
            (XSD, "string") => Self::String(StringType::String),
            (XSD, "normalizedString") => Self::String(StringType::Normalized),
            (XSD, "token") => Self::String(StringType::Token),
            (XSD, "language") => Self::String(StringType::Language),
            (XSD, "Name") => Self::String(StringType::Name),
            (XSD, "NCName") => Self::String(StringType::NcName),
            (XSD, "NMTOKEN") => Self::String(StringType::NmToken),
            (XSD, "anyURI") => Self::Uri,
            (XSD, "hexBinary") => Self::Hex,
            (XSD, "base64Binary") => Self::Base64,
            (RDF, "XMLLiteral") => Self::Xml,
            _ => return None,
        })
    }

    /// The lines that the values lie on.
    pub(crate) fn lines(self) -> &'static [Line] {
        match self {
            Self::Real => &Line::NUMBERS,
            Self::Rational => &Line::NUMBERS[..3],
            Self::Decimal => &Line::NUMBERS[..2],
            Self::Integer(..) => &[Line::Integer],
            Self::Float => &[Line::Float],
            Self::Double => &[Line::Double],
            Self::Boolean => &[Line::Boolean],
            Self::DateTime => &[Line::Zoned, Line::Local],
            Self::DateTimeStamp => &[Line::Zoned],
            _ => &[],
        }
    }

    /// What the values are made of, if they are sequences.
    pub(crate) fn alphabet(self) -> Option<Alphabet> {
        match self {
            Self::PlainLiteral | Self::String(_) => Some(Alphabet::Text),
            Self::Uri => Some(Alphabet::Uri),
            Self::Hex => Some(Alphabet::Hex),
            Self::Base64 => Some(Alphabet::Base64),
            _ => None,
        }
    }

    pub(crate) fn values(self) -> ValueSet {
        let words =
            |alphabet, language: Language| ValueSet::of_words(alphabet, Steps::constant(language));
        match (self, self.alphabet()) {
            (Self::Literal, _) => ValueSet::everything(),
            (Self::Xml, _) => ValueSet::of_xml(),
            (Self::Integer(low, high), _) => {
                ValueSet::of_lines(self.lines(), |_| closed(low, high))
            }
            (Self::String(kind), _) => words(Alphabet::Text, kind.language()),
            (_, Some(alphabet)) => words(alphabet, alphabet.whole()),
            (_, None) => ValueSet::of_lines(self.lines(), Line::whole),
        }
    }
}
