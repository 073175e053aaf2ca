//! Subformulas as text, for labels.

use ketupa_dag::Dag;

use super::{Formula, Node, Term};

/// A DAG can stand for an exponentially long text, so a description ends after about so many bytes.
const LONGEST: usize = 200;

enum Piece {
    Term(Term),
    Text(&'static str),
}

impl Formula {
    /// A term in InToHyLo syntax and negation normal form. A long one is cut short with `...`.
    pub fn describe(&self, term: Term, dag: &Dag) -> String {
        let (mut text, mut stack) = (String::new(), vec![Piece::Term(term)]);
        while let Some(piece) = stack.pop() {
            if text.len() > LONGEST {
                return text + "...";
            }
            let term = match piece {
                Piece::Term(term) => term,
                Piece::Text(piece) => {
                    text += piece;
                    continue;
                }
            };
            let positive = term.is_positive();
            match self.node(term) {
                Node::Atom(name) => text.extend([if positive { "" } else { "~" }, &dag[name]]),
                Node::And([]) => text += if positive { "true" } else { "false" },
                Node::And(operands) => {
                    stack.push(Piece::Text(")"));
                    for (at, operand) in operands.iter().enumerate().take(LONGEST).rev() {
                        let joint = if positive { " & " } else { " | " };
                        stack.push(Piece::Term(operand.signed(positive)));
                        stack.push(Piece::Text(if at == 0 { "(" } else { joint }));
                    }
                }
                Node::Box(role, operand) => {
                    let (open, close) = if positive { ("[", "]") } else { ("<", ">") };
                    text.extend([open, &dag[role.name()], close]);
                    stack.push(Piece::Term(operand.signed(positive)));
                }
            }
        }
        text
    }
}
