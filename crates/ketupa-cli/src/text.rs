//! Small pieces of output that several commands share.

use ketupa::{AxiomId, ConceptId, Obstacle, Ontology, Undecided};
use ketupa_syntax::manchester;

/// `1 axiom`, `2 axioms`.
pub fn counted(count: usize, noun: &str) -> String {
    let ending = match noun {
        _ if count == 1 => "",
        _ if noun.ends_with('s') => "es",
        _ => "s",
    };
    format!("{count} {noun}{ending}")
}

/// `file:line`, or the file alone where the format gives no line.
pub fn place(ontology: &Ontology, axiom: AxiomId) -> String {
    let place = ontology.place(axiom);
    let file = &ontology.file(place.file()).name;
    place.line().map_or_else(|| file.clone(), |line| format!("{file}:{line}"))
}

/// The IRI of a named class.
pub fn iri(ontology: &Ontology, class: ConceptId) -> &str {
    ontology.dag().class_name(class).map_or("", |name| &ontology.dag()[name])
}

/// Text as one tab-separated field: unchanged, unless it has control characters to escape.
pub fn field(text: &str) -> String {
    if text.contains(char::is_control) { text.escape_debug().to_string() } else { text.to_owned() }
}

/// An axiom after its place.
pub fn placed(ontology: &Ontology, axiom: AxiomId) -> String {
    format!("{}: {}", place(ontology, axiom), manchester::axiom(ontology, &ontology[axiom]))
}

/// Why there is no answer, and below that the axioms concerned.
pub fn reason(ontology: &Ontology, undecided: &Undecided) -> String {
    match undecided {
        Undecided::Obstructed(obstacles) => {
            format!("{undecided}{}", listed(ontology, obstacles))
        }
        _ => undecided.to_string(),
    }
}

/// Indented lines that name each axiom, say what is wrong with it, and name those that take part.
pub fn listed(ontology: &Ontology, obstacles: &[Obstacle]) -> String {
    const SHOWN: usize = 30;
    let mut text = String::new();
    for obstacle in obstacles.iter().take(SHOWN) {
        text += &format!("\n  {}\n    {}", placed(ontology, obstacle.axiom()), obstacle.reason());
        for &cause in obstacle.causes().iter().take(SHOWN) {
            text += &format!("\n    see {}", placed(ontology, cause));
        }
    }
    if obstacles.len() > SHOWN {
        text += &format!("\n  and {} more", obstacles.len() - SHOWN);
    }
    text
}
