//! Decides ALCQ classes through the Theory of Costs.
