//! From a circuit to clauses.
//!
//! A gate is defined only in the polarities in which it occurs, and a gate with one parent is merged
//! into that parent's clauses where it fits.

use ketupa_dag::{Budget, Cnf, Lit, Stop, Var};

use super::circuit::{FALSE, Gates, TRUE};

struct Writer<'a> {
    gates: &'a Gates,
    /// The number of parents of each gate that the root reaches.
    parents: Vec<u8>,
    cnf: Cnf,
    variables: Vec<Option<Var>>,
    /// By literal, whether it has been put in `pending`.
    queued: Vec<bool>,
    /// Gates that their literals must be made to imply.
    pending: Vec<Lit>,
}

/// Clauses that make `root` true, and the variable of each gate that has one.
pub(crate) fn of(
    gates: &Gates,
    root: Lit,
    max_clauses: usize,
    budget: &Budget,
) -> Result<(Cnf, Vec<Option<Var>>), Stop> {
    let mut parents = vec![0u8; gates.count()];
    parents[root.var().index()] = 1;
    for gate in (0..gates.count()).rev() {
        if parents[gate] > 0 {
            for operand in gates.operands(Var::new(gate)) {
                parents[operand.var().index()] = parents[operand.var().index()].saturating_add(1);
            }
        }
    }
    let mut cnf = Cnf::new();
    // Inputs are numbered first, and in the order of their tuples.
    let is_used_input =
        |at: usize| at > 0 && parents[at] > 0 && gates.is_input(Var::new(at).positive());
    let variables = (0..gates.count()).map(|at| is_used_input(at).then(|| cnf.new_var())).collect();
    let queued = vec![false; 2 * gates.count()];
    let mut writer = Writer { gates, parents, cnf, variables, queued, pending: Vec::new() };
    match root {
        TRUE => {}
        FALSE => writer.cnf.add([]),
        _ => writer.imply(None, root),
    }
    for step in 0usize.. {
        if writer.cnf.clause_count() > max_clauses {
            return Err(Stop::Size);
        }
        if step % 4096 == 0 {
            budget.check()?;
        }
        let Some(gate) = writer.pending.pop() else { break };
        let literal = writer.literal(gate);
        writer.imply(Some(!literal), gate);
    }
    Ok((writer.cnf, writer.variables))
}

impl Writer<'_> {
    fn literal(&mut self, gate: Lit) -> Lit {
        let variable =
            *self.variables[gate.var().index()].get_or_insert_with(|| self.cnf.new_var());
        if !self.gates.is_input(gate) && !std::mem::replace(&mut self.queued[gate.index()], true) {
            self.pending.push(gate);
        }
        if gate.is_positive() { variable.positive() } else { variable.negative() }
    }

    /// Adds clauses that say `unless ∨ top`.
    fn imply(&mut self, unless: Option<Lit>, top: Lit) {
        let gates = self.gates;
        let mut conjuncts = vec![top];
        let (mut clause, mut disjuncts) = (Vec::new(), Vec::new());
        while let Some(conjunct) = conjuncts.pop() {
            let merges = |writer: &Self, gate: Lit| {
                !gates.is_input(gate) && (gate == top || writer.parents[gate.var().index()] == 1)
            };
            if conjunct.is_positive() && merges(self, conjunct) {
                conjuncts.extend(gates.operands(conjunct.var()));
                continue;
            }
            disjuncts.push(conjunct);
            while let Some(disjunct) = disjuncts.pop() {
                if !disjunct.is_positive() && merges(self, disjunct) {
                    disjuncts.extend(gates.operands(disjunct.var()).iter().map(|&gate| !gate));
                } else {
                    clause.push(self.literal(disjunct));
                }
            }
            self.cnf.add(clause.drain(..).chain(unless));
        }
    }
}
