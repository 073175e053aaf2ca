//! The operands that follow each keyword, which are the same in functional syntax and OWL/XML.

use ketupa_dag::{
    AnnotationValue, Axiom, Characteristic, ConceptId, DataRangeId, EntityKind, Individual,
    LiteralId, NameId, Role, Rule, RuleAtom, RuleTerm,
};

/// A source of operands. Each method takes the next one, which has to be of its kind.
pub trait Operands: Sized {
    type Error;

    fn entity(&mut self, kind: EntityKind) -> Result<NameId, Self::Error>;
    fn declared(&mut self) -> Result<(EntityKind, NameId), Self::Error>;
    fn named_class(&mut self) -> Result<ConceptId, Self::Error>;
    fn concept(&mut self) -> Result<ConceptId, Self::Error>;
    fn range(&mut self) -> Result<DataRangeId, Self::Error>;
    fn role(&mut self) -> Result<Role, Self::Error>;
    fn individual(&mut self) -> Result<Individual, Self::Error>;
    fn literal(&mut self) -> Result<LiteralId, Self::Error>;
    fn iri(&mut self) -> Result<NameId, Self::Error>;
    fn annotation_subject(&mut self) -> Result<AnnotationValue, Self::Error>;
    fn annotation_value(&mut self) -> Result<AnnotationValue, Self::Error>;
    fn term(&mut self) -> Result<RuleTerm, Self::Error>;

    /// A chain of roles, if that is what comes next.
    fn chain(&mut self) -> Result<Option<Box<[Role]>>, Self::Error>;

    /// The body and the head of a rule.
    fn rule(&mut self) -> Result<Rule, Self::Error>;

    /// All that are left, and at least one. OWL mostly asks for two, but real files have lists of one.
    fn list<T>(
        &mut self,
        item: impl Fn(&mut Self) -> Result<T, Self::Error>,
    ) -> Result<Box<[T]>, Self::Error>;

    /// The roles or the data properties of a key, of which there may be none.
    fn key<T>(
        &mut self,
        item: impl Fn(&mut Self) -> Result<T, Self::Error>,
    ) -> Result<Box<[T]>, Self::Error>;

    fn data_property(&mut self) -> Result<NameId, Self::Error> {
        self.entity(EntityKind::DataProperty)
    }

    fn annotation_property(&mut self) -> Result<NameId, Self::Error> {
        self.entity(EntityKind::AnnotationProperty)
    }
}

/// Takes the operands of an axiom. It is `None` if no axiom has this keyword.
#[inline]
pub fn axiom<O: Operands>(keyword: &str, next: &mut O) -> Result<Option<Axiom>, O::Error> {
    Ok(Some(match keyword {
        "SubClassOf" => Axiom::SubClassOf(next.concept()?, next.concept()?),
        "Declaration" => next.declared().map(|(kind, name)| Axiom::Declaration(kind, name))?,
        "EquivalentClasses" => Axiom::EquivalentClasses(next.list(O::concept)?),
        "DisjointClasses" => Axiom::DisjointClasses(next.list(O::concept)?),
        "DisjointUnion" => Axiom::DisjointUnion(next.named_class()?, next.list(O::concept)?),
        "SubObjectPropertyOf" => match next.chain()? {
            Some(chain) => Axiom::SubChainOf(chain, next.role()?),
            None => Axiom::SubRoleOf(next.role()?, next.role()?),
        },
        "EquivalentObjectProperties" => Axiom::EquivalentRoles(next.list(O::role)?),
        "DisjointObjectProperties" => Axiom::DisjointRoles(next.list(O::role)?),
        "InverseObjectProperties" => Axiom::InverseRoles(next.role()?, next.role()?),
        "ObjectPropertyDomain" => Axiom::RoleDomain(next.role()?, next.concept()?),
        "ObjectPropertyRange" => Axiom::RoleRange(next.role()?, next.concept()?),
        "SubDataPropertyOf" => {
            Axiom::SubDataPropertyOf(next.data_property()?, next.data_property()?)
        }
        "EquivalentDataProperties" => Axiom::EquivalentDataProperties(next.list(O::data_property)?),
        "DisjointDataProperties" => Axiom::DisjointDataProperties(next.list(O::data_property)?),
        "DataPropertyDomain" => Axiom::DataPropertyDomain(next.data_property()?, next.concept()?),
        "DataPropertyRange" => Axiom::DataPropertyRange(next.data_property()?, next.range()?),
        "FunctionalDataProperty" => Axiom::FunctionalDataProperty(next.data_property()?),
        "DatatypeDefinition" => {
            Axiom::DatatypeDefinition(next.entity(EntityKind::Datatype)?, next.range()?)
        }
        "HasKey" => Axiom::HasKey(next.concept()?, next.key(O::role)?, next.key(O::data_property)?),
        "SameIndividual" => Axiom::SameIndividual(next.list(O::individual)?),
        "DifferentIndividuals" => Axiom::DifferentIndividuals(next.list(O::individual)?),
        "ClassAssertion" => Axiom::ClassAssertion(next.concept()?, next.individual()?),
        "ObjectPropertyAssertion" => {
            Axiom::RoleAssertion(next.role()?, next.individual()?, next.individual()?)
        }
        "NegativeObjectPropertyAssertion" => {
            Axiom::NegativeRoleAssertion(next.role()?, next.individual()?, next.individual()?)
        }
        "DataPropertyAssertion" => {
            Axiom::DataAssertion(next.data_property()?, next.individual()?, next.literal()?)
        }
        "NegativeDataPropertyAssertion" => {
            Axiom::NegativeDataAssertion(next.data_property()?, next.individual()?, next.literal()?)
        }
        "DLSafeRule" => Axiom::Rule(Box::new(next.rule()?)),
        "AnnotationAssertion" => Axiom::AnnotationAssertion(
            next.annotation_property()?,
            next.annotation_subject()?,
            next.annotation_value()?,
        ),
        "SubAnnotationPropertyOf" => {
            Axiom::SubAnnotationPropertyOf(next.annotation_property()?, next.annotation_property()?)
        }
        "AnnotationPropertyDomain" => {
            Axiom::AnnotationPropertyDomain(next.annotation_property()?, next.iri()?)
        }
        "AnnotationPropertyRange" => {
            Axiom::AnnotationPropertyRange(next.annotation_property()?, next.iri()?)
        }
        _ => match Characteristic::ALL.into_iter().find(|it| it.keyword() == keyword) {
            Some(characteristic) => Axiom::RoleIs(characteristic, next.role()?),
            None => return Ok(None),
        },
    }))
}

/// Takes the operands of a rule atom. It is `None` for any other keyword, and for `BuiltInAtom`, whose
/// IRI is no operand in OWL/XML.
pub fn atom<O: Operands>(keyword: &str, next: &mut O) -> Result<Option<RuleAtom>, O::Error> {
    Ok(Some(match keyword {
        "ClassAtom" => RuleAtom::Class(next.concept()?, next.term()?),
        "DataRangeAtom" => RuleAtom::DataRange(next.range()?, next.term()?),
        "ObjectPropertyAtom" => RuleAtom::Role(next.role()?, next.term()?, next.term()?),
        "DataPropertyAtom" => {
            RuleAtom::DataProperty(next.data_property()?, next.term()?, next.term()?)
        }
        "SameIndividualAtom" => RuleAtom::Same(next.term()?, next.term()?),
        "DifferentIndividualsAtom" => RuleAtom::Different(next.term()?, next.term()?),
        _ => return Ok(None),
    }))
}
