//! Atoms of the Theory of Costs.
