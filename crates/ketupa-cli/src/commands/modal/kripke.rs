//! Kripke models as text and as JSON. Worlds are numbered outwards from the root, which is 0.

use std::io::{self, Write};

use ketupa_dag::{Dag, Model};
use serde_json::{Value, json};

/// A world's true atoms, and its edges as a modality and a world's number.
type World<'d> = (Vec<&'d str>, Vec<(&'d str, usize)>);

fn worlds<'d>(model: &Model, dag: &'d Dag) -> impl Iterator<Item = World<'d>> {
    let mut numbers = vec![None; model.world_count()];
    numbers[model.root().index()] = Some(0);
    let mut order = vec![model.root()];
    (0..).map_while(move |next| {
        let &world = order.get(next)?;
        let mut edges = Vec::new();
        for edge in model.edges(world) {
            let number = *numbers[edge.target().index()].get_or_insert_with(|| {
                order.push(edge.target());
                order.len() - 1
            });
            edges.extend(edge.roles().iter().map(|role| (&dag[role.name()], number)));
        }
        Some((model.classes(world).iter().map(|&atom| &dag[atom]).collect(), edges))
    })
}

/// A line for each world, such as `  w0: {p1, p2} r1 -> w1, r1 -> w2`.
pub fn write(model: &Model, dag: &Dag, out: &mut dyn Write) -> io::Result<()> {
    for (number, (atoms, edges)) in worlds(model, dag).enumerate() {
        write!(out, "  w{number}: {{{}}}", atoms.join(", "))?;
        for (at, (modality, target)) in edges.into_iter().enumerate() {
            write!(out, "{} {modality} -> w{target}", if at == 0 { "" } else { "," })?;
        }
        writeln!(out)?;
    }
    Ok(())
}

/// Writes an object, with the model as a last member. That is streamed, as it can be huge.
pub fn write_json(
    object: &Value,
    model: Option<&Model>,
    dag: &Dag,
    out: &mut dyn Write,
) -> io::Result<()> {
    let object = object.to_string();
    let (Some(model), Some(members)) = (model, object.strip_suffix('}')) else {
        return writeln!(out, "{object}");
    };
    write!(out, "{members},\"model\":[")?;
    for (number, (atoms, edges)) in worlds(model, dag).enumerate() {
        let edges: Vec<_> =
            edges.iter().map(|edge| json!({ "modality": edge.0, "world": edge.1 })).collect();
        write!(
            out,
            "{}{}",
            if number == 0 { "" } else { "," },
            json!({ "atoms": atoms, "edges": edges })
        )?;
    }
    writeln!(out, "]}}")
}
