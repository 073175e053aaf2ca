//! Ontologies as relational formulas.
