//! ALCQ as a formula of the Theory of Costs: the encoding ALCQ2SMT of Vescovi, Sebastiani and
//! Haarslev.
//!
//! Each individual of a tree gets variables for its existence, its atoms and its restrictions. A
//! cost variable counts the successors in each filler, and restrictions are bounds on these.

mod build;
mod label;
mod partition;

use ketupa_dag::cost::CostFormula;
use ketupa_dag::{Budget, Lit, Role, Stop, Var};
use ketupa_normalize::alcq::{ShapeId, Unfolding, Witness};
pub use partition::Partition;

/// The formula for an [`Unfolding`]. A model of it always gives a model of the TBox. The converse
/// is certain only if the partition [is exact](Partition::is_exact), or has been refined.
#[derive(Clone, Debug)]
pub struct Encoding {
    formula: CostFormula,
    queries: Vec<Lit>,
    /// Parents come before their successors.
    individuals: Vec<Individual>,
    /// What each literal that is not local to an individual says, in the order of variables.
    atoms: Vec<(Lit, CostAtom)>,
}

/// A run of consecutive successors with the same properties.
#[derive(Clone, Copy, Debug)]
struct Individual {
    parent: Option<(usize, Role)>,
    /// The number of successors along the same role that come before.
    offset: u128,
    weight: u64,
    shape: ShapeId,
    first_variable: usize,
}

impl Individual {
    /// The local ⊤ stands for the individual's existence.
    fn literal(&self, local: Lit) -> Lit {
        Lit::from_index(2 * self.first_variable + local.index())
    }
}

#[derive(Clone, Copy, Debug)]
enum CostAtom {
    /// The individual counts towards its parent's cost for the filler.
    Incur {
        individual: usize,
        filler: Lit,
    },
    Bound {
        individual: usize,
        role: Role,
        filler: Lit,
        limit: u64,
    },
    /// The proxy agrees with the last one of its weight on so many costs.
    Tie {
        individual: usize,
        compared: usize,
    },
}

impl Encoding {
    /// Encodes, or stops with [`Stop::Size`] beyond `max_clauses`.
    pub fn new(
        unfolding: &Unfolding,
        partition: &Partition,
        max_clauses: usize,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let _phase = tracing::info_span!("encode").entered();
        let encoding = build::encode(unfolding, partition, max_clauses, budget)?;
        tracing::info!(
            individuals = encoding.individuals.len() as u64,
            variables = encoding.formula.cnf().var_count() as u64,
            clauses = encoding.formula.cnf().clause_count() as u64,
            cost_variables = encoding.formula.costs().len() as u64,
        );
        Ok(encoding)
    }

    /// The formula. Without an assumption, it asks whether the TBox is consistent.
    pub fn formula(&self) -> &CostFormula {
        &self.formula
    }

    /// For each query, the literal to assume.
    pub fn queries(&self) -> &[Lit] {
        &self.queries
    }

    /// Reads the individuals off a model of the formula, equal ones merged. The root is the last.
    pub fn decode(&self, unfolding: &Unfolding, is_true: impl Fn(Lit) -> bool) -> Vec<Witness> {
        let mut pending = vec![None; self.individuals.len()];
        for (at, individual) in self.individuals.iter().enumerate() {
            let is_true = |local| is_true(individual.literal(local));
            let is_reached = individual.parent.is_none_or(|parent| pending[parent.0].is_some());
            if is_reached && is_true(Var::new(0).positive()) {
                pending[at] = Some(Witness::new(unfolding, individual.shape, is_true));
            }
        }
        let (mut witnesses, mut positions) = (Vec::new(), hashbrown::HashMap::new());
        for individual in self.individuals.iter().rev() {
            let Some(witness) = pending.pop().flatten() else { continue };
            let position = *positions.entry(witness).or_insert_with_key(|witness| {
                witnesses.push(witness.clone());
                witnesses.len() - 1
            });
            if let Some((parent, role)) = individual.parent
                && let Some(parent) = &mut pending[parent]
            {
                parent.add_successors(role, position, individual.weight);
            }
        }
        witnesses
    }
}
