//! Reads frames and their sections.

use ketupa_dag::{
    AnnotationValue, Axiom, Characteristic, Concept, ConceptId, EntityKind, Individual, NameId,
    Role,
};

use super::values::at_literal;
use super::{
    ANNOTATED_RULE, INCLUSION, Parser, UNDECLARED, at_boundary, characteristic_keyword, frame_kind,
};
use crate::scanner::Parsed;
use crate::scope::Scope;

/// What a frame is about.
#[derive(Clone, Copy)]
pub(super) enum Subject {
    Class(ConceptId),
    Role(Role),
    DataProperty(NameId),
    AnnotationProperty(NameId),
    Individual(Individual),
    Datatype(NameId),
}

/// The sections that a frame may have, besides `Annotations`.
pub(super) fn sections(kind: EntityKind) -> &'static [&'static str] {
    match kind {
        EntityKind::Class => &[
            "EquivalentTo",
            "SubClassOf",
            "DisjointWith",
            "DisjointUnionOf",
            "HasKey",
            "SuperClassOf",
            "Individuals",
        ],
        EntityKind::Role => &[
            "EquivalentTo",
            "SubPropertyOf",
            "SubPropertyChain",
            "InverseOf",
            "DisjointWith",
            "Characteristics",
            "Domain",
            "Range",
            "SuperPropertyOf",
        ],
        EntityKind::DataProperty => {
            &["EquivalentTo", "SubPropertyOf", "DisjointWith", "Characteristics", "Domain", "Range"]
        }
        EntityKind::AnnotationProperty => &["SubPropertyOf", "Domain", "Range"],
        EntityKind::Individual => &["Types", "Facts", "SameAs", "DifferentFrom"],
        EntityKind::Datatype => &["EquivalentTo"],
    }
}

