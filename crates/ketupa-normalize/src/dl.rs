//! The normal form of OWL 2 DL: propositional clauses that hold at every element, over atoms of
//! which some oblige an element's neighbours.
//!
//! Axioms are absorbed as far as they are Horn, so that nearly every clause is satisfied by leaving
//! its atoms false. An existential on the left of an inclusion is read backwards: `∃r.A ⊑ B` becomes
//! `A ⊑ ∀r⁻.B`. Role chains and transitivity become automata whose states are atoms.

mod absorb;
mod automaton;
mod axioms;
mod builder;
mod definitions;
mod expression;
mod form;
mod restrictions;
mod roles;
mod translate;

use ketupa_dag::{Axiom, AxiomId, ConceptId, Dag};

pub use self::form::{
    Assertion, Clause, DataFiller, DataSet, IndividualId, Key, Meaning, NormalForm, Restriction,
};
pub use self::restrictions::{Fault, Violation};
pub use self::roles::{RoleId, Roles};

/// What to do with a definition `A ≡ C` whose direction `C ⊑ A` is not Horn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Definitions {
    /// Where it is sound, replace negative uses of `A` by `C`, and require `C ⊑ A` only of elements
    /// that have [`NormalForm::CLASSIFIED`]. Clauses then depend on definitions that they do not cite.
    Unfold,
    /// Keep it as two inclusions.
    Keep,
}

/// Normalises axioms, and gives literals to the class expressions in `queries`.
///
/// The cost depends on these axioms and expressions only, not on the rest of `dag`.
pub fn normalize(
    dag: &Dag,
    axioms: &[(AxiomId, &Axiom)],
    queries: &[ConceptId],
    definitions: Definitions,
) -> Result<NormalForm, Vec<Violation>> {
    let input = translate::Input::new(dag, axioms, queries);
    let violations = restrictions::check(dag, axioms, queries, &input);
    if !violations.is_empty() {
        return Err(violations);
    }
    builder::normalize(input, axioms, queries, definitions).map_err(|violation| vec![violation])
}

/// Every axiom that is unsupported or breaks a global restriction of OWL 2 DL, with the reason.
/// Without them, the rest breaks none.
pub fn violations(dag: &Dag, axioms: &[(AxiomId, &Axiom)]) -> Vec<Violation> {
    restrictions::check(dag, axioms, &[], &translate::Input::new(dag, axioms, &[]))
}
