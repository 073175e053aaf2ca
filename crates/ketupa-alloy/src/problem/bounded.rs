//! A command within a scope.

use std::collections::BTreeSet;
use std::ops::Range;

use ketupa_dag::Budget;
use ketupa_dag::relation::{Model, Op, SortId, SymbolId, TermId, Terms, Value};

use crate::error::Result;
use crate::scope::{self, Allotment, MAX_ATOMS};
use crate::translate::{self, Mode, Translation};
use crate::typed::{Scopes, SigId, Typed};
use crate::{Command, Instance, Scope};

/// What a scope says of a symbol.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// The symbol has this value at these arguments.
    Fixed(SymbolId, Vec<Value>, Value),
    /// The constant has all members of the first set, and only members of the second.
    Between(SymbolId, BTreeSet<Value>, BTreeSet<Value>),
}

impl Limit {
    /// Whether a model keeps to this limit.
    pub fn holds(&self, terms: &Terms, model: &Model) -> bool {
        match self {
            Self::Fixed(symbol, arguments, value) => {
                model.value(terms, *symbol, arguments) == *value
            }
            Self::Between(symbol, lower, upper) => matches!(model.value(terms, *symbol, &[]),
                Value::Set(set) if lower.is_subset(&set) && set.is_subset(upper)),
        }
    }
}

/// Assertions whose models, within some limits, are the instances of a command in a scope.
#[derive(Debug)]
pub struct Bounded<'a> {
    pub(crate) typed: &'a Typed,
    pub(crate) translation: Translation,
    assertions: Vec<TermId>,
    limits: Vec<Limit>,
    atoms: usize,
    /// The atoms that stand for integers and strings, which come last, by how they print.
    pub(crate) literals: Vec<String>,
}

fn tuple(atoms: &[usize]) -> Value {
    Value::Tuple(atoms.iter().map(|&atom| Value::Element(atom)).collect())
}

fn unary(atoms: impl Iterator<Item = usize>) -> BTreeSet<Value> {
    atoms.map(|atom| tuple(&[atom])).collect()
}

fn chain(atoms: Range<usize>) -> BTreeSet<Value> {
    atoms.skip(1).map(|atom| tuple(&[atom - 1, atom])).collect()
}

impl<'a> Bounded<'a> {
    pub(crate) fn new(
        typed: &'a Typed,
        command: &Command,
        scope: Scope,
        budget: &Budget,
    ) -> Result<Self> {
        let scopes = scope.of(command);
        let (allotments, atoms) = scope::allot(typed, command, scope)?;
        let translation =
            translate::translate(typed, command, Mode::Bounded, scopes.width(), budget)?;
        let (assertions, limits, literals) = Default::default();
        let mut problem = Self { typed, translation, assertions, limits, atoms, literals };
        problem.assertions = problem.translation.everything();
        problem.limit_integers(command, &scopes)?;
        problem.limit_strings(command, &scopes)?;
        for (id, _) in typed.declared_sigs().filter(|(_, sig)| sig.parent().is_some()) {
            if budget.check().is_err() {
                return Err(command.span.unsupported("the budget has ended"));
            }
            problem.limit_sig(id, &allotments[id.index()]);
        }
        problem.fix_orders(&allotments);
        Ok(problem)
    }

    /// The table that holds the assertions.
    pub fn terms(&self) -> &Terms {
        &self.translation.terms
    }

    /// The declarations, then the facts, then the predicate or the negated assertion.
    pub fn assertions(&self) -> &[TermId] {
        &self.assertions
    }

    /// The one uninterpreted sort, and its size.
    pub fn universe(&self) -> (SortId, usize) {
        (self.translation.atom, self.atoms + self.literals.len())
    }

    /// What the scope says of the symbols.
    pub fn limits(&self) -> &[Limit] {
        &self.limits
    }

    /// The instance that a model of the assertions stands for.
    pub fn instance(&self, model: &Model) -> Instance {
        Instance::new(self, model)
    }

    /// A member or the value of a constant as a label, such as `atom0->atom3 in Dir.parent`.
    pub fn describe(&self, symbol: SymbolId, value: &Value) -> String {
        let atom = |value: &Value| match value {
            &Value::Element(at) if at >= self.atoms => self.literals[at - self.atoms].clone(),
            Value::Element(at) => format!("atom{at}"),
            _ => String::new(),
        };
        let name = &self.terms().symbol(symbol).name;
        match value {
            Value::Tuple(atoms) => {
                format!("{} in {name}", atoms.iter().map(atom).collect::<Vec<_>>().join("->"))
            }
            _ => format!("{name} = {}", atom(value)),
        }
    }

