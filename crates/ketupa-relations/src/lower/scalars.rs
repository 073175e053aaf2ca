//! Lowers terms that are used as values.

use ketupa_dag::relation::{Op, Sort, SortId, SymbolId};

use super::{Encoding, Lowering, Purpose, Scoped, Tier};
use crate::logic::{ExprId, Formula, Function, FunctionId, Meaning};

impl Lowering<'_> {
    pub(super) fn lower_scalars(&mut self, at: &Scoped) -> Option<Vec<ExprId>> {
        let (op, sort) = (self.terms.op(at.term), self.terms.sort_of(at.term));
        let parts = self.operands(at);
        let arguments = |this: &mut Self| Some(this.each(&parts, Self::scalars)?.concat());
        Some(match (op, self.terms.sort(sort)) {
            (Op::Variable(_), _) => scalars_in_scope(at),
            (Op::Tuple, _) => arguments(self)?,
            (Op::Select(index), _) => {
                let Sort::Tuple(all) = self.terms.sort(self.terms.sort_of(parts[0].term)) else {
                    unreachable!("only a tuple has components")
                };
                let start: usize = all[..index].iter().map(|&part| self.width(part)).sum();
                arguments(self)?[start..][..self.width(sort)].to_vec()
            }
            (Op::Bool(value), _) => vec![self.truth_values()[usize::from(!value)]],
            (_, Sort::Bool) => {
                let (formula, [truth, _]) = (self.holds(at)?, self.truth_values());
                vec![self.define(sort, &scalars_in_scope(at), |this, value| {
                    let is_true = this.logic.equal(&[value], &[truth]);
                    this.logic.iff(is_true, formula)
                })]
            }
            (_, &Sort::Set(member)) => {
                let member = self.variables_for(at.term, Purpose::Member(0), member);
                let (inside, membership) = (self.contains(at, &member)?, self.membership(sort));
                vec![self.define(sort, &scalars_in_scope(at), |this, value| {
                    let listed = this.logic.holds(membership, &[&[value], &member]);
                    this.logic.iff(listed, inside)
                })]
            }
            (Op::Apply(symbol), _) => {
                let arguments = arguments(self)?;
                let functions = self.functions_of(symbol).into_iter();
                functions.map(|function| self.logic.apply(function, &arguments)).collect()
            }
            (Op::Ite, _) => {
                let (condition, cases) =
                    (self.holds(&parts[0]), self.each(&parts[1..], Self::scalars));
                let (condition, cases, scope) = (condition?, cases?, scalars_in_scope(at));
                let choose = |(&then, &otherwise): (&ExprId, &ExprId)| {
                    self.define(self.logic.sort_of(then), &scope, |this, value| {
                        let is = [then, otherwise].map(|case| this.logic.equal(&[value], &[case]));
                        this.logic.ite(condition, is[0], is[1])
                    })
                };
                cases[0].iter().zip(&*cases[1]).map(choose).collect()
            }
            (Op::Cardinality, _) => {
                let (member, variables) = self.some_member(at.term, &parts[0], 0)?;
                let inside = self.contains(&parts[0], &member)?;
                let unpinned: Vec<_> =
                    variables.into_iter().filter(|v| member.contains(v)).collect();
                vec![self.count(&unpinned, inside)]
            }
            // Nothing is assumed of a sum, so a refutation stands, and a model has to pass the check.
            (Op::Sum, _) => vec![self.define(sort, &scalars_in_scope(at), |_, _| Formula::TRUE)],
            _ => {
                let arguments = arguments(self)?;
                vec![self.arithmetic(op, &arguments)]
            }
        })
    }

    fn arithmetic(&mut self, op: Op, arguments: &[ExprId]) -> ExprId {
        match (op, arguments) {
            (Op::Integer(value), _) => self.logic.numeral(value),
            (Op::Negate, &[a]) => match self.logic.as_numeral(a).and_then(i128::checked_neg) {
                Some(negated) => self.logic.numeral(negated),
                None => self.logic.compute(Meaning::Scale(-1), &[a]),
            },
            (Op::Multiply, &[a, b]) => self.product(a, b),
            (Op::Divide, &[a, b]) => self.quotient(a, b),
            (Op::Modulo, &[a, b]) => {
                let quotient = self.quotient(a, b);
                self.remainder(a, b, quotient)
            }
            (Op::Wrap(bits), &[a]) => {
                let (half, whole) = (1 << (bits - 1), self.logic.numeral(1 << bits));
                let shifted = self.logic.offset(a, half);
                let quotient = self.quotient(shifted, whole);
                self.remainder(a, whole, quotient)
            }
            _ => self.logic.compute(Meaning::Add, arguments),
        }
    }

    fn product(&mut self, a: ExprId, b: ExprId) -> ExprId {
        match (self.logic.as_numeral(a), self.logic.as_numeral(b)) {
            (Some(factor), _) => self.logic.compute(Meaning::Scale(factor), &[b]),
            (_, Some(factor)) => self.logic.compute(Meaning::Scale(factor), &[a]),
            _ => self.logic.compute(Meaning::Multiply, &[a.min(b), a.max(b)]),
        }
    }

    fn remainder(&mut self, dividend: ExprId, divisor: ExprId, quotient: ExprId) -> ExprId {
        let multiple = self.product(divisor, quotient);
        let negated = self.logic.compute(Meaning::Scale(-1), &[multiple]);
        self.logic.compute(Meaning::Add, &[dividend, negated])
    }

    pub(super) fn quotient(&mut self, dividend: ExprId, divisor: ExprId) -> ExprId {
        if let Some(&known) = self.quotients.get(&[dividend, divisor]) {
            return known;
        }
        let quotient = self.define(SortId::INT, &[dividend, divisor], |this, quotient| {
            let (zero, remainder) =
                (this.logic.numeral(0), this.remainder(dividend, divisor, quotient));
            let logic = &mut this.logic;
            let sizes = [divisor, logic.compute(Meaning::Scale(-1), &[divisor])];
            let below = sizes.map(|size| !logic.at_most(size, remainder));
            let in_range = [logic.at_most(zero, remainder), logic.or(below)];
            let [by_zero, is_zero] =
                [divisor, quotient].map(|value| logic.equal(&[value], &[zero]));
            let in_range = logic.and(in_range);
            logic.ite(by_zero, is_zero, in_range)
        });
        self.quotients.insert([dividend, divisor], quotient);
        quotient
    }

    /// A new function of the variables of `scope`, whose applications satisfy a definition.
    fn define(
        &mut self,
        sort: SortId,
        scope: &[ExprId],
        definition: impl FnOnce(&mut Self, ExprId) -> Formula,
    ) -> ExprId {
        let parameters = self.logic.variables_of(scope);
        let (value, exists) = self.marked(sort, Meaning::Free, &parameters);
        let definition = definition(self, value);
        self.imply(&[exists], definition, Tier::Needed);
        value
    }

    /// A new function at its parameters, and the formula that says that the application exists.
    pub(super) fn marked(
        &mut self,
        sort: SortId,
        meaning: Meaning,
        parameters: &[ExprId],
    ) -> (ExprId, Formula) {
        let marker = (!parameters.is_empty()).then(|| self.logic.predicate_for(parameters));
        let function = self.logic.add_function(Function { sort, meaning, cost: 1, marker });
        let exists = marker.map_or(Formula::TRUE, |marker| self.logic.holds(marker, &[parameters]));
        (self.logic.apply(function, parameters), exists)
    }

    fn functions_of(&mut self, symbol: SymbolId) -> Vec<FunctionId> {
        if let Some(Encoding::Functions(known)) = self.signature.symbols.get(&symbol) {
            return known.clone();
        }
        let sorts = self.scalar_sorts(self.terms.symbol(symbol).result).into_iter();
        let functions: Vec<_> = sorts.map(|sort| self.logic.free_function(sort)).collect();
        self.signature.symbols.insert(symbol, Encoding::Functions(functions.clone()));
        functions
    }

    /// True and false as values. Every other truth value is split between them.
    pub(super) fn truth_values(&mut self) -> [ExprId; 2] {
        if let Some(known) = self.signature.truth_values {
            return known;
        }
        let values = [SortId::BOOL; 2].map(|sort| self.logic.constant(sort));
        let any = self.logic.variable(SortId::BOOL);
        let is = values.map(|value| self.logic.equal(&[any], &[value]));
        let same = self.logic.equal(&values[..1], &values[1..]);
        self.imply(&[!is[0]], is[1], Tier::Needed);
        self.require(!same);
        *self.signature.truth_values.insert(values)
    }
}

pub(super) fn scalars_in_scope(at: &Scoped) -> Vec<ExprId> {
    at.scope.iter().map(|entry| entry.1).collect()
}
