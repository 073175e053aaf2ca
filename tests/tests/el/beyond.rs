//! Mostly-EL ontologies: what saturation settles by itself has to be what the tableau alone says.

use fastrand::Rng;
use ketupa::{Axiom, AxiomId, Budget, ConceptId, Query, Reasoner};
use ketupa_dag::Role;
use ketupa_tableau::{Options, Tableau};

use crate::random::{
    answered, axiom, check_explanations, class, concept, expressive_axiom, reaches, seeds, subset,
};
use crate::{entails, justifications, reasoner, taxonomy};

/// A generated ontology within OWL 2 DL.
fn ontology(random: &mut Rng, axioms: usize) -> Option<(String, Reasoner)> {
    let expressive = random.usize(1..4);
    let each = |at| if at < expressive { expressive_axiom(random) } else { axiom(random) };
    let text = (0..axioms).map(each).collect::<Vec<_>>().join("\n");
    let reasoner = reasoner(&text);
    ketupa_tableau::violations(reasoner.ontology().dag(), reasoner.axioms())
        .is_empty()
        .then_some((text, reasoner))
}

fn by_tableau<'a>(
    reasoner: &Reasoner,
    axioms: impl Iterator<Item = (AxiomId, &'a Axiom)>,
    sub: ConceptId,
    sup: ConceptId,
) -> Option<bool> {
    let tableau =
        Tableau::new(reasoner.ontology().dag(), axioms, &[sub, sup], Options::default()).ok()?;
    Some(
        !tableau
            .worker()
            .is_satisfiable(&[sub], &[sup], &Budget::unlimited())
            .ok()?
            .is_satisfiable(),
    )
}

#[test]
fn classes_and_individuals_agree_with_the_tableau() {
    let mut compared = 0;
    for seed in 0..seeds(1500) {
        let Some((text, mut reasoner)) = ontology(&mut Rng::with_seed(seed), 4 + seed as usize % 8)
        else {
            continue;
        };
        let Some(realization) = answered(reasoner.realize(&Budget::unlimited())) else { continue };
        let taxonomy = realization.taxonomy();
        let classes = [&[ConceptId::TOP, ConceptId::BOTTOM], reasoner.classes()].concat();
        let names: Vec<_> = classes
            .iter()
            .map(|&class| reasoner.ontology().dag().class_name(class).unwrap())
            .collect();
        let mut subjects: Vec<_> = classes
            .iter()
            .zip(&names)
            .map(|(&class, &name)| (class, vec![taxonomy.group(name).unwrap()]))
            .collect();
        for (individual, groups) in realization.individuals() {
            let nominal = format!("ObjectOneOf(<{}>)", &reasoner.ontology().dag()[individual]);
            subjects.push((reasoner.parse_class(&nominal).unwrap(), groups.to_vec()));
        }
        for (sub, groups) in subjects {
            for (&sup, &name) in classes.iter().zip(&names) {
                let Some(expected) = by_tableau(&reasoner, reasoner.axioms(), sub, sup) else {
                    continue;
                };
                assert_eq!(
                    reaches(taxonomy, &groups, name),
                    expected,
                    "seed {seed}, {sub:?} below {sup:?}:\n{text}"
                );
                compared += 1;
            }
        }
    }
    assert!(compared > 20 * seeds(1500), "only {compared} subsumptions were compared");
}

#[test]
fn the_role_hierarchy_agrees_with_entailment() {
    let (budget, mut proper) = (Budget::unlimited(), 0);
    for seed in 0..seeds(300) {
        let Some((text, mut reasoner)) = ontology(&mut Rng::with_seed(seed), 8) else { continue };
        let Some(taxonomy) = answered(reasoner.classify_roles(&budget)) else { continue };
        let roles: Vec<_> =
            taxonomy.groups().flat_map(|group| taxonomy.members(group)).copied().collect();
        for &sub in &roles {
            for &sup in &roles {
                let query =
                    reasoner.query(Axiom::SubRoleOf(Role::named(sub), Role::named(sup))).unwrap();
                let Some(expected) = answered(reasoner.entails(&query, &budget)) else { continue };
                assert_eq!(
                    reaches(&taxonomy, &[taxonomy.group(sub).unwrap()], sup),
                    expected,
                    "seed {seed}:\n{text}"
                );
                proper += u64::from(expected && sub != sup);
            }
        }
    }
    assert!(proper > seeds(300));
}

