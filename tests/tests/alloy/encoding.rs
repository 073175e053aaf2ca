//! The bounded encoding against a search through all models.

use fastrand::Rng;
use ketupa_dag::Budget;
use ketupa_dag::relation::{Model, Op, SortId, TermId, Terms, Value};
use ketupa_encode::bounded::{Bounds, Error, encode};
use ketupa_sat::{Outcome, Phase, Solver};
use ketupa_verify::relations::check;

/// Random terms over a binary relation, a set, a function and an integer.
struct Generator {
    random: Rng,
    terms: Terms,
    atom: SortId,
    constants: [TermId; 3],
    function: Op,
    variables: Vec<TermId>,
}

#[derive(Clone, Copy)]
enum Kind {
    Formula,
    Element,
    Row,
    Set,
    Relation,
    Number,
}

impl Generator {
    fn new(seed: u64) -> Self {
        let mut terms = Terms::new();
        let atom = terms.declare_sort("Atom");
        let [unary, binary] = [1, 2].map(|arity| terms.relation_sort(&vec![atom; arity]).unwrap());
        let constants = [binary, unary, SortId::INT].map(|sort| terms.constant("c", sort));
        let function = Op::Apply(terms.declare("f", &[atom], atom));
        Self {
            random: Rng::with_seed(seed),
            terms,
            atom,
            constants,
            function,
            variables: Vec::new(),
        }
    }

    fn term(&mut self, kind: Kind, depth: usize) -> TermId {
        use Kind::{Element, Formula, Number, Relation, Row, Set};
        let choices: &[(Op, &[Kind])] = match (kind, depth) {
            (Row, _) => &[(Op::Tuple, &[Element])],
            (Element, 0) => return self.variables[self.random.usize(..self.variables.len())],
            (Relation, 0) => return self.constants[0],
            (Set, 0) => return self.constants[1],
            (Number, 0) if self.random.bool() => return self.constants[2],
            (Number, 0) => return self.terms.integer(self.random.i128(-3..4)),
            (Formula, 0) => &[(Op::Member, &[Row, Set]), (Op::Equal, &[Element, Element])],
            (Element, _) => &[
                (self.function, &[Element]),
                (Op::Ite, &[Formula, Element, Element]),
                (Op::Select(0), &[Row]),
            ],
            (Set, _) => &[
                (Op::Join, &[Set, Relation]),
                (Op::Join, &[Relation, Set]),
                (Op::Singleton, &[Row]),
                (Op::Difference, &[Set, Set]),
                (Op::Ite, &[Formula, Set, Set]),
                (Op::JoinImage(2), &[Relation]),
                (Op::Comprehension, &[Formula, Row]),
            ],
            (Relation, _) => &[
                (Op::Closure, &[Relation]),
                (Op::Transpose, &[Relation]),
                (Op::Product, &[Set, Set]),
                (Op::Identity, &[Set]),
                (Op::Union, &[Relation, Relation]),
                (Op::Intersection, &[Relation, Relation]),
                (Op::Join, &[Relation, Relation]),
            ],
            (Number, _) => &[
                (Op::Cardinality, &[Relation]),
                (Op::Cardinality, &[Set]),
                (Op::Add, &[Number, Number]),
                (Op::Negate, &[Number]),
                (Op::Multiply, &[Number, Number]),
                (Op::Divide, &[Number, Number]),
                (Op::Modulo, &[Number, Number]),
                (Op::Wrap(2), &[Number]),
                (Op::Sum, &[Formula, Number]),
                (Op::Ite, &[Formula, Number, Number]),
            ],
            (Formula, _) => &[
                (Op::Not, &[Formula]),
                (Op::And, &[Formula, Formula]),
                (Op::Or, &[Formula, Formula]),
                (Op::Implies, &[Formula, Formula]),
                (Op::Equal, &[Formula, Formula]),
                (Op::Ite, &[Formula, Formula, Formula]),
                (Op::Forall, &[Formula]),
                (Op::Exists, &[Formula]),
                (Op::Subset, &[Relation, Relation]),
                (Op::Equal, &[Set, Set]),
                (Op::Less, &[Number, Number]),
                (Op::Equal, &[Number, Number]),
            ],
        };
        let (op, kinds) = choices[self.random.usize(..choices.len())];
        self.apply(op, kinds, depth)
    }

    fn apply(&mut self, op: Op, kinds: &[Kind], depth: usize) -> TermId {
        let mut operands =
            Vec::from_iter(op.body_count().map(|_| self.terms.variable("x", self.atom)));
        let outer = self.variables.len();
        self.variables.extend(&operands);
        for &kind in kinds {
            let depth = self.random.usize(depth / 2..depth.max(1));
            operands.push(self.term(kind, depth));
        }
        self.variables.truncate(outer);
        self.terms.make(op, &operands).unwrap()
    }

    fn assertions(&mut self) -> Vec<TermId> {
        [Op::Forall, Op::Forall, Op::Exists].map(|op| self.apply(op, &[Kind::Formula], 5)).into()
    }

