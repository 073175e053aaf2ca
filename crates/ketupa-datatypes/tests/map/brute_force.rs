//! Random Boolean combinations, against membership worked out for each of a list of samples.
//!
//! The constants are few, so the list can hold every value that a range may single out, and one
//! witness for each infinite region between them.

use fastrand::Rng;
use ketupa_dag::{DataRange, DataRangeId};
use ketupa_datatypes::{Count, DatatypeMap};

use crate::Builder;

#[derive(Clone)]
enum Sample {
    /// So many 24ths. Bounds and enumerations use multiples of a half or a third up to ±2.
    Number(i32),
    /// A text, and its tag. Enumerations use texts over `a` and `b` of up to two letters.
    Text(String, &'static str),
}

impl Sample {
    fn all() -> Vec<Self> {
        let far = [-144, -143, -141, 141, 143, 144];
        let mut all: Vec<_> = (-54..=54).chain(far).map(Self::Number).collect();
        let mut texts = vec![String::new()];
        for at in 0..31 {
            texts.extend(['a', 'b'].map(|letter| format!("{}{letter}", texts[at])));
        }
        let tags = ["", "en", "en-gb", "de"];
        all.extend(texts.iter().flat_map(|text| tags.map(|tag| Self::Text(text.clone(), tag))));
        all
    }

    fn literal(&self) -> String {
        match self {
            Self::Number(number) => format!("{number}/24^rational"),
            Self::Text(text, tag) => format!("{text}@{tag}^PlainLiteral"),
        }
    }

    fn is_constant(&self) -> bool {
        match self {
            Self::Number(number) => number.abs() <= 48 && (number % 12 == 0 || number % 8 == 0),
            Self::Text(text, tag) => text.len() <= 2 && tag.is_empty(),
        }
    }

    /// Whether a range that has this sample has infinitely many values.
    fn is_witness(&self) -> bool {
        match self {
            Self::Number(_) => !self.is_constant(),
            Self::Text(text, tag) => text.len() > 3 || !tag.is_empty(),
        }
    }
}

type Test = Box<dyn Fn(&Sample) -> bool>;

fn number_range(rng: &mut Rng, builder: &mut Builder) -> (DataRangeId, Test) {
    let (datatype, step) = [("integer", 24), ("decimal", 3), ("rational", 1)][rng.usize(..3)];
    let mut constant = || [12 * rng.i32(-4..=4), 8 * rng.i32(-6..=6)][rng.usize(..2)];
    let (low, high) = (constant(), constant());
    let high = if rng.bool() { low } else { high };
    let (is_open_below, is_open_above, count) = (rng.bool(), rng.bool(), rng.usize(..4).min(2));
    let facets = [
        (
            if is_open_below { "minExclusive" } else { "minInclusive" },
            &*Sample::Number(low).literal(),
        ),
        (
            if is_open_above { "maxExclusive" } else { "maxInclusive" },
            &*Sample::Number(high).literal(),
        ),
    ];
    let passes = move |it: i32| {
        [it >= low + i32::from(is_open_below), it <= high - i32::from(is_open_above)]
    };
    let test = move |sample: &Sample| matches!(*sample, Sample::Number(it) if it % step == 0 && !passes(it)[..count].contains(&false));
    (builder.range(datatype, &facets[..count]), Box::new(test))
}

fn text_range(rng: &mut Rng, builder: &mut Builder) -> (DataRangeId, Test) {
    type Matches = fn(&str) -> bool;
    let patterns: [(&str, Matches); 5] = [
        ("[ab]*", |_| true),
        ("a(a|b)*", |text| text.starts_with('a')),
        ("([ab]{2})*", |text| text.len() % 2 == 0),
        ("[a-c-[c]]{1,3}", |text| (1..=3).contains(&text.len())),
        ("ab?|", |text| ["", "a", "ab"].contains(&text)),
    ];
    let (pattern, matches) = patterns[rng.usize(..5)];
    let (least, most) = (rng.usize(..3), rng.bool().then(|| rng.usize(..4)));
    let (datatype, language) =
        [("string", ""), ("string", ""), ("PlainLiteral", ""), ("PlainLiteral", "en")]
            [rng.usize(..4)];
    let mut facets =
        vec![("pattern", format!("{pattern}^string")), ("minLength", format!("{least}^int"))];
    facets.extend(most.map(|most| ("maxLength", format!("{most}^int"))));
    facets.extend((!language.is_empty()).then(|| ("langRange", format!("{language}^string"))));
    let test = move |sample: &Sample| {
        matches!(sample, Sample::Text(text, tag) if matches(text)
            && (least..=most.unwrap_or(9)).contains(&text.len())
            && tag.starts_with(language)
            && (tag.is_empty() || datatype != "string"))
    };
    let facets: Vec<_> = facets.iter().map(|(facet, value)| (*facet, value.as_str())).collect();
    (builder.range(datatype, &facets), Box::new(test))
}

/// A range, and for each sample and lastly for a value of no datatype used, whether it is inside.
fn range(
    rng: &mut Rng,
    builder: &mut Builder,
    samples: &[Sample],
    depth: u32,
) -> (DataRangeId, Vec<bool>) {
    let choice = rng.usize(if depth == 0 { 0..3 } else { 2..8 });
    if choice < 2 {
        let (range, test) = [number_range, text_range][choice](rng, builder);
        return (range, samples.iter().map(test).chain([false]).collect());
    }
    let (node, inside) = if choice == 2 {
        let inside: Vec<_> =
            samples.iter().map(|it| it.is_constant() && rng.bool()).chain([false]).collect();
        let members = samples.iter().zip(&inside).filter(|it| *it.1);
        (DataRange::OneOf(members.map(|it| builder.literal(&it.0.literal())).collect()), inside)
    } else {
        let [(one, in_one), (two, in_two)] =
            [(); 2].map(|()| range(rng, builder, samples, depth - 1));
        let (node, operation): (_, fn(bool, bool) -> bool) = match choice {
            3 | 4 => (DataRange::Not(one), |a, _| !a),
            5 | 6 => (DataRange::And([one, two].into()), |a, b| a && b),
            _ => (DataRange::Or([one, two].into()), |a, b| a || b),
        };
        (node, in_one.iter().zip(in_two).map(|(&a, b)| operation(a, b)).collect())
    };
    (builder.dag.data_range(node), inside)
}

#[test]
fn membership_and_counts_agree_with_enumeration() {
    let (mut rng, mut builder, samples) = (Rng::with_seed(1), Builder::default(), Sample::all());
    let values: Vec<_> = samples.iter().map(|it| builder.value(&it.literal()).unwrap()).collect();
    let mut kinds_seen = std::collections::BTreeSet::new();
    for round in 0..5000 {
        let (range, inside) = range(&mut rng, &mut builder, &samples, round % 5);
        let set = DatatypeMap::default().values(&builder.dag, range).unwrap();
        let found: Vec<_> = values.iter().map(|value| set.contains(value)).collect();
        assert_eq!(found, inside[..samples.len()], "round {round}");
        let members: Vec<_> =
            samples.iter().zip(&inside).filter(|it| *it.1).map(|it| it.0).collect();
        let is_infinite = inside[samples.len()] || members.iter().any(|it| it.is_witness());
        let cap = rng.u64(1..40);
        let expected = if is_infinite {
            Count::Infinite
        } else {
            Count::Finite(cap.min(members.len() as u64))
        };
        assert_eq!(set.count(cap), Ok(expected), "round {round}");
        kinds_seen.insert(expected);
    }
    assert!(kinds_seen.len() > 20);
}
