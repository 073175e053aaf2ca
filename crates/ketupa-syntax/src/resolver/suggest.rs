//! What to say when a name means nothing, or several things.

use ketupa_dag::{EntityKind, NameId, Ontology};

use super::Resolver;
use crate::manchester::{self, identifier, local_name};
use crate::scanner::Name;
use crate::scope::describe;
use crate::spelling::excerpt;

const SUGGESTIONS: usize = 3;
const CANDIDATES: usize = 10;

fn as_written(name: Name) -> String {
    match name {
        Name::Iri(iri) => format!("<{}>", excerpt(iri)),
        Name::Word(text) | Name::Quoted(text) => format!("'{}'", excerpt(text)),
    }
}

fn iri(ontology: &Ontology, name: NameId) -> String {
    as_written(Name::Iri(&ontology.dag()[name]))
}

pub(super) fn ambiguous(ontology: &Ontology, name: Name, candidates: &[NameId]) -> String {
    let mut listed: Vec<_> = candidates.iter().map(|&name| iri(ontology, name)).collect();
    listed.sort_unstable();
    if listed.len() > CANDIDATES {
        listed.truncate(CANDIDATES);
        listed.push(format!("and {} more", candidates.len() - CANDIDATES));
    }
    format!("{} is ambiguous; write one of {}", as_written(name), listed.join(", "))
}

/// Ignores case, and the difference between `GO:1` and `GO_1` or `part of` and `part_of`.
fn folded(text: &str) -> impl Iterator<Item = char> {
    text.chars().flat_map(char::to_lowercase).map(|c| if matches!(c, ':' | ' ') { '_' } else { c })
}

impl Resolver {
    pub(super) fn unknown(
        &self,
        ontology: &Ontology,
        name: Name,
        kind: Option<EntityKind>,
    ) -> String {
        let written = as_written(name);
        let other = self.matches(ontology, name, None).first().copied();
        let actual = other.and_then(|other| self.kinds_in(ontology).get(other).iter().next());
        if let (Some(actual), Some(kind)) = (actual, kind) {
            return format!("{written} is {}, not {}", describe(actual), describe(kind));
        }
        let what = kind.map_or("a name", describe);
        let message = format!("{written} is not {what} of the ontology");
        match self.similar(ontology, name, kind) {
            similar if similar.is_empty() => message,
            similar => format!("{message}; did you mean {}?", similar.join(" or ")),
        }
    }

    /// The entities whose local names or labels are the fewest edits away.
    fn similar(&self, ontology: &Ontology, name: Name, kind: Option<EntityKind>) -> Vec<String> {
        let text = match name {
            Name::Iri(iri) => local_name(iri),
            Name::Word(word) if word.contains("://") => local_name(word),
            Name::Word(text) | Name::Quoted(text) => text,
        };
        let wanted: String = folded(text).collect();
        let unprefixed = text.split_once(':').map(|(_, local)| folded(local).collect::<String>());
        if wanted.len() > 200 {
            return Vec::new();
        }
        let (mut limit, mut buffer) = ((wanted.len() / 3).clamp(1, 4), String::new());
        let mut close = Vec::new();
        for candidate in self.kinds_in(ontology).names().filter(|&it| self.fits(ontology, it, kind))
        {
            let local = local_name(&ontology.dag()[candidate]);
            for (spelling, is_label) in [(Some(local), false), (ontology.label(candidate), true)] {
                let Some(spelling) = spelling else { continue };
                buffer.clear();
                buffer.extend(folded(spelling));
                let distance = ([&wanted].into_iter().chain(&unprefixed))
                    .filter(|wanted| wanted.len().abs_diff(buffer.len()) <= limit)
                    .map(|wanted| strsim::osa_distance(wanted, &buffer))
                    .min();
                if let Some(distance) = distance.filter(|&distance| distance <= limit) {
                    limit = distance;
                    close.push((distance, candidate, is_label));
                }
            }
        }
        close.retain(|entry| entry.0 == limit);
        close.dedup_by_key(|entry| entry.1);
        let show = |&(_, candidate, is_label): &(_, NameId, bool)| match name {
            _ if is_label => manchester::name(ontology, candidate),
            Name::Iri(_) => iri(ontology, candidate),
            _ => identifier(ontology, candidate),
        };
        close.iter().take(SUGGESTIONS).map(show).collect()
    }
}
