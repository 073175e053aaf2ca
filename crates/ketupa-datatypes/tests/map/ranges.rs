//! Ranges whose sizes are known.

use ketupa_dag::{DataRange, MAX_NESTING};
use ketupa_datatypes::Count::{Finite, Infinite};
use ketupa_datatypes::{Count, DatatypeMap, Error, ValueSet};

use crate::Builder;

type Facets<'a> = &'a [(&'a str, &'a str)];

fn count(datatype: &str, facets: Facets) -> Result<Count, Error> {
    Builder::default().set(datatype, facets)?.count(u64::MAX)
}

#[test]
fn sizes() {
    let (noon, huge) = ("2000-01-01T12:00:00Z^dateTime", "1000000000000000000^integer");
    let cases: &[(&str, Facets, Count)] = &[
        ("boolean", &[], Finite(2)),
        ("long", &[], Finite(u64::MAX)),
        ("float", &[], Finite((1 << 32) - (1 << 24) + 3)),
        (
            "float",
            &[("minExclusive", "0^float"), ("maxExclusive", "1.401298464324817e-45^float")],
            Finite(0),
        ),
        ("double", &[("minInclusive", "0^double"), ("maxInclusive", "-0^double")], Finite(2)),
        ("double", &[("maxInclusive", "NaN^double")], Finite(0)),
        ("double", &[("minInclusive", "INF^double")], Finite(1)),
        (
            "decimal",
            &[("minInclusive", "1/3^rational"), ("maxInclusive", "1/3^rational")],
            Finite(0),
        ),
        (
            "decimal",
            &[("minInclusive", "1/3125^rational"), ("maxInclusive", "1/3125^rational")],
            Finite(1),
        ),
        ("real", &[("minInclusive", "1/3^rational"), ("maxInclusive", "1/3^rational")], Finite(1)),
        ("dateTime", &[("minInclusive", noon), ("maxInclusive", noon)], Finite(1681)),
        ("string", &[("maxLength", "1^int")], Finite(1_112_034)),
        ("string", &[("length", huge)], Finite(u64::MAX)),
        (
            "string",
            &[("pattern", "(aa)*^string"), ("maxLength", huge)],
            Finite(500_000_000_000_000_001),
        ),
        ("string", &[("pattern", "(aaa)*^string"), ("length", huge)], Finite(0)),
        ("string", &[("pattern", "a*b*^string"), ("maxLength", "999^int")], Finite(500_500)),
        ("string", &[("pattern", "[0-9]{3}-[a-z-[aeiou]]?^string")], Finite(22_000)),
        ("string", &[("pattern", r"\p{Zl}|\p{IsBasicLatin}^string")], Finite(100)),
        ("string", &[("pattern", "a*^string")], Infinite),
        ("NCName", &[("pattern", "[0-9:a]^string")], Finite(1)),
        ("PlainLiteral", &[("length", "0^int")], Infinite),
        ("PlainLiteral", &[("langRange", "en^string"), ("langRange", "de^string")], Finite(0)),
        ("anyURI", &[("pattern", "a|b^string")], Finite(2)),
        ("hexBinary", &[("maxLength", "2^int")], Finite(65_793)),
        ("XMLLiteral", &[], Infinite),
    ];
    for &(datatype, facets, expected) in cases {
        assert_eq!(count(datatype, facets), Ok(expected), "{datatype} {facets:?}");
    }
}

