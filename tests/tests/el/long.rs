//! Saturation changes its methods after many rounds, many scans and many chains. Ontologies that go
//! so far are too large for the chase, so the completion rules, applied blindly, are the reference.

use std::collections::BTreeSet;

use fastrand::Rng;
use ketupa::Budget;

use crate::random::{reaches, seeds};
use crate::reasoner;

const CLASSES: usize = 130;
const ROLES: usize = 80;

#[derive(Clone, Copy)]
enum Normal {
    Sub(usize, usize),
    And(usize, usize, usize),
    Link(usize, usize, usize),
    Exists(usize, usize, usize),
    Chain(usize, usize, usize),
}

impl Normal {
    fn text(self) -> String {
        match self {
            Self::Sub(a, b) => format!("SubClassOf(:C{a} :C{b})\n"),
            Self::And(a, b, c) => format!("SubClassOf(ObjectIntersectionOf(:C{a} :C{b}) :C{c})\n"),
            Self::Link(a, r, b) => format!("SubClassOf(:C{a} ObjectSomeValuesFrom(:r{r} :C{b}))\n"),
            Self::Exists(r, a, b) => {
                format!("SubClassOf(ObjectSomeValuesFrom(:r{r} :C{a}) :C{b})\n")
            }
            Self::Chain(r, s, t) => {
                format!("SubObjectPropertyOf(ObjectPropertyChain(:r{r} :r{s}) :r{t})\n")
            }
        }
    }
}

fn ontology(random: &mut Rng) -> Vec<Normal> {
    // Class 50 climbs a path one link a round, and then a ladder one conjunction a scan.
    let mut all = vec![Normal::Sub(45, 50), Normal::Exists(0, 50, 50)];
    all.extend((0..45).map(|at| Normal::Link(at, 0, at + 1)));
    for rung in (50..95).step_by(3) {
        all.extend([Normal::Sub(rung, rung + 1), Normal::Sub(rung + 1, rung + 2)]);
        all.push(Normal::And(rung, rung + 2, rung + 3));
    }
    // Each role is implied by a chain, and tested.
    for role in 1..ROLES {
        all.push(Normal::Chain(random.usize(..role.min(3)), random.usize(..role), role));
        all.push(Normal::Exists(role, random.usize(..46), random.usize(100..CLASSES)));
    }
    for _ in 0..40 {
        let [first, second] = [0; 2].map(|_| random.usize(..CLASSES));
        all.push(Normal::And(first, second, random.usize(100..CLASSES)));
        all.push(Normal::And(100 + first % 30, 50 + second % 46, random.usize(96..CLASSES)));
    }
    all.extend((0..5).map(|_| Normal::Sub(random.usize(100..CLASSES), random.usize(96..CLASSES))));
    all
}

/// The subsumers of each class.
fn complete(axioms: &[Normal]) -> Vec<BTreeSet<usize>> {
    let mut above: Vec<BTreeSet<usize>> = (0..CLASSES).map(|class| [class].into()).collect();
    let mut links = vec![vec![BTreeSet::<usize>::new(); ROLES]; CLASSES];
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) {
        for class in (0..CLASSES).rev() {
            for &axiom in axioms {
                let has = |other: usize| above[class].contains(&other);
                has_grown |= match axiom {
                    Normal::Sub(a, b) => has(a) && above[class].insert(b),
                    Normal::And(a, b, c) => has(a) && has(b) && above[class].insert(c),
                    Normal::Link(a, r, b) => has(a) && links[class][r].insert(b),
                    Normal::Exists(r, a, b) => {
                        links[class][r].iter().any(|&end| above[end].contains(&a))
                            && above[class].insert(b)
                    }
                    Normal::Chain(r, s, t) => {
                        let ends = links[class][r].iter().flat_map(|&middle| &links[middle][s]);
                        let ends: BTreeSet<usize> = ends.copied().collect();
                        let is_new = !ends.is_subset(&links[class][t]);
                        links[class][t].extend(ends);
                        is_new
                    }
                };
            }
        }
    }
    above
}

#[test]
fn long_saturations_agree_with_the_completion_rules() {
    for seed in 0..seeds(20) {
        let axioms = ontology(&mut Rng::with_seed(seed));
        let declared = (0..CLASSES).map(|class| format!("Declaration(Class(:C{class}))"));
        let text: String = declared.chain(axioms.iter().map(|axiom| axiom.text())).collect();
        let reasoner = reasoner(&text);
        let taxonomy = reasoner.classify(&Budget::unlimited()).unwrap();
        let dag = reasoner.ontology().dag();
        let name = |class| dag.find_name(&format!("http://example.org/C{class}")).unwrap();
        for (class, expected) in complete(&axioms).into_iter().enumerate() {
            let group = [taxonomy.group(name(class)).unwrap()];
            let found = (0..CLASSES).filter(|&other| reaches(&taxonomy, &group, name(other)));
            assert_eq!(found.collect::<BTreeSet<_>>(), expected, "class {class} of seed {seed}");
        }
    }
}
