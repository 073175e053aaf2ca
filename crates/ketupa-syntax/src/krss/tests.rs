use ketupa_dag::{
    Axiom, Bound, Characteristic, Concept, ConceptId, Dag, MAX_NESTING, Ontology, Role,
};

use super::{NAMESPACE, read, read_concept};

fn load(text: &str) -> Result<Ontology, String> {
    let mut ontology = Ontology::default();
    let file = ontology.add_file("test");
    read(text, &mut ontology, file).map_err(|error| error.to_string())?;
    Ok(ontology)
}

fn keywords(text: &str) -> String {
    let ontology = load(text).unwrap();
    let stated = ontology
        .logical_axioms()
        .map(|(id, axiom)| format!("{}@{}", axiom.keyword(), ontology.place(id).line().unwrap()));
    stated.collect::<Vec<_>>().join(" ")
}

#[test]
fn concepts_have_their_structure() {
    let mut dag = Dag::new();
    let found = read_concept("(and (at-most 2 (inv r)) (or (Some R |a b|)) *top*)", &mut dag);
    let r = Role::named(dag.name(&format!("{NAMESPACE}R")));
    let filler = dag.named_class(&format!("{NAMESPACE}a%20b"));
    let most = dag.concept(Concept::Cardinality(Bound::Max, 2, r.inverse(), ConceptId::TOP));
    let some = dag.concept(Concept::Some(r, filler));
    assert_eq!(found, Ok(dag.concept(Concept::And([most, some, ConceptId::TOP].into()))));
    assert_eq!(read_concept("(or)", &mut dag), Ok(ConceptId::BOTTOM));
    assert_ne!(read_concept("|TOP|", &mut dag), Ok(ConceptId::TOP));
}

#[test]
fn statements_keep_their_lines() {
    let text = "; a comment\r\n#| a #| nested |# one\n|# (define-concept a\n (not b))\n\
                (define-disjoint-primitive-concept c (g) top)\n\
                (define-disjoint-primitive-concept d (g h))\n\
                (instance x (fillers r y)) (related x y r)";
    assert_eq!(
        keywords(text),
        "EquivalentClasses@3 SubClassOf@5 ClassAssertion@7 ObjectPropertyAssertion@7 DisjointClasses@5"
    );
}

#[test]
fn role_options_become_axioms() {
    let text = "(define-primitive-attribute r :parents (s (inv t)) :transitive nil :inverse u \
                :domain a :range (not a))";
    let mut ontology = load(text).unwrap();
    let dag = ontology.dag_mut();
    let [r, s, t, u] =
        ["R", "S", "T", "U"].map(|name| Role::named(dag.name(&format!("{NAMESPACE}{name}"))));
    let a = dag.named_class(&format!("{NAMESPACE}A"));
    let expected = [
        Axiom::SubRoleOf(r, s),
        Axiom::SubRoleOf(r, t.inverse()),
        Axiom::InverseRoles(r, u),
        Axiom::RoleDomain(r, a),
        Axiom::RoleRange(r, dag.concept(Concept::Not(a))),
        Axiom::RoleIs(Characteristic::Functional, r),
    ];
    assert!(ontology.logical_axioms().map(|entry| entry.1).eq(&expected));
}

#[test]
fn errors_say_where_and_what() {
    for (text, message) in [
        ("(implies a\n  (all r))", "2:9: expected a concept, found ')'"),
        ("(implies a (not b c))", "1:19: expected ')', found 'c'"),
        ("(implies a b", "1:13: expected ')', found the end of the text"),
        ("(implies a (at-least 9223372036854775808 r))", "1:22: expected a number from 0 to"),
        ("(implies a (at-least -1 r))", "1:22: expected a number from 0 to"),
        ("(define-primitive-role r :colour red)", "1:26: expected ')' or an option"),
        ("(define-primitive-role r (compose s t))", "1:27: this role constructor is not supported"),
        ("(define-rule a b)", "1:2: expected a statement"),
        ("(implies |a b)", "1:10: the text ends inside this name"),
        ("#| (implies a b)", "1:1: this comment has no '|#'"),
    ] {
        let error = load(text).unwrap_err();
        assert!(error.starts_with(message), "{text}: {error}");
    }
}

#[test]
fn nesting_is_read_up_to_the_limit() {
    let nested = |depth| format!("{}a{}", "(not ".repeat(depth), ")".repeat(depth));
    assert!(read_concept(&nested(MAX_NESTING), &mut Dag::new()).is_ok());
    let error = read_concept(&nested(MAX_NESTING + 1), &mut Dag::new()).unwrap_err();
    assert_eq!(error.cause(), "nested deeper than 1000000");
}
