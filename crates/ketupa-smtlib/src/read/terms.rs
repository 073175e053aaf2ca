//! Reads terms, on an explicit stack.

use hashbrown::{HashMap, HashSet};
use ketupa_dag::relation::{Op, TermId};

use super::scope::{Meaning, Scope};
use super::tree::{Kind, Tree};
use crate::Error;

enum Task<'a> {
    Read(Tree<'a>),
    /// Reads a function of one argument, and leaves a variable and the function's value at it.
    ReadFunction(Tree<'a>),
    /// Replaces the last so many values by a function's value at them.
    Apply(Tree<'a>, usize),
    /// Replaces the last so many values by a binder over them.
    Bind(Tree<'a>, Op, usize),
    /// Takes the last values as the meanings of these names.
    Let(Vec<&'a str>),
    Forget(Vec<&'a str>),
    /// Defines a symbol as the last value.
    Name(Tree<'a>),
}

pub(super) struct Reader<'s, 'a> {
    scope: &'s mut Scope,
    /// The meanings of each bound name, innermost last.
    locals: HashMap<&'a str, Vec<TermId>>,
    tasks: Vec<Task<'a>>,
    values: Vec<TermId>,
}

impl<'s, 'a> Reader<'s, 'a> {
    pub(super) fn new(scope: &'s mut Scope) -> Self {
        Self { scope, locals: HashMap::new(), tasks: Vec::new(), values: Vec::new() }
    }

    pub(super) fn read(&mut self, tree: Tree<'a>) -> Result<TermId, Error> {
        self.tasks.push(Task::Read(tree));
        while let Some(task) = self.tasks.pop() {
            self.perform(task)?;
        }
        Ok(self.values.pop().expect("a term leaves a value"))
    }

    /// Brings a list such as `((x Int) (y Bool))` into scope, and gives its names and variables.
    pub(super) fn declare(&mut self, list: Tree<'a>) -> Result<(Vec<&'a str>, Vec<TermId>), Error> {
        let (names, sorts) = pairs(list, "a name and its sort")?;
        let mut variables = Vec::new();
        for (&name, sort) in names.iter().zip(sorts) {
            let sort = self.scope.sort(sort)?;
            variables.push(self.scope.terms.variable(name, sort));
            self.locals.entry(name).or_default().extend(variables.last());
        }
        Ok((names, variables))
    }

    fn perform(&mut self, task: Task<'a>) -> Result<(), Error> {
        match task {
            Task::Read(tree) if tree.kind() == Kind::List => self.read_list(tree)?,
            Task::Read(tree) => {
                let local = tree.name().and_then(|name| self.locals.get(name)?.last().copied());
                self.values.push(local.map_or_else(|| self.scope.constant(tree), Ok)?);
            }
            Task::ReadFunction(tree) => self.read_function(tree)?,
            Task::Apply(head, count) => {
                if head.name().and_then(|name| self.locals.get(name)?.last()).is_some() {
                    return Err(head.invalid(format!("{} is not a function", head.shown())));
                }
                let arguments = self.take(count);
                self.values.push(self.scope.apply(head, &arguments)?);
            }
            Task::Bind(head, op, count) => {
                let operands = self.take(count);
                let made = self.scope.terms.make(op, &operands);
                self.values.push(
                    made.map_err(|error| head.invalid(format!("{}: {error}", head.shown())))?,
                );
            }
            Task::Let(names) => {
                for (value, name) in self.take(names.len()).into_iter().zip(names) {
                    self.locals.entry(name).or_default().push(value);
                }
            }
            Task::Forget(names) => {
                names.into_iter().for_each(|name| _ = self.locals.entry(name).or_default().pop());
            }
            Task::Name(name) => {
                let term = self.values[self.values.len() - 1];
                if !self.scope.terms.free_variables(term).is_empty() {
                    return Err(name.invalid("a term with a free variable cannot be named"));
                }
                self.scope.add_function(name, Meaning::Named(term))?;
            }
        }
        Ok(())
    }

    fn take(&mut self, count: usize) -> Vec<TermId> {
        self.values.split_off(self.values.len() - count)
    }

    fn read_all(&mut self, trees: &[Tree<'a>]) {
        self.tasks.extend(trees.iter().rev().copied().map(Task::Read));
    }

    fn read_list(&mut self, tree: Tree<'a>) -> Result<(), Error> {
        let items = tree.items();
        let Some((&head, rest)) = items.split_first() else { return Err(tree.expected("a term")) };
        let malformed = |form: &str| Err(tree.expected(&format!("({} {form})", head.source())));
        match (head.source(), rest) {
            ("let", &[bindings, body]) => {
                let (names, terms) = pairs(bindings, "a name and its term")?;
                self.tasks.extend([
                    Task::Forget(names.clone()),
                    Task::Read(body),
                    Task::Let(names),
                ]);
                self.read_all(&terms);
            }
            ("let", _) => return malformed("((NAME TERM) …) TERM"),
            ("forall", [list, body @ ..]) => self.bind(head, Op::Forall, *list, body)?,
            ("exists", [list, body @ ..]) => self.bind(head, Op::Exists, *list, body)?,
            ("set.comprehension", [list, body @ ..]) => {
                self.bind(head, Op::Comprehension, *list, body)?
            }
            ("!", [term, attributes @ ..]) => {
                self.tasks.extend(names_in(attributes).map(Task::Name));
                self.tasks.push(Task::Read(*term));
            }
            ("as", &[name, sort]) => self.values.push(self.scope.qualified(name, sort)?),
            ("as", _) => return malformed("NAME SORT"),
            ("_", [name, ..]) => return Err(super::functions::unknown(*name)),
            ("set.filter" | "set.map" | "set.all" | "set.some", &[function, set]) => {
                self.tasks.extend([
                    Task::Apply(head, 3),
                    Task::Read(set),
                    Task::ReadFunction(function),
                ]);
            }
            ("set.filter" | "set.map" | "set.all" | "set.some", _) => {
                return malformed("FUNCTION SET");
            }
            _ => {
                // An operator of another theory is the cause to report, ahead of its operands.
                self.scope.check_known(head)?;
                self.tasks.push(Task::Apply(head, rest.len()));
                self.read_all(rest);
            }
        }
        Ok(())
    }

    fn bind(
        &mut self,
        head: Tree<'a>,
        op: Op,
        list: Tree<'a>,
        body: &[Tree<'a>],
    ) -> Result<(), Error> {
        if Some(body.len()) != op.body_count() {
            let what = if op == Op::Comprehension { "a formula and a term" } else { "one formula" };
            return Err(head.invalid(format!("{} takes its variables, then {what}", head.shown())));
        }
        let (names, variables) = self.declare(list)?;
        // A finite model says nothing about all strings.
        if variables.iter().any(|&v| self.scope.holds_strings(self.scope.terms.sort_of(v))) {
            return Err(list.unsupported("variables that range over strings"));
        }
        self.tasks
            .extend([Task::Bind(head, op, variables.len() + body.len()), Task::Forget(names)]);
        self.values.extend(variables);
        self.read_all(body);
        Ok(())
    }

    fn read_function(&mut self, tree: Tree<'a>) -> Result<(), Error> {
        let wrong = || tree.expected("a function of one argument");
        if let [head, list, body] = tree.items()[..]
            && head.source() == "lambda"
        {
            let (names, variables) = self.declare(list)?;
            let [variable] = variables[..] else { return Err(wrong()) };
            self.values.push(variable);
            self.tasks.extend([Task::Forget(names), Task::Read(body)]);
            return Ok(());
        }
        let terms = &self.scope.terms;
        let sorts = match tree.name().and_then(|name| self.scope.functions.get(name)) {
            Some(Meaning::Declared(symbol)) => terms.symbol(*symbol).parameters.to_vec(),
            Some(Meaning::Defined(all, _)) => all.iter().map(|&v| terms.sort_of(v)).collect(),
            Some(Meaning::Named(_)) | None => Vec::new(),
        };
        let [sort] = sorts[..] else { return Err(wrong()) };
        self.values.extend([self.scope.terms.variable("x", sort); 2]);
        self.tasks.push(Task::Apply(tree, 1));
        Ok(())
    }
}

/// The symbols that follow `:named` among some attributes.
pub(super) fn names_in<'a>(attributes: &[Tree<'a>]) -> impl Iterator<Item = Tree<'a>> {
    attributes.windows(2).filter(|pair| pair[0].source() == ":named").map(|pair| pair[1])
}

/// Splits a list of pairs that start with distinct names.
fn pairs<'a>(list: Tree<'a>, what: &str) -> Result<(Vec<&'a str>, Vec<Tree<'a>>), Error> {
    let mut seen = HashSet::new();
    let split = |pair: Tree<'a>| match pair.items()[..] {
        [name, second] if seen.insert(name.symbol()?) => Ok((name.symbol()?, second)),
        [name, _] => Err(name.invalid(format!("{} is bound twice", name.shown()))),
        _ => Err(pair.expected(what)),
    };
    list.list("a list of bindings")?.into_iter().map(split).collect()
}
