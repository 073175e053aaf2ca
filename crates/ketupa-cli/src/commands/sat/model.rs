//! Prints a model.

use std::io::{self, Write};

use ketupa::Ontology;
use ketupa_dag::{Model, NameId, Role, WorldId};
use ketupa_syntax::manchester;
use serde_json::{Value, json};

fn worlds(model: &Model) -> impl Iterator<Item = WorldId> {
    (0..model.world_count()).map(WorldId::new)
}

fn role(role: Role, name: impl Fn(NameId) -> String) -> String {
    let name = name(role.name());
    if role.is_inverse() { format!("inverse {name}") } else { name }
}

/// A line for each world with its classes, and below it a line for each edge.
pub fn write(out: &mut impl Write, ontology: &Ontology, model: &Model) -> io::Result<()> {
    let name = |name| manchester::name(ontology, name);
    for world in worlds(model) {
        let mut classes: Vec<_> =
            model.classes(world).iter().map(|class| format!(" {}", name(*class))).collect();
        classes.sort_unstable();
        let root = if world == model.root() { " (root)" } else { "" };
        writeln!(out, "world {}{root}:{}", world.index(), classes.join(","))?;
        for edge in model.edges(world) {
            let roles: Vec<_> = edge.roles().iter().map(|it| role(*it, name)).collect();
            writeln!(
                out,
                "  {} -> {} x world {}",
                roles.join(", "),
                edge.count(),
                edge.target().index()
            )?;
        }
    }
    Ok(())
}

pub fn json(ontology: &Ontology, model: &Model) -> Value {
    let iri = |name: NameId| ontology.dag()[name].to_owned();
    let world = |world| {
        let mut classes: Vec<_> = model.classes(world).iter().copied().map(iri).collect();
        classes.sort_unstable();
        let edges = model.edges(world).iter().map(|edge| {
            let roles: Vec<_> = edge.roles().iter().map(|it| role(*it, iri)).collect();
            json!({ "roles": roles, "count": edge.count(), "target": edge.target().index() })
        });
        json!({ "classes": classes, "edges": Vec::from_iter(edges) })
    };
    json!({ "root": model.root().index(), "worlds": Vec::from_iter(worlds(model).map(world)) })
}
