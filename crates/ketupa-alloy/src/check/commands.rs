//! Commands and their scopes.

use std::sync::Arc;

use super::{Checker, Context};
use crate::error::{Result, Span};
use crate::modules::MAIN;
use crate::syntax::tree::{self, Binary, Binder, Goal, Multiplicity, Name, TypeScope, Unary};
use crate::typed::{Function, NodeId, Op, Scopes, SigId};
use crate::{Command, Kind};

/// The widest integers that Alloy allows.
const MAX_BIT_WIDTH: usize = 30;

impl Checker<'_> {
    pub(super) fn commands(&mut self) -> Result<Vec<Command>> {
        self.context = Context::new(MAIN);
        let commands = &self.modules.get(MAIN).file.commands;
        if commands.is_empty() {
            let span = Span::default();
            return Ok(vec![Command {
                name: "Default".to_owned(),
                kind: Kind::Run,
                expects: None,
                span,
                goal: self.make(Op::Block, vec![], span)?,
                scopes: Scopes { overall: Some(4), ..Scopes::default() },
            }]);
        }
        commands.iter().enumerate().map(|(at, command)| self.command(at, command)).collect()
    }

    fn command(&mut self, index: usize, command: &tree::Command) -> Result<Command> {
        let kind = if command.is_check { Kind::Check } else { Kind::Run };
        let (name, mut goal) = match (&command.goal, kind) {
            (Goal::Block(block), _) => (format!("{kind}${}", index + 1), self.formula(*block)?),
            (Goal::Named(name), Kind::Check) => (name.text.clone(), self.assertion(name)?),
            (Goal::Named(name), Kind::Run) => (name.text.clone(), self.simulation(name)?),
        };
        if kind == Kind::Check {
            goal = self.make(Op::Unary(Unary::Not), vec![goal], command.span)?;
        }
        let mut scopes = Scopes { overall: command.overall, ..Scopes::default() };
        command.scopes.iter().try_for_each(|scope| self.add_scope(&mut scopes, scope))?;
        let name = command.label.as_ref().map_or(name, |label| label.text.clone());
        Ok(Command { name, kind, expects: command.expects, span: command.span, goal, scopes })
    }

    /// The one paragraph of this name. The main module's own hide all others.
    fn paragraph<T: Copy>(&self, table: &super::Declared<T>, name: &Name, what: &str) -> Result<T> {
        let own = self.declared(table, &format!("this/{}", name.text));
        match own[..] {
            [only] => Ok(only),
            [] => Err(name.span.error(format!("no {what} is named `{}`", name.text))),
            _ => Err(name.span.error(format!("more than one {what} is named `{}`", name.text))),
        }
    }

    fn assertion(&self, name: &Name) -> Result<NodeId> {
        self.paragraph(&self.assertions, name, "assertion")
    }

    /// That a predicate holds of some arguments, or that a function has a result for some.
    fn simulation(&mut self, name: &Name) -> Result<NodeId> {
        let id = self.paragraph(&self.functions, name, "predicate or function")?;
        let Function { parameters, result, body, .. } = &self.typed.functions[id.index()];
        let (parameters, mut body) = (Arc::clone(parameters), *body);
        if let Some(result) = *result {
            body = self.make(Op::Binary(Binary::In), vec![body, result], name.span)?;
        }
        self.make(Op::Bind(Binder::Some, parameters), vec![body], name.span)
    }

    fn add_scope(&self, scopes: &mut Scopes, scope: &TypeScope) -> Result<()> {
        let TypeScope { target: Name { text, span }, count, exact } = scope;
        let twice = || Err(span.error(format!("`{text}` is given a scope twice")));
        let slot = match &text[..] {
            "Int" if *count > MAX_BIT_WIDTH => {
                return Err(span.error(format!("integers have at most {MAX_BIT_WIDTH} bits")));
            }
            "String" if !exact => return Err(span.error("the scope of `String` must be exact")),
            "Int" => &mut scopes.bit_width,
            "seq" => &mut scopes.sequence_length,
            "String" => &mut scopes.strings,
            _ => {
                let id = self.modules.sig(&self.typed, MAIN, &scope.target)?;
                if let Some(cause) = self.objection(id, *count) {
                    return Err(span.error(format!("`{text}` {cause}")));
                }
                if scopes.sigs.iter().any(|known| known.0 == id) {
                    return twice();
                }
                scopes.sigs.push((id, *count, *exact));
                return Ok(());
            }
        };
        if slot.replace(*count).is_some() { twice() } else { Ok(()) }
    }

    /// Why a signature cannot have this scope.
    fn objection(&self, id: SigId, count: usize) -> Option<&'static str> {
        let sig = self.typed.sig(id);
        Some(match sig.multiplicity {
            _ if id.is_built_in() || sig.is_enum => "cannot be given a scope",
            _ if sig.parent().is_none() => "is a subset signature, and cannot be given a scope",
            Multiplicity::One if count != 1 => "is declared `one`, so its scope must be 1",
            Multiplicity::Lone if count > 1 => "is declared `lone`, so its scope must be 0 or 1",
            Multiplicity::Some if count == 0 => "is declared `some`, so its scope cannot be 0",
            _ => return None,
        })
    }
}
