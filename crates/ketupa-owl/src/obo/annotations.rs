//! The tags that become annotations.

use std::borrow::Cow;

use ketupa_dag::vocabulary::{self, XSD};
use ketupa_dag::{Annotation, AnnotationValue, Axiom, EntityKind, Keep, Literal, NameId};

use super::clause::{Clause, Parsed, Xref};
use super::{Reader, Subject};

const OBO_IN_OWL: &str = "http://www.geneontology.org/formats/oboInOwl#";

/// Qualifiers that shape an axiom instead of annotating it.
const LOGICAL_QUALIFIERS: [&str; 7] = [
    "gci_relation",
    "gci_filler",
    "cardinality",
    "minCardinality",
    "maxCardinality",
    "all_some",
    "all_only",
];

/// The property of a tag, as an identifier or a local name in oboInOwl, and the property's label.
fn property_of(tag: &str) -> (&str, Option<&str>) {
    let (property, label) = match tag {
        "name" => return ("rdfs:label", None),
        "comment" | "remark" => return ("rdfs:comment", None),
        "seeAlso" => return ("rdfs:seeAlso", None),
        "is_obsolete" => return ("owl:deprecated", None),
        "def" => ("IAO:0000115", "definition"),
        "expand_expression_to" => ("IAO:0000424", "expand expression to"),
        "expand_assertion_to" => ("IAO:0000425", "expand assertion to"),
        "is_anti_symmetric" => ("IAO:0000427", "antisymmetric property"),
        "replaced_by" => ("IAO:0100001", "term replaced by"),
        "xref" | "xref_analog" | "xref_unknown" => ("hasDbXref", "database_cross_reference"),
        "alt_id" => ("hasAlternativeId", "has_alternative_id"),
        "namespace" => ("hasOBONamespace", "has_obo_namespace"),
        "format-version" => ("hasOBOFormatVersion", "has_obo_format_version"),
        "subset" => ("inSubset", "in_subset"),
        "scope" => ("hasScope", "has_scope"),
        "has_synonym_type" => ("hasSynonymType", "has_synonym_type"),
        "exact_synonym" => ("hasExactSynonym", "has_exact_synonym"),
        "narrow_synonym" => ("hasNarrowSynonym", "has_narrow_synonym"),
        "broad_synonym" => ("hasBroadSynonym", "has_broad_synonym"),
        "related_synonym" => ("hasRelatedSynonym", "has_related_synonym"),
        "subsetdef" => ("SubsetProperty", "subset_property"),
        "synonymtypedef" => ("SynonymTypeProperty", "synonym_type_property"),
        "namespace-id-rule" => ("NamespaceIdRule", tag),
        "created_by" => (tag, "created by"),
        "creation_date" => (tag, "creation date"),
        "id" | "consider" | "shorthand" | "logical-definition-view-relation" => (tag, tag),
        _ if tag.starts_with("treat-xrefs-as-") => (tag, tag),
        _ => return (tag, None),
    };
    (property, Some(label))
}

pub(super) fn synonym_tag(scope: &str) -> Option<&'static str> {
    Some(match scope {
        "EXACT" => "exact_synonym",
        "NARROW" => "narrow_synonym",
        "BROAD" => "broad_synonym",
        "RELATED" => "related_synonym",
        _ => return None,
    })
}

fn is_boolean(tag: &str) -> bool {
    tag == "builtin"
        || tag.strip_prefix("is_").is_some_and(|rest| {
            matches!(
                rest,
                "obsolete"
                    | "anonymous"
                    | "anti_symmetric"
                    | "cyclic"
                    | "reflexive"
                    | "symmetric"
                    | "asymmetric"
                    | "transitive"
                    | "functional"
                    | "inverse_functional"
                    | "metadata_tag"
                    | "class_level"
            )
        })
}

