//! Every search against trying each subset of the axioms.

use ketupa_dag::{AxiomId, Budget, FactId, Inferences, Stop};
use ketupa_pinpoint::{Method, Oracle, Problem, Sets};

const GOAL: FactId = FactId::new(0);

fn generate(random: &mut fastrand::Rng, axioms: usize) -> Inferences {
    let mut inferences = Inferences::new();
    let facts: Vec<_> = (0..random.usize(1..10)).map(|_| inferences.new_fact()).collect();
    for _ in 0..random.usize(1..36) {
        let premises: Vec<_> =
            (0..random.usize(0..4)).map(|_| facts[random.usize(..facts.len())]).collect();
        let axiom =
            (premises.is_empty() || random.bool()).then(|| AxiomId::new(random.usize(..axioms)));
        inferences.add(facts[random.usize(..facts.len())], &premises, axiom);
    }
    inferences
}

fn derives(inferences: &Inferences, subset: u32) -> bool {
    let mut known = vec![false; inferences.fact_count()];
    for _ in 0..known.len() {
        for step in inferences.steps() {
            known[step.conclusion().index()] |=
                step.premises().iter().all(|fact| known[fact.index()])
                    && step.axiom().is_none_or(|axiom| subset >> axiom.index() & 1 == 1);
        }
    }
    known[0]
}

fn mask(axioms: &[AxiomId]) -> u32 {
    axioms.iter().map(|axiom| 1 << axiom.index()).sum()
}

fn minimal(axioms: usize, holds: impl Fn(u32) -> bool) -> Vec<u32> {
    let is_needed = |set: u32, axiom: usize| set >> axiom & 1 == 0 || !holds(set ^ 1 << axiom);
    (0..1 << axioms)
        .filter(|&set| holds(set) && (0..axioms).all(|axiom| is_needed(set, axiom)))
        .collect()
}

fn check(sets: Sets<'_>, expected: &[u32], by_size: bool, seed: u64) {
    let mut found: Vec<u32> = sets.map(|set| mask(&set.unwrap())).collect();
    assert!(!by_size || found.is_sorted_by_key(|set| set.count_ones()), "seed {seed}");
    found.sort_unstable();
    assert_eq!(found, expected, "seed {seed}");
}

#[test]
fn searches_find_exactly_the_minimal_sets() {
    let budget = Budget::unlimited();
    let mut with_several = 0;
    for seed in 0..1500 {
        let mut random = fastrand::Rng::with_seed(seed);
        let axioms = random.usize(1..10);
        let inferences = generate(&mut random, axioms);
        let trusted = if seed % 4 == 0 { random.u32(..1 << axioms) & random.u32(..) } else { 0 };
        let table: Vec<bool> =
            (0..1 << axioms).map(|set| derives(&inferences, set | trusted)).collect();
        let justifications = minimal(axioms, |set| table[set as usize]);
        let repairs = minimal(axioms, |set| !table[table.len() - 1 - set as usize]);
        with_several += usize::from(justifications.len() > 2);

        let traced =
            || Problem::from_inferences(&inferences, GOAL, |axiom| trusted & mask(&[axiom]) != 0);
        let candidates = || (0..axioms).map(AxiomId::new).collect();
        let asked =
            || Problem::from_oracle(candidates(), |set: &[AxiomId]| table[mask(set) as usize]);
        check(traced().justifications(Method::Auto, &budget), &justifications, true, seed);
        check(traced().justifications(Method::Resolution, &budget), &justifications, true, seed);
        for problem in [&traced as &dyn Fn() -> _, &asked] {
            check(problem().justifications(Method::AllSmt, &budget), &justifications, false, seed);
            check(problem().repairs(&budget), &repairs, true, seed);
            let mut first = problem().one_justification(&budget);
            let one = first.next().transpose().unwrap();
            assert_eq!(first.is_exhausted(), Ok(justifications.len() < 2), "seed {seed}");
            assert!(
                one.map_or(justifications.is_empty(), |one| justifications.contains(&mask(&one)))
            );
        }
    }
    assert!(with_several > 300, "only {with_several} problems had several justifications");
}

