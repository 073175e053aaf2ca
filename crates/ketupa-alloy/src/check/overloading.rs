//! The pass down an expression, which picks one reading of each overloaded name.

use super::Checker;
use super::rules::combination;
use crate::error::{Fault, Result};
use crate::syntax::tree::{Binary, Binder, Unary};
use crate::typed::{Node, NodeId, Op, SigId};
use crate::types::{Combination, Type};
use crate::with_stack;

impl Checker<'_> {
    /// The reading of an expression that contributes to the `wanted` type.
    pub(super) fn resolve(&mut self, id: NodeId, wanted: &Type) -> Result<NodeId> {
        if !self.typed.node(id).unresolved {
            return Ok(id);
        }
        let node = self.typed.node(id).clone();
        self.spend(node.span)?;
        with_stack(|| {
            if matches!(node.op, Op::Choice) {
                return self.choose(&node, wanted);
            }
            let parts = self.wanted_of_operands(&node, wanted);
            let operands =
                node.operands.iter().zip(parts).map(|(&id, part)| self.resolve(id, &part));
            let operands = operands.collect::<Result<_>>()?;
            self.make(node.op, operands, node.span)
        })
    }

    fn choose(&mut self, choice: &Node, wanted: &Type) -> Result<NodeId> {
        let those = |fits: &dyn Fn(&Type) -> bool| -> Vec<NodeId> {
            choice.operands.iter().copied().filter(|&reading| fits(self.ty(reading))).collect()
        };
        let mut fitting =
            those(&|ty| ty.formula && wanted.formula || self.typed.overlap(ty, wanted));
        if fitting.is_empty() {
            fitting = those(&|ty| ty.shares_arity(wanted));
        }
        let least = fitting.iter().map(|&reading| self.typed.node(reading).penalty).min();
        fitting.retain(|&reading| Some(self.typed.node(reading).penalty) == least);

        let (mut resolved, mut faults) = (Vec::new(), Vec::new());
        for reading in fitting {
            match self.resolve(reading, wanted) {
                Ok(reading) => resolved.push(reading),
                Err(fault) if self.fuel == 0 => return Err(fault),
                Err(fault) => faults.push(fault),
            }
        }
        let Some(&first) = resolved.first() else {
            let unfit = || choice.span.error("no meaning of this name fits here");
            return Err(faults.into_iter().next().unwrap_or_else(unfit));
        };
        // Readings that are all empty agree, whichever is meant.
        let ty = self.ty(first);
        let empty = !ty.formula && !ty.has_tuples();
        if resolved.len() == 1 || empty && resolved.iter().all(|&other| self.ty(other) == ty) {
            return Ok(first);
        }
        Err(self.ambiguity(choice, &resolved))
    }

    fn ambiguity(&self, choice: &Node, readings: &[NodeId]) -> Fault {
        let describe = |&id: &NodeId| {
            let mut node = self.typed.node(id);
            while matches!(node.op, Op::Binary(Binary::Join)) {
                node = self.typed.node(node.operands[1]);
            }
            match node.op {
                Op::Sig(sig) => format!("the signature {}", self.typed.sig(sig).name),
                Op::Field(field) => {
                    let field = &self.typed.fields[field.index()];
                    format!("the field {} <: {}", self.typed.sig(field.sig).name, field.name)
                }
                _ if node.ty.formula => "a predicate".to_owned(),
                _ => format!("a function that gives {}", self.typed.describe(&node.ty)),
            }
        };
        let readings: Vec<_> = readings.iter().take(8).map(describe).collect();
        choice.span.error(format!("this is ambiguous: it may be {}", readings.join(", or ")))
    }

    fn wanted_of_operands(&self, node: &Node, wanted: &Type) -> Vec<Type> {
        let own = |at: usize| self.ty(node.operands[at]);
        let each = |ty: Type| vec![ty; node.operands.len()];
        let within = |ty: &Type| {
            let mut part = self.narrow(ty, wanted);
            part.formula = ty.formula && wanted.formula;
            part
        };
        match &node.op {
            Op::Unary(Unary::Not) | Op::Block => each(Type::formula()),
            Op::Unary(Unary::Sum) | Op::Bind(Binder::Sum, _) => each(Type::integer()),
            Op::Unary(Unary::Transpose) => vec![self.narrow(own(0), &wanted.transpose())],
            Op::Unary(Unary::Closure | Unary::ReflexiveClosure) => {
                vec![self.on_paths(own(0), wanted)]
            }
            Op::Multiplicity(_) => vec![within(own(0))],
            Op::Binary(op) => self.wanted_of_sides(*op, own(0), own(1), wanted).into(),
            Op::Conditional => {
                vec![Type::formula(), within(&node.ty), within(&node.ty)]
            }
            Op::Let(_) => vec![own(0).clone(), wanted.clone()],
            Op::TotalOrder => {
                let set = own(0).with_arities_of(&Type::empty(1));
                let pairs = self.typed.combine(Combination::Product, &set, &set);
                vec![set.clone(), set, pairs]
            }
            Op::Call(function) => {
                let parameters = self.typed.functions[function.index()].parameters.iter();
                parameters.map(|parameter| self.ty(parameter.bound).clone()).collect()
            }
            _ => {
                let all = || node.operands.iter().map(|&operand| self.ty(operand));
                let common = all().fold(own(0).clone(), |common, ty| common.with_arities_of(ty));
                all().map(|ty| ty.with_arities_of(&common)).collect()
            }
        }
    }

    /// The part of a type that lies within another, or else the part that has its arity.
    fn narrow(&self, ty: &Type, wanted: &Type) -> Type {
        Some(self.typed.intersect(ty, wanted))
            .filter(Type::has_tuples)
            .unwrap_or_else(|| ty.with_arities_of(wanted))
    }

    /// The part of a relation that lies on a path between the columns of `wanted`.
    fn on_paths(&self, step: &Type, wanted: &Type) -> Type {
        let join = |a: &Type, b: &Type| self.typed.combine(Combination::Join, a, b);
        let (any, paths) = (Type::of(&[SigId::UNIV]), self.typed.close(step));
        let wanted = wanted.with_arities_of(&Type::empty(2));
        let (starts, ends) = (join(&wanted, &any), join(&any, &wanted));
        let from = self.typed.merge(&starts, &join(&starts, &paths));
        let to = self.typed.merge(&ends, &join(&paths, &ends));
        self.narrow(step, &self.typed.combine(Combination::Product, &from, &to))
    }

    fn wanted_of_sides(&self, op: Binary, left: &Type, right: &Type, wanted: &Type) -> [Type; 2] {
        match op {
            Binary::Or | Binary::Iff | Binary::Implies | Binary::And => {
                [Type::formula(), Type::formula()]
            }
            Binary::Equal | Binary::In => [self.narrow(left, right), self.narrow(right, left)],
            Binary::Union | Binary::Override | Binary::Difference => {
                let wanted = wanted.with_arities_of(left).with_arities_of(right);
                let kept = self.narrow(left, &wanted);
                let other =
                    self.narrow(right, if op == Binary::Difference { &kept } else { &wanted });
                [kept, other]
            }
            _ => match combination(op) {
                Some(how) => self.typed.relevant(how, left, right, wanted),
                None => [Type::integer(), Type::integer()],
            },
        }
    }
}
