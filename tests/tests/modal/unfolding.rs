//! Classes of a TBox as modal formulas.

use ketupa::modal::{Logic, Prover};
use ketupa_dag::{Budget, Ontology};
use ketupa_normalize::modal::unfold;
use ketupa_syntax::krss;

/// Whether the class is satisfiable, or why that is not known.
fn decide(tbox: &str, class: &str) -> Result<bool, String> {
    let mut ontology = Ontology::default();
    let file = ontology.add_file("tbox");
    krss::read(tbox, &mut ontology, file).unwrap();
    let class = krss::read_concept(class, ontology.dag_mut()).unwrap();
    let formula = unfold(&mut ontology, class).map_err(|error| error.to_string())?;
    let answer =
        Prover::new(Logic::K).is_satisfiable(ontology.dag(), formula, &Budget::unlimited());
    answer.map_err(|error| error.to_string())
}

#[test]
fn an_inclusion_holds_one_way_and_a_definition_both() {
    let tbox = "(define-primitive-concept A (some r B)) (implies A C) (define-concept D (some r B))
                (define-concept E A)";
    assert_eq!(decide(tbox, "(and A (not D))"), Ok(false));
    assert_eq!(decide(tbox, "(some s (and E (not C)))"), Ok(false));
    assert_eq!(decide(tbox, "(and A (not E))"), Ok(false));
    assert_eq!(decide(tbox, "(and D C (not A))"), Ok(true));
}

#[test]
fn anything_else_is_refused() {
    for (tbox, cause) in [
        ("(define-concept B (not B))", "it is part of a cycle of definitions"),
        ("(implies A (some r B)) (implies B (some r A))", "it is part of a cycle of definitions"),
        ("(implies (some r B) A)", "it does not define a named class"),
        ("(define-concept A (some r B)) (implies A C)", "it gives a class a second definition"),
        ("(implies A (at-least 2 r))", "a cardinality restriction is beyond ALC and modal logic"),
    ] {
        assert_eq!(decide(tbox, "A"), Err(cause.to_owned()), "{tbox}");
    }
}
