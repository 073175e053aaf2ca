//! Fields, functions, facts and assertions.

use std::sync::Arc;

use super::{Checker, Context};
use crate::error::{Result, Span};
use crate::syntax::tree::{self, Binder, Declaration, Name};
use crate::typed::{
    Binding, Field, FieldId, Function, FunctionId, Local, LocalId, ModuleId, NodeId, Op, SigId,
};
use crate::types::{Combination, MAX_ARITY, Type};

impl<'a> Checker<'a> {
    /// Each step may mention what the steps before it have declared.
    pub(super) fn check_declarations(&mut self) -> Result<()> {
        let modules = self.modules;
        let mut declared = vec![None; self.typed.sigs.len()];
        for id in modules.ids() {
            let module = modules.get(id);
            for (signature, sig) in module.file.signatures.iter().zip(&module.sigs) {
                declared[sig.index()] = Some((id, *sig, signature));
            }
        }
        let signatures: Vec<_> =
            self.typed.sig_order.iter().filter_map(|sig| declared[sig.index()]).collect();
        let functions = |id| modules.get(id).file.functions.iter().map(move |tree| (id, tree));
        let functions: Vec<_> = modules.ids().flat_map(functions).collect();

        self.check_fields(&signatures, false)?;
        for &(module, function) in &functions {
            self.check_heading(module, function)?;
        }
        self.check_fields(&signatures, true)?;
        for (at, &(module, function)) in functions.iter().enumerate() {
            self.check_body(module, FunctionId::new(at), function)?;
        }
        for &(module, sig, signature) in &signatures {
            let Some(fact) = signature.fact else { continue };
            let span = signature.name.span;
            let local = self.enter_signature(module, sig, span)?;
            let bound = self.make(Op::Sig(sig), vec![], span)?;
            let all = Op::Bind(Binder::All, [Binding { local, bound, disjoint_from: 0 }].into());
            let body = self.formula(fact)?;
            let fact = self.make(all, vec![body], span)?;
            self.typed.facts.push(fact);
        }
        modules.ids().try_for_each(|module| self.check_paragraphs(module))
    }

    fn check_paragraphs(&mut self, module: ModuleId) -> Result<()> {
        self.context = Context::new(module);
        let file = &self.modules.get(module).file;
        for &fact in &file.facts {
            let fact = self.formula(fact)?;
            self.typed.facts.push(fact);
        }
        for (Name { text, span }, body) in &file.assertions {
            let body = self.formula(*body)?;
            let earlier = self.assertions.insert((module, text.clone()), vec![(body, false)]);
            if earlier.is_some() && !text.is_empty() {
                return Err(span.error(format!("`{text}` is already the name of an assertion")));
            }
        }
        Ok(())
    }

    /// Brings a new variable into scope.
    pub(super) fn declare_local(&mut self, name: &str, ty: Type, span: Span) -> Result<LocalId> {
        let local = LocalId::new(self.typed.locals.len());
        self.typed.locals.push(Local { name: name.to_owned(), ty });
        self.reveal(local, span)?;
        Ok(local)
    }

    fn reveal(&mut self, local: LocalId, span: Span) -> Result<()> {
        let node = self.make(Op::Local(local), vec![], span)?;
        self.context.locals.push((self.typed.locals[local.index()].name.clone(), node));
        Ok(())
    }

    /// Brings the variables of some declarations into scope.
    pub(super) fn bind(&mut self, declarations: &[Declaration]) -> Result<Arc<[Binding]>> {
        let mut bindings = Vec::new();
        for declaration in declarations {
            if declaration.defined || declaration.disjoint_values {
                let span = declaration.names[0].span;
                return Err(span.error("only a field can be declared with `=` or `: disj`"));
            }
            let bound = self.closed_bound(declaration.bound)?;
            for (at, name) in declaration.names.iter().enumerate() {
                let local = self.declare_local(&name.text, self.ty(bound).clone(), name.span)?;
                let disjoint_from = if declaration.disjoint_names { at } else { 0 };
                bindings.push(Binding { local, bound, disjoint_from });
            }
        }
        Ok(bindings.into())
    }

