//! Literals and data ranges.

use crate::{DataRangeId, LiteralId, NameId, vocabulary};

/// A data literal as written. Two spellings of one value are two literals.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Literal {
    text: Box<str>,
    datatype: NameId,
    language: Option<Box<str>>,
}

impl Literal {
    /// A literal of a datatype. An `rdf:PlainLiteral` is split at its last `@`.
    pub fn typed(text: &str, datatype: NameId) -> Self {
        if datatype == vocabulary::PLAIN_LITERAL
            && let Some((text, language)) = text.rsplit_once('@')
        {
            return Self::tagged(text, language);
        }
        Self { text: text.into(), datatype, language: None }
    }

    /// An `xsd:string`.
    pub fn string(text: &str) -> Self {
        Self::typed(text, vocabulary::STRING)
    }

    /// A string with a language tag. An empty tag gives a plain string.
    pub fn tagged(text: &str, language: &str) -> Self {
        if language.is_empty() {
            return Self::string(text);
        }
        let language = Some(language.to_ascii_lowercase().into());
        Self { text: text.into(), datatype: vocabulary::PLAIN_LITERAL, language }
    }

    /// The lexical form, without quotes, escapes or tag.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The datatype.
    pub fn datatype(&self) -> NameId {
        self.datatype
    }

    /// The language tag, in lower case.
    pub fn language(&self) -> Option<&str> {
        self.language.as_deref()
    }
}

/// One node of a data range.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum DataRange {
    /// A named datatype.
    Datatype(NameId),
    /// `DataComplementOf`.
    Not(DataRangeId),
    /// `DataIntersectionOf`.
    And(Box<[DataRangeId]>),
    /// `DataUnionOf`.
    Or(Box<[DataRangeId]>),
    /// `DataOneOf`.
    OneOf(Box<[LiteralId]>),
    /// `DatatypeRestriction`: a datatype, and facets with their values.
    Restriction(NameId, Box<[(NameId, LiteralId)]>),
}

impl DataRange {
    /// The keyword in functional syntax. A named datatype has that of its declaration.
    pub const fn keyword(&self) -> &'static str {
        match self {
            Self::Datatype(_) => "Datatype",
            Self::Not(_) => "DataComplementOf",
            Self::And(_) => "DataIntersectionOf",
            Self::Or(_) => "DataUnionOf",
            Self::OneOf(_) => "DataOneOf",
            Self::Restriction(..) => "DatatypeRestriction",
        }
    }
}
