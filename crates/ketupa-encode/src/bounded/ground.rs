//! The state of grounding: the values of variables, and the results that may be asked for again.

use hashbrown::HashMap;
use ketupa_dag::Lit;
use ketupa_dag::relation::{Op, SortId, TermId, Terms};
use smallvec::SmallVec;

use super::circuit::{Circuit, Gates};
use super::matrix::Matrix;
use super::number::Number;
use super::symbols::Cells;
use super::{Bounds, Error, Result};

/// What a term stands for.
#[derive(Clone, Debug)]
pub(crate) enum Ground {
    Truth(Lit),
    Number(Number),
    /// A set, an element or a tuple.
    Matrix(Matrix),
}

/// What a variable stands for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Binding {
    Unbound,
    Value(u64),
    /// One of [`Grounder::choices`].
    Choice(usize),
}

/// What is known of the terms before grounding, by term.
pub(crate) struct Shape {
    pub depth: usize,
    /// It may be met twice with the same values of its free variables.
    recurs: Vec<bool>,
    /// Making it false, or true, may need a witness for a quantifier.
    pub has_witness: Vec<[bool; 2]>,
    /// The constants that occur.
    pub constants: Vec<TermId>,
}

impl Shape {
    pub(crate) fn of(terms: &Terms, roots: &[TermId]) -> Self {
        let count = terms.term_count();
        let (mut depths, mut seen) = (vec![0; count], vec![false; count]);
        let (mut recurs, mut has_witness) = (vec![false; count], vec![[false; 2]; count]);
        let mut constants = Vec::new();
        for term in terms.subterms(roots) {
            let (variables, operands) = terms.split_binder(term);
            let in_scope = terms.free_variables(term).len() + variables.len();
            for operand in operands {
                let again = std::mem::replace(&mut seen[operand.index()], true);
                let invariant = terms.free_variables(*operand).len() < in_scope;
                recurs[operand.index()] |=
                    (again || invariant) && !terms.operands(*operand).is_empty();
            }
            let deepest = operands.iter().map(|operand| depths[operand.index()]).max();
            depths[term.index()] = deepest.unwrap_or(0) + 1 + variables.len();
            let inside =
                |at: usize, truth: bool| has_witness[operands[at].index()][usize::from(truth)];
            has_witness[term.index()] = [false, true].map(|truth| match terms.op(term) {
                Op::Not => inside(0, !truth),
                Op::And | Op::Or => (0..operands.len()).any(|at| inside(at, truth)),
                Op::Implies => inside(0, !truth) || inside(1, truth),
                Op::Ite => inside(1, truth) || inside(2, truth),
                Op::Forall => !truth || inside(0, truth),
                Op::Exists => truth || inside(0, truth),
                _ => false,
            });
            if matches!(terms.op(term), Op::Apply(_)) && operands.is_empty() {
                constants.push(term);
            }
        }
        Self { depth: depths.into_iter().max().unwrap_or(0), recurs, has_witness, constants }
    }
}

/// A term, the truth value that is asked of it if any, and the values of its free variables.
type Key = (TermId, Option<bool>, SmallVec<[Binding; 2]>);

pub(crate) struct Grounder<'a> {
    pub terms: &'a Terms,
    pub bounds: &'a Bounds,
    pub shape: Shape,
    pub circuit: Circuit,
    pub cells: Cells,
    /// By variable.
    pub bindings: Vec<Binding>,
    /// The witnesses that the solver picks.
    pub choices: Vec<Matrix>,
    /// What must hold besides the assertions.
    pub conditions: Vec<Lit>,
    known: HashMap<Key, Ground>,
}

impl<'a> Grounder<'a> {
    pub(crate) fn new(
        terms: &'a Terms,
        bounds: &'a Bounds,
        shape: Shape,
        circuit: Circuit,
    ) -> Self {
        Self {
            terms,
            bounds,
            shape,
            circuit,
            cells: Cells::default(),
            bindings: vec![Binding::Unbound; terms.term_count()],
            choices: Vec::new(),
            conditions: Vec::new(),
            known: HashMap::new(),
        }
    }

