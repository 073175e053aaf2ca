//! Seeded random axioms, and what the tests on them share.

use fastrand::Rng;
use ketupa::{
    Axiom, AxiomId, AxiomSets, Budget, GroupId, Method, NameId, Query, Reasoner, Taxonomy,
    Undecided,
};

use crate::lines;

pub fn class(random: &mut Rng) -> String {
    format!(":{}", random.char('A'..='E'))
}

pub fn role(random: &mut Rng) -> String {
    format!(":{}", random.char('r'..='t'))
}

pub fn individual(random: &mut Rng) -> String {
    format!(":{}", random.char('a'..='b'))
}

pub fn concept(random: &mut Rng, depth: u32) -> String {
    match random.u32(..if depth == 0 { 20 } else { 44 }) {
        0 => "owl:Thing".to_owned(),
        1..20 => class(random),
        20..26 => format!(
            "ObjectIntersectionOf({} {})",
            concept(random, depth - 1),
            concept(random, depth - 1)
        ),
        26 => format!("ObjectHasValue({} {})", role(random), individual(random)),
        27 => "ObjectHasSelf(:q)".to_owned(),
        _ => format!("ObjectSomeValuesFrom({} {})", role(random), concept(random, depth - 1)),
    }
}

pub fn axiom(random: &mut Rng) -> String {
    match random.u32(..48) {
        0..12 => format!("SubClassOf({} {})", class(random), concept(random, 2)),
        12..22 => format!("SubClassOf({} {})", concept(random, 2), class(random)),
        22..28 => format!("EquivalentClasses({} {})", class(random), concept(random, 2)),
        28 => format!("DisjointClasses({} {})", class(random), concept(random, 1)),
        29 => {
            format!("DisjointClasses({} {} {})", class(random), class(random), concept(random, 1))
        }
        30..33 => format!("SubObjectPropertyOf({} {})", role(random), role(random)),
        33..36 => format!("TransitiveObjectProperty({})", role(random)),
        36..40 => {
            let chain: Vec<_> = (0..2 + random.usize(..5) / 4).map(|_| role(random)).collect();
            format!(
                "SubObjectPropertyOf(ObjectPropertyChain({}) {})",
                chain.join(" "),
                role(random)
            )
        }
        40 => format!("ObjectPropertyDomain({} {})", role(random), class(random)),
        41..44 => format!("ObjectPropertyRange({} {})", role(random), class(random)),
        44 => format!("ReflexiveObjectProperty({})", role(random)),
        45 => format!("SubObjectPropertyOf(:q {})", role(random)),
        46 => format!("ClassAssertion({} {})", concept(random, 1), individual(random)),
        _ => format!(
            "ObjectPropertyAssertion({} {} {})",
            role(random),
            individual(random),
            individual(random)
        ),
    }
}

pub fn seeds(default: u64) -> u64 {
    std::env::var("KETUPA_SEEDS").map_or(default, |seeds| seeds.parse().unwrap())
}

/// The answer, unless it needs the tableau and the chains are irregular, which that refuses.
pub fn answered<T>(result: Result<T, Undecided>) -> Option<T> {
    assert!(!matches!(result, Err(Undecided::Stopped(_))));
    result.ok()
}

