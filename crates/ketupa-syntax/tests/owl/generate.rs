//! Random documents in functional syntax, over every construct.

use fastrand::Rng;

/// In a production, `$X` is one `X`, `*X` is any number of them, and `+X` is two or more.
fn productions(symbol: char) -> &'static [&'static str] {
    match symbol {
        'c' => {
            &[":A", ":B", ":C", ":a", "<http://y/some>", "<urn:x:é(1)>", "owl:Thing", "owl:Nothing"]
        }
        'r' => &[":r", ":s", ":A", "<http://y/has-part>", "owl:topObjectProperty"],
        'd' => &[":d", ":e", "owl:bottomDataProperty"],
        'p' => &[":p", "rdfs:comment", "rdfs:seeAlso"],
        'n' => &[":a", ":b", ":o", "<http://y/12>"],
        't' => &["xsd:integer", "xsd:string", "rdfs:Literal", ":type"],
        'k' => &["0", "1", "2", "9223372036854775807"],
        'f' => &["xsd:minInclusive $L", "xsd:maxExclusive $L", "xsd:pattern $L", ":facet $L"],
        'L' => &[
            r#""a) := \"b\" \\ # c""#,
            r#""""#,
            "\"two\nlines\"",
            r#""é"@fr-CA"#,
            r#""5"^^xsd:integer"#,
            r#""-0.5"^^xsd:decimal"#,
            r#""1e3"^^xsd:float"#,
            r#""true"^^xsd:boolean"#,
            r#""Class: x"^^:type"#,
            r#""7"^^xsd:decimal"#,
        ],
        'I' => &["$n", "$n", "_:x", "_:y"],
        'R' => &["$r", "$r", "ObjectInverseOf($r)"],
        'V' => &["$L", "$I", ":elsewhere"],
        'N' => &["Annotation($p $V)", "Annotation($p $V)", "Annotation(*N $p $V)"],
        'D' => &[
            "$t",
            "$t",
            "DatatypeRestriction($t $f *f)",
            "DataOneOf($L *L)",
            "DataComplementOf($D)",
            "DataIntersectionOf(+D)",
            "DataUnionOf(+D)",
            "$t",
        ],
        'C' => &[
            "$c",
            "$c",
            "$c",
            "$c",
            "$c",
            "$c",
            "ObjectComplementOf($C)",
            "ObjectIntersectionOf(+C)",
            "ObjectUnionOf(+C)",
            "ObjectOneOf($I *I)",
            "ObjectSomeValuesFrom($R $C)",
            "ObjectAllValuesFrom($R $C)",
            "ObjectHasValue($R $I)",
            "ObjectHasSelf($R)",
            "ObjectMinCardinality($k $R)",
            "ObjectMaxCardinality($k $R $C)",
            "ObjectExactCardinality($k $R $C)",
            "DataSomeValuesFrom($d $D)",
            "DataAllValuesFrom($d $D)",
            "DataHasValue($d $L)",
            "DataMinCardinality($k $d $D)",
            "DataMaxCardinality($k $d)",
            "DataExactCardinality($k $d $D)",
        ],
        'T' => &["Variable(<urn:swrl:var#x>)", "Variable(:v)", "$I", "$L"],
        'M' => &[
            "ClassAtom($C $T)",
            "DataRangeAtom($D $T)",
            "ObjectPropertyAtom($R $T $T)",
            "DataPropertyAtom($d $T $T)",
            "BuiltInAtom(<http://www.w3.org/2003/11/swrlb#add> *T)",
            "SameIndividualAtom($T $T)",
            "DifferentIndividualsAtom($T $T)",
        ],
        'E' => &[
            "Class($c)",
            "ObjectProperty($r)",
            "DataProperty($d)",
            "AnnotationProperty($p)",
            "NamedIndividual($n)",
            "Datatype($t)",
        ],
        'A' => &[
            "Declaration(*N $E)",
            "SubClassOf(*N $C $C)",
            "SubClassOf($C $C)",
            "EquivalentClasses(*N $C *C)",
            "DisjointClasses(*N $C *C)",
            "DisjointUnion(*N $c $C *C)",
            "SubObjectPropertyOf(*N $R $R)",
            "SubObjectPropertyOf(*N ObjectPropertyChain(+R) $R)",
            "EquivalentObjectProperties(*N $R *R)",
            "DisjointObjectProperties(*N $R *R)",
            "InverseObjectProperties(*N $R $R)",
            "ObjectPropertyDomain(*N $R $C)",
            "ObjectPropertyRange(*N $R $C)",
            "FunctionalObjectProperty(*N $R)",
            "InverseFunctionalObjectProperty($R)",
            "ReflexiveObjectProperty($R)",
            "IrreflexiveObjectProperty($R)",
            "SymmetricObjectProperty($R)",
            "AsymmetricObjectProperty($R)",
            "TransitiveObjectProperty($R)",
            "SubDataPropertyOf(*N $d $d)",
            "EquivalentDataProperties(*N $d *d)",
            "DisjointDataProperties(*N $d *d)",
            "DataPropertyDomain(*N $d $C)",
            "DataPropertyRange(*N $d $D)",
            "FunctionalDataProperty(*N $d)",
            "DatatypeDefinition(*N :type $D)",
            "HasKey(*N $C (*R) (*d))",
            "SameIndividual(*N $I *I)",
            "DifferentIndividuals(*N $I *I)",
            "ClassAssertion(*N $C $I)",
            "ObjectPropertyAssertion(*N $R $I $I)",
            "NegativeObjectPropertyAssertion(*N $R $I $I)",
            "DataPropertyAssertion(*N $d $I $L)",
            "NegativeDataPropertyAssertion(*N $d $I $L)",
            "DLSafeRule(*N Body(*M) Head(*M))",
            "AnnotationAssertion(*N $p $I $V)",
            "AnnotationAssertion(*N $p $c $V)",
            "AnnotationAssertion(*N rdfs:label $r $L)",
            "SubAnnotationPropertyOf(*N $p $p)",
            "AnnotationPropertyDomain(*N $p $c)",
            "AnnotationPropertyRange(*N $p $t)",
        ],
        _ => unreachable!("no symbol {symbol}"),
    }
}

/// Below the depth limit every symbol takes its first production, which does not recurse.
fn expand(rng: &mut Rng, template: &str, depth: usize, fewest: usize) -> String {
    let (mut text, mut characters) = (String::new(), template.chars());
    while let Some(character) = characters.next() {
        let count = match character {
            '$' => 1,
            '*' => rng.usize(0..3),
            '+' => rng.usize(fewest..4),
            _ => {
                text.push(character);
                continue;
            }
        };
        let choices = productions(characters.next().unwrap());
        let one = |_| {
            let choice = choices[if depth > 5 { 0 } else { rng.usize(..choices.len()) }];
            expand(rng, choice, depth + 1, fewest)
        };
        text += &(0..count).map(one).collect::<Vec<_>>().join(" ");
    }
    text
}

/// A document whose intersections, unions and chains have at least `fewest` operands.
pub fn document(seed: u64, fewest: usize) -> String {
    let header = "Prefix(:=<http://x/>)\nOntology(<http://x> <http://x/1> Import(<http://y>) *N\n";
    expand(&mut Rng::with_seed(seed), &[header, &"$A\n".repeat(12), ")"].concat(), 0, fewest)
}
