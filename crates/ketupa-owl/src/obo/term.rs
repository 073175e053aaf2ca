//! The logical tags of `[Term]` and `[Instance]` stanzas.

use std::borrow::Cow;

use hashbrown::HashMap;
use ketupa_dag::{Annotation, Axiom, Bound, Concept, ConceptId, Individual, NameId};

use super::Reader;
use super::clause::{Clause, Parsed};
use crate::source;

/// The `intersection_of` or `union_of` lines of one class, which may be spread over stanzas.
struct Definition {
    class: ConceptId,
    is_union: bool,
    line: u32,
    operands: Vec<ConceptId>,
    notes: Vec<Annotation>,
}

#[derive(Default)]
pub(super) struct Definitions {
    all: Vec<Definition>,
    positions: HashMap<(ConceptId, bool), usize>,
}

fn qualifier<'q>(qualifiers: &'q [(&str, Cow<'_, str>)], key: &str) -> Option<&'q str> {
    qualifiers.iter().find(|each| each.0 == key).map(|each| &*each.1)
}

impl<'a> Reader<'a> {
    /// Translates a clause, and says so, if it is a logical one.
    pub(super) fn term_clause(&mut self, name: NameId, mut clause: Clause<'a>) -> Parsed<bool> {
        let tag = clause.tag;
        if !matches!(
            tag,
            "is_a"
                | "relationship"
                | "intersection_of"
                | "union_of"
                | "equivalent_to"
                | "disjoint_from"
        ) {
            return Ok(false);
        }
        let (start, first) = (clause, clause.id()?);
        let has_relation = tag == "relationship" || (tag != "is_a" && clause.has_more());
        if tag == "relationship" && self.ids.relation(&first).is_some_and(|it| it.is_metadata) {
            return Ok(false);
        }
        let filler = has_relation.then(|| clause.id()).transpose()?;
        let qualifiers = clause.finish()?;
        let other = match filler {
            Some(filler) => self
                .restriction(&first, &filler, &qualifiers)
                .map_err(|cause| start.fault(cause))?,
            None => self.class(&first),
        };
        let mut class = self.ontology.dag_mut().class(name);
        match (qualifier(&qualifiers, "gci_relation"), qualifier(&qualifiers, "gci_filler")) {
            (None, None) => {}
            (Some(relation), Some(filler)) => {
                let context = Concept::Some(self.role(relation), self.class(filler));
                let dag = self.ontology.dag_mut();
                let context = dag.concept(context);
                class = dag.concept(Concept::And([class, context].into()));
            }
            _ => return Err(start.fault("expected both gci_relation and gci_filler, found one")),
        }
        let axiom = match tag {
            "is_a" | "relationship" => Axiom::SubClassOf(class, other),
            "equivalent_to" => Axiom::EquivalentClasses([class, other].into()),
            "disjoint_from" => Axiom::DisjointClasses([class, other].into()),
            _ => {
                let (is_union, line, notes) =
                    (tag == "union_of", self.line, self.qualifier_notes(&qualifiers));
                let Definitions { all, positions } = &mut self.definitions;
                let at = *positions.entry((class, is_union)).or_insert_with(|| {
                    all.push(Definition {
                        class,
                        is_union,
                        line,
                        operands: Vec::new(),
                        notes: Vec::new(),
                    });
                    all.len() - 1
                });
                all[at].operands.push(other);
                all[at].notes.extend(notes);
                return Ok(true);
            }
        };
        self.add_qualified(axiom, &qualifiers);
        Ok(true)
    }

    fn restriction(
        &mut self,
        relation: &str,
        filler: &str,
        qualifiers: &[(&str, Cow<'_, str>)],
    ) -> Result<ConceptId, String> {
        let number = |key| qualifier(qualifiers, key).map(source::cardinality).transpose();
        let flag = |key| qualifier(qualifiers, key) == Some("true");
        let (exact, min, max) =
            (number("cardinality")?, number("minCardinality")?, number("maxCardinality")?);
        let is_class_level = self.ids.relation(relation).is_some_and(|it| it.is_class_level);
        let (role, filler) = (self.role(relation), self.name(filler));
        let dag = self.ontology.dag_mut();
        if is_class_level
            && exact.or(min).or(max).is_none()
            && !flag("all_only")
            && !flag("all_some")
        {
            return Ok(dag.concept(Concept::HasValue(role, Individual::Named(filler))));
        }
        let filler = dag.class(filler);
        let count = |bound, number| Concept::Cardinality(bound, number, role, filler);
        let mut both =
            |first, second| Concept::And([dag.concept(first), dag.concept(second)].into());
        let concept = match (exact, min, max) {
            (Some(number @ 1..), ..) => count(Bound::Exact, number),
            (Some(0), ..) | (_, _, Some(0)) => {
                Concept::All(role, dag.concept(Concept::Not(filler)))
            }
            (_, Some(min), Some(max)) => both(count(Bound::Min, min), count(Bound::Max, max)),
            (_, Some(min), None) => count(Bound::Min, min),
            (_, None, Some(max)) => count(Bound::Max, max),
            _ if flag("all_only") && flag("all_some") => {
                both(Concept::Some(role, filler), Concept::All(role, filler))
            }
            _ if flag("all_only") => Concept::All(role, filler),
            _ => Concept::Some(role, filler),
        };
        Ok(dag.concept(concept))
    }

    pub(super) fn add_definitions(&mut self) {
        for Definition { class, is_union, line, mut operands, mut notes } in
            std::mem::take(&mut self.definitions).all
        {
            let mut seen = hashbrown::HashSet::new();
            operands.retain(|&operand| seen.insert(operand));
            if operands.len() == 1 {
                let tag = if is_union { "union_of" } else { "intersection_of" };
                self.warnings.push((
                    line,
                    format!(
                        "a lone {tag} makes the term equivalent to its value; is a line missing?"
                    ),
                ));
            }
            notes.sort_unstable();
            notes.dedup();
            let combine = if is_union { Concept::Or } else { Concept::And };
            let definition = self.ontology.dag_mut().concept(combine(operands.into()));
            self.line = line;
            self.ontology.add_annotated(
                Axiom::EquivalentClasses([class, definition].into()),
                self.place(),
                notes,
            );
        }
    }

    /// Translates a clause, and says so, if it is a logical one.
    pub(super) fn instance_clause(&mut self, name: NameId, mut clause: Clause<'a>) -> Parsed<bool> {
        let individual = Individual::Named(name);
        let axiom = match clause.tag {
            "instance_of" => Axiom::ClassAssertion(self.class(&clause.id()?), individual),
            "relationship" | "property_value" => {
                let relation = clause.id()?;
                let is_role = self
                    .ids
                    .relation(&relation)
                    .map_or(clause.tag == "relationship", |it| !it.is_metadata);
                if !is_role || clause.quoted()?.is_some() {
                    return Ok(false);
                }
                let value = clause.id()?;
                if clause.has_more() {
                    return Ok(false);
                }
                Axiom::RoleAssertion(
                    self.role(&relation),
                    individual,
                    Individual::Named(self.name(&value)),
                )
            }
            _ => return Ok(false),
        };
        self.add_qualified(axiom, &clause.finish()?);
        Ok(true)
    }
}
