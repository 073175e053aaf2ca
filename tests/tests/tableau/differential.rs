//! Generated ontologies. `KETUPA_SEEDS=0..100000` runs more of them.

use std::ops::Range;

use ketupa_dag::{Axiom, Concept, ConceptId, Dag, EntityKind, Individual, Ontology};
use ketupa_tableau::{Answer, Classes, Options, Tableau, Unknown};

use crate::generate::{CLASSES, Generator, INDIVIDUALS};
use crate::small_models::SmallModels;
use crate::support::{budget, document, read};

fn seeds(count: u64) -> Range<u64> {
    let given = std::env::var("KETUPA_SEEDS").ok();
    let bounds = given.as_ref().and_then(|text| text.split_once(".."));
    bounds.map_or(0..count, |(start, end)| start.parse().unwrap()..end.parse().unwrap())
}

struct Case {
    text: String,
    ontology: Ontology,
    classes: Vec<ConceptId>,
    nominals: Vec<ConceptId>,
}

impl Case {
    fn new(seed: u64, axioms: &str) -> Self {
        let mut ontology = read(&document(axioms));
        let dag = ontology.dag_mut();
        let classes =
            CLASSES.map(|name| dag.named_class(&format!("http://example.org/{name}"))).into();
        let nominals = INDIVIDUALS.map(|name| {
            let individual = Individual::Named(dag.name(&format!("http://example.org/{name}")));
            dag.concept(Concept::OneOf([individual].into()))
        });
        Self {
            text: format!("seed {seed}\n{axioms}"),
            ontology,
            classes,
            nominals: nominals.into(),
        }
    }

    fn tableau(&self, options: Options) -> Tableau {
        Tableau::new(self.ontology.dag(), self.ontology.axioms(), &self.nominals, options).unwrap()
    }

    fn queries(&self) -> Vec<(Vec<ConceptId>, Vec<ConceptId>)> {
        let (&[a, b, c, d], &[x, y, _]) = (&self.classes[..], &self.nominals[..]) else {
            unreachable!()
        };
        let singles = [a, b, x, c, d].map(|class| (vec![class], vec![]));
        let others = [
            (vec![a], vec![b]),
            (vec![c, d], vec![a]),
            (vec![x], vec![y]),
            (vec![y], vec![c]),
            (vec![b, c], vec![x]),
        ];
        [(vec![], vec![])].into_iter().chain(singles).chain(others).collect()
    }
}

/// Searches of growing size, each built when the smaller ones find nothing.
struct Reference<'a> {
    dag: &'a Dag,
    axioms: Vec<&'a Axiom>,
    searches: Vec<SmallModels<'a>>,
}

impl Reference<'_> {
    fn has(&mut self, largest: usize, holds: &[ConceptId], fails: &[ConceptId]) -> bool {
        (1..=largest).any(|size| {
            if self.searches.len() < size {
                self.searches.push(SmallModels::new(self.dag, &self.axioms, size));
            }
            self.searches[size - 1].has(holds, fails)
        })
    }

    /// Whether an element of a model with at most `largest` has exactly the classes reported.
    fn confirms(
        &mut self,
        case: &Case,
        largest: usize,
        query: (&[ConceptId], &[ConceptId]),
        classes: &Classes,
    ) -> bool {
        for &certain in classes.certain() {
            assert!(
                !self.has(3, query.0, &[query.1, &[certain]].concat()),
                "{certain:?} is not certain for {query:?}: {}",
                case.text
            );
        }
        let others: Vec<_> =
            case.classes.iter().copied().filter(|class| !classes.all().contains(class)).collect();
        self.has(largest, &[query.0, classes.all()].concat(), &[query.1, &others].concat())
    }
}

#[derive(Debug, Default)]
struct Tally {
    satisfiable: u32,
    unsatisfiable: u32,
    /// Satisfiable, with no small model to show for it.
    unconfirmed: u32,
    unknown: u32,
}