    /// Starts on a field or the fact of a signature, and gives `this`.
    fn enter_signature(&mut self, module: ModuleId, sig: SigId, span: Span) -> Result<LocalId> {
        self.context = Context { sig: Some(sig), ..Context::new(module) };
        self.declare_local("this", self.sig_types[sig.index()].clone(), span)
    }

    fn check_fields(
        &mut self,
        signatures: &[(ModuleId, SigId, &tree::Signature)],
        defined: bool,
    ) -> Result<()> {
        for &(module, sig, signature) in signatures {
            for declaration in signature.fields.iter().filter(|field| field.defined == defined) {
                let this = self.enter_signature(module, sig, signature.name.span)?;
                self.context.calls = defined;
                let bound = self.closed_bound(declaration.bound)?;
                let first = self.typed.fields.len();
                for name in &declaration.names {
                    let earlier = (first..self.typed.fields.len()).map(FieldId::new);
                    let field = Field {
                        name: name.text.clone(),
                        span: name.span,
                        sig,
                        this,
                        bound,
                        private: declaration.private || signature.private,
                        defined,
                        disjoint_values: declaration.disjoint_values,
                        disjoint_from: earlier.filter(|_| declaration.disjoint_names).collect(),
                    };
                    self.declare_field(module, field)?;
                }
            }
        }
        Ok(())
    }

    fn declare_field(&mut self, module: ModuleId, field: Field) -> Result<()> {
        let owner = &self.sig_types[field.sig.index()];
        let ty = self.typed.combine(Combination::Product, owner, self.ty(field.bound));
        if ty.arities().any(|arity| arity > MAX_ARITY) {
            return Err(field.span.error(format!("a field has at most {MAX_ARITY} columns")));
        }
        let namesakes = self.fields.entry((module, field.name.clone())).or_default();
        for (other, _) in namesakes.iter() {
            let other = self.typed.fields[other.index()].sig;
            if self.typed.overlap(owner, &self.sig_types[other.index()]) {
                let (other, name) = (&self.typed.sig(other).name, &field.name);
                return Err(field.span.error(format!("`{other}` already has a field `{name}`")));
            }
        }
        namesakes.push((FieldId::new(self.typed.fields.len()), field.private));
        self.field_types.push(ty);
        self.typed.fields.push(field);
        Ok(())
    }

    fn check_heading(&mut self, module: ModuleId, function: &tree::Function) -> Result<()> {
        self.context = Context { calls: false, ..Context::new(module) };
        let names: Vec<_> = function.parameters.iter().flat_map(|group| &group.names).collect();
        for (at, Name { text, span }) in names.iter().enumerate() {
            if names[..at].iter().any(|earlier| earlier.text == *text) {
                return Err(span.error(format!("`{text}` is already the name of a parameter")));
            }
        }
        let parameters = self.bind(&function.parameters)?;
        let result = function.result.map(|result| self.closed_bound(result)).transpose()?;
        let Name { text, span } = &function.name;
        let id = FunctionId::new(self.typed.functions.len());
        self.functions.entry((module, text.clone())).or_default().push((id, function.private));
        // The body is checked once all headings are known.
        let body = self.make(Op::Block, vec![], *span)?;
        self.typed.functions.push(Function { name: text.clone(), parameters, result, body });
        Ok(())
    }

    fn check_body(
        &mut self,
        module: ModuleId,
        id: FunctionId,
        tree: &tree::Function,
    ) -> Result<()> {
        self.context = Context::new(module);
        let Function { parameters, result, .. } = &self.typed.functions[id.index()];
        let (parameters, result) = (Arc::clone(parameters), *result);
        parameters.iter().try_for_each(|binding| self.reveal(binding.local, tree.name.span))?;
        let body: NodeId = match result {
            None => self.formula(tree.body)?,
            Some(result) => {
                let (body, declared) = (self.operand(tree.body)?, self.ty(result).clone());
                if !self.ty(body).shares_arity(&declared) {
                    return Err(self.mismatch(body, &self.typed.describe(&declared)));
                }
                self.resolve(body, &declared)?
            }
        };
        self.typed.functions[id.index()].body = body;
        Ok(())
    }
}
