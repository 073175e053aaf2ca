//! KRSS concepts, TBoxes and ABoxes.
//!
//! As in Lisp, a symbol is upper-cased unless it stands between bars. Its IRI is [`NAMESPACE`]
//! followed by the symbol, with the characters that an IRI cannot hold percent-encoded.
//!
//! ```
//! use ketupa_dag::Ontology;
//!
//! let mut ontology = Ontology::default();
//! let file = ontology.add_file("bikes.krss");
//! ketupa_syntax::krss::read("(implies bike (exactly 2 part wheel))", &mut ontology, file)?;
//! assert!(ontology.dag().find_name("urn:ketupa:krss#WHEEL").is_some());
//! # Ok::<(), ketupa_syntax::SyntaxError>(())
//! ```

mod concept;
mod statement;
#[cfg(test)]
mod tests;
mod token;

use ketupa_dag::{ConceptId, Dag, FileId, Ontology};

use crate::SyntaxError;
use token::{Token, Tokens};

/// What the IRI of every KRSS symbol starts with. It is the document's empty prefix.
pub const NAMESPACE: &str = "urn:ketupa:krss#";

/// Adds the statements of a KRSS text to an ontology.
pub fn read(text: &str, ontology: &mut Ontology, file: FileId) -> Result<(), SyntaxError> {
    ontology.file_mut(file).prefixes.push((String::new(), NAMESPACE.to_owned()));
    statement::read_all(Tokens::new(text)?, ontology, file)
}

/// Reads a text that is one KRSS concept, such as `(and A (some r B))`.
pub fn read_concept(text: &str, dag: &mut Dag) -> Result<ConceptId, SyntaxError> {
    let mut tokens = Tokens::new(text)?;
    let concept = concept::concept(&mut tokens, dag)?;
    tokens.expect(Token::End, "the end of the concept")?;
    Ok(concept)
}
