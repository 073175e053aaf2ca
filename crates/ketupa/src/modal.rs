//! Satisfiability in the modal logics K(m), KT and S4.
//!
//! A formula is valid if its negation is unsatisfiable.
//!
//! ```
//! use ketupa::dag::{Budget, Dag};
//! use ketupa::modal::{Document, Logic, Prover};
//!
//! let mut dag = Dag::new();
//! let formula = Document::split("box p1 & dia dia ~p1")?.entries()[0].parse(&mut dag)?;
//! let budget = Budget::unlimited();
//! assert!(!Prover::new(Logic::S4).is_satisfiable(&dag, formula, &budget)?);
//!
//! let prover = Prover::new(Logic::Kt);
//! let model = prover.find_model(&dag, formula, &budget)?.expect("a model");
//! prover.verify(&dag, formula, &model, &budget)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use ketupa_dag::{Axiom, AxiomId, Budget, Characteristic, Concept, ConceptId, Dag, Model, Stop};
use ketupa_encode::km::{self, Encoding};
pub use ketupa_encode::km::{Form, Options as EagerOptions};
use ketupa_normalize::modal::Formula;
pub use ketupa_normalize::modal::{Lift, Logic, NotModal};
use ketupa_sat::{Outcome, Phase, Solver};
pub use ketupa_syntax::modal::{Document, Entry};
pub use ketupa_verify::Rejection;

/// How a formula is decided.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// One world at a time, with learning and caching.
    #[default]
    Lazy,
    /// The whole tree of worlds as one SAT problem. It covers K and KT.
    Eager(EagerOptions),
}

/// Why a formula is undecided.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A limit was reached.
    #[error(transparent)]
    Stopped(#[from] Stop),
    /// The expression goes beyond modal logic.
    #[error(transparent)]
    NotModal(#[from] NotModal),
    /// The eager engine does not cover the logic.
    #[error(transparent)]
    Encoding(km::Error),
}

impl From<km::Error> for Error {
    fn from(error: km::Error) -> Self {
        match error {
            km::Error::Stopped(stop) => Self::Stopped(stop),
            other => Self::Encoding(other),
        }
    }
}

/// A logic, and an engine for it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Prover {
    logic: Logic,
    engine: Engine,
}

impl Prover {
    /// A prover with the lazy engine.
    pub fn new(logic: Logic) -> Self {
        Self { logic, engine: Engine::Lazy }
    }

    /// The same prover with another engine.
    #[must_use]
    pub fn engine(self, engine: Engine) -> Self {
        Self { engine, ..self }
    }

    /// Whether a formula holds in some world of some model.
    pub fn is_satisfiable(
        &self,
        dag: &Dag,
        formula: ConceptId,
        budget: &Budget,
    ) -> Result<bool, Error> {
        let formula = Formula::new(dag, formula)?;
        Ok(match self.engine {
            Engine::Lazy => ketupa_modal::solve(&formula, self.logic, budget)?,
            Engine::Eager(options) => {
                solve(&km::encode(&formula, self.logic, options, budget)?, budget)?.is_some()
            }
        })
    }

    /// A model whose root satisfies a formula. The edges that reflexivity and transitivity imply are
    /// left out. A model may be exponentially large where [`is_satisfiable`](Self::is_satisfiable) is quick.
    pub fn find_model(
        &self,
        dag: &Dag,
        formula: ConceptId,
        budget: &Budget,
    ) -> Result<Option<Model>, Error> {
        let formula = Formula::new(dag, formula)?;
        Ok(match self.engine {
            Engine::Lazy => ketupa_modal::find_model(&formula, self.logic, budget)?,
            Engine::Eager(options) => {
                let encoding = km::encode(&formula, self.logic, options, budget)?;
                let read = |solver: Solver| encoding.model(|literal| solver.value(literal), budget);
                solve(&encoding, budget)?.map(read).transpose()?
            }
        })
    }

    /// Has `ketupa-verify` check a model against the formula as it was written.
    pub fn verify(
        &self,
        dag: &Dag,
        formula: ConceptId,
        model: &Model,
        budget: &Budget,
    ) -> Result<(), Rejection> {
        let mut roles: Vec<_> = (dag.concepts().take(formula.index() + 1))
            .filter_map(|(_, concept)| match *concept {
                Concept::Some(role, _) | Concept::All(role, _) if !role.is_inverse() => Some(role),
                _ => None,
            })
            .collect();
        roles.sort_unstable();
        roles.dedup();
        let reflexive = self.logic.is_reflexive().then_some(Characteristic::Reflexive);
        let transitive = self.logic.is_transitive().then_some(Characteristic::Transitive);
        let frame: Vec<Axiom> = (reflexive.into_iter().chain(transitive))
            .flat_map(|kind| roles.iter().map(move |&role| Axiom::RoleIs(kind, role)))
            .collect();
        let axioms = frame.iter().enumerate().map(|(at, axiom)| (AxiomId::new(at), axiom));
        ketupa_verify::check_model(dag, axioms, formula, model, budget)
    }
}

/// A solver that holds a model of the encoding, if there is one.
fn solve(encoding: &Encoding, budget: &Budget) -> Result<Option<Solver>, Stop> {
    let _phase = tracing::info_span!("solve").entered();
    let mut solver = Solver::new(Phase::Free);
    for (at, clause) in encoding.cnf().clauses().enumerate() {
        if at % 4096 == 0 {
            budget.check()?;
        }
        solver.add_clause(clause.iter().copied());
    }
    Ok((solver.solve(&[], budget)? == Outcome::Sat).then_some(solver))
}
