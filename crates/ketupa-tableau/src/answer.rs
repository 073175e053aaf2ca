//! What a query returns.

use ketupa_dag::{AxiomId, ConceptId, Stop};

/// Whether some element can be as a query asks.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Answer<T> {
    /// One can.
    Satisfiable(T),
    /// None can. If axioms are [traced](crate::Options::trace_axioms), these suffice to show it. They
    /// are in ascending order, and need not be a minimal set.
    Unsatisfiable(Option<Vec<AxiomId>>),
}

impl<T> Answer<T> {
    /// Whether this is [`Answer::Satisfiable`].
    pub fn is_satisfiable(&self) -> bool {
        matches!(self, Self::Satisfiable(_))
    }
}

/// The named classes of one element of a model, without `owl:Thing`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Classes {
    pub(crate) all: Vec<ConceptId>,
    pub(crate) certain: Vec<ConceptId>,
}

impl Classes {
    /// The classes that the element is in, in ascending order. No other class is entailed.
    pub fn all(&self) -> &[ConceptId] {
        &self.all
    }

    /// Those of them that were derived without a choice, and so are entailed, in ascending order.
    pub fn certain(&self) -> &[ConceptId] {
        &self.certain
    }
}

/// Why a query has no answer. The worker can still be used.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Unknown {
    /// The budget ended.
    #[error(transparent)]
    Stopped(#[from] Stop),
    /// An individual counts elements that point to it by name, and too many had to be named.
    #[error("nominals, inverse roles and cardinalities together need too many new individuals")]
    TooManyWitnesses,
    /// This key might make individuals equal through data values that are not stated.
    #[error("a key depends on data values that are not stated and come from a small range")]
    KeyValues(AxiomId),
    /// A question about data values is too large.
    #[error("{0}")]
    Data(String),
    /// The query has a class expression that was not given to [`Tableau::new`](crate::Tableau::new).
    #[error("the query has a class expression that the tableau was not built for")]
    Unregistered(ConceptId),
}

impl From<ketupa_datatypes::Error> for Unknown {
    fn from(error: ketupa_datatypes::Error) -> Self {
        Self::Data(error.to_string())
    }
}
