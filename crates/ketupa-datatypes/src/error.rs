//! Why a literal has no value, or a data range no set.

/// A fault in a literal or data range, or a question that is too hard. Each holds its message.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A literal is not in the lexical space of its datatype.
    #[error("{0}")]
    IllFormed(String),
    /// A facet or its value is outside the facet space of the datatype.
    #[error("{0}")]
    Facet(String),
    /// A datatype is defined twice, in a cycle, or is built in.
    #[error("{0}")]
    Definition(String),
    /// The input is valid, and the answer could not be found exactly.
    #[error("{0}")]
    Undecided(String),
}

/// The start of a user's text, in quotes and without control characters.
pub(crate) fn quoted(text: &str) -> String {
    let end = text.floor_char_boundary(100);
    format!("{:?}{}", &text[..end], if end < text.len() { "…" } else { "" })
}

/// An IRI for a message.
pub(crate) fn enclosed(iri: &str) -> String {
    format!("<{}>", iri.escape_debug())
}