/// An axiom beyond EL, over the same names.
pub fn expressive_axiom(random: &mut Rng) -> String {
    let (r, s, c, d) = (role(random), role(random), concept(random, 1), concept(random, 1));
    let (a, b) = (individual(random), individual(random));
    let expression = match random.u32(..40) {
        0..8 => return format!("InverseObjectProperties({r} {s})"),
        8..10 => return format!("SubObjectPropertyOf({r} ObjectInverseOf({s}))"),
        10..12 => return format!("SymmetricObjectProperty({r})"),
        12 => return format!("FunctionalObjectProperty({r})"),
        13 => return format!("InverseFunctionalObjectProperty({r})"),
        14 => return format!("IrreflexiveObjectProperty({r})"),
        15 => return format!("DisjointObjectProperties({r} {s})"),
        16 => return format!("DisjointUnion({} {c} {d})", class(random)),
        17 => return format!("SameIndividual({a} {b})"),
        18 => return format!("NegativeObjectPropertyAssertion({r} {a} {b})"),
        19 => return format!("HasKey({c} ({r}) ())"),
        20 => {
            return ["FunctionalDataProperty(:d)", "DataPropertyRange(:d xsd:positiveInteger)"]
                [random.usize(..2)]
            .to_owned();
        }
        21..24 => format!("ObjectUnionOf({c} {d})"),
        24..26 => format!("ObjectComplementOf({c})"),
        26..29 => format!("ObjectAllValuesFrom({r} {c})"),
        29 => format!("ObjectSomeValuesFrom(ObjectInverseOf({r}) {c})"),
        30 => format!("ObjectAllValuesFrom(ObjectInverseOf({r}) {c})"),
        31..34 => format!(
            "Object{}Cardinality({} {r} {c})",
            ["Min", "Max", "Exact"][random.usize(..3)],
            random.u8(..3)
        ),
        34 => format!("ObjectOneOf({a} {b})"),
        35 => format!("ObjectHasSelf({r})"),
        36 => format!("ObjectAllValuesFrom({r} ObjectAllValuesFrom(owl:topObjectProperty {c}))"),
        37 => "DataSomeValuesFrom(:d xsd:nonNegativeInteger)".to_owned(),
        _ => format!("DataHasValue(:d \"{}\"^^xsd:integer)", random.u8(..2)),
    };
    match random.u32(..5) {
        0..2 => format!("SubClassOf({} {expression})", class(random)),
        2 => format!("SubClassOf({expression} {})", class(random)),
        3 => format!(
            "EquivalentClasses({} ObjectIntersectionOf({} {expression}))",
            class(random),
            class(random)
        ),
        _ => format!("ClassAssertion({expression} {a})"),
    }
}

/// Whether one of some groups is at or below a name's group.
pub fn reaches(taxonomy: &Taxonomy, groups: &[GroupId], name: NameId) -> bool {
    let is_above = |&group: &GroupId| {
        Some(group) == taxonomy.group(name) || reaches(taxonomy, taxonomy.parents(group), name)
    };
    groups.contains(&GroupId::BOTTOM) || groups.iter().any(is_above)
}

/// Compares each kind of explanation with a table of which subsets of the axioms entail the query.
/// Returns whether there were several justifications.
pub fn check_explanations(
    reasoner: &Reasoner,
    query: &Query,
    table: &[bool],
    context: &str,
) -> bool {
    let (count, budget) = (reasoner.axioms().count(), Budget::unlimited());
    let minimal = |holds: &dyn Fn(usize) -> bool| {
        let is_minimal = |&mask: &usize| {
            holds(mask) && (0..count).all(|at| mask >> at & 1 == 0 || !holds(mask ^ 1 << at))
        };
        let ids = |mask| subset(reasoner, mask).map(|entry| entry.0).collect::<Vec<_>>();
        let mut sets: Vec<_> =
            (0..table.len()).filter(is_minimal).map(|mask| lines(reasoner, &ids(mask))).collect();
        sets.sort();
        sets
    };
    let all = |sets: Result<AxiomSets<'_>, _>| {
        let mut sets: Vec<_> =
            answered(sets.and_then(|sets| sets.map(|set| Ok(lines(reasoner, &set?))).collect()))?;
        sets.sort();
        Some(sets)
    };
    let expected = minimal(&|mask| table[mask]);
    let compare = || {
        let explainer = answered(reasoner.explainer(query, &budget))?;
        for method in [Method::Auto, Method::Resolution, Method::AllSmt] {
            assert_eq!(
                all(explainer.justifications(method, &budget))?,
                expected,
                "{method:?}, {context}"
            );
        }
        assert_eq!(
            all(explainer.repairs(&budget))?,
            minimal(&|mask| !table[table.len() - 1 - mask]),
            "{context}"
        );
        let mut one = answered(explainer.one_justification(&budget))?;
        assert!(expected.contains(&lines(reasoner, &answered(one.next().unwrap())?)), "{context}");
        assert!(!one.is_exhausted() || expected.len() == 1, "{context}");
        let cone = lines(reasoner, &explainer.cone(&budget).unwrap());
        assert!(expected.iter().flatten().all(|line| cone.contains(line)), "{context}");
        Some(expected.len() > 1)
    };
    compare() == Some(true)
}

pub fn subset(reasoner: &Reasoner, mask: usize) -> impl Iterator<Item = (AxiomId, &Axiom)> {
    reasoner.axioms().enumerate().filter(move |(at, _)| mask >> at & 1 == 1).map(|(_, entry)| entry)
}
