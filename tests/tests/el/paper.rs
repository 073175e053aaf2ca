//! The examples of Sebastiani and Vescovi, and the points on which their paper misleads.

use ketupa::{Budget, ConceptId, HornFormula, ModuleKind, Query, Reasoner};
use ketupa_sat::{Outcome, Phase, Solver};

use crate::{entails, justifications, lines, query, reasoner};

const MEDICINE: &str = "SubClassOf(:Appendix ObjectIntersectionOf(:BodyPart ObjectSomeValuesFrom(:partOf :Intestine)))
SubClassOf(:Endocardium ObjectIntersectionOf(:Tissue ObjectSomeValuesFrom(:partOf :HeartValve)))
SubClassOf(:Pericardium ObjectIntersectionOf(:Tissue ObjectSomeValuesFrom(:containedIn :Heart)))
SubClassOf(:Appendicitis ObjectIntersectionOf(:Inflammation ObjectSomeValuesFrom(:hasLocation :Appendix)))
SubClassOf(:Endocarditis ObjectIntersectionOf(:Inflammation ObjectSomeValuesFrom(:hasLocation :Endocardium)))
SubClassOf(:Pericarditis ObjectIntersectionOf(:Inflammation ObjectSomeValuesFrom(:hasLocation :Pericardium)))
SubClassOf(:Inflammation ObjectIntersectionOf(:Disease ObjectSomeValuesFrom(:actsOn :Tissue)))
SubClassOf(ObjectIntersectionOf(:Disease ObjectSomeValuesFrom(:hasLocation :Heart)) :HeartDisease)
SubClassOf(:HeartDisease ObjectSomeValuesFrom(:hasState :NeedsTreatment))
TransitiveObjectProperty(:partOf)
SubObjectPropertyOf(ObjectPropertyChain(:hasLocation :containedIn) :hasLocation)";

const MILK: &str = "SubClassOf(:BodyFluid :Fluid)
SubClassOf(:Liquid :Fluid)
EquivalentClasses(:BodyFluid ObjectIntersectionOf(:BodySubstance ObjectSomeValuesFrom(:hasPhysicalState :liquidState)))
SubClassOf(:BodySubstance :Substance)
SubClassOf(:Milk :BodySubstance)
SubClassOf(:Milk ObjectSomeValuesFrom(:hasPhysicalState :liquidState))
SubClassOf(:Milk ObjectSomeValuesFrom(:isActedOnSpecificallyBy ObjectIntersectionOf(:Secretion ObjectSomeValuesFrom(:isFunctionOf :Breast))))
EquivalentClasses(:SecretedSubstance ObjectIntersectionOf(:Substance ObjectSomeValuesFrom(:isActedOnBy :Secretion)))
EquivalentClasses(:Liquid ObjectIntersectionOf(:Substance ObjectSomeValuesFrom(:hasPhysicalState :liquidState)))
EquivalentClasses(:liquidState ObjectIntersectionOf(:PhysicalState ObjectSomeValuesFrom(:hasState :liquid)))
SubObjectPropertyOf(:isActedOnSpecificallyBy :isActedOnBy)";

fn dimacs(axioms: &str, formula: HornFormula) -> String {
    let (reasoner, mut text) = (reasoner(axioms), Vec::new());
    reasoner
        .encode_horn(formula, 10_000, &Budget::unlimited())
        .unwrap()
        .write_labelled(&mut text)
        .unwrap();
    String::from_utf8(text).unwrap()
}

#[test]
fn horn_formulas() {
    insta::assert_snapshot!("medicine_subsumptions", dimacs(MEDICINE, HornFormula::Subsumptions));
    insta::assert_snapshot!("medicine_all", dimacs(MEDICINE, HornFormula::All));
    insta::assert_snapshot!("milk_subsumptions", dimacs(MILK, HornFormula::Subsumptions));
    insta::assert_snapshot!("milk_all", dimacs(MILK, HornFormula::All));
}

/// Whether a formula is unsatisfiable with `p[sub]`, `¬p[sup]` and the selectors of some lines.
fn refutes(
    reasoner: &Reasoner,
    formula: HornFormula,
    mask: u32,
    sub: ConceptId,
    sup: ConceptId,
) -> bool {
    let budget = Budget::unlimited();
    let encoding = reasoner.encode_horn(formula, 10_000, &budget).unwrap();
    let mut solver = Solver::new(Phase::False);
    solver.add_cnf(encoding.cnf());
    let chosen =
        reasoner.axioms().filter(|(axiom, _)| mask >> lines(reasoner, &[*axiom])[0] & 1 == 1);
    let mut assumptions: Vec<_> = chosen
        .filter_map(|(axiom, _)| encoding.selector(axiom))
        .map(|var| var.positive())
        .collect();
    assumptions
        .extend([encoding.class(sub).unwrap().positive(), encoding.class(sup).unwrap().negative()]);
    solver.solve(&assumptions, &budget).unwrap() == Outcome::Unsat
}

