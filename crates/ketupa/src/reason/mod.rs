//! Writes what follows from an ontology back into it, as `robot reason` does.
//!
//! ```
//! use ketupa::reason::Options;
//! use ketupa::{Budget, Keep, Loader, Profile, Reasoner};
//!
//! let text = "Prefix(:=<http://x/>) Ontology(
//!     EquivalentClasses(:Parent ObjectSomeValuesFrom(:child owl:Thing))
//!     SubClassOf(:Mother ObjectSomeValuesFrom(:child :Person)))";
//! let ontology = Loader::new().keep(Keep::Everything).load_text("a.ofn", text)?.into_ontology();
//! let mut reasoner = Reasoner::new(ontology, Profile::Dl);
//! let inferred = reasoner.parse_axiom("Mother SubClassOf Parent")?;
//! let inferences = reasoner.infer(&Options::default(), &Budget::unlimited())?;
//! let reasoned = reasoner.into_reasoned(inferences.expect("no class is unsatisfiable"));
//! assert!(reasoned.find(&inferred).is_some());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod assemble;
mod classes;
mod defect;
mod filter;
mod individuals;
mod options;
mod properties;
mod redundant;

use hashbrown::HashSet;
use ketupa_dag::{Axiom, AxiomId, Budget, ConceptId, EntityKind, NameId, Ontology};
use tracing::{info, info_span};

use crate::subsumers::Named;
use crate::{GroupId, Reasoner, Taxonomy, Undecided};
pub use defect::Defect;
pub use options::{Content, Equivalences, Generator, Options, Tautologies};

/// The changes that [`Reasoner::into_reasoned`] makes to an ontology.
#[derive(Clone, Debug)]
pub struct Inferences {
    added: Vec<Axiom>,
    /// The subclass axioms that go, where they are stated without annotations.
    redundant: HashSet<Axiom>,
    content: Content,
    annotate: bool,
}

impl Reasoner {
    /// Finds the axioms to add and to remove, or the defect that rules a release out.
    pub fn infer(
        &mut self,
        options: &Options,
        budget: &Budget,
    ) -> Result<Result<Inferences, Defect>, Undecided> {
        let taxonomy = self.classify(budget)?;
        let signature = self.ontology.dag().signature(self.ontology.axioms().map(|entry| entry.1));
        let mut inference = Inference { reasoner: self, taxonomy, signature, options, budget };
        if let Some(defect) = inference.defect()? {
            return Ok(Err(defect));
        }
        let _span = info_span!("infer").entered();
        let mut added = Vec::new();
        for generator in Generator::ALL.iter().filter(|it| options.generators.contains(it)) {
            added.extend(inference.generate(*generator)?);
        }
        inference.filter(&mut added);
        let redundant = inference.redundant(&added)?;
        info!(inferred = added.len() as u64, redundant = redundant.len() as u64);
        let (content, annotate) = (options.content, options.annotate_inferred);
        Ok(Ok(Inferences { added, redundant, content, annotate }))
    }

    /// The root document with the inferences that [`infer`](Self::infer) gave. It names its imports
    /// and holds none of their axioms.
    pub fn into_reasoned(self, inferences: Inferences) -> Ontology {
        assemble::assemble(self.ontology, inferences)
    }
}

/// One run of [`Reasoner::infer`].
struct Inference<'a> {
    reasoner: &'a mut Reasoner,
    taxonomy: Taxonomy,
    /// The entities of the root and its imports.
    signature: Vec<(EntityKind, NameId)>,
    options: &'a Options,
    budget: &'a Budget,
}

