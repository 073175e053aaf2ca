//! Reads single terms, properties of nodes, and lists.

use ketupa_dag::vocabulary::RDF;
use ketupa_dag::{AnnotationValue, EntityKind, Individual, LiteralId, NameId, Role};

use super::{Mapped, Mapper, Term, Word};
use crate::source::{self, excerpt};

impl Mapper<'_> {
    /// A term as messages quote it.
    pub(super) fn show(&self, term: Term) -> String {
        match term {
            Term::Iri(name) => format!("<{}>", excerpt(&self.ontology.dag()[name])),
            Term::Literal(literal) => {
                format!("\"{}\"", excerpt(self.graph.lexical(self.text, literal)))
            }
            Term::Blank(blank) => match self.graph.label(self.text, blank) {
                "" => "[]".to_owned(),
                label => format!("_:{}", excerpt(label)),
            },
        }
    }

    pub(super) fn expected<T>(&self, what: &str, found: Term) -> Mapped<T> {
        let found = if let Term::Blank(_) = found {
            "a blank node that is not one".to_owned()
        } else {
            self.show(found)
        };
        self.fault(format!("expected {what}, found {found}"))
    }

    /// The value of a property that a node may have once. A graph is a set, so repeats are fine.
    pub(super) fn optional(&mut self, node: Term, verb: Word) -> Mapped<Option<Term>> {
        let (graph, mut found) = (self.graph, None);
        for (position, triple) in graph.about(node).filter(|(_, triple)| graph.verb(triple) == verb)
        {
            self.used[position] = true;
            let is_same = match (found.replace(triple.object), triple.object) {
                (Some(Term::Literal(one)), Term::Literal(other)) => {
                    graph.literal(self.text, one) == graph.literal(self.text, other)
                }
                (earlier, object) => earlier.is_none_or(|earlier| earlier == object),
            };
            if !is_same {
                return Err((
                    triple.offset,
                    format!("expected one '{}' on this node, found a second", verb.local()),
                ));
            }
        }
        Ok(found)
    }

    pub(super) fn required(&mut self, node: Term, verb: Word) -> Mapped<Term> {
        self.optional(node, verb)?.ok_or_else(|| {
            let offset = self.graph.about(node).next().map_or(self.at, |(_, triple)| triple.offset);
            (offset, format!("expected '{}' on the node {}", verb.local(), self.show(node)))
        })
    }

    /// What `read` makes of the value of a property that a node must have.
    pub(super) fn part<T>(
        &mut self,
        node: Term,
        verb: Word,
        read: fn(&mut Self, Term) -> Mapped<T>,
    ) -> Mapped<T> {
        let value = self.required(node, verb)?;
        read(self, value)
    }

    /// What `read` makes of each member of a list.
    pub(super) fn list<T>(
        &mut self,
        mut cell: Term,
        read: fn(&mut Self, Term) -> Mapped<T>,
    ) -> Mapped<Box<[T]>> {
        let mut members = Vec::new();
        // Brent's method: a cycle comes back to a mark that moves on at each power of two.
        let mut mark = cell;
        while self.graph.word(cell) != Word::Nil {
            if let Term::Literal(_) = cell {
                return self.expected("a list", cell);
            }
            if self.is_misspelled_nil(cell) {
                self.warnings.push((
                    self.at,
                    format!("a list ends in {}, which is read as rdf:nil", self.show(cell)),
                ));
                break;
            }
            members.push(self.part(cell, Word::First, read)?);
            cell = self.required(cell, Word::Rest)?;
            if cell == mark {
                return self.fault("this list runs in a circle");
            }
            if members.len().is_power_of_two() {
                mark = cell;
            }
        }
        Ok(members.into())
    }

    /// Whether a would-be cell is a name in RDF's own namespace that nothing is said of.
    fn is_misspelled_nil(&self, cell: Term) -> bool {
        cell.iri().is_some_and(|name| self.ontology.dag()[name].starts_with(RDF))
            && self.graph.about(cell).next().is_none()
    }

    pub(super) fn term(&mut self, term: Term) -> Mapped<Term> {
        Ok(term)
    }

    pub(super) fn name(&mut self, term: Term) -> Mapped<NameId> {
        if let Term::Iri(name) = term { Ok(name) } else { self.expected("an IRI", term) }
    }

    pub(super) fn literal(&mut self, term: Term) -> Mapped<LiteralId> {
        match self.value(term) {
            AnnotationValue::Literal(literal) => Ok(literal),
            _ => self.expected("a literal", term),
        }
    }

    pub(super) fn individual(&mut self, term: Term) -> Mapped<Individual> {
        match self.value(term) {
            AnnotationValue::Iri(name) => Ok(Individual::Named(name)),
            AnnotationValue::Anonymous(name) => Ok(Individual::Anonymous(name)),
            AnnotationValue::Literal(_) => self.expected("an individual", term),
        }
    }

    pub(super) fn value(&mut self, term: Term) -> AnnotationValue {
        let dag = self.ontology.dag_mut();
        match term {
            Term::Iri(name) => AnnotationValue::Iri(name),
            Term::Literal(literal) => {
                AnnotationValue::Literal(dag.literal(self.graph.literal(self.text, literal)))
            }
            Term::Blank(blank) => {
                AnnotationValue::Anonymous(match self.graph.label(self.text, blank) {
                    // No label can start with a dot, so this one is like no other.
                    "" => source::anonymous(dag, self.file, &format!(".{blank}")),
                    label => source::anonymous(dag, self.file, label),
                })
            }
        }
    }

    /// The property that a blank node is the inverse of.
    pub(super) fn inverted(&self, node: Term) -> Option<NameId> {
        self.graph.about(node).find_map(|(_, triple)| {
            match (self.graph.verb(triple), triple.object) {
                (Word::InverseOf, Term::Iri(name)) => Some(name),
                _ => None,
            }
        })
    }

    pub(super) fn role(&mut self, term: Term) -> Mapped<Role> {
        if let Term::Iri(name) = term {
            return Ok(Role::named(name));
        }
        self.inverted(term).map_or_else(
            || self.expected("an object property", term),
            |name| Ok(Role::named(name).inverse()),
        )
    }

    /// The first kind of property that all of these can be.
    pub(super) fn common_kind(&self, properties: &[Term]) -> Option<EntityKind> {
        let kinds = [EntityKind::Role, EntityKind::DataProperty, EntityKind::AnnotationProperty];
        kinds
            .into_iter()
            .find(|&kind| properties.iter().all(|&property| self.kinds.allows(property, kind)))
    }

    /// Whether a property is used as a data property. The filler decides only if the property's
    /// own kind does not.
    pub(super) fn is_data_property(&self, property: Term, filler: Option<Term>) -> bool {
        let [role, data] = [EntityKind::Role, EntityKind::DataProperty]
            .map(|kind| self.kinds.allows(property, kind));
        if role == data {
            filler.is_some_and(|filler| self.kinds.is_data_range(self.graph, filler))
        } else {
            data
        }
    }
}