    /// The model over two elements that ten bits stand for.
    fn model(&self, bits: usize) -> Model {
        let tuple =
            |atoms: &[usize]| Value::Tuple(atoms.iter().map(|&at| Value::Element(at)).collect());
        let chosen =
            |first: usize, count| (0..count).filter(move |at| bits >> (first + at) & 1 == 1);
        let symbols: Vec<_> = self.terms.symbols().collect();
        let mut model = Model::new();
        model.set_size(self.atom, 2);
        model.set(
            symbols[0],
            vec![],
            Value::Set(chosen(0, 4).map(|at| tuple(&[at / 2, at % 2])).collect()),
        );
        model.set(symbols[1], vec![], Value::Set(chosen(4, 2).map(|at| tuple(&[at])).collect()));
        model.set(symbols[2], vec![], Value::Integer((bits >> 6 & 3) as i128 - 2));
        for at in 0..2 {
            model.set(symbols[3], vec![Value::Element(at)], Value::Element(bits >> (8 + at) & 1));
        }
        model
    }
}

/// Whether the clauses are satisfiable. The model that they give must be one.
fn is_sat(terms: &Terms, assertions: &[TermId], bounds: &Bounds) -> bool {
    let budget = Budget::unlimited();
    let encoding = encode(terms, assertions, bounds, 1 << 24, &budget).unwrap();
    let mut solver = Solver::new(Phase::Free);
    solver.add_cnf(encoding.cnf());
    let sat = solver.solve(&[], &budget) == Ok(Outcome::Sat);
    if sat {
        let model = encoding.model(terms, |literal| solver.value(literal));
        assert_eq!(check(terms, assertions, &model, &budget), Ok(()));
    }
    sat
}

fn bounds(atom: SortId, size: usize) -> Bounds {
    let mut bounds = Bounds::new();
    bounds.set_size(atom, size);
    bounds.set_bit_width(2);
    bounds
}

#[test]
fn agrees_with_exhaustive_search() {
    let mut counts = [0, 0];
    for seed in 0..200 {
        let mut generator = Generator::new(seed);
        let (assertions, budget) = (generator.assertions(), Budget::unlimited());
        let holds =
            |bits| check(&generator.terms, &assertions, &generator.model(bits), &budget).is_ok();
        let expected = (0..1 << 10).any(holds);
        assert_eq!(
            is_sat(&generator.terms, &assertions, &bounds(generator.atom, 2)),
            expected,
            "{seed}"
        );
        counts[usize::from(expected)] += 1;
    }
    assert!(counts.iter().all(|&count| count > 25), "{counts:?}");
}

#[test]
fn breaking_symmetry_keeps_a_model() {
    for seed in 0..500 {
        let mut generator = Generator::new(seed);
        let (assertions, mut bounds) = (generator.assertions(), bounds(generator.atom, 4));
        let set = |atoms: &[usize]| {
            atoms.iter().map(|&at| Value::Tuple(vec![Value::Element(at)])).collect()
        };
        if seed % 2 == 0 {
            bounds.confine(generator.terms.symbols().nth(1).unwrap(), set(&[3]), set(&[1, 2]));
        }
        let ordered = is_sat(&generator.terms, &assertions, &bounds);
        bounds.keep_symmetries();
        assert_eq!(ordered, is_sat(&generator.terms, &assertions, &bounds), "{seed}");
    }
}

#[test]
fn divides_as_the_integers_do() {
    for (a, b) in (-8..8i128).flat_map(|a| (-8..8).map(move |b| (a, b))) {
        let mut terms = Terms::new();
        let [x, y] = ["x", "y"].map(|name| terms.constant(name, SortId::INT));
        let [quotient, remainder] =
            [Op::Divide, Op::Modulo].map(|op| terms.make(op, &[x, y]).unwrap());
        let values =
            [a, b, a.checked_div_euclid(b).unwrap_or(0), a.checked_rem_euclid(b).unwrap_or(a)];
        let equation = |(term, value)| {
            let value = terms.integer(value);
            terms.make(Op::Equal, &[term, value]).unwrap()
        };
        let assertions: Vec<_> =
            [x, y, quotient, remainder].into_iter().zip(values).map(equation).collect();
        assert!(is_sat(&terms, &assertions, &Bounds::new()), "{a} / {b}");
    }
}

#[test]
fn refuses_what_it_cannot_bound() {
    let mut generator = Generator::new(0);
    let (terms, budget) = (&mut generator.terms, Budget::unlimited());
    let i = terms.variable("i", SortId::INT);
    let less = terms.make(Op::Less, &[i, generator.constants[2]]).unwrap();
    let all = terms.make(Op::Forall, &[i, less]).unwrap();
    let result = encode(terms, &[all], &Bounds::new(), 1000, &budget);
    assert!(matches!(result, Err(Error::Unsupported(_))));
    let reflexive = terms.make(Op::Subset, &[generator.constants[0]; 2]).unwrap();
    let result = encode(terms, &[reflexive], &bounds(generator.atom, 100), 1000, &budget);
    assert_eq!(result.err(), Some(Error::Stopped(ketupa_dag::Stop::Size)));
}
