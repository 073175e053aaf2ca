//! OWL 2 functional syntax, with `DLSafeRule`.

mod axioms;
mod document;
mod expressions;
mod print;
mod write;

pub use document::read;
pub use print::{axiom, concept};
pub use write::write;

use ketupa_dag::{ConceptId, Ontology};

use crate::scanner::{Delimiters, Parsed};
use crate::scope::{Scope, Terms};

static DELIMITERS: Delimiters = Delimiters::new(b"()<>\"^");

/// Reads axioms and expressions. Its stacks are kept between them to save allocations.
pub(crate) struct Parser<'a, S> {
    pub(crate) terms: Terms<'a, S>,
    pending: Vec<expressions::Pending>,
    operands: Vec<ConceptId>,
}

impl<'a, S: Scope> Parser<'a, S> {
    pub(crate) fn new(text: &'a str, ontology: &'a mut Ontology, scope: S) -> Self {
        let terms = Terms::new(text, &DELIMITERS, ontology, scope);
        Self { terms, pending: Vec::new(), operands: Vec::new() }
    }

    #[inline]
    fn close(&mut self) -> Parsed<()> {
        self.terms.scanner.expect(b')')
    }

    /// Any number of items, up to a `)`, which is left unread.
    fn any<T>(&mut self, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        while self.terms.scanner.peek() != Some(b')') {
            items.push(item(self)?);
        }
        Ok(items)
    }
}
