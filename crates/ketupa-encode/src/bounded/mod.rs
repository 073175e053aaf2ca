//! Relational terms over a bounded universe, as clauses.
//!
//! A relation becomes a sparse matrix with a gate for each tuple that it may hold, a quantifier
//! becomes a conjunction over its range, and an integer becomes a counter or a vector of bits. Equal
//! gates are shared, outer existentials become choices for the solver, and interchangeable elements
//! are put in order.
//!
//! ```
//! use ketupa_dag::Budget;
//! use ketupa_dag::relation::{Op, Terms};
//! use ketupa_encode::bounded::{Bounds, encode};
//!
//! let mut terms = Terms::new();
//! let atom = terms.declare_sort("Atom");
//! let binary = terms.relation_sort(&[atom, atom])?;
//! let edge = terms.constant("edge", binary);
//! let path = terms.make(Op::Closure, &[edge])?;
//! let transitive = terms.make(Op::Subset, &[path, edge])?;
//!
//! let mut bounds = Bounds::new();
//! bounds.set_size(atom, 3);
//! let encoding = encode(&terms, &[transitive], &bounds, 1_000_000, &Budget::unlimited())?;
//! assert!(encoding.cnf().clause_count() > 0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod bounds;
mod circuit;
mod clauses;
mod formulas;
mod ground;
mod matrix;
mod number;
mod symbols;
mod symmetry;
mod values;

use std::thread;

use ketupa_dag::relation::{Model, SymbolId, TermId, Terms, Value};
use ketupa_dag::{Budget, Cnf, Lit, Stop, Var};

pub use self::bounds::Bounds;
use self::circuit::Circuit;
use self::ground::Grounder;
use self::symbols::Cells;

/// Grounding recurses over terms. Up to this depth it does so on the caller's stack.
const SHALLOW: usize = 64;
const MAX_DEPTH: usize = 100_000;
const STACK_PER_LEVEL: usize = 8 << 10;

/// Why there is no encoding.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The budget ended, or the encoding passed its size limit.
    #[error(transparent)]
    Stopped(#[from] Stop),
    /// The terms have something that has no bounded encoding.
    #[error("the bounded encoding does not handle {0}")]
    Unsupported(&'static str),
}

type Result<T, E = Error> = std::result::Result<T, E>;

/// Clauses that are satisfiable exactly if the assertions have a model within the bounds.
#[derive(Debug)]
pub struct Encoding {
    cnf: Cnf,
    gates: circuit::Gates,
    /// The variable of each gate that has one.
    variables: Vec<Option<Var>>,
    cells: Cells,
    bounds: Bounds,
}

/// Encodes the conjunction of some closed formulas. It stops with [`Stop::Size`] at about
/// `max_size` clauses, or tuples in one relation.
///
/// An assertion `c ⊆ e`, `⟨c⟩ ∈ e` or `c = e` bounds the constant `c` if no earlier one mentions it,
/// so declarations should come first. Sets of sets, and integers as members, arguments or bound
/// variables, are [unsupported](Error::Unsupported).
pub fn encode(
    terms: &Terms,
    assertions: &[TermId],
    bounds: &Bounds,
    max_size: usize,
    budget: &Budget,
) -> Result<Encoding> {
    let _span = tracing::info_span!("encode").entered();
    let shape = ground::Shape::of(terms, assertions);
    let depth = shape.depth;
    let run = move || {
        let mut grounder = Grounder::new(terms, bounds, shape, Circuit::new(max_size, budget));
        let root = grounder.assert_all(assertions)?;
        let (gates, cells) = grounder.finish();
        let (cnf, variables) = clauses::of(&gates, root, max_size, budget)?;
        tracing::info!(variables = cnf.var_count() as u64, clauses = cnf.clause_count() as u64);
        Ok(Encoding { cnf, gates, variables, cells, bounds: bounds.clone() })
    };
    if depth <= SHALLOW {
        return run();
    }
    if depth > MAX_DEPTH {
        return Err(Error::Unsupported("terms that nest more than 100,000 deep"));
    }
    thread::scope(|scope| {
        let builder = thread::Builder::new().stack_size((depth + SHALLOW) * STACK_PER_LEVEL);
        let thread = builder.spawn_scoped(scope, run).map_err(|_| Stop::Memory)?;
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

impl Encoding {
    /// The clauses.
    pub fn cnf(&self) -> &Cnf {
        &self.cnf
    }

    /// The model that a satisfying assignment stands for. `terms` are those that were encoded.
    pub fn model(&self, terms: &Terms, is_true: impl Fn(Lit) -> bool) -> Model {
        // A gate's variable only implies the gate, so the gates are worked out from the inputs.
        let input = |at: usize| self.variables[at].is_some_and(|var| is_true(var.positive()));
        let values = self.gates.evaluate(input);
        self.cells
            .model(terms, &self.bounds, |gate| values[gate.var().index()] == gate.is_positive())
    }

    /// What each variable means, if it stands for a value of a constant: the constant, and its
    /// member or value.
    pub fn meanings(&self, terms: &Terms) -> Vec<(Var, SymbolId, Value)> {
        let inputs = self.cells.entries(terms, &self.bounds).into_iter();
        let inputs = inputs.filter(|&(gate, ..)| gate.is_positive() && self.gates.is_input(gate));
        inputs
            .filter_map(|(gate, symbol, value)| {
                Some((self.variables[gate.var().index()]?, symbol, value))
            })
            .collect()
    }
}
