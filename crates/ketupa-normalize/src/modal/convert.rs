//! From class expressions to box normal form.

use ketupa_dag::{Concept, ConceptId, Dag, vocabulary};

use super::{Formula, Term};

/// A class expression that is not a modal formula, as it goes beyond ALC.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{construct} is beyond ALC and modal logic")]
pub struct NotModal {
    construct: &'static str,
}

/// A concept, and whether it stands without negation.
type Signed = (ConceptId, bool);

impl Formula {
    /// The normal form of an ALC class expression.
    pub fn new(dag: &Dag, root: ConceptId) -> Result<Self, NotModal> {
        let _phase = tracing::info_span!("normalise").entered();
        let uses = count_uses(dag, root)?;

        // Top-down, so that a long chain of binary conjunctions is gathered once, not once a link.
        let mut is_wanted = vec![false; uses.len()];
        is_wanted[root.index()] = true;
        let (mut plan, mut parts, mut stack) = (Vec::new(), Vec::new(), Vec::new());
        for concept in (0..uses.len()).rev().map(ConceptId::new) {
            if is_wanted[concept.index()] {
                let start = parts.len();
                gather(dag, concept, &uses, &mut stack, &mut parts);
                parts[start..].iter().for_each(|part| is_wanted[part.0.index()] = true);
                plan.push((concept, start..parts.len()));
            }
        }

        let mut formula = Self::truth();
        let (mut terms, mut operands) = (vec![Term::TRUE; uses.len()], Vec::new());
        for (concept, range) in plan.into_iter().rev() {
            operands.clear();
            operands.extend(parts[range].iter().map(|part| terms[part.0.index()].signed(part.1)));
            terms[concept.index()] = match dag[concept] {
                Concept::Class(name) => formula.atom(name),
                Concept::All(role, _) => formula.boxed(role, operands[0]),
                Concept::Some(role, _) => !formula.boxed(role, !operands[0]),
                Concept::Not(_) => !operands[0],
                Concept::Or(_) | Concept::Bottom => !formula.and(&mut operands),
                _ => formula.and(&mut operands),
            };
        }
        formula.root = terms[root.index()];
        tracing::info!(nodes = formula.node_count() as u64);
        Ok(formula)
    }
}

/// How often each concept is an operand below `root`, saturating.
fn count_uses(dag: &Dag, root: ConceptId) -> Result<Vec<u8>, NotModal> {
    let mut uses = vec![0u8; root.index() + 1];
    uses[root.index()] = 1;
    for concept in (0..uses.len()).rev().map(ConceptId::new) {
        if uses[concept.index()] > 0 {
            check(&dag[concept])?;
            for operand in dag[concept].operands() {
                uses[operand.index()] = uses[operand.index()].saturating_add(1);
            }
        }
    }
    Ok(uses)
}

fn check(concept: &Concept) -> Result<(), NotModal> {
    let construct = match concept {
        Concept::Some(role, _) | Concept::All(role, _) => match role.name() {
            vocabulary::TOP_ROLE => "the universal role",
            vocabulary::BOTTOM_ROLE => "the empty role",
            _ if role.is_inverse() => "an inverse role",
            _ => return Ok(()),
        },
        Concept::Top | Concept::Bottom | Concept::Class(_) => return Ok(()),
        Concept::Not(_) | Concept::And(_) | Concept::Or(_) => return Ok(()),
        Concept::OneOf(_) | Concept::HasValue(..) => "a nominal",
        Concept::HasSelf(_) => "a self restriction",
        Concept::Cardinality(..) => "a cardinality restriction",
        _ => "a data restriction",
    };
    Err(NotModal { construct })
}

/// Appends the operands of a concept. For ∧ they are its conjuncts, and for ∨ those of its negation,
/// gathered through every negation and connective that nothing else uses.
fn gather(dag: &Dag, of: ConceptId, uses: &[u8], stack: &mut Vec<Signed>, out: &mut Vec<Signed>) {
    match &dag[of] {
        Concept::And(operands) => stack.extend(operands.iter().map(|&operand| (operand, true))),
        Concept::Or(operands) => stack.extend(operands.iter().map(|&operand| (operand, false))),
        other => out.extend(other.operands().iter().map(|&operand| (operand, true))),
    }
    while let Some((concept, sign)) = stack.pop() {
        match (&dag[concept], sign, uses[concept.index()]) {
            (Concept::Not(operand), _, 1) => stack.push((*operand, !sign)),
            (Concept::And(operands), true, 1) | (Concept::Or(operands), false, 1) => {
                stack.extend(operands.iter().map(|&operand| (operand, sign)));
            }
            _ => out.push((concept, sign)),
        }
    }
}