    fn symbol(&self, term: TermId) -> SymbolId {
        translate::symbols(self.terms(), &[term])[0]
    }

    fn fix(&mut self, constant: TermId, value: Value) {
        self.limits.push(Limit::Fixed(self.symbol(constant), Vec::new(), value));
    }

    /// Integers get atoms only if something treats them as atoms.
    fn limit_integers(&mut self, command: &Command, scopes: &Scopes) -> Result<()> {
        let Translation { terms, sigs, integers, .. } = &self.translation;
        let constants = [sigs[SigId::INT.index()].term, integers.indices, integers.successor];
        let univ = self.translation.univ();
        let defines_univ = |&formula: &TermId| {
            terms.op(formula) == Op::Equal && Some(&formula) == self.assertions.first()
        };
        let others: Vec<_> = self.assertions.iter().copied().filter(|f| !defines_univ(f)).collect();
        let shown = self.translation.witnesses.iter().map(|witness| witness.1.term);
        let used = terms.subterms(&others.into_iter().chain(shown).collect::<Vec<_>>());
        let needed = constants.iter().chain([&univ]).any(|term| used.binary_search(term).is_ok());
        let (half, first) = (if needed { integers.least_half() } else { 0 }, self.universe().1);
        if 2 * half as usize > MAX_ATOMS {
            return Err(command
                .span
                .unsupported(format!("the scope has more than {MAX_ATOMS} integers")));
        }
        for (atom, value) in (first..).zip(-half..half) {
            let arguments = vec![Value::Element(atom)];
            self.limits.push(Limit::Fixed(integers.value, arguments, Value::Integer(value)));
            self.literals.push(value.to_string());
        }
        let (zero, end) = (first + half as usize, self.universe().1);
        let indices = zero..end.min(zero + scopes.longest_sequence(command)?);
        let sets = [unary(first..end), unary(indices), chain(first..end)];
        constants.into_iter().zip(sets).for_each(|(term, set)| self.fix(term, Value::Set(set)));
        Ok(())
    }

    fn limit_strings(&mut self, command: &Command, scopes: &Scopes) -> Result<()> {
        let (first, written) = (self.universe().1, self.translation.strings.len());
        let count = scopes.strings.unwrap_or(written).max(written);
        if count > MAX_ATOMS {
            return Err(command
                .span
                .unsupported(format!("the scope has more than {MAX_ATOMS} strings")));
        }
        for (atom, (text, constant)) in (first..).zip(self.translation.strings.clone()) {
            self.fix(constant, Value::Element(atom));
            self.literals.push(text);
        }
        self.literals.extend((0..count - written).map(|at| format!("String${at}")));
        let all = Value::Set(unary(first..first + count));
        self.fix(self.translation.sigs[SigId::STRING.index()].term, all);
        Ok(())
    }

    fn limit_sig(&mut self, id: SigId, allotment: &Allotment) {
        let Allotment { scope, exact, certain, possible } = allotment;
        let term = self.translation.sigs[id.index()].term;
        if self.translation.atoms(term).is_some() {
            return self.fix(term, Value::Element(certain[0].start));
        }
        let lower = unary(certain.iter().cloned().flatten());
        let upper = unary(certain.iter().chain(possible).cloned().flatten());
        if upper.len() > *scope {
            let out = &mut self.translation;
            let sides = [out.make(Op::Cardinality, &[term]), out.terms.integer(*scope as i128)];
            self.assertions.push(out.make(if *exact { Op::Equal } else { Op::LessEqual }, &sides));
        }
        self.limits.push(Limit::Between(self.symbol(term), lower, upper));
    }

    /// Where the atoms of an ordered signature are interchangeable, any one order stands for all.
    fn fix_orders(&mut self, allotments: &[Allotment]) {
        for order in self.translation.orders.clone() {
            let (sig, allotment) = (self.typed.sig(order.sig), &allotments[order.sig.index()]);
            let plain =
                sig.children.iter().all(|child| allotments[child.index()].certain.is_empty());
            let atoms = match (&allotment.certain[..], &allotment.possible[..]) {
                ([atoms], []) if plain => atoms.clone(),
                ([], [atoms]) if plain && sig.is_top_level() && !atoms.is_empty() => atoms.clone(),
                _ => continue,
            };
            self.fix(order.first.term, Value::Element(atoms.start));
            let steps = chain(atoms.clone());
            if allotment.exact {
                self.fix(order.last.term, Value::Element(atoms.end - 1));
                self.fix(order.next.term, Value::Set(steps));
            } else {
                self.limits.push(Limit::Between(
                    self.symbol(order.next.term),
                    BTreeSet::new(),
                    steps,
                ));
            }
        }
    }
}
