//! The pass up an expression.

use super::Checker;
use crate::error::{Fault, Result, Span};
use crate::syntax::tree::{Binary, Binder, Declaration, Expr, ExprId, Multiplicity, Unary};
use crate::typed::{NodeId, Op};
use crate::types::Type;
use crate::with_stack;

impl<'a> Checker<'a> {
    pub(super) fn ty(&self, node: NodeId) -> &Type {
        &self.typed.node(node).ty
    }

    pub(super) fn mismatch(&self, node: NodeId, expected: &str) -> Fault {
        let found = self.typed.describe(self.ty(node));
        self.typed.node(node).span.error(format!("expected {expected}, found {found}"))
    }

    fn tree(&self, expr: ExprId) -> &'a (Expr, Span) {
        &self.modules.get(self.context.module).file.expressions[expr.index()]
    }

    /// A formula, with its overloading resolved.
    pub(super) fn formula(&mut self, expr: ExprId) -> Result<NodeId> {
        let node = self.operand(expr)?;
        if !self.ty(node).formula {
            return Err(self.mismatch(node, "a formula"));
        }
        self.resolve(node, &Type::formula())
    }

    /// The bound of a declaration, with its overloading resolved.
    pub(super) fn closed_bound(&mut self, expr: ExprId) -> Result<NodeId> {
        let node = self.bound(expr)?;
        let ty = self.ty(node);
        if !ty.is_relation() {
            return Err(self.mismatch(node, "a set or relation"));
        }
        self.resolve(node, &ty.with_arities_of(ty))
    }

    /// An expression that may have multiplicities.
    fn bound(&mut self, expr: ExprId) -> Result<NodeId> {
        if let &(Expr::Unary(Unary::Counted(multiplicity), inner), span) = self.tree(expr) {
            let inner = with_stack(|| self.bound(inner))?;
            return self.make(Op::Multiplicity(multiplicity), vec![inner], span);
        }
        let node = self.expression(expr)?;
        self.complete(node)
    }

    /// An expression that has a value.
    pub(super) fn operand(&mut self, expr: ExprId) -> Result<NodeId> {
        let node = self.expression(expr)?;
        self.value(node)
    }

    pub(super) fn value(&mut self, node: NodeId) -> Result<NodeId> {
        if self.typed.node(node).constrains {
            let cause = "a multiplicity may stand only in a declaration or after `in`";
            return Err(self.typed.node(node).span.error(cause));
        }
        self.complete(node)
    }

    fn operands(&mut self, op: Op, exprs: &[ExprId], span: Span) -> Result<NodeId> {
        let operands = exprs.iter().map(|&expr| self.operand(expr)).collect::<Result<_>>()?;
        self.make(op, operands, span)
    }

    /// Any expression, even a call that lacks arguments.
    pub(super) fn expression(&mut self, expr: ExprId) -> Result<NodeId> {
        let (tree, span) = self.tree(expr);
        let scope = self.context.locals.len();
        let node = with_stack(|| self.build(tree, *span));
        self.context.locals.truncate(scope);
        node
    }

    fn build(&mut self, tree: &Expr, span: Span) -> Result<NodeId> {
        match *tree {
            Expr::Name(ref name) => self.name(name, span),
            Expr::WholeField(ref name) => self.global(name, None, span),
            Expr::Constant(constant) => self.make(Op::Constant(constant), vec![], span),
            Expr::Text(ref text) => self.make(Op::Text(text[..].into()), vec![], span),
            Expr::Unary(Unary::Counted(Multiplicity::Set), inner) => {
                let inner = self.bound(inner)?;
                self.make(Op::Multiplicity(Multiplicity::Set), vec![inner], span)
            }
            Expr::Unary(Unary::Seq, inner) => {
                let inner = self.bound(inner)?;
                self.make(Op::Unary(Unary::Seq), vec![inner], span)
            }
            Expr::Unary(op, inner) => self.operands(Op::Unary(op), &[inner], span),
            Expr::Binary(Binary::Join, left, right) => {
                let (left, right) = (self.expression(left)?, self.expression(right)?);
                self.apply(left, right, span)
            }
            Expr::Binary(Binary::In, left, right) => {
                let operands = vec![self.operand(left)?, self.bound(right)?];
                self.make(Op::Binary(Binary::In), operands, span)
            }
            Expr::Binary(op @ Binary::Arrow(..), left, right) => {
                let operands = vec![self.bound(left)?, self.bound(right)?];
                self.make(Op::Binary(op), operands, span)
            }
            Expr::Binary(op, left, right) => self.operands(Op::Binary(op), &[left, right], span),
            Expr::Conditional(a, b, c) => self.operands(Op::Conditional, &[a, b, c], span),
            Expr::Block(ref parts) => self.operands(Op::Block, parts, span),
            Expr::Disjoint(ref parts) => self.operands(Op::Disjoint, parts, span),
            Expr::TotalOrder(ref parts) => self.operands(Op::TotalOrder, parts, span),
            Expr::Let(ref name, value, body) => {
                let value = self.operand(value)?;
                let value = self.resolve(value, &self.ty(value).clone())?;
                let local = self.declare_local(&name.text, self.ty(value).clone(), name.span)?;
                let body = self.operand(body)?;
                self.make(Op::Let(local), vec![value, body], span)
            }
            Expr::Bind(binder, ref declarations, body) => {
                self.binder(binder, declarations, body, span)
            }
        }
    }

    fn binder(
        &mut self,
        binder: Binder,
        declarations: &[Declaration],
        body: ExprId,
        span: Span,
    ) -> Result<NodeId> {
        let bindings = self.bind(declarations)?;
        if matches!(binder, Binder::Sum | Binder::Comprehension) {
            for binding in bindings.iter() {
                let bound = self.typed.node(binding.bound);
                let is_one = matches!(bound.op, Op::Multiplicity(Multiplicity::One));
                if !bound.ty.has_arity(1) || bound.constrains && !is_one {
                    let cause = "a variable of a sum or comprehension ranges over single atoms";
                    return Err(bound.span.error(cause));
                }
            }
        }
        let body = if binder == Binder::Sum { self.operand(body)? } else { self.formula(body)? };
        self.make(Op::Bind(binder, bindings), vec![body], span)
    }
}
