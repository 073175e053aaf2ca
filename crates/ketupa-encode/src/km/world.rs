//! The clauses of one world, which are simplified before any of them is written.
//!
//! They are over *local* literals, one for each term. Only those that survive get a variable.

mod simplify;

use std::collections::VecDeque;
use std::ops::Range;

use ketupa_dag::{Lit, Role, Var};
use ketupa_normalize::modal::{Formula, Logic, Node, Term};

use super::encoding::{Guard, Tree};
use super::{Form, Options};

/// Propagation has shown the whole formula unsatisfiable.
pub(super) struct Contradiction;

/// A box or diamond that may be true.
#[derive(Clone, Copy)]
pub(super) struct Modal {
    pub(super) role: Role,
    pub(super) operand: Term,
    pub(super) guard: Guard,
}

/// `guards ∧ head → ⋁ body`. It has guards from the parent world, or a head that it defines.
struct Clause {
    guards: [Guard; 2],
    head: Option<Lit>,
    body: Range<usize>,
    /// The literals of the body that are not known to be false.
    open: usize,
    is_live: bool,
}

/// One literal of a body, linked to the literal's previous occurrence.
#[derive(Clone, Copy)]
struct Occurrence {
    literal: Lit,
    clause: u32,
    previous: Option<u32>,
}

/// What is known of a local literal.
#[derive(Clone, Default)]
struct State {
    is_touched: bool,
    is_true: bool,
    /// Whether it is true because a clause demands it, and so has to be made true by its definition.
    is_demanded: bool,
    is_defined: bool,
    /// Its clauses as a head, and how many of them are live.
    definition: Range<u32>,
    unsatisfied: u32,
    /// The live clauses that have it in their body.
    uses: u32,
    last_occurrence: Option<u32>,
    /// On a positive literal, the variable that it has been given.
    variable: Option<Var>,
}

pub(super) struct WorldClauses<'f> {
    formula: &'f Formula,
    logic: Logic,
    options: Options,
    states: Vec<State>,
    touched: Vec<Lit>,
    clauses: Vec<Clause>,
    occurrences: Vec<Occurrence>,
    /// True literals whose consequences are yet to be drawn.
    assigned: Vec<Lit>,
    /// Literals to define. The demanded go first, as they may make the others needless.
    demanded: Vec<Lit>,
    mentioned: VecDeque<Lit>,
    /// Literals whose counts have fallen, so that they may be pure or unused.
    changed: Vec<Lit>,
    is_contradictory: bool,
}

impl<'f> WorldClauses<'f> {
    pub(super) fn new(formula: &'f Formula, logic: Logic, options: Options) -> Self {
        let per_node = if options.form == Form::Nnf { 4 } else { 2 };
        Self {
            formula,
            logic,
            options,
            states: vec![State::default(); per_node * formula.node_count()],
            touched: Vec::new(),
            clauses: Vec::new(),
            occurrences: Vec::new(),
            assigned: Vec::new(),
            demanded: Vec::new(),
            mentioned: VecDeque::new(),
            changed: Vec::new(),
            is_contradictory: false,
        }
    }

    /// In negation normal form, a negated compound is a positive literal of its own.
    #[inline]
    fn literal(&self, term: Term) -> Lit {
        let is_apart = self.options.form == Form::Nnf
            && !term.is_positive()
            && !matches!(self.formula.node(term), Node::Atom(_));
        if is_apart {
            Var::new(self.formula.node_count() + term.node()).positive()
        } else {
            Lit::from_index(term.index())
        }
    }

    #[inline]
    fn term(&self, literal: Lit) -> Term {
        match literal.index().checked_sub(2 * self.formula.node_count()) {
            Some(index) => !Term::from_index(index),
            None => Term::from_index(literal.index()),
        }
    }

    #[inline]
    fn state(&mut self, literal: Lit) -> &mut State {
        let state = &mut self.states[literal.index()];
        if !std::mem::replace(&mut state.is_touched, true) {
            self.touched.push(literal);
        }
        state
    }

    #[inline]
    fn is_true(&self, literal: Lit) -> bool {
        self.states[literal.index()].is_true
    }

    #[inline]
    fn is_open(&self, literal: Lit) -> bool {
        !self.is_true(literal) && !self.is_true(!literal)
    }

    /// Whether anything depends on the literal's being made true.
    fn is_wanted(&self, literal: Lit) -> bool {
        let state = &self.states[literal.index()];
        state.is_demanded || (state.uses > 0 && self.is_open(literal))
    }

    /// Says that a term holds in this world if both guards do in its parent.
    pub(super) fn require(&mut self, guards: [Guard; 2], term: Term) {
        self.add(guards, None, [term].into_iter());
    }

