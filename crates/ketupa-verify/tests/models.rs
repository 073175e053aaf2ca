//! The checker against models whose verdict is known, and against a direct reading of the semantics.

use fastrand::Rng;
use ketupa_dag::{
    Axiom, AxiomId, Bound, Budget, Characteristic, Concept, ConceptId, Dag, Edge, Model, Role,
    Stop, WorldId,
};
use ketupa_verify::{Rejection, check_model};

fn check(dag: &Dag, axioms: &[Axiom], class: ConceptId, model: &Model) -> Result<(), Rejection> {
    let numbered = axioms.iter().enumerate().map(|(at, axiom)| (AxiomId::new(at), axiom));
    check_model(dag, numbered, class, model, &Budget::unlimited())
}

#[test]
fn each_kind_of_axiom_can_hold_and_can_fail() {
    let mut dag = Dag::new();
    let [r, s, t] = ["r", "s", "t"].map(|name| Role::named(dag.name(name)));
    let names = ["A", "B", "C"].map(|name| dag.name(name));
    let [a, b, c] = names.map(|name| dag.class(name));
    let mut model = Model::new();
    let root = model.add_world(vec![names[0]]);
    let child = model.add_world(vec![names[1], names[2]]);
    model.add_edge(root, Edge::new([r, s], child, 2));
    model.add_edge(root, Edge::new([t], child, 1));
    let functional = |role| Axiom::RoleIs(Characteristic::Functional, role);
    let union = |parts: [ConceptId; 2]| Axiom::DisjointUnion(b, parts.into());
    for (right, wrong, place) in [
        (Axiom::SubClassOf(b, c), Axiom::SubClassOf(b, a), child),
        (Axiom::EquivalentClasses([b, c].into()), Axiom::EquivalentClasses([b, a].into()), root),
        (Axiom::DisjointClasses([a, b].into()), Axiom::DisjointClasses([a, b, c].into()), child),
        (union([c, ConceptId::BOTTOM]), union([b, c]), child),
        (Axiom::SubRoleOf(r, s), Axiom::SubRoleOf(t, s), root),
        (Axiom::EquivalentRoles([r, s].into()), Axiom::EquivalentRoles([r, t].into()), root),
        (Axiom::RoleDomain(r, a), Axiom::RoleDomain(r, b), root),
        (Axiom::RoleRange(r, b), Axiom::RoleRange(r, a), root),
        (functional(t), functional(r), root),
    ] {
        let verdict = check(&dag, &[right, wrong], a, &model);
        let Err(Rejection::Axiom { axiom, world, .. }) = verdict else { panic!("{verdict:?}") };
        assert_eq!((axiom.index(), world), (1, place));
    }
    let looped = [Axiom::RoleIs(Characteristic::Reflexive, t), functional(t)];
    assert!(check(&dag, &looped, a, &model).unwrap_err().is_refutation());
}

#[test]
fn what_is_not_covered_is_neither_accepted_nor_refuted() {
    let mut dag = Dag::new();
    let r = Role::named(dag.name("r"));
    let mut model = Model::new();
    model.add_world(Vec::new());
    let inverse = dag.concept(Concept::All(r.inverse(), ConceptId::BOTTOM));
    let two = dag.concept(Concept::Cardinality(Bound::Max, 2, r, ConceptId::TOP));
    for (axioms, class) in [
        (vec![], inverse),
        (vec![Axiom::RoleIs(Characteristic::Transitive, r)], two),
        (vec![Axiom::RoleIs(Characteristic::Symmetric, r)], ConceptId::TOP),
    ] {
        assert!(matches!(check(&dag, &axioms, class, &model), Err(Rejection::Unsupported(_))));
    }
    let missing = Err(Rejection::MissingWorld(WorldId::new(0)));
    assert_eq!(check(&dag, &[], ConceptId::TOP, &Model::new()), missing);
}

#[test]
fn counts_add_up_beyond_64_bits() {
    let mut dag = Dag::new();
    let r = Role::named(dag.name("r"));
    let mut model = Model::new();
    let root = model.add_world(Vec::new());
    (0..2).for_each(|_| model.add_edge(root, Edge::new([r], root, 1 << 63)));
    let class = dag.concept(Concept::Cardinality(Bound::Max, u64::MAX, r, ConceptId::TOP));
    assert_eq!(check(&dag, &[], class, &model), Err(Rejection::Root(root)));
}

#[test]
fn a_world_may_have_very_many_modalities() {
    let (mut dag, mut model) = (Dag::new(), Model::new());
    let name = dag.name("p");
    let p = dag.class(name);
    let root = model.add_world(Vec::new());
    let (mut diamonds, mut frame) = (Vec::new(), Vec::new());
    for index in 0..100_000 {
        let role = Role::named(dag.name(&format!("r{index}")));
        let successor = model.add_world(vec![name]);
        model.add_edge(root, Edge::new([role], successor, 1));
        diamonds.push(dag.concept(Concept::Some(role, p)));
        frame.push(Axiom::RoleIs(Characteristic::Transitive, role));
    }
    let all = dag.concept(Concept::And(diamonds.into()));
    assert_eq!(check(&dag, &frame, all, &model), Ok(()));
}

#[test]
fn an_edge_counts_once_however_often_it_lists_a_role() {
    let (mut dag, mut model) = (Dag::new(), Model::new());
    let [r, s] = ["r", "s"].map(|name| Role::named(dag.name(name)));
    let root = model.add_world(Vec::new());
    model.add_edge(root, Edge::new([r, s, r], root, 1));
    model.add_edge(root, Edge::new([r, s, r], root, 1));
    let two = dag.concept(Concept::Cardinality(Bound::Exact, 2, r, ConceptId::TOP));
    assert_eq!(check(&dag, &[], two, &model), Ok(()));
}

