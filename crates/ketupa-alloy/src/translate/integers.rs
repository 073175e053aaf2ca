//! Integers as atoms.
//!
//! `Int` is a set of atoms, so that it can be part of `univ`, and a function gives each its value.
//! Without a scope, the width is a symbol that is known only to be at least that of the command.

use hashbrown::HashMap;
use ketupa_dag::relation::{Op, SortId, SymbolId, TermId, Terms};

use super::{Mode, Relation, Translator};
use crate::typed::SigId;

#[derive(Debug)]
pub(crate) struct Integers {
    pub bit_width: u32,
    /// From an atom of `Int` to its value.
    pub value: SymbolId,
    /// `seq/Int`.
    pub indices: TermId,
    /// From each atom of `Int` to the next.
    pub successor: TermId,
    /// The inverse of `value`. It and all that follows serve only the unbounded translation.
    atom: SymbolId,
    /// Half the number of integers.
    pub(super) half: TermId,
    /// What a result that does not fit becomes.
    pub(super) overflow: SymbolId,
    /// The three shifts, of which nothing is known.
    pub(super) shifts: [SymbolId; 3],
    /// The term that stands for each sum.
    pub sums: HashMap<[TermId; 3], TermId>,
    /// The relation that each size is the size of.
    pub(super) sizes: HashMap<TermId, Relation>,
    /// The number that each set was made from.
    numbers: HashMap<TermId, TermId>,
}

impl Integers {
    pub(super) fn new(terms: &mut Terms, atom: SortId, bit_width: u32) -> Self {
        const INT: SortId = SortId::INT;
        let [unary, binary] =
            [1, 2].map(|n| terms.relation_sort(&vec![atom; n]).expect("it is small"));
        Self {
            bit_width,
            value: terms.declare("Int.value", &[atom], INT),
            indices: terms.constant("seq/Int", unary),
            successor: terms.constant("Int.next", binary),
            atom: terms.declare("Int.atom", &[INT], atom),
            half: terms.constant("Int.half", INT),
            overflow: terms.declare("Int.overflow", &[INT], INT),
            shifts: ["Int.shl", "Int.sha", "Int.shr"]
                .map(|name| terms.declare(name, &[INT; 2], INT)),
            sums: HashMap::new(),
            sizes: HashMap::new(),
            numbers: HashMap::new(),
        }
    }

    /// Half the number of integers at the command's width.
    pub(crate) fn least_half(&self) -> i128 {
        (1 << self.bit_width) / 2
    }
}

