//! Lexical forms and the identity of values.

use ketupa_datatypes::Error;

use crate::Builder;

#[test]
fn spellings_of_one_value_are_equal_and_of_two_are_not() {
    let groups: &[&[&str]] = &[
        &["0^integer", "-0^byte", " +0.00 ^decimal", "0/7^rational", ".0^decimal"],
        &["0.5^decimal", "2/4^rational"],
        &["1/3^rational"],
        &["0.3333333333333333^decimal"],
        &["100000000000000000000000000000000000000001^positiveInteger"],
        &["100000000000000000000000000000000000000000^integer"],
        &["0^float", "1e-60^float"],
        &["-0^float"],
        &["0^double", "0.E3^double"],
        &["INF^float", "+INF^float", "1e60^float"],
        &["NaN^float"],
        &["true^boolean", "1^boolean"],
        &["a^string", "a@^PlainLiteral", "a^NCName", "a^token", "a^language"],
        &["a@en^PlainLiteral", "a@EN^PlainLiteral"],
        &["a^anyURI"],
        &["61^hexBinary"],
        &["YQ==^base64Binary", "Y Q = =^base64Binary"],
        &["0aff^hexBinary", "0AFF^hexBinary"],
        &["2000-02-29T24:00:00Z^dateTime", "2000-03-01T00:00:00.0-00:00^dateTimeStamp"],
        &["2000-03-01T01:00:00+01:00^dateTime"],
        &["2000-03-01T00:00:00^dateTime"],
        &["-0001-12-31T24:00:00^dateTime", "0000-01-01T00:00:00^dateTime"],
        &["1900-12-31T24:00:00^dateTime", "1901-01-01T00:00:00^dateTime"],
        &[
            "<a y='1'\n x=\"&lt;\"/>&#65;^XMLLiteral",
            "<a xmlns:p='u' x='&#60;' y=\"1\"></a ><![CDATA[A]]>^XMLLiteral",
        ],
        &["<a xmlns:p='u'><p:b/></a>^XMLLiteral", "<a><p:b xmlns:p='u'/></a>^XMLLiteral"],
        &["<a><p:b xmlns:p='v'/></a>^XMLLiteral"],
        &["2000-01-01^date"],
    ];
    let mut builder = Builder::default();
    let all = groups
        .iter()
        .enumerate()
        .flat_map(|(group, all)| all.iter().map(move |&text| (group, text)));
    let all: Vec<_> =
        all.map(|(group, text)| (group, text, builder.value(text).unwrap())).collect();
    for (one, other) in all.iter().flat_map(|one| all.iter().map(move |other| (one, other))) {
        assert_eq!(one.2 == other.2, one.0 == other.0, "{} and {}", one.1, other.1);
    }
}

#[test]
fn ill_formed_literals_are_errors() {
    let mut builder = Builder::default();
    for literal in [
        "^integer",
        "1.0^integer",
        "1_0^integer",
        "--1^integer",
        "128^byte",
        "-1^unsignedLong",
        "0^negativeInteger",
        ".^decimal",
        "1e3^decimal",
        "1.2.3^decimal",
        "1/0^rational",
        "1^real",
        "inf^float",
        "-NaN^double",
        "1f^float",
        "True^boolean",
        "a  b^token",
        "a:b^NCName",
        "\0^string",
        "a^PlainLiteral",
        "a@1^PlainLiteral",
        "a^Literal",
        "abc^hexBinary",
        "YQ=^base64Binary",
        "YR==^base64Binary",
        "1900-02-29T00:00:00^dateTime",
        "2000-00-01T00:00:00^dateTime",
        "2000-01-01T24:00:01^dateTime",
        "2000-01-01T00:00:00+14:01^dateTime",
        "2000-01-01T00:00:00^dateTimeStamp",
        "<a>^XMLLiteral",
        "<a></b>^XMLLiteral",
        "&x;^XMLLiteral",
        "<p:a/>^XMLLiteral",
    ] {
        assert!(matches!(builder.value(literal), Err(Error::IllFormed(_))), "{literal}");
    }
    let message = "\"x\\n\" is not a valid <http://www.w3.org/2001/XMLSchema#int>";
    assert_eq!(builder.value("x\n^int").unwrap_err().to_string(), message);
}

#[test]
fn damaged_literals_and_patterns_never_panic() {
    let seeds = [
        "-12000-02-28T23:59:59.5+13:30^dateTime",
        "-1.5e3^double",
        "1/3^rational",
        "YWI=^base64Binary",
        "<p:a xmlns:p='u' b=\"&#x41;\"><?x y?><!--é--></p:a>^XMLLiteral",
        r"(a|[^b-d-[é]]{1,2})*\p{Lu}\d?^string",
    ];
    let (mut rng, mut builder, mut refused) = (fastrand::Rng::with_seed(1), Builder::default(), 0);
    for seed in seeds.iter().cycle().take(6000) {
        let (text, datatype) = seed.rsplit_once('^').unwrap();
        let mut text: Vec<char> = text.chars().collect();
        let (from, to) = (rng.usize(..text.len()), rng.usize(..text.len()));
        text.insert(to, if rng.bool() { text[from] } else { 'é' });
        text.remove(rng.usize(..text.len()));
        let literal = format!("{}^{datatype}", String::from_iter(text));
        let is_pattern = datatype == "string";
        let is_refused = builder.value(&literal).is_err()
            || is_pattern && builder.set("string", &[("pattern", &literal)]).is_err();
        refused += usize::from(is_refused);
    }
    assert!((1000..6000).contains(&refused));
}
