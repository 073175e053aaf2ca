//! Dense identifiers.

/// Declares a `u32` newtype that indexes a table.
#[doc(hidden)]
#[macro_export]
macro_rules! dense_id {
    ($(#[$doc:meta])* $visibility:vis $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        $visibility struct $name(u32);

        impl $name {
            /// The id at a position of its table.
            ///
            /// # Panics
            /// If the position does not fit in 32 bits.
            #[inline]
            pub const fn new(index: usize) -> Self {
                assert!(index <= u32::MAX as usize, "more than 2^32 entries");
                Self(index as u32)
            }

            /// The position of this id in its table.
            #[inline]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}

dense_id! {
    /// An interned IRI, atom name or blank node label.
    pub NameId
}
dense_id! {
    /// A class expression or modal formula. Its operands always have smaller ids.
    pub ConceptId
}
dense_id! {
    /// A data range. Its operands always have smaller ids.
    pub DataRangeId
}
dense_id! {
    /// A data literal.
    pub LiteralId
}
dense_id! {
    /// An axiom of an ontology, numbered in reading order.
    pub AxiomId
}
dense_id! {
    /// One of the documents that an ontology was read from.
    pub FileId
}
dense_id! {
    /// A conclusion in a set of inferences.
    pub FactId
}
dense_id! {
    /// A world of a model.
    pub WorldId
}

impl ConceptId {
    /// `owl:Thing`, or truth.
    pub const TOP: Self = Self(0);
    /// `owl:Nothing`, or falsity.
    pub const BOTTOM: Self = Self(1);
}

impl DataRangeId {
    /// `rdfs:Literal`.
    pub const TOP: Self = Self(0);
}
