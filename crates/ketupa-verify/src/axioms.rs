//! What each axiom demands of a world.

use ketupa_dag::{
    Axiom, AxiomId, Budget, Characteristic, ConceptId, Dag, Model, Part, Role, WorldId,
};

use crate::Rejection;
use crate::edges::Edges;
use crate::evaluate::{Evaluator, successors};
use crate::roles::{Roles, require_forward};

/// Checks that `class` holds at the root of `model`, and every axiom at every world that the root
/// reaches.
pub fn check_model<'a>(
    dag: &Dag,
    axioms: impl IntoIterator<Item = (AxiomId, &'a Axiom)>,
    class: ConceptId,
    model: &Model,
    budget: &Budget,
) -> Result<(), Rejection> {
    let axioms: Vec<_> = axioms.into_iter().filter(|(_, axiom)| axiom.is_logical()).collect();
    // These come first, since an axiom that is not covered may imply edges that others depend on.
    axioms.iter().try_for_each(|(_, axiom)| require_covered(axiom))?;
    let worlds = reachable(model)?;
    let roles = Roles::new(axioms.iter().map(|(_, axiom)| *axiom));
    let edges = Edges::new(model);
    let mut evaluator = Evaluator::new(dag, model, &edges, &roles, budget);
    if !evaluator.holds(class, model.root())? {
        return Err(Rejection::Root(model.root()));
    }
    for (id, axiom) in axioms {
        budget.check()?;
        // These hold by the way in which a model is read, and a modal frame has them for every role.
        if let Axiom::RoleIs(Characteristic::Reflexive | Characteristic::Transitive, _) = axiom {
            continue;
        }
        for &world in &worlds {
            if !satisfies(&mut evaluator, &edges, &roles, axiom, world)? {
                return Err(Rejection::Axiom { axiom: id, keyword: axiom.keyword(), world });
            }
        }
    }
    Ok(())
}

fn require_covered(axiom: &Axiom) -> Result<(), Rejection> {
    use Characteristic::{Functional, Reflexive, Transitive};
    match axiom {
        Axiom::SubClassOf(..)
        | Axiom::EquivalentClasses(_)
        | Axiom::DisjointClasses(_)
        | Axiom::DisjointUnion(..) => Ok(()),
        Axiom::SubRoleOf(..)
        | Axiom::EquivalentRoles(_)
        | Axiom::RoleDomain(..)
        | Axiom::RoleRange(..)
        | Axiom::RoleIs(Functional | Reflexive | Transitive, _) => {
            let mut parts = Vec::new();
            axiom.parts(&mut parts);
            parts.into_iter().try_for_each(|part| match part {
                Part::Role(role) => require_forward(role),
                _ => Ok(()),
            })
        }
        Axiom::SubChainOf(..) => Err(Rejection::Unsupported("ObjectPropertyChain")),
        _ => Err(Rejection::Unsupported(axiom.keyword())),
    }
}

fn reachable(model: &Model) -> Result<Vec<WorldId>, Rejection> {
    let mut seen = vec![false; model.world_count()];
    let (mut worlds, mut stack) = (Vec::new(), vec![model.root()]);
    while let Some(world) = stack.pop() {
        let seen = seen.get_mut(world.index()).ok_or(Rejection::MissingWorld(world))?;
        if !std::mem::replace(seen, true) {
            worlds.push(world);
            for edge in model.edges(world).iter().filter(|edge| edge.count() > 0) {
                edge.roles().iter().copied().try_for_each(require_forward)?;
                stack.push(edge.target());
            }
        }
    }
    Ok(worlds)
}

/// Role axioms are checked on the stated edges and the reflexive loops alone. An edge that
/// transitivity implies starts where a stated edge of its role starts, and ends where one ends.
fn satisfies(
    evaluator: &mut Evaluator,
    edges: &Edges,
    roles: &Roles,
    axiom: &Axiom,
    world: WorldId,
) -> Result<bool, Rejection> {
    let mut count = |classes: &[ConceptId]| {
        classes.iter().try_fold(0, |sum, &class| {
            Ok::<_, Rejection>(sum + usize::from(evaluator.holds(class, world)?))
        })
    };
    let implies = |sub: Role, sup: Role| {
        edges.along(sub, world).iter().all(|(_, edge)| edge.roles().contains(&sup))
    };
    Ok(match axiom {
        Axiom::SubClassOf(sub, sup) => count(&[*sub])? == 0 || count(&[*sup])? == 1,
        Axiom::EquivalentClasses(all) => [0, all.len()].contains(&count(all)?),
        Axiom::DisjointClasses(all) => count(all)? <= 1,
        Axiom::DisjointUnion(whole, parts) => count(parts)? == count(&[*whole])?,
        Axiom::SubRoleOf(sub, sup) => implies(*sub, *sup),
        Axiom::EquivalentRoles(all) => {
            all.iter().zip(all.iter().cycle().skip(1)).all(|(sub, sup)| implies(*sub, *sup))
        }
        Axiom::RoleDomain(role, class) => {
            successors(edges, roles, *role, world).next().is_none() || count(&[*class])? == 1
        }
        Axiom::RoleRange(role, class) => {
            for (target, _) in successors(edges, roles, *role, world) {
                if !evaluator.holds(*class, target)? {
                    return Ok(false);
                }
            }
            true
        }
        Axiom::RoleIs(Characteristic::Functional, role) => {
            evaluator.require_simple(*role)?;
            successors(edges, roles, *role, world).map(|step| u128::from(step.1)).sum::<u128>() <= 1
        }
        _ => return Err(Rejection::Unsupported(axiom.keyword())),
    })
}
