//! Evaluates relational formulas in a finite model.
