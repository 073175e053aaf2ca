//! From expressions to atoms and clauses, by polarity.

use std::collections::VecDeque;

use hashbrown::HashMap;
use ketupa_dag::{AxiomId, Lit, Var};
use smallvec::SmallVec;

use super::automaton::Automata;
use super::definitions::Horn;
use super::expression::{Expression, Node};
use super::translate::Input;
use super::{Clause, Fault, Meaning, NormalForm, Restriction, RoleId, Violation};

/// An atom whose clauses are still to be written. A queue of these takes the place of recursion.
enum Pending {
    /// The atom implies the expression.
    Implies(Var, Expression),
    /// The Horn expression implies the atom.
    ImpliedBy(Expression, Var),
}

pub(super) struct Absorber {
    pub(super) input: Input,
    pub(super) horn: Horn,
    automata: Automata,
    pub(super) atoms: Vec<Meaning>,
    pub(super) clauses: Vec<Clause>,
    pub(super) universals: Vec<(Var, RoleId, Lit)>,
    pub(super) domains: Vec<(RoleId, Var)>,
    sufficient: HashMap<Expression, Var>,
    necessary: HashMap<Expression, Var>,
    pending: VecDeque<Pending>,
}

impl Absorber {
    pub(super) fn new(input: Input, horn: Horn) -> Self {
        Self {
            automata: Automata::new(&input.rbox),
            input,
            horn,
            atoms: vec![Meaning::Auxiliary; 2],
            clauses: Vec::new(),
            universals: Vec::new(),
            domains: Vec::new(),
            sufficient: HashMap::from([(Expression::TOP, NormalForm::TOP)]),
            necessary: HashMap::new(),
            pending: VecDeque::new(),
        }
    }

    pub(super) fn atom(&mut self) -> Var {
        self.atoms.push(Meaning::Auxiliary);
        Var::new(self.atoms.len() - 1)
    }

    pub(super) fn is_horn(&mut self, expression: Expression) -> bool {
        self.horn.contains(&mut self.input.expressions, expression)
    }

    /// A literal that implies the expression.
    pub(super) fn implying(&mut self, mut expression: Expression) -> Lit {
        while let Some(definition) = self.horn.definition(!expression) {
            expression = !definition;
        }
        if expression != Expression::TOP && self.is_horn(!expression) {
            return self.implied_by(!expression).negative();
        }
        self.sufficient_atom(expression).positive()
    }

    fn sufficient_atom(&mut self, expression: Expression) -> Var {
        self.sufficient.get(&expression).copied().unwrap_or_else(|| {
            let atom = self.atom();
            self.sufficient.insert(expression, atom);
            self.pending.push_back(Pending::Implies(atom, expression));
            atom
        })
    }

    /// An atom that a Horn expression implies.
    pub(super) fn implied_by(&mut self, expression: Expression) -> Var {
        let node = &self.input.expressions[expression];
        if expression.is_positive()
            && matches!(node, Node::Top | Node::Class(_) | Node::Nominal(_) | Node::Loop(_))
        {
            return self.sufficient_atom(expression);
        }
        self.necessary.get(&expression).copied().unwrap_or_else(|| {
            let atom = self.atom();
            self.necessary.insert(expression, atom);
            self.pending.push_back(Pending::ImpliedBy(expression, atom));
            atom
        })
    }

    /// An atom that any expression implies, at the price of a choice if it is not Horn.
    pub(super) fn covering(&mut self, expression: Expression) -> Var {
        if self.is_horn(expression) {
            return self.implied_by(expression);
        }
        let atom = self.atom();
        self.require(&[atom.positive()], &[expression], None);
        atom
    }

    /// States that wherever all `conditions` hold, one of `literals` does.
    ///
    /// A condition that is not Horn moves to the head as its complement. If that makes a choice or
    /// leaves no body, the condition's Horn approximation stays behind as a guard.
    pub(super) fn require(
        &mut self,
        literals: &[Lit],
        conditions: &[Expression],
        axiom: Option<AxiomId>,
    ) {
        let conditions = self.input.expressions.conjuncts(conditions, |e| self.horn.definition(e));
        if conditions.contains(&Expression::BOTTOM) {
            return;
        }
        let mut literals: SmallVec<[Lit; 8]> = literals.into();
        literals.extend(conditions.iter().map(|&condition| self.implying(!condition)));
        let alternatives = literals.iter().filter(|literal| literal.is_positive()).count();
        if alternatives > 1 || alternatives == literals.len() {
            for condition in conditions {
                let guard = self.horn.approximate(&mut self.input.expressions, condition);
                let guards = self.input.expressions.conjuncts(&[guard], |_| None);
                literals.extend(guards.into_iter().map(|guard| self.implied_by(guard).negative()));
            }
        }
        self.clause(&literals, axiom);
    }

