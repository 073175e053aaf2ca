//! The vocabulary in which OWL and SWRL are written as triples.

use std::sync::LazyLock;

use ketupa_dag::vocabulary::{OWL, RDF, RDFS, XSD};
use ketupa_dag::{Characteristic, EntityKind};

pub(crate) const SWRL: &str = "http://www.w3.org/2003/11/swrl#";

macro_rules! words {
    ($($namespace:ident { $($word:ident $local:literal,)* })*) => {
        /// An IRI with a fixed meaning.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Word {
            /// Any other IRI, or no IRI.
            Other,
            $($($word,)*)*
        }

        const SPELLINGS: &[(Word, &str, &str)] =
            &[(Word::Other, "", ""), $($((Word::$word, $namespace, $local),)*)*];
    };
}

words! {
    RDF {
        Type "type", First "first", Rest "rest", Nil "nil", List "List", Property "Property",
        LangRange "langRange", XmlLiteral "XMLLiteral", Subject "subject", Predicate "predicate",
        Object "object", Statement "Statement",
    }
    RDFS {
        SubClassOf "subClassOf", SubPropertyOf "subPropertyOf", Domain "domain", Range "range",
        Datatype "Datatype", RdfsClass "Class", Label "label", Comment "comment", SeeAlso "seeAlso",
        IsDefinedBy "isDefinedBy",
    }
    OWL {
        Class "Class", Restriction "Restriction", DataRange "DataRange",
        ObjectProperty "ObjectProperty", DatatypeProperty "DatatypeProperty",
        AnnotationProperty "AnnotationProperty", OntologyProperty "OntologyProperty",
        NamedIndividual "NamedIndividual", Ontology "Ontology", Thing "Thing", Nothing "Nothing",
        FunctionalProperty "FunctionalProperty",
        InverseFunctionalProperty "InverseFunctionalProperty",
        ReflexiveProperty "ReflexiveProperty", IrreflexiveProperty "IrreflexiveProperty",
        SymmetricProperty "SymmetricProperty", AsymmetricProperty "AsymmetricProperty",
        TransitiveProperty "TransitiveProperty", DeprecatedClass "DeprecatedClass",
        DeprecatedProperty "DeprecatedProperty", AllDisjointClasses "AllDisjointClasses",
        AllDisjointProperties "AllDisjointProperties", AllDifferent "AllDifferent",
        NegativePropertyAssertion "NegativePropertyAssertion", Axiom "Axiom",
        Annotation "Annotation", Imports "imports", VersionIri "versionIRI",
        VersionInfo "versionInfo", Deprecated "deprecated", PriorVersion "priorVersion",
        BackwardCompatibleWith "backwardCompatibleWith", IncompatibleWith "incompatibleWith",
        TopObjectProperty "topObjectProperty", BottomObjectProperty "bottomObjectProperty",
        TopDataProperty "topDataProperty", BottomDataProperty "bottomDataProperty",
        EquivalentClass "equivalentClass", DisjointWith "disjointWith",
        DisjointUnionOf "disjointUnionOf", EquivalentProperty "equivalentProperty",
        PropertyDisjointWith "propertyDisjointWith", InverseOf "inverseOf",
        PropertyChainAxiom "propertyChainAxiom", HasKey "hasKey", SameAs "sameAs",
        DifferentFrom "differentFrom", IntersectionOf "intersectionOf", UnionOf "unionOf",
        ComplementOf "complementOf", OneOf "oneOf", DatatypeComplementOf "datatypeComplementOf",
        OnDatatype "onDatatype", WithRestrictions "withRestrictions", OnProperty "onProperty",
        OnProperties "onProperties", OnClass "onClass", OnDataRange "onDataRange",
        SomeValuesFrom "someValuesFrom", AllValuesFrom "allValuesFrom", HasValue "hasValue",
        HasSelf "hasSelf", MinCardinality "minCardinality", MaxCardinality "maxCardinality",
        Cardinality "cardinality", MinQualifiedCardinality "minQualifiedCardinality",
        MaxQualifiedCardinality "maxQualifiedCardinality",
        QualifiedCardinality "qualifiedCardinality", Members "members",
        DistinctMembers "distinctMembers", SourceIndividual "sourceIndividual",
        AssertionProperty "assertionProperty", TargetIndividual "targetIndividual",
        TargetValue "targetValue", AnnotatedSource "annotatedSource",
        AnnotatedProperty "annotatedProperty", AnnotatedTarget "annotatedTarget",
    }
    XSD {
        Length "length", MinLength "minLength", MaxLength "maxLength", Pattern "pattern",
        MinInclusive "minInclusive", MinExclusive "minExclusive", MaxInclusive "maxInclusive",
        MaxExclusive "maxExclusive", TotalDigits "totalDigits", FractionDigits "fractionDigits",
    }
    SWRL {
        Imp "Imp", Variable "Variable", BuiltinClass "Builtin", AtomList "AtomList",
        ClassAtom "ClassAtom", DataRangeAtom "DataRangeAtom",
        IndividualPropertyAtom "IndividualPropertyAtom",
        DatavaluedPropertyAtom "DatavaluedPropertyAtom", BuiltinAtom "BuiltinAtom",
        SameIndividualAtom "SameIndividualAtom",
        DifferentIndividualsAtom "DifferentIndividualsAtom", Body "body", Head "head",
        ClassPredicate "classPredicate", PropertyPredicate "propertyPredicate",
        AtomDataRange "dataRange", Builtin "builtin", Arguments "arguments", Argument1 "argument1",
        Argument2 "argument2",
    }
}