/// With `is_closed`, every model has at most four elements, so the search is a decision procedure.
fn compare(seed: u64, is_closed: bool, tally: &mut Tally) {
    let closure = match seed / 2 % 3 {
        _ if !is_closed => String::new(),
        0 => "\nSubClassOf(owl:Thing ObjectOneOf(:a :b :c :d))".to_owned(),
        _ => format!(
            "\nSubClassOf(owl:Thing ObjectHasValue(:spy :a))\n\
             ClassAssertion(ObjectMaxCardinality({} ObjectInverseOf(:spy)) :a)",
            2 + seed / 6 % 3
        ),
    };
    let case = Case::new(seed, &(Generator::new(seed).axioms() + &closure));
    let axioms = case.ontology.axioms().map(|axiom| axiom.1).collect();
    let mut reference = Reference { dag: case.ontology.dag(), axioms, searches: Vec::new() };
    let (tableau, largest) = (case.tableau(Options::default()), if is_closed { 4 } else { 7 });
    let mut worker = tableau.worker();
    let mut found = Vec::new();
    for (holds, fails) in case.queries() {
        match worker.satisfiable(&holds, &fails, &budget()) {
            Ok(Answer::Satisfiable(classes)) => found.push((holds, fails, classes)),
            Ok(Answer::Unsatisfiable(_)) => {
                assert!(
                    !reference.has(4, &holds, &fails),
                    "{holds:?} - {fails:?} has a model: {}",
                    case.text
                );
                tally.unsatisfiable += 1;
            }
            Err(Unknown::KeyValues(_)) => tally.unknown += 1,
            Err(unknown) => panic!("{unknown} on {holds:?} - {fails:?}: {}", case.text),
        }
    }
    if let Ok(Answer::Satisfiable(all)) = worker.individuals(&budget()) {
        for (individual, classes) in all {
            let nominal = case.ontology.dag().find_concept(&Concept::OneOf([individual].into()));
            let Some(nominal) = nominal else { continue };
            for &class in &case.classes {
                tally.satisfiable += 1;
                if classes.certain().contains(&class) {
                    assert!(
                        !reference.has(4, &[nominal], &[class]),
                        "{class:?} of {nominal:?}: {}",
                        case.text
                    );
                } else if !classes.all().contains(&class)
                    && !reference.has(largest, &[nominal], &[class])
                {
                    assert!(!is_closed, "{class:?} of {nominal:?}: {}", case.text);
                    tally.unconfirmed += 1;
                }
            }
        }
    }
    for (holds, fails, classes) in found {
        tally.satisfiable += 1;
        if !reference.confirms(&case, largest, (&holds, &fails), &classes) {
            assert!(
                !is_closed,
                "{holds:?} - {fails:?} has no model with {classes:?}: {}",
                case.text
            );
            println!("no small model for {holds:?} - {fails:?} with {classes:?} at seed {seed}");
            tally.unconfirmed += 1;
        }
    }
}

#[test]
fn answers_agree_with_small_models() {
    let mut tally = Tally::default();
    seeds(600).for_each(|seed| compare(seed, false, &mut tally));
    println!("{tally:?}");
    assert!(tally.unsatisfiable > tally.satisfiable / 10, "{tally:?}");
    assert!(tally.unconfirmed + tally.unknown < tally.satisfiable / 100, "{tally:?}");
}

#[test]
fn answers_over_a_closed_domain_are_exactly_those_of_the_search() {
    let mut tally = Tally::default();
    seeds(900).for_each(|seed| compare(seed, true, &mut tally));
    assert!(
        tally.unsatisfiable > tally.satisfiable / 10 && tally.unknown < tally.satisfiable / 100,
        "{tally:?}"
    );
}

#[test]
fn traced_axioms_suffice_and_tracing_changes_no_answer() {
    let (mut cited, mut stated) = (0, 0);
    for seed in seeds(400) {
        let case = Case::new(seed, &Generator::new(seed).axioms());
        let (plain, traced) =
            (case.tableau(Options::default()), case.tableau(Options::default().trace_axioms()));
        let (mut plain, mut traced) = (plain.worker(), traced.worker());
        for (holds, fails) in case.queries() {
            let answers = [&mut plain, &mut traced]
                .map(|worker| worker.is_satisfiable(&holds, &fails, &budget()));
            let [Ok(expected), Ok(answer)] = answers else { continue };
            assert_eq!(
                expected.is_satisfiable(),
                answer.is_satisfiable(),
                "{holds:?} - {fails:?}: {}",
                case.text
            );
            let Answer::Unsatisfiable(core) = answer else { continue };
            let core = core.unwrap();
            let is_declaration = |axiom: &Axiom| {
                matches!(axiom, Axiom::Declaration(EntityKind::Class | EntityKind::Individual, _))
            };
            let kept = case
                .ontology
                .axioms()
                .filter(|(id, axiom)| core.contains(id) || is_declaration(axiom));
            let smaller =
                Tableau::new(case.ontology.dag(), kept, &case.nominals, Options::default())
                    .unwrap();
            let again = smaller.worker().is_satisfiable(&holds, &fails, &budget());
            assert!(
                !again.is_ok_and(|answer| answer.is_satisfiable()),
                "{core:?} for {holds:?} - {fails:?}: {}",
                case.text
            );
            cited += core.len();
            stated += case.ontology.logical_axioms().count();
        }
    }
    assert!(0 < cited && cited < stated / 2, "{cited} of {stated}");
}

#[test]
fn every_satisfiable_shq_class_has_a_model_that_verifies() {
    let mut verified = 0;
    for seed in seeds(1500) {
        let case = Case::new(seed, &Generator::shq(seed).axioms());
        let tableau = case.tableau(Options::default());
        let mut worker = tableau.worker();
        for &class in &case.classes {
            if let Answer::Satisfiable(model) = worker.model(&[class], &[], &budget()).unwrap() {
                let model = model.unwrap_or_else(|| panic!("no model of {class:?}: {}", case.text));
                let verdict = ketupa_verify::check_model(
                    case.ontology.dag(),
                    case.ontology.axioms(),
                    class,
                    &model,
                    &budget(),
                );
                assert!(verdict.is_ok(), "{verdict:?} for {class:?}: {}", case.text);
                verified += 1;
            }
        }
    }
    assert!(verified > 1000);
}
