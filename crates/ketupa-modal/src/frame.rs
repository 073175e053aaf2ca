//! A world of the present branch, and the successors that it still owes.

use std::cmp::Reverse;
use std::ops::Range;

use ketupa_dag::{Role, WorldId};
use ketupa_normalize::modal::{Node, Term};

use crate::context::{Context, Request};
use crate::problem::Problem;

/// A box or a diamond.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Modal {
    pub(crate) role: Role,
    pub(crate) asks: Term,
    pub(crate) term: Term,
}

/// A world on the present branch.
#[derive(Default)]
pub(crate) struct Frame {
    /// A number that no other assignment of any world has.
    pub(crate) serial: u64,
    /// Its atoms and negated atoms, sorted.
    pub(crate) literals: Vec<Term>,
    /// The needed terms that a request may hold.
    pub(crate) truths: Vec<Term>,
    /// Sorted, so that those of one modality are together.
    pub(crate) boxes: Vec<Modal>,
    /// What each box asks for.
    pub(crate) asked: Vec<Term>,
    /// Those that are still without a successor. The last is the one being tried.
    pub(crate) diamonds: Vec<Modal>,
    pub(crate) edges: Vec<(Role, WorldId)>,
    /// Under transitivity a world is stored before its successors, so that they can loop back to it.
    pub(crate) world: Option<WorldId>,
    /// The earliest unconfirmed world that it reaches.
    pub(crate) leans_on: Option<WorldId>,
    /// The work done and saved before it began.
    pub(crate) start: u64,
}

impl Frame {
    /// Copies from a context what the successors of its assignment have to do. `failures` says for
    /// each diamond's node when it last failed.
    pub(crate) fn fill(&mut self, context: &Context, problem: &Problem, failures: &[u64]) {
        self.literals.clear();
        self.truths.clear();
        self.boxes.clear();
        self.diamonds.clear();
        self.edges.clear();
        for &term in context.needed() {
            if problem.is_request(term) {
                self.truths.push(term);
            }
            match problem.request(term) {
                Some((role, asks)) if term.is_positive() => {
                    self.boxes.push(Modal { role, asks, term })
                }
                Some((_, asks)) if problem.logic.is_reflexive() && context.is_needed(asks) => {}
                Some((role, asks)) => self.diamonds.push(Modal { role, asks, term }),
                None if matches!(problem.formula.node(term), Node::Atom(_)) => {
                    self.literals.push(term)
                }
                None => {}
            }
        }
        self.literals.sort_unstable();
        if self.diamonds.is_empty() {
            self.boxes.clear();
        }
        self.boxes.sort_unstable();
        self.asked.clear();
        self.asked.extend(self.boxes.iter().map(|modal| modal.asks));
        // What failed last is likely to fail again, and ◇⊤ is served by any other successor.
        self.diamonds.sort_unstable_by_key(|modal| {
            (modal.asks != Term::TRUE, failures[modal.term.node()], Reverse(modal.term))
        });
    }

    /// The boxes that bear on a diamond.
    pub(crate) fn span(&self, diamond: Modal) -> Range<usize> {
        self.boxes.partition_point(|modal| modal.role < diamond.role)
            ..self.boxes.partition_point(|modal| modal.role <= diamond.role)
    }

    /// The request to the successor that is being tried.
    pub(crate) fn request(&self) -> Request<'_> {
        let diamond = self.diamonds[self.diamonds.len() - 1];
        let span = self.span(diamond);
        // Serials are spaced by the number of boxes, so each modality with a box has its own key.
        let key = self.serial + if span.is_empty() { 0 } else { span.end as u64 };
        Request { common: &self.asked[span], key, own: diamond.asks }
    }
}