#[test]
fn a_deep_formula_is_checked_on_a_long_transitive_chain() {
    let mut dag = Dag::new();
    let r = Role::named(dag.name("r"));
    let mut model = Model::new();
    let mut last = model.add_world(Vec::new());
    let mut class = dag.concept(Concept::All(r, ConceptId::TOP));
    let everywhere = class;
    for _ in 0..200_000 {
        let world = model.add_world(Vec::new());
        model.add_edge(world, Edge::new([r], last, 1));
        let below = dag.concept(Concept::Some(r, class));
        (last, class) = (world, dag.concept(Concept::And([everywhere, below].into())));
    }
    model.set_root(last);
    let transitive = [Axiom::RoleIs(Characteristic::Transitive, r)];
    assert_eq!(check(&dag, &transitive, class, &model), Ok(()));
    let budget = Budget::unlimited();
    budget.stop(Stop::Interrupted);
    let stopped = Err(Rejection::Stopped(Stop::Interrupted));
    assert_eq!(check_model(&dag, [], class, &model, &budget), stopped);
}

/// `related[role][from][to]` is the number of successors, with every implied edge filled in.
fn extension(
    dag: &Dag,
    model: &Model,
    roles: &[Role],
    related: &[Vec<Vec<u64>>],
) -> Vec<Vec<bool>> {
    let mut table: Vec<Vec<bool>> = Vec::new();
    for (_, concept) in dag.concepts() {
        let at = |world: usize| {
            let count = |role: &Role, filler: &ConceptId, value: bool| -> u64 {
                let row = &related[roles.iter().position(|other| other == role).unwrap()][world];
                row.iter()
                    .zip(&table[filler.index()])
                    .filter(|to| *to.1 == value)
                    .map(|to| to.0)
                    .sum()
            };
            match concept {
                Concept::Class(name) => model.classes(WorldId::new(world)).contains(name),
                Concept::Not(operand) => !table[operand.index()][world],
                Concept::And(all) => all.iter().all(|operand| table[operand.index()][world]),
                Concept::Or(all) => all.iter().any(|operand| table[operand.index()][world]),
                Concept::Some(role, filler) => count(role, filler, true) > 0,
                Concept::All(role, filler) => count(role, filler, false) == 0,
                Concept::Cardinality(Bound::Min, n, role, filler) => {
                    count(role, filler, true) >= *n
                }
                Concept::Cardinality(Bound::Max, n, role, filler) => {
                    count(role, filler, true) <= *n
                }
                Concept::Cardinality(_, n, role, filler) => count(role, filler, true) == *n,
                other => *other == Concept::Top,
            }
        };
        table.push((0..model.world_count()).map(at).collect());
    }
    table
}

#[test]
fn agrees_with_explicit_closure_on_cyclic_models() {
    for seed in 0..2000 {
        let (mut rng, mut dag, mut model) = (Rng::with_seed(seed), Dag::new(), Model::new());
        let roles @ [below, above, simple] =
            ["t", "u", "r"].map(|name| Role::named(dag.name(name)));
        let names = ["A", "B"].map(|name| dag.name(name));
        names.iter().for_each(|name| _ = dag.class(*name));
        let mut axioms =
            vec![Axiom::RoleIs(Characteristic::Transitive, below), Axiom::SubRoleOf(below, above)];
        let size = rng.usize(1..9);
        let mut related = vec![vec![vec![0; size]; size]; 3];
        for _ in 0..size {
            model.add_world(names.into_iter().filter(|_| rng.u8(..4) == 0).collect());
        }
        for _ in 0..3 * size {
            let (from, to, count) = (rng.usize(..size), rng.usize(..size), rng.u64(..4));
            let chosen: &[usize] = [&[0, 1][..], &[0, 1, 2], &[1], &[2]][rng.usize(..4)];
            chosen.iter().for_each(|&role| related[role][from][to] += count);
            let labels: Vec<_> = chosen.iter().map(|&role| roles[role]).collect();
            model.add_edge(WorldId::new(from), Edge::new(labels, WorldId::new(to), count));
        }
        for step in 0..size * size * size {
            let (via, from, to) = (step / size / size, step / size % size, step % size);
            if related[0][from][via] > 0 && related[0][via][to] > 0 {
                (related[0][from][to], related[1][from][to]) = (1, 1);
            }
        }
        if rng.bool() {
            axioms.extend([below, simple].map(|r| Axiom::RoleIs(Characteristic::Reflexive, r)));
            (0..3 * size).for_each(|at| related[at / size][at % size][at % size] += 1);
        }
        for _ in 0..14 {
            let [x, y] = [(); 2].map(|()| ConceptId::new(rng.usize(2..dag.concept_count())));
            let bound = [Bound::Min, Bound::Max, Bound::Exact][rng.usize(..3)];
            dag.concept(match rng.u8(..8) {
                0 => Concept::Not(x),
                1 => Concept::And([x, y].into()),
                2 => Concept::Or([x, y].into()),
                3 | 4 => Concept::Some(roles[rng.usize(..3)], x),
                5 | 6 => Concept::All(roles[rng.usize(..3)], x),
                _ => Concept::Cardinality(bound, rng.u64(..5), simple, x),
            });
        }
        for (at, row) in extension(&dag, &model, &roles, &related).iter().enumerate() {
            let verdict = check(&dag, &axioms, ConceptId::new(at), &model);
            assert_eq!(verdict.is_ok(), row[0], "seed {seed}, class {at}: {verdict:?}");
        }
    }
}
