//! Relational formulas over a bounded universe, as clauses.