#[test]
fn explanations_agree_with_the_tableau_on_every_subset() {
    let mut with_several = 0;
    for seed in 0..seeds(1000) {
        let mut random = Rng::with_seed(seed);
        let Some((text, mut reasoner)) = ontology(&mut random, 7) else { continue };
        let everything = (1 << reasoner.axioms().count()) - 1;
        for _ in 0..6 {
            let names = [
                if random.bool() { class(&mut random) } else { concept(&mut random, 2) },
                concept(&mut random, 2),
            ];
            let [Ok(sub), Ok(sup)] = names.clone().map(|text| reasoner.parse_class(&text)) else {
                continue;
            };
            let holds = |mask: usize| by_tableau(&reasoner, subset(&reasoner, mask), sub, sup);
            let (query, context) =
                (Query::subclass(sub, sup), format!("seed {seed}, {names:?}:\n{text}"));
            let Some(expected) = holds(everything) else { continue };
            assert_eq!(reasoner.entails(&query, &Budget::unlimited()), Ok(expected), "{context}");
            if expected
                && holds(0) == Some(false)
                && let Some(table) = (0..=everything).map(holds).collect::<Option<Vec<bool>>>()
            {
                with_several += u64::from(check_explanations(&reasoner, &query, &table, &context));
            }
        }
    }
    assert!(
        with_several > seeds(1000) / 50,
        "only {with_several} queries had several justifications"
    );
}

#[test]
fn a_role_below_two_others_is_strictly_below() {
    let mut reasoner = reasoner(
        "SubObjectPropertyOf(:big :has) SubObjectPropertyOf(:big ObjectInverseOf(:part))
        InverseObjectProperties(:has :part) TransitiveObjectProperty(:part)",
    );
    let [big, has] = ["big", "has"].map(|name| reasoner.parse_name(name).unwrap());
    let roles = reasoner.classify_roles(&Budget::unlimited()).unwrap();
    assert_eq!(roles.parents(roles.group(big).unwrap()), [roles.group(has).unwrap()]);
    assert_eq!(roles.members(roles.group(big).unwrap()), [big]);
}

#[test]
fn data_properties_are_ordered_by_their_values() {
    let mut reasoner = reasoner(
        r#"SubDataPropertyOf(:d :e) DataPropertyRange(:one DataOneOf("1")) DataPropertyDomain(:one DataHasValue(:d "1"))
        DataPropertyDomain(:other DataSomeValuesFrom(:d xsd:integer))"#,
    );
    let (taxonomy, mut tsv) =
        (reasoner.classify_data_properties(&Budget::unlimited()).unwrap(), Vec::new());
    taxonomy.write_tsv(reasoner.ontology().dag(), &mut tsv).unwrap();
    let tsv = String::from_utf8(tsv).unwrap().replace("http://example.org/", "");
    assert_eq!(tsv, "SubDataPropertyOf\td\te\nSubDataPropertyOf\tone\td\n");
}

#[test]
fn three_successors_need_three_disjoint_fillers() {
    let axioms = "SubClassOf(:A ObjectIntersectionOf(ObjectSomeValuesFrom(:r :M) ObjectSomeValuesFrom(:r :T) ObjectSomeValuesFrom(:r :P)))
        EquivalentClasses(:I ObjectMinCardinality(3 :r))";
    assert_eq!(taxonomy(&reasoner(&format!("{axioms} DisjointClasses(:M :P)"))), "");
    assert_eq!(
        taxonomy(&reasoner(&format!("{axioms} DisjointClasses(:M :P :T)"))),
        "SubClassOf A I\n"
    );
}

#[test]
fn an_individual_cannot_have_both_more_and_fewer() {
    let mut reasoner = reasoner(
        "ClassAssertion(ObjectMinCardinality(2 :r) :i)\nClassAssertion(ObjectMaxCardinality(1 :r) :i)",
    );
    assert_eq!(justifications(&mut reasoner, "Thing SubClassOf Nothing"), [[1, 2]]);
}

