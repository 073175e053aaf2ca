//! The type of each operator's result.

use super::Checker;
use crate::error::{Result, Span};
use crate::syntax::tree::{Binary, Binder, Constant, Multiplicity, Unary};
use crate::typed::{FunctionId, LocalId, Node, NodeId, Op, OrderPart, SigId};
use crate::types::{Combination, MAX_ARITY, Type};

/// How an operator puts two relations together, if it does more than to unite or subtract them.
pub(crate) fn combination(op: Binary) -> Option<Combination> {
    Some(match op {
        Binary::Intersection => Combination::Intersection,
        Binary::Arrow(..) => Combination::Product,
        Binary::Join => Combination::Join,
        Binary::Domain => Combination::Domain,
        Binary::Range => Combination::Range,
        _ => return None,
    })
}

impl Checker<'_> {
    pub(super) fn spend(&mut self, span: Span) -> Result<()> {
        let cause = "macros or overloading make this expression too large to check";
        self.fuel = self.fuel.checked_sub(1).ok_or_else(|| span.error(cause))?;
        Ok(())
    }

    pub(super) fn add(&mut self, node: Node) -> Result<NodeId> {
        self.spend(node.span)?;
        self.typed.nodes.push(node);
        Ok(NodeId::new(self.typed.nodes.len() - 1))
    }

    /// Applies an operator, if the types of the operands allow it.
    pub(super) fn make(&mut self, op: Op, operands: Vec<NodeId>, span: Span) -> Result<NodeId> {
        let ty = self.result(&op, &operands, span)?;
        if ty.arities().any(|arity| arity > MAX_ARITY) {
            return Err(span.error(format!("a relation has at most {MAX_ARITY} columns")));
        }
        let nodes = operands.iter().map(|&operand| self.typed.node(operand));
        let penalties = nodes.clone().map(|node| node.penalty);
        let penalty = match op {
            Op::Choice => penalties.min().unwrap_or(0),
            _ => penalties.sum::<u32>().min(1 << 8),
        };
        let unresolved = matches!(op, Op::Choice) || nodes.clone().any(|node| node.unresolved);
        let constrains = match op {
            Op::Binary(Binary::Arrow(Multiplicity::Set, Multiplicity::Set)) => {
                nodes.clone().any(|node| node.constrains)
            }
            _ => matches!(
                op,
                Op::Multiplicity(_) | Op::Unary(Unary::Seq) | Op::Binary(Binary::Arrow(..))
            ),
        };
        self.add(Node { op, operands, ty, span, penalty, unresolved, constrains })
    }

    fn require(&self, nodes: &[NodeId], what: &str, fits: impl Fn(&Type) -> bool) -> Result<()> {
        let unfit = nodes.iter().find(|&&node| !fits(self.ty(node)));
        unfit.map_or(Ok(()), |&node| Err(self.mismatch(node, what)))
    }

    fn formulas(&self, nodes: &[NodeId]) -> Result<Type> {
        self.require(nodes, "a formula", |ty| ty.formula).map(|()| Type::formula())
    }

    fn integers(&self, nodes: &[NodeId]) -> Result<Type> {
        let integer = Type::integer();
        let fits = |ty: &Type| self.typed.overlap(ty, &integer) || *ty == Type::empty(1);
        self.require(nodes, "an integer", fits).map(|()| integer.clone())
    }

    fn relations(&self, nodes: &[NodeId]) -> Result<()> {
        self.require(nodes, "a set or relation", Type::is_relation)
    }

    fn result(&self, op: &Op, operands: &[NodeId], span: Span) -> Result<Type> {
        let types = operands.iter().map(|&operand| self.ty(operand));
        Ok(match op {
            Op::Sig(sig) => self.sig_types[sig.index()].clone(),
            Op::Field(field) => self.field_types[field.index()].clone(),
            Op::Local(local) => self.typed.locals[local.index()].ty.clone(),
            Op::Constant(Constant::None) => Type::empty(1),
            Op::Constant(Constant::Iden) => Type::of(&[SigId::UNIV; 2]),
            Op::Constant(Constant::Successor) => Type::of(&[SigId::INT; 2]),
            Op::Constant(_) => Type::integer(),
            Op::Text(_) => Type::of(&[SigId::STRING]),
            Op::Order(sig, OrderPart::Next) => Type::of(&[*sig; 2]),
            Op::Order(sig, _) => Type::of(&[*sig]),
            Op::Unary(op) => self.unary(*op, operands)?,
            Op::Multiplicity(_) => {
                self.relations(operands).map(|()| self.ty(operands[0]).clone())?
            }
            Op::Binary(op) => self.binary(*op, operands, span)?,
            Op::Conditional => {
                self.formulas(&operands[..1])?;
                let (then, otherwise) = (self.ty(operands[1]), self.ty(operands[2]));
                let mut ty = self.relational(Binary::Union, then, otherwise);
                ty.formula = then.formula && otherwise.formula;
                if !ty.formula && !ty.is_relation() {
                    return Err(self.mismatch(operands[2], &self.typed.describe(then)));
                }
                ty
            }
            Op::Block => self.formulas(operands)?,
            Op::Let(_) => self.ty(operands[1]).clone(),
            Op::Bind(Binder::Sum, _) => self.integers(operands)?,
            Op::Bind(Binder::Comprehension, bindings) if bindings.len() > MAX_ARITY => {
                Type::empty(MAX_ARITY + 1)
            }
            Op::Bind(Binder::Comprehension, bindings) => {
                let columns = bindings.iter().map(|binding| self.ty(binding.bound).clone());
                let product = |a, b| self.typed.combine(Combination::Product, &a, &b);
                columns.reduce(product).unwrap_or_default()
            }
            Op::Bind(..) => Type::formula(),
            Op::Disjoint => {
                self.relations(operands)?;
                if types.cloned().reduce(|a, b| a.with_arities_of(&b)) == Some(Type::default()) {
                    return Err(span.error("the arguments of `disj` differ in arity"));
                }
                Type::formula()
            }
            Op::TotalOrder => {
                if operands.len() != 3 || !types.zip([1, 1, 2]).all(|(ty, n)| ty.has_arity(n)) {
                    return Err(span.error("`totalOrder` takes two sets and a binary relation"));
                }
                Type::formula()
            }
            Op::Call(function) => self.call_result(*function, operands)?,
            Op::PartialCall(_) | Op::PartialMacro(..) => Type::default(),
            Op::Choice => types.fold(Type::default(), |all, ty| self.typed.merge(&all, ty)),
        })
    }

    fn unary(&self, op: Unary, operand: &[NodeId]) -> Result<Type> {
        let ty = self.ty(operand[0]);
        match op {
            Unary::Not => return self.formulas(operand),
            Unary::Sum => return self.integers(operand),
            Unary::Transpose | Unary::Closure | Unary::ReflexiveClosure => {
                self.require(operand, "a binary relation", |ty| ty.has_arity(2))?;
            }
            _ => self.relations(operand)?,
        }
        Ok(match op {
            Unary::Cardinality => Type::integer(),
            Unary::Seq => self.typed.combine(Combination::Product, &Type::integer(), ty),
            Unary::Transpose => ty.transpose(),
            Unary::Closure => self.typed.close(ty),
            Unary::ReflexiveClosure => Type::of(&[SigId::UNIV; 2]),
            _ => Type::formula(),
        })
    }

    fn binary(&self, op: Binary, operands: &[NodeId], span: Span) -> Result<Type> {
        let needs = match op {
            Binary::Or | Binary::Iff | Binary::Implies | Binary::And => {
                return self.formulas(operands);
            }
            Binary::Less | Binary::AtMost | Binary::Greater | Binary::AtLeast => {
                return self.integers(operands).map(|_| Type::formula());
            }
            Binary::Arithmetic(_) => return self.integers(operands),
            Binary::Join => "a join needs a side with two columns or more",
            Binary::Domain => "`<:` needs a set on its left",
            Binary::Range => "`:>` needs a set on its right",
            _ => "the two sides must have the same arity",
        };
        self.relations(operands)?;
        let (left, right) = (self.ty(operands[0]), self.ty(operands[1]));
        let ty = self.relational(op, left, right);
        if !ty.is_relation() {
            let [left, right] = [left, right].map(|side| self.typed.describe(side));
            return Err(span.error(format!("{needs}, but they are {left} and {right}")));
        }
        Ok(if matches!(op, Binary::In | Binary::Equal) { Type::formula() } else { ty })
    }

    fn relational(&self, op: Binary, left: &Type, right: &Type) -> Type {
        match combination(op) {
            Some(how) => self.typed.combine(how, left, right),
            None if op == Binary::Difference => left.with_arities_of(right),
            None => self.typed.merge(&left.with_arities_of(right), &right.with_arities_of(left)),
        }
    }

    fn call_result(&self, function: FunctionId, arguments: &[NodeId]) -> Result<Type> {
        let function = &self.typed.functions[function.index()];
        let mut actual = Vec::new();
        for (parameter, &argument) in function.parameters.iter().zip(arguments) {
            let (wanted, given) = (self.ty(parameter.bound), self.ty(argument));
            let apart =
                wanted.has_tuples() && given.has_tuples() && !self.typed.overlap(wanted, given);
            if apart || !wanted.shares_arity(given) {
                let name = &self.typed.locals[parameter.local.index()].name;
                let wanted = self.typed.describe(wanted);
                let what = format!("{wanted} for `{name}` of `{}`", function.name);
                return Err(self.mismatch(argument, &what));
            }
            actual.push((parameter.local, given.with_arities_of(wanted)));
        }
        Ok(function.result.map_or_else(Type::formula, |result| self.specialise(result, &actual, 0)))
    }

    /// The type of a result that is declared in terms of the parameters, as `set r.univ` is.
    fn specialise(&self, id: NodeId, actual: &[(LocalId, Type)], depth: usize) -> Type {
        let node = self.typed.node(id);
        let part = |at: usize| self.specialise(node.operands[at], actual, depth + 1);
        match node.op {
            // Macros can make a declaration of exponential size.
            _ if depth > 10 => node.ty.clone(),
            Op::Local(local) => actual
                .iter()
                .find(|known| known.0 == local)
                .map_or(&node.ty, |known| &known.1)
                .clone(),
            Op::Multiplicity(_) => part(0),
            Op::Unary(Unary::Transpose) => part(0).transpose(),
            Op::Unary(Unary::Seq) => {
                self.typed.combine(Combination::Product, &Type::integer(), &part(0))
            }
            Op::Binary(Binary::Arithmetic(_)) => node.ty.clone(),
            Op::Binary(op) => self.relational(op, &part(0), &part(1)),
            _ => node.ty.clone(),
        }
    }
}
