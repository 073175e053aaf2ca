//! A propositional model of a node, kept after the solver has moved on.

use ketupa_dag::{Lit, Var};
use ketupa_normalize::dl::{IndividualId, Meaning, NormalForm, Restriction, RoleId};

use crate::fact::{Fact, Who};
use crate::local::{Local, Symbol};
use crate::program::Program;

/// The literals of a key that something follows from. Each bit stands for all the positions that are
/// equal modulo 63, and the last bit for a choice or a belief about individuals.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Support(u64);

impl Support {
    const CHOSEN: Self = Self(1 << 63);

    fn position(at: usize) -> Self {
        Self(1 << (at % 63))
    }

    fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub(crate) fn is_certain(self) -> bool {
        self.0 & Self::CHOSEN.0 == 0
    }

    pub(crate) fn includes(self, at: usize) -> bool {
        self.0 & Self::position(at).0 != 0
    }
}

#[derive(Debug, Default)]
pub(crate) struct Label {
    /// The atoms that are true, in ascending order.
    pub(crate) atoms: Box<[Var]>,
    /// Those with a meaning for neighbours or data, in order of derivation, so the specific ones first.
    pub(crate) restrictions: Box<[Var]>,
    /// The edges to the parent, to the element itself and to individuals.
    pub(crate) edges: Box<[(RoleId, Who)]>,
    /// What must be true of the parent.
    pub(crate) demands: Box<[(Lit, Support)]>,
    /// The atoms that the solver has given to the parent. They are among the demands.
    pub(crate) parent_atoms: Box<[Var]>,
    /// The individuals that the parent must be.
    pub(crate) parent_names: Box<[IndividualId]>,
    /// The variables that were chosen.
    pub(crate) choices: Box<[Var]>,
    /// If there is no parent, the atoms that rest on a choice.
    pub(crate) uncertain: Box<[Var]>,
}

impl Label {
    #[inline]
    pub(crate) fn has(&self, literal: Lit) -> bool {
        self.atoms.binary_search(&literal.var()).is_ok() == literal.is_positive()
    }

    /// Whether a restriction at the parent counts this node.
    pub(crate) fn is_counted_by(&self, restriction: Restriction<Lit>, program: &Program) -> bool {
        self.entries().any(|role| program.is_below(role, restriction.role))
            && self.has(restriction.filler)
    }

    /// The roles that lead from the parent to here.
    pub(crate) fn entries(&self) -> impl Iterator<Item = RoleId> {
        self.edges.iter().filter(|edge| edge.1 == Who::Parent).map(|edge| edge.0.inverse())
    }
}

/// Scratch space for reading a label off the solver's trail.
#[derive(Default)]
pub(crate) struct Summary {
    /// By variable, valid while it is assigned above level 1.
    supports: Vec<Support>,
    /// By role, an edge to the parent that it includes.
    upwards: Vec<Option<Lit>>,
    atoms: Vec<Var>,
    demands: Vec<(Lit, Support)>,
}

impl Summary {
    /// The label, or clauses that the solver lacks and that its model breaks.
    pub(crate) fn read(&mut self, local: &Local, key: &[Lit]) -> Result<Label, Vec<[Lit; 3]>> {
        let program = local.program;
        let choices = self.trace(local, key);
        let (mut restrictions, mut edges, mut parent_names) = (Vec::new(), Vec::new(), Vec::new());
        let (mut parent_edges, mut speaks_of_parent) = (Vec::new(), false);
        self.atoms.clear();
        self.demands.clear();
        for &literal in local.solver.trail_from(2) {
            let variable = literal.var();
            match local.meaning(variable) {
                Some(Symbol::Fact(Fact::At(_, atom))) => {
                    speaks_of_parent = true;
                    let support = self.supports[variable.index()];
                    self.demands
                        .extend(literal.is_positive().then_some((atom.positive(), support)));
                }
                _ if !literal.is_positive() => {}
                None => {
                    self.atoms.push(variable);
                    match program.form.atoms[variable.index()] {
                        Meaning::Auxiliary | Meaning::Class(_) | Meaning::Nominal(_) => {}
                        Meaning::Loop(role) => edges.push((role, Who::This)),
                        _ => restrictions.push(variable),
                    }
                }
                Some(Symbol::Fact(Fact::Edge(role, who))) => {
                    edges.push((role, who));
                    parent_edges.extend((who == Who::Parent).then_some((role, literal)));
                }
                Some(Symbol::Fact(Fact::Same(_, Who::Individual(name)))) => parent_names.push(name),
                Some(_) => {}
            }
        }
        let parent_atoms = self.demands.iter().map(|demand| demand.0.var()).collect();
        let mut uncertain = Vec::new();
        if parent_edges.is_empty() {
            uncertain
                .extend(self.atoms.iter().filter(|atom| !self.supports[atom.index()].is_certain()));
            uncertain.sort_unstable();
        } else {
            self.demand(local, &parent_edges, &restrictions, speaks_of_parent)?;
        }
        self.atoms.sort_unstable();
        Ok(Label {
            atoms: self.atoms[..].into(),
            restrictions: restrictions.into(),
            edges: edges.into(),
            demands: self.demands[..].into(),
            parent_atoms,
            parent_names: parent_names.into(),
            choices: choices.into(),
            uncertain: uncertain.into(),
        })
    }

