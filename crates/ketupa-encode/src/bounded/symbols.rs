//! The inputs that stand for the values of symbols, and the way back from them to a model.

use std::collections::{BTreeMap, BTreeSet};

use ketupa_dag::Lit;
use ketupa_dag::relation::{Model, Op, Sort, SortId, SymbolId, TermId, Terms, Value};

use super::bounds::OUTSIDE;
use super::circuit::{TRUE, constant};
use super::ground::{Ground, Grounder, unwrapped};
use super::matrix::Matrix;
use super::number::Number;
use super::{Bounds, Result};

/// The values that have been asked for. A symbol gets inputs only when it is first met.
#[derive(Debug, Default)]
pub(crate) struct Cells {
    /// By symbol and numbered arguments.
    values: BTreeMap<(SymbolId, Vec<u64>), Ground>,
    universes: BTreeMap<SortId, Matrix>,
}

impl Cells {
    /// Each constant that is a set, an element or a tuple, with the sort of its entries.
    pub(crate) fn constants(
        &self,
        terms: &Terms,
    ) -> impl Iterator<Item = (SymbolId, SortId, &Matrix)> {
        self.values.iter().filter_map(|((symbol, arguments), value)| {
            let sort = terms.symbol(*symbol).result;
            let Ground::Matrix(matrix) = value else { return None };
            arguments.is_empty().then(|| (*symbol, terms.member_sort(sort).unwrap_or(sort), matrix))
        })
    }

    pub(crate) fn entries(&self, terms: &Terms, bounds: &Bounds) -> Vec<(Lit, SymbolId, Value)> {
        let mut all = Vec::new();
        for (symbol, sort, matrix) in self.constants(terms) {
            all.extend(matrix.entries().map(|e| (e.1, symbol, bounds.value(terms, sort, e.0))));
        }
        all
    }

    pub(crate) fn model(
        &self,
        terms: &Terms,
        bounds: &Bounds,
        is_true: impl Fn(Lit) -> bool,
    ) -> Model {
        let mut model = Model::new();
        bounds.sizes.iter().for_each(|(&sort, &size)| model.set_size(sort, size));
        // A symbol that was never met still keeps to its bounds.
        for (&symbol, [lower, _]) in &bounds.ranges {
            model.set(symbol, Vec::new(), Value::Set(lower.clone()));
        }
        for (&symbol, values) in &bounds.fixed {
            values.iter().for_each(|(at, value)| model.set(symbol, at.clone(), value.clone()));
        }
        let members = |matrix: &Matrix, sort: SortId| -> BTreeSet<Value> {
            let sort = terms.member_sort(sort).unwrap_or(sort);
            matrix
                .entries()
                .filter(|e| is_true(e.1))
                .map(|e| bounds.value(terms, sort, e.0))
                .collect()
        };
        for ((symbol, indices), ground) in &self.values {
            let (parameters, sort) =
                (&terms.symbol(*symbol).parameters, terms.symbol(*symbol).result);
            let value = match (ground, terms.sort(sort)) {
                (Ground::Truth(gate), _) => Some(Value::Bool(is_true(*gate))),
                (Ground::Number(number), _) => Some(Value::Integer(number.value(&is_true))),
                (Ground::Matrix(matrix), Sort::Set(_)) => Some(Value::Set(members(matrix, sort))),
                (Ground::Matrix(matrix), _) => members(matrix, sort).pop_first(),
            };
            let arguments = parameters.iter().zip(indices);
            let arguments = arguments.map(|(&sort, &at)| bounds.value(terms, sort, at)).collect();
            model.set(*symbol, arguments, value.unwrap_or_else(|| Value::simplest(terms, sort)));
        }
        for (&sort, matrix) in &self.universes {
            model.set_universe(sort, members(matrix, sort));
        }
        model
    }
}

