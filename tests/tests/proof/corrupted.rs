//! The checker against proofs that have been tampered with.

use fastrand::Rng;
use ketupa::proof::{Flaw, Proof, Rule, Step};
use ketupa::{Axiom, AxiomId, ConceptId};
use ketupa_dag::proof::{Values, as_some, some};
use ketupa_dag::{Concept, Dag, DataRangeId, LiteralId, Part};
use ketupa_syntax::functional;
use ketupa_verify::proof::check_proof;

use crate::Case;
use crate::cases::CASES;
use crate::generated::{follows, proofs};

fn verify(case: &Case, proof: &Proof, steps: Vec<Step>) -> Result<(), Flaw> {
    let proof = Proof::new(proof.terms().clone(), steps);
    case.reasoner.prover(&case.query).verify(&case.axioms, &proof)
}

#[test]
fn each_flaw_is_named() {
    let mut case = Case::new("SubClassOf(:A :B) SubClassOf(:B :C)", "A SubClassOf C");
    let proof = case.prove().unwrap();
    let with = |at: usize, rule, premises: &[usize]| {
        let mut steps = proof.steps().to_vec();
        steps[at] = Step::new(steps[at].conclusion().clone(), rule, premises.to_vec());
        verify(&case, &proof, steps)
    };
    assert_eq!(with(2, Rule::Subclass, &[0, 1]), Ok(()));
    assert_eq!(with(2, Rule::Subclass, &[1, 0]), Err(Flaw::Invalid(2)));
    assert_eq!(with(2, Rule::Subclass, &[0, 2]), Err(Flaw::Circular(2)));
    assert_eq!(with(2, Rule::Tautology, &[]), Err(Flaw::Invalid(2)));
    assert_eq!(with(0, Rule::Stated(case.axioms[1]), &[]), Err(Flaw::NotGiven(0)));
    assert_eq!(with(0, Rule::Stated(AxiomId::new(99)), &[]), Err(Flaw::NotGiven(0)));
    assert_eq!(verify(&case, &proof, proof.steps()[..2].to_vec()), Err(Flaw::WrongEnd));
    assert_eq!(verify(&case, &proof, Vec::new()), Err(Flaw::WrongEnd));
    case.axioms.pop();
    assert_eq!(verify(&case, &proof, proof.steps().to_vec()), Err(Flaw::NotGiven(1)));
}

#[test]
fn every_premise_is_needed() {
    for (axioms, query, _) in CASES {
        let case = Case::new(axioms, query);
        let proof = case.prove().unwrap();
        for (at, step) in proof.steps().iter().enumerate() {
            for dropped in 0..step.premises().len() {
                let (mut steps, mut premises) = (proof.steps().to_vec(), step.premises().to_vec());
                premises.remove(dropped);
                steps[at] = Step::new(step.conclusion().clone(), step.rule(), premises);
                assert_eq!(verify(&case, &proof, steps), Err(Flaw::Invalid(at)), "{axioms}");
            }
        }
    }
}

#[test]
fn a_class_that_an_axiom_constrains_is_not_any_class() {
    let axioms = "SubClassOf(ObjectSomeValuesFrom(:r :X) ObjectSomeValuesFrom(:s :X))";
    let proof = Case::new(axioms, "r some X SubClassOf s some X").prove().unwrap();
    let mut terms = proof.terms().clone();
    let [r, s] = ["r", "s"].map(|name| terms.dag_mut().name(&format!("http://example.org/{name}")));
    let below = Axiom::SubRoleOf(ketupa_dag::Role::named(r), ketupa_dag::Role::named(s));
    let steps = vec![proof.steps()[0].clone(), Step::new(below, Rule::Generalization, vec![0])];
    let case = Case::new(axioms, "r SubPropertyOf s");
    assert_eq!(verify(&case, &Proof::new(terms, Vec::new()), steps), Err(Flaw::Invalid(1)));
}

