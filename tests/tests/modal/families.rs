//! The LWB families, and inputs of extreme shapes.

use std::time::Duration;

use ketupa::modal::{EagerOptions, Engine, Error, Logic, Prover};
use ketupa_benchmarks::modal::{Family, Formulas, Syntax};
use ketupa_dag::{Budget, Concept, ConceptId, Dag, Stop};

use crate::{parse, verified};

/// The negation of a family's formula.
fn negation(family: Family, index: u64) -> (Dag, ConceptId) {
    let mut dag = Dag::new();
    let formula =
        parse(&(!family.formula(&Formulas::default(), index)).text(Syntax::Lwb), &mut dag);
    (dag, formula)
}

fn named(name: &str) -> Family {
    Family::all().find(|family| family.name() == name).unwrap()
}

/// A copy with atoms renamed, some of them negated, and operands reordered. Its nodes are made in a
/// random order, since the normal form sorts by age.
fn disguised(dag: &Dag, root: ConceptId, seed: u64) -> (Dag, ConceptId) {
    let (mut random, mut copy) = (fastrand::Rng::with_seed(seed), Dag::new());
    let mut heights = Vec::<u32>::new();
    for (_, concept) in dag.concepts() {
        heights.push(
            concept.operands().iter().map(|part| heights[part.index()] + 1).max().unwrap_or(0),
        );
    }
    let mut order: Vec<_> = dag.concepts().collect();
    random.shuffle(&mut order);
    order.sort_by_key(|(id, _)| heights[id.index()]);
    let role = ketupa_dag::Role::named(copy.name("r"));
    let mut images = vec![ConceptId::TOP; order.len()];
    for (at, (id, concept)) in order.into_iter().enumerate() {
        let mut parts: Vec<_> =
            concept.operands().iter().map(|part| images[part.index()]).collect();
        random.shuffle(&mut parts);
        let image = match concept {
            Concept::Class(_) if random.bool() => Concept::Class(copy.name(&format!("q{at}"))),
            Concept::Class(_) => Concept::Not(copy.named_class(&format!("q{at}"))),
            Concept::Not(_) => Concept::Not(parts[0]),
            Concept::And(_) => Concept::And(parts.into()),
            Concept::Or(_) => Concept::Or(parts.into()),
            Concept::Some(..) => Concept::Some(role, parts[0]),
            Concept::All(..) => Concept::All(role, parts[0]),
            constant => constant.clone(),
        };
        images[id.index()] = copy.concept(image);
    }
    (copy, images[root.index()])
}

#[test]
fn both_engines_find_verified_countermodels_to_the_invalid_formulas_only() {
    for family in Family::all() {
        let eager = Engine::Eager(EagerOptions::default());
        for (engine, last) in [(Engine::Lazy, 9), (eager, 3)] {
            for index in 1..=last {
                let (dag, formula) = negation(family, index);
                let has_countermodel =
                    verified(Prover::new(Logic::K).engine(engine), &dag, formula);
                assert_eq!(has_countermodel, !family.is_provable, "{} {index}", family.name());
            }
        }
    }
}

/// Without counting and variants, these would take hours. The limit only keeps a failure from hanging.
#[test]
fn the_hardest_formulas_stay_easy_in_disguise() {
    for family in Family::all() {
        let (dag, formula) =
            negation(family, if family.name().contains("branch") { 30 } else { 21 });
        for seed in 0..4 {
            let (dag, formula) = disguised(&dag, formula, seed);
            let budget = Budget::unlimited().with_timeout(Duration::from_secs(120));
            let answer = Prover::new(Logic::K).is_satisfiable(&dag, formula, &budget);
            assert_eq!(answer, Ok(!family.is_provable), "{} {seed}", family.name());
        }
    }
}

#[test]
fn variants_give_verified_models_in_every_logic() {
    let (dag, formula) = negation(named("k_branch_n"), 8);
    for (seed, logic) in [Logic::K, Logic::Kt, Logic::S4].into_iter().enumerate() {
        let (dag, formula) = disguised(&dag, formula, seed as u64);
        assert!(verified(Prover::new(logic), &dag, formula));
    }
}

#[test]
fn depth_needs_no_stack() {
    let (boxes, diamonds) = ("[](q & ".repeat(30_000), "<>".repeat(30_000));
    for (last, expected) in [("p", true), ("~p", false)] {
        let mut dag = Dag::new();
        let formula =
            parse(&format!("{boxes}p{} & {diamonds}{last}", ")".repeat(30_000)), &mut dag);
        for engine in [Engine::Lazy, Engine::Eager(EagerOptions::default())] {
            assert_eq!(verified(Prover::new(Logic::K).engine(engine), &dag, formula), expected);
        }
    }
}

#[test]
fn limits_end_with_their_reason() {
    let (dag, formula) = negation(named("k_t4p_n"), 21);
    let mut options = EagerOptions::default();
    options.max_clauses = 1000;
    let (lazy, budget) = (Prover::new(Logic::K), Budget::unlimited());
    let eager = lazy.engine(Engine::Eager(options));
    assert_eq!(eager.is_satisfiable(&dag, formula, &budget), Err(Error::Stopped(Stop::Size)));
    budget.stop(Stop::Interrupted);
    for prover in [lazy, eager] {
        assert_eq!(
            prover.is_satisfiable(&dag, formula, &budget),
            Err(Error::Stopped(Stop::Interrupted))
        );
    }
}
