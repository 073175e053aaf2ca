//! Reasoning with ontologies, and its explanations, through the library.

mod beyond;
mod cases;
mod chase;
mod generated;
mod long;
mod paper;
mod random;

use std::collections::BTreeSet;

use ketupa::{AxiomId, AxiomSets, Budget, Loader, Method, Profile, Query, Reasoner};

/// A reasoner for axioms in functional syntax. The first is on line 1.
fn reasoner(axioms: &str) -> Reasoner {
    let text = format!("Prefix(:=<http://example.org/>) Ontology({axioms})");
    Reasoner::new(Loader::new().load_text("test.ofn", &text).unwrap().into_ontology(), Profile::Dl)
}

fn query(reasoner: &mut Reasoner, text: &str) -> Query {
    let axiom = reasoner.parse_axiom(text).unwrap();
    reasoner.query(axiom).unwrap()
}

fn entails(reasoner: &mut Reasoner, text: &str) -> bool {
    let query = query(reasoner, text);
    reasoner.entails(&query, &Budget::unlimited()).unwrap()
}

fn lines(reasoner: &Reasoner, axioms: &[AxiomId]) -> Vec<u32> {
    let lines = axioms.iter().map(|&axiom| reasoner.ontology().place(axiom).line().unwrap());
    lines.collect::<BTreeSet<_>>().into_iter().collect()
}

fn sorted_lines(reasoner: &Reasoner, sets: AxiomSets<'_>) -> Vec<Vec<u32>> {
    let mut sets: Vec<_> = sets.map(|set| lines(reasoner, &set.unwrap())).collect();
    sets.sort();
    sets
}

/// The justifications as lines, on which all methods have to agree.
fn justifications(reasoner: &mut Reasoner, text: &str) -> Vec<Vec<u32>> {
    let (query, budget) = (query(reasoner, text), Budget::unlimited());
    let explainer = reasoner.explainer(&query, &budget).unwrap();
    let [auto, resolution, all_smt] = [Method::Auto, Method::Resolution, Method::AllSmt]
        .map(|method| sorted_lines(reasoner, explainer.justifications(method, &budget).unwrap()));
    assert_eq!(auto, resolution);
    assert_eq!(auto, all_smt);
    auto
}

fn taxonomy(reasoner: &Reasoner) -> String {
    let mut tsv = Vec::new();
    reasoner
        .classify(&Budget::unlimited())
        .unwrap()
        .write_tsv(reasoner.ontology().dag(), &mut tsv)
        .unwrap();
    let tsv = String::from_utf8(tsv).unwrap();
    tsv.replace("http://example.org/", "")
        .replace("http://www.w3.org/2002/07/owl#", "")
        .replace('\t', " ")
}
