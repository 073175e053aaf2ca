//! The encoding, written for an outside solver.

use std::io::{self, Write};

use hashbrown::HashSet;
use ketupa_dag::cost::Smtlib;
use ketupa_dag::{Budget, Cnf, Lit, NameId, Stop};
use ketupa_encode::costs::{Encoding, Partition};
use ketupa_normalize::alcq::Unfolding;

use super::{Decision, Reasoner};

/// An encoding that is satisfiable under a query's literal exactly when the query is.
#[derive(Debug)]
pub struct Export {
    unfolding: Unfolding,
    encoding: Encoding,
    max_clauses: usize,
}

impl Reasoner<'_> {
    /// The encoding, for an outside solver. That cannot confirm its "unsat", so wherever the
    /// partition may be too coarse, the queries are decided here and it is refined as they need.
    pub fn export(mut self, budget: &Budget) -> Result<Export, Stop> {
        let mut unvisited = Vec::new();
        for query in 0..if self.is_exact { 0 } else { self.encoding.queries().len() } {
            if let Decision::Witnessed(root) = self.decide(query, budget)? {
                unvisited.push(root);
            }
        }
        let Self { unfolding, mut encoding, exact, options, .. } = self;
        if !unvisited.is_empty() {
            let (mut partition, mut seen) = (Partition::smart(), HashSet::new());
            while let Some(next) = unvisited.pop() {
                if seen.insert(next) {
                    let witness = &exact.witnesses()[next];
                    partition.refine(witness);
                    unvisited.extend(witness.successors().iter().map(|edge| edge.1));
                }
            }
            encoding = Encoding::new(&unfolding, &partition, options.max_clauses, budget)?;
        }
        Ok(Export { unfolding, encoding, max_clauses: options.max_clauses })
    }
}

impl Export {
    /// For each query, the literal to assume.
    pub fn queries(&self) -> &[Lit] {
        self.encoding.queries()
    }

    /// What a literal says, if it is one of the encoding's own. `name` spells classes and roles.
    pub fn label(&self, literal: Lit, name: &dyn Fn(NameId) -> String) -> Option<String> {
        (literal.var().index() < self.encoding.formula().cnf().var_count())
            .then(|| self.encoding.label(&self.unfolding, literal, name))
    }

    /// Writes an SMT-LIB script in QF_LIA that checks each query in turn. `label` gives comments.
    pub fn write_smtlib(
        &self,
        out: &mut dyn Write,
        label: &dyn Fn(Lit) -> Option<String>,
    ) -> io::Result<()> {
        if self.queries().len() > 1 {
            writeln!(out, "(set-option :incremental true)")?;
        }
        self.encoding.formula().write_smtlib(out, |var| label(var.positive()))?;
        if let [only] = self.queries() {
            return writeln!(out, "(assert {})\n(check-sat)", Smtlib(*only));
        }
        self.queries()
            .iter()
            .try_for_each(|query| writeln!(out, "(check-sat-assuming ({}))", Smtlib(*query)))
    }

    /// The encoding as plain clauses, in which no query is asserted yet.
    pub fn to_cnf(&self, budget: &Budget) -> Result<Cnf, Stop> {
        ketupa_cost::theory::to_cnf(self.encoding.formula(), self.max_clauses, budget)
    }
}
