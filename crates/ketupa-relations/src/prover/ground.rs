//! The ground terms and atoms made so far, and the SAT solver that holds the lemmas about them.

use hashbrown::HashMap;
use ketupa_dag::relation::SortId;
use ketupa_dag::{Budget, Lit, Stop, Var, dense_id};
use ketupa_sat::{Outcome, Phase, Solver};
use smallvec::SmallVec;

use super::linear::Linear;
use crate::logic::{FunctionId, Head, Logic, Meaning, PredicateId};

dense_id! {
    /// A ground term. Its arguments always have smaller ids.
    pub(super) Node
}

/// After this many refusals, the solver is left to choose all bounds itself.
const MAX_DROPPED_WISHES: usize = 32;

pub(super) type Row = SmallVec<[Node; 4]>;

#[derive(Debug)]
pub(super) struct Term {
    /// A fresh element has none.
    pub(super) function: Option<FunctionId>,
    pub(super) arguments: Row,
    pub(super) sort: SortId,
    /// How far from the input it is.
    pub(super) weight: u32,
    /// Whether something other than arithmetic depends on what it is equal to.
    pub(super) is_shared: bool,
}

#[derive(Debug)]
pub(super) struct Atom {
    pub(super) predicate: PredicateId,
    pub(super) arguments: Row,
    pub(super) lit: Lit,
}

pub(super) struct Ground<'a> {
    pub(super) logic: &'a Logic,
    pub(super) terms: Vec<Term>,
    pub(super) atoms: Vec<Atom>,
    pub(super) equations: Vec<(Node, Node, Lit)>,
    pub(super) linear: Linear,
    pub(super) truth: Lit,
    /// The number of lemmas so far.
    pub(super) lemmas: u64,
    applications: HashMap<(FunctionId, Row), Node>,
    lits: HashMap<(Head, Row), Lit>,
    conjunctions: HashMap<Vec<Lit>, Lit>,
    sat: Solver,
    /// The solver's last model, which outlives the adding of lemmas.
    values: Vec<bool>,
}

impl<'a> Ground<'a> {
    pub(super) fn new(logic: &'a Logic) -> Self {
        // Nearly every variable turns up again in a later lemma, so eliminating any is wasted work.
        let mut sat = Solver::with_options(Phase::False, &[(c"elim", 0), (c"walk", 0)]);
        let truth = sat.new_var().positive();
        sat.add_clause([truth]);
        Self {
            logic,
            terms: Vec::new(),
            atoms: Vec::new(),
            equations: Vec::new(),
            linear: Linear::default(),
            truth,
            lemmas: 0,
            applications: HashMap::new(),
            lits: HashMap::new(),
            conjunctions: HashMap::new(),
            sat,
            values: Vec::new(),
        }
    }

    pub(super) fn nodes(&self) -> impl Iterator<Item = Node> + use<> {
        (0..self.terms.len()).map(Node::new)
    }

    pub(super) fn term(&self, node: Node) -> &Term {
        &self.terms[node.index()]
    }

    pub(super) fn meaning(&self, node: Node) -> Meaning {
        self.term(node).function.map_or(Meaning::Witness, |f| self.logic.function(f).meaning)
    }

    /// The number of terms and propositional variables.
    pub(super) fn size(&self) -> usize {
        self.terms.len() + self.sat.var_count()
    }

    pub(super) fn fresh(&mut self, sort: SortId, weight: u32) -> Node {
        let arguments = Row::new();
        self.terms.push(Term { function: None, arguments, sort, weight, is_shared: false });
        Node::new(self.terms.len() - 1)
    }

    pub(super) fn apply(&mut self, id: FunctionId, arguments: Row) -> Node {
        let key = (id, arguments);
        if let Some(&known) = self.applications.get(&key) {
            return known;
        }
        let (function, arguments) = (self.logic.function(id), key.1.clone());
        let heaviest = arguments.iter().map(|&argument| self.term(argument).weight).max();
        let node = self.fresh(function.sort, heaviest.unwrap_or(0) + function.cost);
        self.applications.insert(key, node);
        if matches!(function.meaning, Meaning::Free | Meaning::Count(_)) {
            self.share(&arguments);
        }
        if let Some(marker) = function.marker {
            let exists = self.holds(marker, arguments.clone());
            self.add([exists]);
        }
        let term = &mut self.terms[node.index()];
        (term.function, term.arguments) = (Some(id), arguments);
        self.register_arithmetic(node);
        node
    }

