//! From values for the shapes' variables to a model of the original axioms.

use hashbrown::HashMap;
use ketupa_dag::{Bound, Budget, Concept, Dag, Edge, Lit, Model, NameId, Role, Stop, Var, WorldId};

use super::unfold::Symbol;
use super::{Atom, NormalForm, ShapeId, Unfolding};

/// An individual that satisfies the clauses of its shape.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Witness {
    shape: ShapeId,
    atoms: Vec<Var>,
    successors: Vec<(Role, usize, u64)>,
}

#[doc(hidden)]
impl Witness {
    /// An individual with these values for the local variables of its shape, and no successors yet.
    pub fn new(unfolding: &Unfolding, shape: ShapeId, is_true: impl Fn(Lit) -> bool) -> Self {
        let atoms = unfolding[shape].atoms.iter().copied();
        let atoms = atoms.filter(|atom| is_true(unfolding[shape].local(atom.positive()))).collect();
        Self { shape, atoms, successors: Vec::new() }
    }

    /// Adds `count` successors, each a copy of the witness at position `target` of the same list.
    pub fn add_successors(&mut self, role: Role, target: usize, count: u64) {
        let at = self.successors.partition_point(|other| (other.0, other.1) < (role, target));
        match self.successors.get_mut(at) {
            Some(same)
                if (same.0, same.1) == (role, target) && same.2.checked_add(count).is_some() =>
            {
                same.2 += count;
            }
            _ => self.successors.insert(at, (role, target, count)),
        }
    }

    /// Its shape.
    pub fn shape(&self) -> ShapeId {
        self.shape
    }

    /// Whether one of its shape's demands, or ⊤ or ⊥, holds.
    pub fn meets(&self, demand: Lit) -> bool {
        let atom = demand.var();
        let is_true = atom == NormalForm::TOP.var() || self.atoms.binary_search(&atom).is_ok();
        is_true == demand.is_positive()
    }

    /// Roles, positions of witnesses, and numbers of copies, sorted by role.
    pub fn successors(&self) -> &[(Role, usize, u64)] {
        &self.successors
    }
}

struct World {
    classes: Vec<NameId>,
    edges: Vec<(Role, usize, u64)>,
}

impl Unfolding {
    /// The model of the original axioms whose root is `witnesses[root]`, of the root's shape.
    pub fn model(
        &self,
        dag: &Dag,
        witnesses: &[Witness],
        root: usize,
        budget: &Budget,
    ) -> Result<Model, Stop> {
        let (mut order, mut ids) = (vec![root], HashMap::<_, _>::from([(root, 0)]));
        let mut worlds = Vec::new();
        while let Some(&next) = order.get(worlds.len()) {
            budget.check()?;
            let mut world = self.complete(&witnesses[next], &witnesses[root]);
            for (_, target, _) in &mut world.edges {
                *target = *ids.entry(*target).or_insert_with(|| {
                    order.push(*target);
                    order.len() - 1
                });
            }
            worlds.push(world);
        }
        self.add_defined_classes(dag, &mut worlds, budget)?;
        let mut model = Model::new();
        for world in worlds {
            let source = model.add_world(world.classes);
            for (role, target, count) in world.edges {
                model.add_edge(source, Edge::new([role], WorldId::new(target), count));
            }
        }
        Ok(model)
    }

    /// Copies from the root the part of the background that the witness's shape leaves untouched.
    fn complete(&self, witness: &Witness, root: &Witness) -> World {
        let shape = &self[witness.shape];
        let is_copied = |symbol| {
            self.background.binary_search(&symbol).is_ok()
                && match symbol {
                    Symbol::Atom(atom) => shape.atoms.binary_search(&atom).is_err(),
                    Symbol::Role(role) => shape.groups.iter().all(|group| group.role != role),
                }
        };
        let atoms = root.atoms.iter().filter(|atom| is_copied(Symbol::Atom(**atom)));
        let classes =
            atoms.chain(&witness.atoms).filter_map(|atom| match self.form().atom(*atom) {
                Atom::Class(name) => Some(name),
                _ => None,
            });
        let edges = root.successors.iter().filter(|edge| is_copied(Symbol::Role(edge.0)));
        World {
            classes: classes.collect(),
            edges: edges.chain(&witness.successors).copied().collect(),
        }
    }

    /// A defined class holds exactly where its definition does.
    fn add_defined_classes(
        &self,
        dag: &Dag,
        worlds: &mut [World],
        budget: &Budget,
    ) -> Result<(), Stop> {
        let definitions = &self.form().definitions;
        let mut extensions: HashMap<_, Vec<bool>> = HashMap::new();
        for &concept in definitions.order() {
            budget.check()?;
            let definition = definitions.get(concept);
            let holds = |(at, world): (usize, &World)| {
                let count = |role, filler, value| -> u128 {
                    let inside: &Vec<bool> = &extensions[&filler];
                    let edges =
                        world.edges.iter().filter(|edge| edge.0 == role && inside[edge.1] == value);
                    edges.map(|edge| u128::from(edge.2)).sum()
                };
                match dag[concept] {
                    Concept::Class(name) => definition.map_or_else(
                        || world.classes.contains(&name),
                        |(body, _)| extensions[&body][at],
                    ),
                    Concept::Not(operand) => !extensions[&operand][at],
                    Concept::And(ref all) => all.iter().all(|operand| extensions[operand][at]),
                    Concept::Or(ref all) => all.iter().any(|operand| extensions[operand][at]),
                    Concept::Some(role, filler) => count(role, filler, true) > 0,
                    Concept::All(role, filler) => count(role, filler, false) == 0,
                    Concept::Cardinality(bound, number, role, filler) => {
                        let order = count(role, filler, true).cmp(&number.into());
                        (bound == Bound::Max || order.is_ge())
                            && (bound == Bound::Min || order.is_le())
                    }
                    ref constant => *constant == Concept::Top,
                }
            };
            let extension: Vec<bool> = worlds.iter().enumerate().map(holds).collect();
            if let (Concept::Class(name), Some(_)) = (&dag[concept], definition) {
                let members = worlds.iter_mut().zip(&extension).filter(|(_, inside)| **inside);
                members.for_each(|(world, _)| world.classes.push(*name));
            }
            extensions.insert(concept, extension);
        }
        Ok(())
    }
}
