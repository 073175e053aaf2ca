//! The type checker.
//!
//! An expression is checked in two passes. Going up, each name becomes a choice of all that it may
//! mean, and each expression gets a type that bounds all its readings. Going down, each gets the part
//! of that type which matters to its context, and that picks the reading.

mod commands;
mod declarations;
mod expressions;
mod hierarchy;
mod names;
mod overloading;
mod rules;

use hashbrown::HashMap;

use crate::Command;
use crate::error::{Fault, Result, Span};
use crate::modules::{MAIN, Modules};
use crate::typed::{FieldId, FunctionId, ModuleId, NodeId, SigId, Typed};
use crate::types::Type;

/// What the names in an expression can see.
#[derive(Clone)]
struct Context {
    module: ModuleId,
    /// Local variables and macro arguments, innermost last.
    locals: Vec<(String, NodeId)>,
    /// The signature whose field or fact this is.
    sig: Option<SigId>,
    /// The bounds of fields and parameters cannot call functions.
    calls: bool,
    /// The number of macro expansions in progress.
    expansions: usize,
}

impl Context {
    fn new(module: ModuleId) -> Self {
        Self { module, locals: Vec::new(), sig: None, calls: true, expansions: 0 }
    }
}

/// What a module declares under each name, and whether that is private.
type Declared<T> = HashMap<(ModuleId, String), Vec<(T, bool)>>;

struct Checker<'a> {
    modules: &'a Modules,
    typed: Typed,
    context: Context,
    sig_types: Vec<Type>,
    field_types: Vec<Type>,
    fields: Declared<FieldId>,
    functions: Declared<FunctionId>,
    assertions: Declared<NodeId>,
    /// The last application of which only partial calls were left, and why another reading failed.
    near_miss: Option<(Span, Fault)>,
    /// The steps left, as macros and overloading can take exponential time.
    fuel: usize,
}

/// Checks every module, and gives the commands of the main one.
pub(crate) fn check(modules: &Modules, typed: Typed) -> Result<(Typed, Vec<Command>)> {
    let size: usize = modules.0.iter().map(|module| module.file.expressions.len()).sum();
    let mut checker = Checker {
        modules,
        typed,
        context: Context::new(MAIN),
        sig_types: Vec::new(),
        field_types: Vec::new(),
        fields: HashMap::new(),
        functions: HashMap::new(),
        assertions: HashMap::new(),
        near_miss: None,
        fuel: 1_000_000 + 50 * size,
    };
    checker.place_signatures()?;
    checker.check_declarations()?;
    let commands = checker.commands()?;
    Ok((checker.typed, commands))
}