#[test]
fn a_transitive_role_cannot_be_counted() {
    let reasoner =
        reasoner("TransitiveObjectProperty(:h)\nSubClassOf(:A ObjectMaxCardinality(1 :h :C))");
    let [obstacle] = &reasoner.unsupported()[..] else { panic!("one axiom is at fault") };
    assert_eq!(crate::lines(&reasoner, &[obstacle.axiom()]), [2]);
    assert_eq!(crate::lines(&reasoner, obstacle.causes()), [1]);
    assert!(obstacle.reason().contains("simple"), "{}", obstacle.reason());
}

/// Each axiom follows from itself, and not from the mere mention of its names.
#[test]
fn every_kind_of_axiom_is_a_query() {
    let names = "Declaration(Class(:A)) Declaration(Class(:B)) Declaration(Class(:C)) Declaration(Datatype(:T))
        Declaration(ObjectProperty(:r)) Declaration(ObjectProperty(:s)) Declaration(DataProperty(:d))
        Declaration(DataProperty(:e)) Declaration(NamedIndividual(:a)) Declaration(NamedIndividual(:b))";
    let kinds = r#"EquivalentClasses(:A :B :C); DisjointClasses(:A :B :C); DisjointUnion(:A :B :C)
        SubObjectPropertyOf(:r :s); SubObjectPropertyOf(ObjectPropertyChain(:r :s) :s); EquivalentObjectProperties(:r :s)
        DisjointObjectProperties(:r :s); InverseObjectProperties(:r :s); ObjectPropertyDomain(:r :A); ObjectPropertyRange(:r :A)
        FunctionalObjectProperty(:r); InverseFunctionalObjectProperty(:r); ReflexiveObjectProperty(:r)
        IrreflexiveObjectProperty(:r); SymmetricObjectProperty(:r); AsymmetricObjectProperty(:r); TransitiveObjectProperty(:r)
        SubDataPropertyOf(:d :e); EquivalentDataProperties(:d :e); DisjointDataProperties(:d :e); DataPropertyDomain(:d :A)
        DataPropertyRange(:d xsd:integer); FunctionalDataProperty(:d); DatatypeDefinition(:T xsd:integer)
        HasKey(:A (:r) ()); HasKey(:A (:r) (:d)); SameIndividual(:a :b); DifferentIndividuals(:a :b); ClassAssertion(:A :a)
        ObjectPropertyAssertion(ObjectInverseOf(:r) :a :b); NegativeObjectPropertyAssertion(:r :a :b)
        DataPropertyAssertion(:d :a "x"); NegativeDataPropertyAssertion(:d :a "x")"#;
    for axiom in kinds.split([';', '\n']).map(str::trim) {
        assert!(!entails(&mut reasoner(names), axiom), "{axiom}");
        assert_eq!(
            justifications(&mut reasoner(&format!("{axiom}\n{names}")), axiom),
            [[1]],
            "{axiom}"
        );
    }
}

#[test]
fn an_irregular_chain_stops_classification_only_where_it_may_matter() {
    let chain = "SubObjectPropertyOf(ObjectPropertyChain(ObjectInverseOf(:r) :r :r) :r)
        EquivalentClasses(:A ObjectSomeValuesFrom(:r :B))";
    let harmless = reasoner(&format!("{chain} SubClassOf(:C ObjectSomeValuesFrom(:r :B))"));
    assert_eq!(harmless.unsupported().len(), 1);
    assert_eq!(crate::taxonomy(&harmless), "SubClassOf C A\n");

    // The chain alone makes C an A.
    let far = "ObjectSomeValuesFrom(ObjectInverseOf(:r) ObjectSomeValuesFrom(:r ObjectSomeValuesFrom(:r :B)))";
    let harmful = reasoner(&format!("{chain} SubClassOf(:C {far})"));
    let Err(ketupa::Undecided::Obstructed(obstacles)) = harmful.classify(&Budget::unlimited())
    else {
        panic!("there is an answer");
    };
    assert_eq!(crate::lines(&harmful, &[obstacles[0].axiom()]), [1]);
}
