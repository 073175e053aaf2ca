//! Class satisfiability with number restrictions of any size.
//!
//! [`tableau`] is the default engine. [`Reasoner`] is the SMT engine, for acyclic ALCQ through the
//! Theory of Costs. One of its encodings answers many queries.
//!
//! ```
//! use ketupa::counting::{Evidence, Options, Reasoner, Satisfiability};
//! use ketupa_dag::{Budget, Ontology};
//! use ketupa_syntax::krss;
//!
//! let mut ontology = Ontology::default();
//! let file = ontology.add_file("herd.krss");
//! krss::read("(implies herd (at-least 1000000 member goat))", &mut ontology, file)?;
//! let queries = [
//!     krss::read_concept("herd", ontology.dag_mut())?,
//!     krss::read_concept("(and herd (at-most 999999 member))", ontology.dag_mut())?,
//! ];
//!
//! let (options, budget) = (Options::default(), Budget::unlimited());
//! let mut reasoner = Reasoner::new(ontology.dag(), ontology.axioms(), &queries, options, &budget)?;
//! assert!(matches!(reasoner.solve(0, Evidence::Model, &budget)?, Satisfiability::Sat(Some(_))));
//! assert!(matches!(reasoner.solve(1, Evidence::None, &budget)?, Satisfiability::Unsat));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod exact;
mod export;
mod successors;
mod tableau;

pub use export::Export;
use ketupa_cost::theory::{Outcome, Solver};
use ketupa_dag::{Axiom, AxiomId, Budget, ConceptId, Dag, Stop};
use ketupa_encode::costs::{Encoding, Partition};
pub use ketupa_normalize::alcq::{Atom, Cycle, Error, Link, unsupported};
use ketupa_normalize::alcq::{NormalForm, Unfolding};
pub use tableau::{Evidence, Satisfiability, tableau};

use exact::{Exact, Progress};

/// How to encode.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Whether one proxy stands for many successors. Without that, the size grows with the numbers.
    pub partition: bool,
    /// The most clauses that the encoding may have.
    pub max_clauses: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self { partition: true, max_clauses: 10_000_000 }
    }
}

/// The first turn of the solver, in conflicts. A turn of the exact method has a tenth as many steps.
const FIRST_TURN: u32 = 5_000;

/// An encoded TBox with its solver.
#[derive(Debug)]
pub struct Reasoner<'a> {
    dag: &'a Dag,
    options: Options,
    unfolding: Unfolding,
    encoding: Encoding,
    /// Whether an unsatisfiable formula proves an unsatisfiable class.
    is_exact: bool,
    solver: Solver,
    exact: Exact,
}

/// Who has answered a query.
enum Decision {
    Unsat,
    /// The solver holds a model.
    Solved,
    /// The exact method has this witness.
    Witnessed(usize),
}

impl<'a> Reasoner<'a> {
    /// Encodes the axioms for these queries. It refuses a cycle that a query or the axioms alone reach.
    pub fn new<'b>(
        dag: &'a Dag,
        axioms: impl IntoIterator<Item = (AxiomId, &'b Axiom)>,
        queries: &[ConceptId],
        options: Options,
        budget: &Budget,
    ) -> Result<Self, Error> {
        let form = NormalForm::new(dag, axioms, queries, budget)?;
        let unfolding = Unfolding::new(form, options.max_clauses, budget)?;
        let partition = if options.partition { Partition::smart() } else { Partition::none() };
        let encoding = Encoding::new(&unfolding, &partition, options.max_clauses, budget)?;
        let (is_exact, solver) = (partition.is_exact(&unfolding), Solver::from(encoding.formula()));
        Ok(Self {
            dag,
            options,
            exact: Exact::new(&unfolding),
            unfolding,
            encoding,
            is_exact,
            solver,
        })
    }

    /// Decides the query at this position.
    ///
    /// # Panics
    /// If there is no such query.
    pub fn solve(
        &mut self,
        query: usize,
        evidence: Evidence,
        budget: &Budget,
    ) -> Result<Satisfiability, Stop> {
        let model = match self.decide(query, budget)? {
            Decision::Unsat => return Ok(Satisfiability::Unsat),
            _ if evidence == Evidence::None => return Ok(Satisfiability::Sat(None)),
            Decision::Solved => {
                let witnesses = self.encoding.decode(&self.unfolding, |it| self.solver.value(it));
                self.unfolding.model(self.dag, &witnesses, witnesses.len() - 1, budget)?
            }
            Decision::Witnessed(root) => {
                self.unfolding.model(self.dag, self.exact.witnesses(), root, budget)?
            }
        };
        Ok(Satisfiability::Sat(Some(model)))
    }

    /// Under partitioning the exact method has to confirm "unsat" in any case. So it does not wait
    /// for a long refutation to end, but takes turns with the solver. Both keep what they learn.
    fn decide(&mut self, query: usize, budget: &Budget) -> Result<Decision, Stop> {
        let _phase = tracing::info_span!("solve").entered();
        let (assumed, mut turn) = ([self.encoding.queries()[query]], FIRST_TURN);
        loop {
            let conflicts = self.options.partition.then_some(turn);
            let outcome = self.solver.solve_within(&assumed, conflicts, budget)?;
            let steps = match outcome {
                Some(Outcome::Sat) => return Ok(Decision::Solved),
                Some(Outcome::Unsat) if self.is_exact => return Ok(Decision::Unsat),
                Some(Outcome::Unsat) => u64::MAX,
                None => u64::from(turn / 10),
            };
            let is_refuted = u64::from(outcome.is_some());
            match self.exact.decide(&self.unfolding, query, steps, budget)? {
                Progress::Sat(root) => {
                    tracing::info!(unsat_overturned = is_refuted, exact_was_first = 1 - is_refuted);
                    return Ok(Decision::Witnessed(root));
                }
                Progress::Unsat => {
                    tracing::info!(unsat_confirmed = is_refuted, exact_was_first = 1 - is_refuted);
                    return Ok(Decision::Unsat);
                }
                Progress::Unfinished => turn = turn.saturating_mul(2),
            }
        }
    }
}
