//! Reads rules, in the form that the OWL API gives them: `A(?x), r(?x, ?y) -> B(?y)`.

use ketupa_dag::{EntityKind, Rule, RuleAtom, RuleTerm};

use super::values::at_literal;
use super::{Parser, at_boundary};
use crate::scanner::Parsed;
use crate::scope::Scope;

/// The namespace of variables that are written as a bare word.
pub(super) const VARIABLES: &str = "urn:swrl:var#";

impl<S: Scope> Parser<'_, S> {
    pub(super) fn rule(&mut self) -> Parsed<Rule> {
        let at_arrow = |parser: &Self| parser.terms.scanner.rest().starts_with(b"->");
        let body = if at_arrow(self) { [].into() } else { self.list(Self::atom)? };
        if !at_arrow(self) {
            return Err(self.terms.scanner.expected("',' or '->'"));
        }
        self.terms.scanner.advance(2);
        let head =
            if at_boundary(&self.terms.scanner) { [].into() } else { self.list(Self::atom)? };
        Ok(Rule::new(body.into(), head.into()))
    }

    /// A predicate of no known kind is a built-in.
    fn atom(&mut self) -> Parsed<RuleAtom> {
        let start = self.terms.scanner;
        for (keyword, atom) in
            [("SameAs", RuleAtom::Same as fn(_, _) -> _), ("DifferentFrom", RuleAtom::Different)]
        {
            if self.terms.scanner.eat_word(keyword) {
                let [x, y] = self.arguments()?;
                return Ok(atom(x, y));
            }
        }
        let is_expression = matches!(start.peek(), Some(b'(' | b'{'));
        let kinds = if is_expression { Default::default() } else { self.kinds_at(start) };
        let is_unary = kinds.has(EntityKind::Class) || kinds.has(EntityKind::Datatype);
        let is_binary = kinds.has(EntityKind::Role) || kinds.has(EntityKind::DataProperty);
        if start.word() == "inverse" || is_binary && !(is_unary && self.has_one_argument()) {
            if self.at_data_property() {
                let (property, [x, y]) = (self.data_property()?, self.arguments()?);
                return Ok(RuleAtom::DataProperty(property, x, y));
            }
            let (role, [x, y]) = (self.role()?, self.arguments()?);
            Ok(RuleAtom::Role(role, x, y))
        } else if !is_expression && !is_unary {
            Ok(RuleAtom::BuiltIn(self.terms.name(None, "a rule atom")?, self.terms_in_brackets()?))
        } else if self.starts_range(start) {
            let (range, [x]) = (self.range()?, self.arguments()?);
            Ok(RuleAtom::DataRange(range, x))
        } else {
            let (class, [x]) = (self.concept()?, self.arguments()?);
            Ok(RuleAtom::Class(class, x))
        }
    }

    fn has_one_argument(&mut self) -> bool {
        let start = self.terms.scanner;
        let terms = self.terms.skip_term().and_then(|()| self.terms_in_brackets());
        self.terms.scanner = start;
        terms.is_ok_and(|terms| terms.len() == 1)
    }

    fn arguments<const N: usize>(&mut self) -> Parsed<[RuleTerm; N]> {
        let start = self.terms.scanner;
        let terms = self.terms_in_brackets()?;
        let cause = || format!("this atom has {} arguments, and takes {N}", terms.len());
        terms[..].try_into().map_err(|_| start.error(cause()))
    }

    fn terms_in_brackets(&mut self) -> Parsed<Box<[RuleTerm]>> {
        self.terms.scanner.expect(b'(')?;
        let is_empty = self.terms.scanner.peek() == Some(b')');
        let terms = if is_empty { [].into() } else { self.list(Self::term)? };
        self.terms.scanner.expect(b')')?;
        Ok(terms)
    }

    fn term(&mut self) -> Parsed<RuleTerm> {
        if at_literal(&self.terms.scanner) {
            return self.literal().map(RuleTerm::Literal);
        }
        if !self.terms.scanner.eat(b'?') {
            return self.individual().map(RuleTerm::Individual);
        }
        let word = self.terms.scanner.word();
        if word.is_empty() || word.contains(':') {
            return self.terms.iri().map(RuleTerm::Variable);
        }
        self.terms.scanner.advance(word.len());
        Ok(RuleTerm::Variable(self.terms.ontology.dag_mut().name(&[VARIABLES, word].concat())))
    }
}
