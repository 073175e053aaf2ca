//! The axioms of OWL 2.

use crate::{AnnotationValue, ConceptId, DataRangeId, Individual, LiteralId, NameId, Role, Rule};

/// What a name stands for. One name may stand for several kinds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum EntityKind {
    /// `Class`.
    Class,
    /// `ObjectProperty`.
    Role,
    /// `DataProperty`.
    DataProperty,
    /// `AnnotationProperty`.
    AnnotationProperty,
    /// `NamedIndividual`.
    Individual,
    /// `Datatype`.
    Datatype,
}

impl EntityKind {
    /// Every variant.
    pub const ALL: [Self; 6] = [
        Self::Class,
        Self::Role,
        Self::DataProperty,
        Self::AnnotationProperty,
        Self::Individual,
        Self::Datatype,
    ];

    /// The keyword in functional syntax.
    pub const fn keyword(self) -> &'static str {
        match self {
            Self::Class => "Class",
            Self::Role => "ObjectProperty",
            Self::DataProperty => "DataProperty",
            Self::AnnotationProperty => "AnnotationProperty",
            Self::Individual => "NamedIndividual",
            Self::Datatype => "Datatype",
        }
    }
}

/// A characteristic of a role.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Characteristic {
    /// `FunctionalObjectProperty`.
    Functional,
    /// `InverseFunctionalObjectProperty`.
    InverseFunctional,
    /// `ReflexiveObjectProperty`.
    Reflexive,
    /// `IrreflexiveObjectProperty`.
    Irreflexive,
    /// `SymmetricObjectProperty`.
    Symmetric,
    /// `AsymmetricObjectProperty`.
    Asymmetric,
    /// `TransitiveObjectProperty`.
    Transitive,
}

impl Characteristic {
    /// Every variant.
    pub const ALL: [Self; 7] = [
        Self::Functional,
        Self::InverseFunctional,
        Self::Reflexive,
        Self::Irreflexive,
        Self::Symmetric,
        Self::Asymmetric,
        Self::Transitive,
    ];

    /// The keyword in functional syntax.
    pub const fn keyword(self) -> &'static str {
        match self {
            Self::Functional => "FunctionalObjectProperty",
            Self::InverseFunctional => "InverseFunctionalObjectProperty",
            Self::Reflexive => "ReflexiveObjectProperty",
            Self::Irreflexive => "IrreflexiveObjectProperty",
            Self::Symmetric => "SymmetricObjectProperty",
            Self::Asymmetric => "AsymmetricObjectProperty",
            Self::Transitive => "TransitiveObjectProperty",
        }
    }
}

/// An axiom without its annotations. Operands come in the order of functional syntax.
///
/// The enum is exhaustive on purpose: an engine has to say what it does with each kind.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Axiom {
    /// `Declaration`.
    Declaration(EntityKind, NameId),
    /// `SubClassOf`: subclass, superclass.
    SubClassOf(ConceptId, ConceptId),
    /// `EquivalentClasses`.
    EquivalentClasses(Box<[ConceptId]>),
    /// `DisjointClasses`.
    DisjointClasses(Box<[ConceptId]>),
    /// `DisjointUnion`: a named class and its parts.
    DisjointUnion(ConceptId, Box<[ConceptId]>),
    /// `SubObjectPropertyOf`: sub-role, super-role.
    SubRoleOf(Role, Role),
    /// `SubObjectPropertyOf` with an `ObjectPropertyChain`.
    SubChainOf(Box<[Role]>, Role),
    /// `EquivalentObjectProperties`.
    EquivalentRoles(Box<[Role]>),
    /// `DisjointObjectProperties`.
    DisjointRoles(Box<[Role]>),
    /// `InverseObjectProperties`.
    InverseRoles(Role, Role),
    /// `ObjectPropertyDomain`.
    RoleDomain(Role, ConceptId),
    /// `ObjectPropertyRange`.
    RoleRange(Role, ConceptId),
    /// `TransitiveObjectProperty` and its like.
    RoleIs(Characteristic, Role),
    /// `SubDataPropertyOf`.
    SubDataPropertyOf(NameId, NameId),
    /// `EquivalentDataProperties`.
    EquivalentDataProperties(Box<[NameId]>),
    /// `DisjointDataProperties`.
    DisjointDataProperties(Box<[NameId]>),
    /// `DataPropertyDomain`.
    DataPropertyDomain(NameId, ConceptId),
    /// `DataPropertyRange`.
    DataPropertyRange(NameId, DataRangeId),
    /// `FunctionalDataProperty`.
    FunctionalDataProperty(NameId),
    /// `DatatypeDefinition`.
    DatatypeDefinition(NameId, DataRangeId),
    /// `HasKey`: class, roles, data properties.
    HasKey(ConceptId, Box<[Role]>, Box<[NameId]>),
    /// `SameIndividual`.
    SameIndividual(Box<[Individual]>),
    /// `DifferentIndividuals`.
    DifferentIndividuals(Box<[Individual]>),
    /// `ClassAssertion`.
    ClassAssertion(ConceptId, Individual),
    /// `ObjectPropertyAssertion`.
    RoleAssertion(Role, Individual, Individual),
    /// `NegativeObjectPropertyAssertion`.
    NegativeRoleAssertion(Role, Individual, Individual),
    /// `DataPropertyAssertion`.
    DataAssertion(NameId, Individual, LiteralId),
    /// `NegativeDataPropertyAssertion`.
    NegativeDataAssertion(NameId, Individual, LiteralId),
    /// `DLSafeRule`.
    Rule(Box<Rule>),
    /// `AnnotationAssertion`: property, subject, value.
    AnnotationAssertion(NameId, AnnotationValue, AnnotationValue),
    /// `SubAnnotationPropertyOf`.
    SubAnnotationPropertyOf(NameId, NameId),
    /// `AnnotationPropertyDomain`.
    AnnotationPropertyDomain(NameId, NameId),
    /// `AnnotationPropertyRange`.
    AnnotationPropertyRange(NameId, NameId),
}

