//! Expressions and formulas, by precedence climbing.

use super::lexer::Kind;
use super::parser::Parser;
use super::tree::{Arithmetic, Binary, Binder, Constant, Expr, ExprId, Multiplicity, Unary};
use crate::error::{Result, Span};
use crate::{MAX_NESTING, with_stack};

/// How tightly an operator binds, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Any,
    Or,
    Iff,
    Implies,
    And,
    Not,
    Comparison,
    Count,
    Shift,
    Union,
    Multiply,
    Cardinality,
    Override,
    Intersection,
    Arrow,
    Domain,
    Range,
    Join,
}

/// An infix operator: what it is, how tightly it binds, and how many tokens it takes.
type Infix = (Binary, Level, usize);

fn comparison(text: &str) -> Option<Binary> {
    Some(match text {
        "in" => Binary::In,
        "=" => Binary::Equal,
        "<" => Binary::Less,
        ">" => Binary::Greater,
        "<=" | "=<" => Binary::AtMost,
        ">=" => Binary::AtLeast,
        _ => return None,
    })
}

impl Parser<'_> {
    pub(crate) fn expression(&mut self) -> Result<ExprId> {
        self.tighter_than(Level::Any)
    }

    pub(crate) fn block(&mut self) -> Result<ExprId> {
        let start = self.peek().span;
        self.expect("{")?;
        let mut formulas = Vec::new();
        while !self.eat("}") {
            if self.peek().kind == Kind::End {
                return Err(start.error("this `{` is never closed"));
            }
            formulas.push(self.expression()?);
        }
        Ok(match formulas[..] {
            [only] => only,
            _ => self.add(Expr::Block(formulas), start),
        })
    }

    fn tighter_than(&mut self, floor: Level) -> Result<ExprId> {
        self.depth += 1;
        if self.depth > MAX_NESTING {
            let cause = format!("expressions nest more than {MAX_NESTING} deep");
            return Err(self.peek().span.error(cause));
        }
        let expression = with_stack(|| self.climb(floor));
        self.depth -= 1;
        expression
    }

    fn climb(&mut self, floor: Level) -> Result<ExprId> {
        let start = self.peek().span;
        let mut left = self.operand()?;
        loop {
            if floor < Level::Join && self.eat("[") {
                for argument in self.until("]", Self::expression)? {
                    left = self.add(Expr::Binary(Binary::Join, argument, left), start);
                }
                continue;
            }
            if floor < Level::Join && self.sees(".") && matches!(self.ahead(1).text, "int" | "sum")
            {
                self.skip(2);
                left = self.add(Expr::Unary(Unary::Sum, left), start);
                continue;
            }
            let Some((operator, level, length)) = self.infix().filter(|infix| infix.1 > floor)
            else {
                return Ok(left);
            };
            let negated = level == Level::Comparison && length == 2;
            self.skip(length);
            // Implications and arrows group to the right.
            let right = self.tighter_than(match level {
                Level::Implies => Level::Iff,
                Level::Arrow => Level::Intersection,
                _ => level,
            })?;
            let expr = if operator == Binary::Implies && self.eat("else") {
                Expr::Conditional(left, right, self.tighter_than(Level::Iff)?)
            } else {
                Expr::Binary(operator, left, right)
            };
            left = self.add(expr, start);
            if negated {
                left = self.add(Expr::Unary(Unary::Not, left), start);
            }
        }
    }

    fn infix(&self) -> Option<Infix> {
        let arithmetic = |operator, level, length| (Binary::Arithmetic(operator), level, length);
        Some(match self.peek().text {
            "||" | "or" => (Binary::Or, Level::Or, 1),
            "<=>" | "iff" => (Binary::Iff, Level::Iff, 1),
            "=>" | "implies" => (Binary::Implies, Level::Implies, 1),
            "&&" | "and" => (Binary::And, Level::And, 1),
            "!" | "not" => (comparison(self.ahead(1).text)?, Level::Comparison, 2),
            "<<" => arithmetic(Arithmetic::ShiftLeft, Level::Shift, 1),
            ">>" => arithmetic(Arithmetic::ShiftRightSigned, Level::Shift, 1),
            ">>>" => arithmetic(Arithmetic::ShiftRightUnsigned, Level::Shift, 1),
            "+" => (Binary::Union, Level::Union, 1),
            "-" => (Binary::Difference, Level::Union, 1),
            "fun" if self.ahead(1).text == "/" => match self.ahead(2).text {
                "add" => arithmetic(Arithmetic::Add, Level::Union, 3),
                "sub" => arithmetic(Arithmetic::Subtract, Level::Union, 3),
                "mul" => arithmetic(Arithmetic::Multiply, Level::Multiply, 3),
                "div" => arithmetic(Arithmetic::Divide, Level::Multiply, 3),
                "rem" => arithmetic(Arithmetic::Remainder, Level::Multiply, 3),
                _ => return None,
            },
            "++" => (Binary::Override, Level::Override, 1),
            "&" => (Binary::Intersection, Level::Intersection, 1),
            "<:" => (Binary::Domain, Level::Domain, 1),
            ":>" => (Binary::Range, Level::Range, 1),
            "." => (Binary::Join, Level::Join, 1),
            "->" | "set" | "lone" | "one" | "some" => self.arrow()?,
            text => (comparison(text)?, Level::Comparison, 1),
        })
    }

    fn arrow(&self) -> Option<Infix> {
        let left = self.multiplicity_ahead(0);
        let at = usize::from(left.is_some());
        let right = self.multiplicity_ahead(at + 1);
        let or_set = |side: Option<_>| side.unwrap_or(Multiplicity::Set);
        let length = at + 1 + usize::from(right.is_some());
        let arrow = Binary::Arrow(or_set(left), or_set(right));
        (self.ahead(at).text == "->").then_some((arrow, Level::Arrow, length))
    }

    fn operand(&mut self) -> Result<ExprId> {
        let start = self.peek().span;
        if let Some(binder) = self.quantifier() {
            self.skip(1);
            let declarations = self.separated(",", Self::declaration)?;
            let body = self.body()?;
            return Ok(self.add(Expr::Bind(binder, declarations, body), start));
        }
        let (operator, level) = match self.peek().text {
            _ if self.sees_name() => return self.primary(),
            "int" | "sum" if self.ahead(1).text == "[" => {
                self.skip(1);
                let operand = self.bracketed()?;
                return Ok(self.add(Expr::Unary(Unary::Sum, operand), start));
            }
            "!" | "not" => (Unary::Not, Level::Not),
            "no" => (Unary::No, Level::Count),
            "seq" => (Unary::Seq, Level::Count),
            "#" => (Unary::Cardinality, Level::Cardinality),
            "int" | "sum" if self.starts_operand(1) => (Unary::Sum, Level::Cardinality),
            "~" => (Unary::Transpose, Level::Join),
            "^" => (Unary::Closure, Level::Join),
            "*" => (Unary::ReflexiveClosure, Level::Join),
            _ => match self.multiplicity_ahead(0) {
                Some(multiplicity) => (Unary::Counted(multiplicity), Level::Count),
                None => return self.primary(),
            },
        };
        self.skip(1);
        let operand = self.tighter_than(level)?;
        Ok(self.add(Expr::Unary(operator, operand), start))
    }

    fn starts_operand(&self, distance: usize) -> bool {
        let token = self.ahead(distance);
        matches!(token.kind, Kind::Name | Kind::Number)
            || matches!(token.text, "(" | "{" | "this" | "@" | "#" | "~" | "^" | "*" | "none")
    }

    fn quantifier(&self) -> Option<Binder> {
        let binder = match self.peek().text {
            "all" => return Some(Binder::All),
            "no" => Binder::No,
            "some" => Binder::Some,
            "lone" => Binder::Lone,
            "one" => Binder::One,
            "sum" => Binder::Sum,
            _ => return None,
        };
        // In `f: some A, g: B` the word is a multiplicity, though a declaration seems to follow.
        let heads_bound = matches!(self.previous().text, ":" | "disj");
        (!heads_bound && self.declaration_ahead(1)).then_some(binder)
    }

    fn body(&mut self) -> Result<ExprId> {
        match self.peek().text {
            "{" => self.block(),
            _ if self.eat("|") => self.expression(),
            _ => Err(self.expected("`|` or `{`")),
        }
    }

    fn bracketed(&mut self) -> Result<ExprId> {
        self.expect("[")?;
        let inner = self.expression()?;
        self.expect("]")?;
        Ok(inner)
    }

    fn primary(&mut self) -> Result<ExprId> {
        let token = self.peek();
        let expr = match token.text {
            _ if self.sees_name() => match self.name()?.text {
                name if name == "seq/Int" => Expr::Constant(Constant::Indices),
                name => Expr::Name(name),
            },
            _ if token.kind == Kind::Number => Expr::Constant(Constant::Number(self.number()?)),
            "-" if self.ahead(1).kind == Kind::Number => {
                self.skip(1);
                Expr::Constant(Constant::Number(-self.number()?))
            }
            "{" if !self.declaration_ahead(1) => return self.block(),
            "fun" | "pred" if self.ahead(1).text == "/" => self.built_in()?,
            _ if self.eat("(") => {
                let inner = self.expression()?;
                self.expect(")")?;
                return Ok(inner);
            }
            _ if self.eat("let") => return self.bindings(token.span),
            _ if self.eat("{") => self.comprehension()?,
            _ if self.eat("@") => Expr::WholeField(self.name()?.text),
            _ if self.eat("this") => Expr::Name("this".to_owned()),
            _ if self.eat("int") => Expr::Name("Int".to_owned()),
            _ if self.eat("none") => Expr::Constant(Constant::None),
            _ if self.eat("iden") => Expr::Constant(Constant::Iden),
            _ if self.eat("disj") => {
                self.expect("[")?;
                Expr::Disjoint(self.until("]", Self::expression)?)
            }
            text if token.kind == Kind::Text => {
                self.skip(1);
                Expr::Text(text.to_owned())
            }
            _ => return Err(self.expected("an expression")),
        };
        Ok(self.add(expr, token.span))
    }

    fn built_in(&mut self) -> Result<Expr> {
        let constant = match (self.peek().text, self.ahead(2).text) {
            ("fun", "min") => Constant::Least,
            ("fun", "max") => Constant::Greatest,
            ("fun", "next") => Constant::Successor,
            ("pred", "totalOrder") => {
                self.skip(3);
                self.expect("[")?;
                return Ok(Expr::TotalOrder(self.until("]", Self::expression)?));
            }
            _ => return Err(self.expected("an expression")),
        };
        self.skip(3);
        Ok(Expr::Constant(constant))
    }

    fn comprehension(&mut self) -> Result<Expr> {
        let declarations = self.separated(",", Self::declaration)?;
        let here = self.peek().span;
        let body = if self.sees("}") { self.add(Expr::Block(vec![]), here) } else { self.body()? };
        self.expect("}")?;
        Ok(Expr::Bind(Binder::Comprehension, declarations, body))
    }

    fn bindings(&mut self, start: Span) -> Result<ExprId> {
        let bindings = self.separated(",", |parser| {
            let name = parser.plain_name()?;
            parser.expect("=")?;
            Ok((name, parser.expression()?))
        })?;
        let body = self.body()?;
        let wrap = |body, (name, value)| self.add(Expr::Let(name, value, body), start);
        Ok(bindings.into_iter().rev().fold(body, wrap))
    }
}
