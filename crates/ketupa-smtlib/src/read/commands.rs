//! Reads commands.

use ketupa_dag::relation::{SortId, TermId};

use super::scope::{Meaning, Scope};
use super::sorts::Template;
use super::terms::{Reader, names_in};
use super::tree::{Kind, Tree};
use super::{Assertion, Command};
use crate::Error;

/// Each command with the form of its arguments.
const FORMS: [(&str, &str); 27] = [
    ("assert", " FORMULA"),
    ("check-sat", ""),
    ("check-sat-assuming", " (FORMULA …)"),
    ("declare-const", " NAME SORT"),
    ("declare-fun", " NAME (SORT …) SORT"),
    ("declare-sort", " NAME 0"),
    ("define-const", " NAME SORT TERM"),
    ("define-fun", " NAME ((NAME SORT) …) SORT TERM"),
    ("define-sort", " NAME (NAME …) SORT"),
    ("echo", " STRING"),
    ("exit", ""),
    ("get-assertions", ""),
    ("get-assignment", ""),
    ("get-info", " KEYWORD"),
    ("get-model", ""),
    ("get-option", " KEYWORD"),
    ("get-proof", ""),
    ("get-unsat-assumptions", ""),
    ("get-unsat-core", ""),
    ("get-value", " (TERM …)"),
    ("pop", " NUMERAL"),
    ("push", " NUMERAL"),
    ("reset", ""),
    ("reset-assertions", ""),
    ("set-info", " KEYWORD VALUE"),
    ("set-logic", " NAME"),
    ("set-option", " KEYWORD VALUE"),
];

impl Scope {
    pub(super) fn command(&mut self, tree: Tree) -> Result<Command, Error> {
        let items = tree.items();
        let Some((&head, arguments)) = items.split_first() else {
            return Err(tree.expected("a command"));
        };
        let is_keyword = |tree: &Tree| tree.kind() == Kind::Keyword;
        Ok(match (head.source(), arguments) {
            ("check-sat", []) => Command::CheckSat(Vec::new()),
            ("check-sat-assuming", [list]) => {
                Command::CheckSat(self.spelled(*list, Self::formula)?)
            }
            ("get-value", [list]) => Command::GetValue(self.spelled(*list, Self::term)?),
            ("get-model", []) => Command::GetModel,
            ("get-assertions", []) => Command::GetAssertions,
            ("get-assignment", []) => Command::GetAssignment(self.named_formulas()),
            ("get-proof", []) => Command::GetProof,
            ("get-unsat-core", []) => Command::GetUnsatCore,
            ("get-unsat-assumptions", []) => Command::GetUnsatAssumptions,
            ("get-info", [key]) if is_keyword(key) => Command::GetInfo(key.source().into()),
            ("get-option", [key]) if is_keyword(key) => Command::GetOption(key.source().into()),
            ("set-option", [key, value]) if is_keyword(key) => {
                if key.source() == ":global-declarations" {
                    self.is_global = value.source() == "true";
                }
                Command::SetOption(key.source().into(), value.source().into())
            }
            ("set-info", [key] | [key, _]) if is_keyword(key) => Command::SetInfo,
            ("set-logic", [logic]) => logic.symbol().map(|_| Command::SetInfo)?,
            ("echo", [text]) if text.kind() == Kind::String => Command::Echo(text.source().into()),
            ("exit", []) => Command::Exit,
            ("reset", []) => {
                *self = Self::default();
                Command::Reset
            }
            _ => self.change(tree, head, arguments).map(|()| Command::Change)?,
        })
    }

