//! The axiom that an `rdf:type` triple states.

use ketupa_dag::vocabulary::XSD;
use ketupa_dag::{AnnotationValue, Axiom, Characteristic, EntityKind, Keep, Literal};

use super::{Mapped, Mapper, Term, Triple, Word};

impl Mapper<'_> {
    pub(super) fn typing(&mut self, triple: &Triple) -> Mapped<Option<Axiom>> {
        let (subject, class) = (triple.subject, self.graph.word(triple.object));
        if let Some(kind) = class.declared_kind() {
            let Term::Iri(name) = subject else { return Ok(None) };
            let is_datatype =
                class == Word::RdfsClass && self.kinds.is(subject, EntityKind::Datatype);
            return Ok((!is_datatype).then_some(Axiom::Declaration(kind, name)));
        }
        Ok(Some(match (class, class.characteristic()) {
            (_, Some(Characteristic::Functional)) if self.is_data_property(subject, None) => {
                Axiom::FunctionalDataProperty(self.name(subject)?)
            }
            (_, Some(_)) if self.is_unsupported(&[subject]) => return Ok(None),
            (_, Some(characteristic)) => Axiom::RoleIs(characteristic, self.role(subject)?),
            (Word::AllDisjointClasses | Word::AllDisjointProperties | Word::AllDifferent, _) => {
                return self.members(subject, class);
            }
            (Word::NegativePropertyAssertion, _) => self.negative_assertion(subject)?,
            (Word::Imp, _) => self.rule(subject)?,
            (Word::DeprecatedClass | Word::DeprecatedProperty, _) => {
                return Ok(self.deprecation(subject));
            }
            (
                Word::Ontology
                | Word::Axiom
                | Word::Annotation
                | Word::List
                | Word::Property
                | Word::Variable
                | Word::BuiltinClass
                | Word::AtomList,
                _,
            ) => return Ok(None),
            _ if class.is_atom() => return Ok(None),
            _ => {
                if class == Word::Other && self.is_reserved(triple.object) {
                    self.warn(
                        triple,
                        "has a type that OWL 2 does not define, and is read as a class assertion",
                    );
                }
                Axiom::ClassAssertion(self.class(triple.object)?, self.individual(subject)?)
            }
        }))
    }

    fn deprecation(&mut self, subject: Term) -> Option<Axiom> {
        (self.keep == Keep::Everything).then(|| {
            let subject = self.value(subject);
            let dag = self.ontology.dag_mut();
            let yes = Literal::typed("true", dag.name(&format!("{XSD}boolean")));
            Axiom::AnnotationAssertion(
                dag.name(Word::Deprecated.iri()),
                subject,
                AnnotationValue::Literal(dag.literal(yes)),
            )
        })
    }

    fn members(&mut self, node: Term, class: Word) -> Mapped<Option<Axiom>> {
        let list = match self.optional(node, Word::DistinctMembers)? {
            Some(list) => list,
            None => self.required(node, Word::Members)?,
        };
        let members = self.list(list, Self::term)?;
        Ok(Some(match (class, self.common_kind(&members)) {
            _ if members.is_empty() => return Ok(None),
            (Word::AllDifferent, _) => {
                Axiom::DifferentIndividuals(self.each(&members, Self::individual)?)
            }
            (Word::AllDisjointClasses, _) => {
                Axiom::DisjointClasses(self.each(&members, Self::class)?)
            }
            (_, Some(EntityKind::Role)) => Axiom::DisjointRoles(self.each(&members, Self::role)?),
            (_, Some(EntityKind::DataProperty)) => {
                Axiom::DisjointDataProperties(self.each(&members, Self::name)?)
            }
            _ => return self.fault(
                "expected disjoint properties to be all object properties or all data properties",
            ),
        }))
    }

    fn negative_assertion(&mut self, node: Term) -> Mapped<Axiom> {
        let source = self.part(node, Word::SourceIndividual, Self::individual)?;
        let property = self.required(node, Word::AssertionProperty)?;
        if let Some(value) = self.optional(node, Word::TargetValue)? {
            return Ok(Axiom::NegativeDataAssertion(
                self.name(property)?,
                source,
                self.literal(value)?,
            ));
        }
        let target = self.part(node, Word::TargetIndividual, Self::individual)?;
        Ok(Axiom::NegativeRoleAssertion(self.role(property)?, source, target))
    }
}
