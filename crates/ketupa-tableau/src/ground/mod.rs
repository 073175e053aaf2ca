//! The solver for all individuals together.
//!
//! Its variables and its copies of the clauses are made as atoms come true. Its assignment outlives
//! each query, so a class test that fits the present model of the individuals does not touch it.

mod equality;
mod keys;
mod track;
mod witnesses;

use std::collections::VecDeque;

use hashbrown::{HashMap, HashSet};
use ketupa_dag::{AxiomId, Lit, Var};
use ketupa_normalize::dl::{Assertion, IndividualId, Meaning, NormalForm, RoleId};

use self::track::Element;
use crate::fact::{Claim, Fact, Who, signed};
use crate::program::Program;
use crate::solver::Solver;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Symbol {
    At(IndividualId, Var),
    /// By a named role.
    Edge(IndividualId, RoleId, IndividualId),
    /// The lesser first.
    Same(IndividualId, IndividualId),
    Both(Lit, Lit),
    /// Switches on the clauses of an axiom.
    Selector(AxiomId),
    /// The neighbours that an at-most atom counts at an individual have to be individuals.
    Naming(IndividualId, Var),
    Free,
}

#[derive(Clone, Copy)]
struct Variable {
    symbol: Symbol,
    has_been_true: bool,
    /// Whether the solver for anonymous elements has a copy.
    is_mirrored: bool,
}

pub(crate) struct Ground<'a> {
    program: &'a Program,
    pub(crate) solver: Solver,
    variables: Vec<Variable>,
    by_symbol: HashMap<Symbol, Var>,
    selectors: Vec<Lit>,
    /// The ontology's individuals, and after them the witnesses that the search has named.
    elements: Vec<Element>,
    witnesses: HashMap<(IndividualId, Var), Vec<IndividualId>>,
    /// The part of the solver's trail that `elements` reflects.
    tracked: Vec<Lit>,
    touched: Vec<IndividualId>,
    /// Changed, and equal to others.
    unsettled: VecDeque<IndividualId>,
    /// To be checked.
    dirty: VecDeque<IndividualId>,
    dirty_hubs: VecDeque<IndividualId>,
    hub_credit: usize,
    disjunctions: HashSet<Box<[Lit]>>,
    /// Changed without their neighbours knowing.
    changed: Vec<IndividualId>,
    mirrors_changed: bool,
    are_keys_checked: bool,
}

const TRUE: Lit = Var::new(0).positive();

impl<'a> Ground<'a> {
    pub(crate) fn new(program: &'a Program) -> Self {
        let mut ground = Self {
            program,
            solver: Solver::default(),
            variables: Vec::new(),
            by_symbol: HashMap::new(),
            selectors: Vec::new(),
            elements: program.form.individuals.iter().map(|_| Element::default()).collect(),
            witnesses: HashMap::new(),
            tracked: Vec::new(),
            touched: Vec::new(),
            unsettled: VecDeque::new(),
            dirty: VecDeque::new(),
            dirty_hubs: VecDeque::new(),
            hub_credit: 0,
            disjunctions: HashSet::new(),
            changed: Vec::new(),
            mirrors_changed: false,
            are_keys_checked: false,
        };
        let truth = ground.fresh();
        ground.solver.fix(truth);
        let traced = program.traced.iter().flatten();
        ground.selectors = traced.map(|&axiom| ground.symbol(Symbol::Selector(axiom)).0).collect();
        for individual in ground.individuals() {
            for atom in [NormalForm::TOP].into_iter().chain(program.nominal(individual)) {
                let fact = ground.at(individual, atom);
                ground.solver.add(&[fact]);
            }
        }
        for (assertion, axiom) in &program.form.assertions {
            let fact = match *assertion {
                Assertion::Holds(who, literal) => ground.literal_at(who, literal),
                Assertion::Edge(role, from, to) => ground.edge(from, role, to),
                Assertion::Same(one, other) => ground.same(one, other),
                Assertion::Different(ref all) => {
                    let mut sorted = all.to_vec();
                    sorted.sort_unstable();
                    signed(TRUE, sorted.windows(2).all(|pair| pair[0] != pair[1]))
                }
            };
            ground.solver.add(&[!ground.selector(Some(*axiom)), fact]);
        }
        ground
    }

    /// The individuals of the ontology.
    pub(crate) fn individuals(&self) -> impl Iterator<Item = IndividualId> + use<> {
        (0..self.program.form.individuals.len()).map(IndividualId::new)
    }

    /// A literal without a meaning of its own.
    pub(crate) fn fresh(&mut self) -> Lit {
        self.variables.push(Variable {
            symbol: Symbol::Free,
            has_been_true: false,
            is_mirrored: false,
        });
        self.solver.new_var().positive()
    }

    /// The literal of a symbol, and whether it is new.
    fn symbol(&mut self, symbol: Symbol) -> (Lit, bool) {
        if let Some(known) = self.find(symbol) {
            return (known, false);
        }
        let literal = self.fresh();
        self.variables[literal.var().index()].symbol = symbol;
        match symbol {
            Symbol::At(who, atom) => {
                self.elements[who.index()].variables.insert(atom, literal.var())
            }
            _ => self.by_symbol.insert(symbol, literal.var()),
        };
        (literal, true)
    }

    /// The condition of an axiom's clauses, which is simply true unless axioms are traced.
    pub(crate) fn selector(&self, axiom: Option<AxiomId>) -> Lit {
        let position = self
            .program
            .traced
            .as_ref()
            .zip(axiom)
            .and_then(|(all, id)| all.binary_search(&id).ok());
        position.map_or(TRUE, |at| self.selectors[at])
    }

