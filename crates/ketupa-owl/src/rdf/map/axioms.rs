//! The axiom that each triple states.

use ketupa_dag::vocabulary::{self, OWL, RDFS};
use ketupa_dag::{Axiom, EntityKind, Keep, Role};

use super::expressions::{Expression, Sort};
use super::{Mapped, Mapper, Shape, Term, Triple, Word};

impl Mapper<'_> {
    /// None if the triple is only syntax, is not kept, or has been warned about.
    pub(super) fn axiom(&mut self, triple: &Triple) -> Mapped<Option<Axiom>> {
        let Triple { subject, object, .. } = *triple;
        Ok(Some(match self.graph.verb(triple) {
            Word::Type => return self.typing(triple),
            Word::SubClassOf => Axiom::SubClassOf(self.class(subject)?, self.class(object)?),
            Word::EquivalentClass => match (subject, object) {
                (Term::Iri(name), range) | (range, Term::Iri(name))
                    if self.sort_of(Term::Iri(name)) == Sort::Data
                        && self.sort_of(range) == Sort::Data =>
                {
                    Axiom::DatatypeDefinition(name, self.range(range)?)
                }
                _ => Axiom::EquivalentClasses([self.class(subject)?, self.class(object)?].into()),
            },
            Word::DisjointWith => {
                Axiom::DisjointClasses([self.class(subject)?, self.class(object)?].into())
            }
            Word::DisjointUnionOf => {
                let whole = self.name(subject)?;
                let parts = self.filled(object, Self::class)?;
                Axiom::DisjointUnion(self.ontology.dag_mut().class(whole), parts)
            }
            Word::SubPropertyOf | Word::EquivalentProperty | Word::PropertyDisjointWith => {
                return self.property_pair(triple);
            }
            Word::PropertyChainAxiom => {
                Axiom::SubChainOf(self.filled(object, Self::role)?, self.role(subject)?)
            }
            // On a blank node, this is what makes the node an inverse.
            Word::InverseOf
                if matches!(subject, Term::Blank(_))
                    && self.inverted(subject).map(Term::Iri) == Some(object) =>
            {
                return Ok(None);
            }
            Word::InverseOf if self.is_unsupported(&[subject, object]) => return Ok(None),
            Word::InverseOf => Axiom::InverseRoles(self.role(subject)?, self.role(object)?),
            Word::Domain | Word::Range => return self.domain_or_range(triple),
            Word::HasKey => {
                let keys = self.list(object, Self::term)?;
                let (data, roles): (Vec<_>, Vec<_>) =
                    keys.iter().partition(|&&key| self.is_data_property(key, None));
                Axiom::HasKey(
                    self.class(subject)?,
                    self.each(&roles, Self::role)?,
                    self.each(&data, Self::name)?,
                )
            }
            Word::SameAs => {
                Axiom::SameIndividual([self.individual(subject)?, self.individual(object)?].into())
            }
            Word::DifferentFrom => Axiom::DifferentIndividuals(
                [self.individual(subject)?, self.individual(object)?].into(),
            ),
            Word::Imports => return Ok(None),
            Word::VersionIri => {
                if self.graph.ontology != Some(subject)
                    || self.ontology.file(self.file).version.map(Term::Iri) != Some(object)
                {
                    self.warn(triple, "is not the version of this ontology, and is left out");
                }
                return Ok(None);
            }
            verb if verb.is_constructor() => match self.definition(triple)? {
                Expression::Class(class) => {
                    Axiom::EquivalentClasses([self.class(subject)?, class].into())
                }
                Expression::Data(range) => Axiom::DatatypeDefinition(self.name(subject)?, range),
            },
            _ => return self.assertion(triple),
        }))
    }

    pub(super) fn each<T>(
        &mut self,
        terms: &[Term],
        read: fn(&mut Self, Term) -> Mapped<T>,
    ) -> Mapped<Box<[T]>> {
        terms.iter().map(|&term| read(self, term)).collect()
    }

    /// A list that must not be empty.
    fn filled<T>(
        &mut self,
        list: Term,
        read: fn(&mut Self, Term) -> Mapped<T>,
    ) -> Mapped<Box<[T]>> {
        let members = self.list(list, read)?;
        if members.is_empty() {
            self.fault("expected a list with members, found an empty one")
        } else {
            Ok(members)
        }
    }

    /// Whether an axiom that only roles can have is stated of a data property, which is then noted.
    pub(super) fn is_unsupported(&mut self, properties: &[Term]) -> bool {
        let Some(&data) = properties.iter().find(|&&term| self.is_data_property(term, None)) else {
            return false;
        };
        let cause = format!(
            "this axiom on the data property {} is outside OWL 2 DL: only an object property can be \
             inverse-functional (see owl:hasKey), transitive, symmetric or reflexive, or have an inverse",
            self.show(data)
        );
        self.unsupported.push((self.at, cause));
        true
    }

    /// Whether a name that is no [`Word`] lies in OWL's own namespaces, as a misspelled one does.
    pub(super) fn is_reserved(&self, term: Term) -> bool {
        let Term::Iri(name) = term else { return false };
        let iri = &self.ontology.dag()[name];
        iri.starts_with(OWL)
            || iri.strip_prefix(RDFS).is_some_and(|local| !matches!(local, "Resource" | "member"))
    }

    fn property_pair(&mut self, triple: &Triple) -> Mapped<Option<Axiom>> {
        let pair @ [first, second] = [triple.subject, triple.object];
        Ok(Some(match (self.graph.verb(triple), self.common_kind(&pair)) {
            (Word::SubPropertyOf, Some(EntityKind::Role)) => {
                Axiom::SubRoleOf(self.role(first)?, self.role(second)?)
            }
            (Word::SubPropertyOf, Some(EntityKind::DataProperty)) => {
                Axiom::SubDataPropertyOf(self.name(first)?, self.name(second)?)
            }
            (Word::SubPropertyOf, Some(_)) if self.keep < Keep::Everything => return Ok(None),
            (Word::SubPropertyOf, Some(_)) => {
                Axiom::SubAnnotationPropertyOf(self.name(first)?, self.name(second)?)
            }
            (Word::EquivalentProperty, Some(EntityKind::Role)) => {
                Axiom::EquivalentRoles(self.each(&pair, Self::role)?)
            }
            (Word::EquivalentProperty, Some(EntityKind::DataProperty)) => {
                Axiom::EquivalentDataProperties(self.each(&pair, Self::name)?)
            }
            (_, Some(EntityKind::Role)) => Axiom::DisjointRoles(self.each(&pair, Self::role)?),
            (_, Some(EntityKind::DataProperty)) => {
                Axiom::DisjointDataProperties(self.each(&pair, Self::name)?)
            }
            _ => {
                self.warn(
                    triple,
                    "relates properties of kinds that OWL 2 DL cannot relate so, and is left out",
                );
                return Ok(None);
            }
        }))
    }

    fn domain_or_range(&mut self, triple: &Triple) -> Mapped<Option<Axiom>> {
        let Triple { subject: property, object, .. } = *triple;
        let is_range = self.graph.verb(triple) == Word::Range;
        if self.common_kind(&[property]) == Some(EntityKind::AnnotationProperty) {
            let (Term::Iri(property), Term::Iri(class)) = (property, object) else {
                self.warn(triple, "gives an annotation property a domain or range without an IRI, and is left out");
                return Ok(None);
            };
            let make = if is_range {
                Axiom::AnnotationPropertyRange
            } else {
                Axiom::AnnotationPropertyDomain
            };
            return Ok((self.keep == Keep::Everything).then(|| make(property, class)));
        }
        Ok(Some(match (is_range, self.is_data_property(property, is_range.then_some(object))) {
            (false, false) => Axiom::RoleDomain(self.role(property)?, self.class(object)?),
            (false, true) => Axiom::DataPropertyDomain(self.name(property)?, self.class(object)?),
            (true, false) => Axiom::RoleRange(self.role(property)?, self.class(object)?),
            (true, true) => Axiom::DataPropertyRange(self.name(property)?, self.range(object)?),
        }))
    }

    /// Whether a triple asserts a value of an object or data property.
    pub(super) fn is_logical_assertion(&self, triple: &Triple) -> bool {
        let has_literal = matches!(triple.object, Term::Literal(_));
        self.kinds.is(
            Term::Iri(triple.predicate),
            if has_literal { EntityKind::DataProperty } else { EntityKind::Role },
        )
    }

    fn assertion(&mut self, triple: &Triple) -> Mapped<Option<Axiom>> {
        let Triple { subject, predicate, object, .. } = *triple;
        if self.is_logical_assertion(triple) {
            let subject = self.individual(subject)?;
            return Ok(Some(match object {
                Term::Literal(_) => Axiom::DataAssertion(predicate, subject, self.literal(object)?),
                _ => {
                    Axiom::RoleAssertion(Role::named(predicate), subject, self.individual(object)?)
                }
            }));
        }
        if !self.kinds.allows(Term::Iri(predicate), EntityKind::AnnotationProperty) {
            self.warn(
                triple,
                "has a value that its property cannot have, and is read as an annotation",
            );
        } else if self.graph.verb(triple) == Word::Other && self.is_reserved(Term::Iri(predicate)) {
            self.warn(
                triple,
                "has a predicate that OWL 2 does not define, and is read as an annotation",
            );
        } else if matches!(object, Term::Blank(_)) && self.graph.shape(object) == Shape::Expression
        {
            self.warn(triple, "is an annotation, so the expression that is its value is left out");
        }
        let is_kept = self.keep == Keep::Everything
            || (self.keep == Keep::Labels && predicate == vocabulary::LABEL);
        Ok(is_kept.then(|| {
            Axiom::AnnotationAssertion(predicate, self.value(subject), self.value(object))
        }))
    }
}