impl Word {
    pub(crate) fn all() -> impl Iterator<Item = Self> {
        SPELLINGS[1..].iter().map(|entry| entry.0)
    }

    pub(crate) fn local(self) -> &'static str {
        SPELLINGS[self as usize].2
    }

    pub(crate) fn iri(self) -> &'static str {
        static IRIS: LazyLock<Vec<String>> =
            LazyLock::new(|| SPELLINGS.iter().map(|entry| [entry.1, entry.2].concat()).collect());
        &IRIS[self as usize]
    }

    /// The type that declares an entity.
    pub(crate) fn declaring(kind: EntityKind) -> Self {
        match kind {
            EntityKind::Class => Self::Class,
            EntityKind::Role => Self::ObjectProperty,
            EntityKind::DataProperty => Self::DatatypeProperty,
            EntityKind::AnnotationProperty => Self::AnnotationProperty,
            EntityKind::Individual => Self::NamedIndividual,
            EntityKind::Datatype => Self::Datatype,
        }
    }

    /// What having this type declares a name to be, in OWL 2 or in OWL 1.
    pub(super) fn declared_kind(self) -> Option<EntityKind> {
        match self {
            Self::RdfsClass | Self::Restriction => Some(EntityKind::Class),
            Self::DataRange => Some(EntityKind::Datatype),
            Self::OntologyProperty => Some(EntityKind::AnnotationProperty),
            _ => EntityKind::ALL.into_iter().find(|&kind| Self::declaring(kind) == self),
        }
    }

    /// The type of the properties that have a characteristic.
    pub(crate) fn having(characteristic: Characteristic) -> Self {
        match characteristic {
            Characteristic::Functional => Self::FunctionalProperty,
            Characteristic::InverseFunctional => Self::InverseFunctionalProperty,
            Characteristic::Reflexive => Self::ReflexiveProperty,
            Characteristic::Irreflexive => Self::IrreflexiveProperty,
            Characteristic::Symmetric => Self::SymmetricProperty,
            Characteristic::Asymmetric => Self::AsymmetricProperty,
            Characteristic::Transitive => Self::TransitiveProperty,
        }
    }

    pub(super) fn characteristic(self) -> Option<Characteristic> {
        Characteristic::ALL.into_iter().find(|&each| Self::having(each) == self)
    }

    /// Whether this is one of OWL's built-in annotation properties.
    pub(super) fn is_annotation(self) -> bool {
        use Word::*;
        matches!(
            self,
            Label
                | Comment
                | SeeAlso
                | IsDefinedBy
                | VersionInfo
                | Deprecated
                | PriorVersion
                | BackwardCompatibleWith
                | IncompatibleWith
        )
    }

    /// Whether a triple with this predicate is an assertion or an annotation, not OWL's syntax.
    pub(super) fn is_property(self) -> bool {
        use Word::*;
        matches!(
            self,
            Other
                | TopObjectProperty
                | BottomObjectProperty
                | TopDataProperty
                | BottomDataProperty
                | Subject
                | Predicate
                | Object
        ) || self.is_annotation()
    }

    pub(crate) fn is_facet(self) -> bool {
        self == Self::LangRange || SPELLINGS[self as usize].1 == XSD
    }

    /// Whether this predicate says what a restriction asks of its property.
    pub(super) fn is_constraint(self) -> bool {
        use Word::*;
        matches!(
            self,
            SomeValuesFrom
                | AllValuesFrom
                | HasValue
                | HasSelf
                | MinCardinality
                | MaxCardinality
                | Cardinality
                | MinQualifiedCardinality
                | MaxQualifiedCardinality
                | QualifiedCardinality
        )
    }

    /// Whether this predicate makes its subject a class expression or a data range.
    pub(super) fn is_constructor(self) -> bool {
        use Word::*;
        matches!(
            self,
            IntersectionOf | UnionOf | ComplementOf | OneOf | DatatypeComplementOf | OnDatatype
        ) || self.is_constraint()
    }

    pub(super) fn is_atom(self) -> bool {
        use Word::*;
        matches!(
            self,
            ClassAtom
                | DataRangeAtom
                | IndividualPropertyAtom
                | DatavaluedPropertyAtom
                | BuiltinAtom
                | SameIndividualAtom
                | DifferentIndividualsAtom
        )
    }
}