    pub(crate) fn selected_axiom(&self, literal: Lit) -> Option<AxiomId> {
        match self.variables[literal.var().index()].symbol {
            Symbol::Selector(axiom) => Some(axiom),
            _ => None,
        }
    }

    /// Nothing is true of a witness unless it exists.
    fn presuppose(&mut self, fact: Lit, who: IndividualId) {
        if who.index() >= self.program.form.individuals.len() {
            let exists = self.at(who, NormalForm::TOP);
            self.solver.add(&[!fact, exists]);
        }
    }

    pub(crate) fn at(&mut self, who: IndividualId, atom: Var) -> Lit {
        let (fact, is_new) = self.symbol(Symbol::At(who, atom));
        if is_new && atom != NormalForm::TOP {
            self.presuppose(fact, who);
            let consequence = match self.program.form.atoms[atom.index()] {
                Meaning::Nominal(other) => self.same(who, other),
                Meaning::Loop(role) => self.edge(who, role, who),
                _ => return fact,
            };
            self.solver.add(&[!fact, consequence]);
        }
        fact
    }

    pub(crate) fn literal_at(&mut self, who: IndividualId, literal: Lit) -> Lit {
        signed(self.at(who, literal.var()), literal.is_positive())
    }

    fn edge_symbol(from: IndividualId, role: RoleId, to: IndividualId) -> Symbol {
        if role == role.forwards() {
            Symbol::Edge(from, role, to)
        } else {
            Symbol::Edge(to, role.inverse(), from)
        }
    }

    fn edge(&mut self, from: IndividualId, role: RoleId, to: IndividualId) -> Lit {
        let (fact, is_new) = self.symbol(Self::edge_symbol(from, role, to));
        if is_new {
            self.presuppose(fact, from);
            self.presuppose(fact, to);
        }
        fact
    }

    /// A literal that implies two others.
    pub(crate) fn both(&mut self, one: Lit, other: Lit) -> Lit {
        if self.solver.is_fixed(one) || self.solver.is_fixed(!other) {
            return other;
        } else if self.solver.is_fixed(other) || self.solver.is_fixed(!one) {
            return one;
        }
        let (both, is_new) = self.symbol(Symbol::Both(one, other));
        if is_new {
            self.solver.add(&[!both, one]);
            self.solver.add(&[!both, other]);
        }
        both
    }

    /// The literal of a claim, as an individual sees it.
    pub(crate) fn literal(&mut self, site: IndividualId, claim: Claim) -> Lit {
        let name = |who| if let Who::Individual(other) = who { other } else { site };
        let literal = match claim.fact {
            Fact::At(who, atom) => self.at(name(who), atom),
            Fact::Edge(role, who) => self.edge(site, role, name(who)),
            Fact::Same(one, other) => self.same(name(one), name(other)),
            Fact::Ground(variable) => variable.positive(),
            Fact::CountedBy(..) => unreachable!("only a node is counted without a name"),
        };
        signed(literal, claim.value)
    }

    #[inline]
    fn find(&self, symbol: Symbol) -> Option<Lit> {
        let variable = match symbol {
            Symbol::At(who, atom) => self.elements[who.index()].variables.get(&atom),
            _ => self.by_symbol.get(&symbol),
        };
        variable.map(|variable| variable.positive())
    }

    #[inline]
    pub(crate) fn holds(&self, literal: Lit) -> bool {
        self.solver.holds(literal)
    }

    pub(crate) fn holds_at(&self, who: IndividualId, literal: Lit) -> bool {
        self.find(Symbol::At(who, literal.var())).is_some_and(|fact| self.holds(fact))
            == literal.is_positive()
    }

    /// Whether an atom has been derived at an individual without any choice.
    pub(crate) fn is_certain(&self, who: IndividualId, atom: Var) -> bool {
        self.find(Symbol::At(who, atom)).is_some_and(|fact| self.solver.is_fixed(fact))
    }

    /// The variables of those facts that have been true, but only after a choice.
    pub(crate) fn uncertain(&self, facts: impl Iterator<Item = (IndividualId, Var)>) -> Vec<Var> {
        let literals = facts.filter_map(|(who, atom)| self.find(Symbol::At(who, atom)));
        literals.filter(|&fact| !self.solver.is_fixed(fact)).map(Lit::var).collect()
    }

    pub(crate) fn fixed_value(&self, literal: Lit) -> Option<bool> {
        [true, false].into_iter().find(|&value| self.solver.is_fixed(signed(literal, value)))
    }

    pub(crate) fn mark_mirrored(&mut self, variable: Var) {
        self.variables[variable.index()].is_mirrored = true;
    }

    pub(crate) fn take_mirrors_changed(&mut self) -> bool {
        std::mem::take(&mut self.mirrors_changed)
    }

    /// Copies to an individual the clauses whose bodies an atom completes.
    fn instantiate(&mut self, who: IndividualId, atom: Var) {
        let program = self.program;
        let mut literals = Vec::new();
        for &at in program.occurrences.get(atom.index()) {
            let clause = &program.form.clauses[at as usize];
            let has_been_true = |&part: &Var| {
                part == atom
                    || self.elements[who.index()]
                        .variables
                        .get(&part)
                        .is_some_and(|v| self.variables[v.index()].has_been_true)
            };
            if clause.body.iter().all(has_been_true) {
                literals.clear();
                literals.push(!self.selector(clause.axiom));
                literals.extend(clause.body.iter().map(|&part| !self.at(who, part)));
                literals.extend(clause.head.iter().map(|&option| self.at(who, option)));
                self.solver.add(&literals);
            }
        }
    }
}
