//! What to infer, and what to make of it.

/// A kind of axiom to infer. The names are those of ROBOT's `--axiom-generators`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Generator {
    /// `SubClassOf` between named classes.
    SubClass,
    /// `EquivalentClasses` of named classes.
    EquivalentClass,
    /// `DisjointClasses` of two named classes.
    DisjointClasses,
    /// `FunctionalDataProperty`.
    DataPropertyCharacteristic,
    /// `EquivalentDataProperties`.
    EquivalentDataProperties,
    /// `SubDataPropertyOf`.
    SubDataProperty,
    /// `ClassAssertion` of a named class.
    ClassAssertion,
    /// `ObjectPropertyAssertion` and `DataPropertyAssertion`.
    PropertyAssertion,
    /// `EquivalentObjectProperties` of named properties.
    EquivalentObjectProperty,
    /// `InverseObjectProperties`.
    InverseObjectProperties,
    /// `TransitiveObjectProperty` and its like.
    ObjectPropertyCharacteristic,
    /// `SubObjectPropertyOf` between named properties.
    SubObjectProperty,
    /// `ObjectPropertyRange` with a named class.
    ObjectPropertyRange,
    /// `ObjectPropertyDomain` with a named class.
    ObjectPropertyDomain,
}

impl Generator {
    /// Every generator, in the order in which their axioms are added.
    pub const ALL: &[Self] = &[
        Self::SubClass,
        Self::EquivalentClass,
        Self::DisjointClasses,
        Self::DataPropertyCharacteristic,
        Self::EquivalentDataProperties,
        Self::SubDataProperty,
        Self::ClassAssertion,
        Self::PropertyAssertion,
        Self::EquivalentObjectProperty,
        Self::InverseObjectProperties,
        Self::ObjectPropertyCharacteristic,
        Self::SubObjectProperty,
        Self::ObjectPropertyRange,
        Self::ObjectPropertyDomain,
    ];
}

/// What the result keeps of the input, besides its IRIs, prefixes and own annotations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Content {
    /// Its axioms and imports.
    Everything,
    /// Its annotation assertions.
    Annotations,
    /// Nothing.
    InferencesOnly,
}

/// Which equivalences between named classes are no [defect](super::Defect).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Equivalences {
    /// All.
    All,
    /// Those that one `EquivalentClasses` axiom states.
    AssertedOnly,
    /// None.
    None,
}

/// Which of the inferences that hold in every ontology are left out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Tautologies {
    /// None.
    Kept,
    /// Those that put something in `owl:Thing`, or `owl:Nothing` in something.
    Structural,
    /// All.
    All,
}

/// The choices of [`Reasoner::infer`](crate::Reasoner::infer). The defaults are ROBOT's.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// What to infer.
    pub generators: Vec<Generator>,
    /// Also infer the indirect superclasses, super-roles and classes of individuals.
    pub include_indirect: bool,
    /// Remove each unannotated subclass axiom between named classes that the direct ones imply.
    pub remove_redundant: bool,
    /// What to keep of the input.
    pub content: Content,
    /// Annotate each inference with `oboInOwl:is_inferred "true"`.
    pub annotate_inferred: bool,
    /// Leave out the inferences that are stated already, and those that mention `owl:Thing`.
    pub exclude_duplicates: bool,
    /// Leave out the inferences that mention no class that the root document declares.
    pub exclude_external: bool,
    /// Leave out the inferences that mention `owl:Thing`.
    pub exclude_thing: bool,
    /// Which tautologies to leave out.
    pub tautologies: Tautologies,
    /// Which equivalences to allow.
    pub equivalences: Equivalences,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            generators: vec![Generator::SubClass],
            include_indirect: false,
            remove_redundant: true,
            content: Content::Everything,
            annotate_inferred: false,
            exclude_duplicates: false,
            exclude_external: false,
            exclude_thing: false,
            tautologies: Tautologies::Kept,
            equivalences: Equivalences::All,
        }
    }
}
