//! Reads sorts.

use ketupa_dag::relation::{MAX_SORT_SIZE, Sort, SortError, SortId, Terms};

use super::scope::Scope;
use super::tree::Tree;
use crate::Error;
use crate::names::missing_theory;

/// A sort that may have parameters.
#[derive(Clone, Debug)]
pub(super) enum Template {
    Known(SortId),
    Parameter(usize),
    Set(Box<Self>),
    Tuple(Vec<Self>),
}

impl Template {
    /// It gives up once it has made more parts than `room`.
    fn fill(&self, arguments: &[Self], room: &mut usize) -> Option<Self> {
        *room = room.checked_sub(1)?;
        Some(match self {
            Self::Parameter(index) if *index < arguments.len() => {
                arguments[*index].fill(&[], room)?
            }
            Self::Known(_) | Self::Parameter(_) => self.clone(),
            Self::Set(member) => Self::Set(member.fill(arguments, room)?.into()),
            Self::Tuple(parts) => {
                Self::Tuple(parts.iter().map(|p| p.fill(arguments, room)).collect::<Option<_>>()?)
            }
        })
    }

    fn build(&self, terms: &mut Terms) -> Result<SortId, SortError> {
        match self {
            Self::Known(sort) => Ok(*sort),
            Self::Parameter(_) => unreachable!("only a definition has parameters"),
            Self::Set(member) => member.build(terms).and_then(|member| terms.set_sort(member)),
            Self::Tuple(parts) => {
                let parts: Vec<_> =
                    parts.iter().map(|p| p.build(terms)).collect::<Result<_, _>>()?;
                terms.tuple_sort(&parts)
            }
        }
    }
}

impl Scope {
    pub(super) fn sort(&mut self, tree: Tree) -> Result<SortId, Error> {
        self.template(tree, &[], 0)?.build(&mut self.terms).map_err(|error| tree.invalid(error))
    }

    pub(super) fn template(
        &mut self,
        tree: Tree,
        parameters: &[&str],
        depth: usize,
    ) -> Result<Template, Error> {
        let too_large = || tree.invalid(SortError::SortTooLarge);
        if depth > MAX_SORT_SIZE {
            return Err(too_large());
        }
        let items = tree.items();
        let (head, rest) = items.split_first().unwrap_or((&tree, &[]));
        let name = match (head.name().ok_or_else(|| tree.expected("a sort"))?, rest) {
            ("_", [indexed, ..]) => indexed.symbol()?,
            (name, _) => name,
        };
        let is_known = parameters.contains(&name) || self.sorts.contains_key(name);
        if let Some(theory) = missing_theory(name).filter(|_| !is_known) {
            return Err(tree.unsupported(theory));
        }
        let arguments = rest.iter().map(|&item| self.template(item, parameters, depth + 1));
        let mut arguments: Vec<Template> = arguments.collect::<Result<_, _>>()?;
        let parameter = parameters.iter().position(|&parameter| parameter == name);
        Ok(match (parameter, self.sorts.get(name), name, arguments.len()) {
            (Some(index), _, _, 0) => Template::Parameter(index),
            (None, Some((arity, defined)), _, count) if *arity == count => {
                defined.fill(&arguments, &mut (2 * MAX_SORT_SIZE)).ok_or_else(too_large)?
            }
            (None, None, "Bool", 0) => Template::Known(SortId::BOOL),
            (None, None, "Int", 0) => Template::Known(SortId::INT),
            (None, None, "String", 0) => Template::Known(self.string_sort()),
            (None, None, "Set", 1) => Template::Set(arguments.remove(0).into()),
            (None, None, "Tuple", _) | (None, None, "UnitTuple", 0) => Template::Tuple(arguments),
            (None, None, "Relation", _) => Template::Set(Template::Tuple(arguments).into()),
            _ if is_known || ["Bool", "Int", "String", "Set", "UnitTuple"].contains(&name) => {
                return Err(
                    tree.invalid(format!("{} has the wrong number of arguments", head.shown()))
                );
            }
            _ => return Err(head.invalid(format!("unknown sort {}", head.shown()))),
        })
    }

    pub(super) fn holds_strings(&self, sort: SortId) -> bool {
        match self.terms.sort(sort) {
            Sort::Tuple(parts) => parts.iter().any(|&part| self.holds_strings(part)),
            Sort::Set(member) => self.holds_strings(*member),
            _ => Some(sort) == self.string_sort,
        }
    }
}
