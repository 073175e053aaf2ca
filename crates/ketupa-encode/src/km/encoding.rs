//! The clauses, and the way back from their variables to worlds and subformulas.

use hashbrown::HashMap;
use ketupa_dag::{Budget, Cnf, Dag, Edge, Lit, Model, NameId, Role, Stop, Var, WorldId};
use ketupa_normalize::modal::{Formula, Node, Term};

/// The literal that stands for a term in its world, or `None` if the term is known to hold.
pub(super) type Guard = Option<Lit>;

/// How a world other than the root is reached.
#[derive(Clone, Copy, Debug)]
pub(super) struct Origin {
    pub(super) parent: WorldId,
    /// Its number among the parent's successors, from 1.
    pub(super) number: u32,
    pub(super) role: Role,
    /// It exists if either holds: its own diamond, or a ◇⊤ that borrows it.
    pub(super) guards: [Guard; 2],
}

#[derive(Clone, Copy, Debug)]
pub(super) struct World {
    pub(super) origin: Option<Origin>,
    /// Where its variables and its fixed atoms start. They end where the next world's do.
    pub(super) first_variable: usize,
    pub(super) first_atom: usize,
}

/// The worlds, each after its parent, with their clauses.
#[derive(Clone, Debug, Default)]
pub(super) struct Tree {
    pub(super) cnf: Cnf,
    pub(super) worlds: Vec<World>,
    /// For each variable, its term.
    pub(super) terms: Vec<Term>,
    /// The atoms that simplification made true, and that therefore have no variable.
    pub(super) atoms: Vec<NameId>,
}

impl Tree {
    /// `⊥ ∧ ¬⊥` with a variable for ⊥, since some solvers reject an empty clause.
    pub(super) fn contradiction() -> Self {
        let root = World { origin: None, first_variable: 0, first_atom: 0 };
        let mut tree = Self { worlds: vec![root], terms: vec![Term::FALSE], ..Self::default() };
        let falsity = tree.cnf.new_var();
        tree.cnf.add([falsity.positive()]);
        tree.cnf.add([falsity.negative()]);
        tree
    }
}

/// A modal formula as clauses.
#[derive(Clone, Debug)]
pub struct Encoding {
    formula: Formula,
    tree: Tree,
}

impl Encoding {
    pub(super) fn new(formula: Formula, tree: Tree) -> Self {
        Self { formula, tree }
    }

    /// The clauses.
    pub fn cnf(&self) -> &Cnf {
        &self.tree.cnf
    }

    /// What a variable of the clauses means: a world such as `1.2.1`, then a subformula. A world more
    /// than 64 steps from the root has `#N` for its first steps, where N numbers that ancestor.
    pub fn label(&self, variable: Var, dag: &Dag) -> String {
        let worlds = &self.tree.worlds;
        let mut at = worlds.partition_point(|world| world.first_variable <= variable.index()) - 1;
        let mut steps = Vec::new();
        while let Some(origin) = worlds[at].origin.filter(|_| steps.len() < 64) {
            steps.push(origin.number.to_string());
            at = origin.parent.index();
        }
        steps.push(if at == 0 { "1".to_owned() } else { format!("#{at}") });
        steps.reverse();
        let term = self.tree.terms[variable.index()];
        format!("{} {}", steps.join("."), self.formula.describe(term, dag))
    }

    /// The Kripke model that a model of the clauses stands for, with equal subtrees shared.
    pub fn model(&self, is_true: impl Fn(Lit) -> bool, budget: &Budget) -> Result<Model, Stop> {
        let _phase = tracing::info_span!("model").entered();
        let Tree { worlds, terms, atoms, .. } = &self.tree;
        let mut exists = Vec::with_capacity(worlds.len());
        for world in worlds {
            exists.push(world.origin.is_none_or(|Origin { parent, guards, .. }| {
                exists[parent.index()] && guards.iter().any(|guard| guard.is_none_or(&is_true))
            }));
        }

        let (mut model, mut ids) = (Model::new(), HashMap::new());
        // Worlds are in depth-first order, so going backwards a world's edges are the latest ones.
        let mut pending: Vec<(WorldId, (Role, WorldId))> = Vec::new();
        for (at, world) in worlds.iter().enumerate().rev().filter(|(at, _)| exists[*at]) {
            budget.check()?;
            let next = worlds.get(at + 1);
            let mut names =
                atoms[world.first_atom..next.map_or(atoms.len(), |w| w.first_atom)].to_vec();
            let end = next.map_or(terms.len(), |next| next.first_variable);
            for (variable, &term) in (world.first_variable..).zip(&terms[world.first_variable..end])
            {
                if let Node::Atom(name) = self.formula.node(term) {
                    names.extend(is_true(Var::new(variable).positive()).then_some(name));
                }
            }
            let own = pending.iter().rev().take_while(|edge| edge.0.index() == at).count();
            let mut edges: Vec<_> =
                pending.drain(pending.len() - own..).map(|edge| edge.1).collect();
            names.sort_unstable();
            edges.sort_unstable();
            edges.dedup();
            let id = *ids.entry((names, edges)).or_insert_with_key(|(names, edges)| {
                let id = model.add_world(names.clone());
                edges.iter().for_each(|&(role, to)| model.add_edge(id, Edge::new([role], to, 1)));
                id
            });
            match world.origin {
                Some(origin) => pending.push((origin.parent, (origin.role, id))),
                None => model.set_root(id),
            }
        }
        Ok(model)
    }
}
