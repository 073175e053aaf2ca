//! Applies the functions of the theories, and those of the script.

use ketupa_dag::relation::{Op, SortError, SortId, TermId};

use super::scope::{Meaning, Open, Scope};
use super::tree::{Kind, Tree};
use crate::Error;
use crate::names::{is_built_in, missing_theory, operator};

type Made = Result<TermId, SortError>;

pub(super) fn unknown(name: Tree) -> Error {
    match name.name().and_then(missing_theory) {
        Some(theory) => name.unsupported(theory),
        None if ["set.empty", "set.universe"].contains(&name.source()) => name.invalid(format!(
            "{} needs its sort, as in (as {} (Set Int))",
            name.shown(),
            name.source()
        )),
        None => name.invalid(format!("unknown symbol {}", name.shown())),
    }
}

impl Scope {
    pub(super) fn constant(&mut self, tree: Tree) -> Result<TermId, Error> {
        match tree.kind() {
            Kind::Numeral => match tree.numeral() {
                Ok(value) => Ok(self.terms.integer(value)),
                Err(_) => Err(tree.unsupported("integers of more than 128 bits")),
            },
            Kind::OtherNumber if tree.source().starts_with('#') => {
                Err(tree.unsupported("bit-vectors"))
            }
            Kind::OtherNumber => Err(tree.unsupported("real numbers")),
            Kind::String => {
                let (sort, text) = (self.string_sort(), super::strings::canonical(tree.source()));
                let literal = self.literals.entry(text);
                let symbol =
                    *literal.or_insert_with_key(|text| self.terms.declare(text, &[], sort));
                self.terms.make(Op::Apply(symbol), &[]).map_err(|error| tree.invalid(error))
            }
            Kind::Symbol => self.check_known(tree).and_then(|()| self.apply(tree, &[])),
            Kind::List | Kind::Keyword => Err(tree.expected("a term")),
        }
    }

    /// Reads `(as NAME SORT)`.
    pub(super) fn qualified(&mut self, name: Tree, written: Tree) -> Result<TermId, Error> {
        let sort = self.sort(written)?;
        let term = match name.symbol()? {
            "set.empty" => self.terms.make(Op::Empty(sort), &[]).ok(),
            "set.universe" => self.terms.make(Op::Universe(sort), &[]).ok(),
            _ => Some(self.constant(name)?).filter(|&term| self.terms.sort_of(term) == sort),
        };
        term.ok_or_else(|| written.invalid(format!("{} cannot have this sort", name.shown())))
    }

    pub(super) fn check_known(&self, head: Tree) -> Result<(), Error> {
        match (head.name(), &head.items()[..]) {
            (Some(name), _) if self.functions.contains_key(name) || is_built_in(name) => Ok(()),
            (Some(_), _) => Err(unknown(head)),
            (None, [first, name, ..]) if ["_", "as"].contains(&first.source()) => {
                let known = ["tuple.select", "tuple.project", "rel.project", "divisible"];
                let is_known = first.source() == "_" && known.contains(&name.source());
                if is_known { Ok(()) } else { Err(unknown(*name)) }
            }
            _ => Err(head.expected("a function")),
        }
    }

    /// Applies a function that is [known](Self::check_known).
    pub(super) fn apply(&mut self, head: Tree, arguments: &[TermId]) -> Result<TermId, Error> {
        let made = match head.name().map(|name| (name, self.functions.get(name))) {
            Some((_, Some(&Meaning::Declared(symbol)))) => {
                self.terms.make(Op::Apply(symbol), arguments)
            }
            Some((_, Some(Meaning::Defined(parameters, body)))) => {
                self.expand(parameters.clone(), *body, arguments)
            }
            Some((_, Some(&Meaning::Named(term)))) => self.expand(Vec::new(), term, arguments),
            Some(("rel.join_image", _)) if arguments.len() == 2 => {
                let Op::Integer(least) = self.terms.op(arguments[1]) else {
                    return Err(head.unsupported("bounds that are not numerals"));
                };
                self.join_image(arguments[0], least)
            }
            Some((name, None)) => self.built_in(name, arguments),
            None => {
                let items = head.items();
                let indices = items[2..].iter().map(|index| index.numeral());
                self.indexed(items[1].source(), &indices.collect::<Result<Vec<_>, _>>()?, arguments)
            }
        };
        made.map_err(|error| head.invalid(format!("{}: {error}", head.shown())))
    }