impl<'a> Reader<'a> {
    /// The annotation property of a tag, which is declared at its first use.
    pub(super) fn tag_property(&mut self, tag: &'a str) -> NameId {
        if let Some(&name) = self.tag_properties.get(tag) {
            return name;
        }
        let (property, label) = property_of(tag);
        let name = if property.contains(':') {
            self.name(property)
        } else {
            self.ontology.dag_mut().name(&[OBO_IN_OWL, &property.replace(' ', "%20")].concat())
        };
        self.tag_properties.insert(tag, name);
        self.add(Axiom::Declaration(EntityKind::AnnotationProperty, name));
        if let Some(label) = label {
            self.assert_text(name, "name", label);
        }
        name
    }

    fn literal(&mut self, text: &str, datatype: NameId) -> AnnotationValue {
        AnnotationValue::Literal(self.ontology.dag_mut().literal(Literal::typed(text, datatype)))
    }

    fn boolean(&mut self, value: bool) -> AnnotationValue {
        let datatype = self.ontology.dag_mut().name(&format!("{XSD}boolean"));
        self.literal(&value.to_string(), datatype)
    }

    fn text_note(&mut self, tag: &'a str, text: &str) -> Annotation {
        Annotation::new(self.tag_property(tag), self.literal(text, vocabulary::STRING))
    }

    fn iri_note(&mut self, tag: &'a str, id: &str) -> Annotation {
        Annotation::new(self.tag_property(tag), AnnotationValue::Iri(self.name(id)))
    }

    fn assert(&mut self, subject: NameId, note: Annotation, notes: Vec<Annotation>) {
        let axiom = Axiom::AnnotationAssertion(
            note.property(),
            AnnotationValue::Iri(subject),
            note.value(),
        );
        self.ontology.add_annotated(axiom, self.place(), notes);
    }

    pub(super) fn assert_text(&mut self, subject: NameId, tag: &'a str, text: &str) {
        let note = self.text_note(tag, text);
        self.assert(subject, note, Vec::new());
    }

    pub(super) fn qualifier_notes(
        &mut self,
        qualifiers: &[(&'a str, Cow<'a, str>)],
    ) -> Vec<Annotation> {
        if !self.keeps_all {
            return Vec::new();
        }
        let plain = qualifiers.iter().filter(|each| !LOGICAL_QUALIFIERS.contains(&each.0));
        plain.map(|(key, value)| self.text_note(key, value)).collect()
    }