impl Grounder<'_> {
    /// One of some values, for the solver to pick.
    pub(crate) fn choice(&mut self, candidates: &[u64]) -> Matrix {
        if let &[only] = candidates {
            return Matrix::single(only);
        }
        let choice = self.any_subset(candidates);
        let counter = self.circuit.count(&choice.gates().collect::<Vec<_>>(), 2);
        self.conditions.push(counter.first().copied().unwrap_or(!TRUE));
        self.conditions.extend(counter.get(1).map(|&two| !two));
        choice
    }

    fn any_subset(&mut self, candidates: &[u64]) -> Matrix {
        candidates.iter().map(|&index| (index, self.circuit.input())).collect()
    }

    /// Takes the candidates of a constant that has not been met yet from an assertion about it.
    pub(crate) fn infer_bound(&mut self, assertion: TermId) -> Result<()> {
        let (terms, op) = (self.terms, self.terms.op(assertion));
        let (Op::Subset | Op::Member | Op::Equal, &[left, right]) = (op, terms.operands(assertion))
        else {
            return Ok(());
        };
        let left = unwrapped(terms, left);
        let (Op::Apply(symbol), []) = (terms.op(left), terms.operands(left)) else { return Ok(()) };
        let key = (symbol, Vec::new());
        if matches!(terms.sort_of(left), SortId::BOOL | SortId::INT)
            || self.bounds.fixed.contains_key(&symbol)
            || self.bounds.ranges.contains_key(&symbol)
            || self.cells.values.contains_key(&key)
        {
            return Ok(());
        }
        let bound = self.matrix(right)?;
        if !self.cells.values.contains_key(&key) {
            let candidates: Vec<_> = bound.entries().map(|entry| entry.0).collect();
            let value = match op {
                Op::Subset => self.any_subset(&candidates),
                Op::Member => self.choice(&candidates),
                _ => bound,
            };
            self.cells.values.insert(key, Ground::Matrix(value));
        }
        Ok(())
    }

    pub(crate) fn apply(&mut self, symbol: SymbolId, arguments: &[TermId]) -> Result<Ground> {
        let mut cases = vec![(TRUE, Vec::new())];
        for &argument in arguments {
            self.size(self.terms.sort_of(argument))?;
            let values = self.matrix(argument)?;
            self.circuit.charge(cases.len().saturating_mul(values.len()))?;
            let pairs = cases.iter().flat_map(|case| values.entries().map(move |e| (case, e)));
            let extend = |((gate, front), (index, other)): (&(Lit, Vec<u64>), _)| {
                (self.circuit.and(*gate, other), [&front[..], &[index]].concat())
            };
            cases = pairs.map(extend).collect();
        }
        let cases =
            cases.into_iter().map(|(gate, indices)| Ok((gate, self.cell(symbol, indices)?)));
        let cases: Vec<_> = cases.collect::<Result<_>>()?;
        if let [(TRUE, only)] = &cases[..] {
            return Ok(only.clone());
        }
        if self.terms.symbol(symbol).result == SortId::INT {
            let cases: Vec<_> = cases.into_iter().map(|case| (case.0, case.1.number())).collect();
            return self.circuit.one_of(&cases).map(Ground::Number);
        }
        let mut entries = Vec::new();
        for (gate, value) in cases {
            entries.extend(value.matrix().entries().map(|e| (e.0, self.circuit.and(gate, e.1))));
        }
        Ok(Ground::Matrix(self.circuit.gather(entries)))
    }

    fn cell(&mut self, symbol: SymbolId, indices: Vec<u64>) -> Result<Ground> {
        let key = (symbol, indices);
        if let Some(known) = self.cells.values.get(&key) {
            return Ok(known.clone());
        }
        let (terms, bounds) = (self.terms, self.bounds);
        let (parameters, sort) = (&terms.symbol(symbol).parameters, terms.symbol(symbol).result);
        let arguments = parameters.iter().zip(&key.1).map(|(&s, &at)| bounds.value(terms, s, at));
        let arguments: Vec<_> = arguments.collect();
        let fixed = bounds.fixed.get(&symbol).and_then(|values| values.get(&arguments));
        let range = bounds.ranges.get(&symbol).filter(|_| arguments.is_empty());
        let value = match (terms.sort(sort), fixed, range) {
            (Sort::Bool, Some(&Value::Bool(truth)), _) => Ground::Truth(constant(truth)),
            (Sort::Int, Some(&Value::Integer(value)), _) => Ground::Number(Number::constant(value)),
            (&Sort::Set(member), Some(Value::Set(set)), _) => self.between(member, set, set)?,
            (Sort::Int | Sort::Set(_), Some(_), _) => return Err(OUTSIDE),
            (_, Some(value), _) => {
                Ground::Matrix(Matrix::single(bounds.index(terms, sort, value)?))
            }
            (&Sort::Set(member), _, Some([lower, upper])) => self.between(member, lower, upper)?,
            (Sort::Bool, ..) => Ground::Truth(self.circuit.input()),
            (Sort::Int, ..) => {
                let bits = (0..bounds.bit_width).map(|_| self.circuit.input());
                Ground::Number(Number::from_bits(bits.collect()))
            }
            (&Sort::Set(member), ..) => {
                let all = self.all_values(member)?;
                Ground::Matrix(self.any_subset(&all))
            }
            _ => {
                let all = self.all_values(sort)?;
                Ground::Matrix(self.choice(&all))
            }
        };
        self.cells.values.insert(key, value.clone());
        Ok(value)
    }

    fn between(
        &mut self,
        sort: SortId,
        lower: &BTreeSet<Value>,
        upper: &BTreeSet<Value>,
    ) -> Result<Ground> {
        // Values are ordered as their numbers are.
        let entries = upper.iter().map(|value| {
            let gate = if lower.contains(value) { TRUE } else { self.circuit.input() };
            Ok((self.bounds.index(self.terms, sort, value)?, gate))
        });
        entries.collect::<Result<_>>().map(Ground::Matrix)
    }

    /// Any set that includes each constant of its sort.
    pub(crate) fn universe(&mut self, sort: SortId) -> Result<Matrix> {
        if let Some(known) = self.cells.universes.get(&sort) {
            return Ok(known.clone());
        }
        let all = self.all_values(self.terms.member_sort(sort).unwrap_or(sort))?;
        let universe = self.any_subset(&all);
        let occurring = self.shape.constants.iter().filter_map(|&term| match self.terms.op(term) {
            Op::Apply(symbol) => Some(symbol),
            _ => None,
        });
        let bounded = self.bounds.fixed.keys().chain(self.bounds.ranges.keys()).copied();
        for symbol in occurring.chain(bounded).collect::<BTreeSet<_>>() {
            if self.terms.symbol(symbol).result == sort
                && self.terms.symbol(symbol).parameters.is_empty()
            {
                let set = self.cell(symbol, Vec::new())?.matrix();
                let included = self.circuit.subset(&set, &universe)?;
                self.conditions.push(included);
            }
        }
        self.cells.universes.insert(sort, universe.clone());
        Ok(universe)
    }
}
