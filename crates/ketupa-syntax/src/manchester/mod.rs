//! Manchester syntax: whole documents, and axioms for people to read.
//!
//! To read one axiom or class expression, use a [`Resolver`](crate::Resolver).

mod document;
mod entry;
mod expressions;
mod frames;
mod names;
mod print;
mod query;
mod rules;
mod values;
mod write;

pub use document::read;
pub use names::name;
pub use print::{axiom, concept};
pub use write::write;

pub(crate) use names::{identifier, local_name};

use ketupa_dag::vocabulary::{RDF, XSD};
use ketupa_dag::{Annotation, Axiom, Characteristic, EntityKind, Keep, Ontology};

use crate::kinds::KindSet;
use crate::scanner::{Delimiters, Parsed, Scanner};
use crate::scope::{Scope, Terms};

static DELIMITERS: Delimiters = Delimiters::new(b"()<>\"^,[]{}");

// The syntax cannot say these things. As comments they survive a round trip, and other
// readers see an ontology with the same meaning.
/// Stands before a frame that declares nothing.
const UNDECLARED: &str = "# ketupa: undeclared";
/// Stands before `EquivalentClasses: C, C and D` where that spells `C ⊑ D` for an unnamed `C`.
const INCLUSION: &str = "# ketupa: SubClassOf";
/// Stands before the `)` of an intersection with one operand.
const LONE_AND: &str = "# ketupa: and";
/// Stands before the `)` of a union with one operand.
const LONE_OR: &str = "# ketupa: or";
/// Starts a rule whose annotations, which the OWL API cannot read, fill the rest of the comment.
const ANNOTATED_RULE: &str = "Rule: # ketupa: ";
/// A line break in a literal inside a comment.
const COMMENTED_BREAK: &str = "\n# ";

/// The facets that have a short form, with their namespaces and local names.
const FACETS: [(&str, &str, &str); 11] = [
    ("<=", XSD, "maxInclusive"),
    (">=", XSD, "minInclusive"),
    ("<", XSD, "maxExclusive"),
    (">", XSD, "minExclusive"),
    ("length", XSD, "length"),
    ("minLength", XSD, "minLength"),
    ("maxLength", XSD, "maxLength"),
    ("pattern", XSD, "pattern"),
    ("totalDigits", XSD, "totalDigits"),
    ("fractionDigits", XSD, "fractionDigits"),
    ("langRange", RDF, "langRange"),
];

const RESTRICTIONS: [&str; 7] = ["some", "only", "value", "Self", "min", "max", "exactly"];

fn frame_keyword(kind: EntityKind) -> &'static str {
    if kind == EntityKind::Individual { "Individual" } else { kind.keyword() }
}

fn frame_kind(word: &str) -> Option<EntityKind> {
    let keyword = word.strip_suffix(':')?;
    EntityKind::ALL.into_iter().find(|&kind| frame_keyword(kind) == keyword)
}

fn characteristic_keyword(characteristic: Characteristic) -> &'static str {
    characteristic.keyword().trim_end_matches("ObjectProperty")
}

/// An axiom, the line that it starts on, and its annotations.
type Statement = (Axiom, u32, Vec<Annotation>);

pub(crate) struct Parser<'a, S> {
    pub(crate) terms: Terms<'a, S>,
    keep: Keep,
    is_in_comment: bool,
    statements: Vec<Statement>,
}

impl<'a, S: Scope> Parser<'a, S> {
    pub(crate) fn new(text: &'a str, ontology: &'a mut Ontology, scope: S, keep: Keep) -> Self {
        Self {
            terms: Terms::new(text, &DELIMITERS, ontology, scope),
            keep,
            is_in_comment: false,
            statements: Vec::new(),
        }
    }

    /// The kinds of the name at a position.
    fn kinds_at(&mut self, mut at: Scanner) -> KindSet {
        let kinds = at.name("").map(|name| self.terms.scope.kinds(self.terms.ontology, name));
        kinds.unwrap_or_default()
    }

    /// One or more items with commas between them.
    fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Box<[T]>> {
        let mut items = vec![item(self)?];
        while self.terms.scanner.eat(b',') {
            items.push(item(self)?);
        }
        Ok(items.into())
    }
}

/// Whether a frame or section starts here, or the text ends.
fn at_boundary(scanner: &Scanner) -> bool {
    let word = scanner.word();
    scanner.peek().is_none() || word.ends_with(':') && word.starts_with(char::is_uppercase)
}
