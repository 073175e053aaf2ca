//! The RDF syntaxes and the mapping from triples.

use super::*;

#[test]
fn rdf_xml_in_all_its_forms() {
    let body = "<owl:Class rdf:about='&ex;A' rdfs:label='a &amp; &#x62;'>
        <rdfs:subClassOf rdf:parseType='Resource'>
          <owl:onProperty rdf:resource='r'/><owl:someValuesFrom rdf:nodeID='shared'/>
        </rdfs:subClassOf>
        <!-- a comment --><owl:equivalentClass rdf:nodeID='shared'/></owl:Class>
        <owl:Class rdf:nodeID='shared'><owl:unionOf rdf:parseType='Collection'>
          <rdf:Description rdf:about='B'/><owl:Class rdf:about='C'/></owl:unionOf></owl:Class>
        <A rdf:ID='a' xml:base='other' xml:lang='de'><name><![CDATA[<x]]>y</name>
          <name xml:lang=''/><page rdf:parseType='Literal'><b xmlns='urn:x'/></page></A>";
    let doctype =
        "<!DOCTYPE rdf:RDF [<!-- it's --><!ENTITY h 'http:'><!ENTITY ex \"&h;//example.org/\">]>";
    let ontology = load(&format!("{doctype}{}", rdf_xml(body)));
    assert_eq!(
        placed(&ontology)[..5],
        [
            "3 SubClassOf(A ObjectSomeValuesFrom(r ObjectUnionOf(B C)))",
            "6 EquivalentClasses(A ObjectUnionOf(B C))",
            "9 ClassAssertion(A other#a)",
            "9 DataPropertyAssertion(name other#a \"<xy\"@de)",
            "10 DataPropertyAssertion(name other#a \"\")",
        ]
    );
    assert!(logic(&ontology)[5].contains("<b xmlns='urn:x'/"));
    assert_eq!(
        ontology.label(ontology.dag().find_name("http://example.org/A").unwrap()),
        Some("a & b")
    );
}

#[test]
fn turtle_in_all_its_forms() {
    let text = turtle(
        r#"@base <http://example.org/x/> . @prefix a.b: <../> .
        a.b:i\-1 :d 1, -2.5, 1e3, true, 'it\'s'@en, """a"b"""", "\u00e9\U0001F989" ;; # note
            :r <j>, :k.l; .
        :i :d 4."#,
    );
    let values = [
        "\"1\"^^integer",
        "\"-2.5\"^^decimal",
        "\"1e3\"^^double",
        "\"true\"^^boolean",
        "\"it's\"@en",
        r#""a\"b\"""#,
        "\"é🦉\"",
    ];
    let mut expected =
        values.map(|value| format!("3 DataPropertyAssertion(d i-1 {value})")).to_vec();
    expected.extend(["x/j", "k.l"].map(|to| format!("4 ObjectPropertyAssertion(r i-1 {to})")));
    expected.push("5 DataPropertyAssertion(d i \"4\"^^integer)".to_owned());
    assert_eq!(placed(&load(&text)), expected);
}

#[test]
fn owl_1_is_read() {
    let text = turtle(
        ":A a rdfs:Class . :r a rdf:Property, owl:TransitiveProperty .
         :d rdfs:range [ a owl:DataRange ; owl:oneOf [ a rdf:List ; rdf:first 'x' ; rdf:rest () ] ] .
         [] a owl:AllDifferent ; owl:distinctMembers (:a :b :c) .
         :B owl:unionOf () ; a owl:DeprecatedClass .
         :C a owl:Restriction ; owl:onProperty :r ; owl:hasValue :a .
         [] a owl:Class ; owl:complementOf :A .",
    );
    assert_eq!(
        logic(&load(&text)),
        [
            "TransitiveObjectProperty(r)",
            "DataPropertyRange(d DataOneOf(\"x\"))",
            "DifferentIndividuals(a b c)",
            "EquivalentClasses(B Nothing)",
            "EquivalentClasses(C ObjectHasValue(r a))",
        ]
    );
}

#[test]
fn a_quotation_may_copy_its_blank_nodes() {
    let some = "[ owl:onProperty :r ; owl:someValuesFrom :B ]";
    let ontology = load(&turtle(&format!(
        "[] a owl:Axiom ; owl:annotatedSource :A ; owl:annotatedProperty rdfs:subClassOf ;
            owl:annotatedTarget {some} ; rdfs:comment 'why' .
         :A rdfs:subClassOf {some} ."
    )));
    assert_eq!(placed(&ontology), ["4 SubClassOf(A ObjectSomeValuesFrom(r B))"]);
    let statements = ontology.annotations(ontology.axioms().next().unwrap().0);
    assert_eq!(statements.iter().map(Vec::len).collect::<Vec<_>>(), [1]);
}

#[test]
fn broken_structures_are_errors_with_a_place() {
    for (body, cause) in [
        (":A rdfs:subClassOf _:x . _:x owl:complementOf _:x .", "part of itself"),
        (
            ":A owl:unionOf _:l . _:l rdf:first :B ; rdf:rest [ rdf:first :C ; rdf:rest _:l ] .",
            "circle",
        ),
        (":A owl:unionOf [ rdf:first :B ] .", "expected 'rest'"),
        (":A owl:unionOf [ rdf:first :B, :C ; rdf:rest () ] .", "found a second"),
        (":A rdfs:subClassOf [ owl:someValuesFrom :B ] .", "expected 'onProperty'"),
        (":A rdfs:subClassOf [ owl:onProperty :r ] .", "describes none"),
        (":A rdfs:subClassOf 'B' .", "expected a class expression"),
        (
            ":A rdfs:subClassOf [ owl:onProperty :r ; owl:cardinality 9223372036854775808 ] .",
            "cardinality",
        ),
        (":A rdfs:subClassOf no:B .", "not declared"),
    ] {
        let message = error(&turtle(body));
        assert!(message.starts_with("test:2:") && message.contains(cause), "{message}");
    }
}

#[test]
fn no_triple_is_lost_silently() {
    for (body, cause) in [
        ("[] owl:members (:A :B) .", "part of no axiom"),
        (":A rdfs:subclassOf :B .", "does not define"),
        (":r a owl:ObjectProperty . :a :r 'text' .", "read as an annotation"),
        (
            ":r a owl:ObjectProperty ; rdfs:subPropertyOf :d . :d a owl:DatatypeProperty .",
            "left out",
        ),
        ("[] owl:someValuesFrom :A .", "unused expression"),
        ("[] owl:annotatedSource :A ; rdfs:comment 'lost' .", "annotations of an axiom"),
        (
            ":a a [ owl:onProperty :r ; owl:minCardinality 1 ; owl:maxCardinality 2 ] .",
            "intersection",
        ),
    ] {
        let loaded = try_load(&turtle(body)).unwrap();
        let is_told = |warning: &String| warning.starts_with("test:2: ") && warning.contains(cause);
        assert!(loaded.warnings().iter().any(is_told), "{body}: {:?}", loaded.warnings());
    }
}
