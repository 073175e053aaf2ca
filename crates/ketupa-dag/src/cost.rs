//! Formulas of the Theory of Costs.

use std::io::{self, Write};

use crate::{Cnf, Lit, Var};

crate::dense_id! {
    /// A cost variable: the sum of the amounts of its incur-cost literals that are true.
    pub CostId
}

/// A bound-cost atom, which is true exactly when a cost is at most a limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct CostBound {
    /// The atom.
    pub atom: Var,
    /// The cost that it bounds.
    pub cost: CostId,
    /// The greatest cost at which it is true.
    pub limit: u64,
}

impl CostBound {
    /// Says that `atom` stands for `cost ≤ limit`.
    pub const fn new(atom: Var, cost: CostId, limit: u64) -> Self {
        Self { atom, cost, limit }
    }
}

/// Clauses over propositional variables, incur-cost atoms and bound-cost atoms.
#[derive(Clone, Debug, Default)]
pub struct CostFormula {
    cnf: Cnf,
    costs: Vec<Box<[(Lit, u64)]>>,
    bounds: Vec<CostBound>,
}

impl CostFormula {
    /// No variables and no clauses.
    pub fn new() -> Self {
        Self::default()
    }

    /// A variable that no clause has used yet.
    pub fn new_var(&mut self) -> Var {
        self.cnf.new_var()
    }

    /// Adds a clause.
    pub fn add_clause(&mut self, clause: impl IntoIterator<Item = Lit>) {
        self.cnf.add(clause);
    }

    /// A cost variable, to which each literal adds its amount when it is true.
    ///
    /// # Panics
    /// If a literal's variable does not belong to this formula.
    pub fn new_cost(&mut self, incurred: impl Into<Box<[(Lit, u64)]>>) -> CostId {
        let incurred = incurred.into();
        assert!(incurred.iter().all(|term| term.0.var().index() < self.cnf.var_count()));
        self.costs.push(incurred);
        CostId::new(self.costs.len() - 1)
    }

    /// A new atom that stands for `cost ≤ limit`.
    pub fn at_most(&mut self, cost: CostId, limit: u64) -> Lit {
        let atom = self.new_var();
        self.bounds.push(CostBound { atom, cost, limit });
        atom.positive()
    }

    /// The clauses, in which the atoms of the theory are plain variables.
    pub fn cnf(&self) -> &Cnf {
        &self.cnf
    }

    /// The literals and amounts of each cost variable, in the order of their ids.
    pub fn costs(&self) -> &[Box<[(Lit, u64)]>] {
        &self.costs
    }

    /// The bound-cost atoms, in the order of their variables.
    pub fn bounds(&self) -> &[CostBound] {
        &self.bounds
    }

    /// Writes the formula as SMT-LIB in QF_LIA, up to but without a command to check it.
    ///
    /// Variable N of DIMACS is `bN`. A comment gives the meaning of each that `label` describes.
    pub fn write_smtlib(
        &self,
        out: &mut dyn Write,
        mut label: impl FnMut(Var) -> Option<String>,
    ) -> io::Result<()> {
        writeln!(out, "(set-logic QF_LIA)")?;
        let mut bounds = self.bounds.iter().peekable();
        let mut defined = vec![false; self.costs.len()];
        for var in (0..self.cnf.var_count()).map(Var::new) {
            let name = Smtlib(var.positive());
            if let Some(bound) = bounds.next_if(|bound| bound.atom == var) {
                let cost = bound.cost.index();
                if !std::mem::replace(&mut defined[cost], true) {
                    write!(out, "(define-fun c{cost} () Int ")?;
                    let terms = self.costs[cost].iter();
                    let terms =
                        terms.map(|&(lit, amount)| format!("(ite {} {amount} 0)", Smtlib(lit)));
                    write_application(out, "+", "0", terms)?;
                    writeln!(out, ")")?;
                }
                write!(out, "(define-fun {name} () Bool (<= c{cost} {}))", bound.limit)?;
            } else {
                write!(out, "(declare-const {name} Bool)")?;
            }
            match label(var) {
                Some(meaning) => writeln!(out, " ; {}", meaning.replace(char::is_control, " "))?,
                None => writeln!(out)?,
            }
        }
        for clause in self.cnf.clauses() {
            write!(out, "(assert ")?;
            write_application(out, "or", "false", clause.iter().copied().map(Smtlib))?;
            writeln!(out, ")")?;
        }
        Ok(())
    }
}

/// Prints a literal as [`CostFormula::write_smtlib`] does.
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct Smtlib(pub Lit);

impl std::fmt::Display for Smtlib {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        let number = self.0.var().index() + 1;
        if self.0.is_positive() { write!(out, "b{number}") } else { write!(out, "(not b{number})") }
    }
}

/// SMT-LIB wants two operands or more.
fn write_application(
    out: &mut dyn Write,
    operator: &str,
    unit: &str,
    mut operands: impl ExactSizeIterator<Item = impl std::fmt::Display>,
) -> io::Result<()> {
    match operands.len() {
        0 => write!(out, "{unit}"),
        1 => operands.try_for_each(|only| write!(out, "{only}")),
        _ => {
            write!(out, "({operator}")?;
            operands.try_for_each(|operand| write!(out, " {operand}"))?;
            write!(out, ")")
        }
    }
}
