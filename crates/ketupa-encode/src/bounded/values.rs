//! Terms that are sets, elements, tuples or integers.

use ketupa_dag::Lit;
use ketupa_dag::relation::{Op, Sort, SortId, TermId};

use super::Result;
use super::circuit::{Circuit, FALSE, TRUE};
use super::ground::{Ground, Grounder};
use super::matrix::Matrix;
use super::number::Number;

impl Ground {
    pub(crate) fn truth(&self) -> Lit {
        match self {
            Self::Truth(gate) => *gate,
            Self::Matrix(matrix) => matrix.get(1),
            Self::Number(_) => unreachable!("terms are well sorted"),
        }
    }

    pub(crate) fn number(self) -> Number {
        match self {
            Self::Number(number) => number,
            _ => unreachable!("terms are well sorted"),
        }
    }

    /// The matrix of anything but an integer.
    pub(crate) fn matrix(self) -> Matrix {
        match self {
            Self::Truth(gate) => [(0, !gate), (1, gate)].into_iter().collect(),
            Self::Matrix(matrix) => matrix,
            Self::Number(_) => unreachable!("integers have no numbering"),
        }
    }
}

impl Grounder<'_> {
    pub(crate) fn ground(&mut self, term: TermId) -> Result<Ground> {
        self.remember(term, None, |this| {
            let (terms, sort) = (this.terms, this.terms.sort_of(term));
            if sort != SortId::INT {
                // A sort whose values cannot be numbered is refused here, before it is relied on.
                this.size(terms.member_sort(sort).unwrap_or(sort))?;
            }
            Ok(match (terms.op(term), sort) {
                (Op::Apply(symbol), _) => this.apply(symbol, terms.operands(term))?,
                (Op::Variable(_), _) => Ground::Matrix(this.variable(term)?),
                (Op::Select(at), _) => Ground::Matrix(this.component(terms.operands(term)[0], at)?),
                (_, SortId::BOOL) => Ground::Truth(this.ground_formula(term)?),
                (_, SortId::INT) => Ground::Number(this.ground_number(term)?),
                _ => Ground::Matrix(this.ground_matrix(term)?),
            })
        })
    }

    pub(crate) fn matrix(&mut self, term: TermId) -> Result<Matrix> {
        Ok(self.ground(term)?.matrix())
    }

    pub(crate) fn number(&mut self, term: TermId) -> Result<Number> {
        Ok(self.ground(term)?.number())
    }

    /// The size of each column of a relation or tuple.
    fn columns(&self, term: TermId) -> Result<Vec<u64>> {
        let sort = self.terms.sort_of(term);
        match self.terms.sort(self.terms.member_sort(sort).unwrap_or(sort)) {
            Sort::Tuple(parts) => parts.iter().map(|&part| self.size(part)).collect(),
            _ => unreachable!("terms are well sorted"),
        }
    }

    fn component(&mut self, tuple: TermId, at: usize) -> Result<Matrix> {
        let (matrix, columns) = (self.matrix(tuple)?, self.columns(tuple)?);
        let after: u64 = columns[at + 1..].iter().product();
        let entries = matrix.entries().map(|(index, gate)| (index / after % columns[at], gate));
        Ok(self.circuit.gather(entries.collect()))
    }

    fn ground_matrix(&mut self, term: TermId) -> Result<Matrix> {
        let operands = self.terms.split_binder(term).1;
        match (self.terms.op(term), operands) {
            (Op::Empty(_), _) => Ok(Matrix::default()),
            (Op::Universe(sort), _) => self.universe(sort),
            (Op::Singleton | Op::Tuple, &[only]) => self.matrix(only),
            (Op::Tuple, _) => operands.iter().try_fold(Matrix::single(0), |front, &part| {
                let (last, size) = (self.matrix(part)?, self.size(self.terms.sort_of(part))?);
                self.circuit.product(&front, &last, size)
            }),
            (Op::Ite, &[condition, then, otherwise]) => match self.formula(condition)? {
                TRUE => self.matrix(then),
                FALSE => self.matrix(otherwise),
                gate => {
                    let (a, b) = (self.matrix(then)?, self.matrix(otherwise)?);
                    self.circuit.zip(&a, &b, |circuit, a, b| circuit.choose(gate, a, b))
                }
            },
            (Op::Comprehension, &[condition, element]) => {
                let mut entries = Vec::new();
                self.for_each(term, 0, &mut |this| {
                    let gate = this.formula(condition)?;
                    if gate != FALSE {
                        let element = this.matrix(element)?;
                        entries
                            .extend(element.entries().map(|e| (e.0, this.circuit.and(gate, e.1))));
                    }
                    this.circuit.fits(entries.len())
                })?;
                Ok(self.circuit.gather(entries))
            }
            (op, &[a]) => self.unary(op, a),
            (op, _) => self.binary(op, operands[0], operands[1]),
        }
    }

    fn unary(&mut self, op: Op, operand: TermId) -> Result<Matrix> {
        let (a, columns) = (self.matrix(operand)?, self.columns(operand)?);
        self.circuit.charge(a.len())?;
        match op {
            Op::Closure => self.circuit.closure(&a, columns[0]),
            Op::Identity => {
                Ok(a.entries().map(|(at, gate)| (at * columns[0] + at, gate)).collect())
            }
            Op::JoinImage(least) => {
                let least = Number::constant(least.max(1).into());
                let rows = a.rows(columns[1]).map(|row| {
                    let count = Number::count(row.iter().map(|entry| entry.1));
                    Ok((row[0].0 / columns[1], self.circuit.at_most(&least, &count)?))
                });
                rows.collect()
            }
            _ => {
                let reverse = |index: u64| {
                    let step = |(rest, out), &size| (rest / size, out * size + rest % size);
                    columns.iter().rev().fold((index, 0), step).1
                };
                Ok(self.circuit.gather(a.entries().map(|(at, gate)| (reverse(at), gate)).collect()))
            }
        }
    }

    fn binary(&mut self, op: Op, left: TermId, right: TermId) -> Result<Matrix> {
        let a = self.matrix(left)?;
        if a.len() == 0 && op != Op::Union {
            return Ok(a);
        }
        let b = self.matrix(right)?;
        match op {
            Op::Union => self.circuit.zip(&a, &b, Circuit::or),
            Op::Intersection => self.circuit.intersection(&a, &b),
            Op::Difference => self.circuit.zip(&a, &b, |circuit, a, b| circuit.and(a, !b)),
            Op::Product => self.circuit.product(&a, &b, self.columns(right)?.iter().product()),
            _ => {
                let columns = self.columns(right)?;
                self.circuit.join(&a, &b, columns[0], columns[1..].iter().product())
            }
        }
    }

    fn ground_number(&mut self, term: TermId) -> Result<Number> {
        let (op, operands) = (self.terms.op(term), self.terms.split_binder(term).1);
        match (op, operands) {
            (Op::Integer(value), _) => return Ok(Number::constant(value)),
            (Op::Cardinality, &[set]) => return Ok(Number::count(self.matrix(set)?.gates())),
            (Op::Ite, &[condition, then, otherwise]) => {
                let gate = self.formula(condition)?;
                let (then, otherwise) = (self.number(then)?, self.number(otherwise)?);
                return self.circuit.select(gate, &then, &otherwise);
            }
            (Op::Sum, &[condition, summand]) => {
                let mut parts = Vec::new();
                self.for_each(term, 0, &mut |this| {
                    let gate = this.formula(condition)?;
                    if gate != FALSE {
                        let summand = this.number(summand)?;
                        parts.push(this.circuit.select(gate, &summand, &Number::constant(0))?);
                    }
                    this.circuit.fits(parts.len())
                })?;
                return self.circuit.sum(parts);
            }
            _ => {}
        }
        let parts: Vec<_> =
            operands.iter().map(|&part| self.number(part)).collect::<Result<_>>()?;
        match op {
            Op::Negate => self.circuit.negate(&parts[0]),
            Op::Wrap(bits) => self.circuit.wrap(&parts[0], bits),
            Op::Multiply => self.circuit.multiply(&parts[0], &parts[1]),
            Op::Divide | Op::Modulo => {
                let [quotient, remainder] = self.circuit.divide(&parts[0], &parts[1])?;
                Ok(if op == Op::Divide { quotient } else { remainder })
            }
            _ => self.circuit.sum(parts),
        }
    }
}