#[test]
fn membership() {
    let cases: &[(&str, Facets, &[&str], &[&str])] = &[
        (
            "dateTime",
            &[("minInclusive", "2000-01-01T00:00:00Z^dateTime")],
            &["1999-12-31T23:00:00-01:00^dateTime", "2000-01-01T14:00:01^dateTime"],
            &["2000-01-01T00:59:59+01:00^dateTime", "2000-01-01T14:00:00^dateTime"],
        ),
        (
            "PlainLiteral",
            &[("langRange", "de-*-DE^string"), ("length", "1^int")],
            &["a@de-de^PlainLiteral", "a@de-Latn-DE-1996^PlainLiteral"],
            &["a^string", "a@de^PlainLiteral", "a@de-x-de^PlainLiteral", "a@de-deva^PlainLiteral"],
        ),
        (
            "string",
            &[("pattern", r"^\w\d$^string")],
            &["^é٣$^string"],
            &["a1^string", "^-1$^string"],
        ),
        ("real", &[], &["1^int"], &["1^float", "1^string", "1^boolean"]),
    ];
    let mut builder = Builder::default();
    for &(datatype, facets, inside, outside) in cases {
        let set = builder.set(datatype, facets).unwrap();
        for literal in inside.iter().chain(outside) {
            assert_eq!(
                set.contains(&builder.value(literal).unwrap()),
                inside.contains(literal),
                "{literal}"
            );
        }
    }
}

#[test]
fn removed_values_count_against_a_cap() {
    let mut builder = Builder::default();
    let set = builder.set("string", &[("pattern", "[a-d]^string")]).unwrap();
    let removed: ValueSet =
        ["a^string", "b^string"].into_iter().map(|it| builder.value(it).unwrap()).collect();
    let rest = set.difference(&removed).unwrap();
    assert_eq!([0, 1, 2, 3].map(|cap| rest.count(cap).unwrap()), [0, 1, 2, 2].map(Finite));
}

#[test]
fn what_has_no_exact_answer_is_an_error() {
    let is_refused = |datatype, facet| matches!(count(datatype, &[facet]), Err(Error::Facet(_)));
    assert!(is_refused("double", ("minInclusive", "0^integer")));
    assert!(is_refused("integer", ("pattern", "1^string")));
    assert!(is_refused("string", ("length", "-1^integer")));
    assert!(is_refused("string", ("pattern", "(a^string")));
    let is_undecided =
        |datatype, facet| matches!(count(datatype, &[facet]), Err(Error::Undecided(_)));
    assert!(is_undecided("date", ("minInclusive", "2000-01-01^date")));
    assert!(is_undecided("string", ("pattern", "(){99999999999}^string")));
    assert!(is_undecided("string", ("pattern", "[ab]*a[ab]{30}^string")));
    assert!(is_undecided("string", ("pattern", &("(".repeat(10_000) + "^string"))));
}

#[test]
fn an_unknown_datatype_is_opaque_and_reported() {
    let mut builder = Builder::default();
    let (dates, date) =
        (builder.set("date", &[]).unwrap(), builder.value("2000-01-01^date").unwrap());
    let others = dates.complement().unwrap();
    assert!(dates.contains(&date) && !others.contains(&date));
    let neither = dates.intersection(&others).unwrap();
    assert_eq!(neither.is_empty(), Ok(true));
    assert_eq!(Vec::from_iter(neither.opaque()), [builder.name("date")]);
    assert_eq!(date.opaque(), Some(builder.name("date")));
}

#[test]
fn definitions() {
    let mut builder = Builder::default();
    let [one, two, byte] =
        ["one", "two", "byte"].map(|it| (builder.name(it), builder.range(it, &[])));
    let not_one = builder.dag.data_range(DataRange::Not(one.1));
    let dag = &builder.dag;
    let map = DatatypeMap::new(dag, [(one.0, two.1), (two.0, byte.1)]).unwrap();
    assert_eq!(map.values(dag, one.1).unwrap().count(999), Ok(Finite(256)));
    for bad in [
        [(one.0, two.1), (two.0, not_one)],
        [(one.0, two.1), (one.0, byte.1)],
        [(byte.0, one.1); 2],
    ] {
        assert!(matches!(DatatypeMap::new(dag, bad), Err(Error::Definition(_))));
    }
}

#[test]
fn the_deepest_range_is_evaluated() {
    let mut builder = Builder::default();
    let byte = builder.range("byte", &[]);
    let deep = (0..MAX_NESTING)
        .fold(byte, |range, _| builder.dag.data_range(DataRange::Or([range].into())));
    let set = DatatypeMap::default().values(&builder.dag, deep).unwrap();
    assert_eq!(set.count(999), Ok(Finite(256)));
}
