//! The Theory of Costs.
//!
//! A cost variable is the sum of the amounts of its incur-cost literals that are true. A bound-cost
//! atom says that a cost is at most a limit, so its negation is a lower bound.
//!
//! CaDiCaL's C interface has no propagator, so [`Solver`] checks each propositional model between
//! calls. The first time that a bound is broken, it adds a minimal conflict clause. The second
//! time, it adds a pseudo-Boolean encoding of the bound, which from then on propagates inside the
//! search. A large bound that no model breaks costs nothing; a tiny one is encoded at once.

mod adder;
mod constraint;
mod diagram;
mod solver;

use ketupa_dag::cost::CostFormula;
use ketupa_dag::{Budget, Cnf, Lit, Stop};
pub use ketupa_sat::Outcome;
pub use solver::Solver;

use constraint::Constraint;

/// Where an encoding puts its variables and clauses.
trait Sink {
    fn fresh(&mut self) -> Lit;
    fn clause(&mut self, literals: &[Lit]);
}

impl Sink for Cnf {
    fn fresh(&mut self) -> Lit {
        self.new_var().positive()
    }

    fn clause(&mut self, literals: &[Lit]) {
        self.add(literals.iter().copied());
    }
}

impl Sink for ketupa_sat::Solver {
    fn fresh(&mut self) -> Lit {
        self.new_var().positive()
    }

    fn clause(&mut self, literals: &[Lit]) {
        self.add_clause(literals.iter().copied());
    }
}

/// Plain clauses that are satisfiable exactly when the formula is, also under assumptions on any
/// variable but a bound-cost atom. The formula's variables keep their numbers.
pub fn to_cnf(formula: &CostFormula, max_clauses: usize, budget: &Budget) -> Result<Cnf, Stop> {
    let mut cnf = formula.cnf().clone();
    let mut occurs = vec![false; 2 * cnf.var_count()];
    let incurred = formula.costs().iter().flatten().flat_map(|term| [term.0, !term.0]);
    cnf.clauses().flatten().copied().chain(incurred).for_each(|lit| occurs[lit.index()] = true);
    for bound in formula.bounds() {
        for side in [bound.atom.positive(), bound.atom.negative()] {
            budget.check()?;
            if occurs[side.index()] {
                Constraint::new(side, &formula.costs()[bound.cost.index()], bound.limit)
                    .encode(&mut cnf);
            }
            if cnf.clause_count() > max_clauses {
                return Err(Stop::Size);
            }
        }
    }
    Ok(cnf)
}