#[test]
fn a_solver_decides_subsumption_on_the_formulas() {
    for reasoner in [reasoner(MEDICINE), reasoner(MILK)] {
        for &sub in reasoner.classes() {
            for &sup in reasoner.classes() {
                let expected =
                    reasoner.entails(&Query::subclass(sub, sup), &Budget::unlimited()).unwrap();
                assert_eq!(refutes(&reasoner, HornFormula::Subsumptions, 0, sub, sup), expected);
                assert_eq!(refutes(&reasoner, HornFormula::All, !0, sub, sup), expected);
            }
        }
    }
}

#[test]
fn selectors_choose_a_sub_ontology() {
    let mut milk = reasoner(MILK);
    let [sub, sup] = ["Milk", "Fluid"].map(|name| milk.parse_class(name).unwrap());
    let needed = [[1, 3, 5, 6].as_slice(), &[2, 4, 5, 6, 9]]
        .map(|lines| lines.iter().map(|line| 1 << line).sum::<u32>());
    for mask in (0..1 << 10).step_by(2) {
        let expected = needed.iter().any(|&lines| lines & !mask == 0);
        assert_eq!(refutes(&milk, HornFormula::All, mask, sub, sup), expected, "{mask:b}");
    }
}

#[test]
fn the_justifications_of_the_examples() {
    let mut milk = reasoner(MILK);
    assert_eq!(
        justifications(&mut milk, "Milk SubClassOf Fluid"),
        [vec![1, 3, 5, 6], vec![2, 4, 5, 6, 9]]
    );
    assert_eq!(justifications(&mut milk, "Milk SubClassOf SecretedSubstance"), [[4, 5, 7, 8, 11]]);
}

#[test]
fn the_cone_is_smaller_than_the_reachable_axioms() {
    let (mut medicine, budget) = (reasoner(MEDICINE), Budget::unlimited());
    let reached =
        medicine.module(ModuleKind::Bottom, &[medicine.parse_name("Pericarditis").unwrap()]);
    assert_eq!(lines(&medicine, &reached), [3, 6, 7, 8, 9, 11]);
    let query = query(&mut medicine, "Pericarditis SubClassOf HeartDisease");
    let cone = medicine.explainer(&query, &budget).unwrap().cone(&budget).unwrap();
    assert_eq!(lines(&medicine, &cone), [3, 6, 7, 8, 11]);
}

#[test]
fn the_rules_go_past_the_table() {
    let mut beyond = reasoner(
        "ObjectPropertyDomain(:r :D) ObjectPropertyRange(:r :R) ObjectPropertyAssertion(:r :a :b)
        DisjointClasses(:R :F) SubClassOf(:C ObjectSomeValuesFrom(:r :F))",
    );
    assert!(
        ["a Type D", "b Type R", "C SubClassOf Nothing"]
            .iter()
            .all(|text| entails(&mut beyond, text))
    );
    assert!(!entails(&mut beyond, "b Type D"));
}

#[test]
fn a_stated_axiom_may_also_be_derived() {
    let mut chain = reasoner("SubClassOf(:A :B)\nSubClassOf(:B :C)\nSubClassOf(:A :C)");
    assert_eq!(justifications(&mut chain, "A SubClassOf C"), [vec![1, 2], vec![3]]);
}

/// The first derivation uses lines 1 and 2, and only a search that keeps its goal can drop line 1.
/// Line 2 does the work of line 1 with another of its normal rules.
#[test]
fn one_justification_is_minimal_over_stated_axioms() {
    let mut overlap = reasoner(
        "SubClassOf(:A :B)\nSubClassOf(:A ObjectIntersectionOf(:B :C))\nSubClassOf(ObjectIntersectionOf(:B :C) :D)",
    );
    assert_eq!(justifications(&mut overlap, "A SubClassOf D"), [[2, 3]]);
    let (query, budget) = (query(&mut overlap, "A SubClassOf D"), Budget::unlimited());
    let one = overlap.explainer(&query, &budget).unwrap().one_justification(&budget).unwrap();
    assert_eq!(crate::sorted_lines(&overlap, one), [[2, 3]]);
}
