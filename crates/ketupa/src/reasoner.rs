//! An ontology, and the part of it that is reasoned with.

use std::ops::Range;
use std::sync::OnceLock;

use hashbrown::HashSet;
use ketupa_coi::locality::Locality;
use ketupa_dag::{Axiom, AxiomId, Concept, ConceptId, Keep, NameId, Ontology};
use ketupa_normalize::el::{self, Normalizer, Rules};
use ketupa_syntax::{Resolver, SyntaxError, functional};
use tracing::info_span;

use crate::values::KnownValues;

/// Which axioms are reasoned with.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Profile {
    /// All of them.
    #[default]
    Dl,
    /// Those in OWL 2 EL. An axiom that goes beyond it is left out whole.
    El,
}

/// Answers questions about one ontology.
///
/// Making a [`Query`](crate::Query) needs `&mut self`, as it interns expressions. Answering needs
/// only `&self`, so threads can share a reasoner.
#[derive(Debug)]
pub struct Reasoner {
    pub(crate) ontology: Ontology,
    pub(crate) axioms: Vec<AxiomId>,
    pub(crate) classes: Vec<ConceptId>,
    /// The datatype definitions among the axioms.
    pub(crate) definitions: Vec<AxiomId>,
    pub(crate) trusted: HashSet<AxiomId>,
    pub(crate) locality: OnceLock<Locality>,
    left_out: Vec<AxiomId>,
    resolver: Resolver,
    /// The numbers of fresh names, and of axioms that queries add for their own use.
    pub(crate) serials: Range<usize>,
}

impl Reasoner {
    /// A reasoner for the axioms of an ontology that are in a profile.
    pub fn new(ontology: Ontology, profile: Profile) -> Self {
        let dag = ontology.dag();
        let mut grammar = (profile == Profile::El).then(|| el::Profile::new(dag));
        let (axioms, left_out): (Vec<_>, _) =
            ontology.logical_axioms().map(|entry| entry.0).partition(|&axiom| {
                grammar.as_mut().is_none_or(|grammar| grammar.allows(&ontology[axiom]))
            });
        let named = dag.concepts().filter(|entry| matches!(entry.1, Concept::Class(_)));
        let defines = |&axiom: &AxiomId| matches!(ontology[axiom], Axiom::DatatypeDefinition(..));
        Self {
            definitions: axioms.iter().copied().filter(defines).collect(),
            axioms,
            classes: named.map(|entry| entry.0).collect(),
            trusted: HashSet::new(),
            locality: OnceLock::new(),
            left_out,
            resolver: Resolver::new(),
            serials: ontology.axiom_count()..u32::MAX as usize,
            ontology,
        }
    }

    /// The whole ontology.
    pub fn ontology(&self) -> &Ontology {
        &self.ontology
    }

    /// The logical axioms that are reasoned with.
    pub fn axioms(&self) -> impl Iterator<Item = (AxiomId, &Axiom)> + Clone {
        self.axioms.iter().map(|&axiom| (axiom, &self.ontology[axiom]))
    }

    /// The logical axioms that are not.
    pub fn left_out(&self) -> &[AxiomId] {
        &self.left_out
    }

    /// The named classes, without ⊤ and ⊥.
    pub fn classes(&self) -> &[ConceptId] {
        &self.classes
    }

    /// Stops reasoning with some axioms, such as the [unsupported](Self::unsupported) ones.
    pub fn leave_out(&mut self, axioms: impl IntoIterator<Item = AxiomId>) {
        let leaving: HashSet<AxiomId> = axioms.into_iter().collect();
        self.left_out.extend(self.axioms.extract_if(.., |axiom| leaving.contains(axiom)));
        self.definitions.retain(|axiom| !leaving.contains(axiom));
        self.locality.take();
    }

    /// A copy that leaves out some more axioms.
    pub(crate) fn without(&self, axioms: impl IntoIterator<Item = AxiomId>) -> Self {
        let mut copy = Self::new(self.ontology.clone(), Profile::Dl);
        copy.leave_out(self.left_out.iter().copied().chain(axioms));
        copy
    }

    /// Marks an axiom that explanations use freely and never blame.
    pub fn trust(&mut self, axiom: AxiomId) {
        self.trusted.insert(axiom);
    }

    /// Reads an axiom in Manchester or functional syntax. It is not added to the ontology.
    pub fn parse_axiom(&mut self, text: &str) -> Result<Axiom, SyntaxError> {
        self.resolver.axiom(&mut self.ontology, text)
    }

    /// Reads a class expression in Manchester or functional syntax.
    pub fn parse_class(&mut self, text: &str) -> Result<ConceptId, SyntaxError> {
        self.resolver.class(&mut self.ontology, text)
    }

    /// Finds a name, given as an IRI, a CURIE, a local name or a quoted label.
    pub fn parse_name(&self, text: &str) -> Result<NameId, SyntaxError> {
        self.resolver.name(&self.ontology, text)
    }

    /// The logical axioms of another ontology, in order, over this one's expressions. They are not
    /// added, and their anonymous individuals stay apart from this ontology's.
    pub fn translate(&mut self, other: &Ontology) -> Result<Vec<Axiom>, SyntaxError> {
        let lines: Vec<String> = other
            .logical_axioms()
            .map(|(_, axiom)| functional::axiom(other.dag(), axiom))
            .collect();
        let mut scratch = Ontology::new(Keep::Logic);
        let mut file = scratch.add_file("");
        while file.index() < self.ontology.files().len() {
            file = scratch.add_file("");
        }
        std::mem::swap(scratch.dag_mut(), self.ontology.dag_mut());
        let read =
            functional::read(&format!("Ontology({})", lines.join("\n")), None, &mut scratch, file);
        std::mem::swap(scratch.dag_mut(), self.ontology.dag_mut());
        read.map(|()| scratch.axioms().map(|(_, axiom)| axiom.clone()).collect())
    }

    /// The EL normal form of some axioms, with whatever `prepare` adds to it.
    pub(crate) fn normalize<'a, T>(
        &self,
        axioms: impl Iterator<Item = (AxiomId, &'a Axiom)> + Clone,
        prepare: impl FnOnce(&mut Normalizer<'_>) -> T,
    ) -> (Rules, T) {
        let _span = info_span!("normalize").entered();
        let dag = self.ontology.dag();
        let values = KnownValues::new(dag);
        let mut normalizer = Normalizer::new(dag, axioms, &values);
        let prepared = prepare(&mut normalizer);
        (normalizer.finish(), prepared)
    }
}