#[test]
fn an_ended_budget_ends_the_stream_with_its_reason() {
    let mut inferences = Inferences::new();
    inferences.new_fact();
    inferences.add(GOAL, &[], Some(AxiomId::new(0)));
    let budget = Budget::unlimited();
    budget.stop(Stop::Memory);
    for method in [Method::Auto, Method::AllSmt, Method::Resolution] {
        let sets =
            Problem::from_inferences(&inferences, GOAL, |_| false).justifications(method, &budget);
        assert_eq!(sets.collect::<Vec<_>>(), [Err(Stop::Memory)]);
    }
}

#[test]
fn a_search_whose_oracle_gave_up_is_not_exhausted() {
    struct GivesUp;
    impl Oracle for GivesUp {
        fn entails(&mut self, _: &[AxiomId], _: &Budget) -> Result<Option<Vec<AxiomId>>, Stop> {
            Err(Stop::Size)
        }
    }
    let budget = Budget::unlimited();
    let problem = || Problem::from_oracle(vec![AxiomId::new(0)], GivesUp);
    for mut sets in [
        problem().one_justification(&budget),
        problem().justifications(Method::Auto, &budget),
        problem().repairs(&budget),
    ] {
        assert_eq!(sets.by_ref().collect::<Vec<_>>(), [Err(Stop::Size)]);
        assert_eq!(sets.is_exhausted(), Err(Stop::Size));
    }
}

/// Layers of facts, each derived from some just before it and now and then from a later one.
fn ladder(random: &mut fastrand::Rng) -> Inferences {
    let mut inferences = Inferences::new();
    let facts: Vec<_> = (0..random.usize(14..20)).map(|_| inferences.new_fact()).collect();
    for (at, &fact) in facts.iter().enumerate() {
        for way in 0..random.usize(2..5) {
            let premises: Vec<_> =
                (0..random.usize(1..3))
                    .map(|_| {
                        if way == 3 { random.usize(..facts.len()) } else { at + random.usize(1..4) }
                    })
                    .filter_map(|premise| facts.get(premise).copied())
                    .collect();
            let axiom = AxiomId::new(3 * at + random.usize(..6));
            inferences.add(fact, &premises, (random.u8(..10) > 0).then_some(axiom));
        }
    }
    inferences
}

/// These searches are long enough for the decision diagram to take over from resolution.
#[test]
fn long_searches_agree_with_resolution() {
    let budget = Budget::unlimited();
    let mut long = 0;
    for seed in 0..60 {
        let inferences = ladder(&mut fastrand::Rng::with_seed(seed));
        let [mut auto, mut resolution] = [Method::Auto, Method::Resolution].map(|method| {
            let problem = Problem::from_inferences(&inferences, GOAL, |_| false);
            problem.justifications(method, &budget).map(Result::unwrap).collect::<Vec<_>>()
        });
        assert!(auto.is_sorted_by_key(Vec::len), "seed {seed}");
        long += usize::from(auto != resolution);
        auto.sort_unstable();
        resolution.sort_unstable();
        assert_eq!(auto, resolution, "seed {seed}");
    }
    assert!(long >= 10, "only {long} searches left the order of resolution");
}

/// Each of 16 links is one axiom or a detour of six, so the sizes span more than a machine word.
#[test]
fn every_combination_of_detours_is_listed_once_by_size() {
    let mut inferences = Inferences::new();
    let mut axioms = (0..).map(AxiomId::new);
    let mut end = inferences.new_fact();
    for _ in 0..16 {
        let start = inferences.new_fact();
        inferences.add(end, &[start], axioms.next());
        for _ in 0..5 {
            let before = inferences.new_fact();
            inferences.add(end, &[before], axioms.next());
            end = before;
        }
        inferences.add(end, &[start], axioms.next());
        end = start;
    }
    inferences.add(end, &[], None);
    let problem = Problem::from_inferences(&inferences, GOAL, |_| false);
    let sets = problem.justifications(Method::Auto, &Budget::unlimited());
    let mut sets: Vec<_> = sets.map(Result::unwrap).collect();
    assert!(sets.is_sorted_by_key(Vec::len));
    assert_eq!((sets.len(), sets[0].len(), sets[sets.len() - 1].len()), (1 << 16, 16, 96));
    sets.sort_unstable();
    sets.dedup();
    assert_eq!(sets.len(), 1 << 16);
}
