//! Reading a finished graph as a model with counted edges.

use hashbrown::HashMap;
use ketupa_dag::{Edge, Model, Role, WorldId};
use ketupa_normalize::dl::Meaning;

use crate::Tableau;
use crate::fact::{Site, Who};
use crate::graph::{Graph, State};
use crate::label::Label;

/// The model that unravels from `root`, if all of it is in the tree.
pub(crate) fn extract(tableau: &Tableau, graph: &Graph, root: Site) -> Option<Model> {
    let Site::Node(root) = root else { return None };
    let form = &tableau.program.form;
    let label = |node| match graph.state(node) {
        State::Labelled(label) if needs_only_successors(tableau, label) => Some(label),
        _ => None,
    };
    let (mut model, mut nodes) = (Model::new(), vec![root]);
    let mut worlds: HashMap<_, _> = HashMap::from([(root, WorldId::new(0))]);
    while let Some(&node) = nodes.get(model.world_count()) {
        let classes = label(node)?.atoms.iter().filter_map(|atom| match form.atoms[atom.index()] {
            Meaning::Class(class) => tableau.class_names.get(&class).copied(),
            _ => None,
        });
        let world = model.add_world(classes.collect());
        for link in graph.links(Site::Node(node)) {
            let target = *worlds.entry(link.node).or_insert_with(|| {
                nodes.push(link.node);
                WorldId::new(nodes.len() - 1)
            });
            let supers = label(link.node)?.entries().flat_map(|role| form.roles.supers(role));
            let mut roles: Vec<Role> =
                supers.filter_map(|&role| form.roles.written(role)).collect();
            roles.sort_unstable();
            roles.dedup();
            model.add_edge(world, Edge::new(roles, target, link.count));
        }
    }
    Some(model)
}

fn needs_only_successors(tableau: &Tableau, label: &Label) -> bool {
    let program = &tableau.program;
    label.edges.iter().all(|edge| edge.1 == Who::Parent)
        && label.restrictions.iter().all(|atom| match program.form.atoms[atom.index()] {
            Meaning::AtLeast(need) => {
                label.edges.iter().all(|edge| !program.is_below(edge.0, need.role))
            }
            Meaning::DataAtLeast(_) => false,
            _ => true,
        })
}
