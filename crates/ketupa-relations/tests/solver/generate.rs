//! Random formulas and models over one small signature.

use std::collections::BTreeSet;

use fastrand::Rng;
use ketupa_dag::relation::{Model, Op, SortId, SymbolId, TermId, Terms, Value};

/// Which operators and symbols are used.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Language {
    /// The fragment of Figure 4 of the paper.
    Terminating,
    /// Every operator, over two constants, one set and one relation.
    Small,
    /// That, with more sets, a function, and a function of sets.
    Full,
}

pub struct Generator {
    pub terms: Terms,
    pub atom: SortId,
    pub rng: Rng,
    language: Language,
    elements: [SymbolId; 2],
    /// The constants of each arity, from 1.
    relations: [Vec<SymbolId>; 2],
    function: SymbolId,
    measure: SymbolId,
    variables: Vec<TermId>,
}

impl Generator {
    pub fn new(seed: u64, language: Language) -> Self {
        let mut terms = Terms::new();
        let atom = terms.declare_sort("Atom");
        let sorts = [1, 2].map(|arity| terms.relation_sort(&[atom; 2][..arity]).unwrap());
        let count = if language == Language::Small { 1 } else { 2 };
        let relations =
            sorts.map(|sort| (0..count).map(|_| terms.declare("r", &[], sort)).collect());
        let elements = ["a", "b"].map(|name| terms.declare(name, &[], atom));
        let function = terms.declare("f", &[atom], atom);
        let measure = terms.declare("m", &[sorts[0]], SortId::INT);
        let (rng, variables) = (Rng::with_seed(seed), Vec::new());
        Self { terms, atom, rng, language, elements, relations, function, measure, variables }
    }

    pub fn make(&mut self, op: Op, operands: &[TermId]) -> TermId {
        self.terms.make(op, operands).unwrap()
    }

    /// A model of some size, in which `choose(n)` settles each choice among n.
    pub fn model(&self, size: usize, mut choose: impl FnMut(usize) -> usize) -> Model {
        let mut model = Model::new();
        model.set_size(self.atom, size);
        let row = |index: usize, arity| {
            Value::Tuple(
                [index % size, index / size][..arity].iter().map(|&e| Value::Element(e)).collect(),
            )
        };
        for element in self.elements {
            model.set(element, vec![], Value::Element(choose(size)));
        }
        for (arity, relations) in (1..).zip(&self.relations) {
            for &relation in relations {
                let chosen = (0..size.pow(arity as u32)).filter(|_| choose(2) == 1);
                model.set(
                    relation,
                    vec![],
                    Value::Set(chosen.map(|index| row(index, arity)).collect()),
                );
            }
        }
        if self.language == Language::Full {
            (0..size).for_each(|e| {
                model.set(self.function, vec![Value::Element(e)], Value::Element(choose(size)))
            });
            for bits in 0..1 << size {
                let set: BTreeSet<_> =
                    (0..size).filter(|e| bits >> e & 1 == 1).map(|e| row(e, 1)).collect();
                model.set(
                    self.measure,
                    vec![Value::Set(set)],
                    Value::Integer(choose(5) as i128 - 1),
                );
            }
        }
        model
    }

    /// Says that the two constants are all the elements there are.
    pub fn domain_closure(&mut self) -> TermId {
        let x = self.terms.variable("x", self.atom);
        let cases = self.elements.map(|element| {
            let constant = self.make(Op::Apply(element), &[]);
            self.make(Op::Equal, &[x, constant])
        });
        let body = self.make(Op::Or, &cases);
        self.make(Op::Forall, &[x, body])
    }

    fn element(&mut self, depth: u32) -> TermId {
        match self.rng.u32(..10) {
            0..6 if !self.variables.is_empty() => {
                self.variables[self.rng.usize(..self.variables.len())]
            }
            6 if depth > 0 && self.language == Language::Full => {
                let argument = self.element(depth - 1);
                self.make(Op::Apply(self.function), &[argument])
            }
            7 if depth > 1 && self.language > Language::Terminating => {
                let operands = [self.formula(depth - 2), self.element(0), self.element(0)];
                self.make(Op::Ite, &operands)
            }
            _ => {
                let symbol = self.elements[self.rng.usize(..2)];
                self.make(Op::Apply(symbol), &[])
            }
        }
    }

    fn tuple(&mut self, arity: usize, depth: u32) -> TermId {
        let parts: Vec<_> = (0..arity).map(|_| self.element(depth)).collect();
        self.make(Op::Tuple, &parts)
    }

