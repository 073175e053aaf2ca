//! The children of an OWL/XML element, taken one by one as the kinds that it expects.

use ketupa_dag::{
    AnnotationValue, ConceptId, Dag, DataRange, DataRangeId, EntityKind, Individual, LiteralId,
    NameId, Role, Rule, RuleAtom, RuleTerm,
};
use ketupa_syntax::grammar::Operands;

/// What an element stands for.
pub(super) enum Value {
    Entity(EntityKind, NameId),
    Iri(NameId),
    Anonymous(NameId),
    Literal(LiteralId),
    Concept(ConceptId),
    Range(DataRangeId),
    Role(Role),
    Chain(Box<[Role]>),
    Facet(NameId, LiteralId),
    Variable(NameId),
    Atom(RuleAtom),
    Body(Vec<RuleAtom>),
    Head(Vec<RuleAtom>),
}

pub(super) type Taken<T> = Result<T, String>;

pub(super) struct Children<'a> {
    pub(super) dag: &'a mut Dag,
    pub(super) rest: &'a [Value],
    taken: usize,
}

impl<'a> Children<'a> {
    pub(super) fn new(dag: &'a mut Dag, rest: &'a [Value]) -> Self {
        Self { dag, rest, taken: 0 }
    }

    pub(super) fn take<T>(
        &mut self,
        what: &str,
        convert: impl FnOnce(&Value, &mut Dag) -> Option<T>,
    ) -> Taken<T> {
        let taken = self.rest.first().and_then(|value| convert(value, self.dag));
        let taken =
            taken.ok_or_else(|| format!("expected {what} as operand {}", self.taken + 1))?;
        (self.rest, self.taken) = (&self.rest[1..], self.taken + 1);
        Ok(taken)
    }

    pub(super) fn end(&self) -> Taken<()> {
        match self.rest.len() {
            0 => Ok(()),
            more => Err(format!("expected {} operands, found {}", self.taken, self.taken + more)),
        }
    }

    /// As many as come next.
    pub(super) fn any<T>(&mut self, one: impl Fn(&mut Self) -> Taken<T>) -> Vec<T> {
        std::iter::from_fn(|| one(self).ok()).collect()
    }

    pub(super) fn facet(&mut self) -> Taken<(NameId, LiteralId)> {
        self.take("FacetRestriction", |value, _| match *value {
            Value::Facet(facet, bound) => Some((facet, bound)),
            _ => None,
        })
    }

    pub(super) fn atom(&mut self) -> Taken<RuleAtom> {
        self.take("an atom", |value, _| match value {
            Value::Atom(atom) => Some(atom.clone()),
            _ => None,
        })
    }
}

impl Operands for Children<'_> {
    type Error = String;

    fn entity(&mut self, kind: EntityKind) -> Taken<NameId> {
        self.take(kind.keyword(), |value, _| match *value {
            Value::Entity(found, name) if found == kind => Some(name),
            _ => None,
        })
    }

    fn declared(&mut self) -> Taken<(EntityKind, NameId)> {
        self.take("an entity", |value, _| match *value {
            Value::Entity(kind, name) => Some((kind, name)),
            _ => None,
        })
    }

    fn named_class(&mut self) -> Taken<ConceptId> {
        self.entity(EntityKind::Class).map(|name| self.dag.class(name))
    }

    fn concept(&mut self) -> Taken<ConceptId> {
        self.take("a class expression", |value, dag| match *value {
            Value::Entity(EntityKind::Class, name) => Some(dag.class(name)),
            Value::Concept(concept) => Some(concept),
            _ => None,
        })
    }

    fn range(&mut self) -> Taken<DataRangeId> {
        self.take("a data range", |value, dag| match *value {
            Value::Entity(EntityKind::Datatype, name) => {
                Some(dag.data_range(DataRange::Datatype(name)))
            }
            Value::Range(range) => Some(range),
            _ => None,
        })
    }

    fn role(&mut self) -> Taken<Role> {
        self.take("an object property", |value, _| match *value {
            Value::Entity(EntityKind::Role, name) => Some(Role::named(name)),
            Value::Role(role) => Some(role),
            _ => None,
        })
    }

    fn individual(&mut self) -> Taken<Individual> {
        self.take("an individual", |value, _| match *value {
            Value::Entity(EntityKind::Individual, name) => Some(Individual::Named(name)),
            Value::Anonymous(name) => Some(Individual::Anonymous(name)),
            _ => None,
        })
    }

    fn literal(&mut self) -> Taken<LiteralId> {
        self.take("a literal", |value, _| match *value {
            Value::Literal(literal) => Some(literal),
            _ => None,
        })
    }

    fn iri(&mut self) -> Taken<NameId> {
        self.take("an IRI", |value, _| match *value {
            Value::Iri(name) => Some(name),
            _ => None,
        })
    }

    fn annotation_subject(&mut self) -> Taken<AnnotationValue> {
        self.take("an IRI or an anonymous individual", |value, _| match *value {
            Value::Iri(name) => Some(AnnotationValue::Iri(name)),
            Value::Anonymous(name) => Some(AnnotationValue::Anonymous(name)),
            _ => None,
        })
    }

    fn annotation_value(&mut self) -> Taken<AnnotationValue> {
        self.annotation_subject().or_else(|_| self.literal().map(AnnotationValue::Literal))
    }

    fn term(&mut self) -> Taken<RuleTerm> {
        self.take("a variable, an individual or a literal", |value, _| match *value {
            Value::Variable(name) => Some(RuleTerm::Variable(name)),
            Value::Entity(EntityKind::Individual, name) => {
                Some(RuleTerm::Individual(Individual::Named(name)))
            }
            Value::Anonymous(name) => Some(RuleTerm::Individual(Individual::Anonymous(name))),
            Value::Literal(literal) => Some(RuleTerm::Literal(literal)),
            _ => None,
        })
    }

    fn chain(&mut self) -> Taken<Option<Box<[Role]>>> {
        let chain = self.take("a chain", |value, _| match value {
            Value::Chain(chain) => Some(chain.clone()),
            _ => None,
        });
        Ok(chain.ok())
    }

    fn rule(&mut self) -> Taken<Rule> {
        let body = self.take("Body", |value, _| match value {
            Value::Body(atoms) => Some(atoms.clone()),
            _ => None,
        })?;
        let head = self.take("Head", |value, _| match value {
            Value::Head(atoms) => Some(atoms.clone()),
            _ => None,
        })?;
        Ok(Rule::new(body, head))
    }

    fn list<T>(&mut self, one: impl Fn(&mut Self) -> Taken<T>) -> Taken<Box<[T]>> {
        let mut all = Vec::with_capacity(self.rest.len());
        while all.is_empty() || !self.rest.is_empty() {
            all.push(one(self)?);
        }
        Ok(all.into())
    }

    fn key<T>(&mut self, one: impl Fn(&mut Self) -> Taken<T>) -> Taken<Box<[T]>> {
        Ok(self.any(one).into())
    }
}