impl Inference<'_> {
    fn generate(&mut self, generator: Generator) -> Result<Vec<Axiom>, Undecided> {
        match generator {
            Generator::SubClass => self.subclasses(),
            Generator::EquivalentClass => Ok(self.equivalent_classes()),
            Generator::DisjointClasses => self.disjoint_classes(),
            Generator::DataPropertyCharacteristic => self.functional_data_properties(),
            Generator::EquivalentDataProperties => self.equivalent_data_properties(),
            Generator::SubDataProperty => self.sub_data_properties(),
            Generator::ClassAssertion => self.class_assertions(),
            Generator::PropertyAssertion => self.property_assertions(),
            Generator::EquivalentObjectProperty => self.equivalent_roles(),
            Generator::InverseObjectProperties => self.inverse_roles(),
            Generator::ObjectPropertyCharacteristic => self.characteristics(),
            Generator::SubObjectProperty => self.sub_roles(),
            Generator::ObjectPropertyRange => self.ranges(),
            Generator::ObjectPropertyDomain => self.domains(),
        }
    }

    /// The entities of one kind other than its top and bottom, in the order of their IRIs.
    fn names(&self, kind: EntityKind) -> Vec<NameId> {
        let dag = self.reasoner.ontology.dag();
        let of_kind = self.signature.iter().filter(|entity| entity.0 == kind);
        let mut names: Vec<_> = of_kind.map(|entity| entity.1).collect();
        names.retain(|&name| !assemble::is_built_in(kind, &dag[name]));
        names.sort_unstable_by_key(|&name| &dag[name]);
        names
    }

    fn class(&mut self, name: NameId) -> ConceptId {
        self.reasoner.ontology.dag_mut().class(name)
    }

    /// Those of some axioms that follow.
    fn entailed(&mut self, mut axioms: Vec<Axiom>) -> Result<Vec<Axiom>, Undecided> {
        if axioms.is_empty() {
            return Ok(axioms);
        }
        let queries = axioms.iter().map(|axiom| self.reasoner.query(axiom.clone()));
        let queries = queries.collect::<Result<Vec<_>, _>>()?;
        let mut answers = self.reasoner.entails_each(&queries, self.budget)?.into_iter();
        axioms.retain(|_| answers.next() == Some(true));
        Ok(axioms)
    }

    /// For each satisfiable subject, the positions of the candidates that subsume it, in order. One
    /// classification of fresh classes that stand for them answers for all pairs.
    fn subsuming(
        &mut self,
        subjects: &[ConceptId],
        candidates: &[ConceptId],
        mut helpers: Vec<Axiom>,
    ) -> Result<Vec<Vec<usize>>, Undecided> {
        let mut classes = vec![ConceptId::TOP, ConceptId::BOTTOM];
        for &subject in subjects {
            let stand_in = self.reasoner.fresh_class();
            classes.push(stand_in);
            helpers.push(Axiom::SubClassOf(stand_in, subject));
        }
        let first = classes.len();
        for &candidate in candidates {
            let stand_in = self.reasoner.fresh_class();
            classes.push(stand_in);
            helpers.push(Axiom::SubClassOf(candidate, stand_in));
        }
        let helpers: Vec<(AxiomId, Axiom)> =
            helpers.into_iter().map(|axiom| (self.reasoner.fresh_axiom_id(), axiom)).collect();
        let all = self.reasoner.subsumers(&Named::new(&classes), &helpers, self.budget)?;
        let positions = |subsumers: &Option<Vec<u32>>| {
            let found = subsumers.iter().flatten();
            let mut found: Vec<_> =
                found.filter_map(|&at| (at as usize).checked_sub(first)).collect();
            found.sort_unstable();
            found
        };
        Ok(all[2..first].iter().map(positions).collect())
    }
}

/// Some groups and, if `indirect`, all those above them, in order.
fn upwards(taxonomy: &Taxonomy, direct: &[GroupId], indirect: bool) -> Vec<GroupId> {
    let mut found = direct.to_vec();
    if indirect {
        let mut seen: HashSet<GroupId> = direct.iter().copied().collect();
        let mut next = 0;
        while let Some(&group) = found.get(next) {
            next += 1;
            found.extend(taxonomy.parents(group).iter().filter(|&&parent| seen.insert(parent)));
        }
        found.sort_unstable();
    }
    found
}

/// Each member of a hierarchy with each member of the groups above its own.
fn edges(
    taxonomy: &Taxonomy,
    indirect: bool,
    budget: &Budget,
) -> Result<Vec<(NameId, NameId)>, Undecided> {
    let mut edges = Vec::new();
    for group in taxonomy.groups() {
        budget.check()?;
        let above = upwards(taxonomy, taxonomy.parents(group), indirect);
        for &sub in taxonomy.members(group) {
            let supers = above.iter().flat_map(|&parent| taxonomy.members(parent));
            edges.extend(supers.map(|&sup| (sub, sup)));
        }
    }
    Ok(edges)
}

/// The groups of a hierarchy that have several members.
fn shared_groups(taxonomy: &Taxonomy) -> impl Iterator<Item = &[NameId]> {
    taxonomy.groups().map(|group| taxonomy.members(group)).filter(|members| members.len() > 1)
}
