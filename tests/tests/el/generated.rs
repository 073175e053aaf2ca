//! Saturation, tracing and enumeration against the chase and trying every subset.

use fastrand::Rng;
use ketupa::{AxiomSets, Budget, ConceptId, GroupId, Method, Query, Reasoner, Undecided};

use crate::{chase, lines, reasoner};

fn class(random: &mut Rng) -> String {
    format!(":{}", random.char('A'..='E'))
}

fn role(random: &mut Rng) -> String {
    format!(":{}", random.char('r'..='t'))
}

fn individual(random: &mut Rng) -> String {
    format!(":{}", random.char('a'..='b'))
}

fn concept(random: &mut Rng, depth: u32) -> String {
    match random.u32(..if depth == 0 { 20 } else { 44 }) {
        0 => "owl:Thing".to_owned(),
        1..20 => class(random),
        20..26 => format!(
            "ObjectIntersectionOf({} {})",
            concept(random, depth - 1),
            concept(random, depth - 1)
        ),
        26 => format!("ObjectHasValue({} {})", role(random), individual(random)),
        27 => "ObjectHasSelf(:q)".to_owned(),
        _ => format!("ObjectSomeValuesFrom({} {})", role(random), concept(random, depth - 1)),
    }
}

fn axiom(random: &mut Rng) -> String {
    match random.u32(..48) {
        0..12 => format!("SubClassOf({} {})", class(random), concept(random, 2)),
        12..22 => format!("SubClassOf({} {})", concept(random, 2), class(random)),
        22..28 => format!("EquivalentClasses({} {})", class(random), concept(random, 2)),
        28 => format!("DisjointClasses({} {})", class(random), concept(random, 1)),
        29 => {
            format!("DisjointClasses({} {} {})", class(random), class(random), concept(random, 1))
        }
        30..33 => format!("SubObjectPropertyOf({} {})", role(random), role(random)),
        33..36 => format!("TransitiveObjectProperty({})", role(random)),
        36..40 => {
            let chain: Vec<_> = (0..2 + random.usize(..5) / 4).map(|_| role(random)).collect();
            format!(
                "SubObjectPropertyOf(ObjectPropertyChain({}) {})",
                chain.join(" "),
                role(random)
            )
        }
        40 => format!("ObjectPropertyDomain({} {})", role(random), class(random)),
        41..44 => format!("ObjectPropertyRange({} {})", role(random), class(random)),
        44 => format!("ReflexiveObjectProperty({})", role(random)),
        45 => format!("SubObjectPropertyOf(:q {})", role(random)),
        46 => format!("ClassAssertion({} {})", concept(random, 1), individual(random)),
        _ => format!(
            "ObjectPropertyAssertion({} {} {})",
            role(random),
            individual(random),
            individual(random)
        ),
    }
}

fn ontology(seed: u64, axioms: usize) -> (String, Reasoner) {
    let mut random = Rng::with_seed(seed);
    let text = (0..axioms).map(|_| axiom(&mut random)).collect::<Vec<_>>().join("\n");
    let reasoner = reasoner(&text);
    (text, reasoner)
}

fn seeds(default: u64) -> u64 {
    std::env::var("KETUPA_SEEDS").map_or(default, |seeds| seeds.parse().unwrap())
}

/// The answer, unless it needs the tableau and the chains are irregular, which that refuses.
fn answered<T>(result: Result<T, Undecided>) -> Option<T> {
    assert!(!matches!(result, Err(Undecided::Stopped(_))));
    result.ok()
}

