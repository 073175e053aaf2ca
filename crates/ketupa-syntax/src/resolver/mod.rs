//! Reads axioms, class expressions and names against a loaded ontology.

mod lookup;
mod suggest;

use std::sync::OnceLock;

use ketupa_dag::{Axiom, ConceptId, EntityKind, Keep, NameId, Ontology};

use self::lookup::Spellings;
use crate::kinds::{KindSet, Kinds};
use crate::scanner::{Delimiters, Name, Scanner};
use crate::scope::Scope;
use crate::{SyntaxError, functional, manchester};

/// Reads what a user asks about an ontology, in Manchester or functional syntax.
///
/// A name is `<IRI>`, a bare IRI, a CURIE by the files' prefixes or the OBO convention, a local
/// name, or a label in single quotes. An unknown name is an error with suggestions, and an
/// ambiguous one lists the candidates.
///
/// A resolver serves one ontology, and knows the names that it has when they are first needed.
#[derive(Clone, Debug, Default)]
pub struct Resolver {
    kinds: OnceLock<Kinds>,
    spellings: OnceLock<Spellings>,
}

impl Resolver {
    /// A resolver for the ontology that it is first used with. Its indexes are built when a query
    /// needs them.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads an axiom, such as `A SubClassOf r some B`, `a r b` or `SubClassOf(A B)`. Its
    /// expressions are interned, and the axiom is not added.
    ///
    /// # Errors
    /// If the text is not one axiom, or a name is unknown, ambiguous or of the wrong kind.
    pub fn axiom(&self, ontology: &mut Ontology, text: &str) -> Result<Axiom, SyntaxError> {
        if !is_functional(text) {
            return manchester::Parser::new(text, ontology, self, Keep::Everything).query();
        }
        let mut parser = functional::Parser::new(text, ontology, self);
        let axiom = parser.bare_axiom()?;
        parser.terms.scanner.expect_end().map(|()| axiom)
    }

    /// Reads and interns a class expression. A label that stands alone needs no quotes.
    ///
    /// # Errors
    /// If the text is not one class expression, or a name is unknown, ambiguous or of the wrong
    /// kind.
    pub fn class(&self, ontology: &mut Ontology, text: &str) -> Result<ConceptId, SyntaxError> {
        let parsed = if is_functional(text) {
            let mut parser = functional::Parser::new(text, ontology, self);
            parser.concept().and_then(|class| parser.terms.scanner.expect_end().map(|()| class))
        } else {
            let mut parser = manchester::Parser::new(text, ontology, self, Keep::Everything);
            parser.concept().and_then(|class| parser.terms.scanner.expect_end().map(|()| class))
        };
        parsed.or_else(|error| {
            match self.matches(ontology, whole_name(text), Some(EntityKind::Class))[..] {
                [name] => Ok(ontology.dag_mut().class(name)),
                _ => Err(error),
            }
        })
    }

    /// Finds the entity, of any kind, that the whole text names. A label needs no quotes.
    ///
    /// # Errors
    /// If the name is unknown or ambiguous.
    pub fn name(&self, ontology: &Ontology, text: &str) -> Result<NameId, SyntaxError> {
        let start = text.len() - text.trim_start().len();
        self.one(ontology, whole_name(text), None)
            .map_err(|cause| SyntaxError::at(text, start, cause))
    }

    fn one(
        &self,
        ontology: &Ontology,
        name: Name,
        kind: Option<EntityKind>,
    ) -> Result<NameId, String> {
        match self.matches(ontology, name, kind)[..] {
            [found] => Ok(found),
            [] => Err(self.unknown(ontology, name, kind)),
            ref candidates => Err(suggest::ambiguous(ontology, name, candidates)),
        }
    }
}

/// Manchester syntax has `(` after its first word only if that is one of its keywords.
fn is_functional(text: &str) -> bool {
    static DELIMITERS: Delimiters = Delimiters::new(b"()<>{'");
    let mut scanner = Scanner::new(text, &DELIMITERS);
    let word = scanner.word();
    word.starts_with(char::is_uppercase) && !word.contains(':') && scanner.open(word)
}

fn whole_name(text: &str) -> Name<'_> {
    let text = text.trim_start_matches('\u{feff}').trim();
    let inside = |open, close| text.strip_prefix(open)?.strip_suffix(close);
    let quoted = inside('\'', '\'').map(Name::Quoted);
    inside('<', '>').map(Name::Iri).or(quoted).unwrap_or(Name::Word(text))
}

impl Scope for &Resolver {
    fn resolve(
        &mut self,
        ontology: &mut Ontology,
        name: Name<'_>,
        kind: Option<EntityKind>,
    ) -> Result<NameId, String> {
        // OWL's own vocabulary, and an IRI that stands for no entity, need not be in the ontology.
        let is_free = |iri: &String| kind.is_none_or(|kind| KindSet::built_in(iri).has(kind));
        if self.matches(ontology, name, kind).is_empty()
            && let Some(iri) = lookup::expansions(ontology, name).into_iter().find(is_free)
        {
            return Ok(ontology.dag_mut().name(&iri));
        }
        self.one(ontology, name, kind)
    }

    fn kinds(&mut self, ontology: &Ontology, name: Name<'_>) -> KindSet {
        let expansions = lookup::expansions(ontology, name);
        let built_in = expansions.iter().map(|iri| KindSet::built_in(iri));
        let found = self.matches(ontology, name, None);
        let known = found.into_iter().map(|name| self.kinds_in(ontology).get(name));
        known.chain(built_in).fold(KindSet::default(), KindSet::with)
    }

    /// A blank node in a query is its own, whatever labels the files use.
    fn blank(&mut self, ontology: &mut Ontology, label: &str) -> NameId {
        ontology.dag_mut().name(&format!("{label}^query"))
    }
}