    fn over(&mut self, op: Op, arities: &[usize], depth: u32) -> TermId {
        let operands: Vec<_> = arities.iter().map(|&arity| self.relation(arity, depth)).collect();
        self.make(op, &operands)
    }

    fn bind(
        &mut self,
        op: Op,
        count: usize,
        body: impl FnOnce(&mut Self) -> Vec<TermId>,
    ) -> TermId {
        let bound: Vec<_> = (0..count).map(|_| self.terms.variable("x", self.atom)).collect();
        self.variables.extend(&bound);
        let body = body(self);
        self.variables.truncate(self.variables.len() - count);
        self.make(op, &[bound, body].concat())
    }

    fn relation(&mut self, arity: usize, depth: u32) -> TermId {
        let kinds = if self.language == Language::Terminating { 7 } else { 15 };
        let less = depth.saturating_sub(1);
        match (self.rng.u32(..if depth == 0 { 3 } else { kinds }), arity) {
            (0 | 1, _) => {
                let symbol = self.rng.choice(&self.relations[arity - 1]).copied().unwrap();
                self.make(Op::Apply(symbol), &[])
            }
            (2, _) => {
                let only = self.tuple(arity, less);
                self.make(Op::Singleton, &[only])
            }
            (3, _) => self.over(Op::Union, &[arity; 2], less),
            (4, _) => self.over(Op::Intersection, &[arity; 2], less),
            (5 | 6, 1) => self.over(Op::Join, &[2, 1], less),
            (5 | 6, _) => self.over(Op::Transpose, &[2], less),
            (7, _) => self.over(Op::Difference, &[arity; 2], less),
            (8 | 9, _) => self.over(Op::Join, &[arity, 2], less),
            (10, _) => {
                self.bind(Op::Comprehension, arity, |g| vec![g.formula(less), g.tuple(arity, 0)])
            }
            (11, _) => {
                let operands =
                    [self.formula(less), self.relation(arity, less), self.relation(arity, 0)];
                self.make(Op::Ite, &operands)
            }
            (12, 1) => {
                let least = self.rng.u64(..6);
                self.over(Op::JoinImage(least), &[2], less)
            }
            (12, _) if self.rng.bool() => self.over(Op::Identity, &[1], less),
            (12, _) => self.over(Op::Product, &[1, 1], less),
            (_, 1) => {
                let sides = [self.relation(1, less), self.over(Op::Closure, &[2], less)];
                self.make(Op::Join, &sides)
            }
            _ => self.over(Op::Closure, &[2], less),
        }
    }

    fn integer(&mut self, depth: u32) -> TermId {
        let (arity, number) = (self.rng.usize(1..=2), self.rng.i128(-1..6));
        match self.rng.u32(..8) {
            0 if depth > 0 => {
                let operands = [self.integer(depth - 1), self.integer(depth - 1)];
                self.make(Op::Add, &operands)
            }
            1 if depth > 0 => {
                let op = self.rng.choice([Op::Multiply, Op::Divide, Op::Modulo]).unwrap();
                let operands = [self.integer(depth - 1), self.terms.integer(number)];
                self.make(op, &operands)
            }
            2 if self.language == Language::Full => self.over(Op::Apply(self.measure), &[1], depth),
            0..5 => self.terms.integer(number),
            _ => self.over(Op::Cardinality, &[arity], depth),
        }
    }

    pub fn formula(&mut self, depth: u32) -> TermId {
        let kinds = if self.language == Language::Terminating { 5 } else { 14 };
        let (arity, less) = (self.rng.usize(1..=2), depth.saturating_sub(1));
        let (op, operands) = match self.rng.u32(..if depth == 0 { 3 } else { kinds }) {
            0 => (Op::Equal, vec![self.element(less), self.element(less)]),
            1..4 => (Op::Member, vec![self.tuple(arity, less), self.relation(arity, depth)]),
            4 => (Op::Not, vec![self.formula(less)]),
            5 | 6 => return self.over(Op::Subset, &[arity; 2], less),
            7 => return self.over(Op::Equal, &[arity; 2], less),
            8 | 9 => {
                let op = self.rng.choice([Op::And, Op::Or, Op::Implies, Op::Equal]).unwrap();
                (op, vec![self.formula(less), self.formula(less)])
            }
            10 => return self.bind(Op::Forall, arity, |g| vec![g.formula(less)]),
            11 => return self.bind(Op::Exists, 1, |g| vec![g.formula(less)]),
            _ => {
                let op = self.rng.choice([Op::Less, Op::LessEqual, Op::Equal]).unwrap();
                (op, vec![self.integer(less), self.integer(less)])
            }
        };
        self.make(op, &operands)
    }
}