    fn share(&mut self, nodes: &[Node]) {
        nodes.iter().for_each(|node| self.terms[node.index()].is_shared = true);
    }

    pub(super) fn atom(&mut self, head: Head, arguments: Row) -> Lit {
        match head {
            Head::Equal => self.equal(arguments[0], arguments[1]),
            Head::AtMost => self.at_most(arguments[0], arguments[1]),
            Head::Holds(predicate) => self.holds(predicate, arguments),
        }
    }

    pub(super) fn holds(&mut self, predicate: PredicateId, arguments: Row) -> Lit {
        let key = (Head::Holds(predicate), arguments);
        if let Some(&known) = self.lits.get(&key) {
            return known;
        }
        let lit = self.new_lit();
        self.share(&key.1);
        self.atoms.push(Atom { predicate, arguments: key.1.clone(), lit });
        self.lits.insert(key, lit);
        lit
    }

    pub(super) fn equal(&mut self, a: Node, b: Node) -> Lit {
        let is_numeral = |node| matches!(self.meaning(node), Meaning::Numeral(_));
        if a == b {
            return self.truth;
        } else if is_numeral(a) && is_numeral(b) {
            return !self.truth;
        }
        *self.lits.entry((Head::Equal, Row::from_slice(&[a.min(b), a.max(b)]))).or_insert_with(
            || {
                let lit = self.sat.new_var().positive();
                self.equations.push((a, b, lit));
                lit
            },
        )
    }

    /// A literal that implies all of these.
    pub(super) fn all(&mut self, lits: Vec<Lit>) -> Lit {
        if let [only] = lits[..] {
            return only;
        } else if let Some(&known) = self.conjunctions.get(&lits) {
            return known;
        }
        let name = self.new_lit();
        lits.iter().for_each(|&lit| self.add([!name, lit]));
        self.conjunctions.insert(lits, name);
        name
    }

    /// A literal that implies that two rows are equal.
    pub(super) fn same(&mut self, left: &[Node], right: &[Node]) -> Lit {
        let equations = left.iter().zip(right).map(|(&a, &b)| self.equal(a, b)).collect();
        self.all(equations)
    }

    pub(super) fn new_lit(&mut self) -> Lit {
        self.sat.new_var().positive()
    }

    pub(super) fn add(&mut self, lemma: impl IntoIterator<Item = Lit>) {
        let lemma: SmallVec<[Lit; 8]> = lemma.into_iter().collect();
        if lemma.iter().any(|lit| self.linear.bounds.contains_key(&lit.var())) {
            self.linear.demands.push(lemma.to_vec());
        }
        self.add_valid(lemma);
    }

    /// Adds a lemma that holds whatever values the integers take.
    pub(super) fn add_valid(&mut self, lemma: impl IntoIterator<Item = Lit>) {
        self.lemmas += 1;
        self.sat.add_clause(lemma);
    }

    /// Looks for an assignment that satisfies the lemmas, and gives up after so many conflicts.
    pub(super) fn solve(
        &mut self,
        conflicts: u32,
        budget: &Budget,
    ) -> Result<Option<Outcome>, Stop> {
        // Bounds that are chosen blindly clash in ever new ways, so those that the last solution of
        // the arithmetic meets are kept for as long as the lemmas allow.
        let mut wishes = self.linear.met_bounds();
        let mut outcome = self.sat.solve_within(&wishes, Some(conflicts), budget)?;
        for attempt in 1.. {
            let Some(&last) = self.sat.core().last() else { break };
            wishes.retain(|&wish| wish != last && attempt < MAX_DROPPED_WISHES);
            outcome = self.sat.solve_within(&wishes, Some(conflicts), budget)?;
        }
        if outcome == Some(Outcome::Sat) {
            let variables = (0..self.sat.var_count()).map(Var::new);
            self.values.clear();
            self.values.extend(variables.map(|var| self.sat.value(var.positive())));
        }
        Ok(outcome)
    }

    /// The value of a literal in the last assignment. A newer variable is false.
    pub(super) fn value(&self, lit: Lit) -> bool {
        self.values.get(lit.var().index()).is_some_and(|&value| value) == lit.is_positive()
    }
}
