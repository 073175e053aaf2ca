//! The encoding of K(m) in SAT by Sebastiani and Vescovi (JAIR 35, 2009).
//!
//! A variable stands for a subformula in one world of a tree, and each diamond has its own
//! successor. For a conjunction α, a disjunction β, a diamond π and a box ν in world σ:
//!
//! ```text
//! ⟨σ, α⟩ → ⟨σ, αᵢ⟩            ⟨σ, πⱼ⟩ → ⟨σ.j, operand of πⱼ⟩
//! ⟨σ, β⟩ → ⋁ ⟨σ, βᵢ⟩          ⟨σ, ν⟩ ∧ ⟨σ, πⱼ⟩ → ⟨σ.j, operand of ν⟩
//! ```
//!
//! ```
//! use ketupa_dag::{Budget, Concept, Dag, Role};
//! use ketupa_encode::km::{Options, encode};
//! use ketupa_normalize::modal::{Formula, Logic};
//!
//! let mut dag = Dag::new();
//! let (role, p) = (Role::named(dag.name("r")), dag.named_class("p"));
//! let diamond = dag.concept(Concept::Some(role, p));
//! let formula = Formula::new(&dag, diamond)?;
//!
//! let mut plain = Options::default();
//! (plain.pure_literals, plain.propagation) = (false, false);
//! let encoding = encode(&formula, Logic::K, plain, &Budget::unlimited())?;
//! let labels: Vec<_> = (0..2).map(|at| encoding.label(ketupa_dag::Var::new(at), &dag)).collect();
//! assert_eq!(labels, ["1 [r]~p", "1.1 p"]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod encoding;
mod unroll;
mod world;

use ketupa_dag::{Budget, Stop};
use ketupa_normalize::modal::{Formula, Lift, Logic};

pub use encoding::Encoding;

/// The normal form whose subformulas get variables.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    /// Box normal form: a subformula and its negation, such as □φ and ◇¬φ, share one variable.
    #[default]
    Bnf,
    /// Negation normal form: only an atom shares its variable with its negation.
    Nnf,
}

/// The optimisations that can be turned off. Atom normalisation, Boolean simplification and truth
/// propagation through modal operators always apply, as in the paper.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// The normal form.
    pub form: Form,
    /// Box lifting.
    pub lift: Lift,
    /// On-the-fly pure-literal reduction.
    pub pure_literals: bool,
    /// On-the-fly Boolean constraint propagation.
    pub propagation: bool,
    /// The most clauses. It also bounds the worlds, since propagation can leave those without any.
    pub max_clauses: u64,
}

impl Default for Options {
    fn default() -> Self {
        let (form, lift) = Default::default();
        Self { form, lift, pure_literals: true, propagation: true, max_clauses: 50_000_000 }
    }
}

/// Why there is no encoding.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The budget ended, or the encoding passed [`Options::max_clauses`].
    #[error(transparent)]
    Stopped(#[from] Stop),
    /// The logic is transitive, so the formula's depth does not bound the tree of worlds.
    #[error("the eager encoding covers K and KT, but not S4")]
    Transitive,
}

/// Clauses that are satisfiable exactly if the formula is.
pub fn encode(
    formula: &Formula,
    logic: Logic,
    options: Options,
    budget: &Budget,
) -> Result<Encoding, Error> {
    if logic.is_transitive() {
        return Err(Error::Transitive);
    }
    let formula = formula.lifted(options.lift, budget)?;
    let _phase = tracing::info_span!("encode").entered();
    let tree = unroll::unroll(&formula, logic, options, budget)?;
    tracing::info!(
        worlds = tree.worlds.len() as u64,
        variables = tree.cnf.var_count() as u64,
        clauses = tree.cnf.clause_count() as u64,
    );
    Ok(Encoding::new(formula, tree))
}