impl<S: Scope> Parser<'_, S> {
    /// Reads a frame, or an axiom that stands outside frames, into the statements.
    pub(super) fn frame(&mut self) -> Parsed<()> {
        let start = self.terms.scanner;
        self.is_in_comment = start.rest().starts_with(ANNOTATED_RULE.as_bytes());
        self.terms
            .scanner
            .advance(if self.is_in_comment { ANNOTATED_RULE } else { start.word() }.len());
        let notes = self.annotations()?;
        self.is_in_comment = false;
        let Some(kind) = frame_kind(start.word()) else {
            let axiom = self.frameless(start.word())?;
            let axiom = axiom.ok_or_else(|| start.expected("a frame or one of its sections"))?;
            let inclusion = start.follows(INCLUSION).then(|| self.as_inclusion(&axiom)).flatten();
            self.statements.push((inclusion.unwrap_or(axiom), start.line(), notes));
            return Ok(());
        };
        let subject = self.subject(kind)?;
        if let Some(AnnotationValue::Iri(name)) = self.annotated(subject)
            && !start.follows(UNDECLARED)
        {
            self.statements.push((Axiom::Declaration(kind, name), start.line(), notes));
        }
        while let Some(keyword) = self.terms.scanner.word().strip_suffix(':')
            && (keyword == "Annotations" || sections(kind).contains(&keyword))
        {
            self.terms.scanner.advance(keyword.len() + 1);
            self.section(subject, keyword)?;
        }
        Ok(())
    }

    /// `C ⊑ D`, if the axiom is `C ≡ C ⊓ D`.
    fn as_inclusion(&self, axiom: &Axiom) -> Option<Axiom> {
        let Axiom::EquivalentClasses(pair) = axiom else { return None };
        let [sub, both] = pair[..] else { return None };
        let Concept::And(operands) = &self.terms.ontology.dag()[both] else { return None };
        match operands[..] {
            [same, sup] | [sup, same] if same == sub => Some(Axiom::SubClassOf(sub, sup)),
            _ => None,
        }
    }

    fn frameless(&mut self, keyword: &str) -> Parsed<Option<Axiom>> {
        Ok(Some(match keyword {
            "EquivalentClasses:" => Axiom::EquivalentClasses(self.list(Self::concept)?),
            "DisjointClasses:" => Axiom::DisjointClasses(self.list(Self::concept)?),
            "EquivalentProperties:" if self.at_data_property() => {
                Axiom::EquivalentDataProperties(self.list(Self::data_property)?)
            }
            "DisjointProperties:" if self.at_data_property() => {
                Axiom::DisjointDataProperties(self.list(Self::data_property)?)
            }
            "EquivalentProperties:" => Axiom::EquivalentRoles(self.list(Self::role)?),
            "DisjointProperties:" => Axiom::DisjointRoles(self.list(Self::role)?),
            "SameIndividual:" => Axiom::SameIndividual(self.list(Self::individual)?),
            "DifferentIndividuals:" => Axiom::DifferentIndividuals(self.list(Self::individual)?),
            "Rule:" => Axiom::Rule(Box::new(self.rule()?)),
            _ => return Ok(None),
        }))
    }

    pub(super) fn subject(&mut self, kind: EntityKind) -> Parsed<Subject> {
        Ok(match kind {
            EntityKind::Class => Subject::Class(self.concept()?),
            EntityKind::Role => Subject::Role(self.role()?),
            EntityKind::DataProperty => Subject::DataProperty(self.entity(kind)?),
            EntityKind::AnnotationProperty => Subject::AnnotationProperty(self.entity(kind)?),
            EntityKind::Individual => Subject::Individual(self.individual()?),
            EntityKind::Datatype => Subject::Datatype(self.entity(kind)?),
        })
    }

    /// The subject as annotation assertions have it, unless it is an expression.
    fn annotated(&self, subject: Subject) -> Option<AnnotationValue> {
        Some(AnnotationValue::Iri(match subject {
            Subject::Class(class) => self.terms.ontology.dag().class_name(class)?,
            Subject::Role(role) => (!role.is_inverse()).then_some(role.name())?,
            Subject::Individual(Individual::Anonymous(label)) => {
                return Some(AnnotationValue::Anonymous(label));
            }
            Subject::Individual(Individual::Named(name))
            | Subject::DataProperty(name)
            | Subject::AnnotationProperty(name)
            | Subject::Datatype(name) => name,
        }))
    }

    /// Reads what follows a section's keyword into the statements.
    pub(super) fn section(&mut self, subject: Subject, keyword: &str) -> Parsed<()> {
        loop {
            let line = self.terms.scanner.line();
            let notes = self.annotations()?;
            let axiom = match subject {
                _ if keyword == "Annotations" => self.assertion(subject)?,
                Subject::Class(class) => Some(self.of_class(class, keyword)?),
                Subject::Role(role) => Some(self.of_role(role, keyword)?),
                Subject::DataProperty(name) => Some(self.of_data_property(name, keyword)?),
                Subject::AnnotationProperty(name) => Some(self.of_note_property(name, keyword)?),
                Subject::Individual(individual) => Some(self.of_individual(individual, keyword)?),
                Subject::Datatype(name) => Some(Axiom::DatatypeDefinition(name, self.range()?)),
            };
            self.statements.extend(axiom.map(|axiom| (axiom, line, notes)));
            if !self.terms.scanner.eat(b',') {
                return Ok(());
            }
        }
    }

    fn assertion(&mut self, subject: Subject) -> Parsed<Option<Axiom>> {
        let Some(subject) = self.annotated(subject) else {
            return Err(self.terms.scanner.error("only a name has annotations, not an expression"));
        };
        let is_kept = self.terms.keeps_assertion(self.keep);
        let note = self.note(is_kept)?;
        Ok(note.map(|(property, value)| Axiom::AnnotationAssertion(property, subject, value)))
    }

    fn of_class(&mut self, class: ConceptId, keyword: &str) -> Parsed<Axiom> {
        Ok(match keyword {
            "SubClassOf" => Axiom::SubClassOf(class, self.concept()?),
            "SuperClassOf" => Axiom::SubClassOf(self.concept()?, class),
            "EquivalentTo" => Axiom::EquivalentClasses([class, self.concept()?].into()),
            "DisjointWith" => Axiom::DisjointClasses([class, self.concept()?].into()),
            "Individuals" => Axiom::ClassAssertion(class, self.individual()?),
            "HasKey" => self.key(class)?,
            _ if self.terms.ontology.dag().class_name(class).is_none() => {
                return Err(self.terms.scanner.error("a disjoint union needs a named class"));
            }
            _ => Axiom::DisjointUnion(class, self.list(Self::concept)?),
        })
    }

    /// The specification puts spaces between a key's properties, and the OWL API commas.
    fn key(&mut self, class: ConceptId) -> Parsed<Axiom> {
        let (mut roles, mut properties) = (Vec::new(), Vec::new());
        while !at_boundary(&self.terms.scanner) {
            if self.at_data_property() {
                properties.push(self.data_property()?);
            } else {
                roles.push(self.role()?);
            }
            self.terms.scanner.eat(b',');
        }
        Ok(Axiom::HasKey(class, roles.into(), properties.into()))
    }

    fn of_role(&mut self, role: Role, keyword: &str) -> Parsed<Axiom> {
        Ok(match keyword {
            "SubPropertyOf" => Axiom::SubRoleOf(role, self.role()?),
            "SuperPropertyOf" => Axiom::SubRoleOf(self.role()?, role),
            "SubPropertyChain" => Axiom::SubChainOf(self.chain()?, role),
            "EquivalentTo" => Axiom::EquivalentRoles([role, self.role()?].into()),
            "DisjointWith" => Axiom::DisjointRoles([role, self.role()?].into()),
            "InverseOf" => Axiom::InverseRoles(role, self.role()?),
            "Domain" => Axiom::RoleDomain(role, self.concept()?),
            "Range" => Axiom::RoleRange(role, self.concept()?),
            _ => {
                let scanner = &mut self.terms.scanner;
                let mut all = Characteristic::ALL.into_iter();
                let found = all.find(|&it| scanner.eat_word(characteristic_keyword(it)));
                let expected = || scanner.expected("a characteristic, such as 'Transitive'");
                Axiom::RoleIs(found.ok_or_else(expected)?, role)
            }
        })
    }

    pub(super) fn chain(&mut self) -> Parsed<Box<[Role]>> {
        let mut chain = vec![self.role()?];
        while self.terms.scanner.eat_word("o") {
            chain.push(self.role()?);
        }
        Ok(chain.into())
    }

    fn of_data_property(&mut self, name: NameId, keyword: &str) -> Parsed<Axiom> {
        Ok(match keyword {
            "SubPropertyOf" => Axiom::SubDataPropertyOf(name, self.data_property()?),
            "EquivalentTo" => Axiom::EquivalentDataProperties([name, self.data_property()?].into()),
            "DisjointWith" => Axiom::DisjointDataProperties([name, self.data_property()?].into()),
            "Domain" => Axiom::DataPropertyDomain(name, self.concept()?),
            "Range" => Axiom::DataPropertyRange(name, self.range()?),
            _ if self.terms.scanner.eat_word("Functional") => Axiom::FunctionalDataProperty(name),
            _ if self.terms.scanner.word() == "InverseFunctional" => {
                let cause = "an inverse-functional data property is outside OWL 2 DL; use HasKey";
                return Err(self.terms.scanner.error(cause));
            }
            _ => return Err(self.terms.scanner.expected("'Functional'")),
        })
    }

    fn of_note_property(&mut self, name: NameId, keyword: &str) -> Parsed<Axiom> {
        self.refuse_boundary("an IRI")?;
        Ok(match keyword {
            "Domain" => Axiom::AnnotationPropertyDomain(name, self.terms.iri()?),
            "Range" => Axiom::AnnotationPropertyRange(name, self.terms.iri()?),
            _ => Axiom::SubAnnotationPropertyOf(name, self.entity(EntityKind::AnnotationProperty)?),
        })
    }

    fn of_individual(&mut self, individual: Individual, keyword: &str) -> Parsed<Axiom> {
        Ok(match keyword {
            "Types" => Axiom::ClassAssertion(self.concept()?, individual),
            "SameAs" => Axiom::SameIndividual([individual, self.individual()?].into()),
            "DifferentFrom" => Axiom::DifferentIndividuals([individual, self.individual()?].into()),
            _ => self.fact(individual)?,
        })
    }

    fn fact(&mut self, subject: Individual) -> Parsed<Axiom> {
        let is_negative = self.terms.scanner.eat_word("not");
        let mut ahead = self.terms.scanner;
        if ahead.name("").is_ok() && at_literal(&ahead) {
            let make =
                if is_negative { Axiom::NegativeDataAssertion } else { Axiom::DataAssertion };
            Ok(make(self.data_property()?, subject, self.literal()?))
        } else {
            let make =
                if is_negative { Axiom::NegativeRoleAssertion } else { Axiom::RoleAssertion };
            Ok(make(self.role()?, subject, self.individual()?))
        }
    }
}
