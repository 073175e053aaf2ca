//! The edges of each world, by role.

use ketupa_dag::{Edge, Model, Role, WorldId};

/// An edge under one of its roles.
pub(crate) type Link<'a> = (Role, &'a Edge);

/// Lets a restriction look at the edges of its own role only, however many roles a world has.
pub(crate) struct Edges<'a> {
    /// Where each world's links start, and last where they all end.
    starts: Vec<usize>,
    /// Within a world they are sorted by role, and otherwise in the order of the model.
    links: Vec<Link<'a>>,
}

impl<'a> Edges<'a> {
    /// Leaves out the edges that lead to no successor.
    pub(crate) fn new(model: &'a Model) -> Self {
        let (mut starts, mut links, mut own) = (vec![0], Vec::new(), Vec::<Link>::new());
        for world in (0..model.world_count()).map(WorldId::new) {
            for edge in model.edges(world).iter().filter(|edge| edge.count() > 0) {
                own.extend(edge.roles().iter().map(|&role| (role, edge)));
            }
            own.sort_by_key(|link| link.0);
            // An edge that lists a role twice still counts once.
            own.dedup_by(|one, other| one.0 == other.0 && std::ptr::eq(one.1, other.1));
            links.append(&mut own);
            starts.push(links.len());
        }
        Self { starts, links }
    }

    /// The edges of a role that leave a world.
    pub(crate) fn along(&self, role: Role, world: WorldId) -> &[Link<'a>] {
        let own = &self.links[self.starts[world.index()]..self.starts[world.index() + 1]];
        let rest = &own[own.partition_point(|link| link.0 < role)..];
        &rest[..rest.partition_point(|link| link.0 == role)]
    }
}
