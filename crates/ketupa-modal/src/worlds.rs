//! The worlds found so far, and the model that they stand for.
//!
//! An atom is *carried* along an edge if both ends need it with the same sign. A *variant* of a
//! world has other values for some atoms, and so have its successors, as far as those atoms are
//! carried. One stored world thus stands for exponentially many.

use std::ops::Range;

use hashbrown::HashMap;
use ketupa_dag::{Budget, Edge, Model, Role, Stop, WorldId};
use ketupa_normalize::modal::{Formula, Node, Term};

struct World {
    /// The atoms and negated atoms that it needs, sorted. Every other atom is false.
    literals: Range<usize>,
    edges: Range<usize>,
    /// The world that this is a variant of, or itself.
    original: WorldId,
    /// Whether all that it reaches is stored and has no cycle.
    is_founded: bool,
}

#[derive(Default)]
pub(crate) struct Worlds {
    worlds: Vec<World>,
    literals: Vec<Term>,
    edges: Vec<(Role, WorldId)>,
}

impl Worlds {
    /// Adds a world whose successors are yet to come.
    pub(crate) fn add(&mut self, literals: &[Term]) -> WorldId {
        let (start, original) = (self.literals.len(), WorldId::new(self.worlds.len()));
        self.literals.extend(literals);
        let literals = start..self.literals.len();
        self.worlds.push(World { literals, edges: 0..0, original, is_founded: false });
        original
    }

    /// Gives a world all its successors.
    pub(crate) fn connect(&mut self, world: WorldId, edges: &[(Role, WorldId)]) {
        let is_founded = edges.iter().all(|edge| self.is_founded(edge.1));
        let world = &mut self.worlds[world.index()];
        (world.edges, world.is_founded) =
            (self.edges.len()..self.edges.len() + edges.len(), is_founded);
        self.edges.extend(edges);
    }

    /// Adds the variant of a founded world in which `changes` hold.
    pub(crate) fn add_variant(&mut self, original: WorldId, mut changes: Vec<Term>) -> WorldId {
        changes.extend(self.literals(original));
        changes.sort_by_key(|literal| literal.node());
        changes.dedup_by_key(|literal| literal.node());
        let variant = self.add(&changes);
        let world = &mut self.worlds[variant.index()];
        (world.original, world.is_founded) = (original, true);
        variant
    }

    pub(crate) fn literals(&self, world: WorldId) -> &[Term] {
        &self.literals[self.worlds[world.index()].literals.clone()]
    }

    /// The edges of an original.
    pub(crate) fn edges(&self, original: WorldId) -> &[(Role, WorldId)] {
        &self.edges[self.worlds[original.index()].edges.clone()]
    }

    pub(crate) fn original(&self, world: WorldId) -> WorldId {
        self.worlds[world.index()].original
    }

    pub(crate) fn is_founded(&self, world: WorldId) -> bool {
        self.worlds[world.index()].is_founded
    }

    pub(crate) fn needs(&self, world: WorldId, literal: Term) -> bool {
        self.literals(world).binary_search(&literal).is_ok()
    }

    /// The value that an edge gives an atom, or `None` if it carries the atom.
    pub(crate) fn fixed(&self, original: WorldId, target: WorldId, atom: Term) -> Option<bool> {
        let value = self.needs(target, atom);
        let literal = atom.signed(value);
        let is_carried = self.needs(original, literal) && (value || self.needs(target, literal));
        (!is_carried).then_some(value)
    }

    /// Roughly the bytes held.
    pub(crate) fn size(&self) -> usize {
        size_of_val(&self.worlds[..])
            + size_of_val(&self.literals[..])
            + size_of_val(&self.edges[..])
    }

    /// Spells out the variants that `root` reaches.
    pub(crate) fn model(
        &self,
        root: WorldId,
        formula: &Formula,
        budget: &Budget,
    ) -> Result<Model, Stop> {
        let _phase = tracing::info_span!("model").entered();
        let names = |atoms: &[Term]| {
            let name = |&atom: &Term| match formula.node(atom) {
                Node::Atom(name) => Some(name),
                _ => None,
            };
            atoms.iter().filter_map(name).collect()
        };
        let atoms: Box<[Term]> =
            self.literals(root).iter().copied().filter(|l| l.is_positive()).collect();
        let mut model = Model::new();
        let mut stack = vec![(model.add_world(names(&atoms)), root, atoms.clone())];
        let mut ids = HashMap::new();
        ids.insert((root, atoms), model.root());
        while let Some((source, original, atoms)) = stack.pop() {
            budget.check()?;
            let mut edges = Vec::new();
            for &(role, target) in self.edges(original) {
                let holds = |&atom: &Term| {
                    let carried = || atoms.binary_search(&atom).is_ok();
                    self.fixed(original, target, atom).unwrap_or_else(carried)
                };
                let mentioned = self.literals(target).iter().map(|l| l.signed(l.is_positive()));
                let key = (self.original(target), mentioned.filter(holds).collect());
                let id =
                    ids.entry(key).or_insert_with_key(|(original, atoms): &(_, Box<[Term]>)| {
                        let id = model.add_world(names(atoms));
                        stack.push((id, *original, atoms.clone()));
                        id
                    });
                edges.push((role, *id));
            }
            edges.sort_unstable();
            edges.dedup();
            edges
                .into_iter()
                .for_each(|(role, id)| model.add_edge(source, Edge::new([role], id, 1)));
        }
        tracing::info!(model_worlds = model.world_count() as u64);
        Ok(model)
    }
}
