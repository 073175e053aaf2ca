//! Expressions and formulas.

use ketupa_dag::relation::TermId;

use super::{Position, Relation, Translator, Value};
use crate::error::Result;
use crate::syntax::tree::{Binary, Constant, Unary};
use crate::typed::{FunctionId, NodeId, Op, SigId};
use crate::with_stack;

impl Translator<'_> {
    pub(super) fn formula(&mut self, node: NodeId, at: Position) -> Result<TermId> {
        match self.value(node, at)? {
            Value::Formula(formula) => Ok(formula),
            _ => Err(self.typed.node(node).span.error("expected a formula")),
        }
    }

    pub(super) fn relation(&mut self, node: NodeId) -> Result<Relation> {
        let value = self.value(node, Position::EITHER)?;
        self.as_relation(value, node)
    }

    fn as_relation(&mut self, value: Value, node: NodeId) -> Result<Relation> {
        match value {
            Value::Relation(relation) => Ok(relation),
            Value::Integer(number) => Ok(self.atom_of(number)),
            Value::Formula(_) => {
                Err(self.typed.node(node).span.error("expected a set or relation"))
            }
        }
    }

    pub(super) fn integer(&mut self, node: NodeId) -> Result<TermId> {
        match self.value(node, Position::EITHER)? {
            Value::Integer(number) => Ok(number),
            Value::Relation(set) if set.arity() == 1 => {
                self.needs_bits(node).map(|()| self.total(&set))
            }
            _ => Err(self.typed.node(node).span.error("expected an integer")),
        }
    }

    fn needs_bits(&self, node: NodeId) -> Result<()> {
        if self.out.integers.bit_width == 0 {
            let cause = "this needs integers, but the scope gives them no bits";
            return Err(self.typed.node(node).span.unsupported(cause));
        }
        Ok(())
    }

    fn value(&mut self, node: NodeId, at: Position) -> Result<Value> {
        self.step(node)?;
        let value = with_stack(|| self.evaluate(node, at))?;
        if matches!(value, Value::Integer(_)) {
            self.needs_bits(node)?;
        }
        Ok(value)
    }

    fn evaluate(&mut self, id: NodeId, at: Position) -> Result<Value> {
        let node = self.typed.node(id);
        let operands = &node.operands[..];
        Ok(match node.op {
            Op::Sig(sig) => Value::Relation(self.sig(sig)),
            Op::Field(field) => Value::Relation(self.field(field, id)?),
            Op::Local(local) => self.locals[&local].clone(),
            Op::Constant(constant) => self.constant(constant),
            Op::Text(ref text) => Value::Relation(self.string(text)),
            Op::Order(sig, part) => Value::Relation(self.order(sig, part)),
            Op::Unary(op) => self.unary(op, operands[0], at)?,
            Op::Multiplicity(_) => Value::Relation(self.relation(operands[0])?),
            Op::Binary(op) => self.binary(op, operands[0], operands[1], at)?,
            Op::Conditional => self.conditional(operands, at)?,
            Op::Block => {
                let parts = operands.iter().map(|&part| self.formula(part, at.forced_if(true)));
                let parts: Vec<_> = parts.collect::<Result<_>>()?;
                Value::Formula(self.out.and(&parts))
            }
            Op::Let(local) => {
                let value = self.value(operands[0], Position::EITHER)?;
                self.locals.insert(local, value);
                self.value(operands[1], at)?
            }
            Op::Bind(binder, ref bindings) => self.binder(binder, bindings, operands[0], at)?,
            Op::Disjoint | Op::TotalOrder => {
                let parts = operands.iter().map(|&part| self.relation(part));
                let parts: Vec<_> = parts.collect::<Result<_>>()?;
                Value::Formula(match node.op {
                    Op::TotalOrder => self.total_order(&parts[0], &parts[1], &parts[2]),
                    _ => self.pairwise_disjoint(&parts, id)?,
                })
            }
            Op::Call(function) => self.call(function, id, at)?,
            Op::PartialCall(_) | Op::PartialMacro(..) | Op::Choice => {
                return Err(node.span.error("this expression is incomplete"));
            }
        })
    }

    fn pairwise_disjoint(&mut self, parts: &[Relation], node: NodeId) -> Result<TermId> {
        let mut pairs = Vec::new();
        for (a, b) in (0..parts.len()).flat_map(|b| (0..b).map(move |a| (a, b))) {
            self.step(node)?;
            pairs.push(self.out.disjoint(&parts[a], &parts[b]));
        }
        Ok(self.out.and(&pairs))
    }

    fn constant(&mut self, constant: Constant) -> Value {
        match constant {
            Constant::None => Value::Relation(self.out.empty(1)),
            Constant::Iden => Value::Relation(self.out.identity(&self.sig(SigId::UNIV))),
            Constant::Indices => Value::Relation(self.indices()),
            Constant::Successor => Value::Relation(self.successor()),
            Constant::Number(value) => Value::Integer(self.literal(value)),
            Constant::Least => Value::Integer(self.extremes()[0]),
            Constant::Greatest => Value::Integer(self.extremes()[1]),
        }
    }

    fn unary(&mut self, op: Unary, operand: NodeId, at: Position) -> Result<Value> {
        let relation = match op {
            Unary::Not => {
                let inner = self.formula(operand, at.negated())?;
                return Ok(Value::Formula(self.out.not(inner)));
            }
            Unary::Sum => return self.integer(operand).map(Value::Integer),
            _ => self.relation(operand)?,
        };
        Ok(match op {
            Unary::Counted(multiplicity) => Value::Formula(self.counted(multiplicity, &relation)),
            Unary::Cardinality => Value::Integer(self.size(relation)),
            Unary::Seq => {
                let indices = self.indices();
                Value::Relation(self.out.product(&indices, &relation))
            }
            Unary::Transpose => Value::Relation(self.out.transpose(&relation)),
            Unary::Closure => Value::Relation(self.out.closure(&relation)),
            Unary::ReflexiveClosure => {
                let proper = self.out.closure(&relation);
                let iden = self.out.identity(&self.sig(SigId::UNIV));
                Value::Relation(self.out.union(&proper, &iden))
            }
            _ => Value::Formula(self.out.none(&relation)),
        })
    }

    fn binary(&mut self, op: Binary, left: NodeId, right: NodeId, at: Position) -> Result<Value> {
        let formula = match op {
            Binary::And | Binary::Or => {
                let at = at.forced_if(op == Binary::And);
                let sides = [self.formula(left, at)?, self.formula(right, at)?];
                if op == Binary::And { self.out.and(&sides) } else { self.out.or(&sides) }
            }
            Binary::Implies => {
                let at = at.forced_if(false);
                let sides = [self.formula(left, at.negated())?, self.formula(right, at)?];
                self.out.implies(sides[0], sides[1])
            }
            Binary::Iff => {
                let at = Position::EITHER;
                let sides = [self.formula(left, at)?, self.formula(right, at)?];
                self.out.same(sides[0], sides[1])
            }
            Binary::In => {
                let (a, b) = (self.relation(left)?, self.relation(right)?);
                let parts = [self.out.subset(&a, &b), self.sizes(&a, right)?];
                self.out.and(&parts)
            }
            Binary::Equal => {
                match (self.value(left, Position::EITHER)?, self.value(right, Position::EITHER)?) {
                    (Value::Integer(a), Value::Integer(b)) => self.compare(op, a, b, at),
                    (a, b) => {
                        let (a, b) = (self.as_relation(a, left)?, self.as_relation(b, right)?);
                        self.out.equal(&a, &b)
                    }
                }
            }
            Binary::Less | Binary::AtMost | Binary::Greater | Binary::AtLeast => {
                let (a, b) = (self.integer(left)?, self.integer(right)?);
                self.compare(op, a, b, at)
            }
            Binary::Arithmetic(op) => {
                let (a, b) = (self.integer(left)?, self.integer(right)?);
                return Ok(Value::Integer(self.arithmetic(op, a, b)));
            }
            _ => return self.relational(op, left, right).map(Value::Relation),
        };
        Ok(Value::Formula(formula))
    }

    fn relational(&mut self, op: Binary, left: NodeId, right: NodeId) -> Result<Relation> {
        let (a, b) = (self.relation(left)?, self.relation(right)?);
        Ok(match op {
            Binary::Union => self.out.union(&a, &b),
            Binary::Difference => self.out.difference(&a, &b),
            Binary::Override => self.out.overridden(&a, &b),
            Binary::Intersection => self.out.intersection(&a, &b),
            Binary::Domain => self.out.with_domain(&a, &b),
            Binary::Range => self.out.with_range(&a, &b),
            Binary::Join => self.out.join(&a, &b),
            _ => self.out.product(&a, &b),
        })
    }

    fn conditional(&mut self, operands: &[NodeId], at: Position) -> Result<Value> {
        let condition = self.formula(operands[0], Position::EITHER)?;
        let at = at.optional();
        Ok(match (self.value(operands[1], at)?, self.value(operands[2], at)?) {
            (Value::Formula(a), Value::Formula(b)) => Value::Formula(self.out.ite(condition, a, b)),
            (Value::Integer(a), Value::Integer(b)) => Value::Integer(self.out.ite(condition, a, b)),
            (a, b) => {
                let (a, b) = (self.as_relation(a, operands[1])?, self.as_relation(b, operands[2])?);
                Value::Relation(self.out.choose(condition, &a, &b))
            }
        })
    }

    fn call(&mut self, id: FunctionId, node: NodeId, at: Position) -> Result<Value> {
        let (function, node) = (&self.typed.functions[id.index()], self.typed.node(node));
        let arguments = node.operands.iter().map(|&operand| self.value(operand, Position::EITHER));
        let arguments: Vec<_> = arguments.collect::<Result<_>>()?;
        if self.calling.contains(&id) {
            let cause = format!("`{}` calls itself, and recursion is not supported", function.name);
            return Err(node.span.unsupported(cause));
        }
        let key = (id, arguments.clone(), at, self.depth);
        if let Some(known) = self.calls.get(&key) {
            return Ok(known.clone());
        }
        self.locals.extend(function.parameters.iter().map(|binding| binding.local).zip(arguments));
        let skolems = self.skolems;
        self.calling.push(id);
        let value = self.value(function.body, at)?;
        self.calling.pop();
        if self.skolems == skolems {
            self.calls.insert(key, value.clone());
        }
        Ok(value)
    }
}