    fn mismatch(&self, expected: &str, arguments: &[TermId]) -> SortError {
        let found =
            if arguments.is_empty() { "no operands".into() } else { self.describe(arguments) };
        SortError::Operands { expected: expected.into(), found }
    }

    fn describe(&self, terms: &[TermId]) -> String {
        let sorts = terms.iter().take(8).map(|&t| self.terms.describe_sort(self.terms.sort_of(t)));
        sorts.collect::<Vec<_>>().join(", ")
    }

    fn expand(&mut self, parameters: Vec<TermId>, body: TermId, arguments: &[TermId]) -> Made {
        let sort_of = |term: &TermId| self.terms.sort_of(*term);
        if !parameters.iter().map(sort_of).eq(arguments.iter().map(sort_of)) {
            let expected = if parameters.is_empty() {
                "no operands".into()
            } else {
                self.describe(&parameters)
            };
            return Err(self.mismatch(&expected, arguments));
        }
        let pairs: Vec<_> = parameters.into_iter().zip(arguments.iter().copied()).collect();
        self.terms.substitute(body, &pairs)
    }

    /// As in cvc5, a bound of zero gives the universe.
    fn join_image(&mut self, relation: TermId, least: i128) -> Made {
        let least = u64::try_from(least)
            .map_err(|_| self.mismatch("a bound from 0 to 2^64 - 1", &[relation]))?;
        let image = self.terms.make(Op::JoinImage(least), &[relation])?;
        if least > 0 {
            Ok(image)
        } else {
            self.terms.make(Op::Universe(self.terms.sort_of(image)), &[])
        }
    }

    fn make_then(&mut self, inner: Op, arguments: &[TermId], outer: Op) -> Made {
        let term = self.terms.make(inner, arguments)?;
        self.terms.make(outer, &[term])
    }

    fn built_in(&mut self, name: &str, arguments: &[TermId]) -> Made {
        let zero = self.terms.integer(0);
        match (name, arguments) {
            ("true" | "false", _) => self.terms.make(Op::Bool(name == "true"), arguments),
            ("rel.project" | "tuple.project", _) => self.indexed(name, &[], arguments),
            ("tuple.unit", []) => self.terms.make(Op::Tuple, &[]),
            ("=" | "<" | "<=" | ">" | ">=", [_, _, ..]) => self.chain(name, arguments),
            ("=>", [premises @ .., _, last]) => {
                let mut premises = arguments[..=premises.len()].iter().rev();
                premises.try_fold(*last, |rest, &premise| {
                    self.terms.make(Op::Implies, &[premise, rest])
                })
            }
            ("-", &[only]) => match self.terms.op(only) {
                Op::Integer(value) if value > i128::MIN => Ok(self.terms.integer(-value)),
                _ => self.terms.make(Op::Negate, arguments),
            },
            ("abs", &[only]) => {
                let negated = self.terms.make(Op::Negate, arguments)?;
                let is_negative = self.terms.make(Op::Less, &[only, zero])?;
                self.terms.make(Op::Ite, &[is_negative, negated, only])
            }
            (
                "xor" | "-" | "*" | "div" | "mod" | "set.union" | "set.inter" | "set.minus"
                | "rel.join" | "rel.product",
                [first, rest @ ..],
            ) if !rest.is_empty() => rest.iter().try_fold(*first, |a, &b| self.binary(name, a, b)),
            ("set.insert", [members @ .., set]) => members.iter().try_fold(*set, |set, &member| {
                let single = self.terms.make(Op::Singleton, &[member])?;
                self.terms.make(Op::Union, &[single, set])
            }),
            ("set.complement" | "set.is_empty" | "set.is_singleton" | "set.choose", _) => {
                self.of_one_set(name, arguments)
            }
            ("set.filter" | "set.map" | "set.all" | "set.some", &[variable, value, set]) => {
                self.over_members(name, variable, value, set)
            }
            _ => match operator(name) {
                Some(op) => self.terms.make(op, arguments),
                None => Err(self.mismatch("another number of operands", arguments)),
            },
        }
    }

    fn chain(&mut self, name: &str, arguments: &[TermId]) -> Made {
        let link = |pair: &[TermId]| match name {
            ">" => self.terms.make(Op::Less, &[pair[1], pair[0]]),
            ">=" => self.terms.make(Op::LessEqual, &[pair[1], pair[0]]),
            _ => self.terms.make(operator(name).unwrap_or(Op::Equal), pair),
        };
        let links: Vec<TermId> = arguments.windows(2).map(link).collect::<Result<_, _>>()?;
        if let [only] = links[..] { Ok(only) } else { self.terms.make(Op::And, &links) }
    }

