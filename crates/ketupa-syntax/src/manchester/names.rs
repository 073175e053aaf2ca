//! Names as people know them.

use ketupa_dag::vocabulary::OBO;
use ketupa_dag::{NameId, Ontology};

use super::RESTRICTIONS;
use super::values::bare_literal;
use crate::iri::is_absolute;
use crate::scope::STANDARD_PREFIXES;
use crate::spelling::{is_plain, push_iri, push_quoted, push_visible};

/// A name for people: its label in single quotes, or else a CURIE, its local name or its IRI.
///
/// Control characters are shown as escapes.
pub fn name(ontology: &Ontology, name: NameId) -> String {
    let Some(label) = ontology.label(name).filter(|label| !label.trim().is_empty()) else {
        return identifier(ontology, name);
    };
    let (mut quoted, mut shown) = (String::new(), String::new());
    push_quoted(&mut quoted, label, b'\'');
    push_visible(&mut shown, &quoted);
    shown
}

/// What follows the last `#` or `/`, or in a name with neither, the last `:`.
pub(crate) fn local_name(iri: &str) -> &str {
    let last = iri.rfind(['#', '/']).or_else(|| iri.rfind(':'));
    last.map_or(iri, |at| &iri[at + 1..])
}

/// A name for people that does not use its label.
pub(crate) fn identifier(ontology: &Ontology, name: NameId) -> String {
    let iri = &ontology.dag()[name];
    if let Some((space, number)) = iri.strip_prefix(OBO).and_then(|id| id.rsplit_once('_'))
        && is_plain(space)
        && is_plain(number)
        && number.bytes().any(|byte| byte.is_ascii_digit())
    {
        return format!("{space}:{number}");
    }
    let declared = ontology.files().iter().flat_map(|file| &file.prefixes);
    let curie = (STANDARD_PREFIXES.into_iter())
        .chain(declared.map(|(prefix, namespace)| (prefix.as_str(), namespace.as_str())))
        .filter_map(|(prefix, namespace)| Some((prefix, iri.strip_prefix(namespace)?)))
        .filter(|&(prefix, local)| is_plain(local) && (prefix.is_empty() || is_plain(prefix)))
        .min_by_key(|(_, local)| local.len());
    let local = if is_absolute(iri) { local_name(iri) } else { iri };
    match curie {
        Some(("", short)) if short == local && is_word(local) => local.to_owned(),
        Some((prefix, local)) => format!("{prefix}:{local}"),
        None if is_word(local) => local.to_owned(),
        None => full(iri),
    }
}

pub(super) fn full(iri: &str) -> String {
    let (mut enclosed, mut shown) = (String::new(), String::new());
    push_iri(&mut enclosed, iri);
    push_visible(&mut shown, &enclosed);
    shown
}

/// Whether a name reads back as a name when it stands bare.
fn is_word(word: &str) -> bool {
    let in_word = |c: char| c.is_alphanumeric() || "_-+*.:/%!&=$~@".contains(c);
    !word.is_empty()
        && word.chars().all(in_word)
        && !word.ends_with(':')
        && !matches!(word, "and" | "or" | "not" | "that" | "inverse")
        && !RESTRICTIONS.contains(&word)
        && bare_literal(word).is_none()
}
