//! The edges that a model leaves implicit.

use hashbrown::{HashMap, HashSet};
use ketupa_dag::{Axiom, Characteristic, Role, vocabulary};

use crate::Rejection;

/// A role relates a world to the targets of its edges, to itself if a sub-role is reflexive, and
/// to the end of each path along one transitive sub-role.
#[derive(Default)]
pub(crate) struct Roles {
    reflexive: HashSet<Role>,
    transitive_below: HashMap<Role, Vec<Role>>,
}

impl Roles {
    pub(crate) fn new<'a>(axioms: impl Iterator<Item = &'a Axiom> + Clone) -> Self {
        let mut parents: HashMap<Role, Vec<Role>> = HashMap::new();
        for axiom in axioms.clone() {
            match axiom {
                Axiom::SubRoleOf(sub, sup) => parents.entry(*sub).or_default().push(*sup),
                Axiom::EquivalentRoles(all) => {
                    all.iter().for_each(|role| parents.entry(*role).or_default().extend(all));
                }
                _ => {}
            }
        }
        let mut roles = Self::default();
        for axiom in axioms {
            match *axiom {
                Axiom::RoleIs(Characteristic::Reflexive, role) => {
                    roles.reflexive.extend(ancestors(role, &parents));
                }
                Axiom::RoleIs(Characteristic::Transitive, role) => {
                    for ancestor in ancestors(role, &parents) {
                        roles.transitive_below.entry(ancestor).or_default().push(role);
                    }
                }
                _ => {}
            }
        }
        roles
    }

    pub(crate) fn is_reflexive(&self, role: Role) -> bool {
        self.reflexive.contains(&role)
    }

    /// The transitive sub-roles, the role itself included.
    pub(crate) fn transitive_below(&self, role: Role) -> &[Role] {
        self.transitive_below.get(&role).map_or(&[], Vec::as_slice)
    }
}

fn ancestors(role: Role, parents: &HashMap<Role, Vec<Role>>) -> HashSet<Role> {
    let (mut seen, mut stack) = (HashSet::new(), vec![role]);
    while let Some(role) = stack.pop() {
        if seen.insert(role) {
            stack.extend(parents.get(&role).into_iter().flatten());
        }
    }
    seen
}

/// Fails for a role whose successors are not just those below a world of the tree.
pub(crate) fn require_forward(role: Role) -> Result<(), Rejection> {
    match role.name() {
        _ if role.is_inverse() => Err(Rejection::Unsupported("ObjectInverseOf")),
        vocabulary::TOP_ROLE => Err(Rejection::Unsupported("owl:topObjectProperty")),
        vocabulary::BOTTOM_ROLE => Err(Rejection::Unsupported("owl:bottomObjectProperty")),
        _ => Ok(()),
    }
}
