//! Modules against a plain fixpoint, and locality against its meaning.

mod generate;
mod models;
mod reference;

use ketupa_dag::{Axiom, AxiomId, Concept, MAX_NESTING, Ontology, Place, Role};

use self::generate::Generator;
use super::{Locality, Method};

fn all(ontology: &Ontology) -> Vec<AxiomId> {
    ontology.axioms().map(|(id, _)| id).collect()
}

#[test]
fn modules_are_those_of_the_plain_fixpoint() {
    let mut proper = 0;
    for seed in 0..3000 {
        let mut generator = Generator::new(seed);
        let (ontology, signature) = (generator.ontology(), generator.signature());
        let axioms = &all(&ontology)[seed as usize % 2..];
        let locality = Locality::new(&ontology, axioms.iter().copied());
        for method in [Method::Bottom, Method::Top, Method::Star] {
            let module = locality.module(&ontology, method, &signature);
            assert_eq!(
                module,
                reference::module(&ontology, axioms, method, &signature),
                "{seed} {method:?}"
            );
            proper += usize::from((1..axioms.len()).contains(&module.len()));
        }
    }
    assert!(proper > 4500);
}

#[test]
fn axioms_outside_a_module_hold_however_its_names_are_interpreted() {
    for seed in 0..3000 {
        let mut generator = Generator::new(seed);
        let (ontology, signature) = (generator.ontology(), generator.signature());
        let locality = Locality::new(&ontology, all(&ontology));
        for method in [Method::Bottom, Method::Top] {
            let module = locality.module(&ontology, method, &signature);
            let names = reference::names(&ontology, &module, &signature);
            for _ in 0..10 {
                let model = models::Model::random(&mut generator, ontology.dag(), &names, method);
                for (id, axiom) in ontology.axioms() {
                    assert!(module.contains(&id) || model.satisfies(axiom), "{seed} {axiom:?}");
                }
            }
        }
    }
}

#[test]
fn the_deepest_nesting_is_followed() {
    let mut ontology = Ontology::default();
    let (place, dag) = (Place::new(ontology.add_file("deep"), 0), ontology.dag_mut());
    let (role, class) = (dag.name("r"), dag.name("A"));
    let core = dag.class(class);
    let deep = (0..MAX_NESTING)
        .fold(core, |inner, _| dag.concept(Concept::Some(Role::named(role), inner)));
    let axiom = ontology.add(Axiom::SubClassOf(deep, core), place);
    let locality = Locality::new(&ontology, [axiom]);
    assert_eq!(locality.module(&ontology, Method::Bottom, &[class]), []);
    assert_eq!(locality.module(&ontology, Method::Bottom, &[class, role]), [axiom]);
}
