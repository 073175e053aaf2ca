//! EL classification as Horn clauses.
