//! K(m) as propositional clauses.
