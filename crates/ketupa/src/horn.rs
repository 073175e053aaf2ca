//! The classification of an EL ontology as a Horn formula.

use std::io::{self, Write};

use ketupa_dag::{AxiomId, Budget, Cnf, ConceptId, NameId, Ontology, Stop, Var};
use ketupa_el::{Purpose, Saturation, Tracer};
use ketupa_encode::horn::{Encoding, Spelling};
use ketupa_normalize::el::NodeId;
use ketupa_syntax::manchester;

use crate::{Reasoner, Undecided};

/// Which Horn formula to build.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum HornFormula {
    /// φ_T: `C ⊑ D` holds exactly if it is unsatisfiable with `p[C]` and `¬p[D]`.
    Subsumptions,
    /// φ_all: the same, for the axioms whose selectors are assumed.
    All,
}

/// A Horn formula over the classes and axioms of an ontology.
#[derive(Debug)]
pub struct HornEncoding<'a> {
    ontology: &'a Ontology,
    encoding: Encoding,
}

impl Reasoner {
    /// Encodes the classification, or stops with [`Stop::Size`] past `max_clauses`.
    pub fn encode_horn(
        &self,
        formula: HornFormula,
        max_clauses: usize,
        budget: &Budget,
    ) -> Result<HornEncoding<'_>, Undecided> {
        let (rules, nodes) = self.normalize(self.axioms(), |normalizer| {
            self.classes.iter().map(|&class| normalizer.class(class)).collect::<Vec<NodeId>>()
        });
        let saturation = Saturation::new(rules, nodes.iter().copied(), Purpose::Encode, budget)?;
        if !saturation.is_complete() {
            return Err(Undecided::unsupported(
                "the Horn encoding covers EL only, without nominals as classes or ranges that only a chain brings",
            ));
        }
        let tracer = Tracer::new(saturation);
        let rules = tracer.saturation().rules();
        let encoding = match formula {
            HornFormula::Subsumptions => {
                let facts: Vec<_> =
                    tracer.saturation().facts().take(max_clauses.saturating_add(1)).collect();
                if facts.len() > max_clauses {
                    return Err(Stop::Size.into());
                }
                Encoding::subsumptions(rules, &facts)
            }
            HornFormula::All => {
                let trace = tracer.trace_all(max_clauses, budget)?;
                Encoding::all(rules, trace.facts(), &trace.certain_inferences())
            }
        };
        if encoding.cnf().clause_count() > max_clauses {
            return Err(Stop::Size.into());
        }
        Ok(HornEncoding { ontology: &self.ontology, encoding })
    }
}

impl HornEncoding<'_> {
    /// The clauses.
    pub fn cnf(&self) -> &Cnf {
        self.encoding.cnf()
    }

    /// The variable `p[C]` of a named class other than ⊤ and ⊥.
    pub fn class(&self, class: ConceptId) -> Option<Var> {
        self.encoding.class(class)
    }

    /// The selector of an axiom, if the formula has one.
    pub fn selector(&self, axiom: AxiomId) -> Option<Var> {
        self.encoding.selector(axiom)
    }

    /// Writes DIMACS, with a comment on what each variable means.
    pub fn write_labelled(&self, out: &mut dyn Write) -> io::Result<()> {
        self.cnf().write_dimacs(out, |variable| {
            Some(self.encoding.label(variable, &Manchester(self.ontology)))
        })
    }
}

struct Manchester<'a>(&'a Ontology);

impl Spelling for Manchester<'_> {
    fn name(&self, name: NameId) -> String {
        manchester::name(self.0, name)
    }

    fn concept(&self, concept: ConceptId) -> String {
        manchester::concept(self.0, concept)
    }

    fn axiom(&self, axiom: AxiomId) -> String {
        manchester::axiom(self.0, &self.0[axiom])
    }
}
