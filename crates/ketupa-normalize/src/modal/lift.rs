//! Box lifting.
//!
//! ```text
//! □φ ∧ □ψ  ⟹  □(φ ∧ ψ)        ¬□φ ∨ ¬□ψ  ⟹  ¬□(φ ∧ ψ)
//! ```
//!
//! The two rules are one here, as a disjunction is a negated conjunction.

use hashbrown::HashSet;
use ketupa_dag::{Budget, Role, Stop};

use super::{Formula, Node, Term};

/// Which boxes of a conjunction are merged into one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Lift {
    /// None.
    None,
    /// All of the same modality, which gives the fewest successors.
    All,
    /// Only those that occur once, which keeps shared subformulas shared.
    #[default]
    Controlled,
}

/// A conjunction whose boxes are being merged.
struct Merge {
    conjuncts: Vec<Term>,
    /// For each modality that is still to do, the operands of its boxes.
    groups: Vec<(Role, Vec<Term>)>,
}

struct Lifter {
    lifted: Formula,
    /// The boxes of the new formula that stay as they are.
    shared: HashSet<usize>,
}

impl Formula {
    /// An equivalent formula with boxes lifted at every depth.
    pub fn lifted(&self, lift: Lift, budget: &Budget) -> Result<Self, Stop> {
        if lift == Lift::None {
            return Ok(self.clone());
        }
        let _phase = tracing::info_span!("lift").entered();
        let mut uses = vec![0u8; self.node_count()];
        uses[self.root.node()] = 1;
        for term in self.terms().rev() {
            if uses[term.node()] > 0 {
                for operand in self.operands(term) {
                    uses[operand.node()] = uses[operand.node()].saturating_add(1);
                }
            }
        }
        let mut lifter = Lifter { lifted: Self::truth(), shared: HashSet::new() };
        let mut images = vec![Term::TRUE; self.node_count()];
        for term in self.terms().filter(|term| uses[term.node()] > 0) {
            let image = |term: &Term| images[term.node()].signed(term.is_positive());
            let lifted = match self.node(term) {
                Node::Atom(name) => lifter.lifted.atom(name),
                Node::Box(role, operand) => lifter.lifted.boxed(role, image(&operand)),
                Node::And(operands) => lifter.and(operands.iter().map(image).collect(), budget)?,
            };
            if lift == Lift::Controlled && uses[term.node()] > 1 {
                lifter.shared.insert(lifted.node());
            }
            images[term.node()] = lifted;
        }
        lifter.lifted.root = images[self.root.node()].signed(self.root.is_positive());
        Ok(lifter.lifted)
    }
}

impl Lifter {
    /// The lifted conjunction of lifted terms. Merging two boxes puts the boxes inside them side by
    /// side, so it goes on downwards.
    fn and(&mut self, conjuncts: Vec<Term>, budget: &Budget) -> Result<Term, Stop> {
        let (mut current, mut waiting) = (self.group(conjuncts), Vec::new());
        loop {
            if let Some((role, operands)) = current.groups.pop() {
                budget.check()?;
                waiting.push((role, std::mem::replace(&mut current, self.group(operands))));
                continue;
            }
            let conjunction = self.lifted.and(&mut current.conjuncts);
            let Some((role, outer)) = waiting.pop() else { return Ok(conjunction) };
            current = outer;
            current.conjuncts.push(self.lifted.boxed(role, conjunction));
        }
    }

    fn group(&self, mut conjuncts: Vec<Term>) -> Merge {
        self.lifted.flatten(&mut conjuncts);
        let mut boxes = Vec::new();
        conjuncts.retain(|&term| match self.lifted.node(term) {
            Node::Box(role, operand)
                if term.is_positive() && !self.shared.contains(&term.node()) =>
            {
                boxes.push((role, operand, term));
                false
            }
            _ => true,
        });
        boxes.sort_unstable();
        let mut groups = Vec::new();
        for group in boxes.chunk_by(|a, b| a.0 == b.0) {
            match group {
                [(_, _, only)] => conjuncts.push(*only),
                _ => groups.push((group[0].0, group.iter().map(|member| member.1).collect())),
            }
        }
        Merge { conjuncts, groups }
    }
}
