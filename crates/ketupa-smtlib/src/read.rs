//! Reads a script one command at a time.

mod commands;
mod functions;
mod scope;
mod sorts;
mod strings;
mod terms;
mod tree;
mod values;

use ketupa_dag::relation::{Model, Op, TermId, Terms, Value};

use self::scope::{Open, Scope};
use self::tree::Trees;
use crate::Error;

/// What a command asks of a solver. A term comes with its text as it was written.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Command {
    /// Nothing: the [`Script`] has changed its declarations or assertions.
    Change,
    /// Nothing: `set-info` or `set-logic`.
    SetInfo,
    /// `set-option`, with the keyword and the value.
    SetOption(String, String),
    /// `check-sat`, or `check-sat-assuming` with its assumptions.
    CheckSat(Vec<(String, TermId)>),
    /// `get-model`.
    GetModel,
    /// `get-value`, with its terms.
    GetValue(Vec<(String, TermId)>),
    /// `get-assignment`, with the named formulas.
    GetAssignment(Vec<(String, TermId)>),
    /// `get-assertions`.
    GetAssertions,
    /// `get-proof`.
    GetProof,
    /// `get-unsat-core`.
    GetUnsatCore,
    /// `get-unsat-assumptions`.
    GetUnsatAssumptions,
    /// `get-info`, with the keyword.
    GetInfo(String),
    /// `get-option`, with the keyword.
    GetOption(String),
    /// `echo`, with the string and its quotes.
    Echo(String),
    /// `reset`. The [`Script`] has forgotten all of its terms.
    Reset,
    /// `exit`.
    Exit,
}

/// A formula on the assertion stack.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Assertion {
    /// The formula.
    pub formula: TermId,
    /// The symbol after `:named`, as it was written.
    pub name: Option<String>,
    /// The formula as it was written.
    pub text: String,
}

/// A script that is being read, with the declarations and assertions that are in force.
#[derive(Debug, Default)]
pub struct Script {
    trees: Trees,
    scope: Scope,
}

impl Script {
    /// A script with no text yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds text, which may end anywhere.
    pub fn feed(&mut self, text: &str) {
        self.trees.text.push_str(text);
    }

    /// Says that there is no more text, so that an unfinished command is an error.
    pub fn close(&mut self) {
        self.trees.is_closed = true;
    }

    /// Reads the next command, if the text so far holds a whole one. Reading can go on after an error.
    pub fn next_command(&mut self) -> Result<Option<Command>, Error> {
        self.trees.next()?.map(|tree| self.scope.command(tree)).transpose()
    }

    /// The table that holds the script's terms.
    pub fn terms(&self) -> &Terms {
        &self.scope.terms
    }

    /// The assertions that are in force, oldest first.
    pub fn assertions(&self) -> &[Assertion] {
        &self.scope.assertions
    }

    /// The number of levels that are pushed.
    pub fn depth(&self) -> usize {
        self.scope.depth()
    }

    /// Formulas that have to be asserted along with any that use these terms: string literals differ,
    /// and `set.choose` gives a member if there is one.
    pub fn theory_axioms(&mut self, roots: &[TermId]) -> Vec<TermId> {
        let Scope { terms, open, literals, .. } = &mut self.scope;
        let mut make = |op, operands: &[TermId]| terms.make(op, operands).ok();
        let strings: Vec<_> =
            literals.values().filter_map(|&symbol| make(Op::Apply(symbol), &[])).collect();
        let mut axioms = Vec::from_iter(make(Op::Distinct, &strings));
        let used = if open.is_empty() { Vec::new() } else { terms.subterms(roots) };
        for choice in used {
            if let (Op::Apply(symbol), &[set]) = (terms.op(choice), terms.operands(choice))
                && open.get(&Open::Choose(terms.sort_of(set))) == Some(&symbol)
            {
                axioms.push(
                    choice_axiom(terms, choice, set).expect("the sorts are those of a choice"),
                );
            }
        }
        axioms
    }

    /// Gives each string literal that a model lacks, such as a new one, an element of its own.
    pub fn add_literals(&self, model: &mut Model) {
        let Some(sort) = self.scope.string_sort else { return };
        for &literal in self.scope.literals.values() {
            if model.interpretation(literal).is_empty() {
                model.set(literal, Vec::new(), Value::Element(model.size(sort)));
                model.set_size(sort, model.size(sort) + 1);
            }
        }
    }
}

fn choice_axiom(terms: &mut Terms, choice: TermId, set: TermId) -> Option<TermId> {
    let empty = terms.make(Op::Empty(terms.sort_of(set)), &[]).ok()?;
    let cases =
        [terms.make(Op::Equal, &[set, empty]).ok()?, terms.make(Op::Member, &[choice, set]).ok()?];
    let axiom = terms.make(Op::Or, &cases).ok()?;
    match terms.free_variables(axiom) {
        [] => Some(axiom),
        free => terms.make(Op::Forall, &[free, &[axiom]].concat()).ok(),
    }
}
