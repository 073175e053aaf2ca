//! A set of axioms, made ready for queries.

use std::fmt;

use hashbrown::HashMap;
use ketupa_dag::{Axiom, AxiomId, ConceptId, Dag, NameId};
use ketupa_normalize::dl::{self, Definitions, Fault, Meaning, Violation};

use crate::Worker;
use crate::data::{self, DataSets};
use crate::program::Program;

/// How to build a [`Tableau`].
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    traces_axioms: bool,
}

impl Options {
    /// Has each unsatisfiable answer name axioms that suffice for it. This is meant for modules: it
    /// slows the search, and leaves few classes [certain](crate::Classes::certain).
    #[must_use]
    pub fn trace_axioms(self) -> Self {
        Self { traces_axioms: true }
    }
}

/// The axioms and queries that a tableau cannot take. There is at least one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refusal(Vec<Violation>);

impl Refusal {
    /// Each of them, with its reason.
    pub fn violations(&self) -> &[Violation] {
        &self.0
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().take(1).try_for_each(|first| write!(out, "{first}"))?;
        match self.0.len() {
            0 | 1 => Ok(()),
            count => write!(out, " (and {} more)", count - 1),
        }
    }
}

impl std::error::Error for Refusal {}

/// The axioms that [`Tableau::new`] would refuse, one violation each, in order of id.
pub fn violations<'a>(
    dag: &Dag,
    axioms: impl IntoIterator<Item = (AxiomId, &'a Axiom)>,
) -> Vec<Violation> {
    let axioms: Vec<_> = axioms.into_iter().collect();
    in_order([dl::violations(dag, &axioms), data::violations(dag, &axioms, &[])].concat())
}

fn in_order(mut violations: Vec<Violation>) -> Vec<Violation> {
    violations.sort_by_key(Violation::axiom);
    violations.dedup_by(|a, b| a.axiom().is_some() && a.axiom() == b.axiom());
    violations
}

/// Axioms in the form that the search works on. Threads share it, and each has its own [`Worker`].
pub struct Tableau {
    pub(crate) program: Program,
    pub(crate) class_names: HashMap<ConceptId, NameId>,
}

impl fmt::Debug for Tableau {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Tableau").finish_non_exhaustive()
    }
}

impl Tableau {
    /// Prepares some axioms, at a cost that does not depend on the rest of `dag`.
    ///
    /// Queries can then use ⊤, ⊥, the named classes that the axioms mention or declare, and the
    /// class expressions in `queries`. The ids are only handed back, so they can be any distinct ones.
    pub fn new<'a>(
        dag: &Dag,
        axioms: impl IntoIterator<Item = (AxiomId, &'a Axiom)>,
        queries: &[ConceptId],
        options: Options,
    ) -> Result<Self, Refusal> {
        let axioms: Vec<_> = axioms.into_iter().collect();
        let refusal =
            |found| Refusal(in_order([found, data::violations(dag, &axioms, queries)].concat()));
        let definitions =
            if options.traces_axioms { Definitions::Keep } else { Definitions::Unfold };
        let form = dl::normalize(dag, &axioms, queries, definitions).map_err(refusal)?;
        let data =
            DataSets::new(dag, &axioms, &form).map_err(|error| match refusal(Vec::new()) {
                Refusal(none) if none.is_empty() => {
                    Refusal(vec![Violation::new(None, Fault::Unsupported, error.to_string())])
                }
                placed => placed,
            })?;
        let class_names = form.atoms.iter().filter_map(|meaning| match *meaning {
            Meaning::Class(class) => Some((class, dag.class_name(class)?)),
            _ => None,
        });
        Ok(Self {
            class_names: class_names.collect(),
            program: Program::new(form, data, options.traces_axioms),
        })
    }

    /// The datatypes outside the OWL 2 map that the axioms use, which deserve a warning. Each is
    /// taken to have infinitely many values of its own, one for each spelling.
    pub fn opaque_datatypes(&self) -> impl Iterator<Item = NameId> {
        self.program.data.opaque()
    }

    /// A worker that has learned nothing yet.
    pub fn worker(&self) -> Worker<'_> {
        Worker::new(self)
    }
}
