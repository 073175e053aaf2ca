//! From a checked command to relational terms over one sort of atoms.
//!
//! A signature is a unary relation, or an element if it is declared `one`. A field is a relation
//! with a first column for its signature. Calls are expanded. The bounded and the unbounded
//! translation differ only in how they state sizes, orders and integers.

mod algebra;
mod arithmetic;
mod counting;
mod declarations;
mod expressions;
mod integers;
mod logic;
mod orders;
mod quantifiers;
mod signatures;

use hashbrown::HashMap;
use ketupa_dag::Budget;
use ketupa_dag::relation::{Op, SortId, SymbolId, TermId, Terms};

pub(crate) use self::algebra::Relation;
pub(crate) use self::integers::Integers;
pub(crate) use self::orders::Order;

use crate::Command;
use crate::error::Result;
use crate::typed::{FunctionId, LocalId, NodeId, SigId, Typed};

/// Calls can double the size of a formula at each level.
const MAX_STEPS: usize = 20_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    /// Integers have exactly the given width.
    Bounded,
    /// The terms have a model whenever the command has an instance, in any scope whose integers have
    /// at least the given width.
    Unbounded,
}

/// What an expression stands for.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Value {
    Formula(TermId),
    Relation(Relation),
    /// A number, which becomes a set of one atom only where a set is needed.
    Integer(TermId),
}

/// Where a formula stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Position {
    /// The truth value that helps to satisfy the command, unless both may.
    polarity: Option<bool>,
    /// The formula must have that value.
    forced: bool,
}

impl Position {
    const ASSERTED: Self = Self { polarity: Some(true), forced: true };
    const EITHER: Self = Self { polarity: None, forced: false };

    fn negated(self) -> Self {
        Self { polarity: self.polarity.map(|truth| !truth), ..self }
    }

    /// The position of an operand that must have the whole's value if that value is `truth`.
    fn forced_if(self, truth: bool) -> Self {
        Self { forced: self.forced && self.polarity == Some(truth), ..self }
    }

    fn optional(self) -> Self {
        Self { forced: false, ..self }
    }
}

/// A constraint that comes from a declaration.
#[derive(Clone, Debug)]
pub(crate) struct Axiom {
    pub formula: TermId,
    /// It seldom matters unless the rest of the problem mentions all of these.
    pub about: Vec<SymbolId>,
}

/// The terms of a command, and the symbols in them.
#[derive(Debug)]
pub(crate) struct Translation {
    pub terms: Terms,
    pub atom: SortId,
    pub axioms: Vec<Axiom>,
    pub facts: Vec<TermId>,
    pub goal: TermId,
    /// By signature.
    pub sigs: Vec<Relation>,
    /// By field.
    pub fields: Vec<Option<Relation>>,
    /// The values of the goal's outermost existentials.
    pub witnesses: Vec<(String, Relation)>,
    pub orders: Vec<Order>,
    pub integers: Integers,
    /// Each string literal with its constant.
    pub strings: Vec<(String, TermId)>,
}

/// A function, its arguments, its position, and the number of variables around it.
type Call = (FunctionId, Vec<Value>, Position, usize);

struct Translator<'a> {
    typed: &'a Typed,
    mode: Mode,
    budget: &'a Budget,
    out: Translation,
    locals: HashMap<LocalId, Value>,
    /// Variables are shared by depth and name, so that equal formulas become one term.
    variables: HashMap<(usize, String), TermId>,
    /// The number of variables in scope.
    depth: usize,
    /// Those of them that are universal, with the sets that cover their values.
    universals: Vec<Relation>,
    /// The number of constants that have been made for existentials.
    skolems: usize,
    calling: Vec<FunctionId>,
    calls: HashMap<Call, Value>,
    steps: usize,
}

pub(crate) fn translate(
    typed: &Typed,
    command: &Command,
    mode: Mode,
    bit_width: u32,
    budget: &Budget,
) -> Result<Translation> {
    let mut terms = Terms::new();
    let atom = terms.declare_sort("Atom");
    let out = Translation {
        integers: Integers::new(&mut terms, atom, bit_width),
        terms,
        atom,
        axioms: Vec::new(),
        facts: Vec::new(),
        goal: TermId::TRUE,
        sigs: Vec::new(),
        fields: vec![None; typed.fields.len()],
        witnesses: Vec::new(),
        orders: Vec::new(),
        strings: Vec::new(),
    };
    let mut translator = Translator {
        typed,
        mode,
        budget,
        out,
        locals: HashMap::new(),
        variables: HashMap::new(),
        depth: 0,
        universals: Vec::new(),
        skolems: 0,
        calling: Vec::new(),
        calls: HashMap::new(),
        steps: 0,
    };
    translator.declare_signatures()?;
    translator.declare_orders();
    translator.declare_fields()?;
    for &fact in &typed.facts {
        let fact = translator.formula(fact, Position::ASSERTED)?;
        translator.out.facts.push(fact);
    }
    translator.out.witnesses.clear();
    translator.out.goal = translator.formula(command.goal, Position::ASSERTED)?;
    translator.declare_strings();
    translator.declare_integers();
    Ok(translator.out)
}

impl Translator<'_> {
    fn step(&mut self, node: NodeId) -> Result<()> {
        self.steps += 1;
        if self.steps > MAX_STEPS || self.steps.is_multiple_of(1024) && self.budget.check().is_err()
        {
            let cause = "the formula grows too large when its calls are expanded";
            return Err(self.typed.node(node).span.unsupported(cause));
        }
        Ok(())
    }

    fn sig(&self, sig: SigId) -> Relation {
        self.out.sigs[sig.index()].clone()
    }

    /// States a constraint on the constants of some terms.
    fn axiom(&mut self, about: &[TermId], formula: TermId) {
        let about = symbols(&self.out.terms, about);
        if formula != TermId::TRUE {
            self.out.axioms.push(Axiom { formula, about });
        }
    }
}

/// The symbols that occur in some terms.
pub(crate) fn symbols(terms: &Terms, roots: &[TermId]) -> Vec<SymbolId> {
    let symbol = |term| match terms.op(term) {
        Op::Apply(symbol) => Some(symbol),
        _ => None,
    };
    terms.subterms(roots).into_iter().filter_map(symbol).collect()
}