#[test]
fn an_assumption_proves_no_more_than_it_should() {
    use Rule::{Assumption, Generalization, Identity, Subclass};
    let check = |steps: &[(&str, Option<Rule>, &[usize])]| {
        let mut reasoner = crate::reasoner(
            "SubClassOf(:A :B) ClassAssertion(:C :a) Declaration(NamedIndividual(:x))
            Declaration(ObjectProperty(:r)) Declaration(ObjectProperty(:s))",
        );
        let axioms: Vec<_> = steps.iter().map(|it| reasoner.parse_axiom(it.0).unwrap()).collect();
        let ontology = reasoner.ontology();
        let step = |(axiom, (_, rule, from)): (&Axiom, &(_, Option<Rule>, &[usize]))| {
            let rule = rule.unwrap_or_else(|| Rule::Stated(ontology.find(axiom).unwrap()));
            Step::new(axiom.clone(), rule, from.to_vec())
        };
        let proof = Proof::new(ontology.clone(), axioms.iter().zip(steps).map(step).collect());
        check_proof(ontology, |_| true, axioms.last().unwrap(), &proof, &Spellings)
    };
    let assume = |text| (text, Some(Assumption), &[][..]);
    let sound = [
        assume("{x} SubClassOf A"),
        ("A SubClassOf B", None, &[]),
        ("{x} SubClassOf B", Some(Subclass), &[0, 1]),
        ("A SubClassOf B", Some(Generalization), &[0, 2]),
    ];
    assert_eq!(check(&sound), Ok(()));
    assert_eq!(check(&sound[..3]), Err(Flaw::Assumed(0)));
    // A consequence of the assumption is dropped in its place.
    let reversed = ("B SubClassOf A", Some(Generalization), &[2, 0][..]);
    assert_eq!(check(&[&sound[..3], &[reversed]].concat()), Err(Flaw::Invalid(3)));
    let two_at_once = [
        assume("{x} SubClassOf A"),
        assume("{x} SubClassOf C"),
        ("A SubClassOf C", Some(Generalization), &[0, 1]),
    ];
    assert_eq!(check(&two_at_once), Err(Flaw::Invalid(2)));
    let known_individual = [
        assume("{a} SubClassOf A"),
        ("a Type C", None, &[]),
        ("{a} SubClassOf C", Some(Rule::Meaning), &[1]),
        ("A SubClassOf C", Some(Generalization), &[0, 2]),
    ];
    assert_eq!(check(&known_individual), Err(Flaw::Invalid(3)));
    let no_individual = [
        assume("{x} SubClassOf r some A"),
        ("A SubClassOf B", None, &[]),
        ("B SubClassOf A", Some(Identity), &[0, 1]),
    ];
    assert_eq!(check(&no_individual), Err(Flaw::Invalid(2)));
}

/// The generated literals are equal only as spelled, or else not known to be.
struct Spellings;

impl Values for Spellings {
    fn are_equal(&self, _: &Dag, first: LiteralId, second: LiteralId) -> Option<bool> {
        (first == second).then_some(true)
    }

    fn contains(&self, _: &Dag, _: DataRangeId, _: LiteralId) -> Option<bool> {
        None
    }
}

/// A subsumption with one side, filler or role replaced by another from the proof.
fn changed(dag: &mut Dag, axiom: &Axiom, random: &mut Rng) -> Option<Axiom> {
    let other = ConceptId::new(random.usize(..dag.concept_count()));
    let mut parts = Vec::new();
    dag.parts(Part::Concept(other), &mut parts);
    Some(match (axiom, parts.first(), random.u8(..4)) {
        (&Axiom::SubRoleOf(r, _), Some(&Part::Role(s)), _) => Axiom::SubRoleOf(r, s),
        (&Axiom::RoleRange(r, _), ..) => Axiom::RoleRange(r, other),
        (&Axiom::SubClassOf(_, sup), _, 0) => Axiom::SubClassOf(other, sup),
        (&Axiom::SubClassOf(sub, _), _, 1) => Axiom::SubClassOf(sub, other),
        (&Axiom::SubClassOf(sub, sup), Some(&Part::Role(role)), 2) => {
            let filler = as_some(dag, sup)?.1;
            Axiom::SubClassOf(sub, some(dag, role, filler))
        }
        (&Axiom::SubClassOf(sub, sup), ..) => {
            let (role, filler) = as_some(dag, sup)?;
            let both = dag.concept(Concept::And([filler, other].into()));
            Axiom::SubClassOf(sub, some(dag, role, if random.bool() { both } else { other }))
        }
        _ => return None,
    })
}

/// Each step is cut out with its premises as the ontology, and its conclusion or a premise is
/// changed. Whatever the checker still accepts has to follow, by the reasoner's own judgement.
#[test]
fn a_changed_step_is_accepted_only_if_it_still_follows() {
    let (mut random, mut rejected, mut accepted) = (Rng::with_seed(1), 0, 0);
    for proof in proofs(150) {
        let derived = proof.steps().iter().filter(|step| !matches!(step.rule(), Rule::Stated(_)));
        for step in derived.flat_map(|step| [step; 4]) {
            let mut terms = proof.terms().clone();
            let premises = step.premises().iter().map(|&at| proof.steps()[at].conclusion());
            let mut all: Vec<Axiom> = premises.chain([step.conclusion()]).cloned().collect();
            let at = random.usize(..all.len());
            let Some(other) = changed(terms.dag_mut(), &all[at], &mut random) else { continue };
            if std::mem::replace(&mut all[at], other) == all[at] {
                continue;
            }
            let conclusion = all.pop().unwrap();
            let place = ketupa_dag::Place::new(terms.add_file("test"), 0);
            let stated = |it: &Axiom| {
                Step::new(it.clone(), Rule::Stated(terms.add(it.clone(), place)), Vec::new())
            };
            let mut steps: Vec<Step> = all.iter().map(stated).collect();
            steps.push(Step::new(conclusion.clone(), step.rule(), (0..all.len()).collect()));
            let cut_out = Proof::new(terms.clone(), steps);
            if check_proof(&terms, |_| true, &conclusion, &cut_out, &Spellings).is_err() {
                rejected += 1;
            } else if step.rule() != Rule::Generalization {
                accepted += 1;
                let text = functional::axiom(terms.dag(), &conclusion);
                assert_ne!(follows(&terms, &all, &conclusion), Some(false), "{step:?}: {text}");
            }
        }
    }
    assert!(rejected > 2000 && accepted > 100, "{rejected} rejected, {accepted} accepted");
}
