//! The incremental solver.

use hashbrown::HashMap;
use ketupa_dag::cost::{CostBound, CostFormula, CostId};
use ketupa_dag::{Budget, Lit, Stop, Var};
use ketupa_sat::{Outcome, Phase};

use super::constraint::Constraint;

/// A bound on so few terms is encoded at once. That takes a few clauses, and found lazily a chain
/// of such bounds would take one call of the SAT solver for each link.
const EAGER_TERMS: usize = 4;

/// How much the SAT solver knows of one side of a bound.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Side {
    /// The literal occurs nowhere, so nothing rests on it being right.
    #[default]
    Unused,
    Used,
    Explained,
    Encoded,
}

/// An incremental solver for the Theory of Costs.
#[derive(Debug)]
pub struct Solver {
    sat: ketupa_sat::Solver,
    costs: Vec<Box<[(Lit, u64)]>>,
    /// Each bound, with its positive and its negative side.
    bounds: Vec<(CostBound, [Side; 2])>,
    bound_of: HashMap<Var, usize>,
    /// The sides that have come into use since the last call.
    newly_used: Vec<Lit>,
    /// The value of each cost in the model.
    sums: Vec<u128>,
}

impl Default for Solver {
    fn default() -> Self {
        Self::new()
    }
}

impl From<&CostFormula> for Solver {
    /// A solver in which the formula's variables and costs have the same ids.
    fn from(formula: &CostFormula) -> Self {
        let mut solver = Self::new();
        solver.sat.add_cnf(formula.cnf());
        formula.bounds().iter().for_each(|bound| solver.register(*bound));
        formula.costs().iter().for_each(|incurred| _ = solver.new_cost(incurred.clone()));
        formula.cnf().clauses().flatten().for_each(|literal| solver.note_use(*literal));
        solver
    }
}

impl Solver {
    /// A solver with no clauses. It tries true first for each variable.
    pub fn new() -> Self {
        let (costs, bounds, bound_of, newly_used, sums) = Default::default();
        let sat = ketupa_sat::Solver::with_options(Phase::Free, &[(c"lucky", 0)]);
        Self { sat, costs, bounds, bound_of, newly_used, sums }
    }

    /// A variable that no clause has used yet.
    pub fn new_var(&mut self) -> Var {
        self.sat.new_var()
    }

    /// A cost variable, to which each literal adds its amount when it is true.
    pub fn new_cost(&mut self, incurred: impl Into<Box<[(Lit, u64)]>>) -> CostId {
        let incurred = incurred.into();
        for &(literal, _) in &incurred {
            self.note_use(literal);
            self.note_use(!literal);
        }
        self.costs.push(incurred);
        CostId::new(self.costs.len() - 1)
    }

    /// A new atom that stands for `cost ≤ limit`.
    pub fn at_most(&mut self, cost: CostId, limit: u64) -> Lit {
        let atom = self.new_var();
        self.register(CostBound::new(atom, cost, limit));
        atom.positive()
    }

    /// Adds a clause for good.
    pub fn add_clause(&mut self, clause: impl IntoIterator<Item = Lit>) {
        let clause: Vec<_> = clause.into_iter().collect();
        clause.iter().for_each(|literal| self.note_use(*literal));
        self.sat.add_clause(clause);
    }

    fn register(&mut self, bound: CostBound) {
        self.bound_of.insert(bound.atom, self.bounds.len());
        self.bounds.push((bound, Default::default()));
    }

    fn note_use(&mut self, literal: Lit) {
        if let Some(&at) = self.bound_of.get(&literal.var()) {
            let side = &mut self.bounds[at].1[usize::from(!literal.is_positive())];
            if *side == Side::Unused {
                *side = Side::Used;
                self.newly_used.push(literal);
            }
        }
    }

    /// Decides the clauses under assumptions that hold for this call only.
    pub fn solve(&mut self, assumptions: &[Lit], budget: &Budget) -> Result<Outcome, Stop> {
        self.solve_within(assumptions, None, budget)?.ok_or(Stop::Interrupted)
    }

