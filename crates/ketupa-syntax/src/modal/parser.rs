//! Operator precedence parsing with explicit stacks.

use ketupa_dag::{Concept, ConceptId, Dag, MAX_NESTING, Role};

use super::lexer::{Infix, Lexer, Token};
use crate::SyntaxError;

/// An operator that waits for its last operand.
#[derive(Clone, Copy)]
enum Pending {
    Not,
    Box(Role),
    Diamond(Role),
    /// With the position of its first operand. A chain of `&` or of `|` is one operator.
    Infix(Infix, usize),
    Open,
}

struct Parser<'d, 't> {
    dag: &'d mut Dag,
    pending: Vec<Pending>,
    operands: Vec<ConceptId>,
    /// How many of the pending operators are parentheses.
    open: usize,
    /// The latest modality. Most formulas have only one, and long rows of it.
    modality: Option<(&'t str, Role)>,
}

pub(super) fn parse(mut lexer: Lexer, dag: &mut Dag) -> Result<ConceptId, SyntaxError> {
    let mut parser =
        Parser { dag, pending: Vec::new(), operands: Vec::new(), open: 0, modality: None };
    loop {
        parser.operand(&mut lexer)?;
        loop {
            match lexer.next()? {
                Token::Infix(infix) => break parser.infix(infix),
                Token::Close if parser.open > 0 => {
                    parser.reduce(None);
                    parser.pending.pop();
                    parser.open -= 1;
                }
                Token::End if parser.open == 0 => {
                    parser.reduce(None);
                    return Ok(parser.operands[0]);
                }
                _ if parser.open > 0 => return Err(lexer.expected("an operator or ')'")),
                _ => return Err(lexer.expected("an operator or the end of the formula")),
            }
        }
    }
}

impl<'t> Parser<'_, 't> {
    /// Reads prefix operators and parentheses, up to an atom or a constant.
    fn operand(&mut self, lexer: &mut Lexer<'t>) -> Result<(), SyntaxError> {
        let leaf = loop {
            let token = lexer.next()?;
            if self.open.max(self.pending.len() - self.open) > MAX_NESTING {
                return Err(lexer.error(format!("nested more than {MAX_NESTING} deep")));
            }
            self.open += usize::from(token == Token::Open);
            let pending = match token {
                Token::Atom(name) => break self.dag.named_class(name),
                Token::Constant(true) => break ConceptId::TOP,
                Token::Constant(false) => break ConceptId::BOTTOM,
                Token::Not => Pending::Not,
                Token::Box(name) => Pending::Box(self.role(name)),
                Token::Diamond(name) => Pending::Diamond(self.role(name)),
                Token::Open => Pending::Open,
                _ => return Err(lexer.expected("a formula")),
            };
            self.pending.push(pending);
        };
        self.operands.push(leaf);
        Ok(())
    }

    fn role(&mut self, name: &'t str) -> Role {
        let latest = self.modality.filter(|latest| latest.0 == name);
        self.modality.insert(latest.unwrap_or_else(|| (name, Role::named(self.dag.name(name))))).1
    }

    fn infix(&mut self, infix: Infix) {
        self.reduce(Some(infix));
        let continues =
            matches!(self.pending.last(), Some(Pending::Infix(top, _)) if *top == infix);
        if !continues || infix == Infix::Implies {
            self.pending.push(Pending::Infix(infix, self.operands.len() - 1));
        }
    }

    /// Applies the pending operators that take their last operand before `next` can.
    fn reduce(&mut self, next: Option<Infix>) {
        while let Some(&top) = self.pending.last() {
            let last = self.operands.len() - 1;
            let (first, concept) = match top {
                Pending::Open => return,
                Pending::Infix(infix, _) if Some(infix) < next => return,
                Pending::Infix(infix, _) if Some(infix) == next && infix != Infix::Iff => return,
                Pending::Infix(infix, first) => (first, self.combine(infix, first)),
                Pending::Not => (last, Concept::Not(self.operands[last])),
                Pending::Box(role) => (last, Concept::All(role, self.operands[last])),
                Pending::Diamond(role) => (last, Concept::Some(role, self.operands[last])),
            };
            self.pending.pop();
            self.operands.truncate(first);
            self.operands.push(self.dag.concept(concept));
        }
    }

    fn combine(&mut self, infix: Infix, first: usize) -> Concept {
        let (left, right) = (self.operands[first], self.operands[first + 1]);
        match infix {
            Infix::And => Concept::And(self.operands[first..].into()),
            Infix::Or => Concept::Or(self.operands[first..].into()),
            Infix::Implies => self.implication(left, right),
            Infix::Iff => {
                let both = [self.implication(left, right), self.implication(right, left)];
                Concept::And(both.map(|implication| self.dag.concept(implication)).into())
            }
        }
    }

    fn implication(&mut self, premise: ConceptId, conclusion: ConceptId) -> Concept {
        Concept::Or([self.dag.concept(Concept::Not(premise)), conclusion].into())
    }
}
