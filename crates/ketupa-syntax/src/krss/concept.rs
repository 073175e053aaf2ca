//! Concepts, roles and names.

use std::fmt::Write;

use ketupa_dag::{
    Bound, Concept, ConceptId, Dag, Individual, MAX_CARDINALITY, MAX_NESTING, NameId, Role,
};

use super::NAMESPACE;
use super::token::{Token, Tokens};
use crate::SyntaxError;

/// A constructor whose operands are being read.
enum Open {
    And(Vec<ConceptId>),
    Or(Vec<ConceptId>),
    Not,
    Some(Role),
    None(Role),
    All(Role),
    Count(Bound, u64, Role),
}

pub(super) fn concept(tokens: &mut Tokens, dag: &mut Dag) -> Result<ConceptId, SyntaxError> {
    let mut stack = Vec::new();
    loop {
        let mut done = match (tokens.peek(), stack.last_mut()) {
            (Token::Open, _) => {
                if stack.len() >= MAX_NESTING {
                    return Err(tokens.error(format!("nested deeper than {MAX_NESTING}")));
                }
                tokens.advance()?;
                if !matches!(tokens.word(), "ONE-OF" | "FILLERS") {
                    stack.push(constructor(tokens, dag)?);
                    continue;
                }
                with_individuals(tokens, dag)?
            }
            (Token::Close, Some(Open::And(_) | Open::Or(_))) => {
                tokens.advance()?;
                match stack.pop() {
                    Some(Open::Or(operands)) => join(dag, operands, ConceptId::BOTTOM, Concept::Or),
                    Some(Open::And(operands)) => join(dag, operands, ConceptId::TOP, Concept::And),
                    _ => unreachable!("the top of the stack has just been matched"),
                }
            }
            (Token::Close, Some(Open::Some(_) | Open::None(_) | Open::Count(..))) => ConceptId::TOP,
            _ => class(tokens, dag)?,
        };
        loop {
            let closed = match stack.last_mut() {
                None => return Ok(done),
                Some(Open::And(operands) | Open::Or(operands)) => break operands.push(done),
                Some(Open::Not) => Concept::Not(done),
                Some(&mut Open::Some(role)) => Concept::Some(role, done),
                Some(&mut Open::None(role)) => Concept::Cardinality(Bound::Max, 0, role, done),
                Some(&mut Open::All(role)) => Concept::All(role, done),
                Some(&mut Open::Count(bound, n, role)) => {
                    Concept::Cardinality(bound, n, role, done)
                }
            };
            tokens.expect(Token::Close, "')'")?;
            stack.pop();
            done = dag.concept(closed);
        }
    }
}

/// OWL wants two operands or more, where KRSS takes any number.
fn join(
    dag: &mut Dag,
    operands: Vec<ConceptId>,
    unit: ConceptId,
    build: fn(Box<[ConceptId]>) -> Concept,
) -> ConceptId {
    match operands[..] {
        [] => unit,
        [only] => only,
        _ => dag.concept(build(operands.into())),
    }
}

fn constructor(tokens: &mut Tokens, dag: &mut Dag) -> Result<Open, SyntaxError> {
    let mut with_role = |tokens: &mut Tokens| tokens.advance().and_then(|()| role(tokens, dag));
    let bound = match tokens.word() {
        "AND" => return tokens.advance().map(|()| Open::And(Vec::new())),
        "OR" => return tokens.advance().map(|()| Open::Or(Vec::new())),
        "NOT" => return tokens.advance().map(|()| Open::Not),
        "SOME" => return with_role(tokens).map(Open::Some),
        "NONE" => return with_role(tokens).map(Open::None),
        "ALL" => return with_role(tokens).map(Open::All),
        "AT-LEAST" | "ATLEAST" => Bound::Min,
        "AT-MOST" | "ATMOST" => Bound::Max,
        "EXACTLY" => Bound::Exact,
        _ => {
            return Err(tokens.unexpected(
                "and, or, not, some, none, all, at-least, at-most, exactly, one-of or fillers",
            ));
        }
    };
    tokens.advance()?;
    let number = tokens.word().parse().ok().filter(|number| *number <= MAX_CARDINALITY);
    let number = number
        .ok_or_else(|| tokens.unexpected(&format!("a number from 0 to {MAX_CARDINALITY}")))?;
    Ok(Open::Count(bound, number, with_role(tokens)?))
}

fn with_individuals(tokens: &mut Tokens, dag: &mut Dag) -> Result<ConceptId, SyntaxError> {
    let has_role = tokens.word() == "FILLERS";
    tokens.advance()?;
    let role = if has_role { Some(role(tokens, dag)?) } else { None };
    let mut members = Vec::new();
    while !tokens.accept(Token::Close)? {
        members.push(individual(tokens, dag)?);
    }
    Ok(match role {
        Some(role) => {
            let each = members.into_iter().map(|one| dag.concept(Concept::HasValue(role, one)));
            let each = each.collect();
            join(dag, each, ConceptId::TOP, Concept::And)
        }
        None if members.is_empty() => ConceptId::BOTTOM,
        None => dag.concept(Concept::OneOf(members.into())),
    })
}

/// A named class, ⊤ and ⊥ included.
pub(super) fn class(tokens: &mut Tokens, dag: &mut Dag) -> Result<ConceptId, SyntaxError> {
    match tokens.word() {
        "TOP" | "*TOP*" => tokens.advance().map(|()| ConceptId::TOP),
        "BOTTOM" | "*BOTTOM*" => tokens.advance().map(|()| ConceptId::BOTTOM),
        _ => name(tokens, dag, "a concept").map(|name| dag.class(name)),
    }
}

pub(super) fn is_inverse(word: &str) -> bool {
    matches!(word, "INV" | "INVERSE")
}

pub(super) fn role(tokens: &mut Tokens, dag: &mut Dag) -> Result<Role, SyntaxError> {
    let mut inverses = 0usize;
    while tokens.accept(Token::Open)? {
        if !is_inverse(tokens.word()) {
            return Err(tokens.unexpected("inv, the only role constructor that is supported"));
        }
        tokens.advance()?;
        inverses += 1;
    }
    let mut role = Role::named(name(tokens, dag, "a role")?);
    for _ in 0..inverses {
        tokens.expect(Token::Close, "')'")?;
        role = role.inverse();
    }
    Ok(role)
}

pub(super) fn individual(tokens: &mut Tokens, dag: &mut Dag) -> Result<Individual, SyntaxError> {
    name(tokens, dag, "an individual").map(Individual::Named)
}

pub(super) fn name(tokens: &mut Tokens, dag: &mut Dag, kind: &str) -> Result<NameId, SyntaxError> {
    let symbol = match tokens.peek() {
        Token::Symbol(symbol) if !symbol.starts_with(':') => symbol,
        Token::Quoted(symbol) => symbol,
        _ => return Err(tokens.unexpected(kind)),
    };
    let mut iri = NAMESPACE.to_owned();
    for character in symbol.chars() {
        if character.is_control()
            || character.is_whitespace()
            || "\"#%<>[\\]^`{|}".contains(character)
        {
            for byte in character.encode_utf8(&mut [0; 4]).bytes() {
                _ = write!(iri, "%{byte:02X}");
            }
        } else {
            iri.push(character);
        }
    }
    tokens.advance()?;
    Ok(dag.name(&iri))
}
