//! On generated ontologies, every justification gets a proof, and every step that people see follows.

use fastrand::Rng;
use ketupa::proof::{Proof, Rule, outline};
use ketupa::{Axiom, Budget, Keep, Method, Ontology, Profile, Reasoner};
use ketupa_dag::Place;
use ketupa_syntax::functional;

use crate::reasoner;

/// In a template, `C` is a class, `E` an expression, `R` a role, `I` an individual, `P` a data
/// property and `V` a value. Only `:q` is simple for sure.
const EXPRESSIONS: [&str; 11] = [
    "ObjectIntersectionOf( E E )",
    "ObjectIntersectionOf( E E )",
    "ObjectIntersectionOf( E C C )",
    "ObjectSomeValuesFrom( R E )",
    "ObjectSomeValuesFrom( R E )",
    "ObjectSomeValuesFrom( R E )",
    "ObjectSomeValuesFrom( R E )",
    "ObjectSomeValuesFrom( R owl:Thing )",
    "ObjectHasSelf(:q)",
    "ObjectHasValue( R I )",
    "DataHasValue( P V )",
];

const AXIOMS: [&str; 29] = [
    "SubClassOf( C E )",
    "SubClassOf( C E )",
    "SubClassOf( C E )",
    "SubClassOf( C E )",
    "SubClassOf( E C )",
    "SubClassOf( E C )",
    "SubClassOf( E E )",
    "EquivalentClasses( C E )",
    "EquivalentClasses( C E )",
    "DisjointClasses( C E )",
    "SubObjectPropertyOf( R R )",
    "SubObjectPropertyOf(:q R )",
    "EquivalentObjectProperties( R R )",
    "TransitiveObjectProperty( R )",
    "SubObjectPropertyOf(ObjectPropertyChain( R R ) R )",
    "SubObjectPropertyOf(ObjectPropertyChain( R R R ) R )",
    "ObjectPropertyDomain( R E )",
    "ObjectPropertyRange( R E )",
    "ObjectPropertyRange( R C )",
    "ReflexiveObjectProperty( R )",
    "ClassAssertion( E I )",
    "ObjectPropertyAssertion( R I I )",
    "NegativeObjectPropertyAssertion( R I I )",
    "SameIndividual( I I )",
    "DifferentIndividuals( I I )",
    "DataPropertyAssertion( P I V )",
    "SubDataPropertyOf( P P )",
    "DataPropertyDomain( P C )",
    "DataPropertyRange( P xsd:integer)",
];

fn fill(templates: &[&str], depth: u32, random: &mut Rng) -> String {
    let template = templates[random.usize(..templates.len())];
    let word = |word: &str| match word {
        "E" if depth > 0 && random.bool() => fill(&EXPRESSIONS, depth - 1, random),
        "E" | "C" => format!(":{}", random.char('A'..='D')),
        "R" => format!(":{}", random.char('r'..='t')),
        "I" => format!(":{}", random.char('a'..='c')),
        "P" => format!(":{}", random.char('d'..='e')),
        "V" => ["\"1\"^^xsd:integer", "\"01\"^^xsd:integer", "\"x\""][random.usize(..3)].to_owned(),
        _ => word.to_owned(),
    };
    template.split(' ').map(word).collect::<Vec<_>>().join(" ")
}

/// The proofs of up to four justifications for each of some queries on each of so many ontologies.
pub fn proofs(ontologies: u64) -> Vec<Proof> {
    let (budget, mut proofs, mut missing) = (Budget::unlimited(), Vec::new(), Vec::new());
    for seed in 0..ontologies {
        let mut random = Rng::with_seed(seed);
        let axioms: Vec<_> = (0..6 + seed % 9).map(|_| fill(&AXIOMS, 2, &mut random)).collect();
        let mut reasoner = reasoner(&axioms.join("\n"));
        for _ in 0..20 {
            // A query about data properties alone is left to the tableau.
            let text = fill(&AXIOMS[..AXIOMS.len() - 3], 2, &mut random);
            let Ok(axiom) = reasoner.parse_axiom(&text) else { continue };
            let query = reasoner.query(axiom).unwrap();
            let explainer = reasoner.explainer(&query, &budget);
            // The tableau refuses irregular chains.
            let Ok(sets) = explainer.and_then(|it| it.justifications(Method::Auto, &budget)) else {
                continue;
            };
            let prover = reasoner.prover(&query);
            for set in sets.take(4).flatten() {
                let ontology = reasoner.ontology();
                let spell = |&id| functional::axiom(ontology.dag(), &ontology[id]);
                let about = || {
                    let set = set.iter().map(spell).collect::<Vec<_>>().join(" ");
                    format!("seed {seed}: {text} from {set}").replace("http://example.org/", "")
                };
                let Ok(proof) = prover.prove(&set, &budget) else {
                    missing.push(about());
                    continue;
                };
                assert_eq!(prover.verify(&set, &proof), Ok(()), "{}", about());
                proofs.push(proof);
            }
        }
    }
    missing.sort_by_key(String::len);
    let some = missing[..missing.len().min(25)].join("\n");
    assert!(missing.is_empty(), "{} proofs, {} missing:\n{some}", proofs.len(), missing.len());
    proofs
}

/// What the reasoner says, if it decides it.
pub fn follows(terms: &Ontology, premises: &[Axiom], conclusion: &Axiom) -> Option<bool> {
    let mut ontology = Ontology::new(Keep::Logic);
    *ontology.dag_mut() = terms.dag().clone();
    let place = Place::new(ontology.add_file("test"), 0);
    premises.iter().for_each(|premise| _ = ontology.add(premise.clone(), place));
    let mut reasoner = Reasoner::new(ontology, Profile::Dl);
    let query = reasoner.query(conclusion.clone()).ok()?;
    reasoner.entails(&query, &Budget::unlimited()).ok()
}

#[test]
fn every_justification_has_a_proof_whose_shown_steps_follow() {
    let seeds = std::env::var("KETUPA_SEEDS").map_or(400, |seeds| seeds.parse().unwrap());
    let (proofs, mut confirmed) = (proofs(seeds), 0);
    for proof in &proofs {
        let steps = outline(proof);
        let is_local =
            |rule| !matches!(rule, Rule::Stated(_) | Rule::Assumption | Rule::Generalization);
        for step in steps.iter().filter(|step| is_local(step.rule())) {
            let premises: Vec<_> =
                step.premises().iter().map(|&at| steps[at].conclusion().clone()).collect();
            let verdict = follows(proof.terms(), &premises, step.conclusion());
            assert_ne!(verdict, Some(false), "{:#?}", crate::shown(proof));
            confirmed += u64::from(verdict.is_some());
        }
    }
    println!("{} proofs, {confirmed} steps confirmed", proofs.len());
    assert!(proofs.len() as u64 > 3 * seeds && confirmed > 5 * seeds);
}
