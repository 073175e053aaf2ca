//! The built-in `util/` modules.

pub(crate) const INTEGER: &str = "util/integer";
pub(crate) const ORDERING: &str = "util/ordering";

/// The text of a built-in module.
pub(crate) fn text(path: &str) -> Option<&'static str> {
    Some(match path {
        INTEGER => include_str!("../util/integer.als"),
        ORDERING => include_str!("../util/ordering.als"),
        "util/boolean" => include_str!("../util/boolean.als"),
        "util/graph" => include_str!("../util/graph.als"),
        "util/natural" => include_str!("../util/natural.als"),
        "util/relation" => include_str!("../util/relation.als"),
        "util/sequniv" => include_str!("../util/sequniv.als"),
        "util/ternary" => include_str!("../util/ternary.als"),
        _ => return None,
    })
}
