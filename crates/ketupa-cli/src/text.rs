//! Small pieces of output that several commands share.

use ketupa::{AxiomId, ConceptId, Ontology, Undecided};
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

/// Why there is no answer, and below that the axioms concerned.
pub fn reason(ontology: &Ontology, undecided: &Undecided) -> String {
    const SHOWN: usize = 20;
    let mut text = undecided.to_string();
    if let Undecided::Unsupported { axioms, .. } = undecided {
        for &axiom in axioms.iter().take(SHOWN) {
            text += &format!(
                "\n  {}: {}",
                place(ontology, axiom),
                manchester::axiom(ontology, &ontology[axiom])
            );
        }
        if axioms.len() > SHOWN {
            text += &format!("\n  and {} more", axioms.len() - SHOWN);
        }
    }
    text
}
