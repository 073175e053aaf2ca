//! Models with shared worlds and counted edges.

use crate::{NameId, Role, WorldId};

/// `count` distinct successors, each a copy of `target`, reached by every one of `roles`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Edge {
    roles: Box<[Role]>,
    target: WorldId,
    count: u64,
}

impl Edge {
    /// An edge to `count` copies of a world.
    pub fn new(roles: impl Into<Box<[Role]>>, target: WorldId, count: u64) -> Self {
        Self { roles: roles.into(), target, count }
    }

    /// The roles that lead to the successors, super-roles included.
    pub fn roles(&self) -> &[Role] {
        &self.roles
    }

    /// The world that the successors are copies of.
    pub fn target(&self) -> WorldId {
        self.target
    }

    /// The number of successors.
    pub fn count(&self) -> u64 {
        self.count
    }
}

/// A finite graph that stands for its unravelling from the root into a tree.
///
/// Worlds may be shared and edges may form cycles. Different edges of a world lead to different
/// successors. The edges that transitivity or reflexivity of a role implies are left implicit.
#[derive(Clone, Debug, Default)]
pub struct Model {
    worlds: Vec<(Box<[NameId]>, Vec<Edge>)>,
    root: Option<WorldId>,
}

impl Model {
    /// A model with no worlds yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a world in which exactly these classes or atoms hold.
    pub fn add_world(&mut self, mut classes: Vec<NameId>) -> WorldId {
        classes.sort_unstable();
        classes.dedup();
        self.worlds.push((classes.into(), Vec::new()));
        WorldId::new(self.worlds.len() - 1)
    }

    /// Adds an edge that leaves `source`.
    pub fn add_edge(&mut self, source: WorldId, edge: Edge) {
        self.worlds[source.index()].1.push(edge);
    }

    /// Chooses the root, which is otherwise the first world.
    pub fn set_root(&mut self, root: WorldId) {
        self.root = Some(root);
    }

    /// The world that satisfies the class or formula.
    pub fn root(&self) -> WorldId {
        self.root.unwrap_or(WorldId::new(0))
    }

    /// The number of worlds. Their ids are below it.
    pub fn world_count(&self) -> usize {
        self.worlds.len()
    }

    /// The classes that hold in a world, sorted by id.
    pub fn classes(&self, world: WorldId) -> &[NameId] {
        &self.worlds[world.index()].0
    }

    /// The edges that leave a world.
    pub fn edges(&self, world: WorldId) -> &[Edge] {
        &self.worlds[world.index()].1
    }
}
