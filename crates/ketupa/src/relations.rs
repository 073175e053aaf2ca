//! Runs SMT-LIB scripts, and decides ontologies, in the theory of finite relations.
//!
//! ```
//! use ketupa::Budget;
//! use ketupa::relations::Session;
//!
//! let mut session = Session::new();
//! session.feed("(declare-const s (Set Int)) (assert (< (set.card s) 0)) (check-sat)");
//! session.close();
//! let mut printed = Vec::new();
//! while let Some(response) = session.respond(&Budget::unlimited())? {
//!     printed.extend(response.text().map(String::from));
//! }
//! assert_eq!(printed, ["unsat"]);
//! # Ok::<(), ketupa::relations::ScriptError>(())
//! ```

mod ontology;
mod session;

pub use ketupa_relations::Reason;
pub use ketupa_smtlib::Error as ScriptError;
pub use ontology::{Encoding, FiniteModel, Verdict, consistency, satisfiability};
pub use session::{Response, Session};