    /// What a stanza says without a line for it.
    pub(super) fn implied_annotations(
        &mut self,
        subject: Subject,
        id: &str,
        clauses: &[Clause<'a>],
    ) {
        self.assert_text(subject.name, "id", id);
        if self.ids.relation(id).is_some_and(|relation| relation.expansion.is_some()) {
            self.assert_text(subject.name, "shorthand", id);
        }
        if let Some(namespace) = self.default_namespace.clone()
            && clauses.iter().all(|clause| clause.tag != "namespace")
        {
            self.assert_text(subject.name, "namespace", &namespace);
        }
    }

    pub(super) fn annotation_clause(
        &mut self,
        subject: Subject,
        mut clause: Clause<'a>,
    ) -> Parsed<()> {
        match clause.tag {
            "alt_id" => self.alternative(subject, clause)?,
            "name" if self.ontology.keep() == Keep::Labels => {
                let label = self.literal(&clause.text().0, vocabulary::STRING);
                self.assert(subject.name, Annotation::new(vocabulary::LABEL, label), Vec::new());
            }
            _ => {}
        }
        if !self.keeps_all || clause.tag == "id" {
            return Ok(());
        }
        if clause.tag == "is_a" && subject.kind == EntityKind::AnnotationProperty {
            let axiom = Axiom::SubAnnotationPropertyOf(subject.name, self.name(&clause.id()?));
            self.add_qualified(axiom, &clause.finish()?);
        } else {
            let (note, notes) = self.annotation(clause)?;
            self.assert(subject.name, note, notes);
        }
        Ok(())
    }

    /// An identifier that was merged into the subject lives on as a deprecated entity.
    fn alternative(&mut self, subject: Subject, mut clause: Clause<'a>) -> Parsed<()> {
        let old = self.name(&clause.id()?);
        self.add(Axiom::Declaration(subject.kind, old));
        if self.keeps_all {
            let deprecated = Annotation::new(self.tag_property("is_obsolete"), self.boolean(true));
            let successor = Annotation::new(
                self.tag_property("replaced_by"),
                AnnotationValue::Iri(subject.name),
            );
            let terms_merged = self.iri_note("IAO:0000231", "IAO:0000227");
            for note in [deprecated, successor, terms_merged] {
                self.assert(old, note, Vec::new());
            }
        }
        Ok(())
    }

    /// The annotation that a clause stands for, and the annotations on that.
    pub(super) fn annotation(
        &mut self,
        mut clause: Clause<'a>,
    ) -> Parsed<(Annotation, Vec<Annotation>)> {
        let (mut tag, start) = (clause.tag, clause);
        let mut notes = Vec::new();
        let note = match tag {
            "xref" | "xref_analog" | "xref_unknown" => {
                let xref = clause.xref();
                return Ok((self.text_note(tag, &xref.id), self.xref_notes(&xref)));
            }
            "subset" | "replaced_by" | "consider" => self.iri_note(tag, &clause.id()?),
            "property_value" => self.property_value(&mut clause)?,
            "relationship"
                if self.ids.relation(&{ start }.id()?).is_some_and(|it| it.is_metadata) =>
            {
                self.property_value(&mut clause)?
            }
            _ if is_boolean(tag) => {
                Annotation::new(self.tag_property(tag), self.boolean(clause.boolean()?))
            }
            _ if matches!(tag, "def" | "expand_expression_to" | "expand_assertion_to")
                || tag.ends_with("synonym") =>
            {
                let Some(text) = clause.quoted()? else { return Ok(self.free_text(start)) };
                if tag == "synonym" {
                    tag = "related_synonym";
                }
                while let Some(word) = clause.word() {
                    match synonym_tag(&word) {
                        Some(scope) => tag = scope,
                        None => notes.push(self.iri_note("has_synonym_type", &word)),
                    }
                }
                for xref in clause.xrefs()? {
                    notes.push(self.text_note("xref", &xref.id));
                    notes.extend(self.xref_notes(&xref).into_iter().map(|note| note.at_depth(1)));
                }
                self.text_note(tag, &text)
            }
            _ => return Ok(self.free_text(start)),
        };
        // A line that strays from the grammar is kept whole, as text.
        let Ok(qualifiers) = clause.finish() else { return Ok(self.free_text(start)) };
        notes.extend(self.qualifier_notes(&qualifiers));
        Ok((note, notes))
    }

    fn free_text(&mut self, mut clause: Clause<'a>) -> (Annotation, Vec<Annotation>) {
        let (text, qualifiers) = clause.text();
        (self.text_note(clause.tag, &text), self.qualifier_notes(&qualifiers))
    }

    fn xref_notes(&mut self, xref: &Xref<'a>) -> Vec<Annotation> {
        let mut notes = self.qualifier_notes(&xref.qualifiers);
        notes.extend(xref.description.as_ref().map(|text| self.text_note("name", text)));
        notes
    }

    fn property_value(&mut self, clause: &mut Clause<'a>) -> Parsed<Annotation> {
        let property = self.name(&clause.id()?);
        self.add(Axiom::Declaration(EntityKind::AnnotationProperty, property));
        let quoted = clause.quoted()?;
        let is_quoted = quoted.is_some();
        let text = quoted.map_or_else(|| clause.id(), Ok)?;
        let value = match clause.word() {
            Some(datatype) => {
                let datatype = self.name(&datatype);
                self.literal(&text, datatype)
            }
            None if is_quoted => self.literal(&text, vocabulary::STRING),
            None => AnnotationValue::Iri(self.name(&text)),
        };
        Ok(Annotation::new(property, value))
    }
}
