//! Modules by syntactic locality, for all of SROIQ(D).
//!
//! An axiom is local to a signature if it holds whenever the classes and properties outside the
//! signature are empty (⊥) or hold everything (⊤). A module is the least set of axioms outside
//! which all are local to the signature and the module's own names. It holds every justification
//! of every entailment over the signature.
//!
//! ```
//! use ketupa_coi::locality::{Locality, Method};
//! use ketupa_dag::{Axiom, Ontology, Place};
//!
//! let mut ontology = Ontology::default();
//! let place = Place::new(ontology.add_file("birds"), 0);
//! let names = ["Owl", "Bird", "Animal"].map(|name| ontology.dag_mut().name(name));
//! let [owl, bird, animal] = names.map(|name| ontology.dag_mut().class(name));
//! let lower = ontology.add(Axiom::SubClassOf(owl, bird), place);
//! let upper = ontology.add(Axiom::SubClassOf(bird, animal), place);
//!
//! let locality = Locality::new(&ontology, [lower, upper]);
//! assert_eq!(locality.module(&ontology, Method::Bottom, &[names[1]]), [upper]);
//! assert_eq!(locality.module(&ontology, Method::Top, &[names[1]]), [lower]);
//! ```

mod circuit;
mod index;
mod rules;
#[cfg(test)]
mod tests;

use std::sync::OnceLock;

use ketupa_dag::{AxiomId, NameId, Ontology};

use self::index::Index;
use self::rules::Outside;

/// A kind of locality-based module.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// The ⊥-module, which also entails every superclass of the signature's classes.
    Bottom,
    /// The ⊤-module, which also entails every subclass of the signature's classes.
    Top,
    /// The ⊥- and ⊤-module in turn until nothing changes. It lies within both.
    Star,
}

/// Extracts modules from a list of axioms. Threads may share it.
#[derive(Debug)]
pub struct Locality {
    axioms: Vec<AxiomId>,
    bottom: OnceLock<Index>,
    top: OnceLock<Index>,
}

impl Locality {
    /// Prepares for modules of the logical ones of these axioms. The index for a method is built
    /// on its first use.
    pub fn new(ontology: &Ontology, axioms: impl IntoIterator<Item = AxiomId>) -> Self {
        let mut axioms: Vec<_> =
            axioms.into_iter().filter(|&id| ontology[id].is_logical()).collect();
        axioms.sort_unstable();
        axioms.dedup();
        Self { axioms, bottom: OnceLock::new(), top: OnceLock::new() }
    }

    /// The module for a signature, sorted. `ontology` is the one given to [`Locality::new`].
    ///
    /// A name stands for every entity that it names. The time is about linear in the module, or
    /// for [`Method::Star`] in the ⊥-module.
    pub fn module(
        &self,
        ontology: &Ontology,
        method: Method,
        signature: &[NameId],
    ) -> Vec<AxiomId> {
        let (index, mut outside) = match method {
            Method::Bottom | Method::Star => (&self.bottom, Outside::Empty),
            Method::Top => (&self.top, Outside::Full),
        };
        let mut module =
            index.get_or_init(|| Index::new(ontology, &self.axioms, outside)).module(signature);
        if method != Method::Star {
            return module;
        }
        loop {
            outside = if outside == Outside::Empty { Outside::Full } else { Outside::Empty };
            let smaller = Index::new(ontology, &module, outside).module(signature);
            if smaller.len() == module.len() {
                return module;
            }
            module = smaller;
        }
    }
}
