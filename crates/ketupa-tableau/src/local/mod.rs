//! The solver for one anonymous element at a time.
//!
//! Its clauses are true of any element together with any one of its neighbours, called its parent,
//! so all that it learns at one node serves every other. It assumes, on level 1, what the solver for
//! individuals believes and that the element is none of them, and on level 2 the key of the node.

mod search;

use hashbrown::{HashMap, HashSet};
use ketupa_dag::{Lit, Var};
use ketupa_normalize::dl::{Meaning, NormalForm, RoleId};

use crate::fact::{Claim, Fact, Who, signed};
use crate::ground::Ground;
use crate::label::Summary;
use crate::program::Program;
use crate::solver::Solver;

/// What a variable beyond the atoms stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Symbol {
    True,
    HasParent,
    Fact(Fact),
    Both(Lit, Lit),
    /// If the role leads to the parent, the literal holds here.
    IfEdge(RoleId, Lit),
}

pub(crate) struct Local<'a> {
    pub(crate) program: &'a Program,
    pub(crate) solver: Solver,
    /// False at the root of a query. It is greater than every atom.
    pub(crate) has_parent: Lit,
    symbols: Vec<Symbol>,
    variables: HashMap<Symbol, Var>,
    /// The assumptions of level 1.
    surroundings: Vec<Lit>,
    /// By role, the variable of an edge to the parent. It is asked for too often to hash.
    parent_edges: Vec<Option<Lit>>,
    lemmas: HashSet<Box<[Lit]>>,
    summary: Summary,
}

impl<'a> Local<'a> {
    pub(crate) fn new(program: &'a Program, ground: &mut Ground) -> Self {
        let mut local = Self {
            program,
            solver: Solver::default(),
            has_parent: NormalForm::TOP.positive(),
            symbols: Vec::new(),
            variables: HashMap::new(),
            surroundings: program.nominals.iter().flatten().map(|atom| atom.negative()).collect(),
            parent_edges: vec![None; program.form.roles.all().len()],
            lemmas: HashSet::new(),
            summary: Summary::default(),
        };
        program.form.atoms.iter().for_each(|_| _ = local.solver.new_var());
        let truth = local.symbol(Symbol::True).0;
        local.solver.fix(truth);
        local.has_parent = local.symbol(Symbol::HasParent).0;
        let mut literals = Vec::new();
        for clause in &program.form.clauses {
            literals.clear();
            literals.extend(clause.body.iter().map(|atom| atom.negative()));
            literals.extend(clause.head.iter().map(|atom| atom.positive()));
            literals.push(!local.mirror(ground.selector(clause.axiom), ground));
            local.solver.add(&literals);
        }
        local
    }

    fn truth(&self) -> Lit {
        Var::new(self.program.form.atoms.len()).positive()
    }

    /// What a variable stands for, unless it is an atom.
    #[inline]
    pub(crate) fn meaning(&self, variable: Var) -> Option<Symbol> {
        Some(self.symbols[variable.index().checked_sub(self.program.form.atoms.len())?])
    }

    /// The literal of a symbol, and whether it is new.
    fn symbol(&mut self, symbol: Symbol) -> (Lit, bool) {
        let known = self.symbols.len();
        let variable = *self.variables.entry(symbol).or_insert_with(|| {
            self.symbols.push(symbol);
            self.solver.new_var()
        });
        (variable.positive(), self.symbols.len() > known)
    }

    /// The literal of a claim about the parent, if it has one yet.
    pub(crate) fn find_at_parent(&self, literal: Lit) -> Option<Lit> {
        let variable = match literal.var() {
            NormalForm::TOP => self.truth().var(),
            atom => *self.variables.get(&Symbol::Fact(Fact::At(Who::Parent, atom)))?,
        };
        Some(signed(variable.positive(), literal.is_positive()))
    }

    pub(crate) fn at_parent(&mut self, literal: Lit) -> Lit {
        self.find_at_parent(literal).unwrap_or_else(|| {
            let fact = Fact::At(Who::Parent, literal.var());
            signed(self.symbol(Symbol::Fact(fact)).0, literal.is_positive())
        })
    }

    #[inline]
    pub(crate) fn parent_edge(&mut self, role: RoleId) -> Lit {
        self.parent_edges[role.index()].unwrap_or_else(|| {
            let edge = self.edge(role, Who::Parent);
            *self.parent_edges[role.index()].insert(edge)
        })
    }

    fn edge(&mut self, role: RoleId, who: Who) -> Lit {
        let facts = self.program.role(role);
        if let (Who::This, Some(atom)) = (who, facts.own_loop) {
            return atom.positive();
        }
        let direction = if who == Who::This { role.forwards() } else { role };
        let (edge, is_new) = self.symbol(Symbol::Fact(Fact::Edge(direction, who)));
        if is_new {
            facts.domains.iter().for_each(|domain| self.add(&[!edge, domain.positive()]));
        }
        edge
    }