impl Translator<'_> {
    pub(super) fn indices(&self) -> Relation {
        Relation { term: self.out.integers.indices, ..self.sig(SigId::INT) }
    }

    pub(super) fn successor(&self) -> Relation {
        let covers = vec![vec![self.sig(SigId::INT).term]; 2];
        Relation { term: self.out.integers.successor, covers }
    }

    fn value_of(&mut self, atom: TermId) -> TermId {
        self.out.make(Op::Apply(self.out.integers.value), &[atom])
    }

    /// The set of the one atom that has this value.
    pub(super) fn atom_of(&mut self, number: TermId) -> Relation {
        let all = self.sig(SigId::INT);
        let term = match self.mode {
            Mode::Bounded => self.scoped(|this| {
                let x = this.variable("i");
                let value = this.value_of(x);
                let parts = [this.out.member(&[x], all.term), this.out.same(value, number)];
                let operands = [x, this.out.and(&parts), this.out.make(Op::Tuple, &[x])];
                this.out.make(Op::Comprehension, &operands)
            }),
            Mode::Unbounded => {
                let atom = self.out.make(Op::Apply(self.out.integers.atom), &[number]);
                self.out.single(&[atom], &[]).term
            }
        };
        self.out.integers.numbers.insert(term, number);
        Relation { term, ..all }
    }

    /// The sum of the integers in a set.
    pub(super) fn total(&mut self, set: &Relation) -> TermId {
        if let Some(&number) = self.out.integers.numbers.get(&set.term) {
            return number;
        }
        let all = self.sig(SigId::INT);
        let set =
            if set.covers == all.covers { set.clone() } else { self.out.intersection(set, &all) };
        if let Some(&[atom]) = self.out.atoms(set.term) {
            return self.value_of(atom);
        }
        self.scoped(|this| {
            let x = this.variable("i");
            let (guard, value) = (this.out.member(&[x], set.term), this.value_of(x));
            this.sum(x, guard, value)
        })
    }

    /// The sum of `summand` over the values of `variable` that meet `guard`. Without a scope it is
    /// known only where there is at most one of them.
    pub(super) fn sum(&mut self, variable: TermId, guard: TermId, summand: TermId) -> TermId {
        let key = [variable, guard, summand];
        let exact = self.out.make(Op::Sum, &key);
        if self.mode == Mode::Bounded {
            return self.wrap(exact);
        }
        if let Some(&known) = self.out.integers.sums.get(&key) {
            return known;
        }
        let out = &mut self.out;
        let free = out.terms.free_variables(exact).to_vec();
        let symbol = out.terms.declare("sum", &vec![out.atom; free.len()], SortId::INT);
        let (total, zero) = (out.make(Op::Apply(symbol), &free), out.terms.integer(0));
        let tuple = out.make(Op::Tuple, &[variable]);
        let term = out.make(Op::Comprehension, &[variable, guard, tuple]);
        let values = Relation { term, covers: vec![vec![out.univ()]] };
        let (single, is_zero, is_summand) =
            (out.single(&[variable], &[]), out.same(total, zero), out.same(total, summand));
        let (none, lone) = (out.none(&values), out.subset(&values, &single));
        let only = out.and(&[guard, lone]);
        let cases = [out.implies(none, is_zero), out.forall(&[variable], only, is_summand)];
        let cases = out.and(&cases);
        let axiom = out.forall(&free, TermId::TRUE, cases);
        out.axioms.push(super::Axiom { formula: axiom, about: vec![symbol] });
        // Wrapping keeps the result an integer of the width, whatever the function gives.
        let total = self.wrap(total);
        self.out.integers.sums.insert(key, total);
        total
    }

    pub(super) fn declare_integers(&mut self) {
        if self.mode == Mode::Bounded {
            return;
        }
        let Integers { atom, half, overflow, indices, successor, .. } = self.out.integers;
        let (all, i) = (self.sig(SigId::INT).term, self.out.terms.variable("i", SortId::INT));
        let [x, y] = self.scoped(|this| ["x", "y"].map(|name| this.variable(name)));
        let [of_i, overflowed] =
            [atom, overflow].map(|symbol| self.out.make(Op::Apply(symbol), &[i]));
        let [value_x, value_y, value_of_i] = [x, y, of_i].map(|atom| self.value_of(atom));
        let [x_fits, i_fits, overflow_fits] =
            [value_x, i, overflowed].map(|number| self.fits(number));

        let out = &mut self.out;
        let [zero, one, least] = [0, 1, out.integers.least_half()].map(|n| out.terms.integer(n));
        let [x_in, y_in, i_in] = [x, y, of_i].map(|atom| out.member(&[atom], all));
        let (back, after) =
            (out.make(Op::Apply(atom), &[value_x]), out.make(Op::Add, &[value_x, one]));
        let [x_returns, i_returns, follows] =
            [(back, x), (value_of_i, i), (value_y, after)].map(|(a, b)| out.same(a, b));
        let [of_atom, of_number, adjacent] =
            [&[x_fits, x_returns][..], &[i_in, i_returns], &[x_in, y_in, follows]]
                .map(|p| out.and(p));
        let (step, is_index) = (out.member(&[x, y], successor), out.member(&[x], indices));
        let length = out.terms.constant("seq/length", SortId::INT);
        let index = [
            x_in,
            out.make(Op::LessEqual, &[zero, value_x]),
            out.make(Op::Less, &[value_x, length]),
        ];
        let index = out.and(&index);
        let (steps, index) = (out.same(step, adjacent), out.same(is_index, index));
        let axioms = [
            (half, out.make(Op::LessEqual, &[least, half])),
            (value_x, out.forall(&[x], x_in, of_atom)),
            (of_i, out.forall(&[i], i_fits, of_number)),
            (overflowed, out.forall(&[i], TermId::TRUE, overflow_fits)),
            (successor, out.forall(&[x, y], TermId::TRUE, steps)),
            (indices, out.forall(&[x], TermId::TRUE, index)),
        ];
        axioms.into_iter().for_each(|(about, axiom)| self.axiom(&[about], axiom));
    }
}
