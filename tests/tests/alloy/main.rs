//! Alloy models, from their text to their verdicts.

mod encoding;
mod errors;
mod language;
mod reference;
mod snapshots;
mod unbounded;

use ketupa::Budget;
use ketupa::alloy::{Model, Verdict, solve};

/// Models in which each command's `expect` is the verdict of the Alloy Analyzer.
const MODELS: [(&str, &str); 7] = [
    ("declarations", include_str!("models/declarations.als")),
    ("integers", include_str!("models/integers.als")),
    ("library", include_str!("models/library.als")),
    ("names", include_str!("models/names.als")),
    ("orders", include_str!("models/orders.als")),
    ("scopes", include_str!("models/scopes.als")),
    ("roosts", include_str!("../../../examples/roosts.als")),
];

fn parse(text: &str) -> Model {
    Model::parse(text).unwrap_or_else(|error| panic!("{error}"))
}

fn is_sat(model: &Model, command: usize) -> bool {
    let verdict = solve(model, command, &Budget::unlimited());
    matches!(verdict.unwrap_or_else(|error| panic!("{error}")), Verdict::Found(_))
}
