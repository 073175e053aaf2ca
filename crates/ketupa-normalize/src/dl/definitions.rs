//! Horn approximation, and the choice of definitions to unfold lazily.

use hashbrown::{HashMap, HashSet};
use ketupa_dag::{Axiom, AxiomId, DataRangeId};

use super::expression::{Expression, Expressions, Node};
use super::translate::Input;
use super::{DataFiller, DataSet};

/// Every data value.
pub(super) const ANY_VALUE: DataFiller = DataFiller::In(DataSet::Range(DataRangeId::TOP));

/// Which expressions can be recognised without a choice, and so can be conditions of clauses.
#[derive(Default)]
pub(super) struct Horn {
    /// Classes that stand for their definitions wherever they are conditions.
    unfolded: HashMap<Expression, Expression>,
    approximations: HashMap<Expression, Expression>,
}

impl Horn {
    /// Unfolds each class that has one acyclic definition, which is not Horn, and no other
    /// necessary condition. Reading such a class as its definition then satisfies every axiom.
    pub(super) fn unfolding(input: &mut Input, axioms: &[(AxiomId, &Axiom)]) -> Self {
        let mut horn = Self::default();
        let candidates = sole_definitions(input, axioms);
        for (class, definition) in acyclic_order(&input.expressions, &candidates) {
            if !horn.contains(&mut input.expressions, definition) {
                horn.unfolded.insert(class, definition);
            }
        }
        horn
    }

    pub(super) fn definition(&self, class: Expression) -> Option<Expression> {
        self.unfolded.get(&class).copied()
    }

    pub(super) fn contains(&mut self, all: &mut Expressions, expression: Expression) -> bool {
        self.approximate(all, expression) == expression
    }

    /// A Horn expression that `root` implies.
    pub(super) fn approximate(&mut self, all: &mut Expressions, root: Expression) -> Expression {
        if let Some(&known) = self.approximations.get(&root) {
            return known;
        }
        let mut stack = vec![root];
        while let Some(&next) = stack.last() {
            let operands: Vec<Expression> = match (&all[next], next.is_positive()) {
                _ if self.approximations.contains_key(&next) => {
                    stack.pop();
                    continue;
                }
                (Node::Class(_), true) => self.definition(next).into_iter().collect(),
                (node, true) => node.operands().to_vec(),
                (Node::And(operands), false) => operands.iter().map(|&operand| !operand).collect(),
                (_, false) => Vec::new(),
            };
            let waiting = stack.len();
            stack.extend(operands.iter().filter(|&e| !self.approximations.contains_key(e)));
            if stack.len() > waiting {
                continue;
            }
            let mut operands = operands.iter().map(|operand| self.approximations[operand]);
            let approximation = match (&all[next], next.is_positive()) {
                (Node::Top, _) => next,
                (Node::And(_), true) => all.and(operands),
                (Node::And(_), false) => all.or(operands),
                (_, false) => Expression::TOP,
                (&Node::AtLeast(_, role, _), _) => all.some(role, operands.next().unwrap_or(next)),
                (&Node::DataAtLeast(_, role, _), _) => all.data_at_least(1, role, ANY_VALUE),
                (Node::Class(_) | Node::Nominal(_) | Node::Loop(_), _) => {
                    operands.next().unwrap_or(next)
                }
            };
            self.approximations.insert(next, approximation);
        }
        self.approximations[&root]
    }
}

/// The classes that only a definition constrains from above, in the order of the axioms.
fn sole_definitions(input: &Input, axioms: &[(AxiomId, &Axiom)]) -> Vec<(Expression, Expression)> {
    let is_class =
        |e: Expression| e.is_positive() && matches!(input.expressions[e], Node::Class(_));
    let mut uses: HashMap<Expression, usize> = HashMap::new();
    let mut definitions = Vec::new();
    for (_, axiom) in axioms {
        let constrained = match axiom {
            Axiom::SubClassOf(sub, _) => vec![input.get(*sub)],
            Axiom::EquivalentClasses(all) => {
                let all = input.get_all(all);
                match all[..] {
                    [class, other] | [other, class] if is_class(class) && !is_class(other) => {
                        definitions.push((class, other));
                    }
                    _ => {}
                }
                all
            }
            Axiom::DisjointClasses(all) => input.get_all(all),
            Axiom::DisjointUnion(whole, all) => input.get_all(&[&[*whole], &all[..]].concat()),
            _ => continue,
        };
        constrained.into_iter().for_each(|class| *uses.entry(class).or_default() += 1);
    }
    definitions.retain(|(class, _)| uses[class] == 1);
    definitions
}

/// Orders definitions so that each follows those that it mentions, leaving out one of each cycle.
fn acyclic_order(
    all: &Expressions,
    definitions: &[(Expression, Expression)],
) -> Vec<(Expression, Expression)> {
    let defined: HashMap<_, _> = definitions.iter().copied().collect();
    let mentions = |definition: Expression| {
        let (mut stack, mut seen, mut found) = (vec![definition], HashSet::new(), Vec::new());
        while let Some(next) = stack.pop() {
            let next = if next.is_positive() { next } else { !next };
            if seen.insert(next) {
                stack.extend(all[next].operands());
                found.extend(defined.contains_key(&next).then_some(next));
            }
        }
        found
    };
    let (mut started, mut finished, mut cyclic) = (HashSet::new(), HashSet::new(), HashSet::new());
    let mut order = Vec::new();
    let mut stack: Vec<_> = definitions.iter().rev().map(|&(class, _)| (class, false)).collect();
    while let Some((class, is_leaving)) = stack.pop() {
        if is_leaving {
            finished.insert(class);
            order.extend((!cyclic.contains(&class)).then(|| (class, defined[&class])));
        } else if started.insert(class) {
            stack.push((class, true));
            stack.extend(mentions(defined[&class]).into_iter().map(|used| (used, false)));
        } else if !finished.contains(&class) {
            cyclic.insert(class);
        }
    }
    order
}