    pub(crate) fn finish(self) -> (Gates, Cells) {
        (self.circuit.gates, self.cells)
    }

    pub(crate) fn size(&self, sort: SortId) -> Result<u64> {
        self.bounds.size(self.terms, sort)
    }

    /// Works out a result, unless it is known for these values of the term's variables.
    pub(crate) fn remember(
        &mut self,
        term: TermId,
        truth: Option<bool>,
        work: impl FnOnce(&mut Self) -> Result<Ground>,
    ) -> Result<Ground> {
        self.circuit.charge(0)?;
        if !self.shape.recurs[term.index()] {
            return work(self);
        }
        let values = self.terms.free_variables(term).iter().map(|free| self.bindings[free.index()]);
        let key = (term, truth, values.collect());
        if let Some(known) = self.known.get(&key) {
            return Ok(known.clone());
        }
        let result = work(self)?;
        self.circuit.fits(self.known.len() * 4)?;
        self.known.insert(key, result.clone());
        Ok(result)
    }

    pub(crate) fn variable(&self, term: TermId) -> Result<Matrix> {
        match self.bindings[term.index()] {
            Binding::Value(index) => Ok(Matrix::single(index)),
            Binding::Choice(at) => Ok(self.choices[at].clone()),
            Binding::Unbound => Err(Error::Unsupported("free variables")),
        }
    }

    /// Does some work with a variable bound.
    pub(crate) fn with<T>(
        &mut self,
        variable: TermId,
        to: Binding,
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = std::mem::replace(&mut self.bindings[variable.index()], to);
        let result = work(self);
        self.bindings[variable.index()] = outer;
        result
    }

    /// Visits the values of a binder's variables, from the `first` on, that may meet its guard.
    pub(crate) fn for_each(
        &mut self,
        binder: TermId,
        first: usize,
        visit: &mut dyn FnMut(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let Some(&variable) = self.terms.split_binder(binder).0.get(first) else {
            return visit(self);
        };
        self.candidates(binder, first)?.into_iter().try_for_each(|index| {
            self.with(variable, Binding::Value(index), |this| {
                this.for_each(binder, first + 1, visit)
            })
        })
    }

    /// The values of one variable that a guard `x ∈ S` allows, or else all of its sort.
    pub(crate) fn candidates(&mut self, binder: TermId, at: usize) -> Result<Vec<u64>> {
        let terms = self.terms;
        let (variables, body) = terms.split_binder(binder);
        let guard = match (terms.op(binder), terms.op(body[0])) {
            (Op::Forall, Op::Implies) => &terms.operands(body[0])[..1],
            (Op::Forall, _) => &[],
            _ => &body[..1],
        };
        let guards = match guard {
            &[guard] if terms.op(guard) == Op::And => terms.operands(guard),
            _ => guard,
        };
        for &guard in guards {
            if let (Op::Member, &[member, set]) = (terms.op(guard), terms.operands(guard))
                && unwrapped(terms, member) == variables[at]
                && !terms.free_variables(set).iter().any(|free| variables[at..].contains(free))
            {
                self.shape.recurs[set.index()] = true;
                return Ok(self.matrix(set)?.entries().map(|entry| entry.0).collect());
            }
        }
        self.all_values(terms.sort_of(variables[at]))
    }

    pub(crate) fn all_values(&mut self, sort: SortId) -> Result<Vec<u64>> {
        let size = self.size(sort)?;
        self.circuit.charge(size.try_into().unwrap_or(usize::MAX))?;
        Ok((0..size).collect())
    }
}

/// The component of a tuple with one component, which has the same number as the tuple.
pub(crate) fn unwrapped(terms: &Terms, term: TermId) -> TermId {
    match (terms.op(term), terms.operands(term)) {
        (Op::Tuple, &[only]) => only,
        _ => term,
    }
}
