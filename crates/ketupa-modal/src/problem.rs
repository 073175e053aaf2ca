//! A formula in a logic, with the tables that every world shares.

use ketupa_dag::Role;
use ketupa_normalize::modal::{Formula, Logic, Node, Term};

pub(crate) struct Problem<'f> {
    pub(crate) formula: &'f Formula,
    pub(crate) logic: Logic,
    /// For each term, a guess at the work of making it true.
    costs: Vec<f32>,
    /// For each box node, ◇⊤ in its modality.
    has_successor: Vec<Term>,
    /// For each term, whether a successor can be asked to satisfy it.
    is_request: Vec<bool>,
}

impl<'f> Problem<'f> {
    pub(crate) fn new(formula: &'f Formula, logic: Logic) -> Self {
        let terms = 2 * formula.node_count();
        let mut costs = vec![0f32; terms];
        let mut has_successor = vec![Term::TRUE; formula.node_count()];
        let mut is_request = vec![false; terms];
        for term in formula.terms() {
            for term in [term, !term] {
                let operands = formula.operands(term).iter().map(|o| o.signed(term.is_positive()));
                let inner: f32 = operands.map(|operand| costs[operand.index()]).sum();
                let own = match formula.node(term) {
                    Node::Atom(_) => 0.0,
                    Node::And(_) => 0.125,
                    Node::Box(..) if term.is_positive() => 2.0,
                    Node::Box(..) => 4.0,
                };
                costs[term.index()] = (own + inner).min(1e30);
            }
            if let Node::Box(role, operand) = formula.node(term) {
                has_successor[term.node()] = formula.has_successor(role).unwrap_or(Term::TRUE);
                is_request[(!operand).index()] = true;
                is_request[if logic.is_transitive() { term } else { operand }.index()] = true;
            }
        }
        Self { formula, logic, costs, has_successor, is_request }
    }

    /// Zero for an atom or its negation, and for nothing else.
    #[inline]
    pub(crate) fn cost(&self, term: Term) -> f32 {
        self.costs[term.index()]
    }

    /// ◇⊤ in the modality of a diamond.
    #[inline]
    pub(crate) fn has_successor(&self, diamond: Term) -> Term {
        self.has_successor[diamond.node()]
    }

    #[inline]
    pub(crate) fn is_request(&self, term: Term) -> bool {
        self.is_request[term.index()]
    }

    #[inline]
    pub(crate) fn is_disjunction(&self, term: Term) -> bool {
        !term.is_positive() && matches!(self.formula.node(term), Node::And(_))
    }

    /// The modality of a box or diamond, and what it asks of a successor. Under transitivity a box
    /// passes itself on, and reflexivity then gives its operand.
    #[inline]
    pub(crate) fn request(&self, modal: Term) -> Option<(Role, Term)> {
        let Node::Box(role, operand) = self.formula.node(modal) else { return None };
        let passes_itself = modal.is_positive() && self.logic.is_transitive();
        Some((role, if passes_itself { modal } else { operand.signed(modal.is_positive()) }))
    }
}