    /// Like [`solve`](Self::solve), but gives up with `None` once one call of the SAT solver has
    /// had so many conflicts. What it has learnt is kept.
    pub fn solve_within(
        &mut self,
        assumptions: &[Lit],
        conflicts: Option<u32>,
        budget: &Budget,
    ) -> Result<Option<Outcome>, Stop> {
        assumptions.iter().for_each(|literal| self.note_use(*literal));
        for side in std::mem::take(&mut self.newly_used) {
            let at = self.bound_of[&side.var()];
            if self.costs[self.bounds[at].0.cost.index()].len() <= EAGER_TERMS {
                self.encode(at, side);
            }
        }
        loop {
            let outcome = self.sat.solve_within(assumptions, conflicts, budget)?;
            if outcome != Some(Outcome::Sat) || self.check_model(budget)? {
                return Ok(outcome);
            }
        }
    }

    /// Accepts the propositional model, or adds clauses against every bound that it breaks.
    fn check_model(&mut self, budget: &Budget) -> Result<bool, Stop> {
        let sat = &self.sat;
        let sum = |incurred: &[(Lit, u64)]| -> u128 {
            incurred.iter().filter(|term| sat.value(term.0)).map(|term| u128::from(term.1)).sum()
        };
        self.sums = self.costs.iter().map(|incurred| sum(incurred)).collect();
        let (mut conflicts, mut repeated) = (Vec::new(), Vec::new());
        for (at, (bound, sides)) in self.bounds.iter().enumerate() {
            let holds = self.sums[bound.cost.index()] <= bound.limit.into();
            let wrong = if holds { bound.atom.negative() } else { bound.atom.positive() };
            let side = usize::from(holds);
            if sides[side] == Side::Used && sat.value(wrong) {
                let clause = self.constraint(at, wrong).conflict(|literal| sat.value(literal));
                conflicts.push((at, side, clause));
            } else if sides[side] != Side::Unused && sat.value(wrong) {
                debug_assert_eq!(sides[side], Side::Explained);
                repeated.push((at, wrong));
            }
        }
        if conflicts.is_empty() && repeated.is_empty() {
            return Ok(true);
        }
        tracing::info!(
            cost_conflicts = conflicts.len() as u64,
            bounds_encoded = repeated.len() as u64
        );
        for (at, side, clause) in conflicts {
            self.sat.add_clause(clause);
            self.bounds[at].1[side] = Side::Explained;
        }
        for (at, wrong) in repeated {
            budget.check()?;
            self.encode(at, wrong);
        }
        Ok(false)
    }

    fn encode(&mut self, bound: usize, side: Lit) {
        self.constraint(bound, side).encode(&mut self.sat);
        self.bounds[bound].1[usize::from(!side.is_positive())] = Side::Encoded;
    }

    fn constraint(&self, bound: usize, side: Lit) -> Constraint {
        let bound = self.bounds[bound].0;
        Constraint::new(side, &self.costs[bound.cost.index()], bound.limit)
    }

    /// Whether a literal is true in the model.
    ///
    /// # Panics
    /// Unless the last call gave [`Outcome::Sat`] and nothing has been added since.
    pub fn value(&self, literal: Lit) -> bool {
        match self.bound_of.get(&literal.var()).map(|&at| self.bounds[at].0) {
            Some(bound) => (self.cost(bound.cost) <= bound.limit.into()) == literal.is_positive(),
            None => self.sat.value(literal),
        }
    }

    /// The value of a cost in the model, under the same conditions as [`value`](Self::value).
    pub fn cost(&self, cost: CostId) -> u128 {
        self.sums[cost.index()]
    }

    /// After [`Outcome::Unsat`], assumptions that suffice for it. They need not be minimal.
    pub fn core(&self) -> &[Lit] {
        self.sat.core()
    }
}
