//! Finds the entities that a written name may mean.

use std::hash::BuildHasher;

use hashbrown::DefaultHashBuilder;
use ketupa_dag::vocabulary::{LABEL, OBO};
use ketupa_dag::{AnnotationValue, Axiom, EntityKind, LiteralId, NameId, Ontology};

use super::Resolver;
use crate::kinds::{Kinds, built_in_word};
use crate::manchester::local_name;
use crate::scanner::{Name, unescape};
use crate::scope::STANDARD_PREFIXES;
use crate::spelling::push_visible;

/// Local names and labels, sorted by hash so that their text is not copied.
#[derive(Clone, Debug)]
pub(super) struct Spellings {
    hasher: DefaultHashBuilder,
    locals: Vec<(u64, NameId)>,
    labels: Vec<(u64, (NameId, LiteralId))>,
}

/// A label as it is printed, so that what is printed can be typed back.
fn visible(label: &str) -> String {
    let mut shown = String::new();
    push_visible(&mut shown, label);
    shown
}

fn with_hash<T: Copy>(sorted: &[(u64, T)], hash: u64) -> impl Iterator<Item = T> {
    let from = sorted.partition_point(|entry| entry.0 < hash);
    sorted[from..].iter().take_while(move |entry| entry.0 == hash).map(|entry| entry.1)
}

impl Spellings {
    fn of(ontology: &Ontology, kinds: &Kinds) -> Self {
        let (dag, hasher) = (ontology.dag(), DefaultHashBuilder::default());
        let local = |name: NameId| (hasher.hash_one(local_name(&dag[name])), name);
        let label = |(_, axiom): (_, &Axiom)| match *axiom {
            Axiom::AnnotationAssertion(
                LABEL,
                AnnotationValue::Iri(name),
                AnnotationValue::Literal(text),
            ) => Some((hasher.hash_one(visible(dag[text].text())), (name, text))),
            _ => None,
        };
        let mut locals: Vec<_> = kinds.names().map(local).collect();
        let mut labels: Vec<_> = ontology.axioms().filter_map(label).collect();
        locals.sort_unstable();
        labels.sort_unstable();
        Self { hasher, locals, labels }
    }

    fn by_local_name(&self, ontology: &Ontology, local: &str) -> Vec<NameId> {
        let found = with_hash(&self.locals, self.hasher.hash_one(local));
        found.filter(|&name| local_name(&ontology.dag()[name]) == local).collect()
    }

    fn by_label(&self, ontology: &Ontology, label: &str) -> Vec<NameId> {
        let label = visible(label);
        let found = with_hash(&self.labels, self.hasher.hash_one(&label));
        let is_same = |entry: &(_, LiteralId)| visible(ontology.dag()[entry.1].text()) == label;
        found.filter(is_same).map(|entry| entry.0).collect()
    }
}

/// The IRIs that a name spells out, whether or not the ontology has them.
pub(super) fn expansions(ontology: &Ontology, name: Name) -> Vec<String> {
    let word = match name {
        Name::Iri(iri) => return vec![iri.to_owned()],
        Name::Word(word) if word.contains("://") => return vec![word.to_owned()],
        Name::Word(word) => word,
        Name::Quoted(_) => return Vec::new(),
    };
    let built_in = built_in_word(word);
    let Some((prefix, local)) = built_in.as_deref().unwrap_or(word).split_once(':') else {
        return Vec::new();
    };
    let declared = ontology.files().iter().flat_map(|file| &file.prefixes);
    let declared = declared.map(|(prefix, namespace)| (prefix.as_str(), namespace.as_str()));
    let meant = declared.chain(STANDARD_PREFIXES).filter(|entry| entry.0 == prefix);
    meant.map(|(_, namespace)| [namespace, local].concat()).collect()
}

impl Resolver {
    pub(super) fn kinds_in(&self, ontology: &Ontology) -> &Kinds {
        self.kinds.get_or_init(|| Kinds::of(ontology))
    }

    fn spellings_in(&self, ontology: &Ontology) -> &Spellings {
        self.spellings.get_or_init(|| Spellings::of(ontology, self.kinds_in(ontology)))
    }

    pub(super) fn fits(&self, ontology: &Ontology, name: NameId, kind: Option<EntityKind>) -> bool {
        // A class by its IRI is the common query, and this spares it the index.
        let is_class = ontology.dag().find_class(name).is_some();
        match kind {
            Some(EntityKind::Class) => is_class,
            Some(kind) => self.kinds_in(ontology).get(name).has(kind),
            None => is_class || !self.kinds_in(ontology).get(name).is_empty(),
        }
    }

    /// The entities of a kind under the first reading of the name that has any.
    pub(super) fn matches(
        &self,
        ontology: &Ontology,
        name: Name,
        kind: Option<EntityKind>,
    ) -> Vec<NameId> {
        let exact = |iri: &str| Vec::from_iter(ontology.dag().find_name(iri));
        let local = |word: &str| self.spellings_in(ontology).by_local_name(ontology, word);
        let label = |word: &str| self.spellings_in(ontology).by_label(ontology, word);
        let text = match name {
            Name::Iri(text) | Name::Word(text) => text.into(),
            Name::Quoted(raw) => unescape(raw, '\''),
        };
        let obo_id = text.split_once(':').map(|(space, number)| format!("{space}_{number}"));
        let prefixed = || match obo_id {
            Some(_) => expansions(ontology, name).iter().flat_map(|iri| exact(iri)).collect(),
            None => Vec::new(),
        };
        let readings: &[&dyn Fn() -> Vec<NameId>] = match name {
            Name::Iri(_) => &[&|| exact(&text)],
            Name::Quoted(_) => &[&|| label(&text), &|| exact(&text), &|| local(&text)],
            Name::Word(_) => &[
                &|| exact(&text),
                &prefixed,
                &|| obo_id.as_ref().map_or(Vec::new(), |id| exact(&[OBO, id].concat())),
                &|| local(&text),
                &|| label(&text),
                &|| obo_id.as_deref().map_or(Vec::new(), local),
            ],
        };
        let mut found = Vec::new();
        for reading in readings {
            found = reading();
            found.retain(|&name| self.fits(ontology, name, kind));
            if !found.is_empty() {
                break;
            }
        }
        found.sort_unstable();
        found.dedup();
        found
    }
}
