//! What each kind of axiom means, in plainer statements.

use crate::{Axiom, Characteristic, Concept, ConceptId, Dag, DataRangeId, Individual, Role};

/// `∃role.filler`, spelled `role value a` where the filler is `{a}`.
pub fn some(dag: &mut Dag, role: Role, filler: ConceptId) -> ConceptId {
    match &dag[filler] {
        Concept::OneOf(all) if all.len() == 1 => dag.concept(Concept::HasValue(role, all[0])),
        _ => dag.concept(Concept::Some(role, filler)),
    }
}

/// The role and the filler of what [`some`] makes.
pub fn as_some(dag: &mut Dag, concept: ConceptId) -> Option<(Role, ConceptId)> {
    match dag[concept] {
        Concept::Some(role, filler) => Some((role, filler)),
        Concept::HasValue(role, value) => Some((role, nominal(dag, value))),
        _ => None,
    }
}

/// Whether a class expression is `{a}`.
pub fn is_nominal(dag: &Dag, concept: ConceptId) -> bool {
    matches!(&dag[concept], Concept::OneOf(all) if all.len() == 1)
}

fn nominal(dag: &mut Dag, individual: Individual) -> ConceptId {
    dag.concept(Concept::OneOf([individual].into()))
}

/// The first with each of the others, both ways round.
fn star<T: Copy>(all: &[T], below: impl Fn(T, T) -> Axiom) -> Vec<Axiom> {
    all.iter().skip(1).flat_map(|&other| [below(all[0], other), below(other, all[0])]).collect()
}

/// Plainer statements that together say exactly what an axiom says, if there are any.
pub fn unfold(dag: &mut Dag, axiom: &Axiom) -> Option<Vec<Axiom>> {
    use Axiom::*;
    let nominals = |dag: &mut Dag, all: &[Individual]| -> Box<[ConceptId]> {
        all.iter().map(|&one| nominal(dag, one)).collect()
    };
    let member = |dag: &mut Dag, a, class| vec![SubClassOf(nominal(dag, a), dag.concept(class))];
    let non_member = |dag: &mut Dag, a, class| {
        vec![DisjointClasses([nominal(dag, a), dag.concept(class)].into())]
    };
    Some(match *axiom {
        SubClassOf(sub, sup) => match (&dag[sub], &dag[sup]) {
            (Concept::Or(all), _) => all.iter().map(|&one| SubClassOf(one, sup)).collect(),
            (_, &Concept::Not(other)) => vec![DisjointClasses([sub, other].into())],
            _ => return None,
        },
        EquivalentClasses(ref all) => star(all, SubClassOf),
        DisjointClasses(ref all) => (0..all.len())
            .flat_map(|at| all[at + 1..].iter().map(move |&other| [all[at], other]))
            .map(|pair| SubClassOf(dag.concept(Concept::And(pair.into())), ConceptId::BOTTOM))
            .collect(),
        DisjointUnion(whole, ref parts) => {
            let union = dag.concept(Concept::Or(parts.clone()));
            vec![EquivalentClasses([whole, union].into()), DisjointClasses(parts.clone())]
        }
        SubRoleOf(r, s) if s.is_inverse() => vec![SubRoleOf(r.inverse(), s.inverse())],
        SubChainOf(ref chain, s) if chain.len() == 1 => vec![SubRoleOf(chain[0], s)],
        SubChainOf(ref chain, s) if s.is_inverse() => {
            vec![SubChainOf(chain.iter().rev().map(|r| r.inverse()).collect(), s.inverse())]
        }
        EquivalentRoles(ref all) => star(all, SubRoleOf),
        InverseRoles(r, s) => star(&[r, s.inverse()], SubRoleOf),
        RoleDomain(r, class) if r.is_inverse() => vec![RoleRange(r.inverse(), class)],
        RoleRange(r, class) if r.is_inverse() => vec![RoleDomain(r.inverse(), class)],
        RoleDomain(r, class) => vec![SubClassOf(some(dag, r, ConceptId::TOP), class)],
        RoleIs(Characteristic::Transitive, r) => vec![SubChainOf([r, r].into(), r)],
        RoleIs(Characteristic::Reflexive, r) => {
            vec![SubClassOf(ConceptId::TOP, dag.concept(Concept::HasSelf(Role::named(r.name()))))]
        }
        RoleIs(Characteristic::Irreflexive, r) => {
            let looped = dag.concept(Concept::HasSelf(Role::named(r.name())));
            vec![SubClassOf(looped, ConceptId::BOTTOM)]
        }
        EquivalentDataProperties(ref all) => star(all, SubDataPropertyOf),
        DataPropertyDomain(d, class) => {
            vec![SubClassOf(dag.concept(Concept::DataSome(d, DataRangeId::TOP)), class)]
        }
        SameIndividual(ref all) => star(&nominals(dag, all), SubClassOf),
        DifferentIndividuals(ref all) => vec![DisjointClasses(nominals(dag, all))],
        ClassAssertion(class, a) => vec![SubClassOf(nominal(dag, a), class)],
        RoleAssertion(r, a, b) if r.is_inverse() => vec![RoleAssertion(r.inverse(), b, a)],
        RoleAssertion(r, a, b) => member(dag, a, Concept::HasValue(r, b)),
        NegativeRoleAssertion(r, a, b) if r.is_inverse() => {
            vec![NegativeRoleAssertion(r.inverse(), b, a)]
        }
        NegativeRoleAssertion(r, a, b) => non_member(dag, a, Concept::HasValue(r, b)),
        DataAssertion(d, a, value) => member(dag, a, Concept::DataHasValue(d, value)),
        NegativeDataAssertion(d, a, value) => non_member(dag, a, Concept::DataHasValue(d, value)),
        _ => return None,
    })
}