    fn binary(&mut self, name: &str, a: TermId, b: TermId) -> Made {
        match operator(name) {
            None if self.terms.sort_of(a) != SortId::BOOL => {
                Err(self.mismatch("formulas", &[a, b]))
            }
            None => self.make_then(Op::Equal, &[a, b], Op::Not),
            Some(Op::Negate) => {
                let negated = self.built_in(name, &[b])?;
                self.terms.make(Op::Add, &[a, negated])
            }
            Some(op @ (Op::Divide | Op::Modulo)) if !matches!(self.terms.op(b), Op::Integer(n) if n != 0) =>
            {
                let which = if op == Op::Divide { Open::DivideByZero } else { Open::ModuloZero };
                let (open, zero) =
                    (self.open(which, SortId::INT, SortId::INT), self.terms.integer(0));
                let usual = self.terms.make(op, &[a, b])?;
                let cases = [
                    self.terms.make(Op::Equal, &[b, zero])?,
                    self.terms.make(Op::Apply(open), &[a])?,
                    usual,
                ];
                self.terms.make(Op::Ite, &cases)
            }
            Some(op) => self.terms.make(op, &[a, b]),
        }
    }

    fn of_one_set(&mut self, name: &str, arguments: &[TermId]) -> Made {
        let sort =
            arguments.first().filter(|_| arguments.len() == 1).map(|&set| self.terms.sort_of(set));
        let Some((sort, member)) =
            sort.and_then(|sort| Some((sort, self.terms.member_sort(sort)?)))
        else {
            return Err(self.mismatch("one set", arguments));
        };
        match name {
            "set.complement" => self.terms.complement(arguments[0]),
            "set.choose" => {
                let choose = self.open(Open::Choose(sort), sort, member);
                self.terms.make(Op::Apply(choose), arguments)
            }
            "set.is_empty" => {
                let empty = self.terms.make(Op::Empty(sort), &[])?;
                self.terms.make(Op::Equal, &[arguments[0], empty])
            }
            _ => {
                let sides = [self.terms.make(Op::Cardinality, arguments)?, self.terms.integer(1)];
                self.terms.make(Op::Equal, &sides)
            }
        }
    }

    fn over_members(&mut self, name: &str, variable: TermId, value: TermId, set: TermId) -> Made {
        let inside = self.terms.make(Op::Member, &[variable, set])?;
        if name == "set.map" {
            return self.terms.make(Op::Comprehension, &[variable, inside, value]);
        }
        let body = self
            .terms
            .make(if name == "set.all" { Op::Implies } else { Op::And }, &[inside, value])?;
        match name {
            "set.all" => self.terms.make(Op::Forall, &[variable, body]),
            "set.some" => self.terms.make(Op::Exists, &[variable, body]),
            _ => self.terms.make(Op::Comprehension, &[variable, body, variable]),
        }
    }

    fn indexed(&mut self, name: &str, indices: &[usize], arguments: &[TermId]) -> Made {
        match (name, indices, arguments) {
            ("tuple.select", &[index], _) => self.terms.make(Op::Select(index), arguments),
            ("divisible", &[divisor], &[dividend]) if divisor > 0 => {
                let [divisor, zero] = [divisor as i128, 0].map(|number| self.terms.integer(number));
                let remainder = self.terms.make(Op::Modulo, &[dividend, divisor])?;
                self.terms.make(Op::Equal, &[remainder, zero])
            }
            ("tuple.project", _, [_]) => {
                let parts =
                    indices.iter().map(|&index| self.terms.make(Op::Select(index), arguments));
                let parts: Vec<TermId> = parts.collect::<Result<_, _>>()?;
                self.terms.make(Op::Tuple, &parts)
            }
            ("rel.project", _, &[relation]) => {
                let sort = self.terms.member_sort(self.terms.sort_of(relation));
                let row = self
                    .terms
                    .variable("row", sort.ok_or_else(|| self.mismatch("a relation", arguments))?);
                let projected = self.indexed("tuple.project", indices, &[row])?;
                self.over_members("set.map", row, projected, relation)
            }
            _ => Err(self.mismatch("other indices or operands", arguments)),
        }
    }
}
