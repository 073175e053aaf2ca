//! Deep, huge and damaged input.

use fastrand::Rng;
use ketupa_dag::{Keep, MAX_NESTING};
use ketupa_syntax::{Resolver, decode, functional, manchester};

use crate::{Reader, document, generate, ontology, read, written};

/// Axioms nested this deep, in each place that nests.
fn nested(depth: usize) -> [String; 3] {
    let nest = |open: &str, core: &str, close: &str| {
        [&open.repeat(depth), core, &close.repeat(depth)].concat()
    };
    [
        format!("SubClassOf(:A {})", nest("ObjectUnionOf(:A ", ":B", ")")),
        format!("DataPropertyRange(:d {})", nest("DataComplementOf(", "xsd:int", ")")),
        format!("SubClassOf({} :A :B)", nest("Annotation(", "", ":p :v)")),
    ]
}

#[test]
fn the_deepest_nesting_is_read_and_written() {
    for axiom in nested(MAX_NESTING) {
        let original = ontology(&axiom);
        let copy = read(manchester::read, &written(manchester::write, &original), Keep::Everything);
        assert!(
            written(functional::write, &copy.unwrap()) == written(functional::write, &original)
        );
    }
}

#[test]
fn deeper_nesting_is_refused() {
    let mut cases = nested(MAX_NESTING + 1)
        .map(|axiom| (functional::read as Reader, document(&axiom)))
        .to_vec();
    for open in ["(", "not ", "Annotations: "] {
        cases.push((
            manchester::read,
            format!("Class: <A> SubClassOf: {}", open.repeat(MAX_NESTING + 1)),
        ));
    }
    for (reader, text) in cases {
        let error = read(reader, &text, Keep::Logic).unwrap_err();
        assert_eq!(error.cause(), "nesting is limited to 1000000 levels");
    }
}

#[test]
fn larger_cardinalities_are_refused() {
    let text = document("SubClassOf(:A ObjectMinCardinality(9223372036854775808 :r))");
    let error = read(functional::read, &text, Keep::Logic).unwrap_err();
    assert_eq!(error.to_string(), "2:36: cardinalities are limited to 9223372036854775807");
}

fn mutate(rng: &mut Rng, text: &str) -> Vec<u8> {
    let mut bytes = text.as_bytes().to_vec();
    for _ in 0..rng.usize(1..4) {
        let at = rng.usize(..=bytes.len());
        let span = at..bytes.len().min(at + rng.usize(..12));
        match rng.u8(..4) {
            0 => _ = bytes.drain(span),
            1 => {
                _ = bytes.splice(
                    at..at,
                    rng.choice("()<>\"'\\^@#:,{}[]?é\n".chars().collect::<Vec<_>>())
                        .unwrap()
                        .to_string()
                        .bytes(),
                )
            }
            2 => bytes.insert(at, rng.u8(..)),
            _ => {
                let (piece, to) = (bytes[span].to_vec(), rng.usize(..=bytes.len()));
                bytes.splice(to..to, piece);
            }
        }
    }
    bytes
}

#[test]
fn damaged_text_is_read_or_refused_with_a_place_in_it() {
    let (mut rng, mut refused) = (Rng::with_seed(7), 0);
    for seed in 0..100 {
        let source = generate::document(seed, 1);
        let mut original = read(functional::read, &source, Keep::Everything).unwrap();
        let frames = written(manchester::write, &original);
        let queries: Vec<_> =
            original.axioms().map(|(_, it)| manchester::axiom(&original, it)).collect();
        let resolver = Resolver::new();
        for round in 0..150 {
            let clean = [&source, &frames, &queries[round / 3 % queries.len()]][round % 3];
            let Ok(text) = decode(mutate(&mut rng, clean)) else { continue };
            let keep = [Keep::Labels, Keep::Everything][round % 2];
            let error = match round % 3 {
                0 => read(functional::read, &text, keep).err(),
                1 => read(manchester::read, &text, keep).err(),
                _ => resolver.axiom(&mut original, &text).err(),
            };
            if let Some(error) = error {
                assert!(error.line() as usize <= text.split('\n').count());
                assert!(!error.cause().contains(char::is_control), "{error}");
                refused += 1;
            }
        }
    }
    assert!(refused > 5000);
}
