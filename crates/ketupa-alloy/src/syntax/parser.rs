//! A cursor over tokens, and the small pieces that paragraphs and expressions share.

use super::lexer::{Kind, Token};
use super::tree::{Declaration, Expr, ExprId, File, Multiplicity, Name};
use crate::error::{Fault, Result, Span};

pub(crate) struct Parser<'a> {
    tokens: Vec<Token<'a>>,
    at: usize,
    pub depth: usize,
    pub file: File,
}

impl<'a> Parser<'a> {
    pub(crate) fn new(tokens: Vec<Token<'a>>) -> Self {
        Self { tokens, at: 0, depth: 0, file: File::default() }
    }

    pub(crate) fn ahead(&self, distance: usize) -> Token<'a> {
        self.tokens[(self.at + distance).min(self.tokens.len() - 1)]
    }

    pub(crate) fn peek(&self) -> Token<'a> {
        self.ahead(0)
    }

    pub(crate) fn previous(&self) -> Token<'a> {
        self.tokens[self.at.saturating_sub(1)]
    }

    pub(crate) fn skip(&mut self, count: usize) {
        self.at = (self.at + count).min(self.tokens.len() - 1);
    }

    pub(crate) fn sees(&self, text: &str) -> bool {
        self.peek().text == text
    }

    pub(crate) fn eat(&mut self, text: &str) -> bool {
        let found = self.sees(text);
        self.skip(usize::from(found));
        found
    }

    pub(crate) fn expect(&mut self, text: &str) -> Result<()> {
        if self.eat(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    pub(crate) fn expected(&self, what: &str) -> Fault {
        let token = self.peek();
        let found = match token.kind {
            Kind::End => "the end of the file".to_owned(),
            _ => format!("`{}`", &token.text[..token.text.floor_char_boundary(40)]),
        };
        token.span.error(format!("expected {what}, found {found}"))
    }

    /// Adds an expression that runs from `start` to the last token read.
    pub(crate) fn add(&mut self, expr: Expr, start: Span) -> ExprId {
        self.file.expressions.push((expr, start.to(self.previous().span)));
        ExprId::new(self.file.expressions.len() - 1)
    }

    /// A name that is being declared.
    pub(crate) fn plain_name(&mut self) -> Result<Name> {
        let Token { kind, text, span } = self.peek();
        if kind != Kind::Name {
            return Err(self.expected("a name"));
        }
        if text.contains('$') {
            return Err(span.error("a declared name cannot contain `$`"));
        }
        self.skip(1);
        Ok(Name { text: text.to_owned(), span })
    }

    pub(crate) fn sees_name(&self) -> bool {
        self.peek().kind == Kind::Name
            || matches!(self.peek().text, "this" | "seq") && self.ahead(1).text == "/"
    }

    /// A name that may be qualified.
    pub(crate) fn name(&mut self) -> Result<Name> {
        if !self.sees_name() {
            return Err(self.expected("a name"));
        }
        let mut name = Name { text: self.peek().text.to_owned(), span: self.peek().span };
        self.skip(1);
        while self.eat("/") {
            let part = self.plain_name()?;
            name.text.extend(["/", &part.text]);
            name.span = name.span.to(part.span);
        }
        Ok(name)
    }

    pub(crate) fn number(&mut self) -> Result<i64> {
        let Token { kind, text, span } = self.peek();
        if kind != Kind::Number {
            return Err(self.expected("a number"));
        }
        self.skip(1);
        let text = text.replace('_', "");
        let number = match text.split_at_checked(2) {
            Some(("0x", digits)) => u32::from_str_radix(digits, 16),
            Some(("0b", digits)) => u32::from_str_radix(digits, 2),
            _ => text.parse(),
        };
        number.map(i64::from).map_err(|_| span.error("expected a whole number below 2^32"))
    }

    /// One or more items with a separator between them.
    pub(crate) fn separated<T>(
        &mut self,
        separator: &str,
        mut item: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(separator) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// Items up to a closing bracket. Spare commas are allowed.
    pub(crate) fn until<T>(
        &mut self,
        close: &str,
        mut item: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        let mut items = Vec::new();
        loop {
            while self.eat(",") {}
            if self.eat(close) {
                return Ok(items);
            }
            items.push(item(self)?);
            if !self.sees(",") && !self.sees(close) {
                return Err(self.expected(&format!("`,` or `{close}`")));
            }
        }
    }

    pub(crate) fn multiplicity_ahead(&self, distance: usize) -> Option<Multiplicity> {
        match self.ahead(distance).text {
            "set" => Some(Multiplicity::Set),
            "lone" => Some(Multiplicity::Lone),
            "one" => Some(Multiplicity::One),
            "some" => Some(Multiplicity::Some),
            _ => None,
        }
    }

    /// Whether `a, b:` starts so many tokens ahead.
    pub(crate) fn declaration_ahead(&self, mut distance: usize) -> bool {
        while matches!(self.ahead(distance).text, "private" | "disj") {
            distance += 1;
        }
        while self.ahead(distance).kind == Kind::Name {
            match self.ahead(distance + 1).text {
                "," => distance += 2,
                next => return next == ":",
            }
        }
        false
    }

    pub(crate) fn declaration(&mut self) -> Result<Declaration> {
        let private = self.eat("private");
        let disjoint_names = self.eat("disj");
        let names = self.separated(",", Self::plain_name)?;
        let defined = self.eat("=");
        if !defined {
            self.expect(":")?;
        }
        let disjoint_values = self.eat("disj");
        let bound = self.expression()?;
        Ok(Declaration { names, bound, private, disjoint_names, disjoint_values, defined })
    }
}