    pub(super) fn clause(&mut self, literals: &[Lit], axiom: Option<AxiomId>) {
        let side = |is_positive| {
            let of_sign = literals.iter().filter(|literal| literal.is_positive() == is_positive);
            let mut atoms: SmallVec<[Var; 4]> = of_sign.map(|literal| literal.var()).collect();
            atoms.sort_unstable();
            atoms.dedup();
            atoms
        };
        let (mut body, head) = (side(false), side(true));
        body.retain(|atom| *atom != NormalForm::TOP);
        if body.is_empty() {
            body.push(NormalForm::TOP);
        }
        if !head.iter().any(|atom| *atom == NormalForm::TOP || body.binary_search(atom).is_ok()) {
            self.clauses.push(Clause { body, head, axiom });
        }
    }

    /// Writes the clauses of every atom made so far.
    pub(super) fn finish(&mut self) -> Result<(), Violation> {
        while let Some(pending) = self.pending.pop_front() {
            match pending {
                Pending::Implies(atom, expression) => self.define_sufficient(atom, expression)?,
                Pending::ImpliedBy(expression, atom) => self.define_necessary(expression, atom)?,
            }
        }
        Ok(())
    }

    fn define_sufficient(&mut self, atom: Var, expression: Expression) -> Result<(), Violation> {
        let node = self.input.expressions[expression].clone();
        self.atoms[atom.index()] = match (node, expression.is_positive()) {
            (Node::Class(class), _) => Meaning::Class(class),
            (Node::Nominal(individual), _) => Meaning::Nominal(individual),
            (Node::Loop(role), _) => Meaning::Loop(role),
            (Node::Top | Node::And(_), _) => {
                for conjunct in self.input.expressions.conjuncts(&[expression], |_| None) {
                    self.require(&[atom.negative()], &[!conjunct], None);
                }
                Meaning::Auxiliary
            }
            (Node::AtLeast(count, role, filler), true) => {
                Meaning::AtLeast(Restriction { count, role, filler: self.implying(filler) })
            }
            (Node::AtLeast(1, role, filler), false) => {
                let target = self.implying(!filler);
                return self.universal(atom, role, target);
            }
            (Node::AtLeast(count, role, filler), false) => Meaning::AtMost(Restriction {
                count: count - 1,
                role,
                filler: !self.implying(!filler),
            }),
            (Node::DataAtLeast(count, role, filler), true) => {
                Meaning::DataAtLeast(Restriction { count, role, filler })
            }
            (Node::DataAtLeast(count, role, filler), false) => {
                Meaning::DataAtMost(Restriction { count: count - 1, role, filler })
            }
        };
        Ok(())
    }

    fn define_necessary(&mut self, expression: Expression, atom: Var) -> Result<(), Violation> {
        match self.input.expressions[expression] {
            Node::DataAtLeast(_, property, _) => self.domains.push((property, atom)),
            Node::AtLeast(_, role, Expression::TOP) => self.define_domain(role, atom),
            Node::AtLeast(_, role, filler) => {
                let source = self.implied_by(filler);
                return self.universal(source, role.inverse(), atom.positive());
            }
            _ => {
                for complement in self.input.expressions.conjuncts(&[!expression], |_| None) {
                    self.require(&[atom.positive()], &[!complement], None);
                }
            }
        }
        Ok(())
    }

    /// An element has a neighbour by a role if it has an edge of it, or starts one of its chains.
    fn define_domain(&mut self, role: RoleId, atom: Var) {
        self.domains.push((role, atom));
        let Input { rbox, expressions, .. } = &mut self.input;
        let is_below = |sub| rbox.roles.is_below(sub, role);
        let chains = rbox.chains.iter().filter(|c| is_below(c.sup) && !is_below(c.parts[0]));
        let starts: Vec<Expression> = chains
            .map(|c| c.parts.iter().rfold(Expression::TOP, |rest, &r| expressions.some(r, rest)))
            .collect();
        for start in starts {
            self.require(&[atom.positive()], &[start], None);
        }
    }

    /// States `source ⊑ ∀role.target`, with an atom for each inner state of the role's automaton.
    fn universal(&mut self, source: Var, role: RoleId, target: Lit) -> Result<(), Violation> {
        let rbox = &self.input.rbox;
        let Some(&chain) = rbox.composite.get(&role) else {
            self.universals.push((source, role, target));
            return Ok(());
        };
        let states = self.automata.get(rbox, role).ok_or_else(|| {
            let reason = "role chains are nested too deeply".to_owned();
            Violation::new(rbox.chains[chain].axiom, Fault::Unsupported, reason)
        })?;
        let mut literals = vec![None; states.len()];
        let mut stack = vec![(0, source)];
        while let Some((state, atom)) = stack.pop() {
            for &(role, next) in &states[state].transitions {
                let literal = *literals[next].get_or_insert_with(|| {
                    if states[next].transitions.is_empty() {
                        return target;
                    }
                    let inner = self.atom();
                    if states[next].accepts {
                        self.clause(&[inner.negative(), target], None);
                    }
                    stack.push((next, inner));
                    inner.positive()
                });
                self.universals.push((atom, role, literal));
            }
        }
        Ok(())
    }
}
