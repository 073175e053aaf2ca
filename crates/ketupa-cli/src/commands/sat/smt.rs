//! Says why the SMT engine, or its encoding, has no result.

use ketupa::counting::{Atom, Cycle, Error, Link};
use ketupa::{AxiomId, Ontology, Stop};
use ketupa_syntax::manchester;

use crate::failure::Failure;
use crate::text;

/// The most steps and axioms of a cycle that a message shows.
const SHOWN: usize = 20;

pub fn failure(ontology: &Ontology, error: &Error) -> Failure {
    let (cause, axioms) = match error {
        Error::Stopped(Stop::Size) => ("the encoding would pass --max-clauses".to_owned(), &[][..]),
        Error::Stopped(stop) => return Failure::from(*stop),
        Error::Cyclic(cycle) => (format!("{error}: {}", path(ontology, cycle)), cycle.axioms()),
        Error::Unsupported(axiom, _) => (error.to_string(), axiom.as_slice()),
        _ => (error.to_string(), &[][..]),
    };
    let line = |&axiom: &AxiomId| {
        format!(
            "\n  {}: {}",
            text::place(ontology, axiom),
            manchester::axiom(ontology, &ontology[axiom])
        )
    };
    let mut lines: String = axioms.iter().take(SHOWN).map(line).collect();
    if axioms.len() > SHOWN {
        lines += &format!("\n  and {} more", axioms.len() - SHOWN);
    }
    Failure::undecided(format_args!("{cause}; use `sat --engine tableau`{lines}"))
}

/// Such as `A -[r]-> B -> C -[s]-> A`. An individual with no class on the cycle is a `Thing`.
fn path(ontology: &Ontology, cycle: &Cycle) -> String {
    let mut steps: Vec<(Vec<String>, String)> = Vec::new();
    let mut classes = Vec::new();
    for link in cycle.links() {
        let class = match *link {
            Link::Atom(Atom::Class(name)) => Some(name),
            Link::Atom(Atom::Implies(class) | Atom::Excludes(class)) => {
                ontology.dag().class_name(class)
            }
            Link::Atom(Atom::Top) => None,
            Link::Role(role) => {
                classes.extend(classes.is_empty().then(|| "Thing".to_owned()));
                steps.push((std::mem::take(&mut classes), manchester::name(ontology, role.name())));
                None
            }
        };
        classes.extend(class.map(|name| manchester::name(ontology, name)));
    }
    let step =
        |(classes, role): &(Vec<String>, String)| format!("{} -[{role}]-> ", classes.join(" -> "));
    let shown: String = steps.iter().take(SHOWN).map(step).collect();
    let gap = if steps.len() > SHOWN { "… -> " } else { "" };
    format!("{shown}{gap}{}", steps.first().map_or("", |first| &first.0[0]))
}
