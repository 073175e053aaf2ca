//! A Boolean circuit of shared conjunctions. A literal here is a gate or its negation.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};
use ketupa_dag::{Budget, Lit, Stop, Var};
use smallvec::SmallVec;

use super::Result;

pub(crate) const TRUE: Lit = Var::new(0).positive();
pub(crate) const FALSE: Lit = Var::new(0).negative();

pub(crate) fn constant(truth: bool) -> Lit {
    if truth { TRUE } else { FALSE }
}

/// The operands of each gate, which come before it. An input has none.
#[derive(Debug)]
pub(crate) struct Gates {
    operands: Vec<Lit>,
    starts: Vec<usize>,
}

impl Gates {
    pub(crate) fn count(&self) -> usize {
        self.starts.len() - 1
    }

    pub(crate) fn operands(&self, gate: Var) -> &[Lit] {
        &self.operands[self.starts[gate.index()]..self.starts[gate.index() + 1]]
    }

    pub(crate) fn is_input(&self, gate: Lit) -> bool {
        self.operands(gate.var()).is_empty()
    }

    fn push(&mut self, operands: &[Lit]) -> Var {
        self.operands.extend_from_slice(operands);
        self.starts.push(self.operands.len());
        Var::new(self.count() - 1)
    }

    /// The value of each gate, given those of the inputs.
    pub(crate) fn evaluate(&self, input: impl Fn(usize) -> bool) -> Vec<bool> {
        let mut values = vec![true];
        for at in 1..self.count() {
            let holds = |operand: &Lit| values[operand.var().index()] == operand.is_positive();
            let operands = self.operands(Var::new(at));
            values.push(if operands.is_empty() { input(at) } else { operands.iter().all(holds) });
        }
        values
    }
}

pub(crate) struct Circuit {
    pub gates: Gates,
    index: HashTable<Var>,
    hasher: DefaultHashBuilder,
    max_size: usize,
    budget: Budget,
    /// The work done since the budget was last checked.
    work: usize,
}

impl Circuit {
    pub(crate) fn new(max_size: usize, budget: &Budget) -> Self {
        Self {
            gates: Gates { operands: Vec::new(), starts: vec![0, 0] },
            index: HashTable::new(),
            hasher: DefaultHashBuilder::default(),
            max_size: max_size.min(1 << 29),
            budget: budget.clone(),
            work: 0,
        }
    }

    /// Accounts for so many gates or tuples that are about to be made.
    pub(crate) fn charge(&mut self, size: usize) -> Result<()> {
        self.work = self.work.saturating_add(size).saturating_add(1);
        self.fits(size.max(self.gates.count()))?;
        if self.work > 4096 {
            self.work = 0;
            self.budget.check()?;
        }
        Ok(())
    }

    pub(crate) fn fits(&self, size: usize) -> Result<()> {
        if size > self.max_size { Err(Stop::Size.into()) } else { Ok(()) }
    }

    pub(crate) fn input(&mut self) -> Lit {
        self.gates.push(&[]).positive()
    }

    pub(crate) fn and(&mut self, a: Lit, b: Lit) -> Lit {
        match (a.min(b), a.max(b)) {
            (TRUE, other) => other,
            (FALSE, _) => FALSE,
            (a, b) if a == b => a,
            (a, b) if a == !b => FALSE,
            (a, b) => self.gate(&[a, b]),
        }
    }

    pub(crate) fn or(&mut self, a: Lit, b: Lit) -> Lit {
        !self.and(!a, !b)
    }

    pub(crate) fn all(&mut self, operands: impl IntoIterator<Item = Lit>) -> Lit {
        let mut operands: SmallVec<[Lit; 16]> =
            operands.into_iter().filter(|&operand| operand != TRUE).collect();
        operands.sort_unstable();
        operands.dedup();
        match operands[..] {
            [] => TRUE,
            [only] | [only @ FALSE, ..] => only,
            _ if operands.windows(2).any(|pair| pair[0] == !pair[1]) => FALSE,
            _ => self.gate(&operands),
        }
    }

    pub(crate) fn any(&mut self, operands: impl IntoIterator<Item = Lit>) -> Lit {
        !self.all(operands.into_iter().map(|operand| !operand))
    }

    pub(crate) fn choose(&mut self, condition: Lit, then: Lit, otherwise: Lit) -> Lit {
        if then == otherwise {
            return then;
        }
        let cases = [self.or(!condition, then), self.or(condition, otherwise)];
        self.and(cases[0], cases[1])
    }

    pub(crate) fn same(&mut self, a: Lit, b: Lit) -> Lit {
        self.choose(a, b, !b)
    }

    fn gate(&mut self, operands: &[Lit]) -> Lit {
        let Self { gates, index, hasher, .. } = self;
        let hash = hasher.hash_one(operands);
        if let Some(known) = index.find(hash, |&gate| gates.operands(gate) == operands) {
            return known.positive();
        }
        let gate = gates.push(operands);
        index.insert_unique(hash, gate, |&gate| hasher.hash_one(gates.operands(gate)));
        gate.positive()
    }

    /// Whether at least 1, 2, … `limit` of some gates are true, by a tree of unary adders.
    pub(crate) fn count(&mut self, gates: &[Lit], limit: usize) -> Vec<Lit> {
        match (gates.len().min(limit), gates.len()) {
            (0, _) => return Vec::new(),
            (1, _) => return vec![self.any(gates.iter().copied())],
            // A few pairs propagate as well as a tree does, and need no variables.
            (2, ..=6) => {
                let pairs = (0..gates.len()).flat_map(|a| (0..a).map(move |b| (a, b)));
                let pairs: Vec<_> = pairs.map(|(a, b)| self.and(gates[a], gates[b])).collect();
                return vec![self.any(gates.iter().copied()), self.any(pairs)];
            }
            _ => {}
        }
        let (left, right) = gates.split_at(gates.len() / 2);
        let (left, right) = (self.count(left, limit), self.count(right, limit));
        let at_least = |counter: &[Lit], n: usize| match n {
            0 => TRUE,
            _ => counter.get(n - 1).copied().unwrap_or(FALSE),
        };
        let mut counter = Vec::new();
        for n in 1..=limit.min(gates.len()) {
            let splits = (0..=n).map(|k| self.and(at_least(&left, k), at_least(&right, n - k)));
            let splits: Vec<_> = splits.collect();
            counter.push(self.any(splits));
        }
        counter
    }
}
