//! What a name may mean, and what a dot may mean: a join, or one more argument of a call.

use std::mem;

use super::{Checker, Context, Declared};
use crate::error::{Fault, Result, Span};
use crate::syntax::tree::Binary;
use crate::typed::{FunctionId, ModuleId, Node, NodeId, Op, OrderPart, SigId};
use crate::types::Type;

/// A macro that expands deeper than this is taken to call itself.
const MAX_EXPANSIONS: usize = 100;

impl Checker<'_> {
    pub(super) fn declared<T: Copy>(&self, table: &Declared<T>, name: &str) -> Vec<T> {
        self.modules.find(self.context.module, name, |module, plain| {
            table.get(&(module, plain.to_owned())).cloned().unwrap_or_default()
        })
    }

    fn local(&self, name: &str) -> Option<NodeId> {
        self.context.locals.iter().rfind(|(known, _)| known == name).map(|&(_, node)| node)
    }

    pub(super) fn name(&mut self, name: &str, span: Span) -> Result<NodeId> {
        if let Some(node) = self.local(name) {
            return self.add(Node { span, ..self.typed.node(node).clone() });
        }
        let module = self.modules.get(self.context.module);
        let parts =
            [("$first", OrderPart::First), ("$last", OrderPart::Last), ("$next", OrderPart::Next)];
        if let Some((_, part)) = parts.iter().find(|part| module.is_ordering && part.0 == name) {
            return self.make(Op::Order(module.arguments[0], *part), vec![], span);
        }
        let macros = self.modules.find(self.context.module, name, |module, plain| {
            let all = self.modules.get(module).file.macros.iter().enumerate();
            let named = all.filter(|(_, known)| known.name.text == plain);
            named.map(|(at, known)| ((module, at), known.private)).collect()
        });
        match macros[..] {
            [] => self.global(name, self.context.sig.and(self.local("this")), span),
            [(module, at)] => self.expand(module, at, vec![], span),
            _ => Err(span.error(format!("more than one macro is named `{name}`"))),
        }
    }

    /// The signatures, functions and fields of a name. In a signature, `this` may be their first
    /// argument.
    pub(super) fn global(
        &mut self,
        name: &str,
        this: Option<NodeId>,
        span: Span,
    ) -> Result<NodeId> {
        let mut readings = Vec::new();
        for sig in self.modules.find_sigs(&self.typed, self.context.module, name) {
            readings.push(self.make(Op::Sig(sig), vec![], span)?);
        }
        let functions = self.declared(&self.functions, name);
        for &function in functions.iter().filter(|_| self.context.calls).collect::<Vec<_>>() {
            readings.push(self.call(function, vec![], span)?);
            let first = self.typed.functions[function.index()].parameters.first();
            if let (Some(this), Some(first)) = (this, first)
                && self.typed.overlap(self.ty(this), self.ty(first.bound))
            {
                let call = self.call(function, vec![this], span)?;
                readings.push(self.penalise(call));
            }
        }
        for field in self.declared(&self.fields, name) {
            let whole = self.make(Op::Field(field), vec![], span)?;
            let owner = self.typed.fields[field.index()].sig;
            readings.push(match (self.context.sig, this) {
                (Some(sig), _) if !self.inherits(sig, owner) => self.penalise(whole),
                (_, Some(this)) => self.make(Op::Binary(Binary::Join), vec![this, whole], span)?,
                _ => whole,
            });
        }
        if readings.is_empty() {
            return Err(self.unknown(name, span));
        }
        self.choice(readings, span)
    }

    fn penalise(&mut self, node: NodeId) -> NodeId {
        self.typed.nodes[node.index()].penalty += 1;
        node
    }

    fn unknown(&self, name: &str, span: Span) -> Fault {
        let file = &self.modules.get(self.context.module).file;
        if !self.context.calls && file.functions.iter().any(|known| known.name.text == name) {
            return span
                .error(format!("a declaration of a field or parameter cannot call `{name}`"));
        }
        if name.contains('$') {
            return span.unsupported("meta signatures and fields are not supported");
        }
        let locals = self.context.locals.iter().map(|(name, _)| name);
        let sigs = self.typed.sigs.iter().map(|sig| &sig.name);
        let fields = self.typed.fields.iter().map(|field| &field.name);
        let functions = self.typed.functions.iter().map(|function| &function.name);
        let known = locals.chain(sigs).chain(fields).chain(functions);
        let comparable =
            known.filter(|known| known.len().abs_diff(name.len()) < 3 && name.len() < 99);
        let distances = comparable.map(|known| (strsim::osa_distance(known, name), known));
        span.error(match distances.min().filter(|&(distance, _)| distance * 3 <= name.len()) {
            Some((0, _)) => format!("`{name}` is not visible here"),
            Some((_, near)) => format!("`{name}` is not declared; did you mean `{near}`?"),
            None => format!("`{name}` is not declared"),
        })
    }

    fn choice(&mut self, readings: Vec<NodeId>, span: Span) -> Result<NodeId> {
        match readings[..] {
            [only] => Ok(only),
            _ => self.make(Op::Choice, readings, span),
        }
    }

    fn call(&mut self, function: FunctionId, arguments: Vec<NodeId>, span: Span) -> Result<NodeId> {
        let complete = arguments.len() == self.typed.functions[function.index()].parameters.len();
        let op = if complete { Op::Call(function) } else { Op::PartialCall(function) };
        self.make(op, arguments, span)
    }

    /// A macro is checked afresh at each use, with the names of its own module.
    fn expand(
        &mut self,
        module: ModuleId,
        at: usize,
        arguments: Vec<NodeId>,
        span: Span,
    ) -> Result<NodeId> {
        let definition = &self.modules.get(module).file.macros[at];
        if arguments.len() < definition.parameters.len() {
            return self.make(Op::PartialMacro(module, at), arguments, span);
        }
        if self.context.expansions == MAX_EXPANSIONS {
            return Err(span.error(format!("macros expand more than {MAX_EXPANSIONS} deep")));
        }
        let names = definition.parameters.iter().map(|name| name.text.clone());
        let inner = Context {
            locals: names.zip(arguments).collect(),
            calls: self.context.calls,
            expansions: self.context.expansions + 1,
            ..Context::new(module)
        };
        let outer = mem::replace(&mut self.context, inner);
        let body = self.expression(definition.body);
        self.context = outer;
        body
    }

    /// Every reading of `left.right` that is well typed.
    pub(super) fn apply(&mut self, left: NodeId, right: NodeId, span: Span) -> Result<NodeId> {
        let node = self.typed.node(right);
        let targets =
            if matches!(node.op, Op::Choice) { node.operands.clone() } else { vec![right] };
        let (mut readings, mut faults) = (Vec::new(), Vec::new());
        for target in targets {
            match self.apply_one(left, target, span) {
                Ok(reading) => readings.push(reading),
                Err(fault) => faults.push(fault),
            }
        }
        let has_value = |&node: &NodeId| self.ty(node).is_relation() || self.ty(node).formula;
        if faults.is_empty() || !readings.is_empty() && self.fuel > 0 {
            // A reading that only lacks arguments must not hide why the others failed.
            if let (false, Some(fault)) = (readings.iter().any(has_value), faults.first()) {
                self.near_miss = Some((span, fault.clone()));
            }
            return self.choice(readings, span);
        }
        Err(faults.swap_remove(0))
    }

    fn apply_one(&mut self, left: NodeId, target: NodeId, span: Span) -> Result<NodeId> {
        let Node { op, mut operands, penalty, .. } = self.typed.node(target).clone();
        match op {
            Op::PartialMacro(module, at) => {
                operands.push(left);
                self.expand(module, at, operands, span)
            }
            Op::PartialCall(function) => {
                operands.push(self.value(left)?);
                let call = self.call(function, operands, span)?;
                self.typed.nodes[call.index()].penalty = penalty + self.typed.node(left).penalty;
                Ok(call)
            }
            // `Int[e]` is the cast from a number to its atom, which is implicit anyway.
            Op::Sig(SigId::INT) if *self.ty(left) == Type::integer() => self.value(left),
            _ => {
                let operands = vec![self.value(left)?, self.value(target)?];
                self.make(Op::Binary(Binary::Join), operands, span)
            }
        }
    }

    /// Fails if every reading of an expression lacks arguments.
    pub(super) fn complete(&mut self, id: NodeId) -> Result<NodeId> {
        let mut node = self.typed.node(id);
        if node.ty.formula || node.ty.is_relation() {
            return Ok(id);
        }
        if let Some((_, fault)) = self.near_miss.take().filter(|(span, _)| *span == node.span) {
            return Err(fault);
        }
        while matches!(node.op, Op::Choice) {
            node = self.typed.node(node.operands[0]);
        }
        let (name, wanted) = match node.op {
            Op::PartialCall(function) => {
                let function = &self.typed.functions[function.index()];
                (&function.name, function.parameters.len())
            }
            Op::PartialMacro(module, at) => {
                let definition = &self.modules.get(module).file.macros[at];
                (&definition.name.text, definition.parameters.len())
            }
            _ => return Err(node.span.error("this expression has no type")),
        };
        let given = node.operands.len();
        Err(node.span.error(format!("`{name}` takes {wanted} arguments, not {given}")))
    }
}
