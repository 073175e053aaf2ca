//! Connectives and variables, with constants folded.

use ketupa_dag::relation::{Op, TermId};

use super::{Translation, Translator};

impl Translation {
    pub(crate) fn make(&mut self, op: Op, operands: &[TermId]) -> TermId {
        self.terms.make(op, operands).expect("types, arities and depths have been checked")
    }

    pub(crate) fn not(&mut self, formula: TermId) -> TermId {
        match self.terms.op(formula) {
            Op::Bool(truth) => self.make(Op::Bool(!truth), &[]),
            Op::Not => self.terms.operands(formula)[0],
            _ => self.make(Op::Not, &[formula]),
        }
    }

    pub(crate) fn and(&mut self, parts: &[TermId]) -> TermId {
        self.junction(Op::And, [TermId::TRUE, TermId::FALSE], parts)
    }

    pub(crate) fn or(&mut self, parts: &[TermId]) -> TermId {
        self.junction(Op::Or, [TermId::FALSE, TermId::TRUE], parts)
    }

    fn junction(&mut self, op: Op, [neutral, absorbing]: [TermId; 2], parts: &[TermId]) -> TermId {
        /// Merging longer operands would take quadratic time on a chain.
        const MERGED: usize = 32;
        let mut flat = Vec::new();
        for &part in parts.iter().filter(|&&part| part != neutral) {
            match self.terms.operands(part) {
                _ if part == absorbing => return absorbing,
                inner if self.terms.op(part) == op && inner.len() < MERGED => flat.extend(inner),
                _ => flat.push(part),
            }
        }
        match flat[..] {
            [] => neutral,
            [only] => only,
            _ => self.make(op, &flat),
        }
    }

    pub(crate) fn implies(&mut self, premise: TermId, conclusion: TermId) -> TermId {
        match (premise, conclusion) {
            (TermId::FALSE, _) | (_, TermId::TRUE) => TermId::TRUE,
            (TermId::TRUE, _) => conclusion,
            _ => self.make(Op::Implies, &[premise, conclusion]),
        }
    }

    pub(crate) fn ite(&mut self, condition: TermId, then: TermId, otherwise: TermId) -> TermId {
        match condition {
            TermId::FALSE => otherwise,
            _ if condition == TermId::TRUE || then == otherwise => then,
            _ => self.make(Op::Ite, &[condition, then, otherwise]),
        }
    }

    pub(crate) fn same(&mut self, a: TermId, b: TermId) -> TermId {
        if a == b { TermId::TRUE } else { self.make(Op::Equal, &[a, b]) }
    }

    /// `∀ variables. guard → body`.
    pub(crate) fn forall(&mut self, variables: &[TermId], guard: TermId, body: TermId) -> TermId {
        let body = self.implies(guard, body);
        self.bind(Op::Forall, variables, body)
    }

    /// `∃ variables. guard ∧ body`.
    pub(crate) fn exists(&mut self, variables: &[TermId], guard: TermId, body: TermId) -> TermId {
        let body = self.and(&[guard, body]);
        self.bind(Op::Exists, variables, body)
    }

    fn bind(&mut self, op: Op, variables: &[TermId], body: TermId) -> TermId {
        if variables.is_empty() || matches!(body, TermId::TRUE | TermId::FALSE) {
            return body;
        }
        self.make(op, &[variables, &[body]].concat())
    }
}

impl Translator<'_> {
    /// Brings a variable over atoms into scope, until [`Self::scoped`] ends it.
    pub(super) fn variable(&mut self, name: &str) -> TermId {
        let Self { variables, out, depth, .. } = self;
        *depth += 1;
        *variables
            .entry((*depth, name.to_owned()))
            .or_insert_with(|| out.terms.variable(name, out.atom))
    }

    pub(super) fn variables(&mut self, name: &str, count: usize) -> Vec<TermId> {
        (0..count).map(|_| self.variable(name)).collect()
    }

    /// Ends the scope of the variables that some work brings in.
    pub(super) fn scoped<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let (depth, universals) = (self.depth, self.universals.len());
        let result = work(self);
        self.depth = depth;
        self.universals.truncate(universals);
        result
    }
}
