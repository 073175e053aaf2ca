//! Saturation, tracing and enumeration against the chase and trying every subset.

use fastrand::Rng;
use ketupa::{Budget, ConceptId, Query};

use crate::random::{answered, axiom, check_explanations, class, concept, reaches, seeds, subset};
use crate::{chase, reasoner};

fn ontology(random: &mut Rng, axioms: usize) -> String {
    (0..axioms).map(|_| axiom(random)).collect::<Vec<_>>().join("\n")
}

#[test]
fn classification_agrees_with_the_chase() {
    let mut compared = 0;
    for seed in 0..seeds(3000) {
        let text = ontology(&mut Rng::with_seed(seed), 4 + seed as usize % 9);
        let reasoner = reasoner(&text);
        let Some(taxonomy) = answered(reasoner.classify(&Budget::unlimited())) else { continue };
        let (dag, axioms) =
            (reasoner.ontology().dag(), reasoner.axioms().map(|entry| entry.1).collect::<Vec<_>>());
        let classes = [&[ConceptId::TOP, ConceptId::BOTTOM], reasoner.classes()].concat();
        let name = |class| dag.class_name(class).unwrap();
        for &sub in &classes {
            for &sup in &classes {
                if let Some(expected) = chase::entails(dag, &axioms, sub, sup) {
                    let found =
                        reaches(&taxonomy, &[taxonomy.group(name(sub)).unwrap()], name(sup));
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
    let mut with_several = 0;
    for seed in 0..seeds(3000) {
        let mut random = Rng::with_seed(seed);
        let text = ontology(&mut random, 8);
        let mut reasoner = reasoner(&text);
        let everything = (1 << reasoner.axioms().count()) - 1;
        for _ in 0..6 {
            let names = [class(&mut random), concept(&mut random, 1)];
            let [Ok(sub), Ok(sup)] = names.clone().map(|text| reasoner.parse_class(&text)) else {
                continue;
            };
            let holds = |mask: usize| {
                let axioms: Vec<_> = subset(&reasoner, mask).map(|entry| entry.1).collect();
                chase::entails(reasoner.ontology().dag(), &axioms, sub, sup)
            };
            if holds(everything) == Some(true)
                && holds(0) == Some(false)
                && let Some(table) = (0..=everything).map(holds).collect::<Option<Vec<bool>>>()
            {
                let context = format!("seed {seed}, {names:?}:\n{text}");
                with_several += u64::from(check_explanations(
                    &reasoner,
                    &Query::subclass(sub, sup),
                    &table,
                    &context,
                ));
            }
        }
    }
    assert!(
        with_several > seeds(3000) / 30,
        "only {with_several} queries had several justifications"
    );
}
