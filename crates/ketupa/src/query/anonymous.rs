//! Anonymous individuals in a conclusion: each tree of them becomes one class expression.

use std::collections::BTreeMap;

use ketupa_dag::vocabulary::TOP_ROLE;
use ketupa_dag::{Axiom, Concept, ConceptId, Dag, Individual, NameId, Part, Role};

use crate::Undecided;

#[derive(Default)]
struct Blank {
    classes: Vec<ConceptId>,
    neighbours: Vec<(Role, NameId)>,
    /// A named individual, and the role that leads from it to here.
    anchor: Option<(Individual, Role)>,
}

/// Axioms without anonymous individuals that follow exactly if the given ones do.
pub(super) fn roll_up(dag: &mut Dag, axioms: Vec<Axiom>) -> Result<Vec<Axiom>, Undecided> {
    use Individual::{Anonymous, Named};

    let mut blanks: BTreeMap<NameId, Blank> = BTreeMap::new();
    let mut plain = Vec::new();
    for axiom in axioms {
        match axiom {
            Axiom::ClassAssertion(class, Anonymous(name)) => {
                blanks.entry(name).or_default().classes.push(class)
            }
            Axiom::DataAssertion(property, Anonymous(name), value) => {
                blanks
                    .entry(name)
                    .or_default()
                    .classes
                    .push(dag.concept(Concept::DataHasValue(property, value)));
            }
            Axiom::RoleAssertion(role, Anonymous(from), Anonymous(to)) => {
                blanks.entry(from).or_default().neighbours.push((role, to));
                blanks.entry(to).or_default().neighbours.push((role.inverse(), from));
            }
            Axiom::RoleAssertion(role, named @ Named(_), Anonymous(name)) => {
                attach(dag, blanks.entry(name).or_default(), named, role);
            }
            Axiom::RoleAssertion(role, Anonymous(name), named) => {
                attach(dag, blanks.entry(name).or_default(), named, role.inverse());
            }
            _ => plain.push(axiom),
        }
    }
    let mut roots: Vec<NameId> = blanks.keys().copied().collect();
    roots.sort_by_key(|root| blanks[root].anchor.is_none());
    for root in roots {
        let Some(anchor) = blanks.get_mut(&root).map(|blank| blank.anchor.take()) else { continue };
        let tree = tree(dag, &mut blanks, root)?;
        plain.push(match anchor {
            Some((named, role)) => {
                Axiom::ClassAssertion(dag.concept(Concept::Some(role, tree)), named)
            }
            None => Axiom::SubClassOf(
                ConceptId::TOP,
                dag.concept(Concept::Some(Role::named(TOP_ROLE), tree)),
            ),
        });
    }

    let (mut parts, mut is_left) = (Vec::new(), false);
    plain.iter().for_each(|axiom| axiom.parts(&mut parts));
    dag.walk(parts, |part| is_left |= matches!(part, Part::Individual(Anonymous(_))));
    if is_left {
        return Err(Undecided::unsupported(
            "the conclusion has an anonymous individual outside a positive assertion",
        ));
    }
    Ok(plain)
}

fn attach(dag: &mut Dag, blank: &mut Blank, named: Individual, role: Role) {
    if let Some((named, role)) = blank.anchor.replace((named, role)) {
        blank.classes.push(dag.concept(Concept::HasValue(role.inverse(), named)));
    }
}

/// Takes the individuals connected to `root` out of `blanks`, and describes the root with them.
fn tree(
    dag: &mut Dag,
    blanks: &mut BTreeMap<NameId, Blank>,
    root: NameId,
) -> Result<ConceptId, Undecided> {
    // Each individual with its classes, and the position of its parent with the role from there.
    let mut nodes = Vec::new();
    let mut pending = vec![(root, None::<(usize, Role, NameId)>)];
    while let Some((name, parent)) = pending.pop() {
        let Some(mut blank) = blanks.remove(&name) else {
            return Err(Undecided::unsupported(
                "the anonymous individuals of the conclusion form a cycle",
            ));
        };
        blank.classes.extend(
            blank.anchor.map(|(named, role)| dag.concept(Concept::HasValue(role.inverse(), named))),
        );
        let back = parent.map(|(_, role, from)| (role.inverse(), from));
        let onward = blank.neighbours.iter().filter(|&&edge| Some(edge) != back);
        pending.extend(onward.map(|&(role, next)| (next, Some((nodes.len(), role, name)))));
        nodes.push((blank.classes, parent.map(|(at, role, _)| (at, role))));
    }
    let mut concept = ConceptId::TOP;
    while let Some((classes, parent)) = nodes.pop() {
        concept = match classes[..] {
            [] => ConceptId::TOP,
            [only] => only,
            _ => dag.concept(Concept::And(classes.into())),
        };
        if let Some((at, role)) = parent {
            nodes[at].0.push(dag.concept(Concept::Some(role, concept)));
        }
    }
    Ok(concept)
}