    /// Finds the support of each assigned variable, and returns the chosen ones.
    fn trace(&mut self, local: &Local, key: &[Lit]) -> Vec<Var> {
        let solver = &local.solver;
        self.supports.resize(solver.var_count(), Support::CHOSEN);
        let mut choices = Vec::new();
        for &literal in solver.trail_from(2) {
            let support = match solver.antecedents(literal) {
                Some(all) => all.fold(Support::default(), |sum, other| {
                    let is_belief = solver.level_of(other) == 1;
                    sum.with(if is_belief {
                        Support::CHOSEN
                    } else {
                        self.supports[other.var().index()]
                    })
                }),
                None if literal.var() == NormalForm::TOP => Support::default(),
                None => key.binary_search(&literal).map(Support::position).unwrap_or_else(|_| {
                    choices.push(literal.var());
                    Support::CHOSEN
                }),
            };
            self.supports[literal.var().index()] = support;
        }
        choices
    }

    /// Collects what the universal and number restrictions take for granted of the parent.
    fn demand(
        &mut self,
        local: &Local,
        parent_edges: &[(RoleId, Lit)],
        restrictions: &[Var],
        speaks_of_parent: bool,
    ) -> Result<(), Vec<[Lit; 3]>> {
        let (program, solver) = (local.program, &local.solver);
        let roles = &program.form.roles;
        self.upwards.resize(roles.all().len(), None);
        for &(role, edge) in parent_edges.iter().rev() {
            roles.supers(role).iter().for_each(|sup| self.upwards[sup.index()] = Some(edge));
        }
        let mut missing = Vec::new();
        let mut require = |atom: Var, edge: Lit, target: Lit| {
            let support = self.supports[atom.index()].with(self.supports[edge.var().index()]);
            self.demands.push((target, support));
            if speaks_of_parent
                && let Some(at_parent) = local.find_at_parent(target)
                && solver.is_true(!at_parent)
            {
                missing.push([atom.negative(), !edge, at_parent]);
            }
        };
        for &atom in &self.atoms {
            for &(role, target) in program.universals.get(atom.index()) {
                self.upwards[role.index()].into_iter().for_each(|edge| require(atom, edge, target));
            }
        }
        // The parent knows the domains of the roles that it asked for, but not of those added here.
        for &(role, edge) in parent_edges.iter().filter(|_| parent_edges.len() > 1) {
            for domain in &program.role(role.inverse()).domains {
                require(edge.var(), edge, domain.positive());
            }
        }
        for &atom in restrictions {
            // The parent is taken to lack an atom unless the label says otherwise. That needs
            // confirming where it spares an at-most restriction or helps an at-least one.
            let (role, relied_on) = match program.form.atoms[atom.index()] {
                Meaning::AtMost(limit) => (limit.role, !limit.filler),
                Meaning::AtLeast(need) => (need.role, need.filler),
                _ => continue,
            };
            if self.upwards[role.index()].is_some()
                && !relied_on.is_positive()
                && local.find_at_parent(relied_on).is_none_or(|literal| solver.holds(literal))
            {
                self.demands.push((relied_on, Support::CHOSEN));
            }
        }
        for &(role, _) in parent_edges {
            roles.supers(role).iter().for_each(|sup| self.upwards[sup.index()] = None);
        }
        self.demands.sort_unstable_by_key(|&(literal, support)| {
            (literal, !support.is_certain(), support.0.count_ones())
        });
        self.demands.dedup_by_key(|demand| demand.0);
        if missing.is_empty() { Ok(()) } else { Err(missing) }
    }
}