    /// Writes the world's clauses, and gives its boxes and diamonds. Then the next world can begin.
    pub(super) fn finish(
        &mut self,
        tree: &mut Tree,
    ) -> Result<(Vec<Modal>, Vec<Modal>), Contradiction> {
        loop {
            self.propagate();
            if self.is_contradictory {
                return Err(Contradiction);
            }
            let Some(literal) = self.demanded.pop().or_else(|| self.mentioned.pop_front()) else {
                break;
            };
            if self.is_wanted(literal) && !self.states[literal.index()].is_defined {
                self.define(literal);
            }
        }
        self.reduce();
        self.write(tree);

        let (mut boxes, mut diamonds) = (Vec::new(), Vec::new());
        for at in 0..self.touched.len() {
            let (literal, term) = (self.touched[at], self.term(self.touched[at]));
            match self.formula.node(term) {
                Node::Atom(name) if term.is_positive() && self.is_true(literal) => {
                    tree.atoms.push(name)
                }
                Node::Box(role, operand) if self.is_wanted(literal) => {
                    let guard = self.is_open(literal).then(|| self.global(literal, tree));
                    let modal = Modal { role, operand: operand.signed(term.is_positive()), guard };
                    if term.is_positive() { &mut boxes } else { &mut diamonds }.push(modal);
                }
                _ => {}
            }
        }
        self.touched.drain(..).for_each(|literal| self.states[literal.index()] = State::default());
        self.clauses.clear();
        self.occurrences.clear();
        Ok((boxes, diamonds))
    }

    fn define(&mut self, literal: Lit) {
        let (term, first) = (self.term(literal), self.clauses.len() as u32);
        let (head, operands) = (Some(literal), self.formula.operands(term).iter().copied());
        let is_reflexive = self.logic.is_reflexive();
        match (self.formula.node(term), term.is_positive()) {
            (Node::And(_), false) => self.add([None; 2], head, operands.map(|negated| !negated)),
            (Node::Box(..), true) if !is_reflexive => {}
            (_, true) => operands.for_each(|part| self.add([None; 2], head, [part].into_iter())),
            (_, false) => {}
        }
        let definition = first..self.clauses.len() as u32;
        let state = self.state(literal);
        (state.is_defined, state.definition) = (true, definition);
    }

    /// Adds a clause without its false literals, unless it is true or propagates at once.
    #[inline]
    fn add(
        &mut self,
        guards: [Guard; 2],
        head: Option<Lit>,
        body: impl Iterator<Item = Term> + Clone,
    ) {
        let (mut open, mut last) = (0, None);
        for term in body.clone() {
            let literal = self.literal(term);
            if term == Term::TRUE || self.is_true(literal) {
                return;
            }
            if term != Term::FALSE && !self.is_true(!literal) {
                (open, last) = (open + 1, Some(literal));
            }
        }
        if self.fire(guards, head, open, last) {
            return;
        }
        let (start, clause) = (self.occurrences.len(), self.clauses.len() as u32);
        for term in body.filter(|&term| term != Term::FALSE) {
            let (literal, at) = (self.literal(term), self.occurrences.len() as u32);
            if self.is_open(literal) {
                let state = self.state(literal);
                let previous = state.last_occurrence.replace(at);
                state.uses += 1;
                if state.uses == 1 {
                    self.mentioned.push_back(literal);
                }
                self.occurrences.push(Occurrence { literal, clause, previous });
            }
        }
        head.inspect(|&head| self.state(head).unsatisfied += 1);
        self.clauses.push(Clause { guards, head, body: start..start + open, open, is_live: true });
    }

    fn write(&mut self, tree: &mut Tree) {
        let mut literals = Vec::new();
        for at in 0..self.clauses.len() {
            let Clause { guards, head, ref body, is_live: true, .. } = self.clauses[at] else {
                continue;
            };
            let body = body.clone();
            literals.extend(guards.into_iter().flatten().map(|guard| !guard));
            if let Some(head) = head.filter(|&head| self.is_open(head)) {
                literals.push(!self.global(head, tree));
            }
            for occurrence in body {
                let literal = self.occurrences[occurrence].literal;
                if self.is_open(literal) {
                    literals.push(self.global(literal, tree));
                }
            }
            tree.cnf.add(literals.drain(..));
        }
    }

    /// The literal of the whole encoding for a local one.
    fn global(&mut self, literal: Lit, tree: &mut Tree) -> Lit {
        let positive = literal.var().positive();
        let term = self.term(positive);
        let variable = *self.state(positive).variable.get_or_insert_with(|| {
            tree.terms.push(term);
            tree.cnf.new_var()
        });
        if literal.is_positive() { variable.positive() } else { variable.negative() }
    }
}