impl Axiom {
    /// The keyword in functional syntax.
    pub const fn keyword(&self) -> &'static str {
        match self {
            Self::Declaration(..) => "Declaration",
            Self::SubClassOf(..) => "SubClassOf",
            Self::EquivalentClasses(..) => "EquivalentClasses",
            Self::DisjointClasses(..) => "DisjointClasses",
            Self::DisjointUnion(..) => "DisjointUnion",
            Self::SubRoleOf(..) => "SubObjectPropertyOf",
            Self::SubChainOf(..) => "SubObjectPropertyOf",
            Self::EquivalentRoles(..) => "EquivalentObjectProperties",
            Self::DisjointRoles(..) => "DisjointObjectProperties",
            Self::InverseRoles(..) => "InverseObjectProperties",
            Self::RoleDomain(..) => "ObjectPropertyDomain",
            Self::RoleRange(..) => "ObjectPropertyRange",
            Self::RoleIs(characteristic, _) => characteristic.keyword(),
            Self::SubDataPropertyOf(..) => "SubDataPropertyOf",
            Self::EquivalentDataProperties(..) => "EquivalentDataProperties",
            Self::DisjointDataProperties(..) => "DisjointDataProperties",
            Self::DataPropertyDomain(..) => "DataPropertyDomain",
            Self::DataPropertyRange(..) => "DataPropertyRange",
            Self::FunctionalDataProperty(..) => "FunctionalDataProperty",
            Self::DatatypeDefinition(..) => "DatatypeDefinition",
            Self::HasKey(..) => "HasKey",
            Self::SameIndividual(..) => "SameIndividual",
            Self::DifferentIndividuals(..) => "DifferentIndividuals",
            Self::ClassAssertion(..) => "ClassAssertion",
            Self::RoleAssertion(..) => "ObjectPropertyAssertion",
            Self::NegativeRoleAssertion(..) => "NegativeObjectPropertyAssertion",
            Self::DataAssertion(..) => "DataPropertyAssertion",
            Self::NegativeDataAssertion(..) => "NegativeDataPropertyAssertion",
            Self::Rule(..) => "DLSafeRule",
            Self::AnnotationAssertion(..) => "AnnotationAssertion",
            Self::SubAnnotationPropertyOf(..) => "SubAnnotationPropertyOf",
            Self::AnnotationPropertyDomain(..) => "AnnotationPropertyDomain",
            Self::AnnotationPropertyRange(..) => "AnnotationPropertyRange",
        }
    }

    /// Whether the axiom constrains models, unlike a declaration or an annotation.
    pub const fn is_logical(&self) -> bool {
        !matches!(
            self,
            Self::Declaration(..)
                | Self::AnnotationAssertion(..)
                | Self::SubAnnotationPropertyOf(..)
                | Self::AnnotationPropertyDomain(..)
                | Self::AnnotationPropertyRange(..)
        )
    }
}