    fn change(&mut self, tree: Tree, head: Tree, arguments: &[Tree]) -> Result<(), Error> {
        let count =
            || arguments.first().map_or(Ok(1), |count| count.numeral::<u32>()).map(|n| n as usize);
        match (head.source(), arguments) {
            ("assert", &[written]) => {
                let formula = self.formula(written)?;
                let items = written.items();
                let attributes = items.get(2..).filter(|_| items[0].source() == "!");
                let name =
                    attributes.and_then(|all| names_in(all).next()).map(|n| n.source().into());
                self.assertions.push(Assertion { formula, name, text: written.source().into() });
            }
            ("declare-const", &[name, sort]) => self.declare(name, &[], sort)?,
            ("declare-fun", &[name, parameters, sort]) => {
                self.declare(name, &parameters.list("a list of sorts")?, sort)?;
            }
            ("define-const", &[name, sort, body]) => self.define(name, None, sort, body)?,
            ("define-fun", &[name, list, sort, body]) => {
                self.define(name, Some(list), sort, body)?
            }
            ("declare-sort", [name] | [name, _]) => {
                if arguments.get(1).map_or(Ok(0), |arity| arity.numeral::<u64>())? > 0 {
                    return Err(name.unsupported("declared sorts with parameters"));
                }
                let sort = self.terms.declare_sort(name.symbol()?);
                self.add_sort(*name, 0, Template::Known(sort))?;
            }
            ("define-sort", &[name, list, sort]) => {
                let parameters = list.list("a list of names")?.into_iter().map(Tree::symbol);
                let parameters: Vec<&str> = parameters.collect::<Result<_, _>>()?;
                let template = self.template(sort, &parameters, 0)?;
                self.add_sort(name, parameters.len(), template)?;
            }
            ("push", [] | [_]) => self.push(count()?),
            ("pop", [] | [_]) if count()? > self.depth() => {
                return Err(tree.invalid("more levels are popped than were pushed"));
            }
            ("pop", [] | [_]) => self.pop(count()?),
            ("reset-assertions", []) => self.reset_assertions(),
            ("declare-datatype" | "declare-datatypes" | "declare-codatatypes", _) => {
                return Err(head.unsupported("datatypes"));
            }
            ("define-fun-rec" | "define-funs-rec", _) => {
                return Err(head.unsupported("recursive definitions"));
            }
            (name, _) => {
                return Err(match FORMS.iter().find(|form| form.0 == name) {
                    Some((_, form)) => tree.expected(&format!("({name}{form})")),
                    None => head.invalid(format!("unknown command {}", head.shown())),
                });
            }
        }
        Ok(())
    }

    fn term(&mut self, tree: Tree) -> Result<TermId, Error> {
        Reader::new(self).read(tree)
    }

    fn formula(&mut self, tree: Tree) -> Result<TermId, Error> {
        let term = self.term(tree)?;
        self.check_sort(tree, term, SortId::BOOL).map(|()| term)
    }

    fn check_sort(&self, tree: Tree, term: TermId, sort: SortId) -> Result<(), Error> {
        if self.terms.sort_of(term) == sort {
            return Ok(());
        }
        let [expected, found] =
            [sort, self.terms.sort_of(term)].map(|s| self.terms.describe_sort(s));
        Err(tree.invalid(format!("expected a term of sort {expected}, found one of sort {found}")))
    }

    fn spelled(
        &mut self,
        list: Tree,
        read: fn(&mut Self, Tree) -> Result<TermId, Error>,
    ) -> Result<Vec<(String, TermId)>, Error> {
        let items = list.list("a list of terms")?.into_iter();
        items.map(|item| Ok((item.source().into(), read(self, item)?))).collect()
    }

    fn named_formulas(&self) -> Vec<(String, TermId)> {
        let named = self.function_names.iter().filter_map(|name| match self.functions[name] {
            Meaning::Named(term) if self.terms.sort_of(term) == SortId::BOOL => {
                Some((crate::names::quote(name).into_owned(), term))
            }
            _ => None,
        });
        named.collect()
    }

    fn declare(&mut self, name: Tree, parameters: &[Tree], result: Tree) -> Result<(), Error> {
        let parameters: Vec<_> =
            parameters.iter().map(|&p| self.sort(p)).collect::<Result<_, _>>()?;
        let result = self.sort(result)?;
        let symbol = self.terms.declare(name.symbol()?, &parameters, result);
        self.add_function(name, Meaning::Declared(symbol))
    }

    fn define<'a>(
        &mut self,
        name: Tree,
        list: Option<Tree<'a>>,
        sort: Tree,
        body: Tree<'a>,
    ) -> Result<(), Error> {
        let sort = self.sort(sort)?;
        let mut reader = Reader::new(self);
        let (_, parameters) =
            list.map(|list| reader.declare(list)).transpose()?.unwrap_or_default();
        let term = reader.read(body)?;
        self.check_sort(body, term, sort)?;
        self.add_function(name, Meaning::Defined(parameters, term))
    }
}