#[test]
fn classification_agrees_with_the_chase() {
    let mut compared = 0;
    for seed in 0..seeds(3000) {
        let (text, reasoner) = ontology(seed, 4 + seed as usize % 9);
        let Some(taxonomy) = answered(reasoner.classify(&Budget::unlimited())) else { continue };
        let axioms: Vec<_> = reasoner.axioms().map(|entry| entry.1).collect();
        let classes = [&[ConceptId::TOP, ConceptId::BOTTOM], reasoner.classes()].concat();
        let group =
            |class| taxonomy.group(reasoner.ontology().dag().class_name(class).unwrap()).unwrap();
        for &sub in &classes {
            let mut above = vec![group(sub)];
            let mut next = 0;
            while let Some(&below) = above.get(next) {
                above.extend(taxonomy.parents(below));
                next += 1;
            }
            for &sup in &classes {
                let found = above[0] == GroupId::BOTTOM || above.contains(&group(sup));
                if let Some(expected) = chase::entails(reasoner.ontology().dag(), &axioms, sub, sup)
                {
                    assert_eq!(found, expected, "seed {seed}, {sub:?} below {sup:?}:\n{text}");
                    compared += 1;
                }
            }
        }
    }
    assert!(compared > 30 * seeds(3000), "only {compared} subsumptions were compared");
}

#[test]
fn explanations_agree_with_trying_every_subset() {
    let (budget, mut with_several) = (Budget::unlimited(), 0);
    for seed in 0..seeds(1200) {
        let (text, mut reasoner) = ontology(seed, 8);
        let mut random = Rng::with_seed(!seed);
        let ids: Vec<_> = reasoner.axioms().map(|entry| entry.0).collect();
        let subset = |mask: usize| {
            ids.iter().enumerate().filter(move |(at, _)| mask >> at & 1 == 1).map(|(_, &id)| id)
        };
        let everything = (1 << ids.len()) - 1;
        for _ in 0..6 {
            let names = [class(&mut random), concept(&mut random, 1)];
            let [Ok(sub), Ok(sup)] = names.clone().map(|text| reasoner.parse_class(&text)) else {
                continue;
            };
            let holds = |mask: usize| {
                let axioms: Vec<_> = subset(mask).map(|id| &reasoner.ontology()[id]).collect();
                chase::entails(reasoner.ontology().dag(), &axioms, sub, sup)
            };
            if holds(everything) != Some(true) || holds(0) == Some(true) {
                continue;
            }
            let Some(table) = (0..=everything).map(holds).collect::<Option<Vec<bool>>>() else {
                continue;
            };
            let minimal = |holds: &dyn Fn(usize) -> bool| {
                let is_minimal = |&mask: &usize| {
                    holds(mask)
                        && (0..ids.len()).all(|at| mask >> at & 1 == 0 || !holds(mask ^ 1 << at))
                };
                let sets = (0..=everything)
                    .filter(is_minimal)
                    .map(|mask| lines(&reasoner, &subset(mask).collect::<Vec<_>>()));
                let mut sets: Vec<_> = sets.collect();
                sets.sort();
                sets
            };
            let expected = minimal(&|mask| table[mask]);
            let query = Query::subclass(sub, sup);
            let Some(explainer) = answered(reasoner.explainer(&query, &budget)) else { continue };
            let context = format!("seed {seed}, {names:?}:\n{text}");
            let all = |sets: Result<AxiomSets<'_>, _>| {
                let sets = sets.and_then(|sets| {
                    sets.map(|set| Ok(lines(&reasoner, &set?))).collect::<Result<Vec<_>, _>>()
                });
                answered(sets).map(|mut sets| {
                    sets.sort();
                    sets
                })
            };
            for method in [Method::Auto, Method::Resolution, Method::AllSmt] {
                let Some(sets) = all(explainer.justifications(method, &budget)) else { continue };
                assert_eq!(sets, expected, "{method:?}, {context}");
                with_several += usize::from(expected.len() > 1);
            }
            let Some(repairs) = all(explainer.repairs(&budget)) else { continue };
            assert_eq!(repairs, minimal(&|mask| !table[everything ^ mask]), "{context}");
            let Some(one) = all(explainer.one_justification(&budget)) else { continue };
            assert!(one.len() == 1 && expected.contains(&one[0]), "{context}");
            let cone = lines(&reasoner, &explainer.cone(&budget).unwrap());
            assert!(expected.iter().flatten().all(|line| cone.contains(line)), "{context}");
        }
    }
    assert!(
        with_several as u64 > seeds(1200) / 10,
        "only {with_several} queries had several justifications"
    );
}