    /// The literal of a claim, as a node sees it.
    pub(crate) fn literal(&mut self, claim: Claim, ground: &mut Ground) -> Lit {
        let literal = match claim.fact {
            Fact::At(Who::This, atom) => atom.positive(),
            Fact::At(Who::Parent, atom) => self.at_parent(atom.positive()),
            Fact::At(Who::Individual(who), atom) => self.mirror(ground.at(who, atom), ground),
            Fact::Edge(role, who) => self.edge(role, who),
            Fact::Ground(variable) => self.mirror(variable.positive(), ground),
            Fact::CountedBy(..) => {
                let (counted, is_new) = self.symbol(Symbol::Fact(claim.fact));
                if is_new {
                    self.surround(!counted);
                }
                counted
            }
            Fact::Same(one, other) => match (one.min(other), one.max(other)) {
                (Who::Individual(a), Who::Individual(b)) => self.mirror(ground.same(a, b), ground),
                (Who::This, Who::Individual(a)) if let Some(atom) = self.program.nominal(a) => {
                    atom.positive()
                }
                (one, other) => {
                    let (same, is_new) = self.symbol(Symbol::Fact(Fact::Same(one, other)));
                    if is_new && one == Who::This {
                        self.surround(!same);
                    } else if is_new {
                        self.add(&[!same, self.has_parent]);
                    }
                    same
                }
            },
        };
        signed(literal, claim.value)
    }

    /// The claim that a literal of level 1 makes.
    pub(crate) fn surrounding_claim(&self, literal: Lit) -> Option<Claim> {
        let fact = match self.meaning(literal.var()) {
            Some(Symbol::Fact(
                fact @ (Fact::Ground(_) | Fact::CountedBy(..) | Fact::Same(Who::This, _)),
            )) => fact,
            Some(_) => return None,
            None => match self.program.form.atoms[literal.var().index()] {
                Meaning::Nominal(who) if !literal.is_positive() => {
                    Fact::Same(Who::This, Who::Individual(who))
                }
                _ => return None,
            },
        };
        Some(fact.is(literal.is_positive()))
    }

    /// The copy here of a literal about individuals.
    fn mirror(&mut self, literal: Lit, ground: &mut Ground) -> Lit {
        if let Some(value) = ground.fixed_value(literal) {
            return signed(self.truth(), value);
        }
        let (copy, is_new) = self.symbol(Symbol::Fact(Fact::Ground(literal.var())));
        if is_new {
            ground.mark_mirrored(literal.var());
            self.surround(signed(copy, ground.holds(literal.var().positive())));
        }
        signed(copy, literal.is_positive())
    }

    fn surround(&mut self, literal: Lit) {
        self.surroundings.push(literal);
        if self.solver.level() > 0 {
            self.solver.backtrack(1);
            self.solver.assume(literal);
        }
    }

    /// Brings level 1 up to date with the individuals.
    fn refresh(&mut self, ground: &Ground) {
        self.solver.backtrack(0);
        let mut surroundings = std::mem::take(&mut self.surroundings);
        surroundings.retain_mut(|literal| {
            let Some(Symbol::Fact(Fact::Ground(original))) = self.meaning(literal.var()) else {
                return true;
            };
            *literal = signed(literal.var().positive(), ground.holds(original.positive()));
            let is_fixed = ground.fixed_value(original.positive()).is_some();
            if is_fixed {
                self.solver.add(&[*literal]);
            }
            !is_fixed
        });
        self.surroundings = surroundings;
    }

    /// A literal that implies two others.
    pub(crate) fn both(&mut self, one: Lit, other: Lit) -> Lit {
        if self.solver.is_fixed(other) || other == NormalForm::TOP.positive() {
            return one;
        } else if self.solver.is_fixed(!other) {
            return other;
        }
        let (both, is_new) = self.symbol(Symbol::Both(one, other));
        if is_new {
            self.add(&[!both, one]);
            self.add(&[!both, other]);
        }
        both
    }

    /// A literal that says: if the role leads to the parent, then `literal` holds here.
    pub(crate) fn if_edge(&mut self, role: RoleId, literal: Lit) -> Lit {
        let (conditional, is_new) = self.symbol(Symbol::IfEdge(role, literal));
        if is_new {
            let edge = self.parent_edge(role);
            self.add(&[!conditional, !edge, literal]);
        }
        conditional
    }

    fn add(&mut self, clause: &[Lit]) {
        self.solver.backtrack(1);
        self.solver.add(clause);
    }

    /// Adds a lemma, unless another node has given it already.
    pub(crate) fn learn(&mut self, lemma: &[Lit]) {
        let mut sorted: Box<[Lit]> = lemma.into();
        sorted.sort_unstable();
        if self.lemmas.insert(sorted) {
            self.add(lemma);
        }
    }

    pub(crate) fn lemma_count(&self) -> usize {
        self.lemmas.len()
    }
}
