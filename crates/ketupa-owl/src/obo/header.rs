//! The tags before the first stanza.

use ketupa_dag::vocabulary::OBO;
use ketupa_dag::{AnnotationValue, Axiom, EntityKind};
use ketupa_syntax::iri;

use super::Reader;
use super::annotations::synonym_tag;
use super::clause::{Clause, Parsed};

impl<'a> Reader<'a> {
    pub(super) fn header(&mut self, clauses: &[Clause<'a>], base: &str) -> Parsed<()> {
        self.naming(clauses)?;
        for mut clause in clauses.iter().copied() {
            self.line = clause.line;
            match clause.tag {
                "import" => {
                    let target = clause.text().0;
                    let is_id = !target.contains([':', '.', '/']);
                    let target = if is_id {
                        format!("{OBO}{target}.owl")
                    } else {
                        iri::resolve(base, &target)
                    };
                    let import = (self.ontology.dag_mut().name(&target), self.place());
                    self.ontology.file_mut(self.file).imports.push(import);
                }
                "owl-axioms" => self.owl_axioms(clause, base)?,
                "ontology" | "idspace" => {}
                // The version IRI holds it, if there is one.
                "data-version" if self.ontology.file(self.file).version.is_some() => {}
                _ if !self.keeps_all => {}
                "subsetdef" => self.subproperty(clause, "subsetdef", "comment")?,
                "synonymtypedef" => self.subproperty(clause, "synonymtypedef", "name")?,
                _ => {
                    let (note, nested) = self.annotation(clause)?;
                    let nested = nested.into_iter().map(|each| each.at_depth(each.depth() + 1));
                    self.ontology
                        .file_mut(self.file)
                        .annotations
                        .extend([note].into_iter().chain(nested));
                }
            }
        }
        Ok(())
    }

    /// The tags that decide IRIs, wherever in the header they stand.
    fn naming(&mut self, clauses: &[Clause<'a>]) -> Parsed<()> {
        let value = |tag| {
            clauses.iter().copied().find(|clause| clause.tag == tag).map(|mut it| it.text().0)
        };
        self.default_namespace = value("default-namespace");
        if let Some(id) = value("ontology") {
            let is_iri = id.contains(':');
            let stem = if is_iri { id.to_string() } else { format!("{OBO}{id}") };
            self.ids.unprefixed = format!("{stem}#");
            let dag = self.ontology.dag_mut();
            let iri = dag.name(&format!("{stem}{}", if is_iri { "" } else { ".owl" }));
            let version = value("data-version").filter(|_| !is_iri).map(|version| {
                dag.name(&format!("{stem}/{}/{id}.owl", version.replace(' ', "%20")))
            });
            let header = self.ontology.file_mut(self.file);
            (header.iri, header.version) = (Some(iri), version);
        }
        for mut clause in clauses.iter().copied().filter(|clause| clause.tag == "idspace") {
            let (prefix, space) = (clause.id()?, clause.id()?);
            self.ontology
                .file_mut(self.file)
                .prefixes
                .push((prefix.to_string(), space.to_string()));
            self.ids.spaces.insert(prefix, space);
        }
        Ok(())
    }

    /// Reads the functional-syntax document that holds what OBO's tags cannot say.
    fn owl_axioms(&mut self, clause: Clause<'a>, base: &str) -> Parsed<()> {
        // Its axioms all stand on this one line, whatever lines its own reader counts. They pass
        // through an ontology that borrows our names, and get their place on the way out.
        let mut inner = ketupa_dag::Ontology::new(self.ontology.keep());
        std::mem::swap(inner.dag_mut(), self.ontology.dag_mut());
        for header in self.ontology.files() {
            inner.add_file(&header.name);
        }
        let read =
            ketupa_syntax::functional::read(&clause.verbatim(), Some(base), &mut inner, self.file);
        std::mem::swap(inner.dag_mut(), self.ontology.dag_mut());
        read.map_err(|error| clause.fault(format!("in owl-axioms, at {error}")))?;
        for (id, axiom) in inner.axioms() {
            for notes in inner.annotations(id) {
                self.ontology.add_annotated(axiom.clone(), self.place(), notes.clone());
            }
        }
        let (place, inner) = (self.place(), inner.file(self.file));
        let header = self.ontology.file_mut(self.file);
        header.annotations.extend(&inner.annotations);
        header.imports.extend(inner.imports.iter().map(|import| (import.0, place)));
        Ok(())
    }

    /// A subset or a synonym type, which is an annotation property below `parent`.
    fn subproperty(
        &mut self,
        mut clause: Clause<'a>,
        parent: &'a str,
        described_by: &'a str,
    ) -> Parsed<()> {
        let name = self.name(&clause.id()?);
        let (description, scope) = (clause.quoted()?, clause.word());
        let (parent, subject) = (self.tag_property(parent), AnnotationValue::Iri(name));
        self.add(Axiom::Declaration(EntityKind::AnnotationProperty, name));
        self.add_qualified(Axiom::SubAnnotationPropertyOf(name, parent), &clause.text().1);
        if let Some(description) = description {
            self.assert_text(name, described_by, &description);
        }
        if let Some(scope) = scope.as_deref().and_then(synonym_tag) {
            let (property, scope) = (self.tag_property("scope"), self.tag_property(scope));
            self.add(Axiom::AnnotationAssertion(property, subject, AnnotationValue::Iri(scope)));
        }
        Ok(())
    }
}
